"""A test bench for KRSA. `frame` and `crc` are written from the standard, and share nothing with the product."""

from functools import cache
from heapq import heappop, heappush
from itertools import count
from math import inf
from pathlib import Path

from ctc.layout.load import load_layout
from ctc.model.messages import Indication, IndicationKind, State
from ctc.protocols.krsa.centre_end import KrsaCentre
from ctc.protocols.krsa.settings import DEFAULTS, Form, Settings
from ctc.protocols.krsa.station_end import KrsaStation
from tests.kit.railways import layout

LAYOUT = layout("A:2 -5- B:2 -5- C:2")
CONCENTRATOR, LDTS, OUTSIDE = (Settings(form=form) for form in (Form.CONCENTRATOR, Form.LDTS, Form.OUTSIDE))


@cache
def harbour():
    return load_layout(Path(__file__).parents[4] / "data/examples/harbour.toml")


@cache
def big_layout():
    """B has too many elements for one scan."""
    return layout("A:2 =9= B:40 =9= C:2")


def crc(data, register=0, reflected=True):
    """Long division by x^16 + x^15 + x^2 + 1, a bit at a time."""
    for byte in data:
        for bit in range(8):
            if reflected:
                register = register >> 1 ^ (0xA001 if (register ^ byte >> bit) & 1 else 0)
            else:
                register = register << 1 & 0xFFFF ^ (0x8005 if (register >> 15 ^ byte >> 7 - bit) & 1 else 0)
    return register


def frame(body, **crc_options):
    """`body` is hex, from Data Length to the last byte of data."""
    data = bytes.fromhex(body)
    check = crc(data, **crc_options)
    return bytes([0x02, *data, check & 0xFF, check >> 8, 0x03])


def ask(end, body, now_s=0.0):
    end.receive(frame(body), now_s)
    return end.bytes_to_send(now_s)


def occupied(circuit):
    return Indication(IndicationKind.TRACK, circuit, State.OCCUPIED)


def clear(circuit):
    return Indication(IndicationKind.TRACK, circuit, State.CLEAR)


class Bench:
    """Both ends on a simulated clock. `spoil(line, from_centre, data)` gives what arrives in place of `data`."""

    def __init__(self, layout=LAYOUT, places="B", settings=DEFAULTS, *, delay_s=0.0, skips=False, **options):
        self.centre = KrsaCentre(layout, places, settings, **options)
        self.station = KrsaStation(layout, places, settings)
        self.now_s, self.delay_s, self.skips = 0.0, delay_s, skips
        self.spoil = lambda line, from_centre, data: data
        self.traffic, self.indications, self.controls, self.picture = [], [], [], {}
        self._flying, self._order = [], count()
        for end in self._ends().values():
            end.connected(0.0)

    def _ends(self):
        ends = {(0, True): self.centre, (0, False): self.station}
        if self.centre.standby:
            ends |= {(1, True): self.centre.standby, (1, False): self.station.standby}
        return ends

    def cut(self, *lines):
        """Cuts these lines, and mends any other."""
        self.spoil = lambda line, from_centre, data: b"" if line in lines else data

    def report(self, *indications):
        for indication in indications:
            self.station.report(indication, self.now_s)

    def control(self, control):
        self.centre.control(control, self.now_s)

    def run(self, seconds):
        """Runs what is due before the end of the period, and returns the indications that came in it."""
        until_s, seen, ends = self.now_s + seconds, len(self.indications), self._ends()
        while True:
            if self.skips and not self._flying and self.centre.idle and self.station.idle:
                self.station.skip(self.centre.skip_to(until_s - 2 * self.delay_s - 1e-6))
            due_s = min(self._flying[0][0] if self._flying else inf, *(end.next_due_s() for end in ends.values()))
            if due_s >= until_s:
                break
            self.now_s = max(self.now_s, due_s)
            while self._flying and self._flying[0][0] <= self.now_s:
                _, _, target, data = heappop(self._flying)
                ends[target].receive(data, self.now_s)
            for (line, from_centre), end in ends.items():
                if data := end.bytes_to_send(self.now_s):
                    self.traffic.append((self.now_s, line, from_centre, data))
                    if data := self.spoil(line, from_centre, data):
                        arrival = self.now_s + self.delay_s, next(self._order), (line, not from_centre), data
                        heappush(self._flying, arrival)
            self.controls += [(self.now_s, control) for control in self.station.take_controls()]
            for indication in self.centre.take_indications():
                self.indications.append((self.now_s, indication))
                self.picture[indication.lamp, indication.element] = indication.state
        self.now_s = until_s
        return [indication for _, indication in self.indications[seen:]]

    def started(self, *indications):
        """Brings the link up, and stops between two polls."""
        self.report(*indications)
        self.run(1.1)
        assert all(health.up for health in self.centre.health())
        self.traffic.clear()
        self.centre.take_notices()
        return self

    def types(self, line=0, from_centre=True):
        return [data[3] for _, on, side, data in self.traffic if (on, side) == (line, from_centre)]

    def executed(self):
        return [control for _, control in self.controls]

    def notices(self, kind):
        return [notice.event for notice in self.centre.take_notices() if isinstance(notice.event, kind)]
