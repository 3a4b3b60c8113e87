from typing import Any

from compliance import clock, outbox
from compliance.errors import Refusal
from compliance.management import terminal
from settlement.operations import watch


class Command(terminal.LedgerCommand):
    help = "E-mails the officers about a failed or missed run. It needs no worker, so suits cron."

    def handle(self, **options: Any) -> None:
        if troubles := watch.tell_officers(clock.now()):
            outbox.deliver(clock.now())
            raise Refusal("\n".join(each.text for each in troubles))
