from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from icalendar import Calendar

from compliance.log.models import StoredEvent
from settlement.cases.models import Case
from settlement.portal import calendar_feed
from tests.support.cases import actor, client_of, take
from tests.support.market import assess, bid, complete, e, price, record, unit

OUTAGE = e("outage", resource="G1", ref="O", kind="forced", cause="fuel", start="2026-08-01T00:00")


@pytest.fixture
def alder(db, settings):
    settings.FIXED_TODAY = date(2026, 8, 3)
    record(
        price(),
        complete(),
        *unit(),
        bid(90),
        *unit("G2", participant="BIRCH"),
        bid(100, resource="G2"),
    )
    assess()
    return client_of("alder")


def send(client, *events):
    return client.post("/api/v1/events/", list(events), "application/json")


def last():
    return StoredEvent.objects.latest("position").event


def test_a_participant_sees_no_finding_before_its_notice_and_no_internal_step(alder):
    case = Case.objects.get().pk
    take("comment", text="An internal view")
    assert alder.get(f"/portal/cases/{case}/").status_code == 404
    assert alder.get("/api/v1/cases/").json()["results"] == []
    take("notice")
    record(bid(50))
    assess()
    for url in (
        f"/portal/cases/{case}/",
        f"/api/v1/cases/{case}/",
        "/portal/",
        "/portal/cases/",
        "/api/v1/cases/",
    ):
        page = alder.get(url).text.replace(",", "")
        assert "6000.00" in page and "30000" not in page and "internal" not in page.lower()


def test_a_participant_reads_only_its_own_events_and_only_for_its_own_months(alder):
    record(
        e(
            "resource",
            resource="G1",
            since="2026-08",
            participant="BIRCH",
            kind="generator",
            zone="J",
        ),
        bid(77, "2026-08-01"),
    )
    events = alder.get("/api/v1/events/").json()["results"]
    assert [each["type"] for each in events] == ["participant", "rating", "sale", "bid"]
    assert [
        each["day"]
        for each in client_of("birch").get("/api/v1/events/?subject=G1").json()["results"]
    ] == ["2026-08-01"]


def test_a_rip_reads_only_its_own_performance_data(alder):
    record(
        e(
            "scr_call",
            ref="C",
            kind="test",
            zones=["J"],
            start="2026-07-21T14:00",
            end="2026-07-21T15:00",
        )
    )
    record(
        *(e("scr_performance", resource=name, call="C", reduction_kw=[1]) for name in ("G1", "G2"))
    )
    assert [
        each["resource"]
        for each in alder.get("/api/v1/events/?type=scr_performance").json()["results"]
    ] == ["G1"]


def test_the_server_stamps_what_a_participant_sends(alder):
    alder.post("/portal/record/outage/", OUTAGE | {"notified_at": "2026-07-01T00:00"})
    assert last().notified_at.date() == date(2026, 8, 3)
    file = SimpleUploadedFile(
        "meter.csv", b"resource,day,load_kw,received\nG1,2026-07-01,5,2026-07-02"
    )
    alder.post(alder.post("/portal/upload/", {"file": file}).url)
    assert last().received == date(2026, 8, 3)


def test_sending_the_same_again_later_does_not_make_it_late(alder, settings):
    meter = e("meter", resource="G1", day="2026-07-01", load_kw=5)
    send(alder, meter)
    settings.FIXED_TODAY = date(2027, 3, 1)
    assert send(alder, meter).json()["duplicate"] == 1


@pytest.mark.parametrize(
    ("event", "field"),
    [
        (e("firm_fuel_election", resource="G1", year="2027-2028", mw=5, waived=True), "waived"),
        (bid(100), "type"),
        (e("retraction", event_type="outage", event_key=["G1", "O"], reason="x"), "type"),
        (OUTAGE | {"cause": "turbine"}, "cause"),
        (OUTAGE | {"end": "2026-08-01T01:00"}, "end"),
        (
            e(
                "scr_change_of_status",
                resource="G1",
                first_month="2026-07",
                last_month="2026-07",
                reduction_kw=1,
            ),
            "first_month",
        ),
    ],
)
def test_a_participant_cannot_waive_or_rewrite_the_past(alder, event, field):
    record(
        OUTAGE,
        e("scr_change_of_status", resource="G1", first_month="2026-07", last_month="2026-07"),
    )
    assert [each["field"] for each in send(alder, event).json()["error"]["details"]] == [field]


def test_anothers_resource_is_refused_like_one_that_does_not_exist(alder):
    theirs, absent = (send(alder, OUTAGE | {"resource": name}).text for name in ("G2", "G3"))
    assert "a resource that you hold" in theirs
    assert theirs.replace("G2", "G3") == absent


def test_the_calendar_feed_lists_deadlines_until_the_password_changes(alder, client):
    take("notice")
    user = actor("alder").user
    path = calendar_feed.path_for(user)
    [entry] = Calendar.from_ical(client.get(path).content).events
    assert (entry.start, "$6,000.00" in entry["description"]) == (date(2026, 8, 17), True)
    user.set_password("another")
    user.save()
    assert client.get(path).status_code == 404


@pytest.mark.parametrize(("start", "status"), [("14:59", 400), ("15:00", 200)])
def test_a_late_outage_cannot_excuse_a_past_sre_call(alder, start, status):
    record(
        e("sre_call", ref="C", start="2026-07-14T14:00", end="2026-07-14T15:00", resources=["G1"])
    )
    assert send(alder, OUTAGE | {"start": f"2026-07-14T{start}"}).status_code == status


@pytest.mark.parametrize(
    ("end", "status"), [("2026-08-01T00:00", 200), ("2026-08-01T01:00", 400), (None, 400)]
)
def test_a_former_holders_outage_stops_at_the_handover(alder, end, status):
    record(
        e(
            "resource",
            resource="G1",
            since="2026-08",
            participant="BIRCH",
            kind="generator",
            zone="J",
        )
    )
    assert send(alder, OUTAGE | {"start": "2026-07-30T00:00", "end": end}).status_code == status


def test_a_past_change_of_load_is_the_isos_to_correct(alder):
    change = e("scr_change_of_load", resource="G1", first_month="2026-07", last_month="2026-07")
    record(change | {"reduction_kw": 9000})
    assert "ask the ISO" in send(alder, change | {"reduction_kw": 1}).text


def test_a_response_to_a_notice_that_was_amended_meanwhile_is_not_sent(alder):
    first = take("notice")
    record(bid(50))
    assess()
    take("notice")
    url = f"/portal/cases/{first.case}/"
    page = alder.post(url, {"action": "respond", "text": "My words", "seen": first.number}).text
    assert "Read it first" in page and "My words" in page
    assert Case.objects.get().stage == "noticed"
    assert alder.post(url, {"action": "assign"}).status_code == 403


def test_a_handover_ahead_bounds_outages_and_parts_the_firm_fuel_year(alder, settings):
    record(
        e(
            "resource",
            resource="G1",
            since="2026-10",
            participant="BIRCH",
            kind="generator",
            zone="J",
        )
    )
    assert "changes hands" in send(alder, OUTAGE | {"end": "2026-10-01T01:00"}).text
    settings.FIXED_TODAY = date(2026, 11, 20)
    birch, url = client_of("birch"), "/api/v1/events/?type=firm_fuel_plan"
    send(birch, e("firm_fuel_plan", resource="G1", year="2026-2027"))
    assert [len(each.get(url).json()["results"]) for each in (alder, birch)] == [0, 1]
