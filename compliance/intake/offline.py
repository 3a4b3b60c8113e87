"""A batch as a log in memory, checked just as the stored log checks it."""

from datetime import date

from compliance.events.base import KEY_SEPARATOR
from compliance.filing import Effect, Entry, MemoryLog, NothingToRetract
from compliance.intake.batch import Batch
from compliance.intake.corrections import warn_of_lost_hours
from compliance.intake.problems import Place, Report


def refuse_retraction(entry: Entry, source: str, report: Report) -> None:
    key = entry.key.split(KEY_SEPARATOR)[1:]
    report.error(Place(source, entry.line), "event_key", key, f"the key of a recorded {entry.type}")


def in_memory(batch: Batch, today: date) -> MemoryLog:
    batch.report.raise_errors()
    log = MemoryLog()
    seen: set[str] = set()
    for document in batch.documents:
        if document.digest and document.digest in seen:
            continue
        seen.add(document.digest)
        for source, entries in batch.entries(document):
            for entry in entries:
                try:
                    before = log.latest(entry.key)
                    if log.add(entry) is Effect.CORRECTED and before:
                        warn_of_lost_hours(before.body, entry, source, batch.report)
                except NothingToRetract:
                    refuse_retraction(entry, source, batch.report)
    batch.review.finish(log, today)
    return log
