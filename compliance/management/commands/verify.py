from typing import Any

from django.core.management.base import CommandParser

from compliance.log.chain import Checkpoint
from compliance.log.verify import verify
from compliance.management import terminal
from compliance.market import words


class Command(terminal.LedgerCommand):
    help = "Checks the log's hash chain. If it is broken, names the first bad position."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--checkpoint",
            action="append",
            default=[],
            help="also check against a checkpoint printed earlier (may be repeated)",
        )

    def handle(self, **options: Any) -> None:
        earlier = [Checkpoint.parse(text) for text in options["checkpoint"]]
        with terminal.progress_of("Verifying") as progress:
            tip = verify(earlier, progress)
        matches = f", and matches {words.count(len(earlier), 'checkpoint')}" if earlier else ""
        self.stdout.write(f"The log is intact: {words.count(tip.position, 'event')}{matches}.")
        self.stdout.write(f"Checkpoint: {tip}")
