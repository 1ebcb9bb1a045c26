# ruff: noqa: F401, F811
import sqlite3
import time
from contextlib import closing
from dataclasses import replace
from functools import partial

import pytest

from ars.centre import Centre
from ars.day.loop import Loop
from ars.desk import commands as c
from ars.journal.format import records as r
from ars.journal.format.database import Deposed, Journal
from ars.journal.format.kinds import Kind
from ars.journal.format.replica import Replica
from ars.journal.record import writer
from ars.journal.record.writer import Writer
from ars.journal.recover.restart import Duty, restart
from ars.journal.recover.start import on_duty, recorded
from ars.journal.replay.playback import Playback
from ars.journal.replay.search import Query, search
from ars.runtime.session import Session
from ars.statistics.database import StoredDays
from ctc.base.problems import BadInput
from ctc.base.text import say
from ctc.model.alarms import AlarmKind
from ctc.model.messages import Control, IndicationKind, State
from ctc.model.scenario import Incident, Trouble
from ctc.protocols.fieldbus.clock import Clock
from ctc.simulator.simulator import Simulator
from tests.kit.databases import database_url
from tests.kit.journal import DATE, LINE, TRAINS, Crash, facts_of, news, on_line, view_of
from tests.kit.railways import seconds, train

LIN = c.Caller("lin", "east")
SIDING = LINE.tracks_at["B"][2].id
DUTY = Duty(LINE, TRAINS, "rules", DATE)


class Wire(Simulator):
    """A field that outlives its centre. While `cut` is set, orders are lost on their way to it."""

    def __init__(self):
        super().__init__(LINE, TRAINS)
        self.orders, self.cut = [], False

    def receive(self, order, now_s):
        if not self.cut:
            self.orders.append(order)
            super().receive(order, now_s)

    @property
    def duty(self):
        return replace(DUTY, field_s=self.now_s)

    def loop(self, start=None):
        return Loop(start.centre if start else Centre(LINE, TRAINS), self, self.now_s)

    def go_on_alone(self, until_s):
        self.cut = False
        self.advance(until_s)
        offers = [report for report in self.take_reports() if not hasattr(report, "lamp")]
        for offer in offers:
            self._transmission.announce(offer)


def crashing(where, field, work):
    with pytest.raises(Crash), recorded(where, field.duty, field.loop) as loop:
        work(loop)
        raise Crash


def accepted(loop, *commands):
    for command in commands:
        assert loop.command(command, LIN) == c.ACCEPTED


def test_numbers_blocks_stored_routes_holds_and_timetable_changes_survive_a_crash(database_url):
    with on_line(database_url, crash=True) as day:
        day.run_until(seconds("8:02"))
        Session(day).send(c.Inject(Incident(Trouble.SIGNAL, next(iter(LINE.signals)))))
        into_siding = next(route.id for route in LINE.routes.values() if route.onto == SIDING)
        accepted(
            day,
            c.BlockSegment(SIDING, "broken rail"),
            c.StoreRoute(into_siding),
            c.HoldTrain("101", "C"),
            c.AddStop("103", "C"),
            c.CancelTrain("104"),
            c.AddTrain("X9", "local", ("D", "A"), seconds("10:00")),
            c.SetDelayThreshold(1, 120),
        )
        lamps, trains, _, _, _, settings, decisions = view_of(day.centre)
        incidents = day.simulator.incidents
    with on_line(database_url) as day:
        day.run_until(day.now_s)
        assert day.now_s == seconds("8:02")
        after = view_of(day.centre)
        assert (after[0], after[5], after[6]) == (lamps, settings, decisions)
        assert {k: (v.window, v.progress, v.held) for k, v in after[1].items()} == {
            k: (v.window, v.progress, v.held) for k, v in trains.items()
        }
        assert settings.stored_routes == (into_siding,) and trains["101"].held and trains["101"].window
        assert day.simulator.incidents == incidents
        assert news(day) == ["the centre was out of action from 08:02 to 08:02, and has recovered"]
        Session(day).send(c.Repair(incidents[0]))
        accepted(day, c.UnstoreRoute(into_siding), c.ReleaseTrain("101"), c.TrainAutomatic("X9", True))
        day.run()
        stops = {(m.train, m.station) for m in day.simulator.movements() if m.departure_s > m.arrival_s}
        assert ("103", "C") in stops and day.simulator.cancelled == ("104",) and day.simulator.finished_count == 4
    with closing(StoredDays(database_url)) as days:
        assert [(day.key, len(days.record(day).trains)) for day in days.days()] == [(DATE, 5)]


