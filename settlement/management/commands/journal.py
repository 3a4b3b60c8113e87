from datetime import date
from typing import Any

from django.core.management.base import CommandParser

from compliance.events import kinds
from compliance.management import terminal
from compliance.spreadsheets import as_csv
from settlement.ledger.exports import journal_rows
from settlement.ledger.models import JournalEntry


class Command(terminal.LedgerCommand):
    help = "Prints the ledger's journal as CSV, for an accounting system."

    def add_arguments(self, parser: CommandParser) -> None:
        day = terminal.argument(kinds.Day())
        parser.add_argument("--from", dest="first", type=day, default=date.min, metavar="DAY")
        parser.add_argument("--to", dest="last", type=day, default=date.max, metavar="DAY")

    def handle(self, **options: Any) -> None:
        entries = JournalEntry.objects.filter(day__range=(options["first"], options["last"]))
        self.stdout.write(as_csv(journal_rows(entries)))
