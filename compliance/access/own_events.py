"""What a participant may record and read. The server says when it was received."""

from collections import defaultdict
from datetime import timedelta
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from compliance.access.models import Account
from compliance.directory import Tenure
from compliance.events.base import Event
from compliance.events.bids import Outage
from compliance.events.calls import SreCall
from compliance.events.catalogue import FACT_TYPES
from compliance.events.firm_fuel import FirmFuelPlanChange
from compliance.events.scr import Meter, ScrChangeOfLoad, ScrChangeOfStatus
from compliance.events.scr_calls import ScrCall, ScrPerformance
from compliance.events.shapes import InPeriod, InYear
from compliance.intake.admission import OnlyTypes, refuse
from compliance.intake.problems import Place, Report
from compliance.log.append import Stamp
from compliance.log.models import StoredEvent
from compliance.log.reading import StoredLog
from compliance.market.calendar import ALWAYS, Month
from compliance.market.hours import common, hour_of
from compliance.shelf import Shelf

# For each type that a participant may record, the field that the server fills in.
STAMPED = {
    "outage": "notified_at",
    "scr_change_of_status": "reported",
    "scr_change_of_load": "reported",
    "meter": "received",
    "scr_performance": "received",
    "firm_fuel_election": "received",
    "firm_fuel_plan": "day",
    "firm_fuel_plan_change": "notified",
}
# A bidding entity that does not hold the resource deals only in these.
_BIDDERS_TYPES = ("bid", "outage", "sre_response")


# How long after the fact a participant may still report what would excuse it.
_GRACE = timedelta(hours=1)


class OwnEvents(OnlyTypes):
    supplied = {name: (field,) for name, field in STAMPED.items()}

    def __init__(self, participant: str, stamp: Stamp) -> None:
        super().__init__(STAMPED)
        self.stamp = stamp
        self.shelf = Shelf(StoredLog())
        self.tenures: dict[str, list[Tenure]] = defaultdict(list)
        self._recorded: dict[tuple[type[Event], str], dict[str, Event]] = {}
        self._warned = False
        for tenure in Tenure.objects.filter(participant=participant):
            self.tenures[tenure.resource].append(tenure)

    def before(self, fields: dict[str, Any], place: Place, report: Report) -> dict[str, Any]:
        name = fields.get("type")
        if not isinstance(name, str) or name not in STAMPED:
            raise refuse("type", name, f"a type that you may record: {', '.join(self.types)}")
        if fields.get(STAMPED[name]) and not self._warned:
            self._warned = True
            report.warn(
                place, f"{STAMPED[name]} is set to when the ISO received it, whatever is given"
            )
        return fields | {STAMPED[name]: self.stamp.now if name == "outage" else self.stamp.today}

    def after(self, event: Event) -> Event:
        super().after(event)
        resource = event.key_values[0]
        earlier = self._earlier(event)
        # A RIP sends an SCR's older meter data for its ACL, but never replaces another RIP's.
        history = (
            isinstance(event, Meter)
            and not earlier
            and any(
                each.holds and each.last_month >= event.span.first
                for each in self.tenures[resource]
            )
        )
        owned = all(self._owns(resource, each) for each in (event, earlier or event))
        if not history and not owned:
            raise refuse("resource", resource, "a resource that you hold at that time")
        # What runs on past a handover would change the next holder's findings.
        lasts = isinstance(event, Outage | ScrChangeOfStatus | ScrChangeOfLoad)
        if lasts and not self._has(resource, event.span.last, event):
            name = "end" if isinstance(event, Outage) else "last_month"
            raise refuse(name, getattr(event, name), "an end before the resource changes hands")
        if isinstance(event, Outage):
            self._guard_past_calls(event, earlier if isinstance(earlier, Outage) else None)
        if earlier is None:
            return event
        stamped = STAMPED[event.type_name()]
        as_before = {
            name: getattr(earlier, name)
            for name in (stamped, "note", "waived")
            if name in event.fields()
        }
        # Sending the same again must not make it late.
        # Where an empty stamp means “never told”, though, telling is news.
        told = getattr(earlier, stamped) is not None or stamped in ("notified_at", "received")
        if told and event.replace(**as_before) == earlier.replace():
            return earlier.replace()
        self._guard_the_past(event, earlier)
        return event

    def _earlier(self, event: Event) -> Event | None:
        filed = (type(event), event.subject)
        if filed not in self._recorded:
            self._recorded[filed] = {each.key: each for each in self.shelf.of(*filed)}
        return self._recorded[filed].get(event.key)

    def _owns(self, resource: str, event: Event) -> bool:
        month = event.span.first
        if isinstance(event, ScrPerformance):
            calls = self.shelf.of(ScrCall, event.call)
            month = calls[0].span.first if calls else Month.of(self.stamp.today).number
        elif event.type_name().startswith("firm_fuel"):
            month = min(max(Month.of(self.stamp.today).number, month), event.span.last)
        return self._has(resource, month, event)

    def _has(self, resource: str, month: int, event: Event) -> bool:
        return any(
            each.first_month <= month <= each.last_month
            and (each.holds or event.type_name() in _BIDDERS_TYPES)
            for each in self.tenures[resource]
        )

    def _guard_past_calls(self, outage: Outage, earlier: Outage | None) -> None:
        """An outage excuses an SRE hour whenever it was notified, so a late one needs the ISO."""
        past = range(hour_of(self.stamp.now - _GRACE))
        for call in self.shelf.every(SreCall):
            covered = common(common(call.hours, outage.hours), past)
            if outage.resource in call.resources and any(
                earlier is None or hour not in earlier.hours for hour in covered
            ):
                raise refuse(
                    "end" if earlier else "start",
                    outage.end if earlier else outage.start,
                    f"an outage that leaves out the past hours of SRE call {call.ref}: "
                    "ask the ISO to record those",
                )

    def _guard_the_past(self, event: Event, earlier: Event) -> None:
        """These rules read the latest version, so a correction could erase what has happened."""
        ask = "no change to what has already happened: ask the ISO to correct that"
        now = self.stamp.now
        if isinstance(earlier, Outage) and isinstance(event, Outage) and earlier.start < now:
            for name in ("start", "mw", "kind", "cause"):
                if getattr(event, name) != getattr(earlier, name):
                    raise refuse(name, getattr(event, name), ask)
            if (
                earlier.for_lack_of_fuel
                and event.end
                and event.end < min(earlier.end or now, now - _GRACE)
            ):
                raise refuse("end", event.end, ask)
        if (
            isinstance(earlier, ScrChangeOfStatus | ScrChangeOfLoad)
            and earlier.first_month.first_day <= self.stamp.today
        ):
            raise refuse("first_month", earlier.first_month, ask)
        if isinstance(earlier, FirmFuelPlanChange) and earlier.notified:
            raise refuse("day", earlier.day, "a change that has not been notified yet")


