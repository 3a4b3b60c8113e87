"""Taking back an event that should never have been recorded."""

from collections.abc import Iterator
from typing import Annotated

from compliance.events import kinds
from compliance.events.base import KEY_SEPARATOR, Event, Fault
from compliance.events.fields import Id, Label, Text
from compliance.market import words
from compliance.market.calendar import ALWAYS, Span


class Retraction(Event, tag="retraction", kw_only=True):
    """Takes back an event with all its earlier versions.

    They stay in the log; rules ignore them.
    """

    title = "Retraction"
    key_fields = ("event_type", "event_key")

    event_type: Annotated[Id, Label("Type of event")]
    event_key: Annotated[
        tuple[str, ...],
        kinds.Several(kinds.Text(100, one_line=True), ordered=True),
        Label("Its key", "The values of its key fields, in order."),
    ]
    reason: Text

    @classmethod
    def of(cls, event: Event, reason: str) -> "Retraction":
        return cls(event_type=event.type_name(), event_key=tuple(event.key_values), reason=reason)

    @property
    def filed_as(self) -> type[Event]:
        from compliance.events.catalogue import EVENT_TYPES

        return EVENT_TYPES[self.event_type]

    @property
    def key(self) -> str:
        return KEY_SEPARATOR.join([self.event_type, *self._values()])

    @property
    def subject(self) -> str:
        return self._values()[self.filed_as.subject_index]

    @property
    def span(self) -> Span:
        # Empty: the log joins it with the span of what it retracts.
        return Span(ALWAYS.last, ALWAYS.first)

    def _pairs(self) -> list[tuple[kinds.Kind, str]]:
        target = self.filed_as
        values = self.event_key + ("",) * len(target.key_fields)
        return [
            (target.fields()[name].kind, value)
            for name, value in zip(target.key_fields, values, strict=False)
        ]

    def _values(self) -> list[str]:
        return [kind.write(kind.read(value)) if value else "" for kind, value in self._pairs()]

    def faults(self) -> Iterator[Fault]:
        from compliance.events.catalogue import FACT_TYPES

        if self.event_type not in FACT_TYPES:
            yield Fault("event_type", "a type of event that can be retracted, such as bid")
            return
        names = self.filed_as.key_fields
        try:
            readable = len(self.event_key) <= len(names) and any(self._values())
        except kinds.Unreadable:
            readable = False
        if not readable:
            yield Fault("event_key", f"the event's {words.listed(names)}, in that order")

    def describe(self) -> str:
        key = ", ".join(kind.show(kind.read(value)) for kind, value in self._pairs() if value)
        return f"{self.filed_as.title} ({key}) is retracted: {self.reason}"
