"""A restart with other inputs keeps all that still applies, and names the rest."""

import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from ars.desk import commands as c
from ars.desk.advice import Optimising
from ars.desk.views import Progress
from ars.journal.format.database import Journal
from ars.journal.format.facts import Failure
from ars.runtime.session import Session
from ars.statistics.database import StoredDays
from ars.statistics.source import Code, Note
from ctc.base.problems import BadInput
from ctc.model.messages import IndicationKind, State
from ctc.model.scenario import Incident, Trouble
from tests.kit.bad_days import left_over
from tests.kit.journal import DATE, LINE, TRAINS, facts_of, news, on_line
from tests.kit.railways import EXPRESS, layout, seconds, train

SIDING = "B:T3"
ENTRIES = (
    c.BlockSegment(SIDING, "broken rail"),
    c.HoldTrain("103", "C"),
    c.ChangeTrack("103", "B:T2"),
    c.CancelTrain("104"),
    c.SetMode("D", State.CENTRAL),
    c.Permit(IndicationKind.CALL, "A", True),
    c.SignalAutomatic("A:1L", False),
)
RECOVERED = "the centre was out of action from 08:02 to 08:02, and has recovered"


def do(day, *commands):
    for command in commands:
        answer = day.command(command, c.Caller("lin"))
        assert answer == c.ACCEPTED, str(answer.refusal.text)


@pytest.fixture(params=[True, False], ids=["killed", "stopped"])
def database(request, tmp_path):
    """At 08:02, with 101 and 102 on the line."""
    with on_line(tmp_path / "db", crash=request.param) as day:
        day.run_until(seconds("8:02"))
        do(day, *ENTRIES)
    return tmp_path / "db"


def has_every_entry(day):
    day.run_until(day.now_s)
    traffic, lamp = day.centre.traffic, day.centre.traffic.picture.state
    assert (traffic.blocks, lamp(IndicationKind.BLOCK, SIDING)) == ({SIDING: "broken rail"}, State.ON)
    assert (lamp(IndicationKind.MODE, "D"), lamp(IndicationKind.CALL, "A")) == (State.CENTRAL, State.ON)
    assert list(traffic.manual_signals) == ["A:1L"]
    assert sorted(working.number for working in traffic.of_tracked.values()) == ["101", "102"]
    assert traffic.workings["104"].progress is Progress.CANCELLED and traffic.workings["103"].is_held(day.now_s)
    return True


def finish(day):
    do(day, c.SetMode("D", State.AUTOMATIC), c.SignalAutomatic("A:1L", True))
    day.run_until(seconds("9:20"))
    do(day, c.ReleaseTrain("103"))
    day.run()
    assert not left_over(day)
    return {(each.train, each.station): each for each in day.simulator.movements()}


def edited(number, *stops, **options):
    return tuple(train(LINE.railway, number, *stops, **options) if t.number == str(number) else t for t in TRAINS)


def recordings(database):
    with Journal(database) as journal:
        return [each.name for each in journal.recordings()]


def test_a_train_that_is_moved_by_a_minute_keeps_its_hold_and_its_track(database):
    with on_line(database, edited(103, "A 8:41", "D 8:53", train_class=EXPRESS)) as day:
        assert has_every_entry(day)
        assert news(day) == [RECOVERED, "the timetable has been edited, and these trains follow it: 103"]
        moved = finish(day)
    assert moved["103", "A"].departure_s == seconds("8:41")
    assert moved["103", "B"].track == 2 and moved["103", "C"].departure_s >= seconds("9:20")
    assert recordings(database) == [DATE]


def test_a_running_train_follows_an_edit_to_the_rest_of_its_journey(database):
    with on_line(database, edited(101, "A 8:00", "B 8:05 8:06", "C 8:11 8:20", "D 8:25")) as day:
        assert has_every_entry(day)
        assert finish(day)["101", "C"].departure_s == seconds("8:20")


def test_an_edit_that_comes_too_late_for_a_running_train_is_named(database):
    with on_line(database, edited(101, "B 8:06", "D 8:17")) as day:
        assert has_every_entry(day)
        assert news(day)[1:] == ["not carried over: the edits to 101, which have gone too far to follow them"]
        assert ("101", "D") in finish(day)


def test_a_cancelled_train_stays_cancelled_when_it_is_edited(database):
    with on_line(database, edited(104, "D 9:11", "A 9:26")) as day:
        assert has_every_entry(day)
        assert ("104", "D") not in finish(day)


