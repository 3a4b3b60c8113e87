"""The field types that events are declared with."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

from compliance.events import kinds
from compliance.market.calendar import Month, Period, Year
from compliance.market.places import LOCALITIES, ZONES
from compliance.market.quantities import Number


@dataclass(frozen=True)
class Label:
    """What forms, pages and the manual call a field."""

    text: str
    help: str = ""


MW = kinds.Quantity("MW")
KW = kinds.Quantity("kW")
ZONE = kinds.Choice.of(ZONES)
RESOURCE = kinds.Identifier(names="resource")

Id = Annotated[str, kinds.Identifier()]
Ref = Annotated[str, kinds.Identifier(), Label("Reference")]
ParticipantId = Annotated[str, kinds.Identifier(names="participant")]
ResourceId = Annotated[str, RESOURCE]
Name = Annotated[str, kinds.Text(200, one_line=True)]
Text = Annotated[str, kinds.Text()]
Flag = Annotated[bool, kinds.Flag()]
Waived = Annotated[Flag, Label("Deadline waived", "FERC or the ISO excused a missed deadline.")]
Zone = Annotated[str, ZONE]
Locality = Annotated[str, kinds.Choice.of(LOCALITIES)]

Day = Annotated[date, kinds.Day()]
Received = Annotated[Day | None, Label("Received on", "Empty means in time.")]
Time = Annotated[datetime, kinds.Time()]
MonthName = Annotated[Month, kinds.Named(Month)]
PeriodName = Annotated[Period, kinds.Named(Period), Label("Capability Period")]
YearName = Annotated[Year, kinds.Named(Year), Label("Capability Year")]
ClockHour = Annotated[int, kinds.Quantity(places=0, most=23)]

Mw = Annotated[Decimal, MW]
Kw = Annotated[Decimal, KW]
Dollars = Annotated[Decimal, kinds.Quantity("$", places=2, most=10**12)]
Share = Annotated[Decimal, kinds.Quantity(places=6, most=1)]
Factor = Annotated[Decimal, kinds.Quantity(places=6, most=10)]
CapacityPrice = Annotated[Decimal, kinds.Quantity("$/kW-month", places=6)]

PeakHours = Annotated[tuple[datetime, ...], kinds.Several(kinds.Time()), Label("Hours beginning")]

Hourly = int | Decimal | tuple[int | Decimal | None, ...]
HourlyMw = Annotated[Hourly, kinds.EachHour(MW)]


def readings(value: Hourly | None, hours: int) -> Sequence[Number | None]:
    """A value for each hour, with None where nothing was given."""
    return value if isinstance(value, tuple) else [value] * hours


def or_zero(value: Hourly | None, hours: int) -> list[Number]:
    """Only for fields where the rules say that nothing given is nothing offered."""
    return [each or 0 for each in readings(value, hours)]
