"""Django finds an app's models here. Each lives beside the code that it serves."""

from settlement.assessment.models import Alert, AssessedUnit, Finding, FindingVersion, Run, Share
from settlement.cases.models import Attachment, Case, Notice

__all__ = [
    "Alert",
    "AssessedUnit",
    "Attachment",
    "Case",
    "Finding",
    "FindingVersion",
    "Notice",
    "Run",
    "Share",
]
