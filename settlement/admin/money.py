"""A month's money and its closing, and the journal."""

from dataclasses import astuple
from datetime import date

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from compliance import clock
from compliance.admin.site import page, stamp
from compliance.directory import Participant
from compliance.downloads import table_download
from compliance.errors import Refusal
from compliance.market import words
from compliance.market.calendar import Month
from compliance.market.places import LOCALITIES
from compliance.market.quantities import total
from settlement.ledger import books, exports, funds, passing_on, purchases
from settlement.ledger.journal import BOOKS
from settlement.ledger.models import JournalEntry
from settlement.pages.choosing import chosen_month, month_links


class PurchaseForm(forms.Form):
    locality = forms.ChoiceField(choices=[(each, each) for each in LOCALITIES])
    supplier = forms.CharField(max_length=200)
    ucap_mw = forms.DecimalField(label="UCAP (MW)", min_value=0, max_digits=9, decimal_places=3)
    price = forms.DecimalField(
        label="Price ($/kW-month)",
        min_value=0,
        max_digits=12,
        decimal_places=6,
        help_text="At most the clearing price.",
    )
    days = forms.IntegerField(
        label="Days supplied", required=False, min_value=1, help_text="Empty means the whole month."
    )


def _act(request: HttpRequest, month: Month, form: PurchaseForm) -> bool:
    try:
        if "close" in request.POST:
            done = [
                each
                for each in passing_on.close(month, stamp(request), request.POST["close"])
                if not each.waits_for
            ]
            messages.success(
                request,
                f"{words.money(total(each.credit + each.rebated for each in done))} was passed on.",
            )
        elif request.POST.get("cancel", "").isdecimal():
            cancelled = purchases.cancel(month, stamp(request), int(request.POST["cancel"]))
            messages.success(request, f"{cancelled.describe()}.")
        elif form.is_valid():
            messages.success(
                request, f"{purchases.buy(month, stamp(request), **form.cleaned_data).describe()}."
            )
        else:
            return False
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return False
    return True


def month_of_money(request: HttpRequest) -> HttpResponse:
    with_money = list(
        JournalEntry.objects.exclude(month="")
        .order_by("month")
        .values_list("month", flat=True)
        .distinct()
    )
    month = (
        chosen_month(request) if "month" in request.GET or not with_money else Month(with_money[-1])
    )
    form = PurchaseForm(request.POST if "buy" in request.POST else None)
    if request.method == "POST" and _act(request, month, form):
        return redirect(f"{request.path}?month={month}")
    today, positions = clock.today(), funds.positions(month)
    planned = passing_on.plans(month, today)
    names = Participant.objects.in_bulk(
        [share.participant for plan in planned for share in plan.rebates]
    )
    assessed = funds.assessed(month)
    whole = funds.Position(*map(total, zip(*map(astuple, positions.values()), strict=True)))
    imposed = total(each.imposed for fund, each in positions.items() if fund.kind != "interest")
    return page(
        request,
        "ledger/month.html",
        "The month's money",
        export=lambda: [
            (
                "Money",
                "Imposed",
                "Collected",
                "Spent",
                "Rebated",
                "Credited",
                "Interest on rebates",
                "Unpaid",
                "Still held",
            ),
            *((fund.title, *astuple(each)) for fund, each in positions.items()),
        ],
        months=with_money[-24:],
        positions=positions.items(),
        whole=whole,
        reconciles=all(each.reconciles for each in positions.values()),
        assessed=total(assessed.values()),
        not_imposed=total(assessed.values()) - imposed,
        late_interest=whole.imposed - imposed,
        plans=[
            (plan, [(names.get(each.participant, each.participant), each) for each in plan.rebates])
            for plan in planned
        ],
        seen=passing_on.summary(planned),
        closable=today > month.last_day and any(not each.waits_for for each in planned),
        steps=books.fund_steps(month),
        cancellable=[each.entry for each in purchases.standing(month)],
        form=form,
        **month_links(month),
    )


class DaysForm(forms.Form):
    first_day = forms.DateField(
        label="From", required=False, widget=forms.DateInput({"type": "date"})
    )
    last_day = forms.DateField(label="To", required=False, widget=forms.DateInput({"type": "date"}))


def journal(request: HttpRequest) -> HttpResponse:
    form, entries = DaysForm(request.GET), JournalEntry.objects.all()
    if form.is_valid():
        entries = entries.filter(
            day__range=(
                form.cleaned_data["first_day"] or date.min,
                form.cleaned_data["last_day"] or date.max,
            )
        )
        if style := request.GET.get("export"):
            return table_download(exports.journal_rows(entries), "journal", style)
    balances = funds.trial_balance()
    return page(
        request,
        "ledger/journal.html",
        "Journal",
        form=form,
        balances=[
            (BOOKS[book], max(amount, 0), max(-amount, 0)) for book, amount in balances.items()
        ],
        debits=total(each for each in balances.values() if each > 0),
        credits=total(-each for each in balances.values() if each < 0),
        listing=Paginator(entries.order_by("-position", "-line"), 50).get_page(
            request.GET.get("page")
        ),
    )
