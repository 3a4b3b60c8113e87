from fractions import Fraction as F
from random import Random

import highspy
import numpy as np
import pytest

from settlement.tariff.clearing import Offer, clear
from settlement.tariff.demand_curves import Curve

INSIDE = {"NYC": {"NYC"}, "LI": {"LI"}, "G-J": {"G-J", "NYC"}, "NYCA": {"NYCA", "G-J", "NYC", "LI"}}
# $10 at 100 MW, falling $0.50 a MW to nothing at 120; capped at $15 from 90 MW down.
SIMPLE = Curve(F(100), F(120), F(10), F(15))


def offers(*rows):
    return [
        Offer(str(number), locality, F(mw), F(price))
        for number, (locality, mw, price) in enumerate(rows)
    ]


@pytest.mark.parametrize(
    ("certified", "rows", "price", "awards"),
    [
        (100, [(10, 2)], 5, [10]),
        (100, [(10, 8)], 8, [4]),
        (100, [(30, 8), (10, 8)], 8, [3, 1]),
        (50, [(10, 15), (10, 16)], 15, [10, 0]),
        (50, [(60, 15)], 15, [40]),
        (130, [(10, 0)], 0, [0]),
    ],
    ids=[
        "between offers",
        "in part",
        "a tie",
        "at the cap",
        "along the cap",
        "past the zero crossing",
    ],
)
def test_one_locality(certified, rows, price, awards):
    cleared = clear(
        {"NYCA": SIMPLE}, {"NYCA": F(certified)}, offers(*(("NYCA", *row) for row in rows))
    )
    assert (cleared.prices["NYCA"], cleared.awards) == (price, awards)


def test_an_outer_price_lifts_the_inner_one_and_a_tie_is_shared_across_them():
    # Alone, LI takes 4 MW at $8. The NYCA wants 208 MW at $8, which is 20 of the 40 offered.
    curves = {"LI": SIMPLE, "NYCA": Curve(F(200), F(240), F(10), F(15))}
    cleared = clear(curves, {"LI": F(100), "NYCA": F(88)}, offers(("LI", 20, 8), ("NYCA", 20, 8)))
    assert (cleared.prices, cleared.awards) == ({"LI": 8, "NYCA": 8}, [10, 10])


def most_welfare(curve, fixed, rows, at_least):
    """HiGHS maximises the area under one curve, less the cost of the offers.

    Returns its awards and dual.
    """
    slope, cap, zero = (
        float(curve.reference_price / (curve.zero_crossing - curve.requirement)),
        float(curve.max_price),
        float(curve.zero_crossing),
    )
    count, solver = len(rows) + 2, highspy.Highs()
    solver.silent()
    solver.setOptionValue("qp_regularization_value", 1e-12)
    # The variables are demand along the cap, demand along the slope, and each offer.
    solver.addVars(
        count,
        np.array([0, 0, *at_least], float),
        np.array([zero - cap / slope, cap / slope, *(float(each.mw) for each in rows)]),
    )
    solver.changeColsCost(
        count, np.arange(count), np.array([-cap, -cap, *(float(each.price) for each in rows)])
    )
    solver.addRow(
        -highspy.kHighsInf,
        fixed,
        count,
        np.arange(count),
        np.array([1, 1] + [-1] * len(rows), float),
    )
    solver.passHessian(
        count,
        1,
        highspy.HessianFormat.kTriangular,
        np.array([0, 0] + [1] * (count - 1)),
        np.array([1]),
        np.array([slope]),
    )
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    solution = solver.getSolution()
    return list(solution.col_value)[2:], -solution.row_dual[0]


@pytest.mark.parametrize("seed", range(60))
def test_the_clearing_agrees_with_a_welfare_maximising_solve(seed):
    random = Random(seed)
    sizes = {"NYC": 100, "LI": 60, "G-J": 160, "NYCA": 400}
    curves = {
        name: Curve(
            F(mw),
            F(mw * random.randint(110, 120), 100),
            F(price := random.randint(4, 18)),
            F(price * 2),
        )
        for name, mw in sizes.items()
    }
    certified = {
        name: F(random.randint(mw * 5, mw * 10), 10)
        for name, mw in {"NYC": 100, "LI": 60, "G-J": 60, "NYCA": 180}.items()
    }
    # Prices differ, since any split of a tie has the same welfare.
    rows = offers(
        *(
            (random.choice(list(sizes)), random.randint(1, 30), F(cents, 100) + F(1, 1000))
            for cents in random.sample(range(2500), 20)
        )
    )
    cleared = clear(curves, certified, rows)

    awards, alone = [0.0] * len(rows), {}
    for name, inside in INSIDE.items():
        own = [index for index, each in enumerate(rows) if each.locality in inside]
        fixed = float(sum(certified[each] for each in inside))
        solved, alone[name] = most_welfare(
            curves[name],
            fixed,
            [rows[i] for i in own],
            [min(awards[i], float(rows[i].mw)) for i in own],
        )
        for index, award in zip(own, solved, strict=True):
            awards[index] = award
    assert [float(each) for each in cleared.awards] == pytest.approx(awards, abs=1e-4)
    for name, inside in INSIDE.items():
        price = max(alone[outer] for outer, holds in INSIDE.items() if name in holds)
        assert float(cleared.prices[name]) == pytest.approx(price, abs=1e-4)
        awarded = sum(
            award
            for each, award in zip(rows, cleared.awards, strict=True)
            if each.locality in inside
        )
        assert awarded + sum(certified[each] for each in inside) == cleared.cleared[name]
    # No supplier would rather have had another award at its locality's price.
    for each, award in zip(rows, cleared.awards, strict=True):
        price = cleared.prices[each.locality]
        assert award == (each.mw if each.price < price else 0 if each.price > price else award)
