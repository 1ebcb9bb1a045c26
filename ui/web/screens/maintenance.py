"""The maintenance peers' health, the point machines' currents and the track circuits' voltages."""

from __future__ import annotations

from markupsafe import Markup

from ctc.base.text import DAY_S, clock, say
from ctc.protocols.maintenance_views import KIND_NAMES, SAMPLE_S, PeerView, ThrowView
from ctc.protocols.mss.throws import running_samples, working_current
from ui.charts.lines import currents, voltages
from ui.web.information import Information
from ui.web.rendering import render
from ui.web.screens.chart import chart
from ui.web.screens.parts import Badge, Words
from ui.web.visit import Visit

MOST_THROWS = 50


def equipment(information: Information, visit: Visit) -> Markup:
    heard = information.maintenance
    if not heard.peers:
        return render("screens/no_maintenance", information, visit)
    throws = sorted(heard.throws.values(), key=lambda throw: (not throw.warning, throw.points))
    throw = heard.throws.get(visit.show) or next(iter(throws), None)
    peers = _worst_first(information)
    peer = heard.peers.get(visit.show) or next((each for each in peers if visit.show in each.circuits), None)
    peer = peer or next((each for each in peers if each.circuits), peers[0])
    return render(
        "screens/maintenance",
        information,
        visit,
        peers=peer_rows(information),
        peer=peer,
        state=_state(peer),
        volts=zip(peer.circuits, peer.decivolts, strict=False),
        voltages=_voltages(information, visit, peer),
        throws=[_throw_row(each) for each in throws[:MOST_THROWS]],
        throw=throw,
        currents=chart(currents(throw), information.layout.describe(throw.points), visit) if throw else None,
    )


def _worst_first(information: Information) -> list[PeerView]:
    """Then by station and name, since they are heard in any order."""
    peers = information.maintenance.peers.values()
    return sorted(peers, key=lambda peer: (peer.health.up, not peer.faults, peer.place, peer.health.place))


def peer_rows(information: Information) -> list[tuple[PeerView, Words, Badge]]:
    return [(peer, KIND_NAMES[peer.kind], _state(peer)) for peer in _worst_first(information)]


def _state(peer: PeerView) -> Badge:
    if not peer.health.up:
        return Badge("bad", say("Silent"))
    return Badge("warn", say("Faults: {count}", count=len(peer.faults))) if peer.faults else Badge("good", say("Sound"))


def _voltages(information: Information, visit: Visit, peer: PeerView) -> Markup | None:
    index = peer.circuits.index(visit.show) if visit.show in peer.circuits else 0
    past = information.maintenance.voltages[peer.health.place]
    if not peer.circuits:
        return None
    title = information.layout.describe(peer.circuits[index])
    plot = voltages(title, [(at_s, values[index] / 10 if index < len(values) else None) for at_s, values in past])
    return chart(plot, title, visit) if plot.known else None


def _throw_row(throw: ThrowView) -> tuple[ThrowView, str, float, float]:
    """With its time of day, its seconds and its amperes."""
    took_s = max(map(running_samples, throw.centiamps), default=0) * SAMPLE_S
    amps = sum(map(working_current, throw.centiamps)) / max(1, len(throw.centiamps)) / 100
    return throw, clock(throw.time_s % DAY_S), took_s, amps
