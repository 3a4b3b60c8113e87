"""Worked scenarios. ALDER oversells 1 MW in NYC in April 2026: 1.5 × $12,400 = $18,600."""

import csv
import io
from datetime import date
from decimal import Decimal

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from compliance.errors import Refusal
from compliance.log.append import Stamp
from compliance.market.calendar import Month
from compliance.market.hours import at
from compliance.market.quantities import rounded, split
from settlement import present
from settlement.cases.models import Case
from settlement.ledger import funds, passing_on, payments, purchases, statements
from settlement.ledger.books import account_of
from settlement.ledger.journal import Fund
from settlement.ledger.models import JournalEntry, Statement
from settlement.tariff.interest import Rates
from tests.support.cases import client_of, impose, take
from tests.support.market import assess, bid, complete, e, price, record, scenario, unit

pytestmark = pytest.mark.django_db
APRIL = Month("2026-04")
NYC = Fund("charge", APRIL, "NYC")


def on(day):
    return Stamp("officer", at(date.fromisoformat(day), 12))


def pay(amount, day, participant="ALDER"):
    return payments.receive(
        participant, on(day), Decimal(amount), date.fromisoformat(day), f"WIRE-{day}"
    )


def lines(statement):
    return [(each.kind, str(each.amount)) for each in statements.lines_of(statement)]


def balances(*names):
    return [str(account_of(name).balance) for name in names]


def lses(**loads):
    percents = {"NYC": 80, "G-J": 90, "LI": 100, "NYCA": 120}
    events = [
        e(
            "requirement",
            locality=name,
            period=APRIL.period,
            peak_load_mw=100,
            percent=each,
            translation_factor=0,
        )
        for name, each in percents.items()
    ]
    for name, (zone, mw) in loads.items():
        events += [
            e("participant", participant=name, name=name),
            e("lse_load", participant=name, month=APRIL, zone=zone, peak_mw=mw),
            e(
                "lse_capacity",
                participant=name,
                month=APRIL,
                locality="LI" if zone == "K" else "NYC",
                ucap_mw=999,
            ),
        ]
    return events


@pytest.fixture
def billed():
    """Imposed on 1 June, on a statement that is due on 15 June."""
    record(
        price(APRIL, shortage=True),
        *unit(month=APRIL, sold=101),
        *lses(HAZEL=("J", 20), LARCH=("J", 10), OAK=("C", 70)),
    )
    assess("2026-06-01")
    impose(day="2026-06-01")
    return statements.issue("ALDER", on("2026-06-01"))


@pytest.mark.parametrize(
    ("month", "factor"),
    [
        ("2025-04", "0.0062"),
        ("2025-05", "0.0064"),
        ("2025-06", "0.0062"),
        ("2026-01", "0.0061"),
        ("2026-02", "0.0055"),
        ("2026-03", "0.0061"),
    ],
)
def test_fercs_own_monthly_factors(month, factor):
    first, following = Month(month).first_day, Month(month).shifted(1).first_day
    assert (
        str(rounded(Rates(present.facts_on(first)).accrual(first, following).factor, 4)) == factor
    )


def test_the_largest_remainder_gets_the_odd_cent():
    assert split(Decimal("1.00"), {"a": 1, "b": 1, "c": 1}) == {
        "a": Decimal("0.34"),
        "b": Decimal("0.33"),
        "c": Decimal("0.33"),
    }
    assert split(Decimal("-0.10"), {"a": 1, "b": 2}) == {
        "a": Decimal("-0.03"),
        "b": Decimal("-0.07"),
    }


def test_a_rebate_with_interest_across_a_quarters_end(billed):
    pay(18600, "2026-06-11")
    purchases.buy(APRIL, on("2026-06-12"), "NYC", "Willow", Decimal("0.5"), Decimal("12.4"))
    passing_on.close(APRIL, on("2026-07-31"))
    # 18,600 − 6,200 spent = 12,400. 20 days at 6.78% earn 46.0668; 12,446.0668 for 30 days at 6.75%
    # earns 69.0501; together 115.12. Two thirds and one third of each, by load in the city.
    assert lines(statements.issue("HAZEL", on("2026-08-03"))) == [
        ("Rebate", "-8266.67"),
        ("Interest", "-76.75"),
    ]
    assert lines(statements.issue("LARCH", on("2026-08-03"))) == [
        ("Rebate", "-4133.33"),
        ("Interest", "-38.37"),
    ]
    assert balances("OAK") == ["0.00"]
    position = funds.positions(APRIL)[NYC]
    assert (position.held, position.reconciles, funds.assessed(APRIL)) == (
        0,
        True,
        {"charge": 18600},
    )


