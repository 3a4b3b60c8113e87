"""The walks of a new officer and of an integrator, as the README leads them."""

import re
import subprocess
import sys

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.installation import ROOT, Installation, wait_for
from tests.system.test_due_process import PASSWORD, step


def test_from_an_empty_system_to_a_paid_statement(installation, sign_in, browser, tmp_path):
    installation.add_administrator("chief", PASSWORD)
    with installation.serving() as address:
        wait_for(lambda: installation.sql("SELECT 1 FROM settlement_run WHERE state = 'done'"))
        page = sign_in(address, "chief", PASSWORD)
        expect(page.get_by_role("listitem").filter(has_text="Load this next")).to_contain_text(
            "Participant"
        )
        with page.expect_download() as download:
            page.get_by_role("link", name="Download the starter workbook").click()
        download.value.save_as(tmp_path / "starter.xlsx")
        page.get_by_role("link", name="Upload a file").last.click()
        page.set_input_files("[name=file]", tmp_path / "starter.xlsx")
        for button in ("Preview", "Record", "Assess now"):
            page.locator("#content").get_by_role("button", name=button).click()
        page.get_by_role("link", name="UNIT-1, 14 Jul 2026").click()
        page.get_by_role("link", name="To review").click()
        case = page.url

        page.goto("/admin/users/invite/")
        page.fill("[name=username]", "alder")
        page.fill("[name=email]", "desk@alder.example")
        page.select_option("[name=role]", "participant")
        page.select_option("[name=participant]", "ALDER")
        page.get_by_role("button", name="Invite").click()
        invited = browser.new_page(base_url=address)
        invited.goto(re.search(r"/password/[\w-]+/[\w-]+/", page.content())[0])
        for field in invited.locator("[type=password]").all():
            field.fill(PASSWORD)
        with invited.expect_navigation():
            invited.keyboard.press("Enter")

        page.goto(case)
        step(page, "Issue a notice")
        alder = sign_in(address, "alder", PASSWORD)
        alder.get_by_role("link", name="UNIT-1, Jul 2026").click()
        step(alder, "Respond", text="We accept it.")
        step(page, "Impose")
        page.get_by_role("link", name="See the account").click()
        step(page, "Issue this month's statement")
        step(page, "Record a payment", amount="17419.35", reference="WIRE-1")
        page.get_by_role("link", name=re.compile(r"S-\d+")).first.click()
        expect(page.locator(".badge.good")).to_have_text("Paid")


@pytest.fixture(scope="module")
def demo_from_a_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    pip = [sys.executable, "-m", "pip", "--quiet"]
    offline = ["--no-deps", "--no-index"]
    subprocess.run(
        [*pip, "wheel", *offline, "--no-build-isolation", "-w", folder, ROOT], check=True
    )
    subprocess.run(
        [*pip, "install", *offline, "-t", folder / "site", *folder.glob("*.whl")], check=True
    )
    with Installation(folder / "home", DATABASE_URL="", PYTHONPATH=str(folder / "site")) as site:
        site.command = [sys.executable, str(folder / "site" / "bin" / "icap-ledger")]
        where = site.run("shell", "--no-imports", "-c", "import config; print(config.__file__)")
        assert where.stdout.startswith(str(folder))
        with site.serving("demo") as address:
            yield address, dict(re.findall(r"(\w+) +password: (\S+)", site.printed))


@pytest.mark.parametrize(
    ("user", "paths"),
    [
        ("officer", "/admin/ /admin/settlement/finding/ /admin/settlement/case/ /admin/money/"),
        ("alder", "/portal/ /portal/account/ /portal/record/outage/"),
    ],
    ids=["officer", "participant"],
)
@pytest.mark.parametrize(("width", "scheme"), [(1360, "light"), (390, "dark")])
def test_the_installed_demo_is_accessible_and_self_contained(
    demo_from_a_wheel, sign_in, user, paths, width, scheme
):
    address, passwords = demo_from_a_wheel
    viewport, faults = {"width": width, "height": 800}, []
    page = sign_in(address, user, passwords[user], viewport=viewport, color_scheme=scheme)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("request", lambda each: each.url.startswith(address) or faults.append(each.url))
    for path in paths.split():
        page.goto(path, wait_until="networkidle")
        assert page.evaluate("document.documentElement.scrollWidth") <= width, path
        faults += [(path, each["id"]) for each in Axe().run(page).response["violations"]]
    assert faults == []
