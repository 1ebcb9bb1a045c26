"""A centre in this process, and `meetpass field` in another."""

import sys

import pytest

from ars.desk.views import Progress
from ctc.model.messages import Control, IndicationKind, State
from ctc.protocols.capture import Capture, read_capture
from tests.kit.field_process import Rig, finished, run, wait_for

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminals, and no SIGTERM")

SPEED = 60


def links(day):
    return {day.centre.traffic.picture.state(IndicationKind.LINK, place) for place in "ABC"}


def both_have_left(day):
    return all(working.at >= 1 for working in day.centre.traffic.workings.values())


def assert_they_met(rig, day):
    rows = {(row["train"], row["station"]): row for row in rig.stop_field()}
    assert list(rows) == [("1", "A"), ("1", "B"), ("1", "C"), ("2", "C"), ("2", "B"), ("2", "A")]
    one, two = rows["1", "B"], rows["2", "B"]
    assert one["track"] != two["track"]
    assert max(one["arrival"], two["arrival"]) < min(one["departure"], two["departure"])
    recorded = {
        (number, actual.place): str(actual.track)
        for number, working in day.centre.traffic.workings.items()
        for actual in working.actuals.values()
    }
    assert recorded == {key: row["track"] for key, row in rows.items()}


@pytest.mark.parametrize("protocol", ["krsa", "ocs"])
def test_trains_meet_although_the_field_is_killed_and_restarted_on_their_way(tmp_path, protocol):
    with Rig(tmp_path, protocol, SPEED) as rig:
        day = rig.day()
        run(day, until=lambda: both_have_left(day))
        rig.kill_field()
        run(day, until=lambda: links(day) == {State.OFF})
        assert set(day.centre.traffic.picture.lamps[IndicationKind.TRACK].values()) == {State.UNKNOWN}
        rig.start_field()
        run(day, until=lambda: links(day) == {State.ON})
        run(day, until=lambda: finished(day))
        assert "Resumed" in rig.log.read_text()
        assert_they_met(rig, day)


def test_trains_meet_on_mixed_protocols_with_krsa_over_tcp_and_all_of_it_is_captured(tmp_path):
    with Rig(tmp_path, "mixed", SPEED, terminals=False) as rig:
        day = rig.day(capture=(capture := Capture(tmp_path / "capture")))
        run(day, until=lambda: finished(day))
        view = wait_for(day.field.take_view)
        assert_they_met(rig, day)
    capture.close()
    assert all(link.up and link.sent and link.received and link.round_trip_s > 0 for link in view.health)
    assert any(frame.link == "A" and "A:1T" in frame.headline for frame in view.frames)
    assert {(chunk.protocol, chunk.to) for chunk, _ in read_capture(tmp_path / "capture")} == {
        (protocol, to) for protocol in ("krsa", "ocs", "depot") for to in ("centre", "field")
    }


def test_a_deposed_centre_sends_nothing_and_the_field_takes_its_successor(tmp_path):
    with Rig(tmp_path, "mixed", 1, options=("--at", "07:58:40")) as rig:
        leading, sent_when_deposed = [True], []

        def tap(time_s, protocol, link, to_centre, data):
            if not to_centre and not leading:
                sent_when_deposed.append(data)

        old = rig.day(guard=lambda: bool(leading), capture=tap)
        run(old, until=lambda: links(old) == {State.ON})
        calls = [Control(IndicationKind.CALL, place, State.ON) for place in "AC"]
        old.field.call(leading.clear)
        old.field.receive(calls[0], old.field.now_s())
        run(old, until=lambda: links(old) == {State.OFF})

        new = rig.day()
        run(new, until=lambda: links(new) == {State.ON})
        new.field.receive(calls[1], new.field.now_s())
        run(new, until=lambda: new.centre.traffic.picture.state(IndicationKind.CALL, "C") is State.ON)
        assert not sent_when_deposed
        assert calls[0] not in [order for _, order in rig.orders()]


def test_a_new_centre_holds_an_occupied_ocs_line_until_someone_vouches_for_its_direction(tmp_path):
    (tmp_path / "occupied.csv").write_text("trouble,target,from\ntrack_circuit,B:A1-1T,00:00\n")
    with Rig(tmp_path, "ocs", 1, options=("--scenario", tmp_path / "occupied.csv")) as rig:
        day = rig.day()
        directions = day.centre.traffic.picture.lamps[IndicationKind.DIRECTION]
        run(day, until=lambda: links(day) == {State.ON})
        assert directions["A-B:L1"] is State.UNKNOWN
        day.field.receive(Control(IndicationKind.DIRECTION, "A-B:L1", State.BACKWARD), day.field.now_s())
        run(day, until=lambda: directions["A-B:L1"] is State.BACKWARD)


def test_a_link_incident_at_the_field_silences_that_station_only(tmp_path):
    (tmp_path / "cut.csv").write_text("trouble,target,from\nlink,B,00:00\n")
    with Rig(tmp_path, "krsa", 1, options=("--scenario", tmp_path / "cut.csv", "--at", "07:59")) as rig:
        day = rig.day()
        traffic = day.centre.traffic
        run(day, until=lambda: all(working.progress is Progress.RUNNING for working in traffic.workings.values()))
        assert [traffic.picture.state(IndicationKind.LINK, place) for place in "ABC"] == [State.ON, State.OFF, State.ON]


def test_a_concentrator_with_no_depot_is_worked_over_its_standby_line_when_the_main_one_is_dead(tmp_path):
    rig = Rig(tmp_path, "krsa", 1)
    rig.field_file.write_text("""
        format = "meetpass-field"
        version = 1
        [[krsa]]
        stations = { 1 = "A", 2 = "B", 3 = "C" }
        address = "pty:nothing-here"
        field_address = "pty:main"
        standby = "pty:standby"
        settings.form = "concentrator"
    """)
    with rig:
        day = rig.day()
        run(day, until=lambda: links(day) == {State.ON})
        day.field.receive(Control(IndicationKind.CALL, "B", State.ON), day.field.now_s())
        run(day, until=lambda: day.centre.traffic.picture.state(IndicationKind.CALL, "B") is State.ON)
        assert day.field.local_clock and not day.field.has_depot
