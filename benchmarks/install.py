"""Installs meetpass as a user would, in new environments outside the checkout, and runs its main commands in each.

    python benchmarks/install.py [wheel] [lowest] [git]

`wheel` has the newest libraries, and `lowest` has each at the lowest version that pyproject.toml allows, with the
newest of whatever those need in turn. Both are built from the working tree. `git` installs the last commit from its
URL. With no argument, all three are tried.
"""

import json
import os
import re
import socket
import subprocess
import sys
import time
import tomllib
import zipfile
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
from websockets.client import ClientProtocol
from websockets.exceptions import InvalidHandshake, InvalidStatus
from websockets.frames import Frame, Opcode
from websockets.sync.client import connect
from websockets.uri import parse_uri

ROOT = Path(__file__).resolve().parents[1]
WAYS = ("wheel", "lowest", "git")
PACKAGES = {"ars", "ctc", "meetpass_data", "timetable", "ui"}
# Without these the demo finds no display, and nothing but the installed copy can be imported.
HIDDEN = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "PYTHONPATH")
PATIENCE_S = 600
PING_WAIT_S = 20
PASSWORD = "for-this-trial-only"

RAILWAY = "--railway harbour.toml"
DAY = f"{RAILWAY} --timetable harbour-timetable.json"
# They run in this order, and later ones read what earlier ones wrote. Only Linux can be left without a display.
COMMANDS = (
    "--help",
    "console --help",
    "demo" if sys.platform == "linux" else "demo --headless",
    "demo --screenshot demo.png",
    f"check {DAY}",
    "layout export --railway east --out east.toml",
    f"simulate {DAY} --out day",
    f"simulate {DAY} --bus krsa --capture krsa.capture --out krsa",
    "decode krsa krsa.capture",
    f"simulate {DAY} --policy optimise --bus ocs --out ocs",
    f"console {DAY} --database console.db --language zh_TW --screenshot console.png",
    *(f"timetable convert harbour-timetable.json day.{kind} {RAILWAY}" for kind in ("csv", "xlsx")),
    f"timetable convert harbour-timetable.json day.zip {RAILWAY} --date 2026-07-01 --agency-url https://rail.example",
    *(f"timetable import day.{kind} monday {RAILWAY} --database plans.db" for kind in ("csv", "xlsx")),
    f"timetable import day.zip tuesday {RAILWAY} --date 2026-07-01 --database plans.db",
    f"editor {RAILWAY} --database plans.db --plan monday --screenshot editor.png",
    *(f"graph {DAY} --out graph.{kind}" for kind in ("pdf", "svg")),
    "replay day --screenshot replay.png",
    "journal search day --train 101",
    *(f"report day --out report.{kind}" for kind in ("pdf", "xlsx", "html")),
    "supervisor day --screenshot supervisor.png",
    f"situation {DAY} --at 8:03 --out problem.json",
    "solve problem.json --seconds 2 --out solution.json",
    f"compare {DAY} --seeds 1 --jobs 1 --policy fixed --policy rules --out comparison",
    f"field init {RAILWAY} --board esp8266 --out field.toml",
    f"field boards {RAILWAY} --field field.toml --out boards.csv",
    "user add mei --role supervisor --database centre.db",
)
BEGINNINGS = {".png": b"\x89PNG", ".pdf": b"%PDF", ".xlsx": b"PK", ".zip": b"PK"}


class Failed(Exception):
    pass


def lowest_versions() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needs = project["dependencies"] + project["optional-dependencies"]["postgresql"]
    return [need.replace(">=", "==") for need in needs]


def environment(folder: Path) -> dict[str, str]:
    """On Linux the settings and caches that the commands keep go in the folder, and not in the user's own."""
    homes = {f"XDG_{kind}_HOME": str(folder / "home") for kind in ("CONFIG", "DATA", "CACHE", "STATE")}
    return {name: value for name, value in os.environ.items() if name not in HIDDEN} | homes | {"PYTHONUTF8": "1"}


def run(what: str, *command: object, folder: Path, variables: dict[str, str] | None = None) -> None:
    """An exception in a Qt slot is only printed, so a traceback is a failure whatever the exit status."""
    started = time.perf_counter()
    done = subprocess.run(
        list(map(str, command)),
        cwd=folder,
        env=variables,
        input=PASSWORD,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=PATIENCE_S,
    )
    if done.returncode or "Traceback" in done.stderr:
        raise Failed(f"{what} failed with status {done.returncode}:\n{done.stdout[-2000:]}{done.stderr[-4000:]}")
    print(f"{what[:100]:<102}{time.perf_counter() - started:6.1f} s", flush=True)


def build_wheel(folder: Path) -> Path:
    run("wheel: build", sys.executable, "-m", "build", "--outdir", folder, ROOT, folder=folder)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        tops = {name.split("/")[0] for name in archive.namelist() if ".dist-info/" not in name}
    if tops != PACKAGES:
        raise Failed(f"the wheel holds {sorted(tops)}, and should hold {sorted(PACKAGES)}")
    print(f"{'wheel: size':<102}{wheel.stat().st_size / 1000:6.0f} kB")
    return wheel


def install(name: str, needs: list[object], folder: Path) -> Path:
    """Gives the `meetpass` command."""
    scripts = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    run(f"{name}: new environment", sys.executable, "-m", "venv", "venv", folder=folder)
    variables = {key: value for key, value in os.environ.items() if key not in HIDDEN}
    run(f"{name}: install", scripts / "python", "-m", "pip", "install", *needs, folder=folder, variables=variables)
    return scripts / "meetpass"


