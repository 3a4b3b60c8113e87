import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=chromium, args=["--disable-background-networking"]
        )


@pytest.fixture
def sign_in(browser):
    def signed_in(address, name, password, **options):
        page = browser.new_page(base_url=address, **options)
        page.set_default_timeout(60_000)
        page.goto("/")
        page.fill("[name=username]", name)
        page.fill("[name=password]", password)
        with page.expect_navigation():
            page.keyboard.press("Enter")
        return page

    return signed_in
