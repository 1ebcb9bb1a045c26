"""What two ends of a link have to agree on, because the standard leaves it open or gives a range."""

from __future__ import annotations

from enum import StrEnum
from typing import Literal

from msgspec import Struct

REPLY_S = 1.0  # 3.4.2 1): ΔS, from the end of a request to its reply.
FRAME_S = 1.0  # 3.4.2 1): ΔR, from STX to ETX.
RETRIES = 3  # 3.4.2 2)
MOST_DATA_BYTES = 500  # 3.3.1 5)
STATION_NUMBERS = range(1, 6)  # 3.3.1 5)
LAST_ELEMENT_ID = 0xFFFF


class Form(StrEnum):
    """The four uses of the protocol in 1.1."""

    EIS = "eis"  # The master polls an interlocking.
    LDTS = "ldts"  # The master polls a station's data transmission system.
    CONCENTRATOR = "concentrator"  # Frames carry a station number, and there may be a standby line.
    OUTSIDE = "outside"  # The interlocking sends its state to a listener that never asks or answers.


# The least and the most time between polls (3.4.2 3), or between the scans that an outside system gets (3.3.1 3).
PERIODS_S = {Form.EIS: (0.25, 0.5), Form.LDTS: (1.0, 1.5), Form.CONCENTRATOR: (0.25, 0.5), Form.OUTSIDE: (0.5, 1.0)}


class Settings(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """docs/protocols/krsa.md explains each setting and its default."""

    form: Form = Form.EIS
    poll_s: float | None = None
    crc_initial: int = 0x0000
    crc_reflected: bool = True
    byte_order: Literal["big", "little"] = "big"
    length_counts_station: bool = False
    mirror_bits: bool = False
    first_element_id: int = 1
    extensions: bool = True

    def __post_init__(self) -> None:
        if not isinstance(self.form, Form):
            raise ValueError(f"form must be a Form ({', '.join(Form)}), not {self.form!r}")
        least_s, most_s = PERIODS_S[self.form]
        if not least_s <= self.period_s <= most_s:
            raise ValueError(f"poll_s must be from {least_s} to {most_s} in the {self.form} form, not {self.poll_s}")
        if self.byte_order not in ("big", "little"):
            raise ValueError(f"byte_order must be big or little, not {self.byte_order!r}")
        for name, value in (("crc_initial", self.crc_initial), ("first_element_id", self.first_element_id)):
            if not 0 <= value <= 0xFFFF:
                raise ValueError(f"{name} must be from 0 to 65535, not {value}")

    @property
    def period_s(self) -> float:
        return PERIODS_S[self.form][0] if self.poll_s is None else self.poll_s

    @property
    def numbered(self) -> bool:
        return self.form is Form.CONCENTRATOR


DEFAULTS = Settings()
