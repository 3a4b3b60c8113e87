from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from compliance.errors import Refusal
from compliance.management import terminal
from compliance.market import words
from settlement.tariff.recomputing import recompute
from settlement.tariff.version import rules_version


class Command(terminal.LedgerCommand):
    help = (
        "Recomputes a notice's amount from its evidence file, with no "
        "database. Exits 1 if it differs."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="EVIDENCE")

    def handle(self, **options: Any) -> None:
        result = recompute(options["file"].read_bytes())
        evidence = result.evidence
        for claim, found in result.findings:
            amount = (
                "no finding"
                if found is None
                else found.status
                if found.amount is None
                else found.amount
            )
            self.stdout.write(
                f"  {claim.subject}, {claim.period}: noticed {claim.amount}, recomputed {amount}"
            )
        if evidence.rules_version != rules_version():
            self.stdout.write(
                f"The notice was made under rules {evidence.rules_version}; "
                f"these are {rules_version()}."
            )
        for each in result.other_parameters:
            self.stdout.write(f"“{each.title}” is {each.value} here, which the notice did not use.")
        if not result.matches:
            raise Refusal(
                f"Notice {evidence.notice} does not match: its evidence "
                f"gives {words.money(result.amount)}."
            )
        self.stdout.write(f"Notice {evidence.notice} matches: {words.money(result.amount)}.")
