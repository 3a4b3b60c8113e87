"""Exact arithmetic on MW and money. Whatever is divided becomes a `Fraction`."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

K = TypeVar("K")
Number = int | Decimal
Exact = int | Decimal | Fraction

KW_PER_MW = 1000
NO_DOLLARS = Decimal("0.00")


def floor_to(value: Exact, step: Decimal) -> Decimal:
    (top, bottom), (step_top, step_bottom) = value.as_integer_ratio(), step.as_integer_ratio()
    return top * step_bottom // (bottom * step_top) * step


def rounded(value: Exact, places: int) -> Decimal:
    """Half up, and away from zero for a negative value."""
    numerator, denominator = value.as_integer_ratio()
    units = (2 * abs(numerator) * 10**places + denominator) // (2 * denominator)
    return Decimal(f"{-units if numerator < 0 else units}e-{places}")


def cents(value: Exact) -> Decimal:
    return rounded(value, 2)


def not_below_zero(value: Number) -> Number:
    return value if value > 0 else 0


def total(amounts: Iterable[Decimal | None]) -> Decimal:
    """Of those that are known."""
    return sum((each for each in amounts if each), NO_DOLLARS)


def split(amount: Decimal, weights: Mapping[K, Exact]) -> dict[K, Decimal]:
    """By largest remainder, so that no cent is lost. On a tie, the earlier key gets it."""
    whole, total_weight = int(abs(amount) * 100), sum(Fraction(each) for each in weights.values())
    exact = {key: whole * Fraction(weight) / total_weight for key, weight in weights.items()}
    parts = {key: int(share) for key, share in exact.items()}
    for key in sorted(exact, key=lambda key: parts[key] - exact[key])[
        : whole - sum(parts.values())
    ]:
        parts[key] += 1
    return {key: Decimal(part if amount > 0 else -part).scaleb(-2) for key, part in parts.items()}
