# ruff: noqa: F401, F811
from random import Random

import pytest

from ars.day.assembly import SimulatedDay
from ars.desk import commands as c
from ars.desk.changes import Changes
from ars.journal.format.archive import MARK, Archive
from ars.journal.format.archiving import archive_days
from ars.journal.format.database import Journal
from ars.journal.format.days import days_of, find_day, opened
from ars.journal.format.kinds import Kind
from ars.journal.record import recorder
from ars.journal.record.tape import Tape
from ars.journal.replay.playback import Playback
from ars.journal.replay.search import Query, search
from ars.runtime.session import Session
from ctc.base.problems import BadInput
from ctc.base.text import DAY_S
from tests.kit import bad_days
from tests.kit.databases import database_url
from tests.kit.journal import DATE, LINE, TRAINS, on_line, picture
from tests.kit.railways import seconds, train
from tests.kit.shared import EAST, SHARED, WEEKDAY, needs_shared
from ui.cli.inputs import read_inputs


def watch(day, moments_s, meddle=lambda session: None):
    """What a desk that followed the live day showed at each moment."""
    session, desk, seen = Session(day), Changes(), {}
    session.changes()
    desk.add(session.snapshot())
    for time_s in sorted(moments_s):
        session.run_until(time_s)
        meddle(session)
        desk.add(session.changes())
        copy = Changes()
        copy.add(desk.total())
        seen[time_s] = picture(copy)
    assert session.failure is None
    return seen


@needs_shared
def test_replay_of_an_east_day_shows_the_live_picture_and_decisions_at_100_moments(tmp_path):
    inputs = read_inputs(EAST, WEEKDAY, SHARED / "delays" / "east-20260701-1.csv")
    day, dice = SimulatedDay(inputs.layout, inputs.trains, inputs.incidents), Random(7)
    tape, moments_s = Tape(day, inputs.trains, "rules"), [dice.uniform(5 * 3600, 24 * 3600) for _ in range(100)]
    live = watch(day, moments_s)
    playback = Playback(Archive(tape.save(tmp_path)))
    for time_s in moments_s:
        assert picture(playback.at(time_s)) == live[time_s]
    assert playback.at(playback.last_s).decisions == day.centre.traffic.decisions != []


@pytest.mark.parametrize("seed", range(3))
def test_seeking_and_playing_on_agree_with_the_desk_of_a_careless_dispatcher(tmp_path, monkeypatch, seed):
    monkeypatch.setattr(recorder, "PAGE_BYTES", 5000)
    monkeypatch.setattr(recorder, "KEYFRAME_BYTES", 60_000)
    dice = Random(seed)
    layout = bad_days.small_layout(dice)
    trains = bad_days.crowd(dice, layout, 8)
    day = SimulatedDay(layout, trains, bad_days.failures(dice, layout, trains, 6))
    tape = Tape(day, trains, "rules")
    live = watch(day, range(3600, 7200, 45), lambda session: session.send(bad_days.any_command(dice, day)))
    playback = Playback(Archive(tape.save(tmp_path)))
    desk = playback.at(3555)
    for time_s, shown in live.items():
        desk.add(playback.between(time_s - 45, time_s))
        assert picture(desk) == picture(playback.at(time_s)) == shown
    entries = list(search(playback.recording, Query()))
    assert sum(entry.kind is Kind.COMMAND for entry in entries) == len(live)
    assert all(str(entry.words()) for entry in entries)
    assert [entry.time_s for entry in entries] == sorted(entry.time_s for entry in entries)


def taped(folder):
    day = SimulatedDay(LINE, TRAINS)
    tape = Tape(day, TRAINS, "rules", DATE)
    day.run()
    return tape.save(folder)


def test_a_train_shows_only_the_actual_times_that_were_known_by_then(tmp_path):
    playback = Playback(Archive(taped(tmp_path)))
    calls = playback.calls(playback.at(seconds("8:08")).trains["101"], seconds("8:08"))
    assert [call.actual_s[1] is not None for call in calls] == [True, True, False, False]


def test_a_damaged_archive_gives_back_what_is_whole_and_says_where_it_stops(tmp_path, monkeypatch):
    monkeypatch.setattr(recorder, "PAGE_BYTES", 5000)
    path, dice = taped(tmp_path), Random(1)
    data, whole = path.read_bytes(), [entry[:4] for entry in search(Archive(path), Query())]
    assert Archive(path).warnings == []
    for at in (len(data) - 1, *(dice.randrange(len(data) // 2, len(data)) for _ in range(5))):
        flipped, zeroed = data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :], data[:at].ljust(len(data), b"\0")
        for spoiled in (data[:at], flipped, zeroed):
            path.write_bytes(spoiled)
            archive = Archive(path)
            found = [entry[:4] for entry in search(archive, Query())]
            assert found and found == whole[: len(found)]
            assert f"whole up to {Playback(archive).last_s // 3600:02.0f}:" in str(*archive.warnings)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not a meetpass journal"),
        (b"train,station\n", "not a meetpass journal"),
        (MARK, "very start"),
        (MARK + b"\0\1" + b"\xff" * 40, "very start"),
        (MARK + b"\0\3anything", "newer meetpass"),
    ],
)
def test_a_file_that_cannot_be_replayed_is_refused_with_the_cause(tmp_path, data, cause):
    (path := tmp_path / "day.mpj").write_bytes(data)
    with pytest.raises(BadInput, match=cause), opened(str(path)):
        pass


def test_old_days_move_to_files_that_open_alone_and_the_centre_still_recovers(database_url, tmp_path):
    trains = tuple(train(LINE.railway, n, ("A", n * DAY_S + 30_000), ("D", n * DAY_S + 31_000)) for n in range(4))
    moments_s = [n * DAY_S + 30_500 for n in range(3)]
    with on_line(database_url, trains) as day:
        live = watch(day, moments_s, lambda session: session.send(c.Acknowledge(99), c.Caller("lin")))
    with Journal(database_url) as journal:
        copied = [path.name for _, path in archive_days(journal, tmp_path / "old", 1, remove=False)]
        assert copied == [f"{DATE}.mpj", f"{DATE}+1.mpj"] and len(days_of(*journal.recordings())) == 3
        list(archive_days(journal, tmp_path / "old", 0, remove=True))
        assert [day.date for day in days_of(*journal.recordings())] == ["2026-07-03"]
    with on_line(database_url, trains) as day:
        assert day.centre.traffic.workings["2"].tracked
        day.run()
    with opened(str(tmp_path / "old")) as recordings:
        for number, time_s in enumerate(moments_s):
            found = find_day(recordings, f"2026-07-0{number + 1}", "")
            assert found.moment_s(30_500) == time_s
            assert picture(Playback(found.recording).at(time_s)) == live[time_s]
            assert len(list(search(found.recording, Query(operator="lin")))) == 1


def test_an_archive_never_takes_the_place_of_another_journal(tmp_path):
    other = taped(tmp_path).rename(tmp_path / f"{DATE}.mpj")
    before = other.read_bytes()
    with on_line(tmp_path / "db", TRAINS[:1]) as day:
        day.run()
    with Journal(tmp_path / "db") as journal, pytest.raises(BadInput, match="another journal"):
        list(archive_days(journal, tmp_path, 0, remove=True))
    assert other.read_bytes() == before
