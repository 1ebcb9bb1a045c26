"""The reference material beside the repository: real days, and the independent tools that judge them."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "tests" / "cases"
SHARED = ROOT.parent / "shared"
EAST = SHARED / "railways" / "east"
TAIWAN = SHARED / "railways" / "taiwan"
LIVERPOOL = SHARED / "layouts" / "ts2" / "liverpool-st.json"
WEEKDAY = SHARED / "timetables" / "20260701.json"
SATURDAY = SHARED / "timetables" / "20260704.json"

needs_shared = pytest.mark.skipif(
    not (SHARED / "tools" / "audit").is_file(), reason="the reference material in ../shared is absent"
)


def run_tool(name, *arguments):
    """Run one of the independent tools in a process of its own."""
    command = [sys.executable, "-B", "-X", "utf8", SHARED / "tools" / name, *arguments]
    return subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", check=False)


def audit(out, railway=EAST, timetable=WEEKDAY, delays=None, *, record=True, workings=None):
    """The audit's figures for an output folder. `details` is added, and has a line for each kind of fault."""
    options = (["--delays", delays] if delays else []) + ([] if record else ["--no-record"])
    options += ["--workings", workings] if workings else []
    done = run_tool("audit", "--railway", railway, "--timetable", timetable, *options, out)
    assert done.stdout and not done.stderr, f"the audit itself failed:\n{done.stderr}"
    *details, figures = done.stdout.splitlines()
    return {**json.loads(figures), "details": details}
