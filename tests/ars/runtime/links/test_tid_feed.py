"""A terminal that listens to the feed of a running centre."""

import pytest

from ars.day.assembly import SimulatedDay
from ars.day.publisher import Publisher
from ars.desk.commands import Caller, MoveMeet
from ars.runtime.links.tid import TidFeed
from ctc.model.scenario import Incident, Trouble
from ctc.protocols.tid.records import Kind
from ctc.protocols.tid.terminal import Terminal
from tests.kit.field import single_line
from tests.kit.railways import train

RAILWAY = single_line().railway
DOWN = train(RAILWAY, 1, ("A", 200), ("B", 500, 530), ("C", 900))
UP = train(RAILWAY, 2, ("C", 200), ("A", 900))


class Listener:
    def __init__(self, trains=(DOWN, UP), incidents=(), **options):
        self.day = SimulatedDay(single_line(), trains, incidents)
        self.publisher, self.terminal = Publisher(self.day.centre), Terminal()
        self.feed = TidFeed(single_line(), **options)
        self.places = self.feed.codes.places
        self.feed.connected(0.0)
        self.feed.update(self.publisher.snapshot())

    def at(self, time_s):
        while (now_s := self.feed.next_due_s()) <= time_s:
            self.day.run_until(now_s)
            self.feed.update(self.publisher.changes())
            for number in self.feed.take_wanted():
                self.feed.detail(self.publisher.detail(number))
            self.terminal.receive(self.feed.bytes_to_send(now_s), now_s)
        return self.terminal


def test_a_terminal_follows_a_train_from_its_origin_until_it_is_taken_off():
    it = Listener(timetable=2)
    assert it.at(50).trains == {}
    shown, places = it.at(300).trains["1"], it.places
    assert (shown.origin, shown.destination, shown.timetable) == (places["A"], places["C"], 2)
    assert (shown.timed_at, shown.next_stop, shown.direction, shown.late_min) == (places["A"], places["B"], 1, 0)
    assert shown.type == it.feed.codes.classes[DOWN.train_class.name] and it.terminal.trains["2"].direction == 2
    standing = it.at(520).trains["1"]
    (visit,) = (each for each in it.day.simulator.movements() if (each.train, each.station) == ("1", "B"))
    assert shown.platform == standing.track == visit.track and abs(shown.time_min * 60 - visit.arrival_s) < 90
    assert standing.window == it.feed.codes.windows[f"B:T{visit.track}/W1"] and standing.overtaking == 0
    assert it.at(1200).trains == {} and it.terminal.missed == it.terminal.rejected == 0


def test_a_late_train_is_shown_late():
    it = Listener((DOWN,), [Incident(Trouble.DELAY, "1", value=330, place="A")])
    assert it.at(620).trains["1"].late_min == 5


def test_a_moved_meet_is_shown_for_both_trains():
    it = Listener()
    assert it.at(150).trains["1"].changed_meet == 0
    it.day.command(MoveMeet("1", "2", "C"), Caller())
    assert [each.changed_meet for each in it.at(160).trains.values()] == [it.places["C"]] * 2


def test_an_overtaking_is_shown_at_its_place():
    slow, fast = (
        train(RAILWAY, 1, ("A", 200), ("B", 500, 1100), ("C", 1500)),
        train(RAILWAY, 3, ("A", 550), ("C", 1050)),
    )
    it = Listener((slow, fast))
    assert it.at(650).trains["3"].overtaking == it.places["B"]


def test_a_points_failure_is_listed_until_it_is_repaired():
    it = Listener((), [Incident(Trouble.POINTS, "B:P11", 130, 200)])
    (fault,) = it.at(140).faults.values()
    assert (fault.type, fault.timed_at, fault.time_min) == (0x42, it.places["B"], 2)
    assert it.at(220).faults == {} and [each.kind for each in it.terminal.fault_log] == [Kind.FAULT, Kind.FAULT_CLEARED]


def test_a_train_on_a_blocked_track_is_marked():
    it = Listener((DOWN,), [Incident(Trouble.BLOCK, "A-B:L1", 280, 320)])
    assert [it.at(time_s).trains["1"].blocked for time_s in (270, 300, 340)] == [0, 1, 0]


def test_a_districts_feed_has_only_its_own_trains_and_faults():
    it = Listener(incidents=[Incident(Trouble.STATION, "C", 100)], places=["A"])
    assert [*it.at(300).trains] == ["1"] and it.terminal.faults == {}
    assert "1" not in it.at(700).trains


def test_a_number_too_long_for_a_record_is_left_out_and_never_shown_as_another():
    it = Listener([train(RAILWAY, 1234567, ("A", 200), ("C", 900))])
    assert it.at(300).trains == {} and it.feed.unsent == {"1234567"}


@pytest.mark.parametrize(
    ("options", "cause"), [({"places": ["Z"]}, "Z is not a place"), ({"timetable": 16}, "0 to 15")]
)
def test_bad_settings_are_refused(options, cause):
    with pytest.raises(ValueError, match=cause):
        TidFeed(single_line(), **options)
