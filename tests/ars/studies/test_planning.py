import pytest

from ars.studies.checking.check import check_plan
from ars.studies.meets import needs_working_out, work_out
from ars.studies.trial import try_plan
from ctc.layout.load import load_layout
from tests.kit.railways import layout, train
from tests.kit.shared import EAST, SATURDAY, WEEKDAY, needs_shared
from timetable import edits
from timetable.conflicts import Kind
from timetable.document import Patterns, Plan, Refused, trains_of
from timetable.formats.files import examine
from timetable.timing import Timing

LINE = layout("A:2 -5- B:2 -5- C:2 =5= D:2")
TIMING = Timing(LINE.railway, Patterns())


def plan_of(*trains):
    return edits.add(Plan(), [TIMING.service(train(LINE.railway, *each)) for each in trains])


@needs_shared
@pytest.mark.parametrize("day", [WEEKDAY, SATURDAY], ids=["weekday", "saturday"])
def test_the_east_day_as_the_ars_plans_it_has_no_conflict_until_a_train_is_moved(day):
    east = load_layout(EAST)
    read = examine(day, east.railway)
    plan = work_out(read.plan(), east)
    assert needs_working_out(read.plan()) and not needs_working_out(plan)
    assert trains_of(plan, east.railway) == read.trains
    assert check_plan(plan, east) == []
    longest = max(plan.trains, key=lambda each: len(each.visits))
    assert Kind.MEET in {
        conflict.kind for conflict in check_plan(edits.move(plan, [longest.id], 600), east, fixes=False)
    }


def test_a_meet_that_is_not_published_is_worked_out_at_the_loop():
    plan = plan_of((1, "A 8:00", "C 8:14"), (2, "C 8:01", "A 8:10"))
    first, second = (planned := work_out(plan, LINE)).trains
    assert any(visit.stands and not visit.stops for visit in (*first.visits, *second.visits))
    assert {first.visits[1].track, second.visits[1].track} == {1, 2}
    assert check_plan(plan, LINE) == check_plan(planned, LINE) == []


def test_working_out_does_not_hide_a_meet_that_only_lateness_can_cure():
    plan = work_out(plan_of((1, "A 8:00", "B 8:05"), (2, "B 8:01", "A 8:05")), LINE)
    assert [conflict.kind for conflict in check_plan(plan, LINE)] == [Kind.MEET]


def test_a_trial_shows_where_one_train_makes_another_late():
    trial = try_plan(
        plan_of((1, "A 8:00", "B 8:05"), (2, "C 7:57", "B 8:01 8:01:30", "A 8:05:30"), (3, "C 9:00", "D 9:10")),
        LINE,
        [1, 2],
    )
    assert [day.seed for day in trial.days] == [0, 1, 2]
    assert trial.days[0].worst_s > 60
    assert "B" in trial.spots[0].places and trial.spots[0].lost_s > 30
    assert {each.number for each in trial.trains} <= {"1", "2"}


def test_a_train_s_own_delay_is_not_fragility():
    trial = try_plan(plan_of(*((n, f"C {n}:00", f"D {n}:05") for n in range(20))), LINE, [1])
    assert trial.days[1].worst_s > 60
    assert trial.spots == ()


def test_a_trial_reports_progress_and_can_be_cancelled():
    seen = []

    def progress(done, total):
        seen.append(done / total)
        if 2 * done > total:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        try_plan(plan_of((1, "A 8:00", "B 8:06")), LINE, progress=progress)
    assert seen == sorted(seen) and seen[-1] < 1


def test_a_plan_with_a_number_twice_cannot_be_tried():
    with pytest.raises(Refused, match="two trains have the number 1"):
        try_plan(plan_of((1, "A 8:00", "B 8:06"), (1, "A 9:00", "B 9:06")), LINE)
