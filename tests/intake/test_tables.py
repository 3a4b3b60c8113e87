"""Six types of event, saved in every way that we know, give the events of a clean JSON file."""

import csv
import io
import json
import re
from datetime import date, datetime

import pytest

from tests.support.files import errors_in, events_in, warnings_in, zipped
from tests.support.workbooks import xls, xlsx

SAMPLES = {
    "participant": [
        ["participant", "name"],
        ["007", "Société Example, Inc."],
        ["B", 'The "Birch"; Example'],
    ],
    "resource": [
        ["resource", "participant", "kind", "zone", "external"],
        ["23512", "007", "generator", "J", "false"],
        ["T1", "B", "system", "", "true"],
    ],
    "rating": [
        ["resource", "month", "dmnc_mw", "derating_factor"],
        ["23512", "2026-07", "1250.5", "0.05"],
        ["T1", "2026-11", "80", "0.125"],
    ],
    "spot_price": [
        ["locality", "month", "price", "shortage"],
        ["G-J", "2026-07", "12.41", "false"],
        ["LI", "2026-08", "3.5", "true"],
    ],
    "outage": [
        ["resource", "ref", "start", "end", "mw", "kind"],
        ["23512", "O1", "2026-07-04 06:00", "2026-07-14 14:30", "1000.25", "forced"],
        ["T1", "O2", "2026-12-01 00:00", "", "5", "forced"],
    ],
    "firm_fuel_election": [
        ["resource", "year", "mw", "received"],
        ["23512", "2026-2027", "1100.5", "2025-10-30"],
        ["T1", "2027-2028", "7", "2026-07-01"],
    ],
}
FIGURES = {"dmnc_mw", "derating_factor", "price", "mw"}


def clean(name):
    header, *rows = SAMPLES[name]
    flags = {"true": True, "false": False}
    events = (
        {"type": name} | {k: flags.get(v, v) for k, v in zip(header, row, strict=True) if v}
        for row in rows
    )
    return events_in("\n".join(map(json.dumps, events)))


def text(rows, delimiter=",", end="\n", **options):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, lineterminator=end, **options).writerows(rows)
    return buffer.getvalue()


def rewritten(rows, change, columns=None):
    header, *body = rows
    return [
        header,
        *(
            [
                change(cell) if cell and (columns is None or name in columns) else cell
                for name, cell in zip(header, row, strict=True)
            ]
            for row in body
        ),
    ]


def dated(rows, day, time, month):
    def change(cell):
        for pattern, style in (("%Y-%m-%d", day), ("%Y-%m-%d %H:%M", time), ("%Y-%m", month)):
            try:
                moment = datetime.strptime(cell, pattern)
            except ValueError:
                continue
            return moment.strftime(style) if style else moment
        return cell

    return rewritten(rows, change)


def continental(cell):
    return f"{float(cell):,}".translate(str.maketrans(",.", ".,"))


def as_excel_holds(rows):
    rows = rewritten(dated(rows, None, None, None), float, FIGURES)
    rows = rewritten(rows, lambda cell: (cell, "0.0%"), {"derating_factor"})
    known = {"true": True, "false": False, "23512": 23512, "007": (7, "000")}
    return rewritten(rows, lambda cell: known.get(cell, cell))


def renamed(rows, **names):
    return rewritten(rows, lambda cell: names.get(cell, cell))


WAYS = {
    **{
        encoding: lambda rows, encoding=encoding: text(rows).encode(encoding)
        for encoding in ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
    },
    "old Macintosh": lambda rows: text(rows, end="\r").encode("mac_roman"),
    "CRLF": lambda rows: text(rows, end="\r\n"),
    "no last line end": lambda rows: text(rows).strip("\n"),
    "all quoted": lambda rows: text(rows, quoting=csv.QUOTE_ALL),
    "tabs": lambda rows: text(rows, "\t"),
    "decimal commas": lambda rows: text(rewritten(rows, continental, FIGURES), ";"),
    "sep line": lambda rows: "sep=|\n" + text(rows, "|"),
    "titles and blank rows": lambda rows: text(
        [["Monthly report"], ["Prepared for review", ""], [], *rows[:2], [""] * 3, *rows[2:], []]
    ),
    "totals row": lambda rows: text([*rows, ["Total", *[""] * (len(rows[0]) - 2), "1,330.5"]]),
    "loud headers": lambda rows: text(
        [[f" {each.upper().replace('_', ' ')} " for each in rows[0]], *rows[1:]]
    ),
    "loud choices": lambda rows: text(rewritten(rows, " {} ".format, {"kind"})).replace(
        "forced", "FORCED"
    ),
    "moved columns": lambda rows: text([row[::-1] for row in rows]),
    "extra column": lambda rows: text([["Checked by", *rows[0]], *(["x", *r] for r in rows[1:])]),
    "thousands": lambda rows: text(rewritten(rows, lambda cell: f"{float(cell):,}", FIGURES)),
    "dollars": lambda rows: text(rewritten(rows, "$ {}".format, {"price"})),
    "percent": lambda rows: text(renamed(rows, **{"0.05": "5%", "0.125": "12.5 %"})),
    "ids made numbers": lambda rows: text(renamed(rows, **{"23512": "23512.0", "007": '="007"'})),
    "US dates": lambda rows: text(dated(rows, "%-m/%-d/%Y", "%-m/%-d/%y %-I:%M %p", "%b-%y")),
    "dates in words": lambda rows: text(dated(rows, "%B %-d, %Y", "%d-%b-%Y %H:%M", "%B %Y")),
    "day first": lambda rows: text(dated(rows, "%d/%m/%Y", "%d/%m/%Y %H:%M", "%m/%Y")),
    "short years": lambda rows: text(renamed(rows, **{"2026-2027": "2026/27"})),
    "places by name": lambda rows: text(renamed(rows, J="N.Y.C.", LI="LONGIL", **{"G-J": "GHIJ"})),
    "yes and no": lambda rows: text(renamed(rows, true="Yes", false="no")),
    "xlsx": lambda rows: xlsx({"Sheet1": as_excel_holds(rows)}),
    "xlsx of 1904": lambda rows: xlsx({"Sheet1": as_excel_holds(rows)}, date_1904=True),
    "xlsx of text": lambda rows: xlsx({"Sheet1": [["A title"], [], *rows]}),
    "xls": lambda rows: xls({"Sheet1": as_excel_holds(rows)}),
    "zip": lambda rows: zipped(**{"a/b.csv": text(rows), "__MACOSX/._b.csv": b"\0\5"}),
    "zipped xlsx": lambda rows: zipped(book=xlsx({"Sheet1": as_excel_holds(rows)})),
}


