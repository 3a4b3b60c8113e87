from typing import Any

from django.core.management.base import CommandParser

from compliance.errors import Refusal
from compliance.log.models import StoredEvent
from compliance.management import terminal
from compliance.market import words
from settlement import reports
from settlement.assessment.models import Finding, FindingVersion, Standing


class Command(terminal.LedgerCommand):
    help = "Prints a finding's working, and its earlier versions."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("finding", metavar="FINDING", help="its id, as `findings` lists it")

    def handle(self, **options: Any) -> None:
        finding = Finding.objects.filter(pk=options["finding"].upper()).first()
        if finding is None:
            raise Refusal(
                f"There is no finding {options['finding']}. `icap-ledger findings` lists their ids."
            )
        if finding.status == Standing.WITHDRAWN:
            self.stdout.write("This finding is withdrawn, and nothing is owed. It last read:\n\n")
        explained = finding.latest.explained
        events = StoredEvent.objects.filter(position__in=explained.events).order_by("position")
        self.stdout.write(
            reports.explanation(explained, {e.position: e.event.describe() for e in events})
        )
        self.stdout.write("\nVersions")
        for version in finding.versions.select_related("run").order_by("number"):
            self.stdout.write(f"  {_in_words(version)}")


def _in_words(version: FindingVersion) -> str:
    amount = "" if version.amount is None else f", {words.money(version.amount)}"
    causes = f" See event {words.listed(map(str, version.causes))}." if version.causes else ""
    run = f"run {version.run.pk}, rules {version.run.rules_version}"
    return f"{version.number}: {version.status}{amount} ({run}). {version.why}{causes}".strip()
