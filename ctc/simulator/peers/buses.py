"""The simulator behind each protocol, on a line that may be noisy."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from ctc.layout.layout import Layout
from ctc.model.scenario import Incident
from ctc.model.train import Train
from ctc.protocols.ocs.site import Site
from ctc.protocols.traffic import Tap
from ctc.simulator.peers.noise import BitErrors, Noise, last_finish_s
from ctc.simulator.peers.over_krsa import KrsaSimulator
from ctc.simulator.peers.over_ocs import OcsSimulator
from ctc.simulator.peers.over_ring96 import Ring96Simulator
from ctc.simulator.simulator import Simulator


class NoisyOcsSimulator(OcsSimulator):
    """All places are on OCS. TCP hides flipped bits, so its noise is connections that drop."""

    def __init__(
        self, layout: Layout, trains: Iterable[Train], incidents: Iterable[Incident], noise: Noise, tap: Tap | None
    ) -> None:
        trains = tuple(trains)
        super().__init__(Site(layout, layout.interlockings), trains, incidents, tap=tap and partial(_heard, tap))
        for unit in self.site.units:
            for time_s in noise.times(f"drop {unit}", noise.drop_every_s, last_finish_s(trains)):
                self._agenda.at(time_s, partial(self.drop_connection, unit, time_s))


def _heard(tap: Tap, time_s: float, to_centre: bool, data: bytes) -> None:
    tap(time_s, "ocs", "ocs", to_centre, data)


def noisy_ring96(
    layout: Layout, trains: Iterable[Train], incidents: Iterable[Incident], noise: Noise, tap: Tap | None
) -> Ring96Simulator:
    errors = BitErrors(noise, "ring96")

    def carry(time_s: float, to_centre: bool, data: bytes) -> bytes:
        data = errors.spoil(data)
        if tap:
            tap(time_s, "ring96", "ring96", to_centre, data)
        return data

    return Ring96Simulator(layout, trains, incidents, carrier=carry if tap or noise.bit_errors else None)


BUSES: dict[str, Callable[[Layout, Sequence[Train], Sequence[Incident], Noise, Tap | None], Simulator]] = {
    "krsa": KrsaSimulator,
    "ocs": NoisyOcsSimulator,
    "ring96": noisy_ring96,
}
