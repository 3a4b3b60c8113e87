"""What a sender may record. An officer's files and forms pass as they are."""

from collections.abc import Collection, Mapping
from typing import Any

from compliance.events.base import Event
from compliance.events.catalogue import STEP_TYPES
from compliance.events.parsing import BadEvent, BadField
from compliance.intake.problems import Place, Report

# Each of these is the ISO's own decision.
OFFICERS_ONLY = ("parameter_change", "interest_rate", "scr_data_waiver")


def refuse(field: str, value: Any, expected: str) -> BadEvent:
    return BadEvent([BadField(field, value, expected)])


class Admission:
    """Both methods raise `BadEvent` to refuse."""

    # Whether an export from this sender is taken as already checked.
    replays = True
    supplied: Mapping[str, tuple[str, ...]] = {}

    def before(self, fields: dict[str, Any], place: Place, report: Report) -> dict[str, Any]:
        if isinstance(name := fields.get("type"), str) and name in STEP_TYPES:
            raise refuse("type", name, "a fact: a step like this is recorded only by taking it")
        return fields

    def after(self, event: Event) -> Event:
        return event


class OnlyTypes(Admission):
    replays = False

    def __init__(self, types: Collection[str]) -> None:
        self.types = sorted(set(types) - set(OFFICERS_ONLY))

    def after(self, event: Event) -> Event:
        for name in {event.type_name(), event.filed_as.type_name()}.difference(self.types):
            raise refuse(
                "type", name, f"a type that you may record: {', '.join(self.types) or 'none'}"
            )
        if getattr(event, "waived", False):
            raise refuse("waived", True, "nothing: only an officer can record a waiver")
        return event
