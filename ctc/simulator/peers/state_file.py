"""The state file of `meetpass field`. The simulator is deterministic, so its clock and its inputs are enough."""

from __future__ import annotations

import sys
from contextlib import ExitStack
from pathlib import Path

import msgspec
from msgspec import Struct

from ctc.base.files import refuse
from ctc.model.messages import IndicationKind, Order, State
from ctc.protocols.ocs.objects import Contact, Reading

FORMAT, VERSION = "meetpass-field-state", 2  # Version 1 had fewer kinds of lamp.


class _Stamp(Struct, frozen=True):
    format: str
    version: int


class Beginning(_Stamp, frozen=True):
    """The day began at `began_s`, when the Unix time was `unix_s`. `inputs` is a digest of what the field was given."""

    inputs: str
    began_s: float
    unix_s: float
    speed: float


class Drive(Struct, frozen=True, tag=True):
    """An order to an OCS object."""

    subject: str
    element: str
    state: State


_Line = tuple[float, Order | Drive]


def read_memory(path: Path) -> tuple[Beginning | None, list[tuple[float, Order | Reading]], int]:
    """With the number of bytes in whole lines. The last may have been cut short, and was then never acted on."""
    data = path.read_bytes()
    *lines, torn = data.split(b"\n")
    row = 1
    try:
        if not data:
            return None, [], 0
        stamp = msgspec.json.decode(lines[0] if lines else b"", type=_Stamp)
        if stamp.format != FORMAT:
            raise ValueError(stamp.format)
        if stamp.version > VERSION:
            raise refuse(path, f"this state file is newer than version {VERSION}; upgrade meetpass")
        beginning, inputs = msgspec.json.decode(lines[0], type=Beginning), []
        decoder = msgspec.json.Decoder(_Line)
        for line in lines[1:]:
            row += 1
            time_s, order = decoder.decode(line)
            inputs.append((time_s, _reading(order) if isinstance(order, Drive) else order))
    except (msgspec.DecodeError, ValueError):
        raise refuse(path, "this is not a field's state file, or it is damaged", row) from None
    return beginning, inputs, len(data) - len(torn)


def _reading(drive: Drive) -> Reading:
    subject = Contact(drive.subject) if drive.subject in tuple(Contact) else IndicationKind(drive.subject)
    return Reading(subject, drive.element, drive.state)


class Memory:
    """An empty or missing file takes `fresh` as its beginning. Any other must be of the same inputs."""

    def __init__(self, path: Path, fresh: Beginning) -> None:
        self._path = path
        try:
            self._file = path.open("ab", buffering=0)
        except OSError as error:
            raise refuse(path, f"the state cannot be kept here: {error.strerror}") from None
        with ExitStack() as unless_sound:
            unless_sound.callback(self.close)
            self._lock()
            beginning, self.inputs, whole_bytes = read_memory(path)
            if beginning and beginning.inputs != fresh.inputs:
                raise refuse(path, "this is the state of another railway, timetable, scenario or set of OCS places")
            unless_sound.pop_all()
        self._file.truncate(whole_bytes)
        self.beginning, self.resumed = beginning or fresh, beginning is not None
        if beginning is None:
            self._write(fresh)

    def keep(self, time_s: float, order: Order | Reading) -> None:
        """It outlives the process once this returns, though not a loss of power."""
        self._write((time_s, Drive(order.subject, order.element, order.state) if isinstance(order, Reading) else order))

    def close(self) -> None:
        self._file.close()

    def _lock(self) -> None:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise refuse(self._path, "another field is running from this state file") from None

    def _write(self, record: object) -> None:
        line = msgspec.json.encode(record) + b"\n"
        try:
            while line:
                line = line[self._file.write(line) :]
        except OSError as error:
            raise refuse(self._path, f"the state cannot be written: {error.strerror}") from None
