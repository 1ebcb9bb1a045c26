import pytest

from ars.optimiser.solver.model import Event
from ars.optimiser.solver.rules import BrokenRule, cost_of
from tests.kit.dispatching import problem_of, train

PROBLEM = problem_of(train("S", release_s=30), train("S", at=10), weights=[1, 2])
FIRST = [(0, 0, 0), (0, 0, 1), (10, 1, 0), (60, 0, 2)]


def cost(rows):
    return cost_of(PROBLEM, [Event(*row) for row in rows])


def test_a_train_may_follow_in_the_second_that_the_track_is_released():
    assert cost([*FIRST, (90, 1, 1), (150, 1, 2)]) == 60 + 2 * 150


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([*FIRST, (89, 1, 1), (150, 1, 2)], "train 0 does not release S until 90"),
        ([*FIRST, (90, 1, 1), (149, 1, 2)], "operation 1 has not lasted long enough"),
        ([*FIRST, (90, 1, 1)], "stops short of its exit"),
        ([*FIRST, (90, 1, 2)], "no successor of operation 0"),
        ([*FIRST, (90, 1, 3)], "no such operation"),
        ([*FIRST, (59, 1, 1), (150, 1, 2)], "earlier than the event before"),
        ([*FIRST[:3], (60, 1, 1), (60, 0, 2), (150, 1, 2)], "train 0 still holds S"),
        ([(0, 0, 1), (60, 0, 2)], "must enter by operation 0"),
        ([(1, 0, 0), (1, 0, 1), (61, 0, 2)], "outside its window"),
        ([(9, 1, 0), (10, 1, 1), (70, 1, 2)], "outside its window"),
        ([(0, 0, 0), (0, 0, 1), (60, 0, 2)], "train 1 never enters"),
    ],
)
def test_each_broken_rule_is_named(rows, cause):
    with pytest.raises(BrokenRule, match=cause):
        cost(rows)
