"""The console's own window, read only, with the means to move through a recording and to search it."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtWidgets import QToolBar

from ars.journal.replay.playback import Playback
from ctc.base.text import Text, say
from ui.console.app import application, open_console
from ui.console.desk import Desk
from ui.replay.door import ReplayDoor
from ui.replay.finder import Finder
from ui.replay.transport import Transport
from ui.toolkit.docks import Area, Dock
from ui.toolkit.widgets import button


class Replay:
    """What a replay adds to a console window."""

    def __init__(self, playback: Playback, start_s: float) -> None:
        self.door = ReplayDoor(playback, start_s)

    @property
    def notice(self) -> Text:
        recording = self.door.playback.recording
        return say("this is a replay of {day}, not the railway as it is now", day=recording.name or recording.source)

    def parts(self, desk: Desk) -> list[Dock | QToolBar]:
        self.transport = Transport(desk, self.door)
        self.finder = Finder(desk, self.door, lambda: self.transport.day)
        dock = Dock("journal", say("Journal"), Area.BottomDockWidgetArea, lambda: self.finder, "Ctrl+J")
        self.transport.addWidget(button(dock.summon))
        return [dock, self.transport]


def open_replay(
    playback: Playback, start_s: float, *, screenshot: Path | None, language: str | None, size: tuple[int, int] | None
) -> int:
    application()
    replay = Replay(playback, start_s)
    status = open_console(
        replay.door, screenshot=screenshot, language=language, size=size, read_only=replay.notice, extras=replay.parts
    )
    replay.finder.stop()
    return status
