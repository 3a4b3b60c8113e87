"""What each column of a table means, and which type of event the table holds."""

import difflib
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cache
from pathlib import PurePath

from compliance.events import kinds
from compliance.events.base import Event, Field
from compliance.events.catalogue import FACT_TYPES
from compliance.events.retraction import Retraction
from compliance.intake.problems import BadFile
from compliance.intake.tables.grid import Table, squashed, without_unit
from compliance.market import words

TYPES: dict[str, type[Event]] = FACT_TYPES | {"retraction": Retraction}
TYPE_NAMES = {
    squashed(name) + plural: each
    for key, each in TYPES.items()
    for name in (each.title, key)
    for plural in ("s", "")
}
_ALSO = {
    "day": ("date",),
    "resource": ("resource id",),
    "participant": ("participant id",),
    "note": ("notes",),
    "load_kw": ("kw",),
}
# Whether each column that gives a row's time marks its end. None: its name does not say.
TIME_COLUMNS: dict[str, bool | None] = {
    **dict.fromkeys(("hour", "hr", "time", "timestamp", "datetime")),
    **dict.fromkeys(
        ("hourbeginning", "hb", "hourstart", "intervalstart", "intervalbeginning"), False
    ),
    **dict.fromkeys(("hourending", "he", "hourend", "intervalend", "intervalending"), True),
}
ZONE_COLUMNS = ("timezone", "tz", "offset", "utcoffset")
FIELD_COLUMNS = ("field", "series", "measure")
HOUR_HEADER = re.compile(
    r"(?P<field>.*?)[\s_-]*(?P<hour>(?:(?<![a-z])(?:he|hb|hr|h|hour(?:[\s_]*(?:ending|beginning))?))?[\s_]*(?<![\d:])\d\d?(?::\d\d){0,2}\s*(?:[ap]m|e[ds]t|[*xb]|\.1)?)",
    re.IGNORECASE,
)


@cache
def names_for(event_type: type[Event]) -> dict[str, str]:
    """Every header that stands for a field: its name or label, with or without its unit."""
    names: dict[str, str] = {}
    for each in event_type.fields().values():
        unit = unit_of(each.kind)
        plain = each.name.removesuffix(f"_{unit.lower()}")
        spellings = [each.label, each.label + unit, plain, *_ALSO.get(each.name, ())]
        if isinstance(each.kind, kinds.EachHour) and unit == "kW":
            spellings += [f"{name}h" for name in (each.name, *_ALSO.get(each.name, ()))]
        names |= {squashed(name): each.name for name in spellings}
    return names | {squashed(name): name for name in event_type.fields()}


def unit_of(kind: kinds.Kind) -> str:
    return str(getattr(getattr(kind, "item", kind), "unit", ""))


def hourly_fields(event_type: type[Event]) -> list[Field]:
    """Performance has a value for each hour too, though of a call and not of a day."""
    return [
        each
        for each in event_type.fields().values()
        if isinstance(each.kind, kinds.EachHour)
        or (isinstance(each.kind, kinds.Several) and unit_of(each.kind))
    ]


KNOWN_HEADERS = {"type", *TIME_COLUMNS}.union(*(names_for(each) for each in TYPES.values()))


@dataclass
class Layout:
    """A table's columns, read as one type of event. The numbers are the columns' indexes."""

    event_type: type[Event]
    supplied: Collection[str] = ()
    fields: dict[str, int] = field(default_factory=dict)
    # For a column an hour: its field, if the header names one, and the hour as written.
    hours: dict[int, tuple[str | None, str]] = field(default_factory=dict)
    time: int | None = None
    zone: int | None = None
    named_field: int | None = None
    extra: list[int] = field(default_factory=list)
    twice: list[int] = field(default_factory=list)

    @property
    def lacking(self) -> list[str]:
        given = {*self.fields, *(name for name, _ in self.hours.values())}
        given |= (
            {each.name for each in hourly_fields(self.event_type)}
            if self.hours or self.named_field is not None
            else set()
        )
        given |= {"day"} if self.time is not None else set()
        given |= set(self.supplied)
        return [
            each.name
            for each in self.event_type.fields().values()
            if each.required and each.name not in given
        ]

    @property
    def matched(self) -> int:
        named = {name for name, _ in self.hours.values()}
        return (
            len(self.fields)
            + len(named)
            + sum(each is not None for each in (self.time, self.zone, self.named_field))
        )


