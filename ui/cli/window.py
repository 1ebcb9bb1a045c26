"""Opens the console on a simulated day, or on a field outside."""

from __future__ import annotations

import os
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

import typer

from ars.live import LiveDay
from ctc.tables.files import refuse
from ui.cli.display import OFFSCREEN, qt_obstacle
from ui.cli.inputs import Inputs
from ui.cli.options import Policy
from ui.cli.output import check_writable, staged
from ui.cli.running import Running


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
        self.show(Running(inputs, policy.value).simulated(start_s, speed))

    def show(self, centre: AbstractContextManager[LiveDay]) -> None:
        with centre as door:
            if self.screenshot is None:
                self._run(door, None)
                return
            os.environ["QT_QPA_PLATFORM"] = OFFSCREEN
            with staged(self.screenshot.parent) as scratch:
                self._run(door, scratch / self.screenshot.name)
            typer.echo(f"Saved {self.screenshot}")

    def _run(self, door: LiveDay, screenshot: Path | None) -> None:
        from ui.console.app import open_console

        if status := open_console(door, screenshot=screenshot, language=self.language, size=self.size):
            raise typer.Exit(status)
