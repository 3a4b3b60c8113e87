"""Django finds an app's models here. Each lives beside the code that it serves."""

from settlement.assessment.models import AssessedUnit, Finding, FindingVersion, Run, Share

__all__ = ["AssessedUnit", "Finding", "FindingVersion", "Run", "Share"]
