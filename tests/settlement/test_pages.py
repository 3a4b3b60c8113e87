from datetime import date

from compliance.log.models import StoredEvent
from tests.support.market import assess, bid, complete, price, record, unit


def test_a_parameter_change_is_previewed_before_it_is_recorded(officer):
    record(price(), complete(), *unit(), bid(90))
    assess()
    url, fields = (
        "/admin/parameters/bidding_multiplier/",
        {"first_day": "2026-07-01", "value": "2", "reason": "A filing"},
    )
    assert "1 finding would move, by $2,000.00 in all" in officer.post(url, fields).text
    edited = fields | {"value": "3", "record": "2 from 2026-07-01"}
    assert "by $6,000.00 in all" in officer.post(url, edited).text
    assert not StoredEvent.objects.filter(type="parameter_change")
    officer.post(url, fields | {"record": "2 from 2026-07-01"})
    assert assess().changed == 1
    assert "from 1 Jul 2026" in officer.get("/admin/parameters/").text


def test_an_oversale_is_warned_of_before_its_month(officer, settings):
    settings.FIXED_TODAY = date(2026, 6, 20)
    record(*unit(sold=104))
    assess("2026-06-20")
    assert (
        "Oversold by 4 MW: can still be covered"
        in officer.get("/admin/compliance/resource/G1/change/").text
    )
    assert "Oversales that can still be covered: 1" in officer.get("/admin/").text


def test_the_list_of_findings_totals_what_the_filters_leave(officer):
    record(price(), complete(), *unit(), bid(90), *unit("G2", participant="BIRCH"))
    assess()
    for query, total in [
        ("", "$66,000.00"),
        ("?q=birch", "$60,000.00"),
        ("?participant=ALDER&status=final", "$6,000.00"),
    ]:
        assert (
            f"Final</span><strong>{total}" in officer.get(f"/admin/settlement/finding/{query}").text
        )
