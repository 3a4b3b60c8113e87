from typing import Any

from django.core.management.base import CommandParser

from compliance import clock
from compliance.management import terminal
from compliance.market import words
from settlement import tasks
from settlement.assessment import runs, totals
from settlement.assessment.models import Finding


class Command(terminal.LedgerCommand):
    help = "Runs an assessment to its end. Workers share it if there are any."

    def add_arguments(self, parser: CommandParser) -> None:
        terminal.add_today(parser)
        parser.add_argument(
            "--rebuild", action="store_true", help="redo everything, not only what changed"
        )

    def handle(self, **options: Any) -> None:
        with terminal.progress_of("Assessing") as progress:
            run = runs.run_to_end(
                terminal.stamp().author,
                terminal.today_from(options),
                clock.now,
                rebuild=options["rebuild"],
                on_planned=tasks.call_workers,
                progress=progress,
            )
        self.stdout.write(
            f"{run} assessed the days before {words.day(run.today)}, with "
            f"{words.count(run.position, 'event')}: {run.outcome}."
        )
        self.stdout.write(totals.in_words(totals.by_status(Finding.objects.current())))