def layout_of(table: Table, event_type: type[Event]) -> Layout:
    layout, names, hourly = (
        Layout(event_type, table.reading.supplied.get(event_type.type_name(), ())),
        names_for(event_type),
        [each.name for each in hourly_fields(event_type)],
    )
    listed = [
        each.name
        for each in event_type.fields().values()
        if isinstance(getattr(each.kind, "item", None), kinds.Time)
    ]
    for index, (header, name) in enumerate(zip(table.headers, table.names, strict=True)):
        bare = squashed(without_unit(header[:100]))
        meant = (
            names.get(name)
            or names.get(bare)
            or (listed[0] if listed and TIME_COLUMNS.get(bare, True) is not True else None)
        )
        hour = HOUR_HEADER.fullmatch(header[:100]) if hourly else None
        if meant:
            layout.twice += [index] if layout.fields.setdefault(meant, index) != index else []
        elif hourly and bare in TIME_COLUMNS and layout.time is None:
            layout.time = index
        elif hourly and name == "date" and "day" not in event_type.fields():
            continue
        elif hourly and name in ZONE_COLUMNS:
            layout.zone = index
        elif hourly and name in FIELD_COLUMNS:
            layout.named_field = index
        elif hour and (not hour["field"] or names.get(squashed(hour["field"])) in hourly):
            layout.hours[index] = (names.get(squashed(hour["field"])), hour["hour"])
        elif name != "type":
            layout.extra.append(index)
    return layout


def type_of(table: Table) -> type[Event]:
    """By the sheet's name, else as the user said, else by the headers, else by the file's name."""
    if named := TYPE_NAMES.get(squashed(table.grid.sheet)):
        return named
    layouts = [layout_of(table, each) for each in TYPES.values()]
    most = max(each.matched for each in layouts)
    nearest = [each for each in layouts if each.matched == most]
    fitting = [each.event_type for each in nearest if not each.lacking]
    if (said := TYPES.get(table.reading.type_name or "")) and (
        len(fitting) != 1 or not layout_of(table, said).lacking
    ):
        return said
    if len(fitting) == 1:
        return fitting[0]
    if (
        filed := TYPE_NAMES.get(squashed(PurePath(table.reading.source).stem))
    ) in fitting and filed:
        return filed
    # A misspelt header is the likelier fault, so it is named first.
    for layout in sorted(layouts, key=lambda each: -each.matched - len(misspelt(table, each)))[:1]:
        if not fitting or misspelt(table, layout):
            check(table, layout)
    names = words.listed(each.type_name() for each in fitting)
    raise BadFile(
        f"these columns fit {names or 'no type of event'}. Name the type in a type "
        "column, as the sheet's name, or with --type",
        table.header_line,
    )


def misspelt(table: Table, layout: Layout) -> dict[str, str]:
    """Left out, a misspelt optional field would silently take its default."""
    absent = {
        name: meant
        for name, meant in names_for(layout.event_type).items()
        if meant not in layout.fields
    }
    found = {}
    for index in layout.extra:
        name = table.names[index][:60]
        close = difflib.get_close_matches(name, absent, 1, 0.8)
        close += difflib.get_close_matches(
            name, [each for each in absent if absent[each] in layout.lacking], 1, 0.6
        )
        if close:
            found[table.headers[index][:60]] = absent[close[0]]
    return found


def check(table: Table, layout: Layout) -> None:
    name, guesses = layout.event_type.type_name(), misspelt(table, layout)
    faults = [
        f"has no column “{header}” (did you mean {meant}?)" for header, meant in guesses.items()
    ]
    faults += [
        f"needs the column {each}" for each in layout.lacking if each not in guesses.values()
    ]
    faults += [f"has “{table.headers[index][:60]}” twice" for index in layout.twice]
    for field_name, index in layout.fields.items():
        unit = unit_of(layout.event_type.fields()[field_name].kind)
        stated = re.search(
            r"[(\[]\s*([km]wh?|\$\s*/\s*[km]w[^)\]]*)\s*[)\]]", table.headers[index], re.IGNORECASE
        )
        if stated and unit and not _same_unit(stated[1], unit):
            faults.append(f"takes {field_name} in {unit}, not {stated[1]}")
    if faults:
        raise BadFile(f"read as {name}, the table {words.listed(faults[:6])}", table.header_line)


def _same_unit(stated: str, unit: str) -> bool:
    stated, unit = squashed(stated), squashed(unit)
    return unit.startswith(stated) or stated in (f"{unit}h", f"{unit}r")
