import re
from html import unescape

import pytest

from compliance.directory import Resource
from compliance.market.calendar import Month
from config.cli import DEMO_TODAY
from settlement.assessment.models import Finding
from settlement.cases import evidence
from settlement.cases.models import Case, Notice
from settlement.cases.state import Stage
from settlement.demo import story
from settlement.demo.market import COMPANIES
from settlement.ledger import funds
from settlement.ledger.models import Statement
from settlement.tariff.catalogue import RULES
from settlement.tariff.recomputing import recompute
from tests.support.cases import client_of


@pytest.fixture
def demo(db, settings):
    settings.FIXED_TODAY = DEMO_TODAY
    story.build(DEMO_TODAY)


def crawl(client, start):
    """Follows links, a few of each shape, and returns the pages."""
    pages, shapes, queue = {}, {}, [start]
    while queue:
        url = queue.pop()
        response = client.get(url, follow=True)
        assert response.status_code == 200, url
        pages[url] = response.text if "html" in response["Content-Type"] else ""
        for link in map(unescape, re.findall(r'<a [^>]*href="([/?][^"#]*)"', pages[url])):
            link = url.partition("?")[0] + link if link[0] == "?" else link
            alike = shapes.setdefault(re.sub(r"F-\w+|=[^&]*|\d+", "", link), set())
            if link not in alike and len(alike) < 3:
                alike.add(link)
                queue.append(link)
    return pages


def test_the_demo_has_a_finding_of_each_rule_and_every_page_opens(demo, officer):
    charged = set(Finding.objects.filter(amount__gt=0).values_list("rule", flat=True))
    assert charged == {name for name, rule in RULES.items() if rule.nature != "flag"}
    for finding in Finding.objects.all():
        assert finding.summary in unescape(officer.get(finding.get_absolute_url()).text)
    assert len(crawl(officer, "/admin/")) > 60


def test_the_demo_has_every_stage_a_closed_month_and_portals_that_show_only_their_own(demo):
    assert set(Case.objects.values_list("stage", flat=True)) == set(Stage)
    for notice in Notice.objects.all():
        assert recompute(evidence.bundle(notice.issued).encode()).matches
    for key in ("ALDER", "ROWAN"):
        pages = " ".join(crawl(client_of(key.lower()), "/portal/").values())
        others = [
            *COMPANIES.keys() - {key},
            *Resource.objects.exclude(participant=key).values_list("pk", flat=True),
        ]
        assert "Notice N-" in pages
        assert [each for each in others if each in pages] == []
    july = funds.positions(Month("2026-07")).values()
    assert any(each.rebated for each in july) and all(
        each.reconciles and not each.held for each in july
    )
    assert any('"True-up"' in each.issued.lines for each in Statement.objects.all())