def test_a_refund_after_a_price_correction_once_the_money_has_been_passed_on(billed):
    pay(18600, "2026-06-11")
    passing_on.close(APRIL, on("2026-06-11"))
    record(price(APRIL, "10.4", shortage=True))
    assess("2026-07-11")
    take("notice", "2026-07-11")
    # 1.5 × (12,400 − 10,400) = 3,000. 20 days at 6.78% earn 11.1452; 3,011.1452 for 10 days at
    # 6.75% earns 5.5686.
    later = statements.issue("ALDER", on("2026-07-13"))
    assert lines(later) == [
        ("Payment", "-18600.00"),
        ("True-up", "-3000.00"),
        ("Interest", "-16.71"),
    ]
    assert (later.opening, str(later.closing)) == (18600, "-3016.71")
    assert (
        JournalEntry.objects.get(kind="true_up").corrects
        == JournalEntry.objects.get(kind="imposed").position
    )
    assert lines(Statement.objects.get(pk=billed.number).issued) == [("Imposed", "18600.00")]

    assert funds.positions(APRIL)[NYC].held == -3000
    passing_on.close(APRIL, on("2026-07-14"))
    # They had 12,400 and 6,200, and give back 2,000 and 1,000.
    assert balances("HAZEL", "LARCH") == ["-10400.00", "-5200.00"]
    with pytest.raises(Refusal, match="in credit by only"):
        payments.pay_out("ALDER", on("2026-07-15"), Decimal("3016.72"), "OUT")
    payments.pay_out("ALDER", on("2026-07-15"), Decimal("3016.71"), "OUT")
    assert balances("ALDER") == ["0.00"]


def test_rest_of_state_goes_by_the_nyca_share_less_the_locational_ones():
    record(
        price(APRIL, locality="NYCA", shortage=True),
        *unit(month=APRIL, sold=101, zone="C"),
        *lses(HAZEL=("J", 10), LARCH=("K", 10), OAK=("C", 10)),
    )
    assess("2026-06-01")
    impose(day="2026-06-01")
    pay(17000, "2026-06-01")
    passing_on.close(APRIL, on("2026-06-01"))
    # 12 − 9 in G-J, 12 − 10 in LI, and 12: 3 : 2 : 12.
    assert balances("HAZEL", "LARCH", "OAK") == ["-3000.00", "-2000.00", "-12000.00"]


def test_with_no_shortage_a_charge_reduces_rate_schedule_1_and_a_sanction_always_does(billed):
    record(complete("2026-04-14"), bid(100, "2026-04-14"), price(APRIL))
    assess("2026-06-01")
    impose(Case.objects.get(rule="bidding"), "2026-06-01")
    pay(19220, "2026-06-02")
    passing_on.close(APRIL, on("2026-06-03"))
    assert {fund.kind: str(each.credited) for fund, each in funds.positions(APRIL).items()} == {
        "charge": "18600.00",
        "sanction": "620.00",
    }
    assert (
        "Rate Schedule 1 charge of Jul 2026" in JournalEntry.objects.filter(kind="credited")[0].text
    )


@pytest.mark.parametrize(
    ("day", "interest"), [("2026-06-15", []), ("2026-06-16", [("Interest", "1.86")])]
)
def test_a_late_part_payment_bears_interest(billed, day, interest):
    # 10,000 × 6.78% ÷ 365
    pay(10000, day)
    assert lines(statements.issue("ALDER", on("2026-07-01"))) == [
        ("Payment", "-10000.00"),
        *interest,
    ]


def test_a_missing_rate_means_waiting(billed):
    pay(18600, "2026-10-02")
    assert (
        "waits for the interest rate for the quarter from Oct 2026"
        in statements.issue("ALDER", on("2026-10-05")).remark
    )
    [plan] = passing_on.close(APRIL, on("2026-10-05"))
    assert plan.waits_for and funds.positions(APRIL)[NYC].held == 18600
    record(e("interest_rate", quarter="2026-10", percent="7.3"))
    # 18,600 × (1 + 6.78% × 16 ÷ 365) × (1 + 6.75% × 92 ÷ 365) × (1 + 7.3% ÷ 365) − 18,600
    assert lines(statements.issue("ALDER", on("2026-11-02"))) == [("Interest", "376.47")]


def test_a_reversed_payment_is_owed_again_and_none_counts_twice(billed):
    paid = pay(18600, "2026-06-20")
    with pytest.raises(Refusal, match="already recorded"):
        pay(18600, "2026-06-20")
    payments.reverse("ALDER", on("2026-06-22"), paid.entry, "Returned by the bank")
    assert (
        statements.issue("ALDER", on("2026-07-01")).closing,
        funds.positions(APRIL)[NYC].held,
    ) == (18600, 0)


def test_a_month_has_one_statement(billed):
    with pytest.raises(Refusal, match="next month"):
        statements.issue("ALDER", on("2026-06-30"))
    assert statements.issue_all(on("2026-06-30")) == []


def test_a_purchase_above_the_clearing_price_is_refused(billed):
    with pytest.raises(Refusal, match="more than the clearing price"):
        purchases.buy(APRIL, on("2026-06-12"), "NYC", "Willow", Decimal(1), Decimal("12.400001"))
    bought = purchases.buy(
        APRIL, on("2026-06-12"), "NYC", "Willow", Decimal(1), Decimal("12.4"), days=15
    )
    assert (bought.amount, passing_on.plans(APRIL, date(2026, 7, 1))) == (6200, [])
    purchases.cancel(APRIL, on("2026-06-13"), bought.entry)
    assert funds.positions(APRIL)[NYC].spent == 0


