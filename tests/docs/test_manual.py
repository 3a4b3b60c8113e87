"""Each shell block runs, and prints every line of the text block that follows it."""

import os
import re
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import pytest

from settlement.tariff.catalogue import RULES
from tests.docs.generate import PAGES, ROOT, regenerated

EXAMPLE = re.compile(r"```sh\n(.*?)```(?:\n\n```text\n(.*?)```)?", re.DOTALL)
README = ROOT / "README.md"


def test_the_generated_parts_are_current():
    assert [page.name for page in PAGES if page.read_text() != regenerated(page)] == [], "make docs"


def test_every_rule_and_setting_is_described_and_every_link_leads_somewhere():
    rules, operations = (
        (ROOT / "docs" / f"{name}.md").read_text() for name in ("rules", "operations")
    )
    assert [name for name in RULES if not re.search(f"example {name} |`{name}`", rules)] == []
    settings = (ROOT / "config" / "settings.py").read_text()
    assert [
        name for name in re.findall(r'env\.\w+\("(\w+)"', settings) if name not in operations
    ] == []
    for page in (README, *PAGES):
        for link in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / link).exists(), (page.name, link)


def test_the_readmes_commands_are_targets():
    [(commands, _)] = EXAMPLE.findall(README.read_text())
    planned = subprocess.check_output(commands.replace("make", "make -n"), shell=True, cwd=ROOT)
    assert b"icap-ledger demo" in planned and b"pytest" in planned


@pytest.mark.parametrize(
    "page", [each for each in PAGES if EXAMPLE.search(each.read_text())], ids=lambda each: each.stem
)
def test_the_examples_run(page, installation, tmp_path):
    examples, env = EXAMPLE.findall(page.read_text()), installation.env
    env |= {"ICAP_LEDGER_TODAY": "2026-08-03", "PYTHONPATH": str(ROOT)}
    env["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{env['PATH']}"
    del env["ICAP_LEDGER_HTTPS"]
    if page.stem == "api":
        env["TOKEN"] = installation.add_users("a-test-password", officer="officer")["officer"]
    with installation.serving() if page.stem == "api" else nullcontext("") as address:
        done = subprocess.run(
            ["bash", "-euc", "\necho NEXT-EXAMPLE\n".join(script for script, _ in examples)],
            env=env | {"SITE": address},
            cwd=tmp_path,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
    assert done.returncode == 0, done.stdout
    for (_, expected), printed in zip(examples, done.stdout.split("NEXT-EXAMPLE"), strict=True):
        assert [line for line in expected.splitlines() if line not in printed] == [], printed
