"""A table of events: a field a column, and a row an event, an hour or a day of hours."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from compliance.events import kinds
from compliance.events.base import Event
from compliance.events.kinds import Unreadable
from compliance.events.parsing import did_you_mean
from compliance.intake.problems import BadFile
from compliance.intake.reading import Record
from compliance.intake.tables import cells, columns, dates, hourly, numbers
from compliance.intake.tables.cells import Habits
from compliance.intake.tables.columns import Layout
from compliance.intake.tables.grid import Table, squashed, without_unit
from compliance.market import words
from compliance.market.calendar import Month


def read(table: Table) -> Iterator[Record]:
    typed = table.column("type") if "type" in table.names else None
    only = columns.type_of(table) if typed is None else None
    written = _written(table)
    readers: dict[type[Event], _Reader] = {}
    for line, row in table.rows():
        event_type = only or _type_in(table, line, row[typed or 0])
        if event_type:
            if event_type not in readers:
                readers[event_type] = _Reader(table, columns.layout_of(table, event_type), written)
            yield from readers[event_type].row(line, row)
    if only and not readers:
        columns.check(table, columns.layout_of(table, only))
    for reader in readers.values():
        yield from reader.gathered()
    _warn_of_unread(table, list(readers.values()))


def _type_in(table: Table, line: int, cell: str) -> type[Event] | None:
    name = cell.strip() or table.reading.type_name or ""
    found = columns.TYPE_NAMES.get(squashed(name))
    if found is None:
        table.reading.error(
            line, "type", name, f"a type of event{did_you_mean(name, columns.TYPES)}"
        )
    return found


def _written(table: Table) -> dict[int, set[str]]:
    """Each column's distinct values that could show how its numbers or dates are written."""
    found: dict[int, set[str]] = defaultdict(set)
    for _, row in table.rows(quiet=True):
        for index, cell in enumerate(row):
            if not cell.isalnum() and cell and len(found[index]) < 200_000:
                found[index].add(cell)
    return found


def _warn_of_unread(table: Table, readers: list["_Reader"]) -> None:
    unread = (
        sorted(set.intersection(*(set(each.layout.extra) for each in readers))) if readers else []
    )
    used = set().union(*(each.extra_used for each in readers))
    if names := [
        f"“{table.headers[i][:40]}”" if table.headers[i] else f"column {i + 1}"
        for i in unread
        if table.headers[i] or i in used
    ]:
        table.reading.warn(
            table.header_line, f"left out what is no field: {words.listed(names[:20])}"
        )


