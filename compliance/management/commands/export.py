from typing import Any

from django.core.management.base import CommandParser

from compliance.events import codec
from compliance.log.reading import StoredLog
from compliance.management import terminal


class Command(terminal.LedgerCommand):
    help = "Prints the log as JSON Lines that `calc` reads, with each event's envelope under `log`."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--as-of", type=int, metavar="POSITION", help="stop at this position")

    def handle(self, **options: Any) -> None:
        for stored in StoredLog(options["as_of"]).scan():
            self.stdout.write(codec.to_json(stored.exported()))
