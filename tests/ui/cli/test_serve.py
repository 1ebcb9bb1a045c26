import io
import shutil
import subprocess
import sys

import pytest

from ars.desk import commands as c
from ars.runtime.people.accounts import Accounts
from ars.runtime.people.roles import Role
from ctc.base.problems import BadInput
from tests.kit.field_process import PATIENCE_S, Rig, wait_for
from tests.kit.server import PASSWORD, Client, Server, add_users, next_message, quick_hashing, serve_process
from tests.kit.shared import ROOT
from ui.cli.main import main
from ui.remote.connection import Connection, Failed
from ui.server import wire
from ui.server.listening import open_port


@pytest.fixture
def run(capsys, monkeypatch):
    """The command in this process, with something typed. It gives the exit status and all that was printed."""

    def command(*arguments, typed=PASSWORD):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(f"{typed}\r\n".encode())))
        with quick_hashing(), pytest.raises(SystemExit) as ended:
            main([*map(str, arguments)])
        return ended.value.code, "".join(capsys.readouterr())

    return command


def test_users_are_added_changed_and_removed(run, tmp_path):
    database = "--database", tmp_path / "centre.db"
    assert run("user", "list", *database)[0] == 2
    assert run("user", "add", "mei", "--role", "viewer", *database, typed="")[0] == 2
    assert run("user", "add", "mei", "--role", "viewer", *database)[0] == 0
    assert run("user", "role", "mei", "technician", *database)[0] == 0
    assert run("user", "password", "mei", *database, typed="another one")[0] == 0
    assert run("user", "list", *database) == (0, "name  role\nmei   technician\n")
    with Accounts(database[1]) as accounts:
        assert accounts.verify("mei", "another one") is Role.TECHNICIAN
        assert run("user", "token", "mei", *database)[0] == 0
        (login,) = accounts.sessions().values()
    assert login.id in run("user", "sessions", *database)[1]
    assert [run("user", "revoke", login.id, *database)[0] for _ in range(2)] == [0, 1]
    assert [run("user", "remove", "mei", *database)[0] for _ in range(2)] == [0, 2]


def test_the_server_keeps_to_loopback_unless_it_has_tls_or_is_told(run, tmp_path):
    status, said = run("serve", "--host", "0.0.0.0", "--database", tmp_path / "centre.db")
    assert status == 2 and "--insecure" in said
    (tmp_path / "text.pem").write_text("no certificate")
    for name, cause in (("text.pem", "PEM form"), ("missing.pem", "cannot be read")):
        with pytest.raises(BadInput, match=cause):
            open_port("127.0.0.1", 0, tmp_path / name)
    taken = open_port("127.0.0.1", 0)
    status, said = run("serve", "--port", taken.listener.getsockname()[1], "--database", tmp_path / "centre.db")
    taken.close()
    assert status == 2 and "cannot listen" in said and not (tmp_path / "centre.db").exists()


def test_a_window_that_cannot_connect_says_why(run, tmp_path):
    with Server(tmp_path, hosted=False) as server:
        console = "console", "--connect", server.url, "--user", "dispatcher", "--screenshot", tmp_path / "a.png"
        assert run(*console, "--railway", "east")[0] == 2
        assert "Desk 1" in run(*console, "--desk", "Nowhere")[1]
        assert run(*console, typed="guess") == (1, "error: the name or the password is wrong\n")
        assert run(*console) == (1, "error: the centre is starting\n")


def test_the_three_windows_open_on_a_server(tmp_path):
    pytest.importorskip("PySide6.QtWidgets")
    with Server(tmp_path) as server:
        server.run_until(9 * 3600)
        server.stop_centre()
        server.start_centre()
        for window, user in (("console", "dispatcher"), ("editor", "planner"), ("supervisor", "supervisor")):
            options = "--connect", server.url, "--user", user, "--size", "1000x700", "--screenshot", tmp_path / "a.png"
            done = subprocess.run(
                [sys.executable, "-m", "ui.cli", window, *options],
                cwd=ROOT, input=PASSWORD, capture_output=True, text=True, timeout=PATIENCE_S, check=False,
            )  # fmt: skip
            assert (done.returncode, done.stderr) == (0, "") and done.stdout.startswith("Saved")
        assert server.context.logins.all() == []


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl is not installed")
def test_with_no_railway_it_serves_the_demo_over_tls_and_loads_no_qt(tmp_path, monkeypatch):
    pem, database, log = tmp_path / "centre.pem", tmp_path / "centre.db", tmp_path / "log"
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=centre -addext"
    arguments = "subjectAltName=IP:127.0.0.1", "-out", pem, "-keyout", (key := tmp_path / "key.pem")
    subprocess.run([*make.split(), *arguments], check=True, capture_output=True)
    add_users(database)
    options = "--database", database, "--certificate", pem, "--key", key
    with serve_process(log, *options, PYTHONPROFILEIMPORTTIME="1") as process:
        with pytest.raises(Failed, match="not trusted"):
            Connection([process.url]).log_in("viewer", PASSWORD)
        monkeypatch.setenv("SSL_CERT_FILE", str(pem))
        (connection := Connection([process.url])).log_in("viewer", PASSWORD)
        assert connection.layout().railway.name == "east"
        with Client(process.url, "viewer") as client, client.stream(ssl=connection.tls) as stream:
            assert any(train.window for train in next_message(stream, wire.Snapshot).update.trains)
        connection.close()
        process.terminate()
        assert process.wait(PATIENCE_S) == 0
    assert "PySide6" not in log.read_text() and "fastapi" in log.read_text()


def test_a_server_on_station_equipment_that_is_killed_forgets_no_answer(tmp_path):
    add_users(database := tmp_path / "centre.db")
    with Rig(tmp_path, "krsa", speed=2) as rig:
        options = (
            "--railway",
            rig.railway,
            "--timetable",
            rig.timetable,
            "--field",
            rig.field_file,
            "--database",
            database,
        )
        with serve_process(tmp_path / "log", *options) as process, Client(process.url, "dispatcher") as client:
            hold = c.HoldTrain("1", "B")
            assert client.command(hold, "hold") == client.command(c.ReleaseTrain("1")) == c.ACCEPTED
            assert client.command(c.HoldTrain("2", "B")) == c.ACCEPTED
        with serve_process(tmp_path / "log", *options) as process, Client(process.url, "dispatcher") as client:
            assert client.command(hold, "hold") == c.ACCEPTED
            assert [train.number for train in client.snapshot().trains if train.held] == ["2"]
            wait_for(rig.orders, "a control")
