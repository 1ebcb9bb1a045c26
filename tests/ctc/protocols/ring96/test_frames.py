import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ctc.interlocking.interlocking import Interlocking
from ctc.layout.load import load_layout
from ctc.model.messages import Control, IndicationKind, State
from ctc.protocols.ends import BadFrame
from ctc.protocols.ring96.analyser import describe, split_capture
from ctc.protocols.ring96.frames import FLAG, FRAME_BYTES, Frame, Pair, Special, decode, encode, following
from ctc.protocols.ring96.plan import CONTROLS, STATES, NodePlan, RingPlan, share_out
from ctc.protocols.ring96.stream import Finder
from tests.kit.field import single_line
from tests.kit.shared import ROOT

quick = settings(max_examples=60, deadline=None, derandomize=True, database=None)
units = st.binary(max_size=390).map(lambda data: data.ljust(390, b"\x7e"))
frames = st.builds(
    Frame, st.sampled_from(Special), st.integers(1, 20), st.integers(1, 110), st.sampled_from(Pair), units
)
garbage = st.lists(st.binary(max_size=300) | st.just(FLAG) | frames.map(lambda it: encode(it)[:200]), max_size=5)


def written_out(head, units=""):
    """The CRC is worked bit by bit: polynomial 1021, from FFFF."""
    body, crc = bytes.fromhex(head) + bytes.fromhex(units).ljust(65 * 6, b"\0"), 0xFFFF
    for byte in body:
        crc ^= byte << 8
        for _ in range(8):
            crc = (crc << 1 ^ (0x1021 if crc & 0x8000 else 0)) & 0xFFFF
    return b"\x7e\x7e" + body + crc.to_bytes(2) + b"\x7e\x7e"


@pytest.mark.parametrize(
    ("data", "frame"),
    [
        (written_out("11 01 01 43"), Frame(Special.NORMAL, 1, 1, Pair.CONTROL)),
        (written_out("22 14 6E 49"), Frame(Special.BACKUP, 20, 110, Pair.INDICATION)),
    ],
)
def test_a_frame_has_the_flags_node_and_sequence_of_the_text(data, frame):
    assert encode(frame) == data and decode(data) == frame


def test_both_pairs_frames_fit_in_one_cycle_at_9600_bps():
    assert 2 * FRAME_BYTES * 10 < 9600


def test_the_sequence_runs_from_1_to_6e():
    assert [following(each) for each in (0, 0x6D, 0x6E)] == [1, 0x6E, 1]


def test_units_are_written_as_the_table_says():
    node = NodePlan(
        "A", [(IndicationKind.TRACK, "1T"), (IndicationKind.ROUTE, "1R"), (IndicationKind.SIGNAL, "1")], 7, 0
    )
    assert node.order(Control(IndicationKind.ROUTE, "1R", State.LOCKED), 0x0102) == bytes.fromhex("07 0102 0001 03")
    # From the lowest bit: occupied 10, used 100, stop 01.
    unit = bytes.fromhex("07 09") + node.check.to_bytes(2) + bytes((0b01_100_10, 0))
    counter, image = node.unpack(unit)
    assert [slot.read(image).state for slot in node.slots] == [State.OCCUPIED, State.USED, State.STOP]
    assert counter == 9 and node.pack(9, image) == unit


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (written_out("11 01 01 43")[:-1], "400 bytes, but there are 399"),
        (b"\x7f" + written_out("11 01 01 43")[1:], "7E 7E"),
        (written_out("33 01 01 43"), "special flag is 33"),
        (written_out("11 15 01 43"), "origin node is 21"),
        (written_out("11 01 6F 43"), "sequence number is 6F"),
        (written_out("11 01 01 00"), "pair is 00"),
        (written_out("11 01 01 43").replace(b"\0", b"\1", 1), "CRC"),
    ],
)
def test_a_bad_frame_is_refused_with_its_cause(data, cause):
    with pytest.raises(BadFrame, match=cause):
        describe(data)


@quick
@given(frames)
def test_any_frame_comes_back_the_same_and_can_be_described(frame):
    assert decode(encode(frame)) == frame
    assert json.dumps(describe(encode(frame), RingPlan(single_line(), "ABC")))


@quick
@given(garbage, st.lists(frames, min_size=1, max_size=3), st.integers(1, 900))
def test_garbage_in_any_split_hides_no_frame_and_is_not_kept(junk, sent, size):
    stream = b"".join(b"".join(junk) + encode(frame) for frame in sent)
    finder, found = Finder(FLAG, FRAME_BYTES, decode), []
    for at in range(0, len(stream), size):
        found += finder.feed(stream[at : at + size])
        assert len(finder.kept) < FRAME_BYTES
    assert found == sent
    pieces = split_capture(stream)
    assert b"".join(pieces) == stream and all(encode(frame) in pieces for frame in sent)


def test_the_analyser_names_controls_and_lamps_from_the_plan():
    plan = RingPlan(single_line(), "ABC")
    order = plan.nodes["B"].order(Control(IndicationKind.POINTS, "B:P11", State.REVERSE), 1)
    (unit,) = describe(written_out("11 01 01 43", order.hex()), plan)["units"]
    assert (unit["node"], unit["control"]) == (3, "points B:P11 reverse")
    node = plan.nodes["A"]
    image = node.pack(1, 2 << node.slot_of[IndicationKind.TRACK, "A:1T"].shift)
    (shown,) = describe(written_out("11 01 01 49", image.hex()), plan)["units"]
    assert {name: state for name, state in shown["lamps"].items() if state != "unknown"} == {"track A:1T": "occupied"}


def test_every_state_and_control_of_every_lamp_has_a_code_of_its_own():
    plan = RingPlan(single_line(), "ABC")
    assert {(row.lamp, row.element) for row in plan.rows()} == {
        (each.lamp, each.element) for each in Interlocking(single_line()).scan()
    }
    for node in plan.nodes.values():
        for slot in node.slots:
            for state in (State.UNKNOWN, *STATES[slot.lamp]):
                _, image = node.unpack(node.pack(0, slot.code(state) << slot.shift))
                assert slot.read(image).state is state and not image & ~slot.mask
                control = Control(slot.lamp, slot.element, state)
                unit = node.order(control, 1)
                assert (unit and node.control(unit)) == (control if state in CONTROLS.get(slot.lamp, ()) else None)


def test_a_large_railway_has_several_rings_and_too_large_a_ring_is_refused():
    east = load_layout(ROOT / "data" / "railways" / "east")
    places = list(east.tracks_at)
    rings = share_out(east, places)
    assert len(rings) > 1 and [place for ring in rings for place in ring.nodes] == places
    for wrong, cause in (
        (places[:20], "1 to 19 stations"),
        (places[: len(rings[0].nodes) + 1], "65 units are used up"),
        (places[:1] * 2, "twice"),
        (["nowhere"], "not a controlled place"),
    ):
        with pytest.raises(ValueError, match=cause):
            RingPlan(east, wrong)
