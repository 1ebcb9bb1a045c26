"""Takes out each of the interlocking's checks in turn, and shows that one of the railway facts then fails."""

import pytest

from ctc.interlocking import approach, proving, release, setting
from ctc.simulator.safety import UnsafeEvent
from tests.ctc.interlocking import test_proving, test_release, test_setting
from tests.kit.random_controls import RAILWAYS, run_at_random

FACTS = [
    fact
    for module in (test_setting, test_proving, test_release)
    for name, fact in vars(module).items()
    if name.startswith("test_")
]

# Found by looking, so that a new check cannot be left out.
CHECKS = {
    check.__name__: (module, name, check)
    for module in (setting, proving, release)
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


@pytest.mark.parametrize("measure", ["braking_m", "braking_s"])
def test_approach_locking_cannot_be_shortened(monkeypatch, measure):
    monkeypatch.setattr(approach, measure, lambda stock: 0.0)
    assert any(map(fails, FACTS))


@pytest.mark.parametrize(
    "check",
    [
        "no_opposing_train",
        "no_opposing_route",
        "block_is_clear",
        "approach_locking_has_run_out",
        "segment_is_clear",
        "no_route_leads_in",
    ],
)
def test_random_controls_find_the_accident_that_a_missing_check_allows(monkeypatch, check):
    remove(monkeypatch, check)
    with pytest.raises(UnsafeEvent):
        for seed in range(40):
            run_at_random(RAILWAYS["single line"](), seed)
