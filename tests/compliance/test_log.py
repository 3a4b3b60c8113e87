import io
import json

import pytest
from django.db import DatabaseError, connection, transaction

from compliance.directory import Resource
from compliance.events import codec
from compliance.events.bids import Bid
from compliance.intake.batch import Batch
from compliance.intake.problems import BadInput
from compliance.log import chain, recording
from compliance.log.models import Head, StoredEvent
from compliance.log.reading import StoredLog
from compliance.log.verify import BrokenLog, verify
from compliance.shelf import Shelf
from tests.support.market import STAMP, bid, e, record, unit

pytestmark = pytest.mark.django_db
TABLE = "compliance_storedevent"


def sql(*statements):
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def as_owner(*statements):
    if connection.vendor == "postgresql":
        sql(f"DROP TRIGGER append_only ON {TABLE}", *statements)
    else:
        sql("DROP TRIGGER no_update", "DROP TRIGGER no_delete", *statements)


def record_file(*events, name="bids.jsonl", **options):
    with Batch() as batch:
        batch.add_file(io.BytesIO("\n".join(map(json.dumps, events)).encode()), name)
        return recording.record(batch, STAMP, **options)


def offered(position=None):
    return [each.uol_mw for each in Shelf(StoredLog(position)).of(Bid, "G1")]


@pytest.fixture(autouse=True)
def four_events(db):
    record(*unit())


def test_the_database_refuses_every_change():
    wipe = {
        "postgresql": f"TRUNCATE {TABLE}",
        "sqlite": f"INSERT OR REPLACE INTO {TABLE} SELECT * FROM {TABLE}",
    }[connection.vendor]
    for statement in (f"UPDATE {TABLE} SET author = 'x'", f"DELETE FROM {TABLE}", wipe):
        with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
            sql(statement)
    assert verify().position == 4


@pytest.mark.parametrize(
    ("statements", "position"),
    [
        ([f"UPDATE {TABLE} SET body = replace(body, '100', '900') WHERE position = 3"], 3),
        ([f"UPDATE {TABLE} SET author = 'someone' WHERE position = 2"], 2),
        ([f"UPDATE {TABLE} SET recorded_at = '2020-01-01 00:00:00' WHERE position = 1"], 1),
        ([f"UPDATE {TABLE} SET last_month = 1 WHERE position = 4"], 4),
        ([f"DELETE FROM {TABLE} WHERE position = 2"], 2),
        ([f"DELETE FROM {TABLE} WHERE position = 4"], 4),
        (["UPDATE compliance_head SET position = 3"], 3),
        (
            [
                f"UPDATE {TABLE} SET position = {new} WHERE position = {old}"
                for old, new in ((2, 9), (3, 2), (9, 3))
            ],
            2,
        ),
    ],
)
def test_verify_names_the_first_bad_position(statements, position):
    as_owner(*statements)
    with pytest.raises(BrokenLog) as broken:
        verify()
    assert broken.value.position == position


def test_only_a_checkpoint_shows_a_tail_that_was_cut_and_rebuilt():
    checkpoint = chain.Checkpoint.parse(str(Head.checkpoint()))
    as_owner(f"DELETE FROM {TABLE} WHERE position = 4")
    Head.objects.update(position=3, hash=StoredEvent.objects.get(position=3).hash)
    assert verify().position == 3
    with pytest.raises(BrokenLog, match="ends early"):
        verify([checkpoint])
    record(bid(1))
    with pytest.raises(BrokenLog, match="differs from the checkpoint"):
        verify([checkpoint])


def test_equal_values_are_duplicates_however_they_are_written():
    assert (
        record(bid(90), bid("90.00"), bid([90] * 24), bid(91)).summary
        == "1 new, 1 corrected, 2 duplicate"
    )


def test_the_log_can_be_read_as_of_any_position():
    record(
        bid(90),
        bid(95),
        e("retraction", event_type="bid", event_key=["G1", "2026-07-14"], reason="x"),
        bid(99),
    )
    assert [offered(position) for position in range(4, 9)] == [[], [90], [95], [], [99]]


def test_a_file_sent_again_changes_nothing_unless_one_insists():
    record_file(bid(90), bid(95))
    record(bid(99))
    outcome = record_file(bid(90), bid(95), name="copy.jsonl")
    assert (outcome.recorded, offered()) == (0, [99])
    assert "first recorded on 3 Jan 2028, 10:00 by tester, as bids.jsonl" in outcome.repeats[0]
    assert (record_file(bid(90), bid(95), again=True).recorded, offered()) == (2, [95])


def test_a_dry_run_leaves_no_trace():
    assert record_file(bid(90), dry_run=True).summary == "1 new, 0 corrected, 0 duplicate"
    assert offered() == []
    assert record_file(bid(90)).recorded == 1


def test_a_bad_file_records_nothing():
    with pytest.raises(BadInput, match=r"line 2: resource: .*did you mean G1\?"):
        record_file(bid(90), bid(90, resource="G11"))
    assert verify().position == 4


def test_a_retraction_needs_a_reason_and_something_to_retract():
    with pytest.raises(BadInput, match="reason"):
        record(e("retraction", event_type="participant", event_key=["ALDER"], reason=" "))
    with pytest.raises(BadInput, match="key of a recorded bid"):
        record(e("retraction", event_type="bid", event_key=["G1", "2026-07-14"], reason="x"))
    record(e("retraction", event_type="resource", event_key=["G1"], reason="Never built"))
    assert not Resource.objects.exists()


def test_an_event_knows_who_sent_it_and_from_where():
    record_file(bid(90, "2026-07-13"), bid(90))
    last = StoredEvent.objects.get(position=6)
    assert (last.author, last.source, last.line, last.recorded_at) == (
        "tester",
        "bids.jsonl",
        2,
        STAMP.now,
    )


def test_an_event_of_an_earlier_schema_is_upgraded_on_reading(monkeypatch):
    record(bid(90))
    monkeypatch.setattr(codec, "SCHEMA_VERSION", 2)
    monkeypatch.setitem(codec.UPGRADES, 1, lambda fields: fields | {"uol_mw": 91})
    assert offered() == [91]
    assert verify().position == 5
