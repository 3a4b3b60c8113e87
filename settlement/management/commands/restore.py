from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from compliance.management import terminal
from settlement.operations import backups


class Command(terminal.LedgerCommand):
    help = "Fills an empty database from a backup, or from an installation's ledger.sqlite3."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, **options: Any) -> None:
        self.stdout.write(f"Restored and verified. Checkpoint: {backups.restore(options['file'])}")
