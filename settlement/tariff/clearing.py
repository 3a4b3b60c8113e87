"""MST 5.14.1.1: offers cleared against nested demand curves, in exact arithmetic.

A locality's price is the greater of its own curve's and that of the locality around it. So each
locality clears alone, from the inside out: what an inner one buys counts in the outer, which may
buy more of the inner one's offers at a higher price, and can never make it want fewer.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

from compliance.market.places import OUTER, around, lies_in
from settlement.tariff.demand_curves import Curve

NOTHING = Fraction(0)


@dataclass(frozen=True)
class Offer:
    name: str
    locality: str
    mw: Fraction
    price: Fraction


@dataclass(frozen=True)
class Clearing:
    prices: dict[str, Fraction]
    # With certified capacity, and with the localities inside.
    cleared: dict[str, Fraction]
    awards: list[Fraction]


def clear(
    curves: Mapping[str, Curve], certified: Mapping[str, Fraction], offers: Sequence[Offer]
) -> Clearing:
    awards = [NOTHING] * len(offers)
    inside = {
        locality: [i for i, each in enumerate(offers) if lies_in(each.locality, locality)]
        for locality in curves
    }

    def total(locality: str) -> Fraction:
        fixed = sum((mw for where, mw in certified.items() if lies_in(where, locality)), NOTHING)
        return fixed + sum(awards[i] for i in inside[locality])

    alone = {}
    for locality in (each for each in OUTER if each in curves):
        curve, bought = curves[locality], total(locality)
        by_price = sorted(inside[locality], key=lambda i: offers[i].price)
        for price, group in groupby(by_price, lambda i: offers[i].price):
            tied = list(group)
            left = sum((offers[i].mw - awards[i] for i in tied), NOTHING)
            taken = min(max(curve.wanted_at(price) - bought, NOTHING), left)
            _share_pro_rata(taken, tied, offers, awards)
            bought += taken
            if taken < left:
                break
        alone[locality] = curve.price_at(bought)
    prices = {
        locality: max(alone[each] for each in around(locality) if each in alone)
        for locality in curves
    }
    return Clearing(prices, {locality: total(locality) for locality in curves}, awards)


def _share_pro_rata(
    more: Fraction, tied: list[int], offers: Sequence[Offer], awards: list[Fraction]
) -> None:
    """Each gets the same part of its MW, unless an inner locality has already taken more of it."""
    sharing = sorted((i for i in tied if offers[i].mw), key=lambda i: awards[i] / offers[i].mw)
    awarded, offered = (
        more + sum(awards[i] for i in sharing),
        sum((offers[i].mw for i in sharing), NOTHING),
    )
    while sharing and awards[sharing[-1]] > awarded / offered * offers[sharing[-1]].mw:
        ahead = sharing.pop()
        awarded, offered = awarded - awards[ahead], offered - offers[ahead].mw
    for index in sharing:
        awards[index] = awarded / offered * offers[index].mw
