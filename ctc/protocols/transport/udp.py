"""UDP. A plug's address is its peer's, and many plugs may share one port of ours."""

from __future__ import annotations

import asyncio
import socket
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from time import monotonic, thread_time

from ctc.protocols.transport.address import ANY_HOST
from ctc.protocols.transport.stream import Attach, Plug, Port, Stream

LONGEST_DATAGRAM = 65_535
# The stations' links share this thread, so a flood must not keep it. Reading rests after each turn, and a peer that
# has used up its share of the processor is not listened to.
TURN_S, REST_S = 0.0005, 0.002
SHARE, MOST_SAVED_S = 0.05, 0.1


@dataclass(slots=True)
class _Peer:
    name: str
    stream: Stream
    saved_s: float = MOST_SAVED_S
    heard_s: float = -inf


class _Socket:
    def __init__(self, port: Port) -> None:
        self.peers: dict[tuple[str, int], _Peer] = {}
        self._port, self._socket = port, socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            self._socket.setblocking(False)
            self._socket.bind((port.address.host, port.address.port))
        except OSError as error:
            self._socket.close()
            raise OSError(f"{port.address}: {error.strerror}") from None
        self.reading = asyncio.create_task(self._read())
        self.reading.add_done_callback(lambda _: self._socket.close())

    def send(self, data: bytes, to: tuple[str, int]) -> None:
        with suppress(OSError):  # It is lost, as any datagram may be.
            self._socket.sendto(data, to)

    async def _read(self) -> None:
        loop = asyncio.get_running_loop()
        while True:
            with suppress(OSError):  # There are no more, or Windows says that an earlier one found nobody.
                self._deliver(*await loop.sock_recvfrom(self._socket, LONGEST_DATAGRAM))
                until_s = monotonic() + TURN_S
                while monotonic() < until_s:
                    self._deliver(*self._socket.recvfrom(LONGEST_DATAGRAM))
            await asyncio.sleep(REST_S)

    def _deliver(self, data: bytes, sender: tuple[str, int]) -> None:
        if (peer := self.peers.get(sender)) is None:
            self._port.strangers += 1
            return
        now_s = monotonic()
        peer.saved_s, peer.heard_s = min(MOST_SAVED_S, peer.saved_s + (now_s - peer.heard_s) * SHARE), now_s
        if peer.saved_s <= 0:
            self._port.unread[peer.name] += 1
            return
        began_s = thread_time()
        peer.stream.received(data)
        peer.saved_s -= thread_time() - began_s


_open: dict[Port, _Socket] = {}


async def exchange(plug: Plug, attach: Attach) -> None:
    """The port is open for as long as any of its plugs is."""
    port, peer = plug.port, (ANY_HOST.get(plug.address.host, plug.address.host), plug.address.port)
    assert port is not None
    shared = _open[port] = _open.get(port) or _Socket(port)
    dropped: asyncio.Future[None] = asyncio.get_running_loop().create_future()

    def drop() -> None:
        dropped.cancel()

    stream = attach(lambda data: shared.send(data, peer), drop)
    shared.peers[peer] = _Peer(plug.name, stream)
    try:
        await asyncio.wait((dropped, shared.reading), return_when=asyncio.FIRST_COMPLETED)
        if shared.reading.done():
            shared.reading.result()
    finally:
        stream.close()
        del shared.peers[peer]
        if not shared.peers:
            del _open[port]
            shared.reading.cancel()
            await asyncio.wait((shared.reading,))
