import random
from itertools import permutations

import pytest
from msgspec.structs import replace

from ctc.layout.importers.tables import read_railway
from tests.kit.tables import write_railway
from timetable import edits, fewest_sets
from timetable.comparison import compare
from timetable.diagrams import Link
from timetable.document import Plan, Refused, Service, Visit, decode, encode, ends_of, links_of, trains_of
from timetable.fewest_sets import Balance, balances, find_links

DOWN = ("0900", "0910", "0920")
UP = DOWN[::-1]


@pytest.fixture(scope="module")
def railway(tmp_path_factory):
    return read_railway(write_railway(tmp_path_factory.mktemp("railway")))


def train(number, way, minute, class_code="1131", each_s=300):
    times_s = (60 * minute + each_s * at for at in range(len(way)))
    return Service(0, number, class_code, tuple(Visit(p, s, s) for p, s in zip(way, times_s, strict=True)))


def plan_of(*trains, links=""):
    return edits.with_links(edits.add(Plan(), trains), (Link(*pair) for pair in links.split()))


PLAN = plan_of(train("1", DOWN, 0), train("2", UP, 20), train("3", DOWN, 40), links="12 23")


def links(plan, railway):
    return " ".join(sorted(f"{t.number}>{t.next_train}" for t in trains_of(plan, railway) if t.next_train))


@pytest.mark.parametrize(
    ("edit", "left"),
    [
        (lambda plan: decode(encode(plan)), "1>2 2>3"),
        (lambda plan: edits.put(plan, edits.with_number(plan.train(2), "8")), "1>8 8>3"),
        (lambda plan: edits.put(plan, edits.with_number(plan.train(3), "2")), ""),
        (lambda plan: edits.add(edits.delete(plan, [3]), [train("9", DOWN, 40)]), "1>2"),
        (lambda plan: edits.copy(plan, [1, 2], 7200), "1>2 2>3 5>4"),
        (lambda plan: edits.repeat(plan, 1, 60, 2), "1>2 2>3"),
        (lambda plan: edits.paste(plan, plan.trains[1:]), "1>2 2>3 4>5"),
        (lambda plan: edits.put(plan, edits.cut(plan.train(2), 1, 2)), "2>3"),
        (lambda plan: edits.put(plan, edits.cut(plan.train(2), 0, 1)), "1>2"),
        (lambda plan: edits.join(plan, 1, 2), "1>3"),
        (lambda plan: edits.merge(plan, plan_of(train("2", UP, 25))), "1>2 2>3"),
        (lambda plan: edits.merge(plan, plan_of(train("7", DOWN, 5), train("2", UP, 25), links="72")), "2>3 7>2"),
        (lambda plan: edits.merge(plan, plan_of(train("2", UP, 25), train("3", DOWN, 45))), "1>2"),
        (
            lambda plan: edits.merge(plan, plan_of(train("3", DOWN, 0), train("4", UP, 60), links="34"), False),
            "1>2 2>3 3>4",
        ),
    ],
)
def test_a_link_follows_its_trains_through_an_edit(railway, edit, left):
    assert links(edit(PLAN), railway) == left


def test_a_damaged_plan_gives_no_set_two_trains_and_no_ring(railway):
    one, two = plan_of(train("1", DOWN, 0, each_s=0), train("2", UP, 0, each_s=0)).trains
    plan = Plan(trains=(replace(one, next_id=2), replace(two, next_id=1), replace(one, id=3, number="3", next_id=2)))
    assert links(plan, railway) == "1>2"
    assert links_of(plan, railway)[1][0].cause.startswith("2 of 3 links")


def test_a_comparison_tells_of_links_by_number():
    changed = edits.with_links(PLAN, [Link("1", "2", 240)])
    told = [(each.number, *map(str, each.details)) for each in compare(PLAN, changed)]
    assert told == [("1", "its set takes 240 s to turn round"), ("2", "its set no longer forms 3")]
    assert compare(PLAN, edits.add(Plan(), reversed(PLAN.trains))) == []


def found(railway, *trains, turnaround_s=180, longest_stand_s=3600):
    plan = plan_of(*trains)
    return find_links(plan, ends_of(plan), railway, turnaround_s, longest_stand_s)


def test_a_set_forms_the_soonest_train_of_its_class_that_it_can(railway):
    others = train("2", UP, 12), train("4", UP, 14, "1107"), train("6", UP, 30), train("8", UP, 15)
    assert found(railway, train("1", DOWN, 0), *others) == [Link("1", "8", 180)]


def test_no_set_waits_at_a_halt_or_for_too_long(railway):
    assert found(railway, train("1", DOWN[:2], 0), train("2", UP[1:], 20)) == []
    assert found(railway, train("1", DOWN, 0), train("2", UP, 70)) == [Link("1", "2", 180)]
    assert found(railway, train("1", DOWN, 0), train("2", UP, 71)) == []


@pytest.mark.parametrize("seed", range(20))
def test_no_other_links_need_fewer_sets_or_give_shorter_stands(railway, seed):
    chance = random.Random(seed)
    down = [train(f"d{n}", DOWN, chance.randrange(40)) for n in range(5)]
    up = [train(f"u{n}", UP, 30 + chance.randrange(40)) for n in range(5)]

    def score(pairs):
        stands_s = [s for a, b in pairs if 180 <= (s := b.start_s - a.finish_s) <= 1200]
        return -len(stands_s), sum(s * s for s in stands_s)

    of = {each.number: each for each in (*down, *up)}
    chosen = [(of[link.train], of[link.next_train]) for link in found(railway, *down, *up, longest_stand_s=1200)]
    assert score(chosen) == min(score(zip(down, order, strict=True)) for order in permutations(up))
    assert len(chosen) == len({b.number for _, b in chosen}) == -score(chosen)[0]


def test_sets_pile_up_where_more_trains_arrive_than_leave(railway):
    plan = plan_of(*(train(str(n), DOWN, n) for n in (1, 3, 5)), train("2", UP, 30), train("4", UP, 31))
    ends = ends_of(plan)
    assert balances(plan, ends, find_links(plan, ends, railway, 180, 3600)) == [
        Balance("0900", 3, 2, 0, {"1131": -1}),
        Balance("0920", 0, 1, 2, {"1131": 1}),
    ]


def test_a_search_past_its_limit_is_refused(railway, monkeypatch):
    monkeypatch.setattr(fewest_sets, "MOST_PAIRS", 1)
    with pytest.raises(Refused):
        found(railway, train("1", DOWN, 0), train("2", UP, 20), train("4", UP, 25))
