"""Opens the console on a simulated day, on a field outside, or on a server."""

from __future__ import annotations

import os
from collections.abc import Sequence
from concurrent.futures import Future
from contextlib import AbstractContextManager, ExitStack, closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from threading import Thread
from typing import TYPE_CHECKING

import typer

from ars.desk.door import Door
from ars.runtime.live import LiveDay
from ctc.base.files import refuse
from ctc.base.output import check_writable, staged
from ui.cli.connect import logged_in
from ui.cli.display import OFFSCREEN, qt_obstacle
from ui.cli.inputs import Inputs
from ui.cli.options import Policy
from ui.cli.running import Running

if TYPE_CHECKING:
    from ui.console.window import Extras


@dataclass(frozen=True, slots=True)
class Window:
    """A screenshot is drawn off screen, so that it needs no display and is not cut down to fit one."""

    screenshot: Path | None
    language: str | None
    size: tuple[int, int] | None

    def obstacle(self) -> str | None:
        """Why the window cannot open, if it cannot."""
        if self.screenshot:
            if self.screenshot.suffix.lower() != ".png":
                raise refuse(self.screenshot, "a screenshot is a PNG file, so its name must end in .png")
            check_writable(self.screenshot.parent, [self.screenshot.name])
        return qt_obstacle(offscreen=self.screenshot is not None)

    def open(self, inputs: Inputs, policy: Policy, start_s: float, speed: float) -> None:
        running = Running(inputs, policy.value)
        self.show(running, running.simulated(start_s, speed))

    def show(self, running: Running, centre: AbstractContextManager[LiveDay]) -> None:
        with ExitStack() as stack:
            self._show(stack.enter_context(centre) if self.screenshot else self.start(running, centre, stack))

    def start(self, running: Running, centre: AbstractContextManager[LiveDay], stack: ExitStack) -> LiveDay:
        """Bring the centre up on another thread, with its progress on the screen."""
        from ui.console.app import application, recall_settings
        from ui.console.starting import StartingWindow

        def enter() -> None:
            try:
                entered.set_result(stack.enter_context(centre))
            except BaseException as error:
                entered.set_exception(error)

        application()
        recall_settings(self.language)
        entered: Future[LiveDay] = Future()
        with closing(StartingWindow(running.inputs.layout.railway.name)) as starting:
            Thread(target=enter, name="start-up", daemon=True).start()  # A daemon, so that Ctrl+C need not wait.
            door = starting.follow(entered, running.stage)
            starting.follow(door.ask(lambda _: None), running.stage)
        return door

    def connect(self, urls: Sequence[str], user: str | None, desk: str | None) -> None:
        from ui.remote.door import RemoteDoor
        from ui.remote.territory import territory_parts

        with logged_in(urls, user, self.language, desk=desk, hosted=True) as connection:
            if self.screenshot:
                connection.request("GET", "/areas")  # It fails at once if there is no centre to show.
            with closing(RemoteDoor(connection)) as door:
                self._show(door, partial(territory_parts, door))

    def _show(self, door: Door, extras: Extras | None = None) -> None:
        if self.screenshot is None:
            self._run(door, None, extras)
            return
        os.environ["QT_QPA_PLATFORM"] = OFFSCREEN
        with staged(self.screenshot.parent) as scratch:
            self._run(door, scratch / self.screenshot.name, extras)
        typer.echo(f"Saved {self.screenshot}")

    def _run(self, door: Door, screenshot: Path | None, extras: Extras | None) -> None:
        from ui.console.app import open_console

        if status := open_console(door, screenshot=screenshot, language=self.language, size=self.size, extras=extras):
            raise typer.Exit(status)
