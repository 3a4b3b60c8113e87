"""Waivers, disputes and amended notices. The charge is 1 MW oversold: 1.5 × $12,400 = $18,600."""

import pytest

from compliance.errors import Refusal
from settlement.cases import deadlines, evidence
from settlement.cases.models import Case
from tests.support.cases import impose, take
from tests.support.market import assess, bid, complete, e, price, record, unit

pytestmark = pytest.mark.django_db


@pytest.fixture
def charge():
    record(price(), *unit(sold=101))
    assess()


def repriced(dollars):
    record(price(dollars=dollars))
    assess()


def imposed():
    return str(Case.objects.get().imposed)


def test_a_waiver_outlasts_a_price_that_goes_down_and_up_again(charge):
    impose()
    take("waive", amount="1000")
    repriced("12")
    take("notice")
    repriced("12.4")
    impose()
    assert imposed() == "1000.00"


def test_only_the_rise_is_added_to_a_disputes_outcome(charge):
    impose()
    take("dispute")
    take("decide", amount="1000")
    repriced("12.41")
    impose()
    assert imposed() == "1015.00"


def test_a_rise_after_a_waiver_to_nothing_can_be_noticed(charge):
    take("notice")
    take("waive", amount="0")
    take("withdraw")
    repriced("13.4")
    impose()
    assert imposed() == "1500.00"


def test_a_waiver_can_be_put_right_and_the_notice_tells_of_it(charge):
    take("waive", amount="0")
    take("waive", amount="1000")
    assert "at most $1,000.00 can be imposed" in take("notice").letter
    assert [each.cost for each in deadlines.of("ALDER")] == [1000]


def test_withdrawing_an_amended_notice_cannot_undo_what_stands():
    record(price(), complete(), *unit(), bid(90))
    assess()
    impose()
    record(bid(89))
    assess()
    take("notice")
    with pytest.raises(Refusal, match=r"\$6,000.00 is already imposed"):
        take("withdraw")


def test_only_a_first_late_response_sends_a_proposal_back():
    record(price(), complete(), *unit(mw=1000), bid(0))
    assess()
    take("notice")
    for stage in ("responded", "proposed"):
        take("impose", "2026-09-01")
        take("respond", "2026-09-01")
        assert Case.objects.get().stage == stage


def test_evidence_withholds_a_former_holders_words():
    record(
        price(),
        complete(),
        *unit(month="2026-06", participant="BIRCH"),
        *unit(since="2026-07"),
        e(
            "outage",
            resource="G1",
            ref="O",
            kind="forced",
            start="2026-06-20T00:00",
            mw=5,
            cause="Boiler",
        ),
        bid(90),
    )
    assess()
    bundle = evidence.bundle(take("notice"))
    assert '"outage"' in bundle and "Boiler" not in bundle


def test_a_rise_that_is_corrected_again_leaves_the_disputes_outcome(charge):
    impose()
    take("dispute")
    take("decide", amount="1000")
    repriced("13.4")
    take("notice")
    with pytest.raises(Refusal, match=r"above what is owed now, \$2,500.00"):
        take("waive", amount="2500.01")
    take("respond")
    take("impose")
    repriced("12.4")
    assert "now $1,000.00" in take("notice").letter
    assert imposed() == "1000.00"
