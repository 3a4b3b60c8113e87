import re
from html import unescape

import pytest

from config.cli import DEMO_TODAY
from settlement.assessment.models import Finding
from settlement.demo import story
from settlement.tariff.catalogue import RULES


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
