"""Participants' accounts: statements, payments, what is overdue, and suspension."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F, Min, OuterRef, Subquery, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from compliance import clock
from compliance.admin.site import crumb, page, stamp
from compliance.directory import Participant
from compliance.errors import Refusal
from compliance.events import money
from compliance.market import words
from compliance.market.calendar import Month
from compliance.spreadsheets import rows_of
from settlement.admin.findings import participant_name
from settlement.ledger import payments, statements, views
from settlement.ledger.account import Account
from settlement.ledger.books import account_of
from settlement.ledger.models import Balance, OpenDebt


def accounts(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        try:
            issued = statements.issue_all(stamp(request))
        except Refusal as refusal:
            messages.error(request, f"No statement was issued. {refusal}")
        else:
            messages.success(request, f"{words.count(len(issued), 'statement')} issued.")
        return redirect("accounts")
    today = clock.today()
    overdue = OpenDebt.objects.filter(participant=OuterRef("pk"), due__lt=today).values(
        "participant"
    )
    balances = Balance.objects.annotate(
        name=participant_name(),
        overdue=Subquery(overdue.annotate(sum=Sum("outstanding")).values("sum")),
        since=Subquery(overdue.annotate(first=Min("due")).values("first")),
    )
    return page(
        request,
        "ledger/accounts.html",
        "Accounts",
        export=lambda: rows_of(
            balances.order_by("pk"),
            {
                "Participant": "participant",
                "Name": "name",
                "Balance": "amount",
                "Overdue": "overdue",
                "Due since": "since",
                "Suspended": "suspended",
            },
        ),
        listing=Paginator(
            balances.order_by(F("since").asc(nulls_last=True), "-amount", "pk"), 50
        ).get_page(request.GET.get("page")),
        to_issue=statements.due_one(today).count(),
        month=Month.of(today),
    )


class _AmountForm(forms.Form):
    amount = forms.DecimalField(label="Amount ($)", min_value=0, max_digits=14, decimal_places=2)
    reference = forms.CharField(label="The bank's reference", max_length=200)


class _PaymentForm(_AmountForm):
    paid_on = forms.DateField(
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), initial=clock.today
    )


class _ReasonForm(forms.Form):
    text = forms.CharField(label="Reason", max_length=2000, widget=forms.Textarea({"rows": 2}))


# Each step's title, form, and the call that takes it.
_STEPS: dict[str, tuple[str, type[forms.Form], Callable[..., money.AccountStep]]] = {
    "reinstate": ("Reinstate", forms.Form, payments.reinstate),
    "issue": ("Issue this month's statement", forms.Form, statements.issue),
    "receive": ("Record a payment", _PaymentForm, payments.receive),
    "pay_out": ("Pay out its credit", _AmountForm, payments.pay_out),
    "suspend": ("Suspend", _ReasonForm, payments.suspend),
    "secure": ("Record security", _AmountForm, payments.secure),
    "reverse": ("Reverse a payment", _ReasonForm, payments.reverse),
}


def _forms(account: Account, posted: Any) -> dict[str, forms.Form]:
    paid = [
        (each.entry, each.what)
        for each in account.steps
        if isinstance(each, money.Payment) and each.entry not in account.reversed
    ]
    unsecured = account.unpaid_purchases > account.security
    offered = {
        "reinstate": account.suspension,
        "issue": statements.due_one(clock.today()).filter(pk=account.participant).exists(),
        "receive": True,
        "pay_out": account.balance < 0,
        "suspend": unsecured and not account.suspension,
        "secure": unsecured,
        "reverse": paid,
    }
    chosen = posted.get("step")
    built = {
        name: form(posted if name == chosen else None, auto_id=f"{name}_%s")
        for name, (_, form, _) in _STEPS.items()
        if offered[name] or name == chosen
    }
    cases = {each.case: each.text for each in account.debts if each.case and each.outstanding}
    built["receive"].fields["case"] = forms.ChoiceField(
        label="For", required=False, choices=[("", "The oldest amounts first"), *cases.items()]
    )
    if "reverse" in built:
        built["reverse"].fields["payment"] = forms.TypedChoiceField(choices=paid[::-1], coerce=int)
    return built


def account(request: HttpRequest, participant: str) -> HttpResponse:
    held = account_of(participant)
    known = Participant.objects.filter(pk=participant)
    name = str(known.first() or participant) if held.steps else str(get_object_or_404(known))
    built = _forms(held, request.POST)
    if (form := built.get(request.POST.get("step", ""))) is not None and form.is_valid():
        try:
            step = _STEPS[request.POST["step"]][2](participant, stamp(request), **form.cleaned_data)
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, f"{step.what}.")
            return redirect("account", participant)
    steps = [(key, _STEPS[key][0], form) for key, form in built.items()]
    return page(
        request,
        "ledger/account.html",
        name,
        [crumb("Accounts", "accounts")],
        steps=steps,
        **views.about(held),
    )
