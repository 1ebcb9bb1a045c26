from datetime import date, timedelta
from random import Random

import pytest

from ctc.base.values import BadValue
from tests.kit.railways import railway, train
from timetable import edits
from timetable.days import DAILY, Days, Period, dates_of, days_of, parse_days
from timetable.document import Patterns, Plan, Refused, decode, encode
from timetable.periods import kinds_of_day, plan_on, with_period
from timetable.store import Holiday, PlanStore
from timetable.timing import Timing
from ui.language.catalogue import CHINESE, in_language

LINE = railway("A:2 -5- B:2")
JULY = Period(date(2026, 7, 1), date(2026, 7, 31))


def july(day):
    return date(2026, 7, day)


def summer():
    """1 runs daily, 3 on working days but the 6th, and 5 at weekends."""
    timing = Timing(LINE, Patterns())
    trains = (timing.service(train(LINE, n, f"A {7 + n}:00", f"B {7 + n}:10")) for n in (1, 3, 5))
    plan = edits.add(Plan(period=JULY), trains)
    return edits.with_days(edits.with_days(plan, 2, parse_days("Mon-Fri except 2026-07-06")), 3, parse_days("Sat, Sun"))


def numbers(plan):
    return [each.number for each in plan.trains]


def test_any_set_of_dates_has_words_that_read_back_in_either_language():
    dice = Random(1)
    for _ in range(150):
        week, first = dice.sample(range(7), dice.randrange(8)), dice.choice([1, 1, 12])
        dates = frozenset(d for d in JULY if (d.weekday() in week and d.day >= first) != (dice.random() < 0.05))
        days = days_of(dates, JULY)
        for words in (str(days.text), in_language(days.text, CHINESE)):
            assert dates_of(parse_days(words), JULY) == dates, words


@pytest.mark.parametrize("words", ["Mun", "Mon except Tue", "Mon from", "2026-02-30", "from 2026-07-09 to 2026-07-01"])
def test_days_that_make_no_sense_are_refused(words):
    with pytest.raises(BadValue):
        parse_days(words)


def test_one_edit_moves_a_train_on_all_of_its_days():
    plan = edits.move(summer(), [2], 600)
    starts = {day: [t.start_s for t in plan_on(plan, day).trains if t.number == "3"] for day in JULY}
    assert starts == {day: [36_600] * (day.weekday() < 5 and day != july(6)) for day in JULY}
    assert [(len(kind.dates), numbers(kind.plan)) for kind in kinds_of_day(plan)] == [
        (22, ["1", "3"]),
        (8, ["1", "5"]),
        (1, ["1"]),
    ]
    assert decode(encode(plan)) == plan


def test_a_train_split_by_days_still_runs_once_on_each():
    plan = edits.split_days(summer(), [1], Days((4,)))
    assert all(numbers(plan_on(plan, day)).count("1") == 1 for day in JULY)
    assert plan.train(4).days == Days((4,))


def test_a_change_of_period_never_drops_a_trains_days_in_silence():
    with pytest.raises(Refused, match="needs a period"):
        with_period(summer(), None)
    with pytest.raises(Refused, match="5 runs Sat, Sun, which is outside"):
        with_period(summer(), Period(july(1), july(2)))


def test_base_plans_and_working_timetables_follow_from_the_period(tmp_path):
    with PlanStore(tmp_path / "plans.db") as store:
        store.save("period1", summer(), 0)
        assert numbers(store.load("monday").plan) == ["1", "3"]
        assert numbers(store.load("sunday").plan) == ["1", "5"]
        assert numbers(store.load("2026-07-06").plan) == ["1"]
        store.set_holiday(Holiday(july(8), "sunday", "Festival"))
        assert numbers(store.load("2026-07-08").plan) == ["1", "5"]
        assert not store.load(str(JULY.last + timedelta(1))).plan.trains
        begun = store.begin_day(july(7))
        store.save("period1", edits.delete(summer(), [1]), 1)
        assert store.load("2026-07-07") == begun and {t.days for t in begun.plan.trains} == {DAILY}
        assert numbers(store.load("2026-07-09").plan) == ["3"]
        with pytest.raises(Refused, match="first and last day"):
            store.copy("2026-07-07", "period2")
