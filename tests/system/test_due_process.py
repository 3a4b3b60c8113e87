import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from playwright.sync_api import expect

from tests.support.http import call
from tests.support.installation import wait_for
from tests.support.market import bid, complete, price, unit

PASSWORD = "a-test-password"


@pytest.fixture
def site(installation):
    """One case, of $180,000."""
    installation.env |= {
        "ICAP_LEDGER_TODAY": "2026-08-03",
        "ICAP_LEDGER_REQUESTS_A_MINUTE": "100000",
    }
    tokens = installation.add_users(PASSWORD, officer="officer", approver="approver", alder="ALDER")
    installation.run(
        "record", installation.write("july.jsonl", [price(), complete(), *unit(mw=400), bid(100)])
    )
    with installation.serving() as address:
        [(case,)] = wait_for(lambda: installation.sql("SELECT id FROM settlement_case"))
        yield address, tokens, case


def step(page, title, **fields):
    page.reload()
    details = page.locator("details.step", has=page.locator(f'summary:text-is("{title}")'))
    details.evaluate("each => each.open = true")
    for name, value in fields.items():
        field = details.locator(f"[name={name}]")
        field.set_input_files(value) if name == "attachments" else field.fill(value)
    with page.expect_navigation():
        details.get_by_role("button", name=title).click()


def test_from_finding_to_the_outcome_of_a_dispute(installation, site, sign_in, tmp_path):
    address = site[0]
    officer = sign_in(address, "officer", PASSWORD)
    officer.get_by_role("link", name="Findings").first.click()
    officer.get_by_role("link", name="14 Jul 2026").click()
    officer.get_by_role("link", name="To review").click()
    step(officer, "Issue a notice")

    alder = sign_in(address, "alder", PASSWORD, viewport={"width": 390, "height": 800})
    alder.get_by_role("link", name="G1, Jul 2026").click()
    (tmp_path / "log.txt").write_text("The pump tripped.")
    step(alder, "Respond", text="A pump <b>tripped</b>.", attachments=tmp_path / "log.txt")

    step(officer, "Impose", amount="120000", text="The trip was sudden.")
    expect(officer.get_by_text("A pump <b>tripped</b>.")).to_be_visible()
    approver = sign_in(address, "approver", PASSWORD)
    approver.get_by_role("link", name="Amounts that await approval").click()
    approver.get_by_role("link", name="Jul 2026").click()
    step(approver, "Approve")

    step(alder, "Dispute", text="It is still too much.")
    step(officer, "Record the dispute's outcome", amount="90000", text="Settled.")
    alder.reload()
    expect(alder.get_by_text("The dispute was decided: $90,000.00 is owed")).to_be_visible()

    alder.get_by_role("link", name="Read notice").click()
    with alder.expect_download() as download:
        alder.get_by_role("link", name="Download the evidence").click()
    assert "matches: $180,000.00" in installation.run("recompute", download.value.path()).stdout
    wait_for(
        lambda: any("N-2026-00001" in file.read_text() for file in installation.home.glob("mail/*"))
    )


def test_officers_acting_at_once_cannot_both_succeed(site):
    address, tokens, case = site
    version = call(address, tokens["officer"], f"cases/{case}/")[1]["version"]

    def act(number):
        body = {"action": ["notice", "dismiss"][number % 2], "text": "Why", "version": version}
        return call(
            address, tokens[["officer", "approver"][number % 2]], f"cases/{case}/steps/", body
        )[0]

    with ThreadPoolExecutor(8) as pool:
        assert sorted(pool.map(act, range(8))) == [201] + [409] * 7


def test_schemathesis_finds_no_server_error(site, tmp_path):
    address, tokens, case = site
    version = call(address, tokens["officer"], f"cases/{case}/")[1]["version"]
    call(
        address, tokens["officer"], f"cases/{case}/steps/", {"action": "notice", "version": version}
    )
    # Real ids, so that requests get past “not found”.
    (tmp_path / "schemathesis.toml").write_text(
        '[parameters]\n"path.number" = '
        '"N-2026-00001"\n\n[[operations]]\ninclude-path-regex = '
        f'"/cases/"\nparameters = {{ id = "{case}" }}\n'
    )
    for user, only in (("officer", "."), ("alder", "cases|events")):
        done = subprocess.run(
            [
                *(sys.executable, "-m", "schemathesis.cli", "run", f"{address}/api/v1/schema/"),
                *(
                    "--header",
                    f"Authorization: Bearer {tokens[user]}",
                    "--include-path-regex",
                    only,
                ),
                *(
                    "--checks",
                    "not_a_server_error,response_schema_conformance",
                    "--phases",
                    "fuzzing",
                ),
                *("--max-examples", "15", "--seed", "1", "--suppress-health-check", "all"),
            ],
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stdout[-4000:] + done.stderr
