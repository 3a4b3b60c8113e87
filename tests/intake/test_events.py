import json
from decimal import Decimal

import pytest

from compliance.intake.batch import Batch
from compliance.intake.offline import in_memory
from tests.support.files import errors_in, events_in, zipped
from tests.support.market import NOW, bid, e, unit

BID_HEADER = (
    "Masked Gen ID,Date Time,Duration,Market,Upper Oper Limit,Emer Oper Limit,Spare,Spare\n"
)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (bid("NaN"), 'uol_mw: found "NaN", expected one value for the whole day'),
        (bid(-1), 'uol_mw: found "-1"'),
        (bid(True), 'uol_mw: found "true"'),
        (bid("1.0001"), "at most 3 decimals"),
        (bid([1] * 23 + ["x"]), 'found "x", expected as item 24'),
        (bid([1] * 24, "2026-11-01"), "expected 25 values"),
        (bid([1] * 24, "2027-03-14"), "expected 23 values"),
        (bid(1, "2026-02-30"), 'day: found "2026-02-30", expected a day'),
        (bid(1, uol=2), "did you mean uol_mw?"),
        (e("bidd"), "did you mean bid?"),
        (e("bid", resource="G1"), "day: found nothing"),
        (
            e("outage", resource="G", ref="O", kind="forced", start="2026-11-01T01:30"),
            "happens twice",
        ),
        (
            e("outage", resource="G", ref="O", kind="forced", start="2027-03-14T02:30"),
            "clocks skip",
        ),
        (
            e(
                "outage",
                resource="G",
                ref="O",
                kind="forced",
                start="2026-07-01T01:00",
                end="2026-07-01T05:00Z",
            ),
            "after the start",
        ),
        (e("resource", resource="G", participant="A", kind="wind"), "a zone, since"),
        (e("rating", resource="G", month="2026-13", dmnc_mw=1), "expected a month"),
        (
            e("rating", resource="G", month="2026-07", dmnc_mw=1, firm_caf="0.9"),
            "not below the CAF",
        ),
        (
            e("peak_load_window", period="winter-2026-2028", first_hour=1, last_hour=2),
            "Capability Period",
        ),
    ],
)
def test_an_error_names_line_field_value_and_what_was_expected(fields, message):
    errors = errors_in("\n" + json.dumps(fields), name="in.jsonl")
    assert errors.startswith("in.jsonl, line 2: ")
    assert message in errors


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"type": "bid"', "expected one JSON object"),
        ('{"type":"participant","participant":"A","name":"x","name":"y"}', "given twice"),
        (b"PK\x03\x04 no zip", "cannot be opened as a zip"),
        ("resource,month,ucap_mw\nG1,2026-07,5", "fit shortfall_cover and shortfall_purchase"),
        ("participant,name\nA,Alder,Power", "found 3 cells"),
        ('participant,name\nA,"Alder', "cannot be read as CSV"),
        ("resource,day,hour,uol_mw\nG,2026-07-14,1,5\nG,2026-07-14,1,6", "line 3: hour"),
        (BID_HEADER + "1,01DEC2019:05:00:00,1,DAM,5,5,,\n" * 2, "line 3: Date Time"),
        (BID_HEADER + "1,01DEC2019:05:00:00,1,DAM,five,5,,\n", 'Upper Oper Limit: found "five"'),
    ],
)
def test_a_bad_file_says_why(content, message):
    assert message in errors_in(content)


def test_no_number_passes_through_a_float():
    [event] = events_in(
        '{"type":"spot_price","locality":"LI","month":"2026-07","price":123456789.123456}'
    )
    assert event["price"] == Decimal("123456789.123456")
    assert errors_in(
        '{"type":"spot_price","locality":"LI","month":"2026-07","price":0.10000000000000000001}'
    )


def test_a_table_takes_its_type_from_its_headers_or_the_option():
    assert events_in("participant,name\n007,Alder")[0] == e(
        "participant", participant="007", name="Alder"
    )
    [cover] = events_in("resource,month,ucap_mw\nG1,2026-07,5", type_name="shortfall_cover")
    assert cover["type"] == "shortfall_cover"


def test_rows_of_hours_gather_into_a_day():
    [event] = events_in(
        "resource,day,hour,uol_mw\nG,2026-11-01,1,5\nG,2026-11-01,1,6\nG,2026-11-01,23,7"
    )
    assert event["uol_mw"] == [None, 5, 6, *[None] * 21, 7]


@pytest.mark.parametrize("pack", [str, lambda text: zipped(bids=text)])
def test_nyisos_bids_are_in_utc_and_only_day_ahead_rows_count(pack):
    rows = [
        "   7, 01DEC2019:05:00:00, 1, DAM,  33.0,  35.0, , ",
        "   7, 02DEC2019:04:00:00, 1, DAM,   .00, , , ",
        "   7, 01DEC2019:06:00:00, 1, HAM,  99.0,  99.0, , ",
    ]
    assert events_in(pack(BID_HEADER + "\n".join(rows))) == [
        bid([33, *[None] * 22, 0], "2019-12-01", "7", emergency_uol_mw=[35, *[None] * 23])
    ]


def test_an_empty_spot_price_is_not_zero():
    events = events_in("Month,NYCA,GHIJ,NYC,LI\n2019-12-01,0.03,0.04,3.99,")
    assert {each["locality"]: str(each["price"]) for each in events} == {
        "NYCA": "0.03",
        "G-J": "0.04",
        "NYC": "3.99",
    }


def test_what_is_only_odd_is_recorded_with_a_warning():
    with Batch() as batch:
        batch.add_fields("in", [bid(101), bid(1, "2030-01-01"), *unit()])
        assert in_memory(batch, NOW.date()).position == 6
        future, high = batch.report.warnings.lines()
    assert "line 2: the date is in the future" in future
    assert "line 1: G1 bid 101 MW in Jul 2026, above its DMNC of 100 MW" in high
