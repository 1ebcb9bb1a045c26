"""The centre against controllers whose equipment the test works by hand."""

import pytest

from ctc.base.refusal import Reason
from ctc.interlocking.crossings import CLOSING_S
from ctc.interlocking.detection import CLEAR_DELAY_S
from ctc.interlocking.interlocking import Interlocking
from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.protocols.ocs.centre import Centre
from ctc.protocols.ocs.codec import encode
from ctc.protocols.ocs.controller import Controller
from ctc.protocols.ocs.objects import Contact, Reading
from ctc.protocols.ocs.packets import Id, Packet
from ctc.protocols.ocs.site import Site, UnitSetting
from ctc.protocols.ocs.trackside import Trackside
from ctc.protocols.ocs.wire import Wire
from tests.kit.field import single_line

LINE = "A-B:L1"


class Rig:
    """Points and crossings do as they are told at once. `ordered` has the last order to each object."""

    def __init__(self, places="ABC", units=(), occupied=(), speed=1.0):
        self.site = Site(single_line(), places, units)
        self.centre, self.trackside = Centre(self.site, speed=speed), Trackside(self.site)
        self.wires = {name: Wire(each, self.centre.accept()) for name, each in self.trackside.controllers.items()}
        self.now_s, self.ordered, self.told = 0.0, {}, []
        self.lamps = {(each.lamp, each.element): each.state for each in self.centre.scan()}
        readings = [Reading(each.lamp, each.element, each.state) for each in Interlocking(single_line()).scan()]
        readings += [Reading(Contact.GRANT, line, State.OFF) for line in self.site.boundaries]
        for reading in readings + [Reading(IndicationKind.TRACK, circuit, State.OCCUPIED) for circuit in occupied]:
            self.trackside.sense(reading, 0.0)
        self.settle()
        self.wait(CLEAR_DELAY_S / speed)

    def settle(self):
        for _ in range(4):
            for wire in self.wires.values():
                wire.run(self.now_s)
                for order in self.trackside.take_orders(wire.controller):
                    self.ordered[order.subject, order.element] = order.state
                    self.trackside.sense(order, self.now_s)
        self.told += (told := self.centre.take_indications())
        self.lamps |= {(each.lamp, each.element): each.state for each in told}

    def wait(self, seconds):
        until_s = self.now_s + seconds
        while self.now_s < until_s:
            self.now_s = min(until_s, self.centre.next_due_s(), *(wire.next_due_s() for wire in self.wires.values()))
            self.centre.advance(self.now_s)
            self.settle()

    def control(self, lamp, element, state):
        refusal = self.centre.control(Control(lamp, element, state), self.now_s)
        self.settle()
        return refusal and refusal.reason

    def set(self, route):
        return self.control(IndicationKind.ROUTE, route, State.LOCKED)

    def sense(self, subject, element, state):
        self.trackside.sense(Reading(subject, element, state), self.now_s)
        self.settle()
        self.wait(CLEAR_DELAY_S * (state is State.CLEAR))

    def cut(self, unit):
        self.wires[unit].cut(self.now_s)

    def mend(self, unit):
        self.wires[unit].mend(self.now_s)
        self.wait(2 + CLEAR_DELAY_S)

    def lit(self, signal):
        return self.ordered.get((IndicationKind.SIGNAL, signal)) is State.PROCEED


def test_nothing_is_known_until_a_unit_connects_and_then_all_is_as_the_interlocking_has_it():
    before = Centre(Site(single_line(), "ABC")).scan()
    assert {each.state for each in before} == {State.UNKNOWN, State.OFF}
    assert {each.lamp for each in before if each.state is State.OFF} == {IndicationKind.LINK}
    links = {(IndicationKind.LINK, place): State.ON for place in "ABC"}
    assert Rig().lamps == {(each.lamp, each.element): each.state for each in Interlocking(single_line()).scan()} | links


def test_a_route_throws_its_points_and_then_clears_its_signal():
    rig = Rig()
    rig.told.clear()
    assert rig.set("B:1R-T2") is None
    assert rig.ordered[IndicationKind.POINTS, "B:P11"] is State.REVERSE and rig.lit("B:1R")
    states = [each.state for each in rig.told if each.lamp is not IndicationKind.LOCK]
    assert states == [State.SETTING, State.MOVING, State.REVERSE, State.LOCKED, State.PROCEED]


