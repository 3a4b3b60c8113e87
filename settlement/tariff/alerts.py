"""What lies ahead: deadlines, and what missing one would cost. An alert is never a finding."""

from datetime import date
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct


class Matter(StrEnum):
    OVERSALE = "oversale"
    INFORMATION = "information"
    DETERMINATION = "determination"
    FUEL_PLAN = "fuel_plan"
    REFERRAL = "referral"
    PERFORMANCE_DATA = "performance_data"
    VERIFICATION_DATA = "verification_data"


class Alert(Struct, kw_only=True):
    """One with no `due` is the ISO's own task, and participants are not shown it."""

    matter: Matter
    participant: str
    subject: str
    text: str
    ref: str = ""
    due: date | None = None
    cost: Decimal | None = None
    consequence: str = ""
