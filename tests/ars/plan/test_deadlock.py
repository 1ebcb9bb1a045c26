import pytest

from ars.plan import steps
from ctc.layout.generate.network import generate
from tests.kit.bad_days import LONG
from tests.kit.drawn import converging, moorland
from tests.kit.exhaustive import Exploration, every_traffic, with_turnarounds
from tests.kit.railways import LOCAL, layout, triangle
from timetable.throats import Throats


@pytest.mark.parametrize(
    ("small", "ends", "count", "classes"),
    [
        (layout("A:2 -3- B:2 -3- C:1"), "AC", 2, [LOCAL]),
        (layout("A:1 -3- B:1 -1- C:2"), "ABC", 2, [LOCAL]),
        (layout("A:2 =1= B:2 -3- h"), "Ah", 2, [LOCAL]),
        (layout("g -2- h -2- B:2 -2- i -2- j", classes=[LONG]), "gj", 2, [LOCAL, LONG]),
        (layout("g -2- B:2 -2- j"), "gj", 3, [LOCAL]),
        (generate(triangle(1)), "XYZ", 2, [LOCAL]),
    ],
)
def test_no_order_of_events_and_no_accepted_proposal_reaches_a_deadlock(small, ends, count, classes):
    searches = [Exploration(small, trains) for trains in every_traffic(small, ends, count, classes)]
    assert min(len(search.states) for search in searches) > 10
    assert not any(search.stuck for search in searches)


def test_the_search_notices_a_plan_that_lets_trains_into_a_line_from_both_ends(monkeypatch):
    real = steps.entry_waits
    monkeypatch.setattr(steps, "entry_waits", lambda ahead, to, room: [(ahead, 60)] if room else real(ahead, to, room))
    small = layout("A:2 -5- B:2")
    with pytest.raises(AssertionError, match=r"against another train|is sent across"):
        [Exploration(small, trains) for trains in every_traffic(small, "AB", 2)]


@pytest.mark.parametrize(("small", "ends"), [(layout("A:3 -5- B:1"), "AB"), (layout("A:1 -3- B:2 -3- C:1"), "AC")])
def test_nor_does_any_with_a_set_that_stays_to_turn_round(small, ends):
    searches = [Exploration(small, trains) for trains in with_turnarounds(small, every_traffic(small, ends, 2))]
    assert len(searches) == 3 and not any(search.stuck for search in searches)


@pytest.mark.parametrize(("drawn", "ends"), [(converging, ("W", "A", "B", "E")), (moorland, ("WST", "EST", "SUM"))])
def test_nor_does_any_over_the_throats_of_a_track_graph(drawn, ends):
    traffics = list(every_traffic(drawn(), ends, 2, drawn().railway.classes.values()))[::3]
    searches = [Exploration(drawn(), trains) for trains in traffics]
    assert any(search.plan.throats for search in searches) and not any(search.stuck for search in searches)


def test_the_search_notices_a_plan_that_sends_two_trains_over_one_diamond(monkeypatch):
    monkeypatch.setattr(Throats, "needs", lambda *_: ())
    with pytest.raises(AssertionError, match="is sent across"):
        [Exploration(moorland(), trains) for trains in every_traffic(moorland(), ("WST", "EST", "SUM"), 2)]
