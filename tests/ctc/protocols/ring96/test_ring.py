"""The centre and three stations, each a device of its own, joined by byte streams."""

from random import Random

import pytest

from ctc.interlocking.interlocking import Interlocking
from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.protocols.ring96.centre import RingCentre
from ctc.protocols.ring96.frames import Frame, Pair, Special, decode, encode
from ctc.protocols.ring96.plan import RingPlan
from ctc.protocols.ring96.side import Way
from ctc.protocols.ring96.stations import Stations
from tests.kit.field import single_line
from tests.kit.railways import layout

SET, CANCEL = (Control(IndicationKind.ROUTE, "B:1R-T1", state) for state in (State.LOCKED, State.FREE))
OCCUPIED, CLEAR = (Indication(IndicationKind.TRACK, "B:1T", state) for state in (State.OCCUPIED, State.CLEAR))


class Ring:
    """Cable 0 joins the centre to A, and cable 3 joins C to the centre. Time goes in steps of 1/64 s."""

    def __init__(self, field=None):
        field = field or single_line()
        self.centre = RingCentre(RingPlan(single_line(), "ABC"))
        self.stations = {place: Stations(RingPlan(field, "ABC"), [place]) for place in "ABC"}
        row = [self.centre, *self.stations.values(), self.centre]
        self.cables = [(row[at].right, row[at + 1].left) for at in range(4)]
        self.now_s, self.cut, self.told, self.obeyed, self.heard = 0.0, set(), [], [], []
        for indication in Interlocking(field).scan():
            self.report(indication)
        for cable in self.cables:
            for side in cable:
                side.connected(0.0)
        self.run(1.5)
        self.first, self.told = self.told, []

    def report(self, *indications):
        for indication in indications:
            self.stations[indication.element[0]].report(indication)

    def run(self, to_s):
        directed = [(at, *cable) for at, cable in enumerate(self.cables)]
        directed += [(at, far, near) for at, near, far in reversed(directed)]
        while self.now_s < to_s:
            for at, sender, receiver in directed:
                if sender.next_due_s() <= self.now_s and (data := sender.bytes_to_send(self.now_s)):
                    if at not in self.cut:
                        receiver.receive(data, self.now_s)
                    if receiver is self.centre.left and at not in self.cut:
                        self.heard.append((self.now_s, data))
            self.told += [(self.now_s, each) for each in self.centre.take_indications()]
            self.obeyed += [(self.now_s, each) for it in self.stations.values() for each in it.take_controls()]
            self.now_s += 1 / 64
        return self

    def control(self, *controls):
        for control in controls:
            self.centre.control(control, self.now_s)
        return self

    def links(self):
        return [(time_s, each.element, each.state) for time_s, each in self.told if each.lamp is IndicationKind.LINK]


def test_the_centre_believes_a_station_after_two_receptions_and_then_has_its_whole_picture():
    ring = Ring()
    assert {time_s for time_s, _ in ring.first} == {1.0}
    links = {Indication(IndicationKind.LINK, place, State.ON) for place in "ABC"}
    assert {each for _, each in ring.first} == set(ring.centre.scan()) == links | {*Interlocking(single_line()).scan()}


def test_a_control_is_obeyed_once_at_its_second_reception_with_a_pulse_of_3_s():
    ring = Ring().control(SET).run(4)
    node = ring.stations["B"].nodes["B"]
    assert (node.outputs(5.9), node.outputs(6.0)) == ([SET], [])
    assert ring.run(40).obeyed == [(3.0, SET)]


def test_a_control_is_repeated_until_it_is_answered():
    unanswered, answered = Ring().control(SET).run(7), Ring().control(SET).run(3.5)
    answered.report(Indication(IndicationKind.ROUTE, SET.element, State.SETTING))
    assert answered.run(7).centre.idle and not unanswered.centre.idle
    assert unanswered.run(11.5).centre.idle


def test_controls_of_one_route_are_obeyed_in_their_order():
    assert [control for _, control in Ring().control(SET, CANCEL, SET).run(20).obeyed] == [SET, CANCEL, SET]


@pytest.mark.parametrize(("mended_s", "obeyed"), [(8.5, [(10.0, SET)]), (9.5, [])])
def test_a_control_is_never_obeyed_more_than_10_s_after_it_was_given(mended_s, obeyed):
    ring = Ring().control(SET)
    ring.cut = {1, 2}
    ring.run(mended_s).cut.clear()
    assert ring.run(30).obeyed == obeyed


def test_frames_that_were_held_up_on_the_way_control_nothing():
    ring = Ring().control(SET)
    late = [ring.centre.right.bytes_to_send(time_s) for time_s in (2.0, 3.0, 4.0)]
    station = ring.stations["B"]
    station.left.receive(late[0], 2.0)
    station.left.receive(late[1] + late[2], 30.0)
    assert station.take_controls() == []