def test_trains_that_moved_while_the_centre_was_down_keep_their_numbers(tmp_path):
    field = Wire()
    crashing(tmp_path / "db", field, lambda loop: loop.run_until(seconds("8:01")))
    field.go_on_alone(seconds("8:06"))
    with recorded(tmp_path / "db", field.duty, field.loop) as loop:
        loop.run_until(loop.now_s)
        for tracked, working in loop.centre.traffic.of_tracked.items():
            assert tracked.path[tracked.head] in field.whereabouts()[working.number]
        assert len(loop.centre.traffic.of_tracked) == 2
        loop.run_until(seconds("10:00"))
    assert field.unfinished() == []
    with Journal(tmp_path / "db") as journal:
        playback = Playback(*journal.recordings())
        assert [playback.is_recorded(seconds(at)) for at in ("7:58", "8:04", "8:07")] == [True, False, True]


@pytest.mark.parametrize("lost", [False, True])
def test_an_acknowledged_control_reaches_the_field_exactly_once(tmp_path, lost):
    field, route = Wire(), next(route.id for route in LINE.routes.values() if route.place == "C")

    def work(loop):
        loop.run_until(seconds("7:00"))
        field.cut = lost
        accepted(loop, c.BlockSegment(SIDING, "works"), c.SetRoutes((route,)), c.CancelTrain("104"))

    crashing(tmp_path / "db", field, work)
    field.go_on_alone(seconds("7:01"))
    for _ in range(2):
        crashing(tmp_path / "db", field, lambda loop: loop.run_until(loop.now_s + 30))
    assert field.orders.count(Control(IndicationKind.BLOCK, SIDING, State.ON)) == 1
    assert field.orders.count(Control(IndicationKind.ROUTE, route, State.LOCKED)) == 1
    assert field.cancelled == ("104",)


def test_what_the_scan_does_not_prove_is_unknown(tmp_path):
    field = Wire()
    crashing(tmp_path / "db", field, lambda loop: loop.run_until(seconds("8:01")))
    field.scan = list
    with recorded(tmp_path / "db", field.duty, field.loop) as loop:
        loop.run_until(loop.now_s)
        assert set(loop.centre.traffic.picture.lamps[IndicationKind.TRACK].values()) <= {State.UNKNOWN}
        assert all(lamp.state is State.UNKNOWN for lamp in loop.publisher.snapshot().indications)


def test_a_finished_day_or_another_date_begins_a_new_recording(tmp_path):
    for trains, until, options in ((TRAINS, "10:00", {}), (TRAINS, "8:00", {}), (TRAINS, "8:00", {"new": True})):
        with on_line(tmp_path / "db", trains, **options) as day:
            assert day.now_s == 0
            day.run_until(seconds(until))
    with on_line(tmp_path / "db", date="2026-07-02") as day:
        assert day.now_s == 0
    with Journal(tmp_path / "db") as journal:
        assert [each.name for each in journal.recordings()] == [DATE, f"{DATE}.2", f"{DATE}.3", "2026-07-02"]


def on_the_clock(where, time_of_day, trains=TRAINS, *, date="", field=None, **options):
    """A centre of real equipment. `time.time` must agree with the time of day."""
    clock = Clock(seconds(time_of_day), speed=0)
    duty = Duty(LINE, trains, "rules", date, field_s=clock.now_s(), local_clock=clock)
    return recorded(where, duty, lambda s: Loop(s.centre, field or Simulator(LINE, ()), clock.now_s()), **options)


