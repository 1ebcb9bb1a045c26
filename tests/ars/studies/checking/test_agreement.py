"""The check against the simulator, on random railways and timetables. `benchmarks/agreement.py` runs many more."""

import pytest

from tests.kit.timetables import disagreements


@pytest.mark.parametrize("seed", range(12))
def test_the_check_and_the_simulator_agree_and_the_fixes_end_every_conflict(seed):
    assert disagreements(seed) == []
