from itertools import pairwise

import pytest

from ars.day.assembly import SimulatedDay
from ars.studies.trial import random_delays
from ctc.model.performance import ANYWHERE, Risk
from tests.kit.days import delay
from tests.kit.learned import LINE, NO_RISK, always, stopper, with_pace
from timetable.course import Courses
from timetable.running import running, stints

BOOKED = stopper(1, 8 * 3600, run_s=380, dwell_s=120)
LEAST_S = stints(Courses(LINE), BOOKED)[0].least_s
WIDE = {ANYWHERE: (-0.9, -0.5, -0.2, 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6)}


def ran(layout, *incidents, seed=0):
    day = SimulatedDay(layout, [BOOKED], incidents, seed=seed)
    day.run()
    return day.simulator.movements()


def test_with_a_model_a_driver_keeps_to_the_timetables_pace_and_without_one_runs_flat_out():
    assert ran(with_pace(LINE))[1].arrival_s == pytest.approx(BOOKED.calls[1].arrival_s, abs=3)
    assert ran(LINE)[1].arrival_s == pytest.approx(BOOKED.start_s + LEAST_S, abs=3)


def test_a_late_train_regains_only_its_share_of_the_allowances_and_the_plan_expects_that():
    layout = with_pace(LINE, regained_running=0.25, regained_dwell=0.5)
    at_a, at_b, *_ = ran(layout, delay("1", "A", 10))
    (_, leaves_s), (arrives_s, goes_s), *_ = running(Courses(layout), BOOKED).calls_s
    expected = pytest.approx((380 - 0.25 * (380 - LEAST_S), 90), abs=3)
    assert (at_b.arrival_s - at_a.departure_s, at_b.departure_s - at_b.arrival_s) == expected
    assert (arrives_s - leaves_s, goes_s - arrives_s) == expected


def test_draws_differ_by_seed_and_repeat_and_never_beat_the_tables():
    layout = with_pace(LINE, running=WIDE, dwells=WIDE)
    days = [ran(layout, delay("1", "A", 30), seed=seed) for seed in (1, 2, 3, 4, 1)]
    assert days[0] == days[-1]
    assert len({day[-1].arrival_s for day in days}) == 4
    for day in days:
        for here, there in pairwise(day[1:]):
            assert here.departure_s - here.arrival_s >= 60 - 1e-6
            assert there.arrival_s - here.departure_s >= LEAST_S - 1


def test_primary_delays_are_drawn_where_the_model_has_them():
    learned = with_pace(LINE, delays={**NO_RISK, "C": Risk(0.5, always(300))}).performance
    drawn = [each for seed in range(1, 201) for each in random_delays([BOOKED], seed, learned)]
    assert {(each.place, each.value) for each in drawn} == {("C", 300)}
    assert 80 < len(drawn) < 120
