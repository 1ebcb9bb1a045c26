"""Each piece of the centre's shared state is changed by one module. Those that build a centre may set any of it."""

import ast
import re
from collections import defaultdict

from tests.kit.shared import ROOT

BUILDERS = {"journal/recover/rebuild.py", "studies/what_if_copy.py"}
CHANGING = {"append", "add", "clear", "discard", "extend", "insert", "pop", "remove", "setdefault", "update"}
HOLDERS = {
    "traffic/state.py": re.compile(r".*traffic"),
    "traffic/working.py": re.compile(r"working|owner|following|awaited|twin|.*(workings|of_run|of_tracked)\[.*\]"),
}


def changed(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute | ast.Subscript) and not isinstance(node.ctx, ast.Load):
            yield node if isinstance(node, ast.Attribute) else node.value
        elif isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and node.func.attr in CHANGING:
            yield node.func.value


def test_each_field_of_the_traffic_and_of_a_working_has_one_owner():
    writers = defaultdict(set)
    for path in (ROOT / "ars").rglob("*.py"):
        module, tree = path.relative_to(ROOT / "ars").as_posix(), ast.parse(path.read_text(encoding="utf-8"))
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef) and node.name == "__init__" and module in HOLDERS:
                node.body = []
        for target in (node for node in changed(tree) if isinstance(node, ast.Attribute) and module not in BUILDERS):
            holder = ast.unparse(target.value)
            for home, names in HOLDERS.items():
                if names.fullmatch(holder) or (holder, module) == ("self", home):
                    writers[home, target.attr].add(module)
    looks_after_itself = {("traffic/state.py", part) for part in ("alarms", "tracker")}
    shared = {field: modules for field, modules in writers.items() if len(modules) > 1}
    assert len(writers) > 30 and shared.keys() <= looks_after_itself, shared
