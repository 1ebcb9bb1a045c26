from random import Random

import msgspec
import pytest

from ars.commands.dispatch import carry_out
from ars.day import SimulatedDay
from ars.desk import commands as c
from ars.journal import inventory
from ars.journal.checkpoint import Checkpoint, _parts, at_rest, capture, restore
from ars.journal.records import Header
from ars.loop import Observer
from ars.plan.steps import Run
from ars.session import Session
from ctc.text import DAY_S
from tests.kit import bad_days
from tests.kit.journal import LINE, TRAINS, view_of
from tests.kit.railways import train

# These follow from the layout or the policy, are caches, or are stored by the checkpoint's own code.
NOT_IN_THE_INVENTORY = {
    *("panel_changes", "traffic.shown", "traffic.alarms.changed"),
    *(
        "traffic.regulated",
        "traffic.patient",
        "traffic.courses",
        "traffic.obstacles._elements",
        "traffic.tracker._tracks",
    ),
    *("traffic.plan.queues", "traffic.plan._undo", "traffic.timers._heap", "rollover._pieces"),
}


def copy_of(day):
    data = msgspec.msgpack.encode(capture(day.centre))
    header = Header(day.layout, day.trains, day.policy.value)
    return restore(header, msgspec.msgpack.decode(data, type=Checkpoint))


class Twin(Observer):
    """A restored centre that is given all that the first is, and must do all that it does."""

    def __init__(self, day):
        self.centre, self.orders = copy_of(day), 0

    def received(self, reports, now_s):
        assert self.centre.take_orders() == []
        self.centre.receive(reports, now_s)

    def commanded(self, command, caller, answer, now_s):
        assert carry_out(self.centre, command, now_s) == answer

    def sending(self, orders, now_s):
        assert self.centre.take_orders() == orders
        self.orders += len(orders)


@pytest.mark.parametrize("seed", range(6))
def test_a_restored_centre_gives_the_same_orders_and_answers_on_a_bad_day(seed):
    dice = Random(seed)
    layout = bad_days.small_layout(dice)
    trains = bad_days.crowd(dice, layout, 10)
    incidents = bad_days.delays(dice, trains) + bad_days.failures(dice, layout, trains, 4)
    day = SimulatedDay(layout, trains, incidents, "fixed" if seed % 4 == 3 else "rules")
    session, orders = Session(day), 0
    day.run_until(3500)
    for _ in range(6):
        day.observers.append(twin := Twin(day))
        for _ in range(12):
            day.run_until(day.now_s + dice.uniform(1, 100))
            session.carry_out(bad_days.any_command(dice, day))
        twin.centre.traffic.now_s = day.now_s
        assert view_of(twin.centre) == view_of(day.centre)
        orders += day.observers.pop().orders
    assert orders


def test_no_attribute_of_the_core_is_forgotten():
    """If this fails, add the new attribute to ars/journal/inventory.py."""
    day = SimulatedDay(LINE, TRAINS)
    parts = _parts(day.centre)
    known = {id(part) for part in (*parts.values(), LINE)}
    found = {
        f"{path}.{name}".lstrip(".")
        for path, part in parts.items()
        for name, value in vars(part).items()
        if id(value) not in known
    }
    assert found - NOT_IN_THE_INVENTORY == set(inventory.CENTRE)
    assert set(Run.__slots__) - {"running", "steps"} == set(inventory.RUN)


def test_a_checkpoint_waits_until_the_next_day_is_planned():
    day = SimulatedDay(LINE, TRAINS)
    day.run_until(8 * 3600)
    tomorrow = tuple(train(LINE.railway, n, ("A", DAY_S + n * 60), ("D", DAY_S + n * 60 + 900)) for n in (101, 201))
    day.command(c.LoadDay(tomorrow), c.NOBODY)
    assert not at_rest(day.centre)
    day.run_until(day.now_s + 30)
    assert at_rest(day.centre)
    day.observers.append(twin := Twin(day))
    day.run_until(2 * DAY_S)
    assert not any(working.active for working in twin.centre.traffic.workings.values())
    assert twin.centre.traffic.workings["101"].booked == tomorrow[0]
