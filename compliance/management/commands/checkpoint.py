from typing import Any

from compliance.log.models import Head
from compliance.management import terminal


class Command(terminal.LedgerCommand):
    help = "Prints the log's checkpoint. Keep it outside the database, for `verify --checkpoint`."

    def handle(self, **options: Any) -> None:
        self.stdout.write(str(Head.checkpoint()))
