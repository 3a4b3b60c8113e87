"""MST 5.14.1.3: charges and fees first pay for replacement capacity."""

from decimal import Decimal
from fractions import Fraction

from compliance.errors import Refusal
from compliance.events.capacity import SpotPrice
from compliance.events.money import ReplacementPurchase
from compliance.log.append import Stamp, writing
from compliance.market import words
from compliance.market.calendar import Month
from compliance.market.quantities import KW_PER_MW, cents
from settlement import present
from settlement.ledger import books, funds
from settlement.ledger.journal import Fund


def standing(month: Month) -> list[ReplacementPurchase]:
    steps = [each for each in books.fund_steps(month) if isinstance(each, ReplacementPurchase)]
    cancelled = {each.cancels for each in steps}
    return [each for each in steps if not each.cancels and each.entry not in cancelled]


def buy(
    month: Month,
    stamp: Stamp,
    locality: str,
    supplier: str,
    ucap_mw: Decimal,
    price: Decimal,
    days: int | None = None,
) -> ReplacementPurchase:
    days = days or len(month.days)
    with writing(stamp) as writer:
        posted = present.facts_on(stamp.today, month.span).one(SpotPrice, locality, month=month)
        if posted is None:
            raise Refusal(
                f"Record the {locality} spot price for {words.period(month)} "
                "first: it is the most that may be paid."
            )
        if price > posted.price:
            raise Refusal(
                "The ISO may not pay more than the clearing price, "
                f"{posted.shown('price')} (5.14.1.3)."
            )
        if days > len(month.days) or not ucap_mw:
            raise Refusal(f"Give some MW, for at most the month's {len(month.days)} days.")
        if any(
            (each.locality, each.supplier, each.ucap_mw, each.price, each.days)
            == (locality, supplier, ucap_mw, price, days)
            for each in standing(month)
        ):
            raise Refusal("That purchase is already recorded.")
        amount = cents(Fraction(price * KW_PER_MW) * Fraction(ucap_mw) * days / len(month.days))
        position = funds.positions(month).get(Fund("charge", month, locality), funds.Position())
        if amount > (available := position.held + position.outstanding):
            raise Refusal(
                f"It costs {words.money(amount)}, and the month's charges and fees "
                f"there leave {words.money(available)}."
            )
        return books.add_fund_step(
            writer,
            ReplacementPurchase,
            month,
            locality=locality,
            supplier=supplier,
            ucap_mw=ucap_mw,
            price=price,
            days=days,
            amount=amount,
        )


def cancel(month: Month, stamp: Stamp, entry: int) -> ReplacementPurchase:
    with writing(stamp) as writer:
        bought = next((each for each in standing(month) if each.entry == entry), None)
        if bought is None:
            raise Refusal("There is no such purchase to cancel.")
        same = {
            name: getattr(bought, name)
            for name in ("locality", "supplier", "ucap_mw", "price", "days")
        }
        return books.add_fund_step(
            writer, ReplacementPurchase, month, amount=-bought.amount, cancels=entry, **same
        )
