"""The centre against a mock of the IPOCS firmware, which shares no code with our codec."""

import pytest

from ctc.model.messages import Control, IndicationKind, State
from ctc.protocols.ocs.centre import Centre
from ctc.protocols.ocs.events import Happening
from ctc.protocols.ocs.site import Site, UnitSetting
from ctc.protocols.ocs.units import IPOCS, Kind
from tests.kit.field import single_line


class Firmware:
    """It reads only a message's first packet, crashes on one that it does not know, and never acknowledges.

    With `pulse`, its points have pulse motors, which report these two states: at power-up, and during a throw.
    """

    def __init__(self, objects, unit_id="7", site_data="9c1f", pulse=None):
        self.pulse, self.throws, self.jammed = pulse, {}, set()
        self.kinds = dict(objects)
        at_first = {Kind.POINTS: pulse[0] if pulse else 0, Kind.INPUT: 1, Kind.OUTPUT: 2}
        self.states = {name: at_first[kind] for name, kind in objects.items()}
        self.off_at_s = {}
        self.out = b""
        self.say(unit_id, 1, b"\x01\x01" + site_data.encode() + b"\0")

    def say(self, name, packet_id, body):
        message = name.encode() + bytes([0, packet_id, len(body) + 3, 0]) + body
        self.out += bytes([len(message) + 1]) + message

    def report(self, name):
        state, kind = self.states[name], self.kinds[name]
        if kind is Kind.POINTS:
            self.say(name, 17, bytes([state, 2, 0, 0]))
        else:
            self.say(name, 20 if kind is Kind.INPUT else 22, bytes([state]))

    def change(self, name, state):
        if self.states[name] != state:
            self.states[name] = state
            self.report(name)

    def receive(self, data, now_s):
        while data:
            message, data = data[1 : data[0]], data[data[0] :]
            name, packet = message.split(b"\0", 1)
            name = name.decode()
            assert packet[0] in (1, 2, 5, 7, 10, 13, 17, 20, 22), f"the firmware crashed on packet {packet[0]}"
            if name not in self.kinds:
                continue
            if packet[0] == 7:
                self.report(name)
            elif packet[0] == 10 and self.pulse:
                self.change(name, self.pulse[1])
                self.throws[name] = now_s + 2.5, packet[3]
            elif packet[0] == 10:
                self.change(name, 3)
                self.change(name, packet[3])
            elif packet[0] == 13:
                self.change(name, packet[3])
                self.off_at_s[name] = now_s + (int.from_bytes(packet[4:6]) / 10 or float("inf"))

    def tick(self, now_s):
        for name, (done_s, hand) in self.throws.items():
            if done_s <= now_s:
                self.change(name, 3 if name in self.jammed else hand)
        for name, off_s in self.off_at_s.items():
            if off_s <= now_s:
                self.change(name, 2)


class Bench:
    """All three stations are firmware units. Unit 7, which is B, is the one that is tested."""

    def __init__(self, missing=(), occupied=(), **options):
        units = [UnitSetting(unit_id, place, IPOCS, "9c1f") for unit_id, place in zip("678", "ABC", strict=True)]
        site = Site(single_line(), "ABC", units)
        self.centre, self.now_s = Centre(site), 0.0
        objects = {name: kind for name, kind in site.units["7"].objects.items() if name not in missing}
        self.unit = Firmware(objects, **options)
        self.unit.states |= dict.fromkeys(occupied, 2)
        units = [self.unit, *(Firmware(site.units[unit_id].objects, unit_id) for unit_id in "68")]
        self.links = [(unit, self.centre.accept()) for unit in units]
        self.end = self.links[0][1]
        for _, end in self.links:
            end.connected(0.0)
        self.run(6)  # Circuits are clear only after the clear delay.

    def run(self, seconds, cut=False):
        for _ in range(seconds * 4):
            self.now_s += 0.25
            self.centre.advance(self.now_s)
            for unit, end in self.links:
                unit.tick(self.now_s)
                inward, unit.out, outward = unit.out, b"", end.bytes_to_send(self.now_s)
                if not (cut and unit is self.unit):
                    end.receive(inward, self.now_s)
                    unit.receive(outward, self.now_s)

    def shows(self, lamp, element):
        return next(each.state for each in self.centre.scan() if (each.lamp, each.element) == (lamp, element))

    def set_route_into_the_loop(self):
        self.unit.change("B:P11", 2)
        self.run(1)
        assert self.centre.control(Control(IndicationKind.ROUTE, "B:1R-T2", State.LOCKED), self.now_s) is None
        self.run(2)


def test_the_firmware_is_answered_with_its_own_version():
    end = Centre(Site(single_line(), "B", [UnitSetting("unit-7", "B", IPOCS, "9c1f")])).accept()
    end.connected(0.0)
    end.receive(Firmware({}, "unit-7").out, 0.0)
    assert end.bytes_to_send(0.0).startswith(b"\x0dunit-7\0\x02\x05\x00\x01\x01")


