"""What a transport and the bus know of each other."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from ctc.protocols.ends import End
from ctc.protocols.traffic import Dialect
from ctc.protocols.transport.address import Address


class Port:
    """A UDP port of ours. It counts the datagrams of `strangers`, and by name those of flooding peers left `unread`."""

    def __init__(self, address: Address) -> None:
        self.address, self.strangers = address, 0
        self.unread: Counter[str] = Counter()


@dataclass(frozen=True, slots=True, eq=False)
class Plug:
    """One address of a link. A plug that `serves` listens there, or makes the pseudo-terminal. Any other opens it.

    `end` is asked once for each stream. If it gives an end that has a stream already, that stream is closed, so a
    new peer takes the place of one that has died unnoticed. `mdns` is a service type to announce.
    `name_of` tells the ends of a listener apart, once they know who their peer is. UDP goes from `port`.
    """

    name: str
    address: Address
    end: Callable[[], End]
    dialect: Dialect
    serves: bool = False
    baud: int = 9600
    again_s: float = 0.5
    mdns: str | None = None
    name_of: Callable[[Any], str] | None = None
    port: Port | None = None
    paced: bool = False  # TCP is read a little at a time, so that a flood cannot hold up the other links.


class Stream(Protocol):
    def received(self, data: bytes) -> None: ...

    def close(self) -> None:
        """It may be called again."""


class Attach(Protocol):
    def __call__(self, write: Callable[[bytes], None], drop: Callable[[], None]) -> Stream:
        """A stream has opened. `drop` must end it, and throw away whatever has not been delivered."""
