"""The case is two short days of July: $6,000 and $12,000."""

import io
import json
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from pypdf import PdfReader

from compliance import directory
from compliance.errors import Conflict, Refusal
from compliance.intake.problems import BadInput
from compliance.log.append import Stamp
from compliance.log.models import StoredEvent
from compliance.market.hours import at
from compliance.outbox import Mail
from settlement.assessment.models import Alert, AssessedUnit, Finding
from settlement.cases import actions, correspondence, evidence, files, notice_pdf
from settlement.cases.models import Case, Notice
from settlement.operations import rebuilding
from settlement.tariff.recomputing import recompute
from tests.support.cases import actor, client_of, impose, take
from tests.support.market import NOW, STAMP, assess, bid, complete, e, price, record, unit

pytestmark = pytest.mark.django_db


@pytest.fixture
def sanction():
    record(price(), complete("2026-07-14", "2026-07-15"), *unit(), bid(90), bid(80, "2026-07-15"))
    assess()


@pytest.fixture
def charge():
    record(price(), *unit(sold=101))
    assess()


def standing():
    case = Case.objects.get()
    return case.stage, str(case.imposed)


def test_a_month_of_short_days_is_one_letter(sanction):
    notice = take("notice")
    assert (notice.number, notice.amount, str(notice.respond_by)) == (
        "N-2026-00001",
        18000,
        "2026-08-17",
    )
    assert "Please respond by 17 Aug 2026" in Mail.objects.get().body
    text = " ".join(
        " ".join(
            page.extract_text() for page in PdfReader(io.BytesIO(notice_pdf.render(notice))).pages
        ).split()
    )
    for part in (
        "Alder Example Power",
        "5.12.12.2",
        "up to $18,000.00",
        "17 Aug 2026",
        "1.5 × $12,400.00 × 20 MW ÷ 31 days",
    ):
        assert part in text
    assert notice.checkpoint in text.replace(" ", "")


def test_nothing_is_imposed_before_the_participant_responds_or_its_time_runs_out(sanction):
    with pytest.raises(Conflict):
        take("impose")
    take("notice")
    with pytest.raises(Refusal, match="until the end of 17 Aug 2026"):
        take("impose", "2026-08-17")
    take("impose", "2026-08-18")
    assert standing() == ("imposed", "18000.00")


def test_less_may_be_imposed_with_a_reason_but_never_more(sanction):
    take("notice")
    take("respond")
    with pytest.raises(Refusal, match="cannot be above"):
        take("impose", amount="18000.01")
    with pytest.raises(Refusal, match="reason"):
        take("impose", amount="17999.99", text="")
    take("impose", amount="5000")
    take("dispute")
    with pytest.raises(Refusal, match="cannot be above"):
        take("decide", amount="5000.01")
    take("decide", amount="1000")
    assert standing() == ("decided", "1000.00")


def test_a_charge_is_lowered_only_by_a_waiver_or_a_dispute(charge):
    with pytest.raises(Refusal, match="only by a waiver"):
        take("dismiss")
    take("notice")
    take("respond")
    for action, given in (("impose", {"amount": "18599.99"}), ("withdraw", {})):
        with pytest.raises(Refusal, match="only by a waiver"):
            take(action, **given)
    take("waive", amount="10000")
    take("impose")
    assert standing() == ("imposed", "10000.00")


@pytest.mark.parametrize(("threshold", "stage"), [("18000", "imposed"), ("17999.99", "proposed")])
def test_above_the_threshold_a_second_officer_must_approve(sanction, threshold, stage):
    record(
        e(
            "parameter_change",
            parameter="approval_threshold",
            first_day="2026-01-01",
            value=threshold,
            reason="Policy",
        )
    )
    take("notice")
    take("respond")
    take("impose", by="approver")
    assert standing()[0] == stage
    if stage == "proposed":
        for name in ("approver", "officer"):
            with pytest.raises(Refusal):
                take("approve", by=name)
        take("approve", by="administrator")
        assert standing() == ("imposed", "18000.00")


def test_nobody_acts_on_a_case_that_changed_after_they_saw_it(sanction):
    case = Case.objects.get().pk
    seen = files.file_of(case).version
    record(bid(70))
    assess()
    with pytest.raises(Conflict):
        actions.act(case, "notice", actor("officer"), STAMP, actions.Given(), seen)


def test_no_notice_rests_on_findings_that_the_log_has_overtaken(sanction):
    record(bid(100))
    with pytest.raises(Refusal, match="Assess first"):
        take("notice")


def test_a_changed_finding_asks_for_an_amended_notice_and_the_first_never_changes(sanction):
    first = take("notice")
    pdf = notice_pdf.render(Notice.objects.get().issued)
    take("respond")
    record(bid(100))
    assess()
    assert Case.objects.get().changed
    with pytest.raises(Refusal, match="amended notice"):
        take("impose")
    second = take("notice", "2026-08-05")
    assert (second.amends, second.amount, standing()[0]) == (first.number, 12000, "noticed")
    assert not Case.objects.get().changed
    assert notice_pdf.render(Notice.objects.get(pk=first.number).issued) == pdf


