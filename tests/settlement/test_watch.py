"""Rules that fail, nights that are missed, and what a monitor sees."""

from datetime import UTC, date, datetime, timedelta

import pytest
from django.core.cache import cache
from django.db import OperationalError

from compliance import clock
from compliance.errors import Refusal
from compliance.market.hours import at
from compliance.outbox import Mail
from settlement.assessment import publishing, runs
from settlement.assessment.models import Finding
from settlement.cases.models import Case
from settlement.operations import watch
from settlement.tariff.rules import oversale
from tests.support.cases import actor, client_of, impose, take
from tests.support.market import NOW, STAMP, assess, bid, complete, price, record, unit

pytestmark = pytest.mark.django_db


def break_rule(monkeypatch, error):
    def fails_on_g1(unit):
        if unit.name == "G1":
            raise error
        return ()

    monkeypatch.setattr(oversale, "assess", fails_on_g1)


def standing():
    found = Finding.objects.current().exclude(subject="All resources")
    return sorted((each.subject, each.status, str(each.amount)) for each in found)


def test_a_rule_that_fails_holds_back_its_subject_and_no_other(monkeypatch, officer):
    record(price(), complete(), *unit(), bid(90), *unit("G2"), bid(100, resource="G2"))
    assess()
    impose()
    record(bid(80), bid(95, resource="G2"))
    break_rule(monkeypatch, ZeroDivisionError("oops"))
    assess()
    assert standing() == [
        ("G1", "waiting", "None"),
        ("G1 (resource-month rules)", "waiting", "None"),
        ("G2", "final", "3000.00"),
    ]
    assert "1 subject could not be assessed" in officer.get("/admin/").text
    assert "oops" in officer.get(Finding.objects.get(rule="rule_failed").get_absolute_url()).text
    with pytest.raises(Refusal, match="no final amount"):
        take("notice", case=Case.objects.get(subject="G1"))
    assert assess().outcome == "0 new, 0 changed, 0 withdrawn"
    monkeypatch.undo()
    assess()
    assert standing() == [("G1", "final", "12000.00"), ("G2", "final", "3000.00")]


def test_a_database_that_is_away_is_not_blamed_on_a_rule(monkeypatch):
    record(*unit())
    break_rule(monkeypatch, OperationalError())
    with pytest.raises(OperationalError):
        assess()
    assert runs.RUNNING.exists()


def test_a_missed_night_is_told_once_after_two_hours():
    actor("officer")
    runs.run_to_end("tester", date(2026, 7, 14), lambda: at(date(2026, 7, 14), 3))
    limit = at(date(2026, 7, 15), 5)
    assert not watch.tell_officers(limit - timedelta(seconds=1))
    for _ in range(2):
        watch.tell_officers(limit)
    mail = Mail.objects.get()
    assert mail.to == ["officer@example.test"] and "run of 15 Jul 2026 was missed" in mail.body


def test_a_failed_run_is_told(monkeypatch):
    actor("officer")
    monkeypatch.setattr(publishing, "publish", lambda *_: 1 / 0)
    with pytest.raises(Refusal):
        assess()
    watch.tell_officers(NOW)
    assert Mail.objects.get().subject == "An assessment failed"


def test_probes_and_metrics(client, monkeypatch):
    record(*unit())
    assess()
    record(price())
    runs.start(STAMP, date(2026, 8, 1))
    monkeypatch.setattr(clock, "now", lambda: NOW + timedelta(seconds=90))
    assert client.get("/ready/").json()["database"] == "ready"
    assert "default-src 'self'" in client.get("/health/")["Content-Security-Policy"]
    lines = client_of("auditor").get("/metrics/").text.splitlines()
    for each in (
        "log_position 5",
        "assessed_position 4",
        "run_age_seconds 90",
        "queue_lag_seconds 90",
    ):
        assert f"icap_ledger_{each}.0" in lines


def test_each_user_has_so_many_requests_a_minute(settings, monkeypatch):
    settings.REQUESTS_A_MINUTE = 2
    cache.clear()
    monkeypatch.setattr(clock, "now", lambda: datetime(2026, 8, 3, 12, 0, 45, tzinfo=UTC))
    auditor = client_of("auditor")
    answers = [auditor.get("/api/v1/runs/") for _ in range(3)]
    assert [each.status_code for each in answers] == [200, 200, 429]
    assert answers[-1]["Retry-After"] == "15"
    assert client_of("officer").get("/api/v1/runs/").status_code == 200
    monkeypatch.setattr(clock, "now", lambda: datetime(2026, 8, 3, 12, 1, tzinfo=UTC))
    assert auditor.get("/api/v1/runs/").status_code == 200
