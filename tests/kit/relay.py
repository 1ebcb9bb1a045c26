"""Loopback TCP by way of a cable that can be cut, and that notes what is sent into it."""

import asyncio
import time
from contextlib import suppress
from threading import Thread


class Cable:
    """One machine's way to some ports. `ports` gives, for each of those, the one to dial in its place.

    `sent` has (time, port, bytes) for all that the machine has sent, with no bytes for a new connection.
    """

    def __init__(self, ports):
        self.sent = []
        self._whole, self._refusing, self._writers = asyncio.Event(), False, set()
        self._whole.set()
        self._loop, self._closed = asyncio.new_event_loop(), asyncio.Event()
        self._servers = {port: self._loop.run_until_complete(self._listen(port)) for port in ports}
        self.ports = {port: server.sockets[0].getsockname()[1] for port, server in self._servers.items()}
        self._thread = Thread(target=self._run, daemon=True)
        self._thread.start()

    def is_used(self):
        return bool(self._writers)

    def cut(self):
        """Nothing passes, and neither end is told. TCP delivers it all when the cable is mended."""
        self._loop.call_soon_threadsafe(self._whole.clear)

    def refuse(self):
        """As when whatever listens at the far end has stopped."""
        self._refusing = True
        self._loop.call_soon_threadsafe(lambda: [writer.transport.abort() for writer in self._writers])

    def mend(self):
        self._refusing = False
        self._loop.call_soon_threadsafe(self._whole.set)

    def close(self):
        self.refuse()
        self._loop.call_soon_threadsafe(self._closed.set)
        self._thread.join()

    def _run(self):
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._closed.wait())
            for server in self._servers.values():
                server.close()

    async def _listen(self, port):
        async def join(reader, writer):
            writers = {writer}
            with suppress(OSError, asyncio.CancelledError):
                await self._whole.wait()
                far_reader, far_writer = await asyncio.open_connection("127.0.0.1", port)
                writers.add(far_writer)
                if not self._refusing:
                    self._writers |= writers
                    self.sent.append((time.monotonic(), port, b""))
                    await asyncio.gather(self._carry(reader, far_writer, port), self._carry(far_reader, writer))
            self._writers -= writers
            for each in writers:
                each.close()

        return await asyncio.start_server(join, "127.0.0.1", 0)

    async def _carry(self, reader, writer, port=None):
        """It goes on listening when the far end has hung up, so that nothing which a machine sends is missed."""
        with suppress(OSError):
            while data := await reader.read(1 << 16):
                if port:
                    self.sent.append((time.monotonic(), port, data))
                await self._whole.wait()
                if not writer.is_closing():
                    writer.write(data)
        await self._whole.wait()
        with suppress(OSError):
            writer.write_eof()
