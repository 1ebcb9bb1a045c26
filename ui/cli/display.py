"""Finds out whether Qt can open a window here, and if not, what to do about it.

Qt aborts the whole process when its platform plugin cannot load, so the trial runs in a process of its own.
"""

import ctypes
import os
import re
import subprocess
import sys

# What Qt's wheels expect of a Linux system, with the Debian and Ubuntu package for each library.
QT_LIBRARIES = {
    "libGL.so.1": "libgl1",
    "libEGL.so.1": "libegl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
}
WINDOW_LIBRARIES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}
OFFSCREEN = "offscreen"
_TRIAL_S = 60
_TRIAL = """
import os, sys
from PySide6.QtCore import QtMsgType, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

def heard(kind, _, message):
    print(message, file=sys.stderr, flush=True)
    if kind == QtMsgType.QtFatalMsg:
        os._exit(1)  # Before Qt aborts and leaves a core dump.

qInstallMessageHandler(heard)
QApplication([])
os._exit(0)
"""


def has_display() -> bool:
    if platform := os.environ.get("QT_QPA_PLATFORM"):
        return not platform.startswith((OFFSCREEN, "minimal"))
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


def qt_obstacle(*, offscreen: bool) -> str | None:
    """Why Qt cannot start, in words that say what to do, or None if it can."""
    if not offscreen and not has_display():
        return "There is no display to open a window on."
    environment = os.environ | ({"QT_QPA_PLATFORM": OFFSCREEN} if offscreen else {})
    try:
        trial = subprocess.run(
            [sys.executable, "-c", _TRIAL], env=environment, capture_output=True, timeout=_TRIAL_S, check=False
        )
    except subprocess.TimeoutExpired:
        return f"Qt did not start within {_TRIAL_S} s."
    if trial.returncode == 0:
        return None
    needed = QT_LIBRARIES | ({} if offscreen else WINDOW_LIBRARIES) if sys.platform == "linux" else {}
    missing = {library: package for library, package in needed.items() if not _loads(library)}
    return explain(trial.stderr.decode(errors="replace"), missing)


def explain(complaint: str, missing: dict[str, str]) -> str:
    """Put a failed trial into words. `missing` has the system libraries that did not load, with their packages."""
    if "No module named" in complaint:
        return "Qt is not installed. Install it with: pip install PySide6-Essentials"
    if missing:
        return (
            f"Qt needs {', '.join(missing)}, which this system lacks. On Debian or Ubuntu, run:\n"
            f"    sudo apt-get install {' '.join(missing.values())}"
        )
    if library := re.search(r"(\S+\.so[.\d]*): cannot open shared object", complaint):
        return f"Qt lacks the system library {library[1]}. Install the package that provides it."
    if display := re.search(r"could not connect to display ?(\S*)", complaint):
        return f"There is no display to open a window on: {display[1] or 'X11'} does not answer."
    lines = complaint.strip().splitlines() or ["it gave no reason"]
    return f"Qt cannot start: {lines[-1] if 'Traceback' in complaint else lines[0]}"


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
