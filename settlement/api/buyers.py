"""LSE obligations, load shifts and the spot auction."""

from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from compliance import clock
from compliance.access.actors import actor_of
from compliance.api.events import valid
from compliance.events import kinds
from compliance.market.calendar import Month
from compliance.market.places import LOCALITIES
from settlement.api.fields import Megawatts, Money
from settlement.pages import obligations
from settlement.pages.auction import ClearedAuction
from settlement.present import facts_on
from settlement.tariff.obligations import lses_in


def month_named(name: str) -> Month:
    try:
        return Month(kinds.Named(Month).read(name))
    except kinds.Unreadable:
        raise Http404 from None


class ObligationSerializer(serializers.Serializer[Any]):
    participant = serializers.CharField()
    locality = serializers.CharField()
    load_mw = Megawatts(allow_null=True)
    share_mw = Megawatts(allow_null=True)
    obligation_mw = Megawatts(allow_null=True)
    estimated = serializers.BooleanField(help_text="The obligation rests on our own clearing.")
    held_mw = Megawatts(allow_null=True)
    waiting_for = serializers.CharField()


class ShiftSerializer(serializers.Serializer[Any]):
    ref = serializers.CharField(source="subject")
    amount = Money(allow_null=True)
    summary = serializers.CharField()


class ObligationsSerializer(serializers.Serializer[Any]):
    obligations = ObligationSerializer(many=True)
    load_shifts = ShiftSerializer(many=True)


class Obligations(APIView):
    @extend_schema(responses=ObligationsSerializer)
    def get(self, request: Request, month: str) -> Response:
        """Each LSE's shares and obligations for a month. A participant gets only its own."""
        named, own = month_named(month), actor_of(request).participant or None
        facts = facts_on(clock.today(), named.span)
        shifts = obligations.shifts(facts_on(clock.today()), named, own)
        rows = obligations.of(facts, named, lses_in(facts, named, own))
        return Response(
            ObligationsSerializer(
                {"obligations": rows, "load_shifts": [paid for _, paid in shifts]}
            ).data
        )


class ChangeQuery(serializers.Serializer[Any]):
    locality = serializers.ChoiceField(LOCALITIES, default="NYCA")
    mw = Megawatts(
        max_digits=9, required=False, help_text="To add in that locality; negative to withdraw."
    )


class LocalitySerializer(serializers.Serializer[Any]):
    locality = serializers.CharField()
    requirement_mw = Megawatts()
    cleared_mw = Megawatts()
    price = Money()
    price_as_recorded = Money()
    posted_price = Money(allow_null=True)
    differs_from_posted = serializers.BooleanField()
    shortage = serializers.BooleanField()


class AwardSerializer(serializers.Serializer[Any]):
    offer = serializers.CharField()
    locality = serializers.CharField()
    price = Money()
    offered_mw = Megawatts()
    awarded_mw = Megawatts()


class AuctionSerializer(serializers.Serializer[Any]):
    localities = LocalitySerializer(many=True)
    awards = AwardSerializer(many=True)


class Auction(APIView):
    @extend_schema(parameters=[ChangeQuery], responses=AuctionSerializer)
    def get(self, request: Request, month: str) -> Response:
        """Clears a month's spot auction, as recorded or with MW added or withdrawn."""
        named, query = month_named(month), valid(ChangeQuery, request.query_params)
        change = {query["locality"]: query["mw"]} if "mw" in query else {}
        return Response(
            AuctionSerializer(
                ClearedAuction(facts_on(clock.today(), named.span), named, change)
            ).data
        )
