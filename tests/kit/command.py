"""Runs the `meetpass` command in a process of its own, as a user does."""

import os
import subprocess
import sys

from tests.kit.shared import ROOT


def meetpass(*arguments, **environment):
    """A variable that is given as None is taken out of the environment. No run may end in a traceback."""
    merged = {**os.environ, "PYTHONUTF8": "1", "COLUMNS": "200", **environment}
    done = subprocess.run(
        [sys.executable, "-m", "ui.cli", *map(str, arguments)],
        cwd=ROOT,
        env={name: value for name, value in merged.items() if value is not None},
        capture_output=True,
        encoding="utf-8",
        timeout=300,
        check=False,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done
