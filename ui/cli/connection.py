"""Connects a centre to the equipment of a field file."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from ctc.fieldbus.capture import Capture
from ctc.fieldbus.field_file import FieldPlan
from ctc.fieldbus.real import NoField, RealField
from ctc.train import Train
from ui.cli.telling import fail


def log_links() -> None:
    logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%H:%M:%S")


@contextmanager
def real_field(
    plan: FieldPlan, trains: Iterable[Train], capture: Path | None = None, guard: Callable[[], bool] | None = None
) -> Iterator[RealField]:
    log_links()
    with ExitStack() as stack:
        tap = stack.enter_context(closing(Capture(capture))) if capture else None
        try:
            field = stack.enter_context(RealField(plan, trains, guard, tap))
        except NoField as absent:
            fail(str(absent))
        yield field
