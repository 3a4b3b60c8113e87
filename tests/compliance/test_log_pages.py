import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from compliance.events.catalogue import FACT_TYPES
from compliance.log.models import StoredEvent
from tests.support.market import bid, e, record, unit


@pytest.fixture(autouse=True)
def market(db):
    record(*unit(), bid(90))


def last():
    return StoredEvent.objects.latest("position")


def upload(client, *events):
    file = SimpleUploadedFile("bids.jsonl", "\n".join(map(json.dumps, events)).encode())
    return client.post("/admin/upload/", {"file": file}).url


@pytest.mark.parametrize("name", sorted(FACT_TYPES.keys() - {"parameter_change"}))
def test_each_type_has_a_form_with_every_field(officer, name):
    page = officer.get(f"/admin/record/{name}/").text
    assert all(f'name="{field}"' in page for field in FACT_TYPES[name].fields())


def test_a_form_keeps_what_was_typed_and_says_what_is_wrong(officer):
    page = officer.post(
        "/admin/record/bid/", {"resource": "G1", "day": "2026-07-15", "uol_mw": "lots"}
    ).text
    assert 'value="lots"' in page and "expected one value for the whole day" in page
    assert last().position == 5


def test_a_form_asks_before_it_corrects_what_is_recorded(officer):
    fields = {"resource": "G1", "day": "2026-07-14", "uol_mw": "95"}
    assert "already holds: “G1 bid 90 MW" in officer.post("/admin/record/bid/", fields).text
    assert last().position == 5
    officer.post("/admin/record/bid/", fields | {"replace": ""})
    assert (last().effect, last().author) == ("corrected", "chief")


def test_a_correction_cannot_change_the_key(officer):
    page = officer.post(
        "/admin/events/5/correct/", {"day": "2026-07-20", "uol_mw": "95"}, follow=True
    ).text
    assert (last().replaces, str(last().event.day)) == (5, "2026-07-14")
    assert "was 90 MW" in page


def test_a_retraction_needs_a_reason(officer):
    officer.post("/admin/events/5/retract/", {"reason": ""})
    assert last().position == 5
    page = officer.post(
        "/admin/events/5/retract/", {"reason": "Another unit's bid"}, follow=True
    ).text
    assert "Day-Ahead bid (G1, 14 Jul 2026) is retracted" in page


def test_an_upload_is_previewed_before_it_is_recorded(officer):
    preview = upload(officer, bid(90), bid(95), bid(80, "2026-07-15"))
    assert "1 new, 1 corrected, 1 duplicate" in officer.get(preview).text
    assert last().position == 5
    officer.post(preview)
    assert (last().position, last().source, last().line) == (7, "bids.jsonl", 3)


def test_a_bad_upload_lists_its_errors(officer):
    assert (
        "bids.jsonl, line 2, <b>uol_mw</b>" in officer.get(upload(officer, bid(1), bid("x"))).text
    )


def test_users_text_stays_text(officer):
    record(e("participant", participant="<i>a/b_", name="<script>alert(1)</script>"))
    for url in (
        "/admin/compliance/storedevent/",
        "/admin/compliance/participant/",
        last().get_absolute_url(),
    ):
        assert "&lt;script&gt;alert(1)" in officer.get(url).text
        assert "<script>alert" not in officer.get(url).text
