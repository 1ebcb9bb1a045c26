"""Where a stream is, as a field file writes it."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from urllib.parse import urlsplit

from ctc.base.values import quote

LOOPBACK = "127.0.0.1"
ANY_HOST = {"0.0.0.0": LOOPBACK, "::": "::1"}  # With the address at which this machine reaches such a listener.


class Scheme(StrEnum):
    SERIAL = "serial"
    PTY = "pty"
    SOCKET = "socket"
    RFC2217 = "rfc2217"
    UDP = "udp"


class Address:
    """A device, `pty:PATH`, or HOST:PORT after `socket://`, `rfc2217://` or `udp://`. With no host, it is on loopback.

    A relative path starts from `folder`. Raises ValueError with the cause.
    """

    def __init__(self, text: str, folder: Path = Path()) -> None:
        self.scheme, self.host, self.port, self.path, self.query = Scheme.SERIAL, "", 0, text, ""
        if not text.removeprefix("pty:").strip() or not text.isprintable():
            raise ValueError(f"{quote(text)} is not an address")
        if text.startswith("pty:"):
            self.scheme, self.path = Scheme.PTY, str((folder / text.removeprefix("pty:")).absolute())
        elif "://" in text:
            self._read_url(text)
        elif text.rpartition(":")[2].isdigit() and "/" not in text:
            self._read_url(f"socket://{text if ':' in text else f':{text}'}")

    def _read_url(self, text: str) -> None:
        scheme = text.partition("://")[0].lower()
        if scheme not in (Scheme.SOCKET, Scheme.RFC2217, Scheme.UDP):
            raise ValueError(f"{quote(text)} must be a serial port, or begin with pty:, socket:// or rfc2217://")
        try:
            parts = urlsplit(text)
            self.port, self.host = parts.port or 0, parts.hostname or LOOPBACK
            self.host.encode("idna")
        except ValueError:
            self.port = 0
        if not self.port:
            raise ValueError(f"{quote(text)} needs a host, and a port from 1 to 65535")
        self.scheme, self.path, self.query = Scheme(scheme), "", parts.query

    def __str__(self) -> str:
        if self.path:
            return self.path
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{self.scheme}://{host}:{self.port}{'?' * bool(self.query)}{self.query}"

    @property
    def spot(self) -> tuple[str, int]:
        """Equal for two addresses that cannot both be used."""
        host = ANY_HOST.get(self.host, LOOPBACK if self.host == "localhost" else self.host)
        return self.path or (f"udp {host}" if self.scheme is Scheme.UDP else host), self.port
