"""One event loop that keeps every link's streams open, and runs their ends on real seconds."""

from __future__ import annotations

import asyncio
import os
from collections.abc import Awaitable, Callable, Iterable
from functools import partial
from math import inf
from time import monotonic
from typing import Any

from ctc.base.text import say
from ctc.protocols.ends import End
from ctc.protocols.fieldbus.links.link import Link
from ctc.protocols.traffic import Framer, Monitor
from ctc.protocols.transport import serial_ports, tcp, udp
from ctc.protocols.transport.address import Scheme
from ctc.protocols.transport.stream import Attach, Plug

GUARD_S = 0.05

AnyLink = Link[Any, Any]
# It returns when its stream has ended, and raises OSError if there cannot be one. Either way it is tried again.
Transport = Callable[[Plug, Attach], Awaitable[None]]

TRANSPORTS: dict[tuple[Scheme, bool], Transport] = {  # By the scheme, and whether the plug serves.
    (Scheme.SERIAL, False): serial_ports.open_port,
    (Scheme.SERIAL, True): serial_ports.open_port,
    (Scheme.PTY, False): serial_ports.open_port,
    (Scheme.PTY, True): serial_ports.make_pty,
    (Scheme.SOCKET, False): tcp.dial,
    (Scheme.SOCKET, True): tcp.listen,
    (Scheme.RFC2217, False): serial_ports.open_port,
    (Scheme.RFC2217, True): serial_ports.open_port,
    (Scheme.UDP, False): udp.exchange,
}


class Timer:
    """Rings once, at the monotonic time for which it was last set."""

    def __init__(self, ring: Callable[[], None]) -> None:
        self._ring = ring
        self._due_s = inf
        self._handle: asyncio.TimerHandle | None = None

    def set(self, due_s: float) -> None:
        if due_s != self._due_s:
            if self._handle:
                self._handle.cancel()
            self._due_s = due_s
            self._handle = asyncio.get_running_loop().call_at(due_s, self._fire) if due_s < inf else None

    def _fire(self) -> None:
        self._due_s, self._handle = inf, None
        self._ring()


class _Stream:
    """An open stream and its end. An end whose `closing` is true is hung up after its last bytes."""

    def __init__(
        self, bus: Bus, link: AnyLink, plug: Plug, end: End, write: Callable[[bytes], None], drop: Callable[[], None]
    ) -> None:
        self._bus, self.link, self.plug, self.end, self._write, self._drop = bus, link, plug, end, write, drop
        self._incoming, self._outgoing = Framer(plug.dialect), Framer(plug.dialect)
        self._timer = Timer(partial(bus.wake, link, end))
        self._open = True

    def received(self, data: bytes) -> None:
        bus, plug = self._bus, self.plug
        if self._open and plug not in bus.cut:
            bus.monitor.hear(self._name(), plug.dialect, self._incoming, bus.at_centre, data)
            self.end.receive(data, monotonic())
            bus.wake(self.link, self.end)

    def send(self) -> None:
        bus, plug = self._bus, self.plug
        if (data := self.end.bytes_to_send(monotonic())) and plug not in bus.cut:
            if not bus.guard():
                self.close()
                return
            self._write(data)
            bus.monitor.hear(self._name(), plug.dialect, self._outgoing, not bus.at_centre, data)
        if getattr(self.end, "closing", False):
            self.close()
        else:
            self._timer.set(self.end.next_due_s())

    def close(self) -> None:
        if self._open:
            self._open = False
            del self._bus.streams[self.end]
            self._timer.set(inf)
            self._drop()
            self.end.disconnected(monotonic())
            self._bus.wake(self.link)

    def _name(self) -> str:
        return (self.plug.name_of and self.plug.name_of(self.end)) or self.plug.name


