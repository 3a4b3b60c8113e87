"""What every event has: a type, a key, a subject, the months that it bears on, and its words."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Annotated, Any, ClassVar, NamedTuple, Self, get_args, get_origin

import msgspec

from compliance.events.fields import Label, Text
from compliance.events.kinds import Kind
from compliance.market import words
from compliance.market.calendar import ALWAYS, Span

# No id can hold this character, so two different keys never join to the same text.
KEY_SEPARATOR = "\x1f"


class Fault(NamedTuple):
    field: str
    expected: str


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind
    label: str
    help: str
    required: bool
    default: Any


class Event(msgspec.Struct, tag_field="type", kw_only=True, omit_defaults=True, gc=False):
    title: ClassVar[str]
    key_fields: ClassVar[tuple[str, ...]]
    subject_index: ClassVar[int] = 0

    # Too many to read for hundreds of subjects at once, when few of them will be needed.
    bulky: ClassVar[bool] = False

    note: Text | None = None
    # Set when the event is read from a log. It is no part of the event's bytes.
    position: int = 0

    @classmethod
    def type_name(cls) -> str:
        return _type_name(cls)

    @classmethod
    def fields(cls) -> dict[str, Field]:
        return _fields(cls)

    @property
    def key_values(self) -> list[str]:
        return [
            "" if (value := getattr(self, name)) is None else write(value)
            for name, write in _key_writers(type(self))
        ]

    @property
    def key(self) -> str:
        """Events with one key are versions of one fact."""
        return KEY_SEPARATOR.join([_type_name(type(self)), *self.key_values])

    @property
    def filed_as(self) -> type["Event"]:
        return type(self)

    @property
    def subject(self) -> str:
        """What the event is filed under. It comes from the key, so every version shares it."""
        return str(getattr(self, self.key_fields[self.subject_index]))

    @property
    def span(self) -> Span:
        """The months whose findings the event can bear on."""
        return ALWAYS

    @property
    def happened(self) -> date | None:
        """The day of something that can only be reported afterwards."""
        return None

    def touches(self, day: date) -> bool:
        return self.span.overlaps(Span.of_days(day, day))

    def faults(self) -> Iterator[Fault]:
        """The ways in which the event contradicts itself."""
        yield from ()

    def describe(self) -> str:
        raise NotImplementedError

    def shown(self, name: str) -> str:
        return self.fields()[name].kind.show(getattr(self, name))

    def replace(self, **changes: Any) -> Self:
        return msgspec.structs.replace(self, **({"position": 0} | changes))


@cache
def _type_name(event_type: type[Event]) -> str:
    return str(event_type.__struct_config__.tag)


@cache
def _key_writers(event_type: type[Event]) -> list[tuple[str, Callable[[Any], str]]]:
    kinds = [(name, _fields(event_type)[name].kind) for name in event_type.key_fields]
    return [(name, str if type(kind).write is Kind.write else kind.write) for name, kind in kinds]


@cache
def _fields(event_type: type[Event]) -> dict[str, Field]:
    found = {}
    for info in msgspec.structs.fields(event_type):
        notes = list(_annotations(info.type))
        kind = next((note for note in notes if isinstance(note, Kind)), None)
        if kind is None:
            continue
        plain = Label(words.sentence_case(info.name.replace("_", " ")))
        label = next((note for note in notes if isinstance(note, Label)), plain)
        default = None if info.required else info.default
        found[info.name] = Field(info.name, kind, label.text, label.help, info.required, default)
    found["note"] = found.pop("note")
    return found


def _annotations(hint: Any) -> Iterator[Any]:
    """The outermost first, so that a field's own label wins over its type's."""
    if get_origin(hint) is Annotated:
        yield from reversed(hint.__metadata__)
        yield from _annotations(hint.__origin__)
    else:
        for argument in get_args(hint):
            yield from _annotations(argument)
