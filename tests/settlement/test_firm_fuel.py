"""The unit sells only in December: its election earns 40 MW × $3,000 = $120,000."""

from datetime import date

import pytest

from compliance.log.models import StoredEvent
from settlement.assessment.models import Alert
from tests.support.market import amounts, assess, calc, e, price, record, unit

YEAR = {"resource": "G1", "year": "2026-2027"}
UNIT = [price("2026-12", 3), *unit(month="2026-12", rating={"caf": "0.6", "firm_caf": 1})]
PLAN = e("firm_fuel_plan", **YEAR, day="2026-12-01")
END = "2027-05-01"


def election(received="2025-11-01", **fields):
    return e("firm_fuel_election", **YEAR | {"mw": 100, "received": received} | fields)


def outage(
    ref="O", start="2026-12-10T06:00", end="2026-12-10T09:00", finding="within_control", **fields
):
    events = [
        e(
            "outage",
            resource="G1",
            ref=ref,
            kind="forced",
            cause="fuel",
            start=start,
            end=end,
            **fields,
        )
    ]
    return events + [e("fuel_determination", resource="G1", outage=ref, finding=finding)] * bool(
        finding
    )


def rules(events, today=END):
    return sorted(each.rule for each in calc([*UNIT, *events], today))


def owed(*events, today=END):
    return amounts([*UNIT, election(), *events], today, "firm_fuel")


@pytest.mark.parametrize(
    ("year", "received", "late"),
    [
        ("2026-2027", "2025-11-01", False),
        ("2026-2027", "2025-11-02", True),
        ("2027-2028", "2026-08-01", False),
        ("2027-2028", "2026-08-02", True),
    ],
)
def test_the_election_deadline(year, received, late):
    assert (
        "firm_fuel_late_election" in rules([election(received, year=year)], "2026-09-01")
    ) == late


def test_a_late_election_leaves_the_unit_oversold_until_it_is_waived():
    assert rules([election("2025-11-02"), PLAN]) == ["firm_fuel_late_election", "oversale"]
    assert rules([election("2025-11-02", waived=True), PLAN]) == []


def test_a_late_correction_does_not_replace_a_timely_election():
    assert owed(election("2026-01-05", mw=0), *outage()) == ["60000.00"]


@pytest.mark.parametrize(
    ("finding", "amount"),
    [
        ("within_control", ["60000.00"]),
        ("outside_control", ["40000.00"]),
        ("not_a_failure", []),
        (None, ["waiting"]),
    ],
)
def test_the_determination_sets_the_multiplier(finding, amount):
    assert owed(*outage(finding=finding)) == amount


@pytest.mark.parametrize(
    ("start", "end", "amount"),
    [
        ("2026-11-30T20:00", "2026-12-01T00:00", []),
        ("2026-11-30T20:00", "2026-12-01T00:01", ["60000.00"]),
        ("2027-02-28T23:59", "2027-03-02T00:00", ["60000.00"]),
    ],
)
def test_only_december_to_february_count(start, end, amount):
    assert owed(*outage(start=start, end=end)) == amount


def test_derates_fail_only_in_an_hour_in_which_they_leave_too_little_together():
    half, first = election(mw=50), outage("A", mw=30, finding=None)
    assert owed(half, *first, *outage("B", "2026-12-10T09:00", "2026-12-10T12:00", mw=30)) == []
    assert owed(half, *first, *outage("B", "2026-12-10T08:00", "2026-12-10T12:00", mw=30)) == [
        "waiting"
    ]


@pytest.mark.parametrize(
    ("day", "amount"),
    [("2026-12-31", ["120000.00"]), ("2027-01-01", ["80000.00"]), ("2027-03-01", [])],
)
def test_a_lapsed_plan_costs_the_rest_of_the_winter(day, amount):
    assert owed(e("firm_fuel_plan_failure", **YEAR, failure="maintain", day=day)) == amount


def test_while_the_year_runs_only_days_that_have_passed_count():
    assert owed(*outage(), today="2026-12-10") == []
    [finding] = calc([*UNIT, election(), *outage()], "2026-12-11", "firm_fuel")
    assert (finding.status, str(finding.amount)) == ("provisional", "60000.00")


def test_each_holder_answers_for_its_own_months():
    sold_on = [
        price("2027-01", 6),
        *unit(
            month="2027-01",
            rating={"caf": "0.6", "firm_caf": 1},
            participant="BIRCH",
            since="2027-01",
        ),
    ]
    found = calc([*UNIT, election(), *outage(), *sold_on], END, "firm_fuel")
    assert [(each.participant, str(each.amount)) for each in found] == [
        ("ALDER", "60000.00"),
        ("BIRCH", "120000.00"),
    ]


def test_no_plan_by_1_december_is_flagged_but_costs_nothing_by_itself():
    assert rules([election()], "2026-12-01") == []
    assert rules([election()], "2026-12-02") == ["firm_fuel_no_plan"]
    assert rules([election(), PLAN | {"day": "2026-12-02"}]) == ["firm_fuel_no_plan"]


@pytest.mark.parametrize(
    ("notified", "found"), [("2026-12-28", []), ("2026-12-29", ["firm_fuel_late_change"])]
)
def test_five_business_days_skip_the_weekends_and_christmas(notified, found):
    assert (
        rules(
            [
                election(),
                PLAN,
                e("firm_fuel_plan_change", **YEAR, day="2026-12-18", notified=notified),
            ]
        )
        == found
    )


def test_a_referral_clears_the_officers_task(db):
    record(*UNIT, election())
    assess(END)
    assert Alert.objects.get().matter == "referral"
    record(e("ferc_referral", **YEAR, day="2026-12-09", matter="No plan"))
    assess(END)
    assert not Alert.objects.exists()


def test_the_queue_shows_what_each_choice_costs_and_records_it(officer, settings):
    settings.FIXED_TODAY = date(2027, 1, 5)
    record(*UNIT, election(), PLAN, *outage(finding=None))
    page = officer.get("/admin/firm-fuel/").text
    assert all(f"<b>{cost}</b>" in page for cost in ("$60,000.00", "$40,000.00", "$0.00"))
    officer.post(
        "/admin/firm-fuel/determine/",
        {"resource": "G1", "outage": "O", "finding": "outside_control"},
    )
    assert StoredEvent.objects.latest("position").event.finding == "outside_control"
    page = officer.get("/admin/firm-fuel/2026-2027/G1/").text
    assert "Settlement Adjustment</span><strong>$40,000.00" in page
    assert "Firm Fuel Sanction</span><strong>$0.00" in page
