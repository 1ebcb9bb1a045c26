"""The far end of a job: it runs in a process of its own, and imports nothing of Qt."""

from __future__ import annotations

import signal
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import NamedTuple

from ctc.base.problems import BadInput
from ctc.base.text import Text, say
from timetable.document import Refused


class Step(NamedTuple):
    done: int
    total: int


class Outcome(NamedTuple):
    result: object = None
    failure: Text | None = None


def work(pipe: Connection, job: Callable[..., object], reports: bool) -> None:
    """A job that `reports` takes a `progress` function. If the editor has gone, the next report ends it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the editor, which may yet decide to stay open.
    try:
        outcome = Outcome(job(progress=lambda *step: pipe.send(Step(*step))) if reports else job())
    except Refused as refused:
        outcome = Outcome(failure=refused.text)
    except BadInput as bad:
        outcome = Outcome(failure=say("{words}", words=str(bad)))
    except Exception as error:
        outcome = Outcome(failure=say("{words}", words=f"{type(error).__name__}: {error}"))
    with suppress(OSError):
        pipe.send(outcome)
