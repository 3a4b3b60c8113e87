"""Django finds an app's models here. Each lives beside the code that it serves."""

from settlement.assessment.models import Alert, AssessedUnit, Finding, FindingVersion, Run, Share

__all__ = ["Alert", "AssessedUnit", "Finding", "FindingVersion", "Run", "Share"]
