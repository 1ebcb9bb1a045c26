"""A small railway on duty with a database, and the means to compare two centres."""

from contextlib import contextmanager, suppress

from ars.day.assembly import SimulatedDay
from ars.day.publisher import Publisher
from ars.desk import commands as c
from ars.desk.changes import Changes
from ars.journal.format.database import Journal
from ars.journal.format.facts import Facts
from ars.journal.format.replica import Replica
from ars.journal.record.noting import Notebook
from ars.journal.recover.restart import Duty
from ars.journal.recover.start import recorded
from ars.statistics.timekeeper import Timekeeper
from ctc.model.alarms import AlarmKind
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


def simulating(duty):
    """Builds the loop of a simulated field."""

    def build(start):
        return SimulatedDay(duty.layout, duty.trains, duty.incidents, centre=start.centre, situation=start.situation)

    return build


@contextmanager
def on_line(where, trains=TRAINS, *, crash=False, new=False, layout=LINE, policy="rules", date=DATE, incidents=()):
    """With `crash`, the centre ends with no chance to store anything more."""
    duty = Duty(layout, trains, policy, date, incidents)
    with suppress(Crash), recorded(where, duty, simulating(duty), new=new) as day:
        yield day
        if crash:
            day.command(c.Acknowledge(-1), c.NOBODY)  # Any command stores all that came before it.
            raise Crash


def stored_facts(where):
    with Journal(where) as journal:
        (replica := Replica(journal.recoverable())).catch_up()
        return replica.facts()


def facts_of(loop, timekeeper=None):
    """Read afresh from a centre, without disturbing its own notebook."""
    timekeeper = timekeeper or next((each for each in loop.observers if isinstance(each, Timekeeper)), None)
    timekeeper = timekeeper or Timekeeper(loop.centre)
    return Facts(Notebook(loop, timekeeper).everything().facts)


def news(loop):
    return [str(alarm.text) for alarm in loop.centre.traffic.alarms.all if alarm.kind is AlarmKind.RESTART]


def picture(changes):
    """What a desk shows, whatever the order in which it was told."""
    return changes.lamps, changes.trains, changes.alarms, changes.decisions, changes.controls or (), changes.settings


def view_of(centre):
    shown = Changes()
    shown.add(Publisher(centre).snapshot())
    return (*picture(shown), centre.traffic.decisions)
