"""`meetpass field` in a process of its own, on pseudo-terminals and loopback TCP, for a centre in this one.

The railway is A - B - C on single track. Trains 1 and 2 start from its ends at 08:00, and meet at B.
"""

import csv
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress

from ars.centre import Centre
from ars.day.assembly import FieldDay
from ars.desk.views import Progress
from ctc.protocols.fieldbus.field_file import read_field
from ctc.protocols.fieldbus.real import RealField
from ctc.protocols.fieldbus.starter import starting_file
from ctc.simulator.peers.state_file import read_memory
from tests.kit.shared import ROOT
from tests.kit.tables import entry, write_railway, write_timetable
from ui.cli.inputs import read_inputs

PATIENCE_S = 120
STATIONS = "code,name,local_name,kind,tracks,alias\nA,Alder,,station,2,\nB,Birch,,station,2,\nC,Cedar,,station,2,\n"
SECTIONS = "from,from_end,to,to_end,km,tracks,max_kmh,line\nA,B,B,A,2.5,1,100,Main\nB,B,C,A,2.5,1,100,Main\n"
TRAINS = (
    entry("1", "A 08:00:00", "B 08:02:30 08:03:00", "C 08:05:30"),
    entry("2", "C 08:00:00", "B 08:02:30 08:03:00", "A 08:05:30"),
)
ON_OCS = {"krsa": "", "ocs": "ABC", "mixed": "B"}
PORTS = range(10_000, 32_000)
_next_port = PORTS[os.getpid() * 7919 % len(PORTS)]


def free_ports(count):
    """The first of a run of loopback ports that are free now.

    They lie below those that the system gives to clients, which could take one before its server listens. None is
    given twice running, and each process starts somewhere else among them.
    """
    global _next_port
    while True:
        first = _next_port if _next_port + count <= PORTS.stop else PORTS.start
        _next_port = first + count
        with suppress(OSError), ExitStack() as stack:
            for port in range(first, first + count):
                stack.enter_context(socket.socket()).bind(("127.0.0.1", port))
            return first


def wait_for(condition, what="the condition"):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        assert time.monotonic() < deadline, f"{what} never came"
        time.sleep(0.02)
    return found


def run(day, until):
    """Drives a loop on its real field's clock until something is true."""
    deadline = time.monotonic() + PATIENCE_S
    while True:
        day.run_until(day.field.now_s())
        if until():
            return
        assert time.monotonic() < deadline, f"still waiting, with alarms {day.centre.traffic.alarms.all}"
        day.field.wait(0.02)


def finished(day):
    return all(working.progress is Progress.FINISHED for working in day.centre.traffic.workings.values())


class Rig:
    """`options` go to `meetpass field`. Leaving the `with` closes every field that was opened, and ends the process."""

    def __init__(
        self,
        folder,
        protocol,
        speed=30,
        *,
        options=(),
        trains=TRAINS,
        terminals=sys.platform != "win32",
        railway=None,
        extensions=True,
    ):
        self.folder, self._options = folder, ("--speed", speed, *options)
        self.railway = railway or write_railway(folder / "railway", stations=STATIONS, sections=SECTIONS)
        self.timetable = write_timetable(folder / "day.json", *trains)
        self.inputs = read_inputs(self.railway, self.timetable)
        self.field_file, self.log, self._state = folder / "field.toml", folder / "field.log", folder / "field.state"
        self.port = free_ports(count := 2 + len(self.inputs.layout.tracks_at))
        self.ports = range(self.port + 1, self.port + count)
        text = starting_file(self.inputs.layout, list(ON_OCS[protocol]), self.port, terminals=terminals)
        self.field_file.write_text(
            text if extensions else text.replace("\nplace = ", "\nsettings.extensions = false\nplace = ")
        )
        self.process = None
        self._fields = []

    def __enter__(self):
        self.start_field()
        return self

    def __exit__(self, *_):
        for field in self._fields:
            field.close()
        self.kill_field()
        assert "Traceback" not in (log := self.log.read_text()) and "UNSAFE" not in log, log

    def start_field(self):
        """It resumes, if it has run before."""
        arguments = (
            *("field", "--railway", self.railway, "--timetable", self.timetable, "--field", self.field_file),
            *("--state", self._state, "--out", self.folder / "field-out", *self._options),
        )
        with self.log.open("a") as log:
            before = self._said("Ctrl-C")
            self.process = subprocess.Popen(
                [sys.executable, "-m", "ui.cli", *map(str, arguments)],
                cwd=ROOT,
                env={**os.environ, "PYTHONUTF8": "1"},
                stdout=log,
                stderr=log,
            )
        try:
            wait_for(lambda: self._said("Ctrl-C") > before or self.process.poll() is not None, "the field")
            assert self.process.poll() is None, self.log.read_text()
        except BaseException:
            self.kill_field()
            raise

    def kill_field(self):
        self.process.kill()
        self.process.wait()

    def stop_field(self):
        """Gives the rows of its movements.csv."""
        self.process.terminate()
        assert self.process.wait(PATIENCE_S) == 0, self.log.read_text()
        with (self.folder / "field-out" / "movements.csv").open(newline="") as file:
            return list(csv.DictReader(file))

    def open(self, guard=None, capture=None):
        field = RealField(read_field(self.field_file, self.inputs.layout), self.inputs.trains, guard, capture)
        self._fields.append(field)
        return field

    def day(self, **options):
        """A new centre on a new connection."""
        field = self.open(**options)
        return FieldDay(Centre(self.inputs.layout, field.trains), field)

    def orders(self):
        """Everything that has reached the field, each with its time."""
        return read_memory(self._state)[1]

    def _said(self, words):
        return self.log.read_text().count(words)
