"""Django finds an app's models here. Each lives beside the code that it serves."""

from settlement.assessment.models import Alert, AssessedUnit, Finding, FindingVersion, Run, Share
from settlement.cases.models import Attachment, Case, Notice
from settlement.ledger.models import Balance, JournalEntry, OpenDebt, Statement

__all__ = [
    "Alert",
    "AssessedUnit",
    "Attachment",
    "Balance",
    "Case",
    "Finding",
    "FindingVersion",
    "JournalEntry",
    "Notice",
    "OpenDebt",
    "Run",
    "Share",
    "Statement",
]
