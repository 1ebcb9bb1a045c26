"""Blocks and modes, with KRSA equipment that has none of our extensions."""

import pytest

from ars.day.loop import Loop
from ars.desk import commands as c
from ars.journal.recover.restart import Duty
from ars.journal.recover.start import recorded
from ctc.model.alarms import AlarmKind
from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.simulator.simulator import Simulator
from tests.kit.days import Day, local
from tests.kit.journal import DATE, LINE, TRAINS, Crash
from tests.kit.railways import seconds


class Standard(Simulator):
    """It takes no block, and whether the centre's control is automatic is lost with the centre's end of the link."""

    def __init__(self):
        super().__init__(LINE, TRAINS)

    def connect(self, where):
        for place, mode in self.interlocking.relays.lamps[IndicationKind.MODE].items():
            if mode is State.AUTOMATIC:
                super().receive(Control(IndicationKind.MODE, place, State.CENTRAL), self.now_s)
        self.take_reports()
        duty = Duty(LINE, TRAINS, "rules", DATE, field_s=self.now_s)
        return recorded(where, duty, lambda start: Loop(start.centre, self, self.now_s))

    def receive(self, order, now_s):
        if not (isinstance(order, Control) and order.lamp is IndicationKind.BLOCK):
            super().receive(order, now_s)


def modes(loop):
    return "".join(loop.centre.traffic.picture.state(IndicationKind.MODE, place)[0] for place in "ABCD")


def test_stations_that_are_found_in_central_mode_raise_one_alarm_until_the_area_is_put_into_automatic(tmp_path):
    for _ in range(2):
        with Standard().connect(tmp_path / "db") as loop:
            loop.run_until(0)
            (alarm,) = (alarm for alarm in loop.centre.traffic.alarms.all if alarm.kind is AlarmKind.MODE)
            assert alarm.active and str(alarm.text).endswith("found in Central mode: A, B, C, D")
    with Standard().connect(tmp_path / "db") as loop:
        assert loop.command(c.AreaAutomatic(LINE.railway.name), c.NOBODY) == c.ACCEPTED
        assert modes(loop) == "aaaa" and not loop.centre.traffic.alarms.is_active(AlarmKind.MODE, "")


def test_modes_are_kept_through_a_restart_and_a_station_that_has_taken_control_keeps_it(tmp_path):
    field = Standard()
    with field.connect(tmp_path / "db") as loop:
        for command in (c.AreaAutomatic(LINE.railway.name), c.SetMode("B", State.CENTRAL)):
            assert loop.command(command, c.NOBODY) == c.ACCEPTED
    field.receive(Control(IndicationKind.MODE, "D", State.LOCAL), 0)
    with field.connect(tmp_path / "db") as loop:
        loop.run_until(0)
        assert modes(loop) == "acal" and not loop.centre.traffic.alarms.is_active(AlarmKind.MODE, "")


def test_putting_an_area_into_automatic_says_first_which_stations_it_leaves():
    day = Day("A:2 -5- B:2 -5- C:2").do(c.SetMode("A", State.CENTRAL)).do(c.SetMode("B", State.LOCAL))
    area = day.layout.railway.name
    assert str(day.refusal(c.AreaAutomatic(area)).text).endswith("stay as they are: B")
    day.do(c.AreaAutomatic(area, confirmed=True))
    assert [day.traffic.picture.state(IndicationKind.MODE, place) for place in "AB"] == [State.AUTOMATIC, State.LOCAL]
    assert "no station" in str(day.refusal(c.AreaAutomatic(area)).text)


def test_a_block_that_the_field_cannot_take_still_keeps_every_route_off_the_line(tmp_path):
    with (field := Standard()).connect(tmp_path / "db") as loop:
        for command in (c.AreaAutomatic(LINE.railway.name), c.BlockSegment("A-B:L1", "landslide")):
            assert loop.command(command, c.NOBODY) == c.ACCEPTED
        loop.run_until(seconds("8:30"))
        assert not any(
            circuit in LINE.circuits_of("A-B:L1") for found in field.whereabouts().values() for circuit in found
        )
        onto = [route.id for route in LINE.routes.values() if route.onto == "A-B:L1"]
        assert all("is blocked" in str(loop.command(c.SetRoutes((each,)), c.NOBODY).refusal.text) for each in onto)
        assert loop.command(c.LiftBlock("A-B:L1", confirmed=True), c.NOBODY) == c.ACCEPTED
        loop.run_until(seconds("11:00"))
        assert field.unfinished() == []


def test_a_block_that_the_field_has_forgotten_is_put_back():
    day = Day("A:2 -5- B:2", local(1, "A 8:00", "B 8:06")).do(c.BlockSegment("B:T2", "works"))
    day.simulator.receive(Control(IndicationKind.BLOCK, "B:T2", State.OFF), 0)
    day.exchange()
    assert Indication(IndicationKind.BLOCK, "B:T2", State.ON) in day.simulator.scan()


def test_a_permission_that_was_ended_just_before_a_crash_is_not_given_again(tmp_path):
    field = Standard()
    with pytest.raises(Crash), field.connect(tmp_path / "db") as loop:
        assert loop.command(c.Permit(IndicationKind.SHUNT, "B", True), c.NOBODY) == c.ACCEPTED
        loop.command(c.Permit(IndicationKind.SHUNT, "B", False), c.NOBODY)
        raise Crash
    with field.connect(tmp_path / "db") as loop:
        loop.run_until(30)
        assert loop.centre.traffic.picture.state(IndicationKind.SHUNT, "B") is State.OFF
