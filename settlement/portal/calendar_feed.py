"""Deadlines as a calendar feed. Calendar apps cannot sign in, so its address is the secret."""

import hashlib

from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from icalendar import Calendar, Event

from compliance import clock
from compliance.access.actors import Actor
from compliance.market import words
from settlement.cases import deadlines


def _secret(user: User) -> str:
    """A new password makes a new address, and ends the old one."""
    return salted_hmac("calendar", f"{user.pk}:{user.password}", algorithm="sha256").hexdigest()[
        :40
    ]


def path_for(user: User) -> str:
    return reverse("calendar", args=[user.pk, _secret(user)])


def feed(request: HttpRequest, user_id: int, secret: str) -> HttpResponse:
    actor = Actor.of(User.objects.filter(pk=user_id).first())
    if not actor or not actor.participant or not constant_time_compare(secret, _secret(actor.user)):
        raise Http404
    calendar = Calendar(version="2.0", prodid="-//ICAP Ledger//Deadlines//EN")
    calendar.add("x-wr-calname", "ICAP deadlines")
    for each in deadlines.of(actor.participant):
        identity = hashlib.sha256(
            repr((each.participant, each.matter, each.subject, each.ref)).encode()
        ).hexdigest()
        cost = "" if each.cost is None else f" ({words.money(each.cost)})"
        entry = Event(uid=f"{identity[:32]}@icap-ledger")
        for name, value in (
            ("dtstamp", clock.now()),
            ("dtstart", each.due),
            ("summary", each.text),
            ("description", f"If it is missed: {each.consequence}{cost}"),
        ):
            entry.add(name, value)
        calendar.add_component(entry)
    return HttpResponse(calendar.to_ical(), "text/calendar; charset=utf-8")
