import ast
from pathlib import Path

import pytest

from ars.journal.format import version_1
from tests.schemas.formats import FORMATS, Schema, file_of, pinned

ADVICE = "give the format a new version, keep the old one opening, and run `python -m tests.schemas.formats`"
# These hold the model and the working state, which must stay free to change.
INTERNAL = (
    "ctc.layout.layout",
    "ctc.layout.elements",
    "ctc.supervision.picture",
    "ars.plan.",
    "ars.traffic.working",
    "ars.traffic.positions",
)


def test_no_stored_or_served_schema_changes_unless_its_version_does():
    for name, (version, text) in pinned().items():
        path = file_of(name, version)
        assert path.exists() and path.read_text(encoding="utf-8") == text, f"{name}: {ADVICE}"


@pytest.mark.parametrize("name", FORMATS)
def test_no_class_of_the_layout_or_the_centre_is_a_format(name):
    classes = (cls for cls in Schema(FORMATS[name][1]).classes if not hasattr(cls, "__members__"))
    assert [cls for cls in classes if cls.__module__.startswith(INTERNAL)] == []


def test_the_upgrade_from_version_1_imports_nothing_of_the_product():
    nodes = ast.walk(ast.parse(Path(version_1.__file__).read_text(encoding="utf-8")))
    modules = [node.module or "" for node in nodes if isinstance(node, ast.ImportFrom)]
    assert modules and not [module for module in modules if module.partition(".")[0] in ("ars", "ctc", "timetable")]
