"""Two `meetpass serve` processes on one PostgreSQL database, a field in a third, and a dispatcher who never rests.

Each server has a cable of its own to the field, and another to the database. Who sent what is judged from the cables.
"""

import multiprocessing
import os
import re
import signal
import time
from collections import Counter
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass
from itertools import count
from threading import Event, Thread

import httpx
import sqlalchemy as sa

import ui.cli.duty
import ui.server.listening
import ui.web.routes  # noqa: F401
from ars.desk import commands as c
from ars.desk.changes import Changes
from ars.desk.views import Progress
from ars.journal.format import records as r
from ars.journal.format.database import Journal
from ars.runtime.people.roles import Role
from ctc.model.alarms import AlarmKind
from ctc.model.messages import Control, IndicationKind, State
from ctc.protocols.fieldbus.links import depot, krsa
from tests.kit.field_process import PATIENCE_S, Rig, free_ports, wait_for
from tests.kit.killing import timetable
from tests.kit.relay import Cable
from tests.kit.server import PASSWORD, add_users
from ui.cli.main import main
from ui.remote.connection import Connection
from ui.remote.door import RemoteDoor

PAUSE_S = 0.2
LOST = AlarmKind.TRACK_CIRCUIT, AlarmKind.OUT_OF_AREA, AlarmKind.WRONG_DIRECTION  # A train is not where it is thought.


def _serve(arguments, log):
    with open(log, "a") as file:
        for descriptor in (1, 2):
            os.dup2(file.fileno(), descriptor)
    main(["serve", *map(str, arguments)])


class Server:
    def __init__(self, log, *arguments):
        self.log, self.process, port = log, None, free_ports(1)
        self.arguments, self.url = [*arguments, "--port", port], f"http://127.0.0.1:{port}"
        self._http = httpx.Client(timeout=PATIENCE_S, trust_env=False, verify=False)
        log.touch()

    def start(self, *more):
        processes = multiprocessing.get_context("forkserver")
        processes.set_forkserver_preload([__name__])
        self.process = processes.Process(target=_serve, args=([*self.arguments, *more], self.log))
        self.process.start()
        return self

    def health(self):
        assert self.process.is_alive(), self.log.read_text()
        with suppress(httpx.TransportError):
            return self._http.get(f"{self.url}/health").json()
        return {"standing": None}

    def become(self, standing):
        wait_for(lambda: self.health()["standing"] == standing, f"{standing} in {self.log}")

    def signal(self, number):
        os.kill(self.process.pid, number)

    def close(self):
        self._http.close()
        if self.process:
            self.process.kill()
            self.process.join()
        assert "Traceback" not in self.log.read_text(), self.log.read_text()


class Desk:
    """`picture` is None while it is greyed out, and `told` has each cause that it was given."""

    def __init__(self, servers, desk="Desk 1"):
        self.connection = Connection([server.url for server in servers])
        self.connection.log_in("supervisor", PASSWORD, desk)
        self.door, self.picture, self.told = RemoteDoor(self.connection), None, []
        self.door.watch_link(self._link)
        self.door.follow(lambda update: self.picture.add(update))

    def seen(self):
        """All that it shows, once that is a picture with every station's link up."""

        def whole():
            if picture := self.picture:
                lamps = [*picture.lamps.values()]
                return {lamp.state for lamp in lamps if lamp.lamp is IndicationKind.LINK} == {State.ON} and picture
            return None

        return wait_for(whole, "a whole picture")

    def close(self):
        self.door.close()
        self.connection.token = ""
        self.connection.close()

    def _link(self, cause):
        self.picture = None if cause else Changes()
        if cause:
            self.told.append(str(cause))


@dataclass
class Failover:
    """Seconds from the blow until the other server wrote to the field, showed a whole picture, and took a command."""

    field_s: float
    desk_s: float
    command_s: float
    trains: int


