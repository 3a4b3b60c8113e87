"""The one path by which anything enters the log."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.db import transaction
from msgspec import Struct

from compliance import bulk, directory, filing
from compliance.errors import Refusal
from compliance.events import codec, parsing
from compliance.events.steps import Step
from compliance.filing import Effect, Entry, Latest
from compliance.log import chain
from compliance.log.models import Head, StoredEvent
from compliance.log.reading import StoredLog
from compliance.market import words
from compliance.market.calendar import Span
from compliance.market.hours import day_of


@dataclass(frozen=True)
class Stamp:
    """Who is acting, and when."""

    author: str
    now: datetime

    @property
    def today(self) -> date:
        return day_of(self.now)


class Filed(Struct, gc=False):
    """`effect` is None for a retraction that found nothing to retract."""

    effect: Effect | None
    position: int
    before: Latest | None


class Writer:
    def __init__(self, head: Head, stamp: Stamp) -> None:
        self.head = head
        self.stamp = stamp
        self.registered: dict[str, set[str]] = defaultdict(set)

    @property
    def log(self) -> StoredLog:
        """The log with all that has been written so far."""
        return StoredLog(self.head.position)

    def write(self, source: str, entries: Sequence[Entry]) -> list[Filed]:
        latest = _latest_versions([entry.key for entry in entries])
        results: list[Filed] = []
        # Django keeps its connections in UTC, which is what the stamp is written in.
        bulk.insert(
            StoredEvent, (*chain.HASHED, "hash"), self._rows(source, entries, latest, results)
        )
        return results

    def _rows(
        self, source: str, entries: Sequence[Entry], latest: dict[str, Latest], results: list[Filed]
    ) -> Iterator[tuple[Any, ...]]:
        """One by one, so that the database stores each row while the next is hashed."""
        when, author = chain.stamp(self.stamp.now), self.stamp.author
        position, tip = self.head.position, self.head.hash
        for entry in entries:
            before = latest.get(entry.key)
            try:
                effect, span = filing.file(entry, before)
            except filing.NothingToRetract:
                results.append(Filed(None, 0, None))
                continue
            if before and effect is Effect.DUPLICATE:
                results.append(Filed(effect, before.position, before))
                continue
            position += 1
            row = (
                position, when, author, source, entry.line, codec.SCHEMA_VERSION,
                entry.type, entry.subject, entry.key, span[0], span[1],
                str(effect), before.position if before else None, entry.body,
            )  # fmt: skip
            tip = chain.link(tip, row)
            yield (*row, tip)
            latest[entry.key] = Latest(position, span, entry.retracts, entry.body)
            results.append(Filed(effect, position, before))
            if entry.type in directory.TYPES:
                self.registered[entry.type].add(entry.subject)
        self.head.position, self.head.hash = position, tip


def append_step(writer: Writer, step: Step) -> int:
    """Checked like any event, so that the log never holds one that cannot be read back."""
    try:
        checked = parsing.parse(codec.from_json(codec.encode(step)))
    except parsing.BadEvent as error:
        raise Refusal(f"That cannot be recorded. {words.sentence_case(str(error))}.") from None
    [filed] = writer.write("ICAP Ledger", [Entry.of(checked)])
    if filed.effect is not Effect.NEW:
        raise Refusal("That step has already been taken.")
    return filed.position


@contextmanager
def writing(stamp: Stamp) -> Iterator[Writer]:
    """All or nothing. Other writers wait, so what is read inside cannot change meanwhile."""
    with transaction.atomic():
        writer = Writer(Head.objects.select_for_update().get(), stamp)
        start = writer.head.position
        yield writer
        if writer.head.position != start:
            writer.head.save()
            directory.refresh(writer.log, writer.registered)


def _latest_versions(keys: list[str]) -> dict[str, Latest]:
    columns = "key, position, first_month, last_month, effect, body, version"
    wanted, values = bulk.among("key", keys, indexed=True)
    query = f"SELECT {columns} FROM {StoredEvent._meta.db_table} WHERE {wanted}"
    rows = sorted(bulk.select_by_index(query, [values]))
    return {
        key: Latest(
            position, Span(first, last), effect == Effect.RETRACTED, _current(body, version)
        )
        for key, position, first, last, effect, body, version in rows
    }


def _current(body: str, version: int) -> str:
    return body if version == codec.SCHEMA_VERSION else codec.encode(codec.decode(body, version))
