import pytest

from ctc.model.messages import Indication, IndicationKind, State
from tests.kit.random_controls import DAY_S, RAILWAYS, run_at_random


@pytest.mark.parametrize("name", RAILWAYS)
def test_nothing_unsafe_happens_whatever_is_ordered_and_whatever_fails(name):
    fields = [run_at_random(RAILWAYS[name](), seed) for seed in range(6)]
    routes = [
        report.state
        for field in fields
        for _, report in field.reports
        if isinstance(report, Indication) and report.lamp is IndicationKind.ROUTE
    ]
    assert sum(field.simulator.finished_count for field in fields) >= 12
    assert sum(field.vanishings.count for field in fields) >= 20
    assert routes.count(State.USED) >= 40 and routes.count(State.RELEASING) >= 40


@pytest.mark.parametrize("name", ["single line", "harbour"])
def test_once_all_is_repaired_the_centre_has_been_told_the_true_state(name):
    field = run_at_random(RAILWAYS[name](), seed=8).run(2 * DAY_S)
    assert field.lamps == {(each.lamp, each.element): each.state for each in field.simulator.scan()}
    under_trains = {circuit for circuits in field.simulator.whereabouts().values() for circuit in circuits}
    assert {c for c in field.layout.circuits if field.lamps[IndicationKind.TRACK, c] is State.OCCUPIED} == under_trains


def test_the_same_inputs_give_the_same_day():
    first, second = (run_at_random(RAILWAYS["junction"](), seed=2) for _ in range(2))
    assert first.reports == second.reports and first.simulator.movements() == second.simulator.movements()
