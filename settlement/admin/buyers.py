"""The LSEs' obligations, and the spot auction. The portal shows an LSE its own obligations."""

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from compliance import clock
from compliance.access.actors import actor_of
from compliance.admin.site import page
from compliance.directory import Participant
from compliance.errors import Refusal
from compliance.market.places import LOCALITIES
from compliance.spreadsheets import rows_of
from settlement.pages import obligations
from settlement.pages.auction import ClearedAuction
from settlement.pages.choosing import chosen_month, month_links
from settlement.present import facts_on
from settlement.tariff.obligations import lses_in


def lse_obligations(request: HttpRequest) -> HttpResponse:
    month, own = chosen_month(request), actor_of(request).participant or None
    facts = facts_on(clock.today(), month.span)
    lses = lses_in(facts, month, own)
    listing = Paginator(lses, 25).get_page(request.GET.get("page"))
    names = Participant.objects.in_bulk([each.name for each in listing])
    rows = obligations.of(facts, month, list(listing))
    return page(
        request,
        "buyers/obligations.html",
        "Obligations" if own else "LSE obligations",
        export=lambda: rows_of(
            obligations.of(facts, month, lses),
            {
                "LSE": "participant",
                "Locality": "locality",
                "Load (MW)": "load_mw",
                "Share (MW)": "share_mw",
                "Obligation (MW)": "obligation_mw",
                "Held (MW)": "held_mw",
                "Waits for": "waiting_for",
            },
        ),
        rows=[(names.get(row.participant, row.participant), row) for row in rows],
        estimated=any(row.estimated for row in rows),
        listing=listing,
        mismatches=[] if own else obligations.mismatches(facts, month, lses),
        shifts=obligations.shifts(facts_on(clock.today()), month, own),
        **month_links(month),
    )


class ChangeForm(forms.Form):
    locality = forms.ChoiceField(choices=[(each, each) for each in LOCALITIES])
    mw = forms.DecimalField(
        label="MW to add",
        help_text="A negative number withdraws them.",
        max_digits=9,
        decimal_places=3,
    )


def auction(request: HttpRequest) -> HttpResponse:
    month = chosen_month(request)
    form = ChangeForm(request.GET if "mw" in request.GET else None)
    change = {form.cleaned_data["locality"]: form.cleaned_data["mw"]} if form.is_valid() else {}
    cleared = refused = None
    try:
        cleared = ClearedAuction(facts_on(clock.today(), month.span), month, change)
    except Refusal as refusal:
        refused = str(refusal)
    awards = Paginator(cleared.awards if cleared else [], 50).get_page(request.GET.get("page"))
    return page(
        request,
        "buyers/auction.html",
        "Spot auction",
        export=lambda: rows_of(
            cleared.awards if cleared else [],
            {
                "Offer": "offer",
                "Counts in": "locality",
                "Price": "price",
                "Offered (MW)": "offered_mw",
                "Awarded (MW)": "awarded_mw",
            },
        ),
        cleared=cleared,
        refused=refused,
        form=form,
        change=change,
        listing=awards,
        **month_links(month),
    )
