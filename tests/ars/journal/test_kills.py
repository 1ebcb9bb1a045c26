import sys
from random import Random

import pytest

from tests.kit.killing import killed_day


@pytest.mark.skipif(sys.platform == "win32", reason="the centre is forked")
def test_a_killed_centre_loses_no_command_repeats_no_control_and_finishes_every_train(tmp_path):
    tally = killed_day(tmp_path, Random(3), pairs=1, kills=4, speed=30, longest_life_s=2.5)
    assert tally.faults == []
    assert tally.kills and tally.acknowledged and tally.controls