def use(name: str, meetpass: Path, line: str, folder: Path) -> None:
    before = set(folder.iterdir())
    run(f"{name}: {line}", meetpass, *line.split(), folder=folder, variables=environment(folder))
    for file in (folder / word for word in line.split()):
        beginning = BEGINNINGS.get(file.suffix)
        if beginning and file not in before and not (file.exists() and file.read_bytes().startswith(beginning)):
            raise Failed(f"{name}: {line} did not write a {file.suffix} file")


def serve(name: str, meetpass: Path, folder: Path) -> None:
    """Logs in, reads the pages and feeds, follows the stream, and opens a console on the server."""
    log = folder / "serve.log"
    command = [meetpass, *f"serve {DAY} --date 2026-07-01 --gtfs day.zip --database centre.db --port 0".split()]
    with log.open("w") as file:
        server = subprocess.Popen(command, cwd=folder, env=environment(folder), stdout=file, stderr=file)
    try:
        url = await_server(server, log)
        with httpx.Client(base_url=url, timeout=PATIENCE_S, trust_env=False, follow_redirects=True) as client:
            login = {"name": "mei", "password": PASSWORD, "desk": ""}
            token = client.post("/api/v1/session", json=login).raise_for_status().json()["token"]
            client.headers["Authorization"] = f"Bearer {token}"
            for path in ("/", "/metrics", "/openapi.json", "/api/v1/snapshot", "/api/v1/gtfs-realtime/trip-updates"):
                client.get(path).raise_for_status()
        follow_stream(url, token)
        be_refused(url)
        print(f"{name}: serve, with a login, pages, feeds and a WebSocket that is pinged, or refused", flush=True)
        use(name, meetpass, f"console --connect {url} --user mei --screenshot desk.png", folder)
        if "Traceback" in log.read_text(encoding="utf-8"):
            raise Failed("it printed a traceback")
    except (Failed, httpx.HTTPError, OSError) as error:
        raise Failed(f"{name}: serve failed: {error}\n{log.read_text(encoding='utf-8')[-4000:]}") from None
    finally:
        server.kill()
        server.wait()


def await_server(server: subprocess.Popen[bytes], log: Path) -> str:
    deadline = time.monotonic() + PATIENCE_S
    while server.poll() is None and time.monotonic() < deadline:
        found = re.search(r" at (http://\S+),", log.read_text(encoding="utf-8"))
        if found and httpx.get(f"{found[1]}/health", timeout=60, trust_env=False).json()["standing"] == "leading":
            return found[1]
        time.sleep(0.2)
    raise Failed("it never took the lead")


def follow_stream(url: str, token: str) -> None:
    """The server must send a message, and a ping: without pings it would never notice a desk that has vanished."""
    address = parse_uri(f"ws{url.removeprefix('http')}/api/v1/stream")
    protocol = ClientProtocol(address, max_size=None)
    request = protocol.connect()
    request.headers["Authorization"] = f"Bearer {token}"
    protocol.send_request(request)
    wanted, deadline = {"message", "ping"}, time.monotonic() + PING_WAIT_S
    with socket.create_connection((address.host, address.port), PING_WAIT_S) as stream:
        while wanted and time.monotonic() < deadline:
            stream.sendall(b"".join(protocol.data_to_send()))
            if not (data := stream.recv(1 << 16)):
                break
            protocol.receive_data(data)
            for frame in (event for event in protocol.events_received() if isinstance(event, Frame)):
                if frame.opcode is Opcode.PING:
                    wanted.discard("ping")
                elif frame.opcode in (Opcode.TEXT, Opcode.BINARY) and json.loads(frame.data):
                    wanted.discard("message")
    if wanted:
        raise Failed(f"its WebSocket sent no {' and no '.join(sorted(wanted))} in {PING_WAIT_S} s")


def be_refused(url: str) -> None:
    """A desk knows to log in again only if the refusal is a well-formed 401."""
    try:
        connect(f"ws{url.removeprefix('http')}/api/v1/stream", proxy=None).close()
    except InvalidHandshake as error:
        if isinstance(error, InvalidStatus) and error.response.status_code == 401:
            return
    raise Failed("its WebSocket did not answer 401 to a stranger")


def try_out(name: str, meetpass: Path, folder: Path) -> list[Failed]:
    """It carries on after a failure, so that one run shows every library that is too old."""
    for example in (ROOT / "data" / "examples").glob("harbour*"):
        (folder / example.name).write_bytes(example.read_bytes())
    # `solve` would leave this to a process in the background, and carry on in plain Python if that failed.
    compiler = meetpass.with_name("python"), "-c", "from ars.optimiser.solver.search import prepare; prepare()"
    steps = [
        partial(run, f"{name}: compile the solver", *compiler, folder=folder, variables=environment(folder)),
        *(partial(use, name, meetpass, line, folder) for line in COMMANDS),
        partial(serve, name, meetpass, folder),
    ]
    failures = []
    for step in steps:
        try:
            step()
        except Failed as failure:
            print(failure, flush=True)
            failures.append(failure)
    return failures


def main(ways: list[str]) -> None:
    if not set(ways) <= set(WAYS):
        sys.exit(__doc__)
    failures = []
    with TemporaryDirectory() as scratch:
        wheel = build_wheel(Path(scratch)) if ways != ["git"] else None
        needs = {"wheel": [wheel], "lowest": [wheel, *lowest_versions()], "git": [f"git+{ROOT.as_uri()}"]}
        for name in ways:
            with TemporaryDirectory() as folder:
                failures += try_out(name, install(name, needs[name], Path(folder)), Path(folder))
    if failures:
        sys.exit("\n".join(str(failure).splitlines()[0] for failure in failures))
    print(f"Every command works when installed as: {', '.join(ways)}.")


if __name__ == "__main__":
    try:
        main(sys.argv[1:] or list(WAYS))
    except Failed as failure:
        sys.exit(str(failure))
