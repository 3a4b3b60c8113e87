"""What every reader is given, and what it gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from compliance.intake.problems import Place, Problem, Report

# An event's fields as the file has them, with the line that they start on.
Record = tuple[int, dict[str, Any]]


@dataclass(frozen=True)
class Reading:
    source: str
    report: Report
    type_name: str | None = None
    # For some types, the fields that the server fills in, so that a table need not have them.
    supplied: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    def error(self, line: int, name: str, value: Any, expected: str) -> None:
        self.report.error(Place(self.source, line), name, value, expected)

    def bad_line(self, line: int, message: str) -> None:
        self.report.refuse(Problem(Place(self.source, line), message))

    def warn(self, line: int, message: str) -> None:
        self.report.warn(Place(self.source, line), message)
