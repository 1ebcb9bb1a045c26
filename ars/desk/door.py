"""The interface between a desk and the centre, wherever the centre runs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from typing import Protocol

from ars.desk.commands import Answer, Command, SimulatorCommand
from ars.desk.views import TrainDetail, Update
from ars.desk.what_if import Prospect, WhatIf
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

    def details(self, day: int = 0, trains: Sequence[str] | None = None) -> Future[tuple[TrainDetail, ...]]:
        """Some or all trains of yesterday (-1), today or tomorrow (1), without their decisions.

        The times of another day are moved by whole days, so that they lie on today's clock.
        """

    def what_if(self, question: WhatIf) -> Future[Prospect]:
        """Nothing changes."""

    def situation(self) -> Future[bytes | None]:
        """The next hours as a DISPLIB problem, or None if they cannot be stated as one."""

    def close(self) -> None: ...
