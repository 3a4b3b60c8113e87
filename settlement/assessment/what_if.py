"""What extra events would do to the findings, without recording them."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from compliance.events import codec
from compliance.events.base import Event
from compliance.filing import Change
from compliance.intake.batch import Batch
from compliance.intake.offline import refuse_retraction
from compliance.log.models import StoredEvent
from compliance.log.reading import StoredLog
from compliance.market.calendar import Span
from compliance.market.quantities import NO_DOLLARS
from compliance.shelf import Filed
from settlement.assessment import planning
from settlement.assessment.models import Run
from settlement.tariff import engine
from settlement.tariff.catalogue import RULES
from settlement.tariff.findings import Finding, Rule
from settlement.tariff.version import rules_version


@dataclass(frozen=True)
class Move:
    before: Finding | None
    after: Finding | None

    @property
    def finding(self) -> Finding:
        return next(each for each in (self.after, self.before) if each)

    @property
    def rule(self) -> Rule:
        return RULES[self.finding.rule]

    @property
    def difference(self) -> Decimal | None:
        """None where either side waits: an amount that is not known is not zero."""
        was, now = (each.amount if each else NO_DOLLARS for each in (self.before, self.after))
        return None if was is None or now is None else now - was


class _Extended:
    """The stored log, followed by a batch."""

    def __init__(self, log: StoredLog, batch: Batch) -> None:
        self.log = log
        self.extra: list[tuple[Change, str, Event]] = []
        spans: dict[str, Span] = {}
        for document in batch.documents:
            for source, entries in batch.entries(document):
                earlier = StoredEvent.objects.filter(key__in=[e.key for e in entries]).order_by(
                    "position"
                )
                stored = {
                    key: Span(*span)
                    for key, *span in earlier.values_list("key", "first_month", "last_month")
                }
                for entry in entries:
                    before = spans.get(entry.key) or stored.get(entry.key)
                    if entry.retracts and not before:
                        refuse_retraction(entry, source, batch.report)
                    own = Span(entry.first_month, entry.last_month)
                    spans[entry.key] = span = own.joined(before or own)
                    event = codec.decode(entry.body, position=log.position + len(self.extra) + 1)
                    self.extra.append((Change(entry.type, entry.subject, span), entry.key, event))

    def read(
        self, event_type: type[Event], span: Span, subjects: Collection[str] | None
    ) -> Iterator[Filed]:
        yield from self.log.read(event_type, span, subjects)
        name = event_type.type_name()
        for change, key, event in self.extra:
            if (
                change.type == name
                and change.span.overlaps(span)
                and (subjects is None or change.subject in subjects)
            ):
                yield change.subject, key, event


def moves(batch: Batch, today: date) -> list[Move]:
    """Both sides are assessed afresh, so events that no run has seen yet make no difference."""
    batch.report.raise_errors()
    run, log = Run.current(), StoredLog()
    extended = _Extended(log, batch)
    batch.review.finish(extended, today)
    # What a unit last read is only a guide while nothing else has changed under it.
    known = run.position if run and run.rules_version == rules_version() else 0
    changes = set(log.changes(after=known)) | {change for change, _, _ in extended.extra}
    units = planning.touched_by(changes) | planning.out_of_date(today)
    found = []
    for share in engine.shares(units):
        before, after = (
            {each.id: each for each in engine.findings_of(source, share, today)}
            for source in (log, extended)
        )
        pairs = (Move(before.get(key), after.get(key)) for key in before.keys() | after.keys())
        found += [move for move in pairs if _standing(move.before) != _standing(move.after)]
    return sorted(found, key=lambda move: move.finding.order)


def _standing(finding: Finding | None) -> tuple[str, Decimal | None] | None:
    return (finding.status, finding.amount) if finding else None
