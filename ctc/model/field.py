"""The field as the centre sees it, whether that is a simulator, a simulator behind a wire, or real equipment."""

from __future__ import annotations

from typing import Protocol

from ctc.model.messages import Indication, Order, Report


class Field(Protocol):
    """No method waits. Times are the centre's, and never go back."""

    def scan(self) -> list[Indication]:
        """Every lamp whose state is known now."""

    def receive(self, order: Order, now_s: float) -> None: ...

    def advance(self, to_s: float) -> None: ...

    def take_reports(self) -> list[Report]: ...

    def next_event_s(self) -> float:
        """When it next has something to do or to report, as far as it knows, or infinity."""
