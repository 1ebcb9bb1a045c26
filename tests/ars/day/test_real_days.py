"""Taiwan Railway's published days, judged by the independent audit. benchmarks/stress.py runs many more."""

from random import Random

import pytest

from ars.day.assembly import SimulatedDay
from ars.day.outputs import write_day
from tests.kit.bad_days import delays, failures, left_over, misplaced
from tests.kit.shared import EAST, ROOT, SATURDAY, SHARED, WEEKDAY, audit, needs_shared
from ui.cli.inputs import read_inputs


def audited(folder, timetable, policy, delays_file=None):
    inputs = read_inputs(EAST, timetable, delays_file)
    day = SimulatedDay(inputs.layout, inputs.trains, inputs.incidents, policy)
    day.run()
    write_day(day, folder)
    figures = audit(folder, EAST, timetable, delays_file)
    assert not figures["details"]
    return day, figures


@needs_shared
@pytest.mark.parametrize(("timetable", "policy"), [(WEEKDAY, "fixed"), (SATURDAY, "rules")])
def test_an_undisturbed_east_day_runs_to_time_with_no_alarm(tmp_path, timetable, policy):
    day, figures = audited(tmp_path, timetable, policy)
    assert figures["within_60_s"] >= 0.98
    assert figures["weighted_lateness_s"] <= 3
    assert not day.centre.traffic.alarms.all


@needs_shared
def test_the_rules_lose_less_time_than_the_fixed_order_and_than_sumo(tmp_path):
    late = SHARED / "delays" / "east-20260701-5.csv"
    fixed, rules = (audited(tmp_path, WEEKDAY, policy, late)[1] for policy in ("fixed", "rules"))
    assert rules["weighted_lateness_s"] < min(57.6, 0.8 * fixed["weighted_lateness_s"])


@needs_shared
@pytest.mark.parametrize("seed", [1, 3])
def test_an_east_day_with_failures_finishes_with_every_number_on_its_train(seed):
    dice, inputs = Random(seed), read_inputs(EAST, WEEKDAY)
    incidents = [*delays(dice, inputs.trains), *failures(dice, inputs.layout, inputs.trains, 6)]
    day = SimulatedDay(inputs.layout, inputs.trains, incidents)
    day.run_until(max(incident.end_s or 0 for incident in incidents) + 300)
    assert not misplaced(day)
    day.run()
    assert not left_over(day)


def test_the_example_layout_runs_with_its_railcar_in_the_bay():
    examples = ROOT / "data" / "examples"
    inputs = read_inputs(examples / "harbour.toml", examples / "harbour-timetable.json")
    day = SimulatedDay(inputs.layout, inputs.trains)
    day.run()
    assert day.simulator.finished_count == len(inputs.trains)
    assert any((movement.station, movement.track) == ("KIN", 3) for movement in day.simulator.movements())
    assert not day.centre.traffic.alarms.all
