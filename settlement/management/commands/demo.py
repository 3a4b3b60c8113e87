from contextlib import ExitStack
from typing import Any

from compliance import clock
from compliance.errors import Refusal
from compliance.log.models import Head
from compliance.market import words
from config import database, home, processes
from settlement.assessment import totals
from settlement.assessment.models import Finding
from settlement.demo import people, story
from settlement.management.commands import serve


class Command(serve.Command):
    help = "Builds a fictional market afresh, in a home of its own, and serves it until Ctrl-C."

    def handle(self, **options: Any) -> None:
        if home.path().name != "demo":
            raise Refusal("Start the demo with: icap-ledger demo")
        listener = self.listen(options["port"])
        with ExitStack() as stack:
            try:
                stack.enter_context(home.locked("demo", wait=False))
            except BlockingIOError:
                raise Refusal("The demo is already running.") from None
            self.stderr.write("Building a fictional market…")
            self._build()
            processes.serve(listener, self.announce)

    def _build(self) -> None:
        for pattern in ("ledger.sqlite3*", "broker/*", "uploads/*", "mail/*"):
            for file in home.path().glob(pattern):
                file.unlink()
        database.make_ready()
        story.build(clock.today())
        events = words.count(Head.checkpoint().position, "event")
        self.stdout.write(f"The market on {words.day(clock.today())}: {events}.")
        self.stdout.write(totals.in_words(totals.by_status(Finding.objects.current())))
        self.stdout.write("\nSign in as:")
        for name, password in people.set_passwords().items():
            self.stdout.write(f"  {name:<15}password: {password}   {people.SHOWN[name]}")
        self.stdout.write("")
