"""Maintenance peers on a simulator, heard by an MSS through bytes but with no sockets, and UDP ports for real ones."""

import socket
from datetime import date

from ctc.model.messages import Control, IndicationKind, State
from ctc.protocols.fieldbus.clock import Clock
from ctc.protocols.fieldbus.links.link import Setup
from ctc.protocols.fieldbus.links.mss import Collecting
from ctc.protocols.fieldbus.links.mss_entries import CollectingEntry
from ctc.protocols.mss.ends import Calendar, Terms
from ctc.protocols.mss.frames import Codec
from ctc.protocols.mss.peer import Peer
from ctc.protocols.traffic import LinkView
from ctc.protocols.transport.address import Address
from ctc.simulator.peers.maintenance import SimulatedPeers


def terms(kind, **options):
    return Terms(Codec(kind, **options), Calendar(date(2026, 1, 31), lambda: 86_400 + 3661), 2.0, 10.0)


def drain(end, now_s):
    """All that an end sends in the next second."""
    sent, until_s = [], now_s + 1
    while (now_s := max(now_s, end.next_due_s())) < until_s:
        sent += filter(None, [end.bytes_to_send(now_s)])
    return sent


def udp_socket(port=0):
    made = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    made.bind(("127.0.0.1", port))
    return made


def udp_addresses(count):
    """Loopback addresses that are free now."""
    sockets = [udp_socket() for _ in range(count)]
    ports = [each.getsockname()[1] for each in sockets]
    for each in sockets:
        each.close()
    return [f"udp://127.0.0.1:{port}" for port in ports]


class Bench:
    """Each of `peers` is the keys of a peer's table."""

    def __init__(self, simulator, *peers):
        made = tuple(Peer(address=Address(f"udp://:{port}"), **keys) for port, keys in enumerate(peers, 2))
        entry, clock = CollectingEntry(listen=Address("udp://:1"), peer=made), Clock(0)
        clock.now_s = lambda: simulator.now_s
        setup = Setup(simulator.layout, (), clock)
        self.simulator, self._real_s = simulator, 0.0
        self.centre, self._field = Collecting(entry, setup), SimulatedPeers(entry, setup, simulator)
        self._ends = [(a.end(), b.end()) for a, b in zip(self.centre.plugs, self._field.plugs, strict=True)]
        for pair in self._ends:
            for end in pair:
                end.connected(0.0)

    def cycle(self):
        """Gives what the desks are then shown."""
        self._real_s += 2
        self._field.advance(self._real_s)
        for mss, peer in self._ends:
            for sender, receiver in ((peer, mss), (mss, peer)):
                for data in drain(sender, self._real_s):
                    receiver.receive(data, self._real_s)
            assert mss.rejected == peer.rejected == 0
        return self.centre.add_to(LinkView(())).maintenance

    def throw(self, points):
        simulator = self.simulator
        lie = State.REVERSE if self.lie(points) is State.NORMAL else State.NORMAL
        simulator.receive(Control(IndicationKind.POINTS, points, lie), simulator.now_s)
        simulator.advance(simulator.now_s + 30)
        return self.cycle()

    def lie(self, points):
        return self.simulator.interlocking.relays.lamps[IndicationKind.POINTS][points]
