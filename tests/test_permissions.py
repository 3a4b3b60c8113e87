"""Every route against every role. This table is written apart from the one that the gate reads."""

import re
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from compliance.log.models import StoredEvent
from compliance.uploads import Upload
from config.permissions import PERMISSIONS
from settlement.assessment.models import Finding, Run
from settlement.cases.models import Case
from settlement.ledger import statements
from settlement.portal import calendar_feed
from tests.support.cases import actor, client_of, take
from tests.support.market import NOW, STAMP, assess, bid, complete, e, price, record, unit

ROLES = {
    "D": "administrator",
    "P": "approver",
    "O": "officer",
    "U": "auditor",
    "M": "alder",
    "F": "feed",
    "-": None,
}
ALL = "".join(ROLES)
# Who may read, who may write, and the routes, each with the objects that it takes.
TABLE = [
    (
        ALL,
        ALL,
        "sign-in sign-out set-password(any,any) calendar(alder,secret) "
        "admin:login admin:logout api:docs api:schema",
    ),
    (ALL, ALL, "health ready"),
    ("DPOU", "DPO", "metrics"),
    ("DPOUM", "DPOUM", "home two-step password admin:password_change"),
    (
        "DPOUM",
        "DPOUM",
        "notice(notice) notice-pdf(notice) notice-evidence(notice) "
        "noticed-finding(notice,finding) attachment(case,file)",
    ),
    ("DPOU", "DPO", "admin:index admin:jsi18n admin:search deadlines parameters outbox"),
    (
        "DPOU",
        "DPO",
        "admin:compliance_storedevent_changelist admin:compliance_storedevent_change(event)",
    ),
    (
        "DPOU",
        "DPO",
        "admin:compliance_participant_changelist admin:compliance_participant_change(participant)",
    ),
    (
        "DPOU",
        "DPO",
        "admin:compliance_resource_changelist admin:compliance_resource_change(resource)",
    ),
    ("DPOU", "DPO", "admin:settlement_finding_changelist admin:settlement_finding_change(finding)"),
    ("DPOU", "DPO", "admin:settlement_case_changelist admin:settlement_case_change(case)"),
    ("DPOU", "DPO", "admin:settlement_run_changelist admin:settlement_run_change(run)"),
    (
        "DPOU",
        "DPO",
        "firm-fuel firm-fuel-unit(year,resource) scrs rip(participant) call-data(participant)",
    ),
    (
        "DPO",
        "DPO",
        "choose-type new-event(type) correct-event(event) "
        "retract-event(event) upload upload-preview(upload)",
    ),
    ("DPO", "DPO", "assess-now determine change-parameter(parameter)"),
    ("D", "D", "users invite user(alder)"),
    ("DPOU", "DPO", "accounts account(participant) money journal"),
    ("DPOUM", "DPOUM", "statement(statement) statement-file(statement,style) template(type,style)"),
    (
        "DPOUM",
        "DPO",
        "api:balances api:statements api:statement(statement) api:statement-file(statement,style)",
    ),
    ("DPOU", "DPO", "obligations auction api:auction(month)"),
    ("DPOUM", "DPO", "api:obligations(month)"),
    ("M", "M", "portal-obligations portal-account"),
    (
        "M",
        "M",
        "portal portal-cases portal-case(case) portal-deadlines "
        "portal-resources portal-resource(resource)",
    ),
    (
        "M",
        "M",
        "portal-events portal-event(event) portal-correct(event) "
        "portal-choose-type portal-new-event(type)",
    ),
    ("M", "M", "portal-upload portal-upload-preview(upload)"),
    ("DPOUM", "DPOMF", "api:events api:files"),
    ("DPOU", "DPO", "api:findings api:finding(finding) api:runs api:run(run) api:steps(case)"),
    ("DPOU", "DPOU", "api:what-if"),
    ("DPOUM", "DPO", "api:cases api:case(case) api:attachment(case,file)"),
    (
        "DPOUM",
        "DPO",
        "api:notices api:notice(notice) api:notice-pdf(notice) api:notice-evidence(notice)",
    ),
    ("M", "M", "api:responses(case) api:disputes(case)"),
]
ROUTES = {
    name: (read, write, takes.split(",") if takes else [])
    for read, write, routes in TABLE
    for name, takes in re.findall(r"([\w:-]+)(?:\((.*?)\))?", routes)
}
# Objects that are a participant's own, each with one that does not exist.
ABSENT = {
    "case": "C-0",
    "statement": "S-0",
    "notice": "N-0",
    "event": 9999,
    "resource": "NONE",
    "upload": "0" * 8 + "-0000" * 3 + "-" + "0" * 12,
}


