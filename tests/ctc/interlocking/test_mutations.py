"""Takes out each of the interlocking's checks in turn, and shows that one of the railway facts then fails."""

import pytest

from ctc.interlocking import approach, detection, proving, release, sequence, setting
from ctc.simulator.equipment.safety import UnsafeEvent
from tests.ctc.interlocking import test_crossings, test_detection, test_drawn, test_proving, test_release, test_setting
from tests.kit.random_controls import RAILWAYS, run_at_random

FACTS = [
    fact
    for module in (test_setting, test_proving, test_release, test_detection, test_crossings, test_drawn)
    for name, fact in vars(module).items()
    if name.startswith("test_")
]

# Found by looking, so that a new check cannot be left out.
CHECKS = {
    check.__name__: (module, name, check)
    for module in (setting, proving, release, sequence)
    for name, checks in vars(module).items()
    if name.isupper() and isinstance(checks, tuple)
    for check in checks
}


def remove(monkeypatch, check_name):
    module, name, check = CHECKS[check_name]
    monkeypatch.setattr(module, name, tuple(each for each in getattr(module, name) if each is not check))


def fails(fact):
    try:
        fact()
    except AssertionError:
        return True
    return False


def test_every_fact_holds_with_all_checks_in_place():
    assert len(CHECKS) > 40 and not any(map(fails, FACTS))


@pytest.mark.parametrize("check", CHECKS)
def test_no_check_can_be_removed(monkeypatch, check):
    remove(monkeypatch, check)
    assert any(map(fails, FACTS))


@pytest.mark.parametrize("measure", ["braking_m", "braking_s", "unseen_m"])
def test_approach_locking_cannot_be_shortened(monkeypatch, measure):
    monkeypatch.setattr(approach, measure, lambda stock: 0.0)
    assert any(map(fails, FACTS))


@pytest.mark.parametrize(("module", "timer"), [(detection, "CLEAR_DELAY_S"), (proving, "CLOSING_S")])
def test_no_timer_can_be_shortened(monkeypatch, module, timer):
    monkeypatch.setattr(module, timer, getattr(module, timer) - 0.5)
    assert any(map(fails, FACTS))


def test_random_losses_of_shunt_find_the_accident_that_no_clear_delay_allows(monkeypatch):
    monkeypatch.setattr(detection, "CLEAR_DELAY_S", 0.0)
    with pytest.raises(UnsafeEvent):
        for seed in range(1, 80, 2):
            run_at_random(RAILWAYS["short sections"](), seed)


@pytest.mark.parametrize(
    "check",
    [
        "no_opposing_train",
        "no_opposing_route",
        "block_is_clear",
        "approach_locking_has_run_out",
        "segment_is_clear",
        "no_route_leads_in",
        "train_is_seen_elsewhere",
    ],
)
def test_random_controls_find_the_accident_that_a_missing_check_allows(monkeypatch, check):
    remove(monkeypatch, check)
    with pytest.raises(UnsafeEvent):
        for seed in range(40):
            run_at_random(RAILWAYS["single line"](), seed)
