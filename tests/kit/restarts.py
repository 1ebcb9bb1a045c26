"""Kills `meetpass serve` again and again, with KRSA's extensions off and the timetable edited each time.

With SQLite the one server is started again. With PostgreSQL its standby takes over, and it comes back as the standby.
Before each kill a dispatcher enters something that must last, and afterwards a desk must show all of it.
"""

import json
import signal
import time
from contextlib import ExitStack, closing

from ars.desk import commands as c
from ars.desk.views import Progress
from ars.runtime.people.roles import Role
from ctc.base.text import clock
from ctc.model.alarms import AlarmKind
from ctc.model.messages import IndicationKind, State
from tests.kit.field_process import Rig, wait_for
from tests.kit.railways import seconds
from tests.kit.server import add_users
from tests.kit.standby import LOST, Desk, Server


class Ordeal:
    """`late` are trains that do not start while it lasts. `faults` lists every promise that was broken."""

    def __init__(self, folder, dice, trains, late, *, speed, at, railway=None, database=None):
        options = {"options": ("--at", at), "terminals": False, "railway": railway, "extensions": False}
        self.rig = Rig(folder, "krsa", speed, trains=trains, **options)
        self.faults, self.kills, self.with_trains, self.outages_s = [], 0, 0, []
        self._dice, self._trains, self._late = dice, json.loads(json.dumps(trains)), list(late)
        self._database, self._count = database or str(folder / "centre.db"), 2 if database else 1
        self._timetable = folder / "edited.json"
        self._held, self._cancelled, self._blocks, self._starts_s = set(), set(), {}, {}

    def __enter__(self):
        add_users(self._database, {"supervisor": Role.SUPERVISOR})
        rig = self.rig
        self._timetable.write_text(rig.timetable.read_text())
        options = "--railway", rig.railway, "--timetable", self._timetable, "--field", rig.field_file
        with ExitStack() as stack:
            stack.enter_context(rig)
            self.servers = [
                stack.enter_context(
                    closing(Server(rig.folder / f"{number}.log", *options, "--database", self._database))
                )
                for number in range(self._count)
            ]
            for server, standing in zip(self.servers, ("leading", "standby"), strict=False):
                server.start().become(standing)
            self.desk = stack.enter_context(closing(Desk(self.servers, "Supervisor 1")))
            wait_for(lambda: any(each.kind is AlarmKind.MODE for each in self._seen().alarms.values()), "an alarm")
            for area in rig.inputs.layout.areas:
                assert self.desk.door.take(area.name).result() == c.ACCEPTED
                self._do(c.AreaAutomatic(area.name))
            self._await_automatic()
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_):
        self._stack.close()

    def kill(self):
        self._enter_something()
        self._edit_timetable()
        leader = next(server for server in self.servers if server.health()["standing"] == "leading")
        before, began_s = self._seen(), time.monotonic()
        running = {train.number for train in [*before.trains.values()] if train.window}
        leader.signal(signal.SIGKILL)
        leader.process.join()
        if len(self.servers) == 1:
            leader.start()
        wait_for(lambda: self.desk.picture not in (None, before), "a desk")
        picture = self._seen()
        self.outages_s.append(time.monotonic() - began_s)
        self._await_automatic()
        self._judge(picture, running)
        if len(self.servers) == 2:
            leader.start().become("standby")
        self.kills, self.with_trains = self.kills + 1, self.with_trains + bool(running)

    def _seen(self):
        return self.desk.seen()

    def _do(self, command):
        answer = self.desk.door.send(command).result()
        assert answer == c.ACCEPTED, f"{command}: {answer.refusal.text}"

    def _await_automatic(self):
        def modes():
            return {lamp.state for lamp in [*self._seen().lamps.values()] if lamp.lamp is IndicationKind.MODE}

        wait_for(lambda: modes() == {State.AUTOMATIC}, "Automatic mode at every station")

    def _enter_something(self):
        dice, layout = self._dice, self.rig.inputs.layout
        free = [
            each for each in self.rig.inputs.trains if each.number in set(self._late) - self._cancelled - self._held
        ]
        free = [each for each in free if each.calls[0].place in layout.tracks_at]
        if self.kills % 3 == 0 and free:
            self._do(c.HoldTrain((train := dice.choice(free)).number, train.calls[0].place))
            self._held.add(train.number)
        elif self.kills % 3 == 1 and len(free) > 1:
            self._do(c.CancelTrain(number := dice.choice(free).number))
            self._cancelled.add(number)
        else:
            most = max(layout.tracks_at.values(), key=len)[-1].id
            if self._blocks.pop(most, None):
                self._do(c.LiftBlock(most, confirmed=True))
            self._do(c.BlockSegment(most, reason := f"works {self.kills}"))
            self._blocks[most] = reason

    def _edit_timetable(self):
        """A late train leaves its origin a second sooner."""
        train = self._dice.choice([each for each in self._trains if each["Train"] in self._late])
        first = train["TimeInfos"][0]
        first["ARRTime"] = first["DEPTime"] = clock(start_s := seconds(first["DEPTime"]) - 1)
        self._starts_s[train["Train"]] = start_s
        self._timetable.write_text(json.dumps({"TrainInfos": self._trains}))

    def _judge(self, picture, running):
        trains, faults = dict(picture.trains), self.faults
        faults += [
            f"{n} lost its number" for n in running if not (trains[n].window or trains[n].progress is Progress.FINISHED)
        ]
        faults += [f"{number} is no longer held" for number in self._held if not trains[number].held]
        faults += [
            f"{n} is no longer cancelled" for n in self._cancelled if trains[n].progress is not Progress.CANCELLED
        ]
        if dict(picture.settings.block_reasons) != self._blocks:
            faults.append(f"the blocks are {picture.settings.block_reasons}")
        if len(self.servers) == 1:  # A standby keeps to the leader's timetable.
            faults += [
                f"{n} does not follow its edit" for n, at_s in self._starts_s.items() if trains[n].start_s != at_s
            ]
        for alarm in [*picture.alarms.values()]:
            if (alarm.kind in (*LOST, AlarmKind.DEADLOCK) or "not carried" in str(alarm.text)) and str(
                alarm.text
            ) not in faults:
                faults.append(str(alarm.text))

    def finished(self):
        return sum(train.progress is Progress.FINISHED for train in [*self._seen().trains.values()])
