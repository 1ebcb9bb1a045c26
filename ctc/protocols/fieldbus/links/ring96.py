"""A `[[ring96]]` entry: one Transmission 96 ring, with a stream at each side of the centre."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Annotated, Any

from msgspec import Meta
from msgspec.structs import replace

from ctc.base.text import say
from ctc.layout.layout import Layout
from ctc.model.messages import Control, Indication, Order, Report
from ctc.protocols.ends import LinkHealth
from ctc.protocols.fieldbus.links.link import CentreLink, Entry, FieldLink, Setup
from ctc.protocols.ocs.objects import Reading
from ctc.protocols.ring96.analyser import describe, split_capture
from ctc.protocols.ring96.centre import RingCentre
from ctc.protocols.ring96.plan import RingPlan
from ctc.protocols.ring96.side import Side, Way
from ctc.protocols.ring96.stations import Stations
from ctc.protocols.traffic import Dialect
from ctc.protocols.transport.address import Address, Scheme
from ctc.protocols.transport.stream import Plug

MOST_PACE = 10.0  # A ring keeps up with a sped-up railway only so far, since a busy machine would then miss cycles.
MOST_NAMED = 8
BROKEN_CYCLES = 3  # Stations also send backup frames while there is no centre, and a new one hears the last of those.


def dialect(plan: RingPlan | None = None) -> Dialect:
    return Dialect("ring96", split_capture, partial(describe, plan=plan), _News())


class _News:
    """Every frame repeats everything, so a headline names only what has not been seen before."""

    def __init__(self) -> None:
        self._controls: list[Any] = []
        self._lamps: dict[str, str] = {}

    def __call__(self, fields: Any) -> str:
        units = fields["units"]
        if fields["pair"] == "control":
            news = [unit.get("control", f"node {unit['node']}") for unit in units if unit not in self._controls]
            if fields["transmission"] == "normal":
                self._controls = units
        else:
            lamps = {name: state for unit in units for name, state in unit.get("lamps", {}).items()}
            news = [f"{name} {state}" for name, state in lamps.items() if self._lamps.get(name) != state]
            self._lamps |= lamps
        more = f"; +{len(news) - MOST_NAMED}" if len(news) > MOST_NAMED else ""
        return f"{fields['pair'].capitalize()}: {'; '.join(news[:MOST_NAMED])}{more}" if news else ""


class _Paced:
    """A side whose clock runs `pace` times as fast as real time."""

    def __init__(self, side: Side, pace: float) -> None:
        self._side, self._pace = side, pace

    def connected(self, now_s: float) -> None:
        self._side.connected(now_s * self._pace)

    def disconnected(self, now_s: float) -> None:
        self._side.disconnected(now_s * self._pace)

    def receive(self, data: bytes, now_s: float) -> None:
        self._side.receive(data, now_s * self._pace)

    def bytes_to_send(self, now_s: float) -> bytes:
        return self._side.bytes_to_send(now_s * self._pace)

    def next_due_s(self) -> float:
        return self._side.next_due_s() / self._pace


class Ring96Entry(Entry, frozen=True, kw_only=True):
    """`right` leads to the first of `places`, and `left` to the last."""

    places: tuple[str, ...]
    right: Address | None = None
    left: Address | None = None
    field_right: Address | None = None
    field_left: Address | None = None
    baud: Annotated[int, Meta(ge=9600, le=4_000_000)] = 9600

    def worked(self) -> tuple[str, ...]:
        return self.places

    def mistakes(self, layout: Layout) -> Iterator[str]:
        if self.right is None and self.left is None:
            yield "it needs the address of its right side, its left side, or both"
        if len({*self.places} & layout.interlockings.keys()) == len(self.places):
            try:
                RingPlan(layout, self.places)
            except ValueError as error:
                yield str(error)

    def at_centre(self, setup: Setup) -> CentreLink:
        return _AtCentre(self, setup)

    def at_field(self, setup: Setup) -> FieldLink | None:
        right, left = _far_end(self.right, self.field_right), _far_end(self.left, self.field_left)
        return _AtField(self, setup, right, left) if right or left else None

    def plugs(
        self, plan: RingPlan, sides: Iterable[tuple[Address | None, Side]], pace: float, *, serves: bool
    ) -> list[Plug]:
        shared, name = dialect(plan), f"ring {self.places[0]}-{self.places[-1]}"

        def plug(label: str, address: Address, end: _Paced) -> Plug:
            return Plug(f"{name} {label}", address, lambda: end, shared, serves, self.baud)

        labelled = zip(("right", "left"), sides, strict=True)
        return [plug(label, address, _Paced(side, pace)) for label, (address, side) in labelled if address]


def _far_end(address: Address | None, field_address: Address | None) -> Address | None:
    """Both ends cannot open one serial port, so with no second port for the field, the stations are real ones."""
    return field_address or (address if address and address.scheme in (Scheme.PTY, Scheme.SOCKET) else None)


class _AtCentre(CentreLink):
    def __init__(self, entry: Ring96Entry, setup: Setup) -> None:
        self._centre = centre = RingCentre(RingPlan(setup.layout, entry.places))
        self._pace = min(setup.clock.speed, MOST_PACE)
        self._backups: dict[Way, int] = {}
        self._cycles_alike = 0
        sides = (entry.right, centre.right), (entry.left, centre.left)
        plugs = entry.plugs(centre.plan, sides, self._pace, serves=False)
        self._two_sided = len(plugs) == len(sides)
        super().__init__(plugs, entry.places, [plug.end() for plug in plugs])

    def give(self, item: Order, now_s: float, age_s: float = 0.0) -> None:
        if isinstance(item, Control):
            self._centre.control(item, (now_s - age_s) * self._pace)

    def take(self) -> list[Indication]:
        return self._centre.take_indications()

    def next_due_s(self) -> float:
        return self._centre.next_due_s() / self._pace

    def advance(self, now_s: float) -> None:
        self._centre.advance(now_s * self._pace)
        backups = dict(self._centre.backups)
        self._backups, self._cycles_alike = backups, self._cycles_alike + 1 if backups == self._backups else 1
        if self._two_sided and self._cycles_alike == BROKEN_CYCLES:
            for place, node in self._centre.plan.nodes.items():
                if node.number in backups.values():
                    name = self._centre.plan.layout.describe(place)
                    self.notice(place, say("The ring is broken next to {place}", place=name))

    def health(self) -> list[LinkHealth]:
        return [
            replace(link, round_trip_s=link.round_trip_s and link.round_trip_s / self._pace)
            for link in self._centre.health()
        ]


class _AtField(FieldLink):
    def __init__(self, entry: Ring96Entry, setup: Setup, right: Address | None, left: Address | None) -> None:
        plan = RingPlan(setup.layout, entry.places)
        self._stations = stations = Stations(plan)
        sides = (right, stations.left), (left, stations.right)
        plugs = entry.plugs(plan, sides, min(setup.clock.speed, MOST_PACE), serves=True)
        super().__init__(plugs, entry.places, [plug.end() for plug in plugs])

    def plugs_of(self, place: str) -> Iterable[Plug]:
        """A link incident cuts no cable. It is given to the place's node, which it bypasses."""
        return ()

    def give(self, item: Report | Reading, now_s: float, age_s: float = 0.0) -> None:
        if isinstance(item, Indication):
            self._stations.report(item)

    def take(self) -> list[Control]:
        return self._stations.take_controls()
