"""The alarm sound. Qt's essentials cannot play audio, so a tone goes to the system's player, or else to its bell."""

from __future__ import annotations

import math
import shutil
import struct
import sys
import wave
from pathlib import Path

from PySide6.QtCore import QObject, QProcess, QTemporaryDir
from PySide6.QtWidgets import QApplication

from ctc.model.alarms import Severity

PLAYERS = ("afplay", "paplay", "pw-play", "aplay")
TUNES_HZ = {Severity.NOTICE: (660,), Severity.WARNING: (784, 660), Severity.URGENT: (988, 784, 988, 784)}
RATE_HZ = 22_050
NOTE_S = 0.16


def write_tune(path: Path, severity: Severity) -> None:
    count = round(RATE_HZ * NOTE_S)
    # Each note swells and fades, since a square edge clicks.
    samples = [
        round(12_000 * math.sin(math.pi * step / count) * math.sin(math.tau * pitch_hz * step / RATE_HZ))
        for pitch_hz in TUNES_HZ[severity]
        for step in range(count)
    ]
    with wave.open(str(path), "wb") as file:
        file.setnchannels(1)
        file.setsampwidth(2)
        file.setframerate(RATE_HZ)
        file.writeframes(struct.pack(f"<{len(samples)}h", *samples))


class Speaker(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.silent = False  # Unlike the mute, this does not show.
        self._folder: QTemporaryDir | None = None
        self._player = QProcess(self)
        self._player.finished.connect(self._check)

    def play(self, severity: Severity) -> None:
        if self.silent:
            return
        if sys.platform == "win32":
            import winsound

            winsound.PlaySound(self._tune(severity), winsound.SND_FILENAME | winsound.SND_ASYNC)
        elif (player := next(filter(None, map(shutil.which, PLAYERS)), None)) is None:
            QApplication.beep()
        elif self._player.state() == QProcess.ProcessState.NotRunning:
            self._player.start(player, [self._tune(severity)])

    def _tune(self, severity: Severity) -> str:
        self._folder = self._folder or QTemporaryDir()
        path = Path(self._folder.filePath(f"{severity.name.lower()}.wav"))
        if not path.exists():
            write_tune(path, severity)
        return str(path)

    def _check(self, exit_code: int) -> None:
        if exit_code:
            QApplication.beep()
