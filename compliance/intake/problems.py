"""What is wrong with a file, or only odd, and where."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from msgspec import Struct

from compliance.errors import Refusal
from compliance.events import codec
from compliance.intake import limits
from compliance.market import words

MOST_LISTED = 100


class Place(Struct, frozen=True, gc=False):
    source: str
    line: int = 0

    def __str__(self) -> str:
        return f"{self.source}, line {self.line}" if self.line else self.source


@dataclass(frozen=True)
class Problem:
    place: Place
    message: str
    field: str = ""

    @classmethod
    def in_field(cls, place: Place, name: str, value: Any, expected: str) -> "Problem":
        return cls(place, f"found {quoted(value)}, expected {expected}", name)

    def __str__(self) -> str:
        name = self.field if self.field.isprintable() else repr(self.field)
        return f"{self.place}: {name[:60] + ': ' if name else ''}{self.message}"


def quoted(value: Any) -> str:
    if value is None or value == "":
        return "nothing"
    try:
        text = repr(str(value))[1:-1] if isinstance(value, str | date) else codec.to_json(value)
    except RecursionError:
        text = "lists within lists"
    return f'"{text[:60]}…"' if len(text) > 60 else f'"{text}"'


@dataclass
class Problems:
    """Keeps the first hundred and counts the rest."""

    listed: list[Problem] = field(default_factory=list)
    count: int = 0

    def add(self, problem: Problem) -> None:
        self.count += 1
        if len(self.listed) < MOST_LISTED:
            self.listed.append(problem)

    def __bool__(self) -> bool:
        return self.count > 0

    @property
    def unlisted(self) -> int:
        return self.count - len(self.listed)

    def lines(self) -> list[str]:
        more = [f"… and {self.unlisted:,} more"] if self.unlisted else []
        return [*map(str, self.listed), *more]


class BadInput(Refusal):
    def __init__(self, errors: Problems) -> None:
        head = f"{words.count(errors.count, 'error')} in the input, so none of it was used:"
        super().__init__("\n  ".join([head, *errors.lines()]))
        self.errors = errors


class BadFile(Exception):
    """The rest of the file cannot be read."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


@dataclass
class Report:
    errors: Problems = field(default_factory=Problems)
    warnings: Problems = field(default_factory=Problems)

    def error(self, place: Place, name: str, value: Any, expected: str) -> None:
        self.refuse(Problem.in_field(place, name, value, expected))

    def refuse(self, problem: Problem) -> None:
        self.errors.add(problem)
        if self.errors.count >= limits.ERRORS:
            raise BadInput(self.errors)

    def warn(self, place: Place, message: str) -> None:
        self.warnings.add(Problem(place, message))

    def raise_errors(self) -> None:
        if self.errors:
            raise BadInput(self.errors)