class Pair:
    """`faults` lists every promise that was broken. It is complete after `finish`."""

    def __init__(self, folder, database, *, pairs, speed):
        self.rig = Rig(folder, "krsa", speed, trains=tuple(timetable(pairs)), terminals=False)
        self.database, self.faults, self.acknowledged = database, [], []
        self._resting, self._freezes, self._rank = Event(), 0, self.rig.inputs.trains[0].train_class.rank

    def __enter__(self):
        add_users(self.database, {"supervisor": Role.SUPERVISOR})
        with ExitStack() as stack:
            stack.enter_context(self.rig)
            self.servers = [self._server(name, stack) for name in ("one", "two")]
            self.servers[0].start().become("leading")
            self.servers[1].start()
            self.desk = stack.enter_context(closing(Desk(self.servers)))
            self._dispatcher = Thread(target=self._dispatch)
            self._dispatcher.start()
            stack.callback(self._rest)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_):
        self._stack.close()

    def roles(self):
        """The leader and the standby, once there is one of each."""

        def settled():
            found = {server.health()["standing"]: server for server in self.servers}
            return found.keys() == {"leading", "standby"} and (found["leading"], found["standby"])

        return wait_for(settled, "a leader and a standby")

    def fail_over(self, blow):
        """Kills, freezes, cuts off or stops the leader, and brings it back when the other has taken over."""
        leader, standby = self.roles()
        running = {train.number for train in [*self.desk.seen().trains.values()] if train.window}
        before, sent, began_s = self.desk.picture, len(standby.to_field.sent), time.monotonic()
        if blow == "cut":
            leader.to_database.cut()
        else:
            self._freezes += blow == "freeze"
            leader.signal({"kill": signal.SIGKILL, "freeze": signal.SIGSTOP, "stop": signal.SIGTERM}[blow])
        wait_for(lambda: self.desk.connection.preferred == standby.url and self.desk.picture is not before, "a desk")
        picture, desk_s = self.desk.seen(), time.monotonic() - began_s
        for train in map(picture.trains.get, running):
            if not (train and (train.window or train.progress is Progress.FINISHED)):
                self.faults.append(f"a train number was lost: {train}")
        field_s = next(time_s for time_s, _, data in standby.to_field.sent[sent:] if data)
        command_s = wait_for(lambda: [at for at, _ in self.acknowledged if at > field_s], "an answer")[0]
        if blow == "cut":
            leader.to_database.mend()
        elif blow == "freeze":
            leader.signal(signal.SIGCONT)
        else:
            leader.process.join(PATIENCE_S)
            leader.start()
        return Failover(field_s - began_s, desk_s, command_s - began_s, len(running))

    def await_trains(self):
        wait_for(lambda: any(train.progress is not Progress.DUE for train in self._trains()), "a train")
        wait_for(lambda: all(train.progress is not Progress.OFFERED for train in self._trains()), "its admission")

    def finish(self, patience_s=PATIENCE_S):
        """Lets the day end, and judges it. Returns the number of controls that reached the field."""
        deadline = time.monotonic() + patience_s
        while left := [train for train in self._trains() if train.progress is not Progress.FINISHED]:
            assert time.monotonic() < deadline, f"the day did not finish: {left}"
            time.sleep(PAUSE_S)
        self._rest()
        self.roles()
        last = max(command.threshold_s for _, command in self.acknowledged if isinstance(command, c.SetDelayThreshold))
        if dict(self.desk.seen().settings.delay_thresholds_s)[self._rank] < last:
            self.faults.append("the last leader does not have the last command")
        for server in self.servers:
            server.close()
        controls = [order for _, order in self.rig.orders() if isinstance(order, Control)]
        self._judge_journal(controls)
        self._judge_cables()
        reached = {(row["train"], row["station"]) for row in self.rig.stop_field()}
        ends = {(train.number, train.calls[-1].place) for train in self.rig.inputs.trains}
        self.faults += [f"train {number} did not finish" for number, _ in ends - reached]
        return len(controls)

    def _server(self, name, stack):
        rig, url = self.rig, sa.make_url(self.database)
        to_field = stack.enter_context(closing(Cable(rig.ports)))
        to_database = stack.enter_context(closing(Cable([url.port])))
        own = re.sub(r'(?<=:)\d+(?=")', lambda port: str(to_field.ports[int(port[0])]), rig.field_file.read_text())
        (field_file := rig.folder / f"{name}.toml").write_text(own)
        database = url.set(port=to_database.ports[url.port]).render_as_string(hide_password=False)
        options = "--railway", rig.railway, "--timetable", rig.timetable, "--field", field_file, "--database", database
        server = stack.enter_context(closing(Server(rig.folder / f"{name}.log", *options)))
        server.to_field, server.to_database = to_field, to_database
        return server

    def _trains(self):
        return [*self.desk.seen().trains.values()]

    def _dispatch(self):
        """Every other command sends a control. The rest each have a value of their own, to be found by."""
        for number in count(120):
            for command in (
                c.SetDelayThreshold(self._rank, number),
                c.Permit(IndicationKind.CALL, "B", number % 2 == 0),
            ):
                if self.desk.door.send(command).result() == c.ACCEPTED:
                    self.acknowledged.append((time.monotonic(), command))
                if self._resting.wait(PAUSE_S):
                    return

    def _rest(self):
        self._resting.set()
        self._dispatcher.join()

    def _judge_journal(self, controls):
        with Journal(self.database) as journal:
            recording, *others = journal.recordings()
            records = [record for page in recording.log_after(-1) for record in r.records(page, "")]
        self.faults += ["the day was begun again"] * len(others)
        commanded = [each for each in records if isinstance(each, r.Commanded) and each.answer == c.ACCEPTED]
        lost = Counter(command for _, command in self.acknowledged) - Counter(each.command for each in commanded)
        self.faults += [f"{command} was acknowledged, and is not in the journal" for command in lost]
        requests = Counter(each.caller.request for each in commanded if each.caller.request)
        self.faults += [f"request {key} ran {times} times" for key, times in requests.items() if times > 1]
        stored = Counter(order for each in records if isinstance(each, r.Sent) for order in each.orders)
        self.faults += [f"{control} was sent, and is not in the journal" for control in Counter(controls) - stored]
        alarms = (alarm for each in records if isinstance(each, r.Shown) for alarm in each.update.alarms)
        self.faults += {str(each.text) for each in alarms if each.kind in LOST or "train number" in str(each.text)}

    def _judge_cables(self):
        """The field belongs to the server that last connected to it, and may change hands only with an election."""
        sent = sorted((*item, server.url) for server in self.servers for item in server.to_field.sent)
        owner, changes, late = None, 0, 0
        for _, port, data, url in sent:
            if not data:
                owner, changes = url, changes + (url != owner)
            elif url != owner:
                dialect, late = depot.DIALECT if port == self.rig.port + 1 else krsa.dialect(), late + 1
                said = [dialect.headline(dialect.describe(frame)) for frame in dialect.split(data)]
                self.faults += [f"a deposed leader sent {words}" for words in said if words]
        # A freeze can come between the look at the lease and the writing of one poll.
        if late > self._freezes:
            self.faults.append(f"deposed leaders wrote to the field {late} times")
        if changes > (terms := sum(server.log.read_text().count("taking the lead") for server in self.servers)):
            self.faults.append(f"the field changed hands {changes} times in {terms} terms")
