"""The server's port, and the thread that answers on it."""

from __future__ import annotations

import socket
import ssl
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from ipaddress import ip_address
from os import strerror
from pathlib import Path
from threading import Event, Thread

import uvicorn

from ctc.base.problems import BadInput, Problem
from ui.server.app import Pages, build_app
from ui.server.context import Context

PING_S = 5  # A desk that has vanished is let go after three times this.


@dataclass(frozen=True, slots=True)
class Port:
    listener: socket.socket
    url: str
    certificate: Path | None
    key: Path | None

    def close(self) -> None:
        self.listener.close()


def open_port(
    host: str, number: int, certificate: Path | None = None, key: Path | None = None, *, insecure: bool = False
) -> Port:
    """Raises `BadInput`. Port 0 is any that is free."""

    def refuse(what: object, cause: str) -> BadInput:
        return BadInput([Problem(str(what), cause)])

    if certificate:
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(certificate, key, password="")
        except ssl.SSLError:
            raise refuse(certificate, "TLS needs a certificate and its unencrypted key, both in PEM form") from None
        except OSError as error:
            raise refuse(certificate, f"the certificate or its key cannot be read: {error.strerror}") from None
    try:
        family, *_, address = socket.getaddrinfo(host, number, type=socket.SOCK_STREAM)[0]
    except (OSError, UnicodeError):
        raise refuse(host, "this is not the name or the address of a machine") from None
    if not (certificate or insecure or ip_address(address[0]).is_loopback):
        cause = "passwords would cross the network in the clear; give --certificate and --key, or else --insecure"
        raise refuse(host, cause)
    shown = f"[{host}]" if ":" in host else host
    try:
        listener = socket.create_server(address, family=family, backlog=1024)
    except OSError as error:
        raise refuse(f"{shown}:{number}", f"the server cannot listen here: {strerror(error.errno or 0)}") from None
    # Connections inherit this. Without it, a reply in two pieces waits 40 ms for the first to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    url = f"{'https' if certificate else 'http'}://{shown}:{listener.getsockname()[1]}"
    return Port(listener, url, certificate, key)


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config) -> None:
        super().__init__(config)
        self.tried = Event()

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        try:
            await super().startup(sockets)
        finally:
            self.tried.set()


@contextmanager
def serving(context: Context, port: Port, pages: Pages) -> Iterator[None]:
    config = uvicorn.Config(
        build_app(context, pages),
        log_config=None,
        log_level="error",
        access_log=False,
        server_header=False,
        lifespan="on",
        ws="websockets-sansio",
        ws_max_size=1024,
        ws_per_message_deflate=False,  # It would compress each update once for every desk.
        ws_ping_interval=PING_S,
        ws_ping_timeout=2 * PING_S,
        timeout_keep_alive=60,
        timeout_graceful_shutdown=2,
        ssl_certfile=port.certificate,
        ssl_keyfile=port.key,
    )
    config.load()
    server = _Server(config)
    thread = Thread(target=server.run, args=([port.listener],), name="server", daemon=True)
    thread.start()
    server.tried.wait()
    try:
        yield
    finally:
        server.should_exit = True
        thread.join()
