"""An empty database for a test, once as an SQLite file and once on a real PostgreSQL server.

    from tests.kit.databases import database_url  # noqa: F401

Each test process starts one server when it is first needed, on a free loopback port, and stops it at exit. Each test
has a schema of its own there. Without PostgreSQL's programs or psycopg, that half is skipped.
"""

import atexit
import os
import shutil
import socket
import subprocess
import tempfile
from functools import cache
from itertools import count
from pathlib import Path

import pytest

_SCHEMAS = count()


def _programs():
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    return Path(found).resolve().parent if found else None


@cache
def _server():
    folder = Path(tempfile.mkdtemp(prefix="meetpass-postgresql-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    account = {}
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # PostgreSQL refuses to run as root.
        account = {"user": "nobody"}
        shutil.chown(folder, "nobody")

    def run(program, *arguments):
        command = [_programs() / program, "-D", folder / "data", *arguments]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False, **account)

    made = run("initdb", "--no-sync", "--auth=trust", "--username=meetpass", "--encoding=UTF8", "--locale=C")
    assert made.returncode == 0, made.stderr
    for _ in range(5):  # Another process may take the port first.
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        options = f"-F -h 127.0.0.1 -p {port} -c unix_socket_directories= -c shared_buffers=16MB -c autovacuum=off"
        if run("pg_ctl", "start", "--wait", "--timeout=120", "-l", folder / "log", "-o", options).returncode == 0:
            atexit.register(run, "pg_ctl", "stop", "--mode=immediate")
            return f"postgresql://meetpass@127.0.0.1:{port}/postgres"
    raise AssertionError((folder / "log").read_text())


def postgresql_url():
    """A new, empty PostgreSQL schema. Skips the test if there can be none."""
    psycopg = pytest.importorskip("psycopg")
    if _programs() is None:
        pytest.skip("PostgreSQL is not installed")
    schema = f"test_{next(_SCHEMAS)}"
    with psycopg.connect(_server(), autocommit=True) as connection:
        connection.execute(f"CREATE SCHEMA {schema}")
    return f"{_server()}?options=-csearch_path%3D{schema}"


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    return str(tmp_path / "meetpass.db") if request.param == "sqlite" else postgresql_url()
