from typing import Any

from compliance import clock
from compliance.management import terminal
from compliance.market import words
from settlement.operations.rebuilding import rebuild


class Command(terminal.LedgerCommand):
    help = "Derives the findings, cases, notices and ledger anew from the log."

    def handle(self, **options: Any) -> None:
        with terminal.progress_of("Rebuilding"):
            run = rebuild(terminal.stamp().author, clock.now)
        self.stdout.write(
            f"Rebuilt from {words.count(run.position, 'event')}. Findings: {run.outcome}."
        )
