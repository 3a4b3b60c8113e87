"""MST 5.12.15.1: whether a firm-fuel election is in force."""

from datetime import date

from compliance.events.firm_fuel import FirmFuelElection
from compliance.market.calendar import Year
from settlement.tariff.deadlines import in_time
from settlement.tariff.working import Working


def versions_of(working: Working, resource: str, year: Year) -> list[FirmFuelElection]:
    found = [
        each for each in working.facts.versions(FirmFuelElection, resource) if each[0].year == year
    ]
    return found[0] if found and working.parameter("firm_fuel_in_effect", year.first_day) else []


def deadline(working: Working, year: Year) -> date:
    return date(
        year.first_day.year - 1, *working.parameter("firm_fuel_election_deadline", year.first_day)
    )


def in_force(working: Working, resource: str, year: Year) -> FirmFuelElection | None:
    versions = versions_of(working, resource, year)
    election = in_time(versions, deadline(working, year)) if versions else None
    working.cite(election)
    return election
