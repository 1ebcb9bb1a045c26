from ars.centre import Centre
from ars.day.assembly import FieldDay
from ars.desk.views import Progress
from ctc.model.messages import Admit, Indication
from ctc.simulator.simulator import Simulator
from tests.kit.railways import layout, seconds, train

LINE = layout("A:2 -3- B:2 -3- C:2")
ONE = train(LINE.railway, 1, "A 8:00", "C 8:07")
TWO = train(LINE.railway, 2, "A 8:03", "C 8:10")


class NoDepot:
    """Equipment that says nothing of trains but where they are."""

    has_depot = False

    def __init__(self, trains):
        self.trains, self.simulator = trains, Simulator(LINE, trains)

    def __getattr__(self, name):
        return getattr(self.simulator, name)

    def now_s(self):
        return 0.0

    def take_reports(self):
        return [report for report in self.simulator.take_reports() if isinstance(report, Indication)]


def shunt_in(booked, running, track, at="7:59"):
    day = FieldDay(Centre(LINE, booked), NoDepot([running]))
    day.run_until(seconds(at))
    day.field.simulator.receive(Admit(running.number, LINE.tracks_at["A"][track - 1].id, True), day.now_s)
    day.exchange()
    for _ in range(120):
        day.run_until(day.now_s + 10)
    return day


def test_a_train_that_appears_at_its_origin_takes_its_number_and_is_run_automatically():
    for track in (1, 2):
        day = shunt_in([ONE], ONE, track)
        working = day.centre.traffic.workings["1"]
        assert working.progress is Progress.FINISHED
        assert (working.actuals[0].track, day.field.simulator.finished_count) == (track, 1)


def test_a_train_that_could_be_either_of_two_waits_for_the_dispatcher():
    day = shunt_in([ONE, TWO], ONE, 2, at="8:01")
    assert not day.centre.traffic.of_tracked
    assert day.centre.traffic.tracker.strays


def test_a_train_that_stands_at_a_place_where_none_is_due_gets_no_number():
    day = shunt_in([train(LINE.railway, 3, "A 12:00", "C 12:07")], ONE, 1)
    assert not day.centre.traffic.of_tracked
