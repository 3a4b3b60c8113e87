from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import CommandParser

from compliance.management import terminal
from config import processes


class Command(terminal.LedgerCommand):
    help = "Runs the site, a worker and beat together on loopback, until Ctrl-C."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000, metavar="N")

    def handle(self, **options: Any) -> None:
        if not User.objects.exists():
            self.stderr.write("Nobody can sign in yet. Run: icap-ledger createsuperuser")
        processes.serve(processes.listen(options["port"]), self.announce)

    def announce(self, address: str) -> None:
        self.stdout.write(f"ICAP Ledger is at {address} (Ctrl-C stops it)")
        self.stdout.flush()
