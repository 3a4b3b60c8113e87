import csv
import io
import json

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from compliance import uploads
from compliance.events.catalogue import FACT_TYPES
from compliance.intake import templates
from compliance.intake.problems import BadInput
from compliance.log.models import StoredEvent
from tests.support.files import events_in
from tests.support.market import NOW, amounts, bid, e, record, unit


@pytest.mark.parametrize("style", ["csv", "xlsx"])
def test_each_template_reads_back_as_its_examples(officer, style):
    for name in FACT_TYPES.keys() - {"parameter_change"}:
        content = officer.get(f"/templates/{name}.{style}").getvalue()
        examples = [
            json.dumps(each, default=str) for each in templates.EXAMPLES if each["type"] == name
        ]
        assert examples, name
        assert events_in(content, name=f"{name}.{style}") == events_in("\n".join(examples))


def test_the_starter_workbook_gives_one_finding():
    # It owes 171 ÷ 0.95 = 180 MW and bids 150: 1.5 × $12,000 × 30 MW ÷ 31 days.
    assert amounts(events_in(templates.workbook(templates.STARTER))) == ["17419.35"]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)"])
def test_exported_text_that_starts_like_a_formula_stays_text(officer, name):
    record(e("participant", participant="A", name=name))
    url = "/admin/compliance/participant/?export="
    assert (
        f"'{name}" in list(csv.reader(io.StringIO(officer.get(url + "csv").getvalue().decode())))[1]
    )
    sheet = openpyxl.load_workbook(io.BytesIO(officer.get(url + "xlsx").getvalue())).active
    assert [cell.data_type for cell in sheet[2] if cell.value == name] == ["s"]


def test_an_export_keeps_the_lists_filter(officer):
    record(*unit(), *unit("G2", participant="BIRCH"))
    exported = officer.get("/admin/compliance/resource/?q=G2&export=csv").getvalue().decode()
    assert "G2" in exported and "G1" not in exported


def test_an_unknown_resource_gets_a_suggestion(db):
    with pytest.raises(BadInput, match="did you mean ALDER-1"):
        record(*unit("ALDER-1"), bid(5, resource="ADLER-1"))


def test_a_large_upload_waits_for_a_worker_and_is_recorded_once(officer):
    rows = "participant,name\n" + "".join(f"P{n},{'Example ' * 12}\n" for n in range(1200))
    url = officer.post("/admin/upload/", {"file": SimpleUploadedFile("p.csv", rows.encode())}).url
    assert "<progress" in officer.get(url).text
    upload = uploads.Upload.objects.get()
    uploads.work_on(upload.pk, lambda: NOW)
    assert "1,200 new" in officer.get(url).text
    officer.post(url)
    assert not StoredEvent.objects.exists()
    for _ in range(2):
        uploads.work_on(upload.pk, lambda: NOW)
    assert StoredEvent.objects.count() == 1200
    assert "Recorded p.csv" in officer.get(url, follow=True).text
