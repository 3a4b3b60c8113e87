"""Each layout gives hour n of the day the value 100 + n."""

from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from compliance.intake.batch import Batch
from compliance.intake.offline import in_memory
from tests.support.files import errors_in, events_in, warnings_in
from tests.support.market import NOW, bid, unit
from tests.support.workbooks import xlsx

JULY, AUTUMN, SPRING = "2026-07-14", "2026-11-01", "2027-03-14"


def by_row(header, day, labels):
    rows = [f"G1,{day},{label},{100 + n}" for n, label in enumerate(labels)]
    return "\n".join([f"resource,day,{header},uol_mw", *rows])


def by_column(day, labels):
    values = [str(100 + n) for n in range(len(labels))]
    return f"resource,day,{','.join(map(str, labels))}\nG1,{day},{','.join(values)}"


def stamped(header, stamps):
    rows = [f"G1,{stamp},{100 + n}" for n, stamp in enumerate(stamps)]
    return "\n".join([f"resource,{header},uol_mw", *rows])


def newest_first(table):
    header, *rows = table.splitlines()
    return "\n".join([header, *rows[::-1]])


def autumn(summer, winter):
    marked = [(0, summer), (1, summer), *((hour, winter) for hour in range(1, 24))]
    return [f"{AUTUMN} {hour:02d}:00{mark}" for hour, mark in marked]


ENDS = [datetime(2026, 7, 14) + timedelta(hours=n) for n in range(1, 25)]
LAYOUTS = {
    "beginning": (JULY, by_row("hour beginning", JULY, range(24))),
    "ending": (JULY, by_row("HE", JULY, range(1, 25))),
    "HE in the cells": (JULY, by_row("hour", JULY, [f"HE{n:02d}" for n in range(1, 25)])),
    "24:00": (JULY, by_row("time", JULY, [f"{n}:00" for n in range(1, 25)])),
    "ends with dates": (JULY, stamped("Hour Ending", [f"{e:%m/%d/%Y %I:%M %p}" for e in ENDS])),
    "UTC": (JULY, stamped("timestamp", [f"{e + timedelta(hours=3):%FT%R}Z" for e in ENDS])),
    "date cells": (
        JULY,
        xlsx(
            {
                "bids": [
                    ["resource", "hour ending", "uol_mw"],
                    *(["G1", end, 100 + n] for n, end in enumerate(ENDS)),
                ]
            }
        ),
    ),
    "columns beginning": (JULY, by_column(JULY, [f"HB{n}" for n in range(24)])),
    "columns ending": (JULY, by_column(JULY, [f"HE {n}" for n in range(1, 25)])),
    "columns of times": (JULY, by_column(JULY, [f"{n:02d}:00" for n in range(24)])),
    "offsets": (AUTUMN, stamped("time", autumn("-04:00", "-05:00"))),
    "EDT and EST": (AUTUMN, stamped("time", autumn(" EDT", " EST"))),
    "row order": (AUTUMN, stamped("time", autumn("", ""))),
    "newest first": (AUTUMN, newest_first(stamped("time", autumn("", "")))),
    "hour 25": (AUTUMN, by_row("hour", AUTUMN, [0, 1, 25, *range(2, 24)])),
    "column 25": (AUTUMN, by_column(AUTUMN, [0, 1, 25, *range(2, 24)])),
    "ending 2 twice": (AUTUMN, by_row("HE", AUTUMN, [1, 2, *range(2, 25)])),
    "spring": (SPRING, by_row("hour beginning", SPRING, [0, 1, *range(3, 24)])),
    "spring, ending": (SPRING, by_row("HE", SPRING, [1, 2, *range(4, 25)])),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_puts_each_value_in_its_hour(layout):
    day, content = LAYOUTS[layout]
    hours = {JULY: 24, AUTUMN: 25, SPRING: 23}[day]
    assert events_in(content, type_name="bid") == [bid(list(range(100, 100 + hours)), day)]


def test_hour_25_written_last_still_follows_hour_1():
    [event] = events_in(by_row("hour", AUTUMN, [*range(24), 25]))
    assert event["uol_mw"][:4] == [100, 101, 124, 102]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (by_row("hour", JULY, [0, 1, 1]), 'line 4: hour: found "1", expected an hour that is not'),
        (by_row("hour", AUTUMN, [0, 1, 1, 1]), "not given twice"),
        (by_row("hour", JULY, [0, 1, 25]), "only on the day that the clocks go back"),
        (by_row("hour", SPRING, [0, 1, 2]), "a time that exists"),
        (by_row("hour", JULY, range(25)), "hours 0 to 23, or 1 to 24"),
        (by_row("HE", JULY, range(24)), "midnight is 24:00"),
        (by_row("HE", AUTUMN, range(1, 26)), "After 24 it may mean the day's last hour"),
        (by_row("time", JULY, ["0:00", "0:15"]), "Only meter data in kWh"),
        (by_row("Period", JULY, [0, 1]), "name it hour beginning or hour ending"),
    ],
    ids=range(9),
)
def test_an_hour_that_cannot_be_placed_is_an_error(content, message):
    assert message in errors_in(content)


@pytest.mark.parametrize(("minutes", "kw"), [(5, 30), (15, 10)])
@pytest.mark.parametrize("ending", [False, True])
def test_intervals_of_kwh_are_summed_and_an_incomplete_hour_is_unreported(minutes, kw, ending):
    times = [datetime(2026, 7, 14) + timedelta(minutes=n) for n in range(0, 180, minutes)]
    times.remove(datetime(2026, 7, 14, 1, 15))
    shift = timedelta(minutes=minutes * ending)
    table = f"resource,Interval {'End' if ending else 'Start'},kWh\n" + "\n".join(
        f"S1,{each + shift},2.5" for each in times
    )
    assert events_in(table)[0]["load_kw"] == [Decimal(kw), None, Decimal(kw), *[None] * 21]
    assert "lacks some of its intervals" in warnings_in(table)


@pytest.mark.parametrize(("hours", "warned"), [(23, True), (24, False)])
def test_a_correction_that_covers_fewer_hours_is_warned_of(hours, warned):
    with Batch() as batch:
        batch.add_fields("in", [*unit(), bid(90), bid([80] * hours + [None] * (24 - hours))])
        in_memory(batch, NOW.date())
        said = "".join(batch.report.warnings.lines())
    assert ("for 23 hours, and replaces a day that had 24" in said) is warned
