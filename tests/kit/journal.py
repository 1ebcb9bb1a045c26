"""A small railway on duty with a database, and the means to compare two centres."""

from contextlib import contextmanager

from ars.day import SimulatedDay
from ars.desk.changes import Changes
from ars.journal.keeping import Duty, recorded
from ars.publisher import Publisher
from tests.kit.railways import EXPRESS, layout, train

LINE = layout("A:2 -5- B:3 -5- C:2 -5- D:2")
# 101 and 102 cross at B, and 103 and 104 follow.
TRAINS = (
    train(LINE.railway, 101, "A 8:00", "B 8:05 8:06", "C 8:11 8:12", "D 8:17"),
    train(LINE.railway, 102, "D 7:54", "C 7:59 8:00", "B 8:05 8:06", "A 8:11"),
    train(LINE.railway, 103, "A 8:40", "D 8:52", train_class=EXPRESS),
    train(LINE.railway, 104, "D 9:10", "A 9:25"),
)
DATE = "2026-07-01"


class Crash(Exception):
    pass


@contextmanager
def on_line(where, trains=TRAINS, *, crash=False, new=False):
    """With `crash`, the centre ends with no chance to store anything more."""
    try:
        with recorded(
            where, Duty(LINE, trains, "rules", DATE), lambda centre: SimulatedDay(LINE, trains, centre=centre), new=new
        ) as day:
            yield day
            if crash:
                raise Crash
    except Crash:
        pass


def picture(changes):
    """What a desk shows, whatever the order in which it was told."""
    return changes.lamps, changes.trains, changes.alarms, changes.decisions, changes.controls or (), changes.settings


def view_of(centre):
    shown = Changes()
    shown.add(Publisher(centre).snapshot())
    return (*picture(shown), centre.traffic.decisions)