@pytest.mark.parametrize(
    ("name", "status", "lamp"),
    [
        ("B:1T", Packet(Id.INPUT_STATUS, (3,)), IndicationKind.TRACK),
        ("B:1T", Packet(Id.INPUT_STATUS, (9,)), IndicationKind.TRACK),
        ("B:1T", Packet(Id.CONTROLLER_STATUS, (1,)), IndicationKind.TRACK),
        ("B:P11", Packet(Id.POINTS_STATUS, (0, 2, 0)), IndicationKind.POINTS),
        ("B:P11", Packet(Id.POINTS_STATUS, (2, 1, 0)), IndicationKind.POINTS),
        ("B:P11", Packet(Id.POINTS_STATUS, (2, 3, 0)), IndicationKind.POINTS),
    ],
)
def test_an_object_that_is_not_known_puts_the_signal_to_stop(name, status, lamp):
    rig = Rig()
    rig.set("B:1R-T1")
    assert rig.lit("B:1R")
    rig.wires["unit-B"].centre.receive(encode(name, status), 0.0)
    rig.settle()
    assert not rig.lit("B:1R") and rig.lamps[lamp, name] is State.UNKNOWN


def test_other_equipment_is_shown_as_it_reports():
    rig = Rig()
    changes = [(IndicationKind.WIND, "A:W1", state) for state in (State.CAUTION, State.DANGER, State.OFF, State.DANGER)]
    changes += [(IndicationKind.ELECTRIC_LOCK, "B:K1", State.REVERSE), (IndicationKind.POWER, "B:OH", State.OFF)]
    changes += [
        (IndicationKind.FAULT, "B:X1", State.ON),
        (IndicationKind.FAULT, "C", State.ON),
        (IndicationKind.BLOCK, "C:T1", State.ON),
    ]
    rig.told.clear()
    for lamp, element, state in changes:
        rig.sense(lamp, element, state)
        assert rig.lamps[lamp, element] is state
    assert State.UNKNOWN not in {each.state for each in rig.told}


def test_a_starting_route_closes_its_crossing():
    rig = Rig()
    assert rig.ordered[IndicationKind.CROSSING, "A:X1"] is State.OFF
    rig.set("A:11R-B1")
    assert rig.ordered[IndicationKind.CROSSING, "A:X1"] is rig.lamps[IndicationKind.CROSSING, "A:X1"] is State.ON


def test_a_lost_place_is_unknown_and_safe_at_both_ends_until_a_full_scan():
    rig = Rig()
    rig.set("B:1R-T1")
    rig.cut("unit-B")
    rig.wait(5)
    at_b = [key for key in rig.lamps if single_line().place_of[key[1]] == "B" and key[0] is not IndicationKind.LINK]
    assert rig.lamps[IndicationKind.LINK, "B"] is State.OFF and {rig.lamps[key] for key in at_b} == {State.UNKNOWN}
    assert [health.up for health in rig.centre.health()] == [True, False, True]
    assert not rig.lit("B:1R") and rig.ordered[IndicationKind.CROSSING, "B:X1"] is State.ON
    assert rig.set("B:11R-B1") is Reason.NO_INDICATION
    rig.sense(IndicationKind.TRACK, "B:2T", State.OCCUPIED)
    rig.told.clear()
    rig.mend("unit-B")
    scan = rig.told[rig.told.index(Indication(IndicationKind.LINK, "B", State.ON)) :]
    assert set(at_b) <= {(each.lamp, each.element) for each in scan if each.state is not State.UNKNOWN}
    assert (
        rig.lamps[IndicationKind.TRACK, "B:2T"] is State.OCCUPIED
        and rig.lamps[IndicationKind.ROUTE, "B:11R-B1"] is State.FREE
    )
    assert rig.lit("B:1R") and rig.ordered[IndicationKind.CROSSING, "B:X1"] is State.OFF


