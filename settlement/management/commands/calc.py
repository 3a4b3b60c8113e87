from typing import Any

from django.core.management.base import CommandParser

from compliance import clock
from compliance.errors import Refusal
from compliance.intake.offline import in_memory
from compliance.management import terminal
from settlement import reports
from settlement.tariff import engine


class Command(terminal.LedgerCommand):
    help = "Assesses files with no database, by the same readers and rules."

    def add_arguments(self, parser: CommandParser) -> None:
        terminal.add_files(parser)
        terminal.add_today(parser)
        parser.add_argument("--format", choices=reports.FORMATS, default="table")
        parser.add_argument("--explain", metavar="FINDING", help="print this finding's working")

    def handle(self, **options: Any) -> None:
        today = terminal.today_from(options)
        with terminal.read_files(options) as batch, terminal.progress_of("Assessing"):
            log = in_memory(batch, max(today, clock.today()))
            findings = engine.assess(log, today)
        self.warn(batch.report.warnings)
        if not options["explain"]:
            self.stdout.write(reports.render(findings, options["format"]))
            return
        finding = next((each for each in findings if each.id == options["explain"].upper()), None)
        if finding is None:
            raise Refusal(f"These files give no finding {options['explain']}.")
        events = {position: log.at(position).describe() for position in finding.events}
        self.stdout.write(reports.explanation(finding, events))
