"""A server on a loopback port: on a thread of this process, or as `meetpass serve` in another.

The railway is A - B - C - D on single track. Desk 1 has the area West (A and B), and Desk 2 has East (C and D).
Train 1 leaves A at 08:00, and train 2 leaves D. Each role has a user of the same name, and `other` is a dispatcher.
"""

import os
import re
import subprocess
import sys
from contextlib import ExitStack, closing, contextmanager
from unittest.mock import patch

import httpx
import msgspec
from argon2 import PasswordHasher
from websockets.sync.client import connect

from ars.desk.commands import Answer
from ars.runtime.people import accounts
from ars.runtime.people.roles import Role
from tests.kit.field_process import PATIENCE_S, wait_for
from tests.kit.shared import ROOT
from tests.kit.tables import entry, write_railway, write_timetable
from ui.cli.inputs import read_inputs
from ui.cli.running import Running
from ui.server import wire
from ui.server.context import Context
from ui.server.listening import open_port, serving
from ui.server.throttle import Throttle
from ui.web import routes as pages

PASSWORD = "correct horse"
USERS = {**{role.value: role for role in Role}, "other": Role.DISPATCHER}
DESKS = {"dispatcher": "Desk 1", "other": "Desk 2", "supervisor": "Supervisor 1"}
START_S = 8 * 3600 - 30
TABLES = {
    "stations": "code,name,local_name,kind,tracks,alias\n"
    "A,Alder,,station,2,\nB,Birch,,station,2,\nH,Hazel,,halt,1,\nC,Cedar,,station,2,\nD,Damson,,station,2,\n",
    "sections": "from,from_end,to,to_end,km,tracks,max_kmh,line\n"
    "A,B,B,A,4,1,100,Main\nB,B,H,A,2,1,100,Main\nH,B,C,A,2,1,100,Main\nC,B,D,A,4,1,100,Main\n",
    "areas": "area,local_name,desk,station\nWest,西,Desk 1,A\nWest,西,Desk 1,B\nEast,東,Desk 2,C\nEast,東,Desk 2,D\n",
}
TRAINS = (
    entry("1", "A 08:00:00", "B 08:04:00 08:10:00", "C 08:14:00 08:15:00", "D 08:19:00"),
    entry("2", "D 08:00:00", "C 08:04:00 08:05:00", "B 08:09:00 08:10:00", "A 08:14:00"),
)


def quick_hashing():
    """Real parameters cost 0.2 s a password. A hash carries its own, so any process then checks it quickly."""
    return patch.object(accounts, "HASHER", PasswordHasher(time_cost=1, memory_cost=8, parallelism=1))


def add_users(database, users=USERS):
    with quick_hashing(), accounts.Accounts(database) as opened:
        for name, role in users.items():
            opened.add(name, role, PASSWORD)


def write_inputs(folder):
    return write_railway(folder / "railway", **TABLES), write_timetable(folder / "20260701.json", *TRAINS)


class Client(httpx.Client):
    """With no `name` it is not logged in. Paths may leave out /api/v1."""

    def __init__(self, url, name=None, desk=None):
        super().__init__(base_url=url + wire.API, timeout=PATIENCE_S, trust_env=False, verify=False)
        self.url, self.token = url, None
        if name:
            admitted = self.log_in(name, desk=DESKS.get(name, "") if desk is None else desk)
            assert admitted.status_code == 200, admitted.text
            self.token = admitted.json()["token"]
            self.headers["Authorization"] = f"Bearer {self.token}"
            self.cookies.clear()

    def __enter__(self):
        return self

    def log_in(self, name, password=PASSWORD, desk=""):
        return self.post("/session", json={"name": name, "password": password, "desk": desk})

    def give(self, command, key=None):
        return self.post("/commands", content=msgspec.json.encode(command), headers={wire.REQUEST_HEADER: key or ""})

    def command(self, command, key=None):
        response = self.give(command, key)
        assert response.status_code == 200, response.text
        return msgspec.json.decode(response.content, type=Answer)

    def snapshot(self):
        return msgspec.json.decode(self.get("/snapshot").content, type=wire.Snapshot).update

    def stream(self, **options):
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        url = f"ws{self.url[4:]}{wire.API}/stream"
        return connect(url, additional_headers=headers, proxy=None, max_size=None, open_timeout=PATIENCE_S, **options)


def next_message(stream, kind=object):
    """The next one of this kind."""
    while not isinstance(message := msgspec.json.decode(stream.recv(PATIENCE_S), type=wire.Message), kind):
        pass
    return message


class Server:
    """In this process. Its centre stands still unless it is given a `speed`, and is absent unless `hosted`.

    Only with `limited` are there limits on the rate of requests. It adds the users to a database that has none.
    """

    def __init__(self, folder, database=None, *, inputs=None, start_s=START_S, speed=0, hosted=True, limited=False):
        self.database = database or str(folder / "centre.db")
        self.inputs = inputs or read_inputs(*write_inputs(folder))
        self._start_s, self._speed, self._hosted, self._limited = start_s, speed, hosted, limited
        self._stack, self._centre = ExitStack(), ExitStack()

    def __enter__(self):
        with ExitStack() as stack:
            stack.enter_context(quick_hashing())
            self.context = stack.enter_context(closing(Context(self.inputs.layout, self.database, date="2026-07-01")))
            if not self.context.logins.accounts.users():
                add_users(self.database)
            if not self._limited:
                vars(self.context.limits).update(dict.fromkeys(vars(self.context.limits), Throttle(1e9, 1e9)))
            port = stack.enter_context(closing(open_port("127.0.0.1", 0)))
            stack.enter_context(serving(self.context, port, pages))
            stack.push(self._centre)
            self.url = port.url
            if self._hosted:
                self.start_centre()
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_):
        self._stack.close()

    def start_centre(self):
        """It recovers, if it has run before."""
        running = Running(self.inputs, "rules", "2026-07-01", self.database)
        self.live = self._centre.enter_context(running.simulated(self._start_s, self._speed))
        self._centre.enter_context(self.context.centre_host.taken(self.live))
        wait_for(lambda: self.context.hub.picture, "the centre")

    def stop_centre(self):
        self._centre.close()
        wait_for(lambda: self.context.hub.picture is None)

    def run_until(self, time_s):
        self.live.ask(lambda session: session.run_until(time_s)).result(PATIENCE_S)

    def client(self, name=None, desk=None):
        client = Client(self.url, name, desk)
        self._stack.callback(client.close)
        return client


def health(url):
    return httpx.get(f"{url}/health", timeout=PATIENCE_S, trust_env=False, verify=False).json()


@contextmanager
def serve_process(log, *arguments, standing="leading", **environment):
    """`meetpass serve` on a free port, once /health gives that standing. Yields the process, which has a `url`."""
    with log.open("w") as file:
        process = subprocess.Popen(
            [sys.executable, "-m", "ui.cli", "serve", "--port", "0", *map(str, arguments)],
            cwd=ROOT,
            env={**os.environ, "PYTHONUTF8": "1", **environment},
            stdout=file,
            stderr=file,
        )

    def ready():
        assert process.poll() is None, log.read_text()
        if found := re.search(r" at (https?://\S+),", log.read_text()):
            process.url = found[1]
            return health(process.url)["standing"] == standing
        return False

    try:
        wait_for(ready, "the server")
        yield process
    finally:
        process.kill()
        process.wait()
    assert "Traceback" not in log.read_text(), log.read_text()
