import dataclasses
import json
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from compliance import clock
from compliance.events import kinds
from compliance.intake.offline import in_memory
from compliance.management import terminal
from compliance.market import words
from compliance.market.calendar import Month
from compliance.market.places import LOCALITIES
from compliance.shelf import Shelf
from settlement import present, reports
from settlement.pages.auction import ClearedAuction
from settlement.tariff.facts import Facts


class _Change(kinds.Kind):
    expected = f"LOCALITY=MW, such as NYC=-250, with one of {words.listed(LOCALITIES, 'or')}"

    def read(self, value: str) -> tuple[str, Decimal]:
        locality, _, mw = value.partition("=")
        return kinds.Choice.of(LOCALITIES).read(locality), Decimal(
            kinds.Quantity(least=-(10**6)).read(mw)
        )


class Command(terminal.LedgerCommand):
    help = (
        "Clears a month's spot auction, from the log or from files. The posted price still governs."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("month", type=terminal.argument(kinds.Named(Month)), metavar="MONTH")
        parser.add_argument(
            "files", nargs="*", type=Path, metavar="FILE", help="read these and not the log"
        )
        parser.add_argument(
            "--add",
            type=terminal.argument(_Change()),
            action="append",
            default=[],
            metavar="LOCALITY=MW",
            help="add MW, or withdraw them with a minus sign",
        )
        parser.add_argument("--format", choices=("table", "json"), default="table")

    def handle(self, **options: Any) -> None:
        month, today = options["month"], clock.today()
        if options["files"]:
            with terminal.read_files(options | {"type": None}) as batch:
                facts = Facts(Shelf(in_memory(batch, today), month.span), today)
            self.warn(batch.report.warnings)
        else:
            facts = present.facts_on(today, month.span)
        change: dict[str, Decimal] = {}
        for locality, mw in options["add"]:
            change[locality] = change.get(locality, 0) + mw
        cleared = ClearedAuction(facts, month, change)
        if options["format"] == "json":
            result: dict[str, list[Any]] = {
                "localities": cleared.localities,
                "awards": cleared.awards,
            }
            self.stdout.write(
                json.dumps(
                    {name: list(map(dataclasses.asdict, rows)) for name, rows in result.items()},
                    indent=2,
                    default=str,
                )
            )
            return
        rows = [
            [
                each.locality,
                *map(words.mw, (each.requirement_mw, each.cleared_mw)),
                words.money(each.price),
                "not posted" if each.posted_price is None else words.price(each.posted_price),
                "differs from our clearing as recorded" if each.differs_from_posted else "",
            ]
            for each in cleared.localities
        ]
        self.stdout.write(
            reports.aligned(
                [["Locality", "Requirement", "Cleared", "Price", "Posted", ""], *rows], range(1, 5)
            )
        )
