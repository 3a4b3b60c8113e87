import os
import socket
from typing import Any

from django.conf import settings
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
        processes.serve(self.listen(options["port"]), self.announce)

    def listen(self, port: int) -> socket.socket:
        listener = processes.listen(port)
        # Notices and e-mail link to the site, here and in the processes that this one starts.
        settings.SITE_ADDRESS = os.environ.setdefault(
            "ICAP_LEDGER_ADDRESS", f"http://127.0.0.1:{listener.getsockname()[1]}"
        )
        return listener

    def announce(self, address: str) -> None:
        self.stdout.write(f"ICAP Ledger is at {address} (Ctrl-C stops it)")
        self.stdout.flush()