def test_more_controls_than_a_frame_holds_wait_their_turn():
    ring = Ring().control(*[SET] * 65).run(6).control(CANCEL).run(20)
    assert ring.obeyed == [(3.0, SET), (12.0, CANCEL)]


def test_an_occupation_shorter_than_a_cycle_still_reaches_the_centre():
    ring = Ring()
    ring.report(OCCUPIED, CLEAR)
    assert ring.run(10).told == [(3.0, OCCUPIED), (5.0, CLEAR)]


def test_a_lamp_that_flickers_fast_delays_the_truth_by_only_a_few_cycles():
    ring = Ring()
    ring.report(*[OCCUPIED, CLEAR] * 1000, OCCUPIED)
    assert ring.run(10).told[-1][1] == OCCUPIED and ring.stations["B"].idle(10.0)


def test_an_image_that_comes_once_or_in_a_repeated_frame_is_not_believed():
    ring = Ring()
    ring.report(OCCUPIED)
    ring.run(2.5).centre.left.receive(ring.heard[-1][1], 2.5)
    assert ring.told == ring.centre.take_indications() == []


def test_an_older_image_from_the_other_way_round_does_not_undo_a_newer():
    ring = Ring()
    old = [data for _, data in ring.heard]
    ring.report(OCCUPIED)
    ring.run(4).centre.right.receive(b"".join(old), 4.0)
    assert ring.centre.take_indications() == [] and OCCUPIED in ring.centre.scan()


@pytest.mark.parametrize("cable", range(4))
def test_one_break_loses_no_station_and_backup_frames_show_where_it_is(cable):
    ring = Ring()
    ring.cut = {cable}
    ring.control(SET).run(10).report(OCCUPIED)
    assert [each for _, each in ring.run(20).told] == [OCCUPIED] and ring.obeyed == [(3.0, SET)]
    beside = {Way.R: cable + 2, Way.L: cable + 1}
    assert ring.centre.backups == {way: node for way, node in beside.items() if 2 <= node <= 4}
    ring.cut.clear()
    assert ring.run(30).centre.backups == {} and ring.links() == []


def test_the_first_node_beyond_a_break_sends_flag_22_each_cycle_after_four_silent_ones():
    ring = Ring()
    ring.cut, ring.heard = {0}, []
    frames = [(int(time_s), decode(data[:400])) for time_s, data in ring.run(8).heard]
    assert [(time_s, it.special, it.origin) for time_s, it in frames] == [(5, 0x22, 2), (6, 0x22, 2), (7, 0x22, 2)]


def test_a_station_between_two_breaks_is_lost_and_comes_back_with_a_full_scan():
    ring = Ring()
    ring.cut = {1, 2}
    ring.run(15).control(SET).report(OCCUPIED)
    assert Indication(IndicationKind.TRACK, "B:1T", State.UNKNOWN) in ring.centre.scan()
    assert [link.up for link in ring.centre.health()] == [True, False, True]
    ring.cut.clear()
    assert ring.run(30).links() == [(9.0, "B", State.OFF), (16.0, "B", State.ON)]
    assert (16.0, OCCUPIED) in ring.told and ring.obeyed == []


def test_a_bypassed_station_is_lost_alone_and_comes_back_with_no_old_news():
    ring = Ring()
    ring.report(OCCUPIED, CLEAR, Indication(IndicationKind.LINK, "B", State.OFF))
    ring.control(SET).run(20).report(Indication(IndicationKind.LINK, "B", State.ON))
    assert ring.run(30).links() == [(9.0, "B", State.OFF), (21.0, "B", State.ON)]
    assert ring.obeyed == [] and OCCUPIED not in [each for _, each in ring.told]


def test_stations_with_another_table_are_never_believed():
    ring = Ring(layout("A:3 -5- B:2 -3- C:2")).run(10)
    assert not any(link.up for link in ring.centre.health()) and ring.centre.health()[0].rejected


def test_sound_frames_of_nonsense_crash_neither_end_and_show_nothing():
    ring, dice = Ring(), Random(1)
    for step in range(300):
        units = b"".join(bytes((dice.randint(2, 4),)) + Random(step // 2 + at).randbytes(5) for at in range(65))
        for pair in Pair:
            data = encode(Frame(Special.NORMAL, 1, step % 110 + 1, pair, units))
            ring.stations["B"].left.receive(data, 2.0 + step)
            ring.centre.left.receive(data, 2.0 + step)
    assert ring.centre.take_indications() == ring.stations["B"].take_controls() == []
    assert ring.stations["B"].nodes["B"].rejected