class _Reader:
    """The rows of one type."""

    def __init__(self, table: Table, layout: Layout, written: dict[int, set[str]]) -> None:
        self.table, self.layout, self.reading = table, layout, table.reading
        self.event_type, self.fields = layout.event_type, layout.event_type.fields()
        self.hourly = {each.name: each for each in columns.hourly_fields(self.event_type)}
        self.by_hour = bool(layout.hours) or layout.time is not None
        self.mixed = "type" in table.names
        self._check_layout()
        self.kinds: dict[int, kinds.Kind] = {
            index: self.fields[name].kind for name, index in layout.fields.items()
        }
        self.kinds |= {index: kinds.Quantity() for index in layout.hours}
        self.kinds |= {} if layout.time is None else {layout.time: kinds.Time()}
        self.habits = self._habits(written)
        self.extra_used: set[int] = set()
        self._first_lines: dict[tuple[Any, ...], int] = {}
        self._series: dict[tuple[Any, ...], list[hourly.Stamped]] = defaultdict(list)
        self._once: dict[tuple[Any, ...], dict[str, Any]] = {}
        self._lists: dict[tuple[Any, ...], Record] = {}
        self._listed = next(
            (
                n
                for n, f in self.fields.items()
                if isinstance(f.kind, kinds.Several) and not f.kind.ordered and n != "zones"
            ),
            None,
        )

    def _check_layout(self) -> None:
        # In a table of several types, another type's column is no misspelling.
        extra = [
            i
            for i in self.layout.extra
            if not (self.mixed and self.table.names[i] in columns.KNOWN_HEADERS)
        ]
        columns.check(self.table, replace(self.layout, extra=extra))
        unnamed = (
            any(name is None for name, _ in self.layout.hours.values())
            and self.layout.named_field is None
        )
        if unnamed and self.event_type.type_name() == "sre_response":
            raise BadFile(
                "say which MW the hours hold, in a column named field or in "
                "headers such as delivered_mw HE1",
                self.table.header_line,
            )
        if self.layout.hours and self.layout.time is not None:
            raise BadFile("give the hours as rows or as columns, not both", self.table.header_line)

    def _habits(self, written: dict[int, set[str]]) -> dict[int, Habits]:
        inner = {index: getattr(kind, "item", kind) for index, kind in self.kinds.items()}
        values = {
            index: list(cells.figures_in(written.get(index, ()), kind))
            for index, kind in self.kinds.items()
        }
        figures = (
            each
            for index, kind in inner.items()
            if isinstance(kind, kinds.Quantity)
            for each in values[index]
        )
        mark = numbers.decimal_mark(figures, self.table.grid.delimiter)
        dated = {
            index: kind == kinds.Named(Month)
            for index, kind in inner.items()
            if isinstance(kind, kinds.Day | kinds.Time) or kind == kinds.Named(Month)
        }
        order = {
            index: dates.day_first(values[index], of_months) for index, of_months in dated.items()
        }
        swapped = [index for index, each in order.items() if each]
        if swapped:
            # One table is written one way, so a column that does not show it follows those that do.
            order |= {
                i: True
                for i, of_months in dated.items()
                if dates.day_first(
                    [*values[i], "1/2/2000" if of_months else "13/1/2000"], of_months
                )
            }
            names = words.listed(self.table.headers[index] for index in swapped)
            self.reading.warn(
                self.table.header_line,
                f"the dates are read day first, since {names} can be read no other way",
            )
        return {
            index: Habits(mark, order.get(index, False), "%" in self.table.headers[index])
            for index in self.kinds
        }

    def _value(self, line: int, name: str, cell: str, kind: kinds.Kind, index: int) -> Any:
        try:
            return cells.value(cell, kind, self.habits[index])
        except Unreadable as error:
            self.reading.error(line, name, cell.strip(), error.expected or kind.expected)
            raise

    def row(self, line: int, row: list[str]) -> Iterator[Record]:
        self.extra_used.update(index for index in self.layout.extra if row[index].strip())
        fields: dict[str, Any] = {"type": self.event_type.type_name()}
        readable = True
        for name, index in self.layout.fields.items():
            try:
                if (
                    value := self._value(line, name, row[index], self.kinds[index], index)
                ) is not None:
                    fields[name] = value
            except Unreadable:
                readable = False
        if not readable:
            return
        if self.by_hour and (
            self.layout.time is None or row[self.layout.time].strip() or not self.mixed
        ):
            with suppress(Unreadable):
                self._gather_hours(line, row, fields)
        elif self._listed and len(fields.get(self._listed, ())) == 1:
            self._gather_list(line, fields, self._listed)
        elif self._is_no_silent_repeat(line, fields):
            yield line, fields

    def _is_no_silent_repeat(self, line: int, fields: dict[str, Any]) -> bool:
        key = tuple(str(fields.get(name)) for name in self.event_type.key_fields)
        first = self._first_lines.setdefault(key, line)
        if first == line:
            return True
        same = f"has the same {words.listed(self.event_type.key_fields)} as line {first}"
        if self.hourly and self.extra_used and not self.mixed:
            unread = self.table.headers[min(self.extra_used)][:40]
            self.reading.bad_line(
                line,
                f"{same}. If “{unread}” tells them apart, name it hour beginning or hour ending",
            )
            return False
        self.reading.warn(line, f"{same}, and replaces it")
        return True

    def _gather_list(self, line: int, fields: dict[str, Any], name: str) -> None:
        """Rows that differ only in one item of a list, such as a peak hour, are one event."""
        rest = tuple((each, str(value)) for each, value in fields.items() if each != name)
        self._lists.setdefault(rest, (line, fields | {name: []}))[1][name].extend(fields[name])

    def _gather_hours(self, line: int, row: list[str], fields: dict[str, Any]) -> None:
        layout, values = self.layout, {}
        # With a column an hour, a field that has a column of its own holds for the whole day.
        for name in self.hourly if layout.time is not None else ():
            if name in layout.fields:
                values[name] = self._one_hours(line, name, fields.pop(name, None))
        day = fields.pop("day", None)
        subject = tuple(fields.get(name) for name in self.event_type.key_fields if name != "day")
        found: list[tuple[str | None, hourly.Stamped, dict[str, Any]]]
        if layout.time is not None:
            ending = columns.TIME_COLUMNS[
                squashed(without_unit(self.table.headers[layout.time][:100]))
            ]
            found = [
                (None, self._stamped(line, layout.time, row[layout.time], row, day, ending), values)
            ]
        else:
            found = []
            for index, (named, hour) in layout.hours.items():
                name = named or self._field_of(line, row)
                value = self._value(
                    line,
                    self.table.headers[index],
                    row[index],
                    getattr(self.hourly[name].kind, "item", self.kinds[index]),
                    index,
                )
                if value is not None or not hour.strip().endswith(str(hourly.REPEATED)):
                    found.append(
                        (
                            name,
                            self._stamped(line, index, hour, row, day, None),
                            {name: self._one_hours(line, name, value)},
                        )
                    )
        for series, reading, given in found:
            reading.values = given
            if any(each is not None for each in given.values()) or not reading.repeated:
                self._series[subject, series].append(reading)
            once = self._once.setdefault((subject, reading.day), fields)
            for each, value in fields.items():
                if once.setdefault(each, value) != value and each != "note":
                    self.reading.error(
                        line, each, str(value), "the same value in every row of the day"
                    )

    def _one_hours(self, line: int, name: str, value: Any) -> Any:
        """Checked now, so that an error names its own line and a sum hides no negative part."""
        kind = getattr(self.hourly[name].kind, "item", self.hourly[name].kind)
        try:
            return (
                None
                if value is None
                else kind.read(value[0] if isinstance(value, list) and len(value) == 1 else value)
            )
        except Unreadable:
            self.reading.error(line, name, value, kind.expected)
            raise

    def _field_of(self, line: int, row: list[str]) -> str:
        if self.layout.named_field is None:
            return next(iter(self.hourly))
        cell = row[self.layout.named_field]
        name = columns.names_for(self.event_type).get(squashed(cell), "")
        if name not in self.hourly:
            self.reading.error(line, "field", cell, words.listed(self.hourly, "or"))
            raise Unreadable
        return name

    def _stamped(
        self,
        line: int,
        index: int,
        text: str,
        row: list[str],
        day: date | None,
        ending: bool | None,
    ) -> hourly.Stamped:
        if (
            day is None
            and "day" not in self.fields
            and not re.search(r"[-/]|[a-z]{3}", text, re.IGNORECASE)
        ):
            day = _ANY_DAY
        try:
            zone = "" if self.layout.zone is None else dates.zone_named(row[self.layout.zone])
            return hourly.stamped(
                line, text.strip(), day, zone, ending, self.habits[index].day_first
            )
        except Unreadable as error:
            self.reading.error(
                line,
                self.table.headers[index],
                text.strip(),
                error.expected or "an hour, such as 14, HE15, 14:00 or 2026-07-14 14:00",
            )
            raise

    def gathered(self) -> Iterator[Record]:
        yield from self._lists.values()
        in_kwh = any(
            "kwh" in self.table.names[index]
            for name, index in self.layout.fields.items()
            if name in self.hourly
        )
        days: dict[tuple[Any, ...], Record] = {}
        doubts: dict[str, int] = {}
        for (subject, _), readings in self._series.items():
            try:
                series = hourly.Series(readings, in_kwh)
                for line, day, lists in series.days():
                    once = self._once.get((subject, day)) or self._once[subject, readings[0].day]
                    days.setdefault((subject, day), (line, {**once, "day": day}))[1].update(lists)
            except hourly.BadHour as error:
                self.reading.error(error.reading.line, "hour", error.reading.text, str(error))
                continue
            for line, doubt in series.doubts:
                doubts.setdefault(doubt, line)
        for doubt, line in doubts.items():
            self.reading.warn(line, doubt)
        for line, fields in days.values():
            yield line, fields if "day" in self.fields else self._of_call(fields)

    def _of_call(self, fields: dict[str, Any]) -> dict[str, Any]:
        """Performance has only the call's hours.

        A hole among them is left for the event to refuse.
        """
        del fields["day"]
        for name in self.hourly:
            given = [index for index, each in enumerate(fields.get(name, ())) if each is not None]
            fields[name] = fields[name][given[0] : given[-1] + 1] if given else None
        return fields


# Stands in for the day of a call, whose hours only need putting in order.
_ANY_DAY = date(2000, 1, 3)
