import sys
from random import Random

import pytest

from tests.kit.field_process import wait_for
from tests.kit.killing import killed_day, timetable
from tests.kit.restarts import Ordeal


@pytest.mark.skipif(sys.platform == "win32", reason="the centre is forked")
def test_a_killed_centre_loses_no_command_repeats_no_control_and_finishes_every_train(tmp_path):
    tally = killed_day(tmp_path, Random(3), pairs=1, kills=4, speed=30, longest_life_s=2.5)
    assert tally.faults == []
    assert tally.kills and tally.acknowledged and tally.controls


@pytest.mark.skipif(sys.platform == "win32", reason="the server is forked")
def test_a_killed_server_keeps_modes_and_entries_on_standard_krsa_with_its_timetable_edited(tmp_path):
    trains = list(timetable(13))
    trains, late = trains[:2] + trains[-4:], [each["Train"] for each in trains[-4:]]
    with Ordeal(tmp_path, Random(1), trains, late, speed=20, at="07:58") as ordeal:
        for _ in range(3):
            ordeal.kill()
        wait_for(lambda: ordeal.finished() == 2, "the first two trains' arrival")
    assert ordeal.faults == []