def names(patterns, prefix=""):
    for each in patterns:
        if isinstance(each, URLResolver):
            yield from names(
                each.url_patterns, prefix + (f"{each.namespace}:" if each.namespace else "")
            )
        else:
            yield f"{prefix}{each.name}"


@pytest.fixture
def objects(db, settings):
    settings.FIXED_TODAY = date(2026, 8, 3)
    election = e("firm_fuel_election", resource="G1", year="2027-2028", mw=1, received="2026-07-01")
    outage = e("outage", resource="G1", ref="O", kind="planned", start="2026-09-01T00:00")
    record(
        price(),
        complete(),
        *unit(),
        bid(90),
        election,
        outage,
        e("participant", participant="BIRCH", name="B"),
    )
    assess()
    notice = take("notice")
    response = take("respond", attachments=[SimpleUploadedFile("log.txt", b"text")])
    take("impose")
    alder = actor("alder").user
    return {
        "any": "x",
        "alder": alder.pk,
        "secret": calendar_feed.path_for(alder).split("/")[-1].removesuffix(".ics"),
        "notice": notice.number,
        "finding": Finding.objects.get(status="final").pk,
        "case": Case.objects.get().pk,
        "file": response.files[0][0],
        "event": StoredEvent.objects.get(type="outage").position,
        "participant": "ALDER",
        "resource": "G1",
        "run": Run.objects.get().pk,
        "year": "2027-2028",
        "statement": statements.issue("ALDER", STAMP).number,
        "style": "xlsx",
        "month": "2026-07",
        "type": "outage",
        "parameter": "sre_multiplier",
        "upload": Upload.objects.create(
            user=alder, name="a", file=SimpleUploadedFile("a", b"\n"), sent_at=NOW
        ).pk,
    }


def url_of(route, objects):
    return reverse(route, args=[objects[each] for each in ROUTES[route][2]])


def test_no_route_is_missing_from_the_table():
    assert set(names(get_resolver().url_patterns)) == set(ROUTES) == set(PERMISSIONS)


@pytest.mark.parametrize("role", ROLES)
def test_each_role_is_allowed_and_denied_as_the_table_says(objects, role):
    for route, (read, write, _) in ROUTES.items():
        client = client_of(ROLES[role]) if ROLES[role] else Client()
        for method, allowed in ((client.get, read), (client.post, write)):
            answer = method(url_of(route, objects))
            denied = answer.status_code in (401, 403) or "/sign-in/?next=" in answer.get(
                "Location", ""
            )
            assert denied == (role not in allowed), (route, method.__name__, answer.status_code)


def test_anothers_object_answers_like_one_that_does_not_exist(objects):
    alder, birch = client_of("alder"), client_of("birch")
    owned = [
        route
        for route, (read, _, takes) in ROUTES.items()
        if "M" in read and takes and takes[0] in ABSENT
    ]
    assert len(owned) >= 21
    for route in owned:
        method, body = (
            ("post", {"text": "x"}) if route in ("api:responses", "api:disputes") else ("get", {})
        )
        theirs, absent = (
            getattr(birch, method)(url_of(route, each), body)
            for each in (objects, objects | ABSENT)
        )
        assert (theirs.status_code, theirs.content) == (404, absent.content), route
        assert getattr(alder, method)(url_of(route, objects), body).status_code != 404, route


def test_a_route_that_the_gate_does_not_know_is_refused(objects, monkeypatch):
    monkeypatch.delitem(PERMISSIONS, "outbox")
    assert client_of("administrator").get(reverse("outbox")).status_code == 403


def test_an_attachment_is_only_ever_a_download(objects):
    answer = client_of("auditor").get(url_of("attachment", objects))
    assert answer["Content-Disposition"] == 'attachment; filename="log.txt"'
    assert (answer["Content-Type"], answer["X-Content-Type-Options"]) == (
        "application/octet-stream",
        "nosniff",
    )
