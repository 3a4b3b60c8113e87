"""Records a checked batch, or shows what recording it would do."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction

from compliance.events import codec
from compliance.filing import Effect, Entry
from compliance.intake.admission import Admission
from compliance.intake.batch import Batch, Document
from compliance.intake.corrections import warn_of_lost_hours
from compliance.intake.offline import refuse_retraction
from compliance.intake.problems import Place, Problems
from compliance.log.append import Filed, Stamp, Writer, writing
from compliance.log.models import Receipt
from compliance.market import words

SAMPLES = 15


@dataclass(frozen=True)
class Sample:
    place: Place
    body: str
    before: str | None

    @property
    def in_words(self) -> str:
        return codec.decode(self.body).describe()

    @property
    def before_in_words(self) -> str:
        return codec.decode(self.before).describe() if self.before else ""


@dataclass
class Outcome:
    warnings: Problems
    counts: Counter[tuple[str, Effect]] = field(default_factory=Counter)
    samples: dict[Effect, list[Sample]] = field(default_factory=lambda: {e: [] for e in Effect})
    repeats: list[str] = field(default_factory=list)
    last_position: int = 0

    def total(self, effect: Effect) -> int:
        return sum(count for (_, each), count in self.counts.items() if each is effect)

    @property
    def recorded(self) -> int:
        return self.counts.total() - self.total(Effect.DUPLICATE)

    @property
    def summary(self) -> str:
        shown = [e for e in Effect if e is not Effect.RETRACTED or self.total(e)]
        return ", ".join(f"{self.total(effect):,} {effect}" for effect in shown)

    def count(self, source: str, entry: Entry, effect: Effect, filed: Filed) -> None:
        self.counts[entry.type, effect] += 1
        self.last_position = filed.position
        if len(self.samples[effect]) < SAMPLES:
            before = filed.before.body if filed.before else None
            self.samples[effect].append(Sample(Place(source, entry.line), entry.body, before))


def record(batch: Batch, stamp: Stamp, *, again: bool = False, dry_run: bool = False) -> Outcome:
    """A dry run does all the same work and rolls it back, so it cannot differ from the real one."""
    batch.report.raise_errors()
    outcome = Outcome(batch.report.warnings)
    with transaction.atomic():
        with writing(stamp) as writer:
            for document in batch.documents:
                receipt = _earlier_receipt(document, stamp)
                if receipt and not again:
                    _skip(batch, document, receipt, outcome)
                else:
                    _write(batch, document, writer, outcome)
            if outcome.recorded or batch.report.errors:
                batch.review.finish(writer.log, stamp.today)

        if dry_run:
            transaction.set_rollback(True)
    return outcome


def record_fields(
    source: str,
    events: Iterable[Mapping[str, Any]],
    stamp: Stamp,
    *,
    admission: Admission | None = None,
    dry_run: bool = False,
) -> Outcome:
    with Batch(admission) as batch:
        batch.add_fields(source, events)
        return record(batch, stamp, dry_run=dry_run)


def _earlier_receipt(document: Document, stamp: Stamp) -> Receipt | None:
    if not document.digest:
        return None
    receipt, first = Receipt.objects.get_or_create(
        digest=document.digest,
        defaults={"name": document.name, "author": stamp.author, "recorded_at": stamp.now},
    )
    return None if first else receipt


def _skip(batch: Batch, document: Document, receipt: Receipt, outcome: Outcome) -> None:
    renamed = f", as {receipt.name}" if receipt.name != document.name else ""
    outcome.repeats.append(
        f"{document.name} was first recorded on {words.moment(receipt.recorded_at)} "
        f"by {receipt.author}{renamed}, so it changes nothing."
    )
    for _, entries in batch.entries(document):
        outcome.counts.update((entry.type, Effect.DUPLICATE) for entry in entries)


def _write(batch: Batch, document: Document, writer: Writer, outcome: Outcome) -> None:
    for source, entries in batch.entries(document):
        for entry, filed in zip(entries, writer.write(source, entries), strict=True):
            if filed.effect is None:
                refuse_retraction(entry, source, batch.report)
            else:
                outcome.count(source, entry, filed.effect, filed)
            if filed.effect is Effect.CORRECTED and filed.before:
                warn_of_lost_hours(filed.before.body, entry, source, batch.report)
