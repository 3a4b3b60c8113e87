"""Every rule, and the scopes in which rules are assessed."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from compliance.events.base import Event
from compliance.events.capacity import Sale, ShortfallPurchase
from compliance.market.calendar import Month, Span, Term
from settlement.tariff.facts import Facts
from settlement.tariff.findings import Finding
from settlement.tariff.rules import bid_record, bidding, co_location, registration
from settlement.tariff.terms import ResourceMonth

RULES = {
    rule.name: rule
    for rule in (
        bidding.BIDDING,
        bidding.WITHDRAWAL,
        bidding.DURATION,
        co_location.CSR_SUM,
        registration.UNREGISTERED,
    )
}


@dataclass(frozen=True)
class Scope:
    """Rules that are assessed together, for one subject (or the market) and one term.

    An event of an `opened_by` type calls for an assessment of each term that it bears on.
    """

    name: str
    term: Callable[[Month], Term]
    opened_by: tuple[type[Event], ...]
    assess: Callable[[Facts, str, Any], Iterable[Finding]]
    by_subject: bool = True
    months_before: int = 0

    def window(self, term: Term) -> Span:
        """The months whose events the rules can see."""
        return Span(term.span.first - self.months_before, term.span.last)


def _resource_month(facts: Facts, resource: str, month: Month) -> Iterator[Finding]:
    unit = ResourceMonth.find(facts, resource, month)
    if unit is None:
        yield from registration.assess(facts, resource, month)
        return
    for rule in (bidding,):
        yield from rule.assess(unit)


def _market_month(facts: Facts, _: str, month: Month) -> Iterator[Finding]:
    for rule in (bid_record, co_location):
        yield from rule.assess(facts, month)


def _month(month: Month) -> Month:
    return month


SCOPES = {
    scope.name: scope
    for scope in (
        Scope("resource-month", _month, (Sale, ShortfallPurchase), _resource_month),
        Scope("market-month", _month, (Sale,), _market_month, by_subject=False),
    )
}
