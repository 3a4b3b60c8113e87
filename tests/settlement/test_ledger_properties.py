"""Random histories of impositions, reversals, payments and rebates."""

from collections import Counter
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from random import Random

import pytest

from compliance.errors import Refusal
from compliance.log.append import Stamp
from compliance.market.calendar import Month
from compliance.market.hours import at
from settlement.cases.models import Case
from settlement.ledger import books, funds, passing_on, payments, purchases, statements
from settlement.ledger.account import Account
from settlement.ledger.journal import Book
from settlement.ledger.models import Balance, JournalEntry, OpenDebt, Statement
from tests.support.cases import impose, take
from tests.support.market import assess, bid, complete, e, price, record, unit

MONTHS = [Month("2025-01"), Month("2025-02")]
NAMES = ["ALDER", "BIRCH", "CEDAR"]


def market():
    events = [
        e(
            "requirement",
            locality=name,
            period=MONTHS[0].period,
            peak_load_mw=100,
            percent=80,
            translation_factor=0,
        )
        for name in ("NYC", "G-J", "NYCA")
    ]
    for month in MONTHS:
        events += [price(month, "7.13", shortage=month == MONTHS[0]), complete(f"{month}-14")]
        for name, mw in zip(NAMES, (7, 11, 13), strict=True):
            events += [
                *unit(f"G-{name}", month, sold=100 + mw % 4, participant=name),
                bid(90, f"{month}-14", f"G-{name}"),
            ]
            events += [
                e("lse_load", participant=name, month=month, zone="J", peak_mw=mw),
                e("lse_capacity", participant=name, month=month, locality="NYC", ucap_mw=99),
            ]
    return events


class History:
    def __init__(self, seed):
        self.random, self.day = Random(seed), date(2025, 3, 1)
        self.cash, self.taken = Decimal(0), Counter()

    def dollars(self, most):
        return Decimal(self.random.randint(1, max(int(most * 100), 1))) / 100

    def step(self):
        pick = self.random.choice
        self.day += timedelta(self.random.randint(0, 9))
        stamp, name, month, day = (
            Stamp("officer", at(self.day, 12)),
            pick(NAMES),
            pick(MONTHS),
            str(self.day),
        )
        cases = list(Case.objects.order_by("pk"))
        imposed = pick([each for each in cases if each.imposed] or cases)
        what = pick(
            [
                "impose",
                "impose",
                "pay",
                "pay",
                "pay",
                "waive",
                "dispute",
                "amend",
                "reverse",
                "buy",
                "close",
                "close",
                "state",
                "pay out",
            ]
        )
        with suppress(Refusal):
            match what:
                case "impose":
                    impose(pick([each for each in cases if each.stage == "review"] or cases), day)
                case "pay":
                    paid = payments.receive(
                        name,
                        stamp,
                        self.dollars(40000),
                        self.day - timedelta(pick([0, 3])),
                        f"IN-{self.random.random()}",
                    )
                    self.cash += paid.amount
                case "waive":
                    take("waive", day, case=imposed, amount=self.dollars(imposed.imposed))
                case "dispute":
                    take("dispute", day, case=imposed)
                    take("decide", day, case=imposed, amount=self.dollars(imposed.imposed))
                case "amend":
                    record(
                        price(imposed.month, self.dollars(9), shortage=pick([True, True, False]))
                    )
                    assess(day)
                    if take("notice", day, case=imposed).respond_by:
                        take("respond", day, case=imposed)
                        take("impose", day, case=imposed)
                case "reverse":
                    entries = [
                        each.entry
                        for each in books.account_of(name).steps
                        if each.type_name() == "payment"
                    ]
                    self.cash -= payments.reverse(
                        name, stamp, pick(entries or [0]), "Bounced"
                    ).amount
                case "buy":
                    self.cash -= purchases.buy(
                        month, stamp, "NYC", "Willow", Decimal("0.3"), self.dollars(4)
                    ).amount
                case "close":
                    passing_on.close(month, stamp)
                case "state":
                    statements.issue_all(stamp)
                case "pay out":
                    self.cash -= payments.pay_out(
                        name, stamp, self.dollars(500), f"OUT-{self.random.random()}"
                    ).amount
            self.taken[what] += 1

    def check(self):
        trial = funds.trial_balance()
        months = set(JournalEntry.objects.exclude(month="").values_list("month", flat=True))
        positions = {
            fund: each for month in months for fund, each in funds.positions(Month(month)).items()
        }
        accounts = [books.account_of(name) for name in NAMES]
        assert all(
            each.reconciles and each.collected >= 0 and each.outstanding >= 0
            for each in positions.values()
        )
        assert sum(
            each.imposed for fund, each in positions.items() if fund.kind != "interest"
        ) == sum(Case.objects.values_list("imposed", flat=True))
        assert trial[Book.RECEIVABLE] == sum(Balance.objects.values_list("amount", flat=True))
        for account in accounts:
            assert account.balance == sum(each.outstanding for each in account.debts) - sum(
                each.amount for each in account.credits
            )
        # Every cent in the bank is held, credited or a participant's, less interest and rebates
        # still to come back.
        unapplied = sum(each.amount for account in accounts for each in account.credits)
        to_come_back = sum(
            debt.outstanding for account in accounts for debt in account.debts if not debt.fund.kind
        )
        kept = sum(each.held + each.credited for each in positions.values())
        assert (
            self.cash
            == trial[Book.CASH]
            == kept + unapplied - to_come_back - trial[Book.INTEREST_PAID]
        )


def tables():
    return [
        sorted(
            map(
                str,
                model.objects.values_list(*(f.name for f in model._meta.fields if f.name != "id")),
            )
        )
        for model in (JournalEntry, Balance, OpenDebt, Statement)
    ]


@pytest.mark.parametrize("seed", range(6))
def test_the_books_always_balance_and_a_rebuild_gives_the_same_statements(db, seed):
    record(*market())
    assess("2025-03-01")
    history = History(seed)
    for _ in range(60):
        history.step()
        history.check()
    assert len(history.taken) >= 8 and JournalEntry.objects.filter(kind="true_up").exists()

    before = tables()
    books.rebuild()
    assert tables() == before
    for name in NAMES:
        balance = 0
        for statement in (
            each.issued for each in Statement.objects.filter(participant=name).order_by("position")
        ):
            assert statement.opening == balance
            balance += sum(line.amount for line in statements.lines_of(statement))
            assert statement.closing == balance
            # The same lines come from the steps that went before it.
            steps = [
                each for each in books.account_of(name).steps if each.position < statement.position
            ]
            assert [
                statements.Line.of(each) for each in Account(name, steps).unstated
            ] == statements.lines_of(statement)