def visible_to(participant: str) -> QuerySet[StoredEvent]:
    """The events of its resources in the months that it had them, and those that name only it."""
    tenures = Tenure.objects.filter(participant=participant)
    then = tenures.filter(
        resource=OuterRef("subject"),
        first_month__lte=OuterRef("first_month"),
        last_month__gte=OuterRef("first_month"),
    )
    always = tenures.filter(holds=True, first_month=ALWAYS.first, last_month=ALWAYS.last).values(
        "resource"
    )
    by_key = {name: each.key_fields[each.subject_index] for name, each in FACT_TYPES.items()}
    # These are not filed under the month in which they happened, and a registration names others.
    undated = ("fuel_determination", "host_load")
    dated = [
        name
        for name, subject in by_key.items()
        if subject == "resource" and name not in ("resource", *undated)
    ]
    # One of these may tell of any month of its term, and so of any holder in it.
    termed = [name for name in dated if issubclass(FACT_TYPES[name], InPeriod | InYear)]
    throughout = then.filter(holds=True, last_month__gte=OuterRef("last_month"))
    authors = Account.objects.filter(participant=participant).values("user__username")
    own = Q(
        type__in=[name for name, subject in by_key.items() if subject == "participant"],
        subject=participant,
    )
    own |= Q(type__in=undated, subject__in=always)
    own |= Q(Exists(then.filter(holds=True)), type__in=set(dated) - set(termed))
    own |= Q(Exists(throughout) | Q(author__in=authors), type__in=termed)
    own |= Q(
        Exists(then),
        type__in=_BIDDERS_TYPES,
        subject__in=tenures.filter(holds=False).values("resource"),
    )
    # Naming the subjects outright lets the database use its indexes on a very large log.
    listed = list(tenures)
    own &= Q(type__in=FACT_TYPES, subject__among={participant, *(each.resource for each in listed)})
    performances = [
        ScrPerformance(resource=each.resource, call=call.ref, reduction_kw=()).key
        for call in Shelf(StoredLog()).every(ScrCall)
        for each in listed
        if each.holds and each.first_month <= call.span.first <= each.last_month
    ]
    return StoredEvent.objects.filter(own | Q(key__among=performances))
