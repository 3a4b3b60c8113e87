"""A seeded, fictional market of NYISO's size, or a multiple of it."""

import random
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path
from typing import Any

from compliance.events import codec
from compliance.market.calendar import DAY, Month, Period, days_from
from compliance.market.hours import hours_of_day
from compliance.market.places import LOCALITIES, ZONES, lies_in, locality_of

Fields = dict[str, Any]
# The history ends in mid-month, where a nightly run has an average month to redo.
NEXT_DAY = date(2027, 5, 15)


def write(path: Path, events: Iterable[Fields]) -> Path:
    with path.open("w") as file:
        file.writelines(codec.to_json(each) + "\n" for each in events)
    return path


def _event(name: str, /, **fields: Any) -> Fields:
    return {"type": name, **fields}


class Market:
    def __init__(self, scale: int = 1, years: int = 1) -> None:
        self.random = random.Random(1)
        self.first_day = date(NEXT_DAY.year - years, 5, 1)
        self.units = {f"GEN-{n:05d}": 20 + n % 160 for n in range(700 * scale)}
        self.scrs = [f"SCR-{n:05d}" for n in range(5000 * scale)]
        self.lses = {f"LSE-{n:04d}": ZONES[n % len(ZONES)] for n in range(300 * scale)}
        self.owners, self.rips = 100 * scale, 20 * scale

    def history(self) -> Iterator[Fields]:
        yield from self._parties()
        for day in days_from(self.first_day, NEXT_DAY - DAY):
            month = Month.of(day)
            if day == month.period.first_day:
                yield from self._period(month.period)
            if day == month.first_day:
                yield from self._month(month)
            if (day.month, day.day) in ((8, 20), (2, 20)):
                yield from self._test(day)
            yield from self.bids(day)

    def _parties(self) -> Iterator[Fields]:
        owners = [f"OWNER-{n}" for n in range(self.owners)]
        rips = [f"RIP-{n}" for n in range(self.rips)]
        for name in (*owners, *rips, *self.lses):
            yield _event("participant", participant=name, name=f"Example {name.title()}")
        for kind, names, holders in (("generator", self.units, owners), ("scr", self.scrs, rips)):
            for n, name in enumerate(names):
                holder, zone = holders[n % len(holders)], ZONES[n % len(ZONES)]
                yield _event("resource", resource=name, participant=holder, kind=kind, zone=zone)

    def _period(self, period: Period) -> Iterator[Fields]:
        for name, mw in self.units.items():
            yield _event("rating", resource=name, month=period.months[0], dmnc_mw=mw + 10)
        for name in self.scrs:
            yield _event("scr_enrollment", resource=name, period=period, ucap_factor=1, acl_kw=900)
        for locality in LOCALITIES:
            load = sum(10 for zone in self.lses.values() if lies_in(locality_of(zone), locality))
            yield _event(
                "requirement",
                locality=locality,
                period=period,
                peak_load_mw=load,
                percent=100,
                translation_factor=0,
            )

    def _month(self, month: Month) -> Iterator[Fields]:
        for locality in LOCALITIES:
            yield _event("spot_price", locality=locality, month=month, price="6.25")
        for name, mw in (*self.units.items(), *((name, "0.3") for name in self.scrs)):
            yield _event("sale", resource=name, month=month, market="strip", ucap_mw=mw)
        for name, zone in self.lses.items():
            held = 9 if self.random.random() < 0.01 else 10
            yield _event("lse_load", participant=name, month=month, zone=zone, peak_mw=10)
            yield _event(
                "lse_capacity",
                participant=name,
                month=month,
                locality=locality_of(zone),
                ucap_mw=held,
            )

    def _test(self, day: date) -> Iterator[Fields]:
        ref = f"TEST-{day}"
        yield _event(
            "scr_call", ref=ref, kind="test", zones=ZONES, start=f"{day}T16:00", end=f"{day}T17:00"
        )
        for name in self.scrs:
            kw = self.random.randrange(240, 400)
            yield _event("scr_performance", resource=name, call=ref, reduction_kw=[kw])

    def bids(self, day: date) -> Iterator[Fields]:
        """A value for each hour. A third of the units vary theirs, and 1% of days fall short."""
        hours = len(hours_of_day(day))
        for n, (name, mw) in enumerate(self.units.items()):
            limits = [mw + (hour + n) % 7 * (n % 3 == 0) for hour in range(hours)]
            if self.random.random() < 0.01:
                limits[self.random.randrange(hours)] = mw - self.random.randrange(1, 20)
            yield _event("bid", resource=name, day=day, uol_mw=limits)
        yield _event("bids_complete", first_day=day, last_day=day)
