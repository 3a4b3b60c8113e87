"""What must hold on any market. Each seed is a different one."""

from datetime import date
from random import Random

import pytest

from compliance.events import codec, parsing
from compliance.events.retraction import Retraction
from compliance.filing import MemoryLog
from compliance.log.reading import StoredLog
from settlement.assessment.models import Alert, Finding
from settlement.tariff import engine
from settlement.tariff.catalogue import RULES
from tests.support import random_market
from tests.support.market import assess, calc, log_of, record, stored

SEEDS = range(12)
LATE = "2027-08-01"


def outcome(findings):
    return [(each.id, each.status, each.amount, each.summary) for each in findings]


def test_the_markets_reach_every_rule_that_carries_money():
    charged = {
        f.rule for seed in SEEDS for f in calc(random_market.market(Random(seed)), LATE) if f.amount
    }
    assert charged == {name for name, rule in RULES.items() if rule.nature != "flag"}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_unrelated_events_changes_nothing(seed):
    random = Random(seed)
    events = random_market.market(random)
    keys = [parsing.parse(each).key for each in events]
    by_key = {
        key: iter([each for each, its in zip(events, keys, strict=True) if its == key])
        for key in keys
    }
    shuffled = [next(by_key[key]) for key in random.sample(keys, len(keys))]
    assert outcome(calc(shuffled, LATE)) == outcome(calc(events, LATE))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("event_type", "field", "rule"),
    [("bid", "uol_mw", "bidding"), ("sre_response", "delivered_mw", "sre")],
)
def test_doing_more_never_costs_more(seed, event_type, field, rule):
    random = Random(seed)
    events = random_market.market(random)
    more = [
        each | {field: [(mw or 0) + random.choice([0, 0, 9]) for mw in each[field]]}
        if each["type"] == event_type
        else each
        for each in events
    ]
    before = {each.id: each.amount for each in calc(events, LATE, rule)}
    for finding in calc(more, LATE, rule):
        assert before[finding.id] is None or finding.amount <= before[finding.id]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_events_cited_are_enough_to_give_each_amount(seed):
    log, today = log_of(random_market.market(Random(seed))), date.fromisoformat(LATE)
    for finding in engine.assess(log, today):
        if finding.amount:
            again = engine.assess(MemoryLog(map(log.at, finding.events)), today)
            assert [each.amount for each in again if each.id == finding.id] == [finding.amount], (
                finding.order
            )


def retraction_of_any(random):
    log = StoredLog()
    row = log.rows().get(position=random.randint(1, log.position))
    # Later events name these, and would be refused without them.
    if row.effect == "retracted" or row.type in (
        "participant",
        "resource",
        "information_due",
        "outage",
        "scr_call",
    ):
        return []
    return [codec.from_json(codec.encode(Retraction.of(row.event, "A mistake")))]


def state():
    return stored(), sorted(
        Alert.objects.values_list("matter", "participant", "text", "due", "cost"), key=str
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_incremental_runs_equal_a_rebuild_whatever_is_corrected_and_however_the_date_moves(
    db, seed
):
    random = Random(seed)
    record(*random_market.opening(random))
    today = date(2026, 10, 29)
    for _ in range(10):
        record(
            *random_market.happenings(random, random.choice([0, 1, 1, 5])),
            *retraction_of_any(random),
        )
        today = random.choice(
            [today, date.fromordinal(today.toordinal() + 1), random_market.some_day(random)]
        )
        assess(str(today))
        # From the log alone, so that the runs under test are never helped by a rebuild.
        assert stored() == engine.assess(MemoryLog(row.event for row in StoredLog().scan()), today)
    before, versions = state(), list(Finding.objects.order_by("pk").values_list("version"))
    assess(str(today), rebuild=True)
    assert state() == before
    assert list(Finding.objects.order_by("pk").values_list("version")) == versions