class Bus:
    """`collect` is called whenever a link may have something to be taken. Only the loop's thread may use the bus.

    `guard` is asked just before every write. While it says no, every stream is closed and every port is let go.
    """

    def __init__(
        self,
        links: Iterable[AnyLink],
        collect: Callable[[AnyLink], None],
        monitor: Monitor,
        *,
        at_centre: bool,
        guard: Callable[[], bool] | None = None,
    ) -> None:
        self.links, self.monitor, self.at_centre = list(links), monitor, at_centre
        self.guard = guard or (lambda: True)
        self.streams: dict[End, _Stream] = {}
        self.cut: set[Plug] = set()
        self._guarded, self._collect = guard is not None, collect
        self._timers = {link: Timer(partial(self.wake, link)) for link in self.links}
        self._woken: dict[AnyLink, dict[End, None]] = {}
        self._working = self._serving = self._stopping = False

    async def run(self, until: Awaitable[object]) -> None:
        """A fault in any link's code stops them all, and is raised here."""
        loop = asyncio.get_running_loop()
        fault: asyncio.Future[None] = loop.create_future()

        def fail(_: object, context: dict[str, Any]) -> None:
            if isinstance(error := context.get("exception"), OSError):  # Such as a listener with no descriptors left.
                self.monitor.notice("bus", say("The link is lost: {cause}", cause=str(error)))
            elif isinstance(error, Exception) and not fault.done():
                fault.set_exception(error)

        loop.set_exception_handler(fail)
        waits: list[asyncio.Future[Any]] = [fault, loop.create_task(self._serve()), asyncio.ensure_future(until)]
        try:
            done, _ = await asyncio.wait(waits, return_when=asyncio.FIRST_COMPLETED)
        finally:
            self._stopping = True
            for each in waits:
                each.cancel()
            await asyncio.gather(*waits, return_exceptions=True)
            for timer in self._timers.values():
                timer.set(inf)
        for each in done:
            each.result()

    def wake(self, link: AnyLink, end: End | None = None) -> None:
        """Call it after giving a link anything."""
        ends = self._woken.setdefault(link, {})
        if end:
            ends[end] = None
        if self._working:
            return
        self._working = True
        try:
            while self._woken:
                link = next(iter(self._woken))
                self._work(link, self._woken.pop(link))
        finally:
            self._working = False

    def set_cut(self, plug: Plug, cut: bool) -> None:
        """A cut wire loses bytes, and tells neither end. A TCP connection that has lost some cannot carry on."""
        if cut:
            self.cut.add(plug)
        elif plug in self.cut:
            self.cut.remove(plug)
            for stream in list(self.streams.values()):
                if stream.plug is plug and plug.address.scheme is Scheme.SOCKET:
                    stream.close()

    def _work(self, link: AnyLink, ends: dict[End, None]) -> None:
        if link.next_due_s() <= (now_s := monotonic()):
            link.advance(now_s)
        self._collect(link)  # Before anything is acknowledged.
        ends |= dict.fromkeys((*link.ends, *link.take_woken()))
        while ends:
            for end in ends:
                if stream := self.streams.get(end):
                    stream.send()
            self._collect(link)
            ends = dict.fromkeys(link.take_woken())
        for name, text, level in link.take_notices():
            if not self._stopping:
                self.monitor.notice(name, text, level)
        self._timers[link].set(link.next_due_s())

    async def _serve(self) -> None:
        while True:
            while not self.guard():
                await asyncio.sleep(GUARD_S)
            self._serving = True
            tasks = [asyncio.create_task(self._keep(link, plug)) for link in self.links for plug in link.plugs]
            tasks.append(asyncio.create_task(self._until_forbidden()))
            try:
                done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            finally:
                self._serving = False
                for stream in list(self.streams.values()):
                    stream.close()
                for task in tasks:
                    task.cancel()
                await asyncio.gather(*tasks, return_exceptions=True)
            for task in done:
                task.result()

    async def _until_forbidden(self) -> None:
        if not self._guarded:
            await asyncio.Event().wait()
        while self.guard():
            await asyncio.sleep(GUARD_S)

    async def _keep(self, link: AnyLink, plug: Plug) -> None:
        while True:
            try:
                await TRANSPORTS[plug.address.scheme, plug.serves](plug, partial(self._attach, link, plug))
            except OSError as error:
                cause = os.strerror(error.errno) if error.errno and error.errno > 0 else str(error) or "no answer"
                text = say(
                    "{address} cannot be opened, and will be tried again: {cause}",
                    address=str(plug.address),
                    cause=cause,
                )
                self.monitor.notice(plug.name, text)
            await asyncio.sleep(plug.again_s)

    def _attach(self, link: AnyLink, plug: Plug, write: Callable[[bytes], None], drop: Callable[[], None]) -> _Stream:
        end = plug.end()
        if old := self.streams.get(end):
            old.close()
        stream = self.streams[end] = _Stream(self, link, plug, end, write, drop)
        if self._serving:
            end.connected(monotonic())
            self.wake(link, end)
        else:
            stream.close()
        return stream