def test_trains_that_are_put_in_run_and_what_was_entered_for_those_taken_out_is_named(database):
    with on_line(database, (*TRAINS[:2], TRAINS[3], train(LINE.railway, 105, "B 9:00", "C 9:06"))) as day:
        assert news(day)[2:] == [
            "not carried over: the track chosen for 103 at B",
            "not carried over: the hold on 103 at C",
        ]
        do(day, c.SetMode("D", State.AUTOMATIC), c.SignalAutomatic("A:1L", True))
        day.run()
        assert {each.train for each in day.simulator.movements()} == {"101", "102", "105"}


def test_a_hold_at_a_place_that_the_train_no_longer_reaches_is_named(database):
    with on_line(database, edited(103, "A 8:40", "B 8:45", train_class=EXPRESS)) as day:
        assert news(day)[2:] == ["not carried over: the hold on 103 at C"]


def test_a_dispatchers_change_to_a_train_counts_for_more_than_the_planners(tmp_path):
    with on_line(tmp_path / "db") as day:
        day.run_until(seconds("8:02"))
        do(day, c.AddStop("103", "C"))
    with on_line(tmp_path / "db", edited(103, "A 8:41", "D 8:53", train_class=EXPRESS)) as day:
        assert news(day)[1:] == ["not carried over: the edits to 103, which run as a dispatcher has changed them"]
        assert day.centre.traffic.workings["103"].booked.calls[2].stops


def test_a_renamed_folder_changes_nothing(database):
    with on_line(database, layout=replace(LINE, railway=replace(LINE.railway, name="other"))) as day:
        assert has_every_entry(day) and news(day) == [RECOVERED]
    assert recordings(database) == [DATE]


def test_a_respelt_station_begins_a_recording_with_everything_and_the_days_one_timing_record(database):
    with on_line(database):
        pass
    with closing(StoredDays(database)) as days:
        days.add_note(days.days()[0], Note("key", next(iter(Code)), "a cow", "lin", "2026-07-01T08:00"))
    places = {**LINE.railway.places, "B": replace(LINE.railway.places["B"], name="Bee")}
    with on_line(database, layout=replace(LINE, railway=replace(LINE.railway, places=places))) as day:
        assert has_every_entry(day)
        finish(day)
    assert recordings(database) == [DATE, f"{DATE}.2"]
    with closing(StoredDays(database)) as days:
        (only,) = days.days()
        assert [note.text for note in days.notes(only)] == ["a cow"]
        assert days.record(only).trains[0].stops[0].departure_s == seconds("8:00")


def test_a_block_on_a_track_that_has_been_lifted_out_is_named(database):
    with on_line(database, layout=layout("A:2 -5- B:2 -5- C:2 -5- D:2")) as day:
        assert news(day)[1:] == ["not carried over: the block on B track 3 (broken rail)"]
        assert len(day.centre.traffic.of_tracked) == 2
        assert ("101", "D") in finish(day)


def test_a_new_station_and_longer_lines_keep_the_trains_and_their_holds(database):
    wider = layout("A:2 -6- B:3 -5- C:2 -2- N:2 -3- D:2")
    stops = [
        [f"{call.place} {call.arrival_s // 3600}:{call.arrival_s // 60 % 60:02}" for call in t.calls if call.stops]
        for t in TRAINS
    ]
    trains = [
        train(wider.railway, t.number, *each, train_class=t.train_class) for t, each in zip(TRAINS, stops, strict=True)
    ]
    with on_line(database, trains, layout=wider) as day:
        assert has_every_entry(day)
        assert {("101", "D"), ("102", "A"), ("103", "N")} <= finish(day).keys()


def test_another_policy_goes_on_with_everything_and_names_the_optimisers_settings(database):
    with on_line(database, policy="optimise") as day:
        assert has_every_entry(day) and day.centre.policy == "optimise"
        do(day, c.SetOptimising("", Optimising.ADVICE))
    with on_line(database, policy="fixed") as day:
        assert has_every_entry(day) and not day.centre.traffic.regulated
        assert news(day)[-1].startswith("not carried over: the optimiser's setting")
        finish(day)


