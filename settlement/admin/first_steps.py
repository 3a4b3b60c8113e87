"""What a new installation should load next."""

from typing import NamedTuple

from compliance.events.catalogue import FACT_TYPES
from compliance.intake.templates import STARTER
from compliance.log.models import StoredEvent
from settlement.assessment.models import Finding


class FirstStep(NamedTuple):
    type_name: str
    title: str
    why: str
    done: bool


def first_steps() -> list[FirstStep]:
    """Empty once there is a finding with an amount, or everything is loaded."""
    if Finding.objects.filter(amount__gt=0).exists():
        return []
    steps = [
        FirstStep(name, FACT_TYPES[name].title, why, StoredEvent.objects.filter(type=name).exists())
        for name, why in STARTER.items()
    ]
    return [] if all(each.done for each in steps) else steps
