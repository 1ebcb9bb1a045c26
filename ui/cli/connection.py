"""Connects a centre to the equipment of a field file."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path

from ars.desk.door import Door
from ars.runtime.links.mss_entry import MaintenanceEntry, MssEntry
from ars.runtime.links.radio_entry import RadioEntry
from ars.runtime.links.tid_entry import TidEntry
from ctc.layout.layout import Layout
from ctc.model.train import Train
from ctc.protocols.capture import Capture
from ctc.protocols.fieldbus import field_file
from ctc.protocols.fieldbus.field_file import FieldPlan
from ctc.protocols.fieldbus.links.link import Entry
from ctc.protocols.fieldbus.real import NoField, RealField
from ui.cli.messages import fail

# To those of the field, it adds the links that need to know of trains. Each of these has a method `follow`.
KINDS: dict[str, type[Entry]] = {
    **field_file.KINDS,
    "tid": TidEntry,
    "mss": MssEntry,
    "maintenance": MaintenanceEntry,
    "radio": RadioEntry,
}


def read_field(path: Path, layout: Layout) -> FieldPlan:
    return field_file.read_field(path, layout, KINDS)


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


def feed_links(field: RealField, door: Door) -> None:
    """Lets the links to outside systems follow the centre, as a desk does."""
    for link in field.links:
        if follow := getattr(link, "follow", None):
            follow(door, partial(field.tell, link))
