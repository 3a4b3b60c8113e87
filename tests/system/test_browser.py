from playwright.sync_api import expect

from tests.support.installation import wait_for
from tests.support.market import bid, complete, price, unit


def test_an_officer_uploads_a_correction_assesses_and_sees_the_finding_change(
    installation, sign_in
):
    installation.env["ICAP_LEDGER_TODAY"] = "2026-08-01"
    installation.add_administrator("officer", "a-test-password")
    installation.run(
        "record", installation.write("july.jsonl", [price(), complete(), *unit(), bid(90)])
    )
    with installation.serving() as address:
        wait_for(lambda: installation.sql("SELECT 1 FROM settlement_run WHERE state = 'done'"))
        page = sign_in(address, "officer", "a-test-password")
        page.get_by_role("link", name="Findings").first.click()
        page.get_by_role("link", name="14 Jul 2026").click()
        expect(page.locator(".amount")).to_contain_text("$6,000.00")
        assert (
            page.evaluate(
                "Chart.getChart(document.querySelector('canvas')).data.datasets[0].data[0]"
            )
            == 90
        )
        finding = page.url

        page.get_by_role("link", name="Upload a file").click()
        page.set_input_files("[name=file]", installation.write("fix.jsonl", [bid(96)]))
        page.get_by_role("button", name="Preview").click()
        page.get_by_text("0 new, 1 corrected, 0 duplicate").wait_for()
        page.get_by_role("button", name="Record 1 event").click()
        page.get_by_role("button", name="Assess now").click()
        page.get_by_text("0 new, 1 changed, 0 withdrawn").wait_for()

        page.goto(finding)
        expect(page.locator(".amount")).to_contain_text("$2,400.00")
        expect(page.get_by_role("row", name="Version 2")).to_contain_text("G1 bid 96 MW")
        expect(page.get_by_role("row", name="Version 1")).to_contain_text("$6,000.00")
