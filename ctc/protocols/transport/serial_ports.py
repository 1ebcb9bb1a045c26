"""Serial ports through pyserial, and the pseudo-terminals that stand in for them."""

from __future__ import annotations

import asyncio
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import Event, Thread

import serial

from ctc.protocols.transport.address import Scheme
from ctc.protocols.transport.stream import Attach, Plug

READ_BYTES = 4096
READ_S = 0.1


async def open_port(plug: Plug, attach: Attach) -> None:
    """8 data bits, no parity and 1 stop bit."""
    if sys.platform == "win32" or plug.address.scheme is Scheme.RFC2217:
        await _carry_on_a_thread(plug, attach)
        return
    try:
        port = serial.Serial(str(plug.address), plug.baud, timeout=0)
    except ValueError as error:
        raise OSError(str(error)) from None
    try:
        await _carry(port.fileno(), attach)
    finally:
        with suppress(Exception):  # termios has an error of its own, for a port that has gone.
            port.reset_output_buffer()
        port.close()


async def make_pty(plug: Plug, attach: Attach) -> None:
    """The plug's path becomes a link to the end that the centre opens."""
    if sys.platform == "win32":
        raise OSError("Windows has no pseudo-terminals; use a socket:// address")
    import tty

    path = Path(plug.address.path)
    # A terminal's number is used again once its maker has died, so a link to it would lead into someone else's.
    # A link through /proc dies with us.
    by_process = Path("/proc/self/fd").is_dir()
    if os.path.lexists(path) and (not path.is_symlink() or (by_process and path.exists())):
        raise OSError("another file, or another field, is there")
    ours, theirs = os.openpty()  # We keep their end open too, so that a centre can come and go.
    try:
        tty.setraw(theirs)
        os.set_blocking(ours, False)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.unlink(missing_ok=True)
        path.symlink_to(f"/proc/{os.getpid()}/fd/{theirs}" if by_process else os.ttyname(theirs))
        try:
            await _carry(ours, attach)
        finally:
            path.unlink(missing_ok=True)
    finally:
        os.close(ours)
        os.close(theirs)


async def _carry(descriptor: int, attach: Attach) -> None:
    loop, ended = asyncio.get_running_loop(), asyncio.Event()

    def write(data: bytes) -> None:
        # What does not fit is lost, as on a bad line. Keeping it would deliver it late.
        with suppress(OSError):
            os.write(descriptor, data)

    def read() -> None:
        try:
            data = os.read(descriptor, READ_BYTES)
        except BlockingIOError:
            return
        except OSError:
            data = b""
        if data:
            stream.received(data)
        else:
            stream.close()

    stream = attach(write, ended.set)
    loop.add_reader(descriptor, read)
    try:
        await ended.wait()
    finally:
        loop.remove_reader(descriptor)
        stream.close()


async def _carry_on_a_thread(plug: Plug, attach: Attach) -> None:
    """For ports that the event loop cannot watch. Opening, reading and closing one can all wait."""
    loop, stop = asyncio.get_running_loop(), Event()
    news: asyncio.Queue[serial.SerialBase | bytes | OSError | None] = asyncio.Queue()

    def tell(item: serial.SerialBase | bytes | OSError | None) -> None:
        with suppress(RuntimeError):  # The loop has closed.
            loop.call_soon_threadsafe(news.put_nowait, item)

    def read() -> None:
        try:
            with serial.serial_for_url(str(plug.address), plug.baud, timeout=READ_S) as port:
                tell(port)
                while not stop.is_set():
                    if data := port.read(max(1, port.in_waiting)):
                        tell(data)
        except (OSError, ValueError) as error:
            tell(OSError(str(error)))
        else:
            tell(None)

    Thread(target=read, name=f"serial {plug.name}", daemon=True).start()
    stream = None
    try:
        while (item := await news.get()) is not None:
            if isinstance(item, OSError):
                raise item
            if not isinstance(item, bytes):
                stream = attach(_writer(item, stop), stop.set)
            elif stream:
                stream.received(item)
    finally:
        stop.set()
        if stream:
            stream.close()


def _writer(port: serial.SerialBase, stop: Event) -> Callable[[bytes], None]:
    def write(data: bytes) -> None:
        try:
            port.write(data)
        except OSError:
            stop.set()

    return write
