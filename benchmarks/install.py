"""Installs meetpass as a user would, from a wheel and from a git URL, and runs the demo outside the checkout.

    python benchmarks/install.py

The wheel is built from the working tree, and the git install takes the last commit.
"""

import os
import subprocess
import sys
import time
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = {"ars", "ctc", "meetpass_data", "timetable", "ui"}
# Without these the demo finds no display, and nothing but the installed copy can be imported.
HIDDEN = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "PYTHONPATH")


def run(what: str, *command: object, folder: Path) -> str:
    environment = {name: value for name, value in os.environ.items() if name not in HIDDEN}
    started = time.perf_counter()
    done = subprocess.run(list(map(str, command)), cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{what} failed:\n{done.stdout}{done.stderr}")
    print(f"{what:<36}{time.perf_counter() - started:6.1f} s", flush=True)
    return done.stdout


def build_wheel(folder: Path) -> Path:
    run("wheel: build", sys.executable, "-m", "build", "--outdir", folder, ROOT, folder=folder)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        tops = {name.split("/")[0] for name in archive.namelist() if ".dist-info/" not in name}
    if tops != PACKAGES:
        sys.exit(f"the wheel holds {sorted(tops)}, and should hold {sorted(PACKAGES)}")
    print(f"{'wheel: size':<36}{wheel.stat().st_size / 1000:6.0f} kB")
    return wheel


def try_out(name: str, source: object, folder: Path) -> None:
    folder.mkdir()
    scripts = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    run(f"{name}: new environment", sys.executable, "-m", "venv", "venv", folder=folder)
    run(f"{name}: install", scripts / "python", "-m", "pip", "install", source, folder=folder)
    # Only Linux can be left without a display; elsewhere the plain demo would open its window and wait.
    headless = [] if sys.platform == "linux" else ["--headless"]
    run(f"{name}: demo with no display", scripts / "meetpass", "demo", *headless, folder=folder)
    run(f"{name}: demo screenshot", scripts / "meetpass", "demo", "--screenshot", "demo.png", folder=folder)
    if not (folder / "demo.png").read_bytes().startswith(b"\x89PNG"):
        sys.exit(f"{name}: the screenshot is not a PNG file")


def main() -> None:
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        try_out("wheel", build_wheel(folder), folder / "wheel")
        try_out("git", f"git+{ROOT.as_uri()}", folder / "git")
    print("Both installations run the demo.")


if __name__ == "__main__":
    main()
