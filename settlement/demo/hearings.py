"""The demo's cases, taken to every stage."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile

from compliance.log.append import Stamp
from compliance.market.hours import at
from settlement.cases import actions, files
from settlement.cases.models import Case
from settlement.demo import people

Key = tuple[str, str, str]
JULY = ("bidding", "HARBOR-1", "2026-07")
JUNE = ("bidding", "DUNE-GT", "2026-06")
MAY = ("bidding", "RIDGE-CC", "2026-05")
OVERSALE = ("oversale", "GUST-WIND", "2026-08")
PURCHASE = ("spot_purchase", "GUST-WIND", "2026-09")
SRE = ("sre", "NORTH-TIE", "2026-07")
JANUARY = ("bidding", "HARBOR-1", "2027-01")
CURTAILED = ("export_curtailment", "HARBOR-1", "2026-07")
SEPTEMBER = ("bidding", "RIDGE-CC", "2026-09")
FEE = ("supplemental_supply", "NYC", "2026-07")


def take(day: str, key: Key, action: str, by: str = "officer", **given: Any) -> None:
    case = Case.objects.get(rule=key[0], subject=key[1], month=key[2])
    actor = people.actor(case.participant.lower() if action in ("respond", "dispute") else by)
    [file] = files.files_of([case.pk])
    stamp = Stamp(actor.name, at(date.fromisoformat(day), 10))
    actions.act(
        case.pk,
        action,
        actor,
        stamp,
        actions.Given(**given),
        file.version if actor.is_staff else "",
    )


def october() -> None:
    for key in (JULY, JUNE, MAY, OVERSALE, PURCHASE, SRE, SEPTEMBER, FEE):
        take("2026-10-02", key, "assign", assignee="officer")
        take("2026-10-02", key, "notice")
    log = SimpleUploadedFile("pump-log.csv", b"time,event\n2026-07-21 04:40,Feed pump tripped\n")
    take(
        "2026-10-08",
        JULY,
        "respond",
        text="The pump tripped twenty minutes before the market closed, and we "
        "told you as soon as the unit was safe.",
        attachments=[log],
    )
    take(
        "2026-10-09",
        JULY,
        "comment",
        text="The pump log bears them out for 22 July, but not for the other two days.",
    )
    take("2026-10-09", MAY, "respond", text="Your bidding portal was down that morning.")
    take("2026-10-13", MAY, "withdraw", text="We confirmed the portal's outage.")
    take(
        "2026-10-20",
        JULY,
        "impose",
        amount=Decimal(50000),
        text="Lowered for the day on which the pump tripped.",
    )
    for key in (JUNE, OVERSALE, PURCHASE, SEPTEMBER, FEE):
        take("2026-10-20", key, "impose")
    take("2026-10-21", SRE, "respond", text="The neighbouring area curtailed our schedule.")


def december() -> None:
    take("2026-12-01", JULY, "dispute", text="The limit on 15 July was a temperature derate.")
    take("2026-12-16", JULY, "decide", amount=Decimal(42000), text="Settled in mediation.")


def january() -> None:
    take("2027-01-18", JANUARY, "notice")
    take(
        "2027-01-19",
        ("bidding", "MILL-HYDRO", "2026-08"),
        "dismiss",
        text="The ISO itself asked the unit to hold water.",
    )
    take("2027-01-20", SEPTEMBER, "dispute", text="We declared this derate by telephone.")
    take("2027-01-21", SRE, "impose")
    take("2027-01-22", CURTAILED, "notice")
    take(
        "2027-01-27",
        CURTAILED,
        "respond",
        text="Please hear this together with our July bidding case.",
    )


def february() -> None:
    for key in (
        ("bidding", "HARBOR-2", "2026-12"),
        ("scr_provisional", "SCR-BAKERY", "2026-10"),
        ("scr_portfolio", "J", "2026-07"),
    ):
        take("2027-02-10", key, "notice")
