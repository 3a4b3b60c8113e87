"""The tests' environment has the development tools too, so it cannot show a missing dependency."""

import re
import sys
import tomllib
from importlib import metadata

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.installation import ROOT

PACKAGES = ("config", "compliance", "settlement")


def installed_with(requirements, extras=("",)):
    for each in map(Requirement, requirements):
        if not each.marker or any(each.marker.evaluate({"extra": name}) for name in extras):
            yield canonicalize_name(each.name)
            yield from installed_with(metadata.requires(each.name) or (), ("", *each.extras))


def test_all_that_the_source_imports_comes_with_a_plain_install():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    installed, providers = set(installed_with(declared)), metadata.packages_distributions()
    imported = {
        name
        for package in PACKAGES
        for file in (ROOT / package).rglob("*.py")
        for name in re.findall(r"(?m)^ *(?:from|import) (\w+)[\w.]*(?: import|$)", file.read_text())
    }
    outside = imported - {*PACKAGES, *sys.stdlib_module_names}
    assert "django" in outside
    assert [
        name for name in outside if installed.isdisjoint(map(canonicalize_name, providers[name]))
    ] == []
