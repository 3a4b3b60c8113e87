from datetime import date

import pytest

from compliance.log.models import Head
from settlement.assessment import runs
from settlement.cases.models import Case
from tests.support.cases import client_of
from tests.support.market import NOW, assess, bid, complete, price, record, unit


@pytest.fixture
def api(db, settings):
    settings.FIXED_TODAY = date(2026, 8, 3)
    record(price(), complete(), *unit(), bid(90))
    assess()
    return client_of("officer")


def post(client, path, body, **headers):
    return client.post(f"/api/v1/{path}", body, "application/json", headers=headers)


def test_a_retry_under_its_key_gets_the_first_answer_and_undoes_no_later_correction(api):
    first = post(api, "events/", [bid(91), bid(92)], **{"Idempotency-Key": "k"})
    record(bid(99))
    position = Head.checkpoint()
    assert (
        post(api, "events/", [bid(91), bid(92)], **{"Idempotency-Key": "k"}).json() == first.json()
    )
    assert (first.json()["corrected"], Head.checkpoint()) == (2, position)
    assert post(api, "events/", bid(93), **{"Idempotency-Key": "k"}).status_code == 409


def test_a_number_keeps_its_digits(api):
    post(
        api,
        "events/",
        '{"type":"spot_price","locality":"LI","month":"2026-07","price":123456789.123456}',
    )
    assert '"price":123456789.123456' in api.get("/api/v1/events/?after=7").text


def test_a_feed_records_only_its_types(api):
    feed = client_of("feed")
    assert post(feed, "events/", bid(95)).json()["corrected"] == 1
    assert (
        post(feed, "events/", [bid(96), price(dollars=1)]).json()["error"]["details"][0]["line"]
        == 2
    )


def test_the_log_is_read_in_pages_from_a_position(api):
    url, positions = "/api/v1/events/?after=2&limit=2", []
    while url:
        answer = api.get(url).json()
        positions += [each["log"]["position"] for each in answer["results"]]
        url = answer["next"]
    assert positions == [3, 4, 5, 6, 7]


def test_a_finding_comes_with_its_working(api):
    [listed] = api.get("/api/v1/findings/?status=final&period=2026-07").json()["results"]
    assert listed["amount"] == "6000.00"
    assert (
        api.get(f"/api/v1/findings/{listed['id']}/").json()["working"]["steps"][-1]["figure"]
        == "$6,000.00"
    )


def test_what_if_gives_the_difference_and_records_nothing(api):
    position = Head.checkpoint()
    [move] = post(api, "what-if/", bid(96)).json()
    assert (move["before"]["amount"], move["after"]["amount"], move["difference"]) == (
        "6000.00",
        "2400.00",
        "-3600.00",
    )
    assert Head.checkpoint() == position


def test_a_run_is_started_and_followed(api):
    started = post(api, "runs/", {"rebuild": True}).json()
    assert post(api, "runs/", {}).status_code == 409
    while runs.advance(started["id"], lambda: NOW):
        pass
    assert api.get(f"/api/v1/runs/{started['id']}/").json()["state"] == "done"


def test_a_notice_and_its_response(api):
    path = f"cases/{Case.objects.get().pk}/"
    step = {"action": "notice", "version": api.get(f"/api/v1/{path}").json()["version"]}
    assert [post(api, f"{path}steps/", step).status_code for _ in range(2)] == [201, 409]
    answered = post(client_of("alder"), f"{path}responses/", {"text": "We disagree"}).json()
    assert (answered["stage"], answered["history"][-1]["text"]) == ("responded", "We disagree")
    assert api.get("/api/v1/notices/N-2026-00001/").json()["findings"][0]["amount"] == "6000.00"


def test_every_error_has_one_format(api, client):
    answers = [
        (client.get("/api/v1/events/"), 401),
        (client_of("auditor").post("/api/v1/runs/"), 403),
        (api.get("/api/v1/nothing/"), 404),
        (api.get("/api/v1/findings/F-0/"), 404),
        (api.delete("/api/v1/events/"), 405),
        (post(api, "events/", "{"), 400),
        (post(api, "events/", bid("x")), 400),
        (api.get("/api/v1/events/?after=x"), 400),
    ]
    for answer, status in answers:
        assert (answer.status_code, answer.json()["error"].keys()) == (
            status,
            {"code", "message", "details"},
        )
