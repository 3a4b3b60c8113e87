"""The time and queries of each list, dashboard, finding page and API read."""

import time

from django.contrib.auth.models import User
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from compliance import clock
from compliance.access import users
from compliance.access.models import Token
from settlement.assessment.models import Finding

REQUESTS = 20
_OFFICER = """
/admin/ /admin/settlement/finding/ /admin/settlement/finding/?rule=bidding&month=2026-07
/admin/settlement/finding/?q=GEN-00007 /admin/settlement/finding/{finding}/change/
/admin/settlement/case/ /admin/settlement/case/{case}/change/ /admin/settlement/run/
/admin/compliance/storedevent/ /admin/compliance/storedevent/?q=GEN-00007
/admin/compliance/storedevent/?type=bid /admin/compliance/participant/
/admin/compliance/participant/OWNER-7/change/ /admin/compliance/resource/
/admin/compliance/resource/GEN-00007/change/ /admin/deadlines/ /admin/firm-fuel/ /admin/scrs/
/admin/scrs/rip/RIP-7/?period=summer-2026 /admin/obligations/ /admin/accounts/ /admin/money/
/admin/journal/ /api/v1/events/?after=100000 /api/v1/events/?subject=GEN-00007 /api/v1/findings/
/api/v1/findings/{finding}/ /api/v1/cases/ /api/v1/notices/ /api/v1/runs/ /api/v1/balances/
/api/v1/obligations/2027-05/
"""
_PARTICIPANT = "/portal/ /portal/cases/ /portal/resources/ /portal/events/ /api/v1/events/"


def _client(role: str, participant: str = "") -> Client:
    user = User.objects.filter(username=role).first() or users.create(role, role, "", participant)
    token = Token.issue(user, "benchmark", clock.now())
    client = Client(headers={"Authorization": f"Bearer {token}", "Host": "localhost"})
    client.force_login(user)
    return client


def measure() -> dict[str, tuple[int, int]]:
    """The 95th percentile in milliseconds, and the number of queries."""
    finding = Finding.objects.filter(rule="bidding", status="final").order_by("pk")[0]
    found = {}
    for who, client, paths in (
        ("officer", _client("officer"), _OFFICER),
        ("participant", _client("participant", "OWNER-7"), _PARTICIPANT),
    ):
        for path in paths.split():
            url = path.format(finding=finding.pk, case=finding.case)
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url, secure=True).status_code == 200, url
            count, times = len(queries), []
            # A slow page shows itself in a few requests.
            while len(times) < REQUESTS and sum(times) < 4:
                start = time.perf_counter()
                client.get(url, secure=True)
                times.append(time.perf_counter() - start)
            found[f"{who} {path}"] = round(1000 * sorted(times)[-1 - len(times) // 20]), count
    return found
