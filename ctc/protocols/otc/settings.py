"""The `[radio]` table of a field file."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from msgspec import Meta

from ctc.layout.layout import Layout
from ctc.protocols.fieldbus.links.link import Entry
from ctc.protocols.otc.sds import MOST_ISSI
from ctc.protocols.transport.address import LOOPBACK, Address

Issi = Annotated[int, Meta(ge=1, le=MOST_ISSI)]


class Settings(Entry, frozen=True, kw_only=True):
    """Times are real seconds. `group` is the talk group of a spoken announcement."""

    repeated: ClassVar[bool] = False

    address: Address
    field_address: Address | None = None
    baud: Annotated[int, Meta(ge=1200, le=115_200)] = 9600
    first_issi: Issi = 20_001
    last_issi: Issi = 29_999
    console: Annotated[int, Meta(ge=0, le=254)] = 10
    group: Annotated[int, Meta(ge=0, lt=1 << 32)] = 0
    answer_s: Annotated[float, Meta(ge=0.05, le=120)] = 10.0
    retries: Annotated[int, Meta(ge=0, le=10)] = 3
    status_s: Annotated[float, Meta(ge=0.2, le=3600)] = 90.0
    part_letters: Annotated[int, Meta(ge=8, le=248)] = 132
    crc_start: Literal[0, 0x1D0F, 0xFFFF] = 0xFFFF

    @property
    def patience_s(self) -> float:
        """How long a message goes on being sent."""
        return self.answer_s * (self.retries + 1)

    def mistakes(self, layout: Layout) -> Iterator[str]:
        if self.last_issi < self.first_issi:
            yield f"last_issi, {self.last_issi}, is below first_issi, {self.first_issi}"


def radio_table(port: int) -> str:
    return f'\n# The gateway to the train radio network.\n[radio]\naddress = "socket://{LOOPBACK}:{port}"\n'
