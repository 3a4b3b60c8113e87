"""Makes every derived table anew from the log."""

from compliance import directory
from compliance.log.append import Stamp, writing
from settlement.assessment import runs
from settlement.assessment.models import Run
from settlement.cases import files
from settlement.ledger import books


def rebuild(author: str, now: runs.Clock) -> Run:
    stamp, last = Stamp(author, now()), Run.current()
    run = runs.run_to_end(author, last.today if last else stamp.today, now, rebuild=True)
    with writing(stamp) as writer:
        directory.rebuild(writer.log)
        files.rebuild()
        books.rebuild()
    return run
