"""Output that appears whole or not at all."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from ctc.base.files import refuse


def check_writable(folder: Path, names: Iterable[str]) -> None:
    """Find out before a long run that its files could not be written. Nothing is left behind."""
    with staged(folder):
        for name in names:
            if (folder / name).is_dir():
                raise refuse(folder / name, "this is a folder, so a file cannot be written in its place")


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` when all are written. Raises `BadInput` if they cannot."""
    missing = [path for path in (folder, *folder.parents) if not os.path.lexists(path)]
    try:
        if not missing and not folder.is_dir():
            raise refuse(folder, "this is a file, and a folder is needed")
        folder.mkdir(parents=True, exist_ok=True)
        # It lies inside the folder, because a rename is atomic only within one file system.
        with TemporaryDirectory(prefix=".meetpass-", dir=folder) as scratch:
            yield Path(scratch)
            for file in sorted(Path(scratch).iterdir()):
                file.replace(folder / file.name)
    except OSError as error:
        raise refuse(folder, f"the output cannot be written here: {error.strerror}") from None
    finally:
        for path in missing:
            with suppress(OSError):
                path.rmdir()
