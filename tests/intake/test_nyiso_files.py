import csv
import io
import zipfile
from collections import Counter
from decimal import Decimal

import pytest

from tests.support.files import errors_in, events_in, warnings_in
from tests.support.real_files import DATA, needs_real_files

HEADER = "Time Stamp,Name,PTID,LBMP ($/MWHr)\n"


def real(name, how=events_in):
    return how((DATA / name).read_bytes(), name=name)


def prices(name):
    return {(each["location"], each["day"]): each["price"] for each in real(f"{name}_zone_csv.zip")}


def test_intervals_are_weighted_by_length_and_forecasts_left_out():
    stamps = ["00:02", "00:10", *(f"00:{n}" for n in range(15, 60, 5)), "01:00", "01:05", "01:10"]
    rows = [
        f"07/14/2026 {each}:00,PJM,1,{330 if each == '00:02' else 30}"
        for each in [*stamps, "01:15", "01:30", "01:45", "02:00"]
    ]
    [event] = events_in(HEADER + "\n".join(rows))
    # (2 × 330 + 58 × 30) ÷ 60
    assert event["price"] == [40, *[None] * 23]


def test_day_ahead_prices_are_refused_by_their_name():
    table = HEADER + "07/14/2026 23:00,PJM,1,30"
    assert "holds Day-Ahead prices" in errors_in(table, name="20260714damlbmp_zone.csv")
    assert "Only its name could tell" in warnings_in(table, name="prices.csv")


@needs_real_files
@pytest.mark.parametrize(("month", "days"), [("202403", 31), ("202406", 30)])
def test_dispatch_intervals_give_nyisos_hourly_prices_exactly(month, days):
    hourly = prices(f"{month}01rtlbmp")
    assert len(hourly) == 15 * days
    assert prices(f"{month}01realtime") == hourly


@needs_real_files
def test_in_november_2024_one_half_cent_is_rounded_the_other_way():
    """The twelve prices of that hour add up to $508.26, so their mean is $42.355."""
    hourly, ours = prices("20241101rtlbmp"), prices("20241101realtime")
    assert [
        (*key, str(posted), str(computed))
        for key in hourly
        for posted, computed in zip(hourly[key], ours[key], strict=True)
        if posted != computed
    ] == [("O H", "2024-11-04", "42.35", "42.36")]


@needs_real_files
def test_the_two_autumn_hours_are_told_apart_by_order():
    assert prices("20241101rtlbmp")["PJM", "2024-11-03"][1:3] == [
        Decimal("21.25"),
        Decimal("21.99"),
    ]


@needs_real_files
@pytest.mark.parametrize("name", ["20250301rtlbmp", "20250301realtime"])
def test_an_unfinished_day_has_only_its_finished_hours(name):
    """The files were fetched at about 10:30."""
    day = prices(name)["PJM", "2025-03-05"]
    assert [each is not None for each in day] == [True] * 10 + [False] * 14


@needs_real_files
def test_moved_and_added_columns_do_no_harm():
    member = zipfile.ZipFile(DATA / "20241101rtlbmp_zone_csv.zip").read("20241103rtlbmp_zone.csv")
    moved = "\n".join(
        ",".join(["x", *row[::-1]]) for row in csv.reader(io.StringIO(member.decode()))
    )
    assert events_in(moved) == events_in(member)


@needs_real_files
@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("20241101damlbmp_zone_csv.zip", "The tariff uses the real-time LBMP"),
        ("spot_2026_11_not_posted.html", "not posted yet"),
    ],
)
def test_what_is_refused(name, reason):
    assert reason in real(name, errors_in)


@needs_real_files
def test_the_spot_auction_page():
    posted = {"NYCA": "6", "G-J": "6", "NYC": "12.6", "LI": "10.13"}
    found = {each["locality"]: (each["month"], each["price"]) for each in real("spot_2026_10.html")}
    assert found == {name: ("2026-10", Decimal(each)) for name, each in posted.items()}


@needs_real_files
def test_the_gold_book_adds_up_to_its_own_totals_row():
    events = real("2019-NYCA-Generators.xlsx")
    totals = Counter()
    for each in events:
        totals[each.get("month")] += each.get("dmnc_mw", 0)
    assert (totals["2019-05"], totals["2019-11"]) == (Decimal("39294.5"), Decimal("41790.4"))
