"""The maintenance peers' health, the point machines' currents and the track circuits' voltages."""

from __future__ import annotations

from ctc.base.text import DAY_S, clock, say
from ctc.protocols.maintenance_views import KIND_NAMES, SAMPLE_S, PeerView, ThrowView
from ctc.protocols.mss.throws import running_samples, working_current
from ui.charts.lines import currents, voltages
from ui.web.information import Information
from ui.web.markup import Content, Drawn, Tag, h
from ui.web.screens.chart import chart
from ui.web.screens.parts import badge, place, row, table
from ui.web.visit import Visit

MOST_THROWS = 50

_PEERS = ((say("Name"), ""), (say("Station"), ""), (say("State"), "end"))
_THROWS = ((say("Points"), ""), (say("Last throw"), ""), (say("Duration"), ""), (say("Motor current"), "end"))


def equipment(information: Information, visit: Visit) -> Content:
    heard = information.maintenance
    if not heard.peers:
        return h("p.empty", say("No maintenance links. They are set up in the field file."))
    throws = sorted(heard.throws.values(), key=lambda throw: (not throw.warning, throw.points))
    throw = heard.throws.get(visit.show) or next(iter(throws), None)
    peers = _worst_first(information)
    peer = heard.peers.get(visit.show) or next((each for each in peers if visit.show in each.circuits), None)
    peer = peer or next((each for each in peers if each.circuits), peers[0])
    strangers = say("Datagrams dropped from unknown senders: {count}", count=heard.strangers)
    rows = (_throw_row(information, visit, each) for each in throws[:MOST_THROWS])
    return h(
        "div.columns",
        h(
            "section",
            h("h2", say("Peers")),
            _peer(information, visit, peer),
            peers_table(information, visit),
            h("p.hint", strangers),
        ),
        h(
            "section",
            h("h2", say("Point machines")),
            _currents(information, visit, throw) if throw else None,
            table(_THROWS, rows, say("No monitored points have been thrown yet")),
        ),
    )


def _worst_first(information: Information) -> list[PeerView]:
    """Then by station and name, since they are heard in any order."""
    peers = information.maintenance.peers.values()
    return sorted(peers, key=lambda peer: (peer.health.up, not peer.faults, peer.place, peer.health.place))


def peers_table(information: Information, visit: Visit) -> Tag:
    rows = (
        row(
            _PEERS,
            (
                h("a", peer.health.place, href=visit.link("maintenance", show=peer.health.place)),
                h("small", KIND_NAMES[peer.kind]),
                (h("small.later.sentence", fault) for fault in peer.faults),
            ),
            place(information, peer.place),
            _state(peer),
        )
        for peer in _worst_first(information)
    )
    return table(_PEERS, rows, say("Unknown"))


def _state(peer: PeerView) -> Tag:
    if not peer.health.up:
        return badge("bad", say("Silent"))
    return badge("warn", say("Faults: {count}", count=len(peer.faults))) if peer.faults else badge("good", say("Sound"))


def _peer(information: Information, visit: Visit, peer: PeerView) -> Tag:
    health, describe = peer.health, information.layout.describe
    counts = say(
        "Frames sent: {sent}, received: {received}, rejected: {rejected}",
        sent=health.sent,
        received=health.received,
        rejected=health.rejected,
    )
    volts = (
        h("a", circuit, h("b", f"{value / 10:.1f} V"), href=visit.again(show=circuit), title=describe(circuit))
        for circuit, value in zip(peer.circuits, peer.decivolts, strict=False)
    )
    return h(
        "div.card",
        h("h3", health.place, " ", _state(peer)),
        _voltages(information, visit, peer, peer.circuits.index(visit.show) if visit.show in peer.circuits else 0),
        h("div.volts", volts),
        (h("p.sentence", text) for text in peer.readings),
        h("p.hint", counts),
    )


def _voltages(information: Information, visit: Visit, peer: PeerView, index: int) -> Content:
    past = information.maintenance.voltages[peer.health.place]
    volts = [(at_s, values[index] / 10 if index < len(values) else None) for at_s, values in past]
    if not peer.circuits:
        return None
    title = information.layout.describe(peer.circuits[index])
    plot = voltages(title, volts)
    return h("figure.chart.plot", Drawn(chart(plot, title, visit))) if plot.known else None


def _throw_row(information: Information, visit: Visit, throw: ThrowView) -> Tag:
    took_s = max(map(running_samples, throw.centiamps), default=0) * SAMPLE_S
    amps = sum(map(working_current, throw.centiamps)) / max(1, len(throw.centiamps)) / 100
    return row(
        _THROWS,
        h("a.sentence", information.layout.describe(throw.points), href=visit.again(show=throw.points)),
        clock(throw.time_s % DAY_S),
        f"{took_s:.1f} s",
        badge("warn" if throw.warning else "good", f"{amps:.1f} A"),
    )


def _currents(information: Information, visit: Visit, throw: ThrowView) -> Tag:
    points = information.layout.describe(throw.points)
    verdict = throw.warning or say("the last throw of {points} was normal", points=points)
    return h(
        "div.card",
        h("p.sentence.later" if throw.warning else "p.sentence", verdict),
        h("figure.chart.plot", Drawn(chart(currents(throw), points, visit))),
    )
