"""Moves old days from a database to files."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from msgspec.structs import replace

from ars.journal.format.archive import SUFFIX, Archive, write_archive
from ars.journal.format.database import Journal, StoredRecording
from ars.journal.format.days import Day, days_of
from ars.journal.format.records import Page, Stream, joined
from ctc.base.files import refuse

JOINED_BYTES = 64 << 10


def archive_days(journal: Journal, folder: Path, keep: int, *, remove: bool) -> Iterator[tuple[Day, Path]]:
    """All but the last `keep` days. Each leaves the database only when its file has been read back whole.

    The very last day, and whatever else its centre needs to recover, is never removed.
    """
    recordings = journal.recordings()
    latest = journal.recoverable()
    days = [(recording, day) for recording in recordings for day in days_of(recording)]
    for recording, day in days[: max(0, len(days) - keep)]:
        path = _write(day, folder)
        if remove and not (recording.key >= (latest or recordings[-1]).key and _is_needed(recording, day)):
            recording.discard(day.pages)
        yield day, path


def _is_needed(recording: StoredRecording, day: Day) -> bool:
    checkpoint = recording.last_checkpoint()
    return checkpoint is None or day.pages[-1].number >= checkpoint


def _write(day: Day, folder: Path) -> Path:
    recording, path = day.recording, folder / f"{day.name}{SUFFIX}"
    if path.exists():
        there, (first,) = Archive(path), recording.read(day.pages[:1])
        same = [page for page in there.index() if page.number == first.number]
        if list(there.read(same)) != [first]:
            raise refuse(path, "another journal has this name, and would be lost")
        if there.index()[0].number < first.number:  # An earlier run was stopped while it removed this day.
            if there.warnings:
                raise refuse(path, "this archive is damaged, and the database no longer has all of its day")
            return path
    draft = path.with_name(f".{path.name}.part")
    pages = recording.read([page for page in day.pages if page.stream != Stream.CHECKPOINT])
    try:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            write_archive(draft, replace(recording.header, name=recording.name), _compacted(pages, recording.source))
            if Archive(draft).warnings:
                raise refuse(path, "the archive did not read back whole, so the day stays in the database")
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise refuse(path, f"the archive cannot be written: {error.strerror}") from None
    return path


def _compacted(pages: Iterable[Page], source: str) -> Iterator[Page]:
    """A live centre stores a small page every second."""
    run: list[Page] = []
    size = 0
    for page in pages:
        if run and (page.stream != Stream.LOG or size >= JOINED_BYTES):
            yield joined(run, source)
            run, size = [], 0
        if page.stream == Stream.LOG:
            run.append(page)
            size += len(page.data)
        else:
            yield page
    if run:
        yield joined(run, source)
