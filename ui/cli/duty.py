"""Runs the centre of a server, until it is told to stop."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from threading import Event

from ctc.fieldbus.field_file import FieldPlan
from ui.cli.running import Running
from ui.cli.telling import fail
from ui.server.office import Office

LOOK_S = 0.1


@dataclass(frozen=True, slots=True)
class Post:
    """With no `plan`, the field is simulated from `start_s`, at `speed`."""

    running: Running
    plan: FieldPlan | None
    capture: Path | None
    start_s: float
    speed: float


def keep_post(post: Post, office: Office, stop: Event) -> None:
    running = post.running
    centre = running.connected(post.plan, post.capture) if post.plan else running.simulated(post.start_s, post.speed)
    with centre as live, office.seat.taken(live):
        while not (stop.is_set() or live.stopped.wait(LOOK_S)):
            pass
    if live.failure:
        fail(f"The centre has stopped: {live.failure}")
