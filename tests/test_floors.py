"""`benchmarks/install.py lowest` proves the floors by installing them, which is too slow to do here."""

import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.kit.shared import ROOT

PACKAGES = ("ars", "ctc", "timetable", "ui")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
NEEDS = {
    canonicalize_name(need.name): need
    for need in map(Requirement, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["postgresql"])
}


@pytest.mark.parametrize(
    ("library", "version", "fault"),
    [
        ("typer", "0.15.3", "--help crashes with click 8.2"),
        ("pyside6-essentials", "6.6.0", "screenshots crash"),
        ("pyside6-essentials", "6.9.1", "the words in a PDF's charts cannot be searched"),
        ("uvicorn", "0.43.0", "WebSockets are never pinged"),
        ("uvicorn", "0.52.0", "a refused WebSocket gets a malformed reply"),
        ("starlette", "0.40.0", "a refused WebSocket gets 500, not 401"),
        ("fastapi", "0.115.2", "it holds starlette below 0.41"),
        ("msgspec", "0.21.0", "a huge number in a layout file ends in a traceback"),
        ("psycopg", "3.1.3", "it has no binary for Python 3.11"),
    ],
)
def test_a_release_that_was_seen_to_fail_cannot_be_installed(library, version, fault):
    assert version not in NEEDS[library].specifier, fault


def test_every_library_that_is_imported_has_a_floor_that_can_be_installed_exactly():
    imported = set()
    for file in (file for package in PACKAGES for file in (ROOT / package).rglob("*.py")):
        imported.update(
            re.findall(
                r"^ *(?:from (\w+)[\w.]* import |import (\w+)[\w.]*(?: as \w+)?$)", file.read_text("utf-8"), re.M
            )
        )
    modules = {one or other for one, other in imported} - {*PACKAGES, *sys.stdlib_module_names}
    sources = packages_distributions()
    assert "PySide6" in modules
    assert [name for name in modules if not NEEDS.keys() & set(map(canonicalize_name, sources[name]))] == []
    assert all([each.operator for each in need.specifier] == [">="] for need in NEEDS.values())
