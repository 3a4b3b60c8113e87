from typing import Any

from django.core.management.base import CommandParser

from compliance.management import terminal
from settlement import reports
from settlement.assessment.models import Finding, Run, Standing
from settlement.tariff.catalogue import RULES


class Command(terminal.LedgerCommand):
    help = "Lists the current findings."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--format", choices=reports.FORMATS, default="table")
        parser.add_argument("--rule", choices=list(RULES), metavar="RULE")
        parser.add_argument("--status", choices=Standing.values)
        parser.add_argument("--participant")
        parser.add_argument("--subject", help="a resource, zone, locality or request")
        parser.add_argument(
            "--period", help="a period, or its start: 2026-07 takes in that month's days"
        )

    def handle(self, **options: Any) -> None:
        found = Finding.objects.all() if options["status"] else Finding.objects.current()
        for name in ("rule", "status", "participant", "subject"):
            if options[name]:
                found = found.filter(**{name: options[name]})
        if options["period"]:
            found = found.filter(period__startswith=options["period"])
        if not Run.current():
            self.stderr.write("Nothing has been assessed yet. Run: icap-ledger assess")
        # Sorted here, since the database's collation would differ from `calc`'s order.
        listed = sorted(
            found, key=lambda each: (each.period, each.rule, each.participant, each.subject)
        )
        self.stdout.write(reports.render(listed, options["format"]))