def test_a_place_is_lost_with_any_one_of_its_units():
    rig = Rig(units=[UnitSetting("1", "B"), UnitSetting("2", "B", objects=("B:P21",))])
    rig.set("B:1R-T1")
    rig.cut("2")
    rig.wait(5)
    assert rig.lamps[IndicationKind.LINK, "B"] is State.OFF and not rig.lit("B:1R")
    rig.mend("2")
    assert rig.lit("B:1R")


def test_a_unit_that_connects_again_replaces_its_old_connection():
    rig = Rig()
    old = rig.wires["unit-B"].centre
    rig.told.clear()
    rig.wires["unit-B"] = Wire(Controller(rig.site.units["unit-B"]), rig.centre.accept())
    rig.settle()
    assert old.closing and old in rig.centre.take_woken()
    old.disconnected(0.0)
    rig.settle()
    assert [each.state for each in rig.told if each.lamp is IndicationKind.LINK] == [State.OFF, State.ON]


def test_a_line_has_one_direction_lock_which_sees_the_blocks_of_both_its_places():
    rig = Rig()
    assert rig.set("A:11R-B1") is None
    assert rig.set("B:11L-A1") is Reason.OPPOSING_DIRECTION
    rig.control(IndicationKind.ROUTE, "A:11R-B1", State.FREE)
    rig.sense(IndicationKind.TRACK, "A:B1-2T", State.OCCUPIED)
    assert rig.set("B:11L-A1") is Reason.OPPOSING_DIRECTION
    rig.sense(IndicationKind.TRACK, "A:B1-2T", State.CLEAR)
    assert rig.set("B:11L-A1") is None


def test_a_cancelled_route_is_held_until_its_signal_is_reported_at_stop():
    rig = Rig()
    rig.set("A:11R-B1")
    rig.wait(CLOSING_S)
    rig.cut("unit-A")
    rig.control(IndicationKind.ROUTE, "A:11R-B1", State.FREE)
    assert rig.lit("A:11R") and rig.lamps[IndicationKind.ROUTE, "A:11R-B1"] is State.LOCKED
    assert rig.set("B:11L-A1") is Reason.OPPOSING_DIRECTION
    rig.wait(10)
    rig.mend("unit-A")
    assert not rig.lit("A:11R") and rig.lamps[IndicationKind.ROUTE, "A:11R-B1"] is State.RELEASING


def test_a_route_that_a_train_used_unseen_does_not_clear_for_the_next_train():
    rig = Rig()
    rig.sense(IndicationKind.TRACK, "B:A1-1T", State.OCCUPIED)
    rig.set("B:1R-T1")
    rig.cut("unit-B")
    rig.wait(30)
    rig.sense(IndicationKind.TRACK, "B:A1-1T", State.CLEAR)
    rig.mend("unit-B")
    assert rig.lamps[IndicationKind.ROUTE, "B:1R-T1"] is State.FREE and not rig.lit("B:1R")


def test_a_route_whose_points_never_got_their_order_is_cancelled_and_the_order_is_not_sent_late():
    rig = Rig()
    rig.cut("unit-B")
    rig.set("B:1R-T2")
    rig.wait(30)
    rig.mend("unit-B")
    assert (
        rig.lamps[IndicationKind.ROUTE, "B:1R-T2"] is State.FREE and (IndicationKind.POINTS, "B:P11") not in rig.ordered
    )


def test_points_that_already_lie_as_ordered_are_asked_and_the_route_locks():
    rig = Rig()
    rig.sense(IndicationKind.POINTS, "B:P11", State.REVERSE)
    rig.set("B:1R-T2")
    rig.wait(3)
    assert rig.lit("B:1R")


def test_at_start_up_no_route_is_set_where_a_train_may_be_running_on_an_old_one():
    rig = Rig(occupied=["B:A1-1T", "C:11T"])
    assert rig.set("B:1R-T1") is rig.control(IndicationKind.POINTS, "B:P11", State.REVERSE) is Reason.NO_INDICATION
    rig.wait(rig.centre.hosted.interlocking.approaches.release_s)
    assert rig.set("B:1R-T1") is None
    assert rig.control(IndicationKind.POINTS, "C:P11", State.NORMAL) is Reason.NO_INDICATION
    rig.centre.vouch_for_place("C", rig.now_s)
    assert rig.set("C:1R-T1") is Reason.OCCUPIED


