from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from compliance.errors import Refusal
from compliance.intake import templates
from compliance.management import terminal
from compliance.spreadsheets import as_csv


class Command(terminal.LedgerCommand):
    help = (
        "Prints a CSV to fill in, with example rows, or writes a "
        "workbook with a sheet for each type."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        starter = ", ".join(templates.STARTER)
        parser.add_argument(
            "types", nargs="*", type=terminal.type_name, metavar="TYPE", help=f"default: {starter}"
        )
        parser.add_argument("--xlsx", type=Path, metavar="FILE", help="write a new workbook here")

    def handle(self, **options: Any) -> None:
        if options["xlsx"]:
            with options["xlsx"].open("xb") as file:
                file.write(templates.workbook(dict.fromkeys(options["types"] or templates.STARTER)))
        elif len(options["types"]) == 1:
            self.stdout.write(as_csv(templates.rows(options["types"][0])))
        else:
            raise Refusal("A CSV holds one type. Name one, or write a workbook with --xlsx FILE.")
