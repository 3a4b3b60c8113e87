from typing import Any

from django.core.management.base import CommandParser

from compliance.filing import Effect
from compliance.log.recording import record
from compliance.management import terminal


class Command(terminal.LedgerCommand):
    help = "Appends the files' events to the log: all of them or, if any is bad, none."

    def add_arguments(self, parser: CommandParser) -> None:
        terminal.add_files(parser)
        parser.add_argument("--dry-run", action="store_true", help="only say what would happen")
        parser.add_argument(
            "--again",
            action="store_true",
            help="record a file that was recorded before, undoing corrections made since",
        )

    def handle(self, **options: Any) -> None:
        with terminal.read_files(options) as batch, terminal.progress_of("Recording"):
            outcome = record(
                batch, terminal.stamp(), again=options["again"], dry_run=options["dry_run"]
            )
        self.warn(outcome.warnings)
        for repeat in outcome.repeats:
            self.stdout.write(f"{repeat} To record it anyway, add --again.")
        for name in sorted({name for name, _ in outcome.counts}):
            counts = (f"{n:,} {effect}" for effect in Effect if (n := outcome.counts[name, effect]))
            self.stdout.write(f"  {name}: {', '.join(counts)}")
        verb = "Dry run, so nothing was recorded" if options["dry_run"] else "Recorded"
        self.stdout.write(f"{verb}: {outcome.summary}.")
