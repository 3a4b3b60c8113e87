from typing import Any

from django.core.management.base import CommandParser

from compliance.management import terminal
from settlement.operations import rights


class Command(terminal.LedgerCommand):
    help = "Run as the database's owner, after each migrate. The role can append to the log only."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("role", metavar="ROLE")

    def handle(self, **options: Any) -> None:
        rights.grant(options["role"])
        self.stdout.write(f"{options['role']} can run the application, and cannot alter the log.")
