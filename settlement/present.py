"""The facts as they stand now, for pages that compute what they show."""

from collections.abc import Collection
from datetime import date
from typing import Any

from compliance.log.reading import StoredLog
from compliance.market.calendar import ALWAYS, Span
from compliance.shelf import Shelf
from settlement.tariff.facts import Facts
from settlement.tariff.working import Working


def facts_on(today: date, span: Span = ALWAYS, together: Collection[str] = ()) -> Facts:
    return Facts(Shelf(StoredLog(), span, together), today)


def parameter(name: str, day: date) -> Any:
    return Working(facts_on(day)).parameter(name, day)
