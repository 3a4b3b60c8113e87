"""The demo's statements, payments and closed months."""

from datetime import date
from decimal import Decimal

from compliance.log.append import Stamp
from compliance.log.recording import record_fields
from compliance.market.calendar import Month
from compliance.market.hours import at
from settlement.demo import hearings
from settlement.demo.market import PRICES, event
from settlement.ledger import passing_on, payments, purchases, statements
from settlement.ledger.books import account_of

JULY = Month("2026-07")


def _on(day: str) -> Stamp:
    return Stamp("officer", at(date.fromisoformat(day), 14))


def _pay(participant: str, day: str, amount: Decimal | None = None) -> None:
    stamp = _on(day)
    payments.receive(
        participant,
        stamp,
        amount or account_of(participant).balance,
        stamp.today,
        f"WIRE-{stamp.today:%m%d}",
    )


def autumn() -> None:
    rates = [
        event("interest_rate", quarter=each, percent="6.5", note="Made up for the demo")
        for each in ("2026-10", "2027-01")
    ]
    shortage = event(
        "spot_price", locality="NYC", month=JULY, price=PRICES["NYC"][0], shortage=True
    )
    record_fields("form", [*rates, shortage], _on("2026-10-30"))
    statements.issue_all(_on("2026-11-02"))
    _pay("ALDER", "2026-11-12")
    _pay("LARCH", "2026-11-13")
    _pay("BIRCH", "2026-11-30", Decimal(40000))
    purchases.buy(
        JULY, _on("2026-11-16"), "NYC", "Willow Example Capacity", Decimal(3), Decimal("11.5")
    )
    for month in (Month("2026-06"), JULY):
        passing_on.close(month, _on("2026-11-30"))


def winter() -> None:
    hearings.december()
    passing_on.close(JULY, _on("2026-12-31"))
    statements.issue_all(_on("2027-01-04"))
    payments.suspend("BIRCH", _on("2027-01-05"), "It has not paid for September's purchase.")
    payments.secure("BIRCH", _on("2027-01-08"), Decimal(30000), "LC-0108")