def test_firm_fuel_is_posted_against_its_twelve_months():
    record(*scenario("firm-fuel"))
    assess("2027-05-01")
    impose(Case.objects.get(subject="HALF"), "2027-05-03", amount="54150")
    # A tenth of 19 ÷ 2 MW × 0.5 × $12,000 in summer, and × $7,000 in winter.
    assert [str(each.amount) for each in JournalEntry.objects.order_by("month")] == [
        "5700.00"
    ] * 6 + ["3325.00"] * 6


def test_only_an_unpaid_purchase_allows_a_suspension_and_security_prompts_its_end(billed, officer):
    with pytest.raises(Refusal, match="purchase made on its behalf"):
        payments.suspend("ALDER", on("2026-07-01"), "Unpaid")
    record(e("shortfall_purchase", resource="G1", month=APRIL, ucap_mw="0.5"))
    assess("2026-07-01")
    impose(Case.objects.get(rule="spot_purchase"), "2026-07-01")
    due = str(statements.issue("ALDER", on("2026-07-01")).due)
    with pytest.raises(Refusal, match="not overdue yet"):
        payments.suspend("ALDER", on(due), "Unpaid")
    payments.suspend("ALDER", on("2026-07-31"), "Unpaid")
    payments.secure("ALDER", on("2026-08-03"), Decimal("6199.99"), "LC-1")
    assert "must be reinstated" not in officer.get("/admin/").text
    payments.secure("ALDER", on("2026-08-03"), Decimal("0.01"), "LC-2")
    assert "must be reinstated" in officer.get("/admin/").text
    officer.post("/admin/accounts/ALDER/", {"step": "reinstate"})
    assert account_of("ALDER").suspension is None


def test_a_participant_gets_its_statement_in_every_form_and_its_balance(billed, settings):
    settings.FIXED_TODAY = date(2026, 6, 25)
    alder, url = client_of("alder"), f"/statements/{billed.number}/"
    assert 'href="/notices/N-2026-00001/"' in alder.get(url).text
    assert "10 days late" in alder.get("/portal/account/").text
    assert (
        "Please pay $18,600.00 by 15 Jun 2026"
        in PdfReader(io.BytesIO(alder.get(f"{url}pdf/").content)).pages[0].extract_text()
    )
    assert (
        list(load_workbook(io.BytesIO(alder.get(f"{url}xlsx/").content)).active.values)[2][-1]
        == 18600
    )
    assert alder.get(f"{url}csv/").text.splitlines()[2].endswith(",18600.00")
    assert alder.get("/api/v1/balances/").json()["results"] == [
        {"participant": "ALDER", "amount": "18600.00", "overdue": "18600.00", "suspended": False}
    ]
    assert alder.get(f"/api/v1{url}").json()["lines"][0]["notice"] == "N-2026-00001"
    assert client_of("hazel").get("/api/v1/balances/").json()["results"] == []


def test_the_journals_export_balances(billed, officer):
    pay(100, "2026-06-02")
    rows = list(csv.DictReader(io.StringIO(officer.get("/admin/journal/?export=csv").text)))
    assert [sum(Decimal(row[side] or 0) for row in rows) for side in ("debit", "credit")] == [
        18800,
        18800,
    ]


def test_an_officer_closes_only_what_the_page_showed(billed, officer, settings):
    settings.FIXED_TODAY = date(2026, 6, 20)
    pay(100, "2026-06-02")
    seen = passing_on.summary(passing_on.plans(APRIL, settings.FIXED_TODAY))
    pay(200, "2026-06-03")
    assert (
        "changed after you opened"
        in officer.post("/admin/money/?month=2026-04", {"close": seen}).text
    )
    seen = passing_on.summary(passing_on.plans(APRIL, settings.FIXED_TODAY))
    page = officer.post("/admin/money/?month=2026-04", {"close": seen}, follow=True).text
    assert "The month is closed" in page and "Reconciles to the cent" in page


@pytest.mark.parametrize("recorded", ["in time", "late", "twice"])
def test_refund_interest_follows_the_day_of_payment_however_it_is_recorded(billed, recorded):
    paid = None if recorded == "late" else pay("18600", "2026-06-10")
    take("waive", "2026-08-03", amount="0")
    if recorded == "twice":
        payments.reverse("ALDER", on("2026-08-04"), paid.entry, "Wrong reference")
    if recorded != "in time":
        payments.receive("ALDER", on("2026-08-04"), Decimal(18600), date(2026, 6, 10), "WIRE")
    claims = account_of("ALDER").unbilled_claims.values()
    assert [(each.principal, each.start, each.end) for each in claims] == [
        (-18600, date(2026, 6, 10), date(2026, 8, 3))
    ]


def test_no_interest_is_due_when_the_timely_payment_is_recorded_after_a_late_one(billed):
    pay("18600", "2026-08-01")
    payments.receive("ALDER", on("2026-08-02"), Decimal(18600), date(2026, 6, 10), "ON-TIME")
    statements.issue("ALDER", on("2026-08-04"))
    assert balances("ALDER") == ["-18600.00"]