@pytest.mark.parametrize(("out_s", "clock_s"), [(3600, seconds("24:30")), (25 * 3600, seconds("0:30"))])
def test_a_centre_recovers_across_midnight_and_a_day_later_keeps_its_blocks(tmp_path, monkeypatch, out_s, clock_s):
    night = (train(LINE.railway, 1, "A 24:40", "D 24:55"),)
    monkeypatch.setattr(time, "time", lambda: 1e9)
    with on_the_clock(tmp_path / "db", "23:30", night) as loop:
        accepted(loop, c.BlockSegment(SIDING, "works"))
    monkeypatch.setattr(time, "time", lambda: 1e9 + out_s)
    with on_the_clock(tmp_path / "db", "0:30", night) as loop:
        assert loop.now_s == clock_s
        loop.run_until(loop.now_s)
        assert loop.centre.traffic.picture.state(IndicationKind.BLOCK, SIDING) is State.ON


def test_after_a_long_outage_the_numbers_go_and_the_rest_of_the_day_stays(tmp_path, monkeypatch):
    trains, field = (*TRAINS, train(LINE.railway, 105, "A 20:00", "D 20:15")), Wire()
    monkeypatch.setattr(time, "time", lambda: 1e9)
    with on_the_clock(tmp_path / "db", "7:50", trains, field=field) as loop:
        loop.run_until(seconds("8:02"))
        accepted(loop, c.HoldTrain("105", "B"))
    monkeypatch.setattr(time, "time", lambda: 1e9 + 7 * 3600)
    with on_the_clock(tmp_path / "db", "14:50", trains) as loop:
        loop.run_until(loop.now_s)
        assert not loop.centre.traffic.of_tracked and loop.centre.traffic.workings["105"].is_held(loop.now_s)
        assert news(loop)[1:] == ["not carried over: the positions of 101, 102"]


def test_the_next_days_file_joins_the_trains_that_are_still_on_the_line(tmp_path, monkeypatch):
    night = (train(LINE.railway, 1, "A 23:58", "D 24:15"),)
    field = Simulator(LINE, night)
    monkeypatch.setattr(time, "time", lambda: 1e9)
    with on_the_clock(tmp_path / "db", "23:50", night, date=DATE, field=field) as loop:
        loop.run_until(seconds("24:01"))
    monkeypatch.setattr(time, "time", lambda: 1e9 + 720)
    with on_the_clock(tmp_path / "db", "0:02", TRAINS, date="2026-07-02", field=field) as loop:
        loop.run_until(seconds("34:00"))
    assert (field.finished_count, field.unfinished()) == (5, [])
    with closing(StoredDays(tmp_path / "db")) as days:
        assert [(day.date, len(days.record(day).trains)) for day in days.days()] == [(DATE, 1), ("2026-07-02", 4)]


def test_a_machine_whose_clock_is_behind_recovers_and_time_does_not_go_back(tmp_path, monkeypatch):
    monkeypatch.setattr(time, "time", lambda: 1e9)
    with on_the_clock(tmp_path / "db", "7:00"):
        pass
    monkeypatch.setattr(time, "time", lambda: 1e9 - 60)
    with on_the_clock(tmp_path / "db", "6:59") as loop:
        assert loop.now_s == seconds("7:00")
    with Journal(tmp_path / "db") as journal:
        assert len(journal.recordings()) == 1


@pytest.mark.parametrize("rehearsal_first", [True, False])
def test_a_rehearsal_and_a_real_day_never_take_up_each_others_recording(tmp_path, rehearsal_first):
    rehearsal, real = partial(on_line, tmp_path / "db"), partial(on_the_clock, tmp_path / "db", "7:00")
    first, second = (rehearsal, real) if rehearsal_first else (real, rehearsal)
    with first() as loop:
        accepted(loop, c.BlockSegment(SIDING, "works"))
    with pytest.raises(BadInput, match=r"(?s)--new.*B track 3 \(works\)"), second():
        pass
    with second(new=True) as loop:
        assert not loop.centre.traffic.blocks


