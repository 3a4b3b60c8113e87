"""Interest at FERC's rates: by the day on 365, compounded quarterly."""

import tomllib
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from compliance.events.money import InterestRate
from compliance.market import words
from compliance.market.calendar import Month, month_number
from settlement.tariff.facts import Facts, Missing

SHIPPED = {
    Month(quarter): Decimal(percent)
    for quarter, percent in tomllib.loads(
        Path(__file__).with_name("interest_rates.toml").read_text()
    ).items()
}
DAYS_A_YEAR = 365


def quarter_of(day: date) -> Month:
    return Month.numbered(month_number(day) // 3 * 3)


class Accrual(NamedTuple):
    """What a dollar earns, and the days and rates behind it."""

    factor: Fraction
    how: str


class Rates:
    def __init__(self, facts: Facts) -> None:
        self.percent = SHIPPED | {each.quarter: each.percent for each in facts.every(InterestRate)}

    def _quarters(self, start: date, end: date) -> Iterator[tuple[int, Decimal]]:
        while start < end:
            quarter = quarter_of(start)
            if quarter not in self.percent:
                raise Missing(f"the interest rate for the quarter from {words.period(quarter)}")
            until = min(end, quarter.shifted(3).first_day)
            yield (until - start).days, self.percent[quarter]
            start = until

    def accrual(self, start: date, end: date) -> Accrual:
        """The first day counts and the last does not."""
        grown, parts = Fraction(1), []
        for days, percent in self._quarters(start, end):
            grown *= 1 + Fraction(percent) / 100 * days / DAYS_A_YEAR
            parts.append(f"{words.count(days, 'day')} at {words.number(percent)}%")
        return Accrual(grown - 1, ", then ".join(parts))