@pytest.mark.parametrize(
    ("bids", "after"),
    [
        ([bid(100)], ("imposed", "12000.00")),
        ([bid(50)], ("noticed", "18000.00")),
        ([bid(100), bid(100, "2026-07-15")], ("withdrawn", "0.00")),
    ],
)
def test_after_imposing_a_lower_notice_applies_at_once_and_a_higher_needs_a_hearing(
    sanction, bids, after
):
    impose()
    record(*bids)
    assess()
    take("notice")
    assert standing() == after


def test_a_finding_that_waits_is_not_amended_to_zero(sanction):
    impose()
    record(
        e("retraction", event_type="spot_price", event_key=["NYC", "2026-07"], reason="Reposted")
    )
    assess()
    with pytest.raises(Refusal, match="no final amount"):
        take("notice")


def test_no_file_can_hold_a_step(sanction):
    impose()
    exported = StoredEvent.objects.get(type="imposition").exported()
    assert record(exported | {"step": 9}).recorded == 0
    with pytest.raises(BadInput, match="only by taking it"):
        record({name: value for name, value in exported.items() if name != "log"})


def test_steps_in_bulk_are_confirmed_first_and_guarded_one_by_one(sanction):
    record(*unit("G2", sold=101), bid(101, resource="G2"), bid(101, "2026-07-15", "G2"))
    assess()
    client, url = client_of("officer"), "/admin/settlement/case/"
    chosen = {
        "action": "dismiss",
        "_selected_action": list(Case.objects.values_list("pk", flat=True)),
    }
    assert "2 cases" in client.post(url, chosen).text
    seen = {f"seen-{file.id}": file.version for file in files.files_of(chosen["_selected_action"])}
    page = client.post(
        url, chosen | seen | {"confirmed": "", "text": "Too small"}, follow=True
    ).text
    assert "Done for 1 of 2 cases" in page and "only by a waiver" in page


@pytest.mark.parametrize(
    ("name", "content"),
    [("run.exe", b"MZ"), ("page.pdf", b"<script>"), ("big.txt", b"x" * (10 * 2**20 + 1))],
    ids=["type", "content", "size"],
)
def test_attachments_have_limits(sanction, name, content):
    take("notice")
    with pytest.raises(Refusal, match=name):
        take("respond", attachments=[SimpleUploadedFile(name, content)])
    assert standing()[0] == "noticed"


def test_evidence_recomputes_the_amount_and_shows_any_change(sanction, tmp_path):
    bundle = json.loads(evidence.bundle(take("notice")), parse_float=str)
    file, out = tmp_path / "evidence.json", io.StringIO()
    file.write_text(json.dumps(bundle))
    call_command("recompute", file, stdout=out)
    assert "matches: $18,000.00" in out.getvalue()
    bundle["events"][-1]["uol_mw"] = 81
    file.write_text(json.dumps(bundle))
    with pytest.raises(Refusal, match=r"does not match: its evidence gives \$17,400.00"):
        call_command("recompute", file, stdout=out)


def test_evidence_holds_nothing_of_another_participants():
    tie = {"external": True, "zone": None, "kind": "system"}
    record(
        price(locality="NYCA"),
        *unit(month="2026-06", sold="77.7", participant="BIRCH", **tie),
        *unit(since="2026-07", **tie),
        *unit("RIVAL", sold=0, participant="BIRCH"),
        e("delivery_failure", resource="G1", at="2026-06-20T08:00", note="Birch's trader says so"),
        e(
            "sre_call",
            ref="C",
            start="2026-07-14T14:00",
            end="2026-07-14T15:00",
            resources=["G1", "RIVAL"],
        ),
        e("sre_response", resource="G1", day="2026-07-14"),
    )
    assess()
    for rule in ("sre", "external_delivery"):
        bundle = evidence.bundle(
            take("notice", case=Case.objects.get(rule=rule, participant="ALDER"))
        )
        assert recompute(bundle.encode()).matches
        assert not any(word in bundle for word in ("BIRCH", "Birch", "RIVAL", "77.7"))


def test_dropping_every_derived_table_and_rebuilding_gives_the_same_cases_and_notices(sanction):
    impose(amount="9000")
    record(bid(100), *unit("G2"))
    assess()
    take("notice", case=Case.objects.get(subject="G1"))
    kept = (Case, Notice, directory.Participant, directory.Resource)
    before = [list(model.objects.order_by("pk").values()) for model in kept]
    for model in (*kept, directory.Tenure, Finding, AssessedUnit, Alert):
        model.objects.all().delete()
    rebuilding.rebuild("tester", lambda: NOW)
    assert [list(model.objects.order_by("pk").values()) for model in kept] == before
    assert [len(rows) for rows in before] == [2, 2, 1, 2]


def test_the_first_day_warning_and_reminders_go_out_once():
    actor("alder")
    record(
        *unit(),
        e(
            "information_due",
            ref="I",
            participant="ALDER",
            resource="G1",
            kind="general",
            due="2026-07-10",
        ),
    )
    assess("2026-07-01")
    for day in (2, 3, 3, 10, 11, 11, 12):
        stamp = Stamp("tick", at(date(2026, 7, day), 4))
        correspondence.warn_of_late_information(stamp)
        correspondence.remind(stamp)
    reminder, warning = Mail.objects.order_by("pk")
    assert (reminder.subject, reminder.to) == ("Reminder: 1 deadline ahead", ["alder@example.test"])
    assert "by the end of 12 Jul 2026" in warning.body
    assert str(StoredEvent.objects.get(type="information_warning").event.day) == "2026-07-11"