@pytest.mark.parametrize("way", WAYS)
def test_each_way_of_saving_gives_the_clean_events(way):
    for name, rows in SAMPLES.items():
        assert events_in(WAYS[way](rows)) == clean(name), name


@pytest.mark.parametrize("save", [xlsx, xls])
def test_a_workbook_has_a_sheet_for_each_type(save):
    book = save({"Read me": [["Ask the desk"]]} | SAMPLES)
    assert events_in(book) == [event for name in SAMPLES for event in clean(name)]
    assert "sheet Read me: left out this sheet" in warnings_in(book)


def test_the_type_comes_from_a_column_or_the_sheets_name():
    header, row = ["resource", "month", "ucap_mw"], ["G1", "2026-07", 5]
    typed = text([["Type", *header], ["Shortfall Cover", *row], ["shortfall_purchase", *row]])
    assert [each["type"] for each in events_in(typed)] == ["shortfall_cover", "shortfall_purchase"]
    assert events_in(xlsx({"Shortfall covers": [header, row]}))[0]["type"] == "shortfall_cover"


@pytest.mark.parametrize(
    ("written", "period"), [("Summer 2026", "summer-2026"), ("Winter 2026/27", "winter-2026-2027")]
)
def test_periods(written, period):
    [window] = events_in(f"period,first_hour,last_hour\n{written},13,18")
    assert window["period"] == period


def test_a_date_that_could_be_either_is_month_first():
    [event] = events_in("first_day,last_day\n7/4/2026,7/5/2026")
    assert (event["first_day"], event["last_day"]) == ("2026-07-04", "2026-07-05")


@pytest.mark.parametrize(
    ("way", "name", "warning"),
    [
        ("day first", "outage", "read day first, since end can be read no other way"),
        ("extra column", "rating", "left out what is no field: “Checked by”"),
        ("totals row", "rating", "line 4: left out the totals row"),
        ("cp1252", "participant", 'read as cp1252. If "Société" is wrong'),
    ],
)
def test_what_was_assumed_is_said(way, name, warning):
    assert warning in warnings_in(WAYS[way](SAMPLES[name]))
    assert warnings_in(text(SAMPLES[name])) == ""


RATING = ["resource", "month", "dmnc_mw"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("resource,month,dmnc_mw,deratng_factor\nG,2026-07,5,0.1", "did you mean derating_factor"),
        ("resourse,month,dmnc_mw\nG,2026-07,5", "did you mean resource"),
        ("resource;month;dmnc_mw\nG;2026-07;1.250", "reads only one way"),
        ("resource,month,dmnc_mw\nG,2026-07,5 kW", 'line 2: dmnc_mw: found "5 kW"'),
        ("resource,month,dmnc_mw (kW)\nG,2026-07,5", "takes dmnc_mw in MW, not kW"),
        ("resource,month,dmnc_mw\nG,2026-07,1,250", "found 4 cells, expected 3"),
        ("resource,month,dmnc_mw\n2.35E+07,2026-07,5", "Excel has turned this one into a number"),
        ("resource,month,dmnc_mw\nG,2026-07,#N/A", "one of Excel's errors"),
        ("resource,month,dmnc_mw,DMNC MW\nG,2026-07,5,6", "twice"),
        ("first_day,last_day\n13/4/2026,4/14/2026\n4/15/2026,4/16/2026", "only one way"),
        ("first_day,last_day\n04.07.2026,05.07.2026", "only one way"),
        (xlsx({"Sheet1": [RATING, ["G", date(2026, 7, 26), 5]]}), "a month, or its first day"),
        (xlsx({"Sheet1": [RATING, ["G", "2026-07", 5]]})[:900], "cannot be opened"),
        (xls({"Sheet1": [RATING, ["G", "2026-07", 5]]})[:900], "the workbook is damaged"),
        (b"%PDF-1.7", "this is a PDF"),
        ("a,b\n1,2", "no row has the headers"),
    ],
    ids=lambda each: re.sub(r"\W+", " ", each)[:40] if isinstance(each, str) else "binary",
)
def test_what_could_be_misread_is_refused(content, message):
    assert message in errors_in(content)
