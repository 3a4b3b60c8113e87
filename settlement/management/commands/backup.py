from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from compliance.management import terminal
from settlement.operations import backups


class Command(terminal.LedgerCommand):
    help = "Copies the log, attachments, findings and users to one new file, while the site runs."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, **options: Any) -> None:
        backups.back_up(options["file"])
        self.stdout.write(f"Wrote {options['file']}. It holds sign-in secrets, so keep it safe.")