def test_a_standby_follows_and_takes_over_and_the_old_leader_sends_nothing_more(database_url):
    field = Wire()
    with Journal(database_url) as journal, recorded(database_url, field.duty, field.loop) as first:
        standby = Replica(*journal.recordings())
        for at in ("7:55", "8:01", "8:04"):
            first.run_until(seconds(at))
            accepted(first, c.SetDelayThreshold(1, seconds(at) % 3600 + 60))
            standby.catch_up()
            assert set(standby.facts()) == set(facts_of(first))
        with closing(journal.lead()) as leader:
            stored, sent = standby.recording.index(), len(field.orders)
            with pytest.raises(Deposed):
                first.command(c.BlockSegment(SIDING, "too late"), LIN)
            assert (standby.recording.index(), len(field.orders)) == (stored, sent)
            standby.catch_up()
            start = restart(field.duty, standby, as_recorded=True)
            with on_duty(database_url, leader, start, second := field.loop(start)):
                second.run_until(seconds("10:00"))
    assert field.unfinished() == [] and not second.centre.traffic.blocks


def test_a_quiet_night_is_no_outage_and_no_step_of_a_replay(tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "STORE_S", 0)
    with recorded(tmp_path / "db", Wire().duty, Wire().loop) as loop, Journal(tmp_path / "db") as journal:
        for at in ("1:00", "1:00:05", "1:00:10"):
            loop.run_until(seconds(at))
            loop.publish()
        (standby := Replica(*journal.recordings())).catch_up()
        assert standby.time_s == Playback(standby.recording).after(seconds("1:00")) == seconds("1:00:10")


def test_a_quiet_centre_also_finds_out_that_it_is_deposed(tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "STORE_S", 0)
    with on_line(tmp_path / "db") as day, Journal(tmp_path / "db") as journal:
        (session := Session(day)).run_until(seconds("8:02"))
        journal.lead()
        day.centre.traffic.alarms.sound(AlarmKind.LINK, "A", "A", say("news"), day.now_s)
        assert "another centre has taken over" in session.changes().simulation.failure


def test_a_page_whose_answer_was_lost_can_be_offered_again(database_url):
    with Journal(database_url) as journal, closing(journal.lead()) as leader:
        recording = leader.begin(r.Header(LINE, TRAINS, "rules", DATE))
        pages = [r.Page(number, r.Stream.LOG, 1.5, 2.5, b"\0data") for number in (0, 0, 1)]
        for page in pages:
            leader.write(recording, page)
        assert list(recording.read(recording.index())) == pages[1:]


@pytest.mark.parametrize("room_in_memory", [True, False])
def test_a_full_disk_raises_an_alarm_and_the_trains_run_on(tmp_path, monkeypatch, room_in_memory):
    monkeypatch.setattr(writer, "RETRY_S", 0)
    if not room_in_memory:
        monkeypatch.setattr(writer, "MOST_BACKLOG_BYTES", 20_000)
    field = Wire()
    with Journal(tmp_path / "db") as journal, closing(journal.lead()) as leader:
        recording, loop = leader.begin(r.Header(LINE, TRAINS, "rules", DATE)), field.loop()
        alarms, connect = loop.centre.traffic.alarms, leader._connect

        def connect_to_full_disk():
            (connection := connect()).exec_driver_sql("PRAGMA max_page_count = 1")
            return connection

        Writer(loop, partial(leader.write, recording)).start()
        standby = Replica(recording)
        leader.close()
        leader._connect = connect_to_full_disk
        loop.run_until(seconds("8:30"))
        accepted(loop, c.HoldTrain("104", "C", seconds("9:20")))
        loop.run_until(seconds("9:00"))
        assert alarms.is_active(AlarmKind.JOURNAL, "") and "full" in str(alarms.all[0].text)
        assert field.unfinished() == ["104"]

        leader.close()
        leader._connect = connect
        accepted(loop, c.Acknowledge(0))
        assert not alarms.is_active(AlarmKind.JOURNAL, "")
        accepted(loop, c.SetDelayThreshold(1, 60))
        standby.catch_up()
        assert set(standby.facts()) == set(facts_of(loop))
        gaps = list(search(recording, Query(kinds=frozenset([Kind.CENTRE]))))
        assert bool(gaps) is not room_in_memory


def test_a_journal_from_a_newer_version_is_refused_untouched(tmp_path):
    with on_line(path := tmp_path / "db", crash=True) as day:
        day.run_until(seconds("8:00"))
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("UPDATE journal_recordings SET version = version + 1")
    before = path.read_bytes()
    with pytest.raises(BadInput, match="newer meetpass"), on_line(path):
        pass
    assert path.read_bytes() == before