@pytest.mark.parametrize("date", [DATE, "2026-07-02"])
def test_a_block_stands_after_the_last_train_and_on_the_next_day(database, date):
    with on_line(database) as day:
        finish(day)
    with on_line(database, date=date) as day:
        assert news(day) == [
            "a new day has begun, and these are still blocked: B track 3",
            "not carried over: the cancellations of 104",
        ]
        day.run()
        assert day.centre.traffic.picture.state(IndicationKind.BLOCK, SIDING) is State.ON
        assert day.simulator.finished_count == 4


def test_another_railway_is_refused_untouched_until_new_is_given(database):
    other = layout("X:2 -5- Y:2")
    options = {"trains": [train(other.railway, 1, "X 8:00", "Y 8:06")], "layout": other}
    with Journal(database) as journal:
        pages = journal.recoverable().index()
        with pytest.raises(BadInput, match=r"(?s)another railway.*--new.*broken rail"), on_line(database, **options):
            pass
        assert journal.recoverable().index() == pages
    with on_line(database, new=True, **options) as day:
        assert "not carried over: the block on B track 3 (broken rail)" in news(day)
        assert "not carried over: the positions of 101, 102" in news(day)


def test_a_damaged_checkpoint_asks_for_new(database):
    with closing(sqlite3.connect(database)) as connection, connection:
        connection.execute("UPDATE journal_pages SET data = x'00' WHERE stream = 'checkpoint'")
    with pytest.raises(BadInput, match="--new"), on_line(database):
        pass
    with on_line(database, new=True) as day:
        assert day.now_s == 0


def test_a_centre_that_dies_as_it_begins_a_recording_leaves_the_last_one_to_go_on_from(database):
    with Journal(database) as journal, closing(journal.lead()) as leader:
        leader.begin(journal.recoverable().header)
    with on_line(database) as day:
        assert has_every_entry(day)


def test_a_simulation_keeps_the_instructors_incidents_and_takes_up_an_edited_scenario(tmp_path):
    wind, signal, points = (
        Incident(Trouble.DELAY, "101", value=300, place="A"),
        Incident(Trouble.SIGNAL, "C:1R", 0, seconds("9:00")),
        Incident(Trouble.POINTS, "D:P11", seconds("8:30")),
    )
    with on_line(tmp_path / "db", incidents=(wind, signal), crash=True) as day:
        day.run_until(seconds("8:04"))
        Session(day).send(c.Inject(instructed := Incident(Trouble.STALL, "102")))
    with on_line(tmp_path / "db", incidents=(wind, points)) as day:
        assert set(day.simulator.incidents) == {wind, instructed, points}
        day.run_until(seconds("8:05:40"))
        assert day.centre.traffic.workings["101"].actuals[0].departure_s > seconds("8:05")


def test_a_fault_that_outlasts_a_restart_is_not_news_and_one_that_does_not_is_over(tmp_path):
    faults = (
        Incident(Trouble.SIGNAL, "C:1R"),
        Incident(Trouble.TRACK_CIRCUIT, "C:2T"),
        Incident(Trouble.POINTS, "B:P11"),
    )
    with on_line(tmp_path / "db", incidents=faults) as day:
        day.run_until(seconds("7:00"))
        do(day, *(c.Acknowledge(alarm.id) for alarm in day.centre.traffic.alarms.all))
    for incidents in (faults, ()):
        with on_line(tmp_path / "db", incidents=incidents) as day:
            day.run_until(day.now_s + 60)
            alarms = day.centre.traffic.alarms.all[:3]
            assert [(each.count, each.acknowledged, each.active) for each in alarms] == [(1, True, bool(incidents))] * 3


@pytest.mark.parametrize(("before", "after"), [("104", "104"), ("", "104"), ("104", "")])
def test_a_link_lasts_through_a_restart_and_follows_an_edit_to_the_timetable(tmp_path, before, after):
    def linked(number):
        return edited(103, "A 8:40", "D 8:53", train_class=EXPRESS, next_train=number)

    with on_line(tmp_path / "db", linked(before), crash=True) as day:
        day.run_until(seconds("8:45"))
    with on_line(tmp_path / "db", linked(after)) as day:
        day.run_until(seconds("9:00"))
        assert list(day.simulator.whereabouts()) == [after] * bool(after)
        day.run()
        assert not left_over(day)


def test_the_news_of_a_restart_is_no_equipment_fault(database):
    with on_line(database) as day:
        day.run_until(seconds("8:10"))
        assert news(day) and not facts_of(day).all(Failure)
