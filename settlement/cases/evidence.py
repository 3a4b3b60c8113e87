"""The events behind a notice, with nothing in them of another participant's."""

from decimal import Decimal
from typing import Any

from compliance.events import codec, steps
from compliance.events.base import Event
from compliance.events.bids import Outage
from compliance.events.buyers import LoadShift
from compliance.events.calls import SreCall
from compliance.events.capacity import Sale, ShortfallCover, ShortfallPurchase
from compliance.events.parties import Resource
from compliance.events.scr_calls import ScrCall, ScrDataWaiver
from compliance.log.models import StoredEvent
from compliance.market.calendar import Month
from compliance.market.hours import day_of
from settlement.cases.state import findings_in
from settlement.tariff import recomputing

OTHER = "another participant"


def bundle(notice: steps.Notice) -> str:
    findings = findings_in(notice)
    positions = {position for each in findings for position in each.events}
    used = dict.fromkeys(parameter for each in findings for parameter in each.parameters)
    return codec.to_json(
        recomputing.Evidence(
            format=recomputing.FORMAT,
            notice=notice.number,
            participant=notice.participant,
            amount=f"{notice.amount:.2f}",
            assessed_on=notice.assessed_on,
            rules_version=notice.rules_version,
            checkpoint=notice.checkpoint,
            parameters=list(used),
            findings=[
                recomputing.Claim(each.id, each.rule, each.subject, each.period, str(each.amount))
                for each in findings
            ],
            events=[_fields(event) for event in events_for(notice.participant, positions)],
        )
    )


def _fields(event: Event) -> dict[str, Any]:
    return {**codec.from_json(codec.encode(event)), "log": {"position": event.position}}


def events_for(participant: str, positions: set[int]) -> list[Event]:
    listed = sorted(positions)
    pages = (listed[start : start + 5000] for start in range(0, len(listed), 5000))
    events = [
        row.event
        for page in pages
        for row in StoredEvent.objects.filter(position__in=page).order_by("position")
    ]
    return redacted(events, participant)


def redacted(events: list[Event], participant: str) -> list[Event]:
    """Keeps what the rules need of a resource's time with someone else, and no more."""
    registrations: dict[str, list[Resource]] = {}
    for each in sorted((e for e in events if isinstance(e, Resource)), key=lambda e: e.since or ""):
        registrations.setdefault(each.resource, []).append(each)

    def own(resource: str, month: Month) -> bool:
        held = [each for each in registrations.get(resource, ()) if (each.since or month) <= month]
        return bool(held) and participant in (held[-1].participant, held[-1].bidding_entity)

    def masked(name: str | None) -> str | None:
        return name if name in (None, participant) else OTHER

    kept = []
    for event in events:
        changes: dict[str, Any] = {}
        match event:
            case Resource():
                changes = {
                    "participant": masked(event.participant),
                    "bidding_entity": masked(event.bidding_entity),
                }
            case SreCall() | ScrCall() if event.resources:
                changes = {
                    "resources": tuple(each for each in event.resources if each in registrations)
                    or None
                }
            # A second test may have fallen in another RIP's month.
            case ScrDataWaiver() if event.participant != participant:
                changes = {"participant": OTHER, "reason": "Withheld"}
            case Outage() if not own(event.resource, Month.of(day_of(event.start))):
                changes = {"cause": "fuel" if event.for_lack_of_fuel else None}
            case LoadShift():
                changes = {"losing": masked(event.losing), "gaining": masked(event.gaining)}
            case Sale() if not own(event.resource, event.month):
                # Only the fact that it supplied capacity counts, toward a certified term.
                changes = {
                    "ucap_mw": Decimal(1),
                    "market": "strip",
                    "ref": "withheld",
                    "sold_on": None,
                }
            case ShortfallCover() | ShortfallPurchase() if not own(event.resource, event.month):
                continue
        kept.append(event.replace(note=None, position=event.position, **changes))
    return kept
