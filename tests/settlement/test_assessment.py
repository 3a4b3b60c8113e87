from datetime import UTC, date, datetime, timedelta

import pytest

from compliance.errors import Refusal
from settlement.assessment import nightly, publishing, runs
from settlement.assessment.models import Finding, Run, Share
from tests.support.market import NOW, STAMP, assess, bid, complete, e, price, record, unit

pytestmark = pytest.mark.django_db


@pytest.fixture
def short_day():
    record(
        price(), complete("2026-07-01", "2026-07-31"), *unit(), *unit("G2", month="2026-06", sold=0)
    )
    record(*(bid(90 if day == 14 else 100, f"2026-07-{day:02d}") for day in range(1, 32)))
    assess()
    return Finding.objects.get()


def history(finding):
    return [(v.status, str(v.amount), v.causes) for v in finding.versions.order_by("number")]


def test_a_correction_gives_a_new_version_and_is_named_as_its_cause(short_day):
    cause = record(bid(95)).last_position
    record(bid(101, "2026-07-20"))
    assess()
    assert history(short_day) == [("final", "6000.00", []), ("final", "3000.00", [cause])]


def test_a_new_outage_withdraws_the_finding_and_its_retraction_brings_it_back(short_day):
    outage = e(
        "outage",
        resource="G1",
        ref="O",
        kind="planned",
        start="2026-07-14T00:00",
        end="2026-07-15T00:00",
    )
    added = record(outage).last_position
    record(bid(101, "2026-07-20"))
    assert assess().withdrawn == 1
    assert not Finding.objects.current()
    retracted = record(
        e("retraction", event_type="outage", event_key=["G1", "O"], reason="No")
    ).last_position
    assess()
    assert history(short_day)[1:] == [
        ("withdrawn", "None", [added]),
        ("final", "6000.00", [retracted]),
    ]


def test_a_run_redoes_only_what_is_touched(short_day):
    assert assess("2026-08-02").units == 0
    record(bid(95))
    assert assess("2026-08-03").units == 1


def test_a_rebuild_makes_no_new_versions(short_day):
    assert assess(rebuild=True).outcome == "0 new, 0 changed, 0 withdrawn"


def test_moving_the_date_back_withdraws_later_days(short_day):
    assess("2026-07-14")
    assert "the date of assessment moved" in short_day.versions.get(number=2).why.lower()


def test_a_run_reads_the_log_as_of_its_start(short_day):
    run = runs.start(STAMP, date(2026, 8, 1), rebuild=True)
    record(bid(100))
    while runs.advance(run.pk, lambda: NOW):
        assert Finding.objects.get().status == "final"
    assert assess().withdrawn == 1


def test_a_run_that_fails_while_publishing_changes_nothing(short_day, monkeypatch):
    record(bid(95))
    monkeypatch.setattr(publishing._Publisher, "withdraw_the_rest", lambda _: 1 / 0)
    with pytest.raises(Refusal, match="failed"):
        assess()
    assert history(short_day) == [("final", "6000.00", [])]
    monkeypatch.undo()
    assert assess().changed == 1


def test_a_share_whose_worker_died_is_taken_over_after_its_lease(short_day):
    record(bid(95))
    run = runs.start(STAMP, date(2026, 8, 1))
    runs.advance(run.pk, lambda: NOW)
    Share.objects.update(claimed_at=NOW)
    assert runs.start(STAMP, date(2026, 8, 1)) is None
    assert not runs.advance(run.pk, lambda: NOW + timedelta(seconds=30))
    while runs.advance(run.pk, lambda: NOW + timedelta(seconds=31)):
        pass
    assert str(Finding.objects.get().amount) == "3000.00"


def test_new_rules_redo_everything(short_day):
    Run.objects.update(rules_version="earlier")
    assert assess().rebuild


def tick(now):
    if run := nightly.start_if_due(now):
        while runs.advance(run.pk, lambda: now):
            pass


@pytest.mark.parametrize("change", [date(2026, 11, 1), date(2027, 3, 14)])
def test_each_night_has_one_run_across_a_clock_change(change):
    start = datetime.combine(change, datetime.min.time(), UTC)
    for half_hours in range(80):
        tick(start + timedelta(minutes=30 * half_hours))
    nights = list(Run.objects.order_by("pk").values_list("night", flat=True))
    assert nights == [change + timedelta(days) for days in (-1, 0, 1)]


def test_after_downtime_one_run_catches_up(short_day):
    tick(datetime(2026, 7, 10, 8, tzinfo=UTC))
    assert not Finding.objects.current()
    tick(datetime(2026, 7, 20, 18, tzinfo=UTC))
    assert Finding.objects.current().count() == 1