def test_points_state_zero_is_unknown():
    bench = Bench()
    assert (
        bench.shows(IndicationKind.LINK, "B") is State.ON
        and bench.shows(IndicationKind.POINTS, "B:P11") is State.UNKNOWN
    )


def shown_of(bench, points):
    return [each.state for each in bench.centre.take_indications() if each.element == points]


def test_a_pulse_motor_with_no_sensor_is_thrown_after_power_up_and_then_takes_routes():
    bench = Bench(pulse=(4, 3))
    bench.run(30)
    assert shown_of(bench, "B:P11") == [State.UNKNOWN, State.MOVING, State.NORMAL]
    assert bench.centre.control(Control(IndicationKind.ROUTE, "B:1R-T2", State.LOCKED), bench.now_s) is None
    bench.run(4)
    assert bench.shows(IndicationKind.SIGNAL, "B:1R") is State.PROCEED


def test_points_that_their_first_throw_does_not_cure_have_failed():
    bench = Bench(pulse=(4, 4))
    bench.unit.throws.clear()
    bench.run(30)
    assert shown_of(bench, "B:P11") == [State.UNKNOWN, State.MOVING, State.FAILED]


def test_undetected_points_are_not_thrown_under_a_vehicle_and_show_failed_until_it_has_gone():
    bench = Bench(pulse=(4, 3), occupied=["B:11T"])
    bench.run(120)
    assert not bench.unit.throws and bench.shows(IndicationKind.POINTS, "B:P11") is State.FAILED
    bench.unit.change("B:11T", 1)
    bench.run(10)
    assert bench.shows(IndicationKind.POINTS, "B:P11") is State.NORMAL


@pytest.mark.parametrize("jams", [False, True])
def test_a_sensed_pulse_motor_has_failed_only_if_it_is_still_undetected_after_its_throw(jams):
    bench = Bench(pulse=(2, 4))
    bench.unit.jammed |= {"B:P11"} if jams else set()
    bench.centre.take_indications()
    assert bench.centre.control(Control(IndicationKind.ROUTE, "B:1R-T2", State.LOCKED), bench.now_s) is None
    bench.run(2)
    assert bench.unit.states["B:P11"] == 4 and bench.shows(IndicationKind.SIGNAL, "B:1R") is State.STOP
    bench.run(10)
    assert shown_of(bench, "B:P11") == [State.MOVING, State.FAILED if jams else State.REVERSE]
    assert bench.shows(IndicationKind.SIGNAL, "B:1R") is (State.STOP if jams else State.PROCEED)


def test_a_route_is_set_over_the_firmware_and_stays_clear_until_a_train_enters():
    bench = Bench()
    bench.set_route_into_the_loop()
    assert bench.unit.states["B:P11"] == 1 and bench.shows(IndicationKind.SIGNAL, "B:1R") is State.PROCEED
    bench.centre.take_indications()
    bench.run(60)
    health = bench.centre.health()[1]
    assert bench.centre.take_indications() == [] and (health.up, health.retries) == (True, 0) and health.round_trip_s
    bench.unit.change("B:11T", 2)
    bench.run(1)
    assert bench.unit.states["B:1R"] == 2 and bench.shows(IndicationKind.SIGNAL, "B:1R") is State.STOP


def test_the_firmwares_signals_go_to_stop_by_themselves_when_the_centre_is_lost():
    bench = Bench()
    bench.set_route_into_the_loop()
    bench.run(4, cut=True)
    assert {bench.unit.states[name] for name, kind in bench.unit.kinds.items() if kind is Kind.OUTPUT} == {2}
    assert bench.end.closing and bench.shows(IndicationKind.LINK, "B") is State.OFF


def test_an_object_that_the_firmware_lacks_is_logged_and_stays_unknown():
    bench = Bench(missing=["B:11T"])
    bench.run(30)
    assert (
        bench.shows(IndicationKind.LINK, "B") is State.ON
        and bench.shows(IndicationKind.TRACK, "B:11T") is State.UNKNOWN
    )
    assert [event.name for event in bench.centre.take_events() if event.happening is Happening.SILENT_OBJECT] == [
        "B:11T"
    ]


@pytest.mark.parametrize("options", [{"unit_id": "99"}, {"site_data": "0000"}])
def test_the_firmware_is_refused_without_the_packet_that_would_crash_it(options):
    bench = Bench(**options)
    assert bench.end.closing and bench.shows(IndicationKind.LINK, "B") is State.OFF
    assert Happening.REFUSED in [event.happening for event in bench.centre.take_events()]


def test_closing_down_does_not_crash_the_firmware():
    bench = Bench()
    bench.end.close_down(bench.now_s)
    assert bench.end.bytes_to_send(bench.now_s) == b"" and bench.end.closing
