"""MST 5.12.6.1.2.1: a host load may be a forecast for only a few years running."""

from collections.abc import Iterator

from compliance.events.behind_meter import HostLoadTerms
from compliance.market import words
from compliance.market.calendar import Year
from settlement.tariff.facts import Facts
from settlement.tariff.findings import Finding, Nature, Rule
from settlement.tariff.terms import holder
from settlement.tariff.working import Working

FORECAST = Rule(
    "host_load_forecast", "Host load forecast for too long", "5.12.6.1.2.1", Nature.FLAG
)


def assess(facts: Facts, resource: str, year: Year) -> Iterator[Finding]:
    working = Working(facts, FORECAST)
    allowed = working.parameter("host_load_forecast_years", year.first_day)
    years = [year.months[0].shifted(-12 * back).year for back in range(allowed + 1)]
    forecasts = [
        each for each in facts.of(HostLoadTerms, resource) if each.forecast and each.year in years
    ]
    if len(forecasts) > allowed:
        working.cite(*forecasts)
        summary = (
            f"{resource}'s host load is still a forecast in {words.period(year)}, "
            f"after the {words.count(allowed, 'year')} allowed."
        )
        yield working.finding(
            holder(facts, resource, year.months[0]), resource, year, summary, facts.status_of(year)
        )