@pytest.mark.parametrize("vouched", [False, True])
def test_at_start_up_an_occupied_line_has_no_direction_until_it_is_empty_or_vouched_for(vouched):
    rig = Rig(occupied=["B:A1-1T"])
    rig.wait(300)
    forward, backward = (
        single_line().lines[LINE].blocks[1].forward_signal,
        single_line().lines[LINE].blocks[1].backward_signal,
    )
    assert rig.lamps[IndicationKind.DIRECTION, LINE] is State.UNKNOWN and not rig.lit(forward) and not rig.lit(backward)
    assert rig.set("A:11R-B1") is Reason.NO_INDICATION
    if vouched:
        rig.centre.vouch_for_line(LINE, False, rig.now_s)
        assert rig.set("A:11R-B1") is Reason.OPPOSING_DIRECTION and rig.lit(backward)
    else:
        rig.sense(IndicationKind.TRACK, "B:A1-1T", State.CLEAR)
        assert rig.set("A:11R-B1") is None and rig.lit(forward)
    assert rig.lamps[IndicationKind.DIRECTION, LINE] is (State.BACKWARD if vouched else State.FORWARD)


def test_a_route_towards_another_interlocking_needs_its_grant_for_as_long_as_the_signal_is_clear():
    rig = Rig("A")
    rig.set("A:11R-B1")
    assert rig.ordered[Contact.REQUEST, LINE] is State.ON and rig.lamps[IndicationKind.ROUTE, "A:11R-B1"] is State.FREE
    rig.sense(Contact.GRANT, LINE, State.ON)
    rig.wait(CLOSING_S)
    assert rig.lit("A:11R") and (Contact.GIVE_BACK, LINE) not in rig.ordered
    rig.sense(Contact.GRANT, LINE, State.OFF)
    assert not rig.lit("A:11R")


def test_a_grant_that_is_being_given_back_is_not_used_again():
    rig = Rig("A")
    rig.set("A:11R-B1")
    rig.sense(Contact.GRANT, LINE, State.ON)
    rig.control(IndicationKind.ROUTE, "A:11R-B1", State.FREE)
    rig.set("A:11R-B1")
    assert rig.ordered[Contact.GIVE_BACK, LINE] is State.ON and not rig.lit("A:11R")
    rig.sense(Contact.GRANT, LINE, State.OFF)
    rig.sense(Contact.GRANT, LINE, State.ON)
    rig.wait(CLOSING_S)
    assert rig.lit("A:11R")


@pytest.mark.parametrize("cancelled", [False, True])
def test_a_grant_that_comes_too_late_sets_no_route_and_is_given_back(cancelled):
    rig = Rig("A")
    rig.set("A:11R-B1")
    if cancelled:
        rig.control(IndicationKind.ROUTE, "A:11R-B1", State.FREE)
    else:
        rig.wait(10)
    rig.sense(Contact.GRANT, LINE, State.ON)
    assert (
        rig.lamps[IndicationKind.ROUTE, "A:11R-B1"] is State.FREE and rig.ordered[Contact.GIVE_BACK, LINE] is State.ON
    )


def test_a_control_for_a_place_that_is_not_on_ocs_is_refused():
    rig = Rig("A")
    assert rig.set("B:1R-T1") is rig.set("nowhere") is Reason.NOT_FOUND


def test_against_a_sped_up_field_approach_locking_keeps_railway_time():
    held_s = []
    for speed in (1.0, 7.0):
        rig = Rig(speed=speed)
        rig.set("B:1R-T1")
        rig.sense(IndicationKind.TRACK, "B:A1-1T", State.OCCUPIED)
        rig.control(IndicationKind.ROUTE, "B:1R-T1", State.FREE)
        assert rig.lamps[IndicationKind.ROUTE, "B:1R-T1"] is State.RELEASING
        cancelled_s = rig.now_s
        while rig.lamps[IndicationKind.ROUTE, "B:1R-T1"] is not State.FREE:
            rig.wait(rig.centre.next_due_s() - rig.now_s)
        held_s.append((rig.now_s - cancelled_s) * speed)
    assert held_s[0] == pytest.approx(held_s[1])


