"""A finding and its working, as plain data."""

import base64
import hashlib
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import Literal

from msgspec import Struct


def reference(letter: str, *identity: str) -> str:
    digest = hashlib.sha256("\x1f".join(identity).encode()).digest()
    return f"{letter}-{base64.b32encode(digest[:10])[:12].decode()}"


class Status(StrEnum):
    FINAL = "final"
    PROVISIONAL = "provisional"
    WAITING = "waiting"


class Nature(StrEnum):
    SANCTION = "sanction"
    CHARGE = "charge"
    FLAG = "flag"


@dataclass(frozen=True)
class Rule:
    name: str
    title: str
    section: str
    nature: Nature
    subject: str = "Resource"

    def named(self, subject: str) -> str:
        return f"Zone {subject}" if self.subject == "Load Zone" else subject

    @property
    def under_step(self) -> "Rule":
        """The flag for a shortfall under this rule that is too small to charge."""
        return Rule(
            f"{self.name}_under_step",
            f"{self.title}, too small to charge",
            self.section,
            Nature.FLAG,
            self.subject,
        )

    @property
    def nature_in_words(self) -> str:
        return {
            Nature.SANCTION: "A sanction: the amount is a ceiling that the ISO may lower",
            Nature.CHARGE: "A charge: only a waiver or a dispute can change it",
            Nature.FLAG: "For review: it carries no amount",
        }[self.nature]


class Step(Struct, omit_defaults=True, frozen=True):
    label: str
    figure: str
    section: str
    how: str = ""
    reading: str = ""
    heading: str = ""


class UsedParameter(Struct, frozen=True):
    name: str
    title: str
    value: str
    section: str


class Table(Struct, omit_defaults=True):
    """`marked` holds the indexes of the rows that the amount comes from."""

    title: str
    columns: list[str]
    rows: list[list[str]]
    marked: list[int] = []


class Series(Struct, omit_defaults=True):
    """Values are decimal text, so that no figure passes through a float before it is drawn."""

    label: str
    values: list[str | None]
    colour: Literal["blue", "teal", "grey", "red", "amber", "ink", "violet"]
    mark: Literal["bar", "line", "dashes", "point"] = "bar"
    # On a chart with no labels, each value's place on a numeric x axis.
    at: list[str | None] = []


class Chart(Struct):
    title: str
    x_axis: str
    y_axis: str
    labels: list[str]
    series: list[Series]


class Finding(Struct, kw_only=True, omit_defaults=True):
    rule: str
    participant: str
    subject: str
    period: str
    status: Status
    amount: Decimal | None
    summary: str
    waiting_for: str = ""
    # The months that the amount belongs to, and the locality whose price it took.
    months: dict[str, Decimal] = {}
    locality: str = ""
    # For each month, a shortfall in MW that was too small to charge.
    under_step: dict[str, Decimal] = {}
    steps: list[Step] = []
    notes: list[str] = []
    tables: list[Table] = []
    charts: list[Chart] = []
    readings: dict[str, str] = {}
    parameters: list[UsedParameter] = []
    events: list[int] = []

    @property
    def id(self) -> str:
        """The same in every run, rebuild and database."""
        return reference("F", self.rule, self.participant, self.subject, self.period)

    @property
    def order(self) -> tuple[str, ...]:
        return self.period, self.rule, self.participant, self.subject
