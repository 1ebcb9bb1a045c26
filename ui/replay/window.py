"""The console's own window, read only, with the means to move through a recording and to search it."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QToolBar

from ars.journal.replay.playback import Playback
from ctc.base.text import Text, say
from ui.console.app import application, open_console
from ui.console.desk import Desk
from ui.console.panel.targets import Kind, Target
from ui.replay.door import ReplayDoor
from ui.replay.finder import Finder
from ui.replay.transport import Transport
from ui.toolkit.docks import Area, Dock
from ui.toolkit.widgets import button


class Replay:
    """What a replay adds to a console window. It opens on the `train`, if one is given."""

    def __init__(self, playback: Playback, start_s: float, train: str | None = None) -> None:
        self.door, self._train = ReplayDoor(playback, start_s), train

    @property
    def notice(self) -> Text:
        recording = self.door.playback.recording
        return say("this is a replay of {day}, not the railway as it is now", day=recording.name or recording.source)

    def parts(self, desk: Desk) -> list[Dock | QToolBar]:
        self.transport = Transport(desk, self.door)
        self.finder = Finder(desk, self.door, lambda: self.transport.day)
        dock = Dock("journal", say("Journal"), Area.BottomDockWidgetArea, lambda: self.finder, "Ctrl+J")
        self.transport.addWidget(button(dock.summon))
        if train := self._train:
            # The panel can go to the train only once it has been drawn.
            soon = partial(QTimer.singleShot, 0, desk, partial(_seek, desk, train))
            desk.state.updated.connect(soon, Qt.ConnectionType.SingleShotConnection)
        return [dock, self.transport]


def _seek(desk: Desk, train: str) -> None:
    if train in desk.state.trains:
        desk.selection.seek(Target(Kind.TRAIN, train))
    else:
        desk.remark(say("The recording has no train {number} at this time.", number=train))


def open_replay(
    playback: Playback,
    start_s: float,
    train: str | None,
    *,
    screenshot: Path | None,
    language: str | None,
    size: tuple[int, int] | None,
) -> int:
    application()
    replay = Replay(playback, start_s, train)
    status = open_console(
        replay.door, screenshot=screenshot, language=language, size=size, read_only=replay.notice, extras=replay.parts
    )
    replay.finder.stop()
    return status