def test_a_circuit_that_reads_clear_when_its_unit_connects_is_unknown_for_the_clear_delay():
    rig = Rig()
    rig.sense(IndicationKind.TRACK, "B:1T", State.OCCUPIED)
    rig.cut("unit-B")
    rig.wait(10)
    rig.trackside.sense(Reading(IndicationKind.TRACK, "B:1T", State.CLEAR), rig.now_s)
    rig.wires["unit-B"].mend(rig.now_s)
    rig.wait(4)
    assert rig.lamps[IndicationKind.LINK, "B"] is State.ON and rig.set("B:1R-T1") is Reason.OCCUPIED
    rig.wait(3)
    assert rig.set("B:1R-T1") is None


def test_a_train_that_vanishes_on_the_line_holds_it_until_the_dispatcher_vouches():
    rig = Rig()
    for circuit, state in ("A:B1-1T", State.OCCUPIED), ("A:B1-2T", State.OCCUPIED), ("A:B1-1T", State.CLEAR):
        rig.sense(IndicationKind.TRACK, circuit, state)
    rig.sense(IndicationKind.TRACK, "A:B1-2T", State.CLEAR)
    rig.wait(120)
    assert rig.set("B:11L-A1") is Reason.OPPOSING_DIRECTION and rig.lamps[IndicationKind.FAULT, "A"] is State.ON
    assert rig.control(IndicationKind.TRACK, "A:B1-2T", State.CLEAR) is None and rig.set("B:11L-A1") is None


def test_a_train_that_is_lifted_off_at_a_platform_frees_its_track_after_half_a_minute():
    rig = Rig()
    rig.centre.admit("B:T1", True, rig.now_s)
    rig.sense(IndicationKind.TRACK, "B:1T", State.OCCUPIED)
    rig.sense(IndicationKind.TRACK, "B:1T", State.CLEAR)
    rig.wait(29.9 - CLEAR_DELAY_S)
    assert rig.set("B:1R-T1") is Reason.OCCUPIED and rig.lamps[IndicationKind.FAULT, "B"] is State.OFF
    rig.wait(0.2)
    assert rig.set("B:1R-T1") is None


def test_a_starting_signal_is_not_lit_while_its_crossing_reports_open():
    rig = Rig()
    rig.set("A:11R-B1")
    rig.sense(IndicationKind.CROSSING, "A:X1", State.OFF)
    rig.wait(2 * CLOSING_S)
    assert not rig.lit("A:11R")
    rig.sense(IndicationKind.CROSSING, "A:X1", State.ON)
    assert rig.lit("A:11R")


@pytest.mark.parametrize(
    ("hindrance", "before", "after"),
    [
        ((IndicationKind.TRACK, "B:11T"), State.OCCUPIED, State.CLEAR),
        ((IndicationKind.ROUTE, "B:1R-T1"), State.LOCKED, State.FREE),
        ((IndicationKind.MAINTENANCE, "B"), State.ON, State.OFF),
        ((IndicationKind.MODE, "B"), State.LOCAL, State.AUTOMATIC),
    ],
)
def test_points_that_come_back_undetected_are_thrown_only_when_the_dispatcher_could_throw_them(
    hindrance, before, after
):
    rig = Rig()
    change = rig.sense if hindrance[0] is IndicationKind.TRACK else rig.control
    change(*hindrance, before)
    rig.cut("unit-B")
    rig.wait(10)
    rig.sense(IndicationKind.POINTS, "B:P11", State.FAILED)
    rig.mend("unit-B")
    rig.wait(20)
    assert (IndicationKind.POINTS, "B:P11") not in rig.ordered and not rig.lit("B:1R")
    change(*hindrance, after)
    rig.wait(1)
    assert rig.ordered[IndicationKind.POINTS, "B:P11"] is rig.lamps[IndicationKind.POINTS, "B:P11"] is State.NORMAL
