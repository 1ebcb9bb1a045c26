#!/usr/bin/env python3
"""Sets meetpass up in .venv, and runs it. It needs nothing but Python 3.11 or newer.

python3 run.py demo        open the demo
python3 run.py test        run the tests; further arguments go to pytest
python3 run.py COMMAND     any other meetpass command, such as --help
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "meetpass-installed"
LEAST_PYTHON = (3, 11)


def works(*command: object) -> bool:
    try:
        return subprocess.run([str(word) for word in command], capture_output=True, check=False).returncode == 0
    except OSError:
        return False


def set_up(*, for_tests: bool) -> None:
    """Install again only if pyproject.toml has changed, the checkout has moved, or the test tools are lacking."""
    fingerprint = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    installed = STAMP.read_text().split() if STAMP.is_file() and PYTHON.exists() else []
    if fingerprint in installed and ("dev" in installed or not for_tests):
        return
    print(f"Setting up meetpass in {VENV}. The first time, this takes a minute or two.", file=sys.stderr)
    if not works(PYTHON, "-m", "pip", "--version") and subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("Python could not make a virtual environment. On Debian or Ubuntu: sudo apt-get install python3-venv")
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable"]
    if subprocess.call([*install, ".[dev]" if for_tests else "."], cwd=ROOT):
        sys.exit(f"The installation failed, and pip says why above. To start afresh, delete {VENV}.")
    STAMP.write_text(fingerprint + " dev" * for_tests)


def main() -> int:
    if sys.version_info < LEAST_PYTHON:
        sys.exit(f"meetpass needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    arguments = sys.argv[1:]
    if not arguments:
        print(__doc__)
        return 0
    set_up(for_tests=arguments[0] == "test")
    if arguments[0] == "test":
        os.chdir(ROOT)
        command = [str(PYTHON), "-m", "pytest", "--numprocesses=auto", "--maxprocesses=8", "-ra", *arguments[1:]]
    else:
        # -P keeps the current folder, which may hold anything, off the import path.
        command = [str(PYTHON), "-P", "-m", "ui.cli", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows has no true exec: the shell would get its prompt back while the program still runs.
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
