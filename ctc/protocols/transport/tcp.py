"""TCP, both dialling and listening."""

from __future__ import annotations

import asyncio
import socket
import struct
import sys
from contextlib import AsyncExitStack, suppress

from ctc.protocols.transport.address import ANY_HOST
from ctc.protocols.transport.stream import Attach, Plug

CONNECT_S = 5.0
SIP_BYTES, SIP_S = 256, 0.01
MOST_UNSENT = 1 << 20  # A peer that is this far behind has stopped reading.
# Closing then resets the connection, even if the process is killed, so no old control is delivered afterwards.
_NO_LINGER = struct.pack("hh" if sys.platform == "win32" else "ii", 1, 0)


class _Connection(asyncio.Protocol):
    def __init__(self, plug: Plug, attach: Attach) -> None:
        self._paced, self._attach = plug.paced, attach
        self.ended = asyncio.Event()

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        assert isinstance(transport, asyncio.Transport)
        self._transport = transport
        with suppress(OSError):
            transport.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _NO_LINGER)
        self._stream = self._attach(self._write, transport.abort)

    def data_received(self, data: bytes) -> None:
        if self._paced:
            self._transport.pause_reading()
            self._sip(memoryview(data))
        else:
            self._stream.received(data)

    def _sip(self, data: memoryview) -> None:
        if not data:
            self._transport.resume_reading()
        elif not self.ended.is_set():
            self._stream.received(bytes(data[:SIP_BYTES]))
            asyncio.get_running_loop().call_later(SIP_S, self._sip, data[SIP_BYTES:])

    def connection_lost(self, exc: Exception | None) -> None:
        self._stream.close()
        self.ended.set()

    def _write(self, data: bytes) -> None:
        if self._transport.get_write_buffer_size() > MOST_UNSENT:
            self._transport.abort()
        elif not self._transport.is_closing():
            self._transport.write(data)


async def dial(plug: Plug, attach: Attach) -> None:
    host = ANY_HOST.get(plug.address.host, plug.address.host)
    async with asyncio.timeout(CONNECT_S):
        loop = asyncio.get_running_loop()
        transport, connection = await loop.create_connection(lambda: _Connection(plug, attach), host, plug.address.port)
    # Dialling a free port of this machine can, now and then, be given that very port, and so reach itself.
    if transport.get_extra_info("sockname") == transport.get_extra_info("peername"):
        transport.abort()
    await connection.ended.wait()


async def listen(plug: Plug, attach: Attach) -> None:
    loop, address = asyncio.get_running_loop(), plug.address
    server = await loop.create_server(lambda: _Connection(plug, attach), address.host, address.port, backlog=512)
    async with AsyncExitStack() as stack:
        stack.callback(server.close)
        if plug.mdns:
            from ctc.protocols.transport.mdns import announced

            hosts = [each.getsockname()[0] for each in server.sockets if each.family == socket.AF_INET]
            await stack.enter_async_context(announced(plug.mdns, hosts, address.port))
        await asyncio.Event().wait()
