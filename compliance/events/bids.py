"""Day-Ahead bids, outages and the limits of co-located sites."""

from datetime import date
from typing import Annotated

from compliance.events import kinds
from compliance.events.fields import Day, HourlyMw, Label, Mw, Name, Ref, ResourceId, Time
from compliance.events.shapes import OnDay, OverDays, OverHours
from compliance.market import words
from compliance.market.calendar import DAY
from compliance.market.hours import day_of


class Bid(OnDay, tag="bid", kw_only=True):
    """What a resource bid or scheduled in the Day-Ahead Market for one day."""

    title = "Day-Ahead bid"
    key_fields = ("resource", "day")

    resource: ResourceId
    day: Day
    uol_mw: Annotated[HourlyMw | None, Label("Normal Upper Operating Limit")] = None
    emergency_uol_mw: Annotated[HourlyMw | None, Label("Emergency Upper Operating Limit")] = None
    scheduled_mw: Annotated[HourlyMw | None, Label("Scheduled bilaterally")] = None
    withdrawal_mw: Annotated[HourlyMw | None, Label("Withdrawal bid", "For storage.")] = None

    @property
    def happened(self) -> date:
        return self.day - DAY

    def describe(self) -> str:
        offer = "no upper limit" if self.uol_mw is None else self.shown("uol_mw")
        return f"{self.resource} bid {offer} for {words.day(self.day)}"


class BidsComplete(OverDays, tag="bids_complete", kw_only=True):
    """The Day-Ahead record of these days is all in, so a resource with no bid did not bid."""

    title = "Bids complete"
    key_fields = ("first_day", "last_day")

    first_day: Day
    last_day: Day

    @property
    def happened(self) -> date:
        return self.last_day - DAY

    def describe(self) -> str:
        return f"All bids are in for {words.day(self.first_day)} to {words.day(self.last_day)}"


class Outage(OverHours, tag="outage", kw_only=True):
    """An outage or derate. To extend it, record it again under the same reference."""

    title = "Outage"
    key_fields = ("resource", "ref")

    resource: ResourceId
    ref: Ref
    start: Time
    end: Annotated[Time | None, Label("End", "Empty while it lasts.")] = None
    mw: Annotated[Mw | None, Label("Unavailable", "Empty means the whole unit.")] = None
    kind: Annotated[
        str,
        kinds.Choice.of(
            forced="Forced", planned="Planned", maintenance="Maintenance", temperature="Temperature"
        ),
    ]
    cause: Annotated[Name | None, Label("Cause", "Write “fuel” for a lack of fuel.")] = None
    notified_at: Annotated[Time | None, Label("Notified at", "Empty means in time.")] = None

    @property
    def for_lack_of_fuel(self) -> bool:
        return self.kind == "forced" and (self.cause or "").casefold() == "fuel"

    @property
    def happened(self) -> date | None:
        return day_of(self.notified_at) if self.notified_at else None

    def describe(self) -> str:
        size = "the whole unit" if self.mw is None else words.mw(self.mw)
        cause = f" ({self.cause})" if self.cause else ""
        return f"{self.resource}: {self.kind} outage {self.ref}{cause} of {size}, {self.when}"


class CsrLimit(OnDay, tag="csr_limit", kw_only=True):
    """The Scheduling Limits of a site of Co-located Storage Resources for one day."""

    title = "Co-located site limit"
    key_fields = ("site", "day")

    site: Annotated[str, kinds.Identifier(names="site")]
    day: Day
    injection_mw: Annotated[HourlyMw, Label("Injection limit")]
    withdrawal_mw: Annotated[HourlyMw | None, Label("Withdrawal limit")] = None
    derate_mw: Annotated[HourlyMw | None, Label("Derate of the interconnection")] = None

    @property
    def happened(self) -> date:
        return self.day - DAY

    def describe(self) -> str:
        return f"Site {self.site} may inject {self.shown('injection_mw')} on {words.day(self.day)}"
