from random import Random

import pytest

from ars.day.assembly import SimulatedDay
from ars.desk.commands import Outcome
from ars.runtime.session import Session
from tests.kit.bad_days import any_command, crowd, delays, failures, small_layout


@pytest.mark.parametrize("seed", range(12))
def test_a_careless_dispatcher_causes_no_exception_and_nothing_unsafe(seed):
    """The simulator raises if anything is unsafe. Together the seeds give 3,000 commands."""
    dice = Random(seed)
    layout = small_layout(dice)
    trains = crowd(dice, layout, 10)
    day = SimulatedDay(layout, trains, [*delays(dice, trains), *failures(dice, layout, trains, seed % 3)])
    session, outcomes = Session(day), []
    for time_s in range(3400, 7400, 16):
        day.run_until(time_s)
        outcomes.append(session.send(any_command(dice, day)).outcome)
        assert session.failure is None
        session.changes()
        day.publisher.detail(dice.choice(trains).number)
    assert 30 < outcomes.count(Outcome.ACCEPTED) < 220
