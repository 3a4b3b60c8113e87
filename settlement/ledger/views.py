"""What officers and participants both see: a statement, and an account."""

from datetime import date
from fractions import Fraction
from typing import Any

from django.db.models import QuerySet, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from compliance import clock
from compliance.access.actors import Actor, actor_of
from compliance.admin.site import page
from compliance.downloads import download, table_download
from compliance.market.quantities import cents, total
from settlement import present
from settlement.ledger import exports, statements
from settlement.ledger.account import Account, Debt
from settlement.ledger.books import account_of
from settlement.ledger.models import OpenDebt, Statement
from settlement.tariff.facts import Missing
from settlement.tariff.interest import Rates


def statements_for(actor: Actor) -> QuerySet[Statement]:
    return (
        Statement.objects.all()
        if actor.is_staff
        else Statement.objects.filter(participant=actor.participant)
    )


def statement(request: HttpRequest, number: str) -> HttpResponse:
    actor = actor_of(request)
    issued = get_object_or_404(statements_for(actor), pk=number).issued
    unpaid = OpenDebt.objects.filter(
        participant=issued.participant,
        statement__in=statements_for(actor).filter(position__lte=issued.position),
    )
    account = (
        reverse("account", args=[issued.participant])
        if actor.is_staff
        else reverse("portal-account")
    )
    return page(
        request,
        "ledger/statement.html",
        f"Statement {number}",
        [("Account", account)],
        statement=issued,
        particulars=exports.particulars(issued),
        lines=statements.lines_of(issued),
        what_to_do=statements.what_to_do(issued),
        unpaid=unpaid.aggregate(total=Sum("outstanding"))["total"],
    )


def statement_file(request: HttpRequest, number: str, style: str) -> HttpResponse:
    issued = get_object_or_404(statements_for(actor_of(request)), pk=number).issued
    if style == "pdf":
        return download(exports.statement_pdf(issued), f"{number}.pdf", "application/pdf")
    return table_download(exports.statement_rows(issued), number, style)


def _interest_so_far(rates: Rates, debt: Debt, today: date) -> Any:
    try:
        return cents(rates.accrual(debt.due or today, today).factor * Fraction(debt.outstanding))
    except Missing:
        return None


def about(account: Account) -> dict[str, Any]:
    today = clock.today()
    rates = Rates(present.facts_on(today))
    unpaid = [each for each in account.debts if each.outstanding]
    return {
        "account": account,
        "overdue": total(each.outstanding for each in unpaid if each.due and each.due < today),
        "unpaid": [(each, _interest_so_far(rates, each, today)) for each in unpaid],
        "unstated": [statements.Line.of(each) for each in account.unstated],
        "statements": Statement.objects.filter(participant=account.participant).order_by(
            "-position"
        ),
    }


def own_account(request: HttpRequest) -> HttpResponse:
    return page(
        request,
        "ledger/own_account.html",
        "Account",
        **about(account_of(actor_of(request).participant)),
    )
