"""Unsaved work, kept in a file so that it outlives a crash."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

import msgspec
from PySide6.QtCore import QIODevice, QLockFile, QObject, QSaveFile, QTimer

from ctc.base.text import say
from timetable.document import Refused, check_fits, decode, encode
from ui.editor.draft import Draft
from ui.toolkit.theme import Tone

PAUSE_MS = 700
FORMAT_VERSION = 1


class _Kept(msgspec.Struct):
    format_version: int
    database: str
    slot: str
    version: int
    plan: msgspec.Raw


class Recovery(QObject):
    """Each editor has a file of its own, and holds a lock on it. A file that nobody holds was left by a crash."""

    def __init__(self, draft: Draft, folder: Path) -> None:
        super().__init__(draft)
        self._draft, self._folder = draft, folder
        with suppress(OSError):  # The first attempt to keep anything will say so.
            folder.mkdir(parents=True, exist_ok=True)
        self._file = folder / f"{uuid4().hex}.json"
        self._lock = _lock_of(self._file)
        self._lock.tryLock(0)
        self._timer = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._timer.timeout.connect(self.keep)
        draft.changed.connect(self._note)
        draft.filed.connect(self.keep)

    def keep(self) -> bool:
        draft = self._draft
        self._timer.stop()
        if not draft.unsaved:
            self._forget()
            return True
        kept = _Kept(FORMAT_VERSION, self._database(), draft.slot, draft.version, msgspec.Raw(encode(draft.plan)))
        file = QSaveFile(str(self._file))
        if file.open(QIODevice.OpenModeFlag.WriteOnly) and file.write(msgspec.json.encode(kept)) > 0 and file.commit():
            return True
        text = say("Unsaved work cannot be kept for recovery: {cause}", cause=file.errorString())
        draft.remarked.emit(text, Tone.WARN)
        return False

    def recover(self, slot: str | None = None) -> bool:
        """Take up the newest work that a crash left on this plan, or on any. Undo goes back to the saved plan."""
        for file, kept in self._left():
            if slot not in (None, kept.slot):
                continue
            try:
                plan = decode(bytes(kept.plan))
                check_fits(plan, self._draft.layout.railway)
                self._draft.open(kept.slot)
            except Refused:
                continue
            self._draft.version = kept.version
            self._draft.put(say("recover unsaved work"), plan)
            if self.keep():
                file.unlink(missing_ok=True)
            if self._draft.unsaved:
                return True
        return False

    def close(self) -> None:
        self._timer.stop()
        self._forget()
        self._lock.unlock()

    def _forget(self) -> None:
        with suppress(OSError):
            self._file.unlink()

    def _note(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _database(self) -> str:
        name = self._draft.store.name
        return name if "://" in name else str(Path(name).resolve())

    def _left(self) -> Iterator[tuple[Path, _Kept]]:
        found = []
        for file in self._folder.glob("*.json"):
            with suppress(OSError, msgspec.DecodeError):
                found.append((file.stat().st_mtime, file, msgspec.json.decode(file.read_bytes(), type=_Kept)))
        for _, file, kept in sorted(found, key=lambda each: -each[0]):
            lock = _lock_of(file)
            if kept.format_version <= FORMAT_VERSION and kept.database == self._database() and lock.tryLock(0):
                try:
                    yield file, kept
                finally:
                    lock.unlock()


def _lock_of(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Stale only when its process is gone, however long that has been at work.
    return lock
