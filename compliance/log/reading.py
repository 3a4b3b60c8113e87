"""The stored log as of a position."""

from collections.abc import Collection, Iterator, Mapping

from django.db.models import QuerySet

from compliance import bulk
from compliance.events import codec
from compliance.events.base import Event
from compliance.filing import Change
from compliance.log.models import Head, StoredEvent
from compliance.market.calendar import ALWAYS, Span
from compliance.shelf import Filed

_PAGE = 5000


class StoredLog:
    """Positions follow commit order, so reading up to one needs no transaction to be consistent."""

    def __init__(
        self, position: int | None = None, keys: Mapping[str, list[str]] | None = None
    ) -> None:
        """For some types, `keys` names the only events that the reader has any use for."""
        self._keys = keys or {}
        self.position = Head.checkpoint().position if position is None else position

    def rows(self, span: Span = ALWAYS) -> QuerySet[StoredEvent]:
        rows = StoredEvent.objects.filter(position__lte=self.position)
        if span != ALWAYS:
            rows = rows.filter(first_month__lte=span.last, last_month__gte=span.first)
        return rows

    def read(
        self, event_type: type[Event], span: Span, subjects: Collection[str] | None
    ) -> Iterator[Filed]:
        # “+ 0” keeps the planner off the primary key while a fresh import has no statistics.
        query = (
            f"SELECT position, subject, key, body, version FROM {StoredEvent._meta.db_table} "
            "WHERE type = %s AND position + 0 <= %s AND first_month <= %s AND last_month >= %s"
        )
        parameters = [event_type.type_name(), self.position, span.last, span.first]
        if subjects is not None:
            condition, names = bulk.among("subject", subjects, indexed=True)
            query, parameters = f"{query} AND {condition}", [*parameters, names]
        if (keys := self._keys.get(event_type.type_name())) is not None:
            condition, names = bulk.among("key", keys)
            query, parameters = f"{query} AND {condition}", [*parameters, names]
        decode = codec.decode
        for position, subject, key, body, version in sorted(
            bulk.select_by_index(query, parameters)
        ):
            yield subject, key, decode(body, version, position)

    def changes(self, after: int = 0, types: Collection[str] = ()) -> Iterator[Change]:
        rows = self.rows().filter(position__gt=after)
        rows = rows.filter(type__in=types) if types else rows
        filed = rows.values_list("type", "subject", "first_month", "last_month").distinct()
        for name, subject, first, last in filed.iterator(_PAGE):
            yield Change(name, subject, Span(first, last))

    def scan(self, after: int = 0) -> Iterator[StoredEvent]:
        while page := list(self.rows().filter(position__gt=after).order_by("position")[:_PAGE]):
            yield from page
            after = page[-1].position
