"""The interface between a desk and the centre, wherever the centre runs."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from typing import Protocol

from ars.desk.commands import Answer, Command, SimulatorCommand
from ars.desk.views import CallView, TrainDetail, Update
from ctc.layout.layout import Layout


class Door(Protocol):
    """No method waits for the centre. Listeners and futures may be called back on any thread."""

    @property
    def layout(self) -> Layout: ...

    def follow(self, listener: Callable[[Update], None]) -> None:
        """Send the listener a snapshot, and then every change."""

    def send(self, command: Command | SimulatorCommand) -> Future[Answer]: ...

    def preview(self, command: Command) -> Future[Answer]:
        """What the answer to a route command would be. Nothing changes."""

    def detail(self, train: str) -> Future[TrainDetail | None]: ...

    def calls(self, trains: Sequence[str]) -> Future[Mapping[str, tuple[CallView, ...]]]:
        """The planned, forecast and actual times of many trains at once. Unknown numbers are left out."""

    def close(self) -> None: ...
