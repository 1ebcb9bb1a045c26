"""The tests of section 4, with an analyser on the line. Bit numbers and bytes are read from 3.6 and 3.7.

4.4.1 1) to 3): each message and each control is sent, acted on, and seen by the analyser.
4.4.1 4): each indication is. 4.4.2: each request is answered, and the analyser agrees with both ends.
"""

import json

import pytest

from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.protocols.ends import BadFrame
from ctc.protocols.krsa import bits
from ctc.protocols.krsa import messages as m
from ctc.protocols.krsa.analyser import Piece, describe, split_capture
from ctc.protocols.krsa.elements import ElementTable
from ctc.protocols.krsa.settings import DEFAULTS, Settings
from tests.ctc.protocols.krsa.bench import CONCENTRATOR, LAYOUT, LDTS, OUTSIDE, Bench, crc, frame, harbour, occupied

CONTROL_BITS = {
    0x01: {0: "CTL", 1: "ECTC", 2: "ERC", 3: "RCT", 6: "RCA", 7: "LTCA"},
    0x02: {0: "PON", 1: "POR"},
    0x03: {0: "TRS", 1: "TRR", 2: "TTB", 3: "TTCB", 5: "RRS"},
    0x04: {0: "SRS", 1: "SRR", 5: "ShRRS"},
    0x05: {0: "SRS", 1: "SRA", 2: "SRO", 3: "SRD"},
    0x06: {0: "RRER", 2: "IRRR"},
    0x07: {0: "E1R", 1: "E2R"},
    0x08: {4: "SHOFF", 5: "SHON"},
    0x09: {4: "ASOF", 5: "ASO"},
    0x0A: {5: "PHO", 6: "PHOF"},
}
INDICATION_BITS = {
    bits.POINTS: {0: "NP", 1: "RP", 2: "LK", 3: "PF", 4: "MN", 5: "MR", 6: "WRN", 7: "WRR"},
    bits.MAIN_SIGNAL: {0: "SG", 1: "SF", 2: "YGS", 3: "TTB", 4: "AL", 5: "CG", 6: "PK", 7: "YYS"},
    bits.SHUNT_SIGNAL: {0: "SSG", 1: "SSF", 4: "AL", 5: "NCS", 6: "PK"},
    bits.BLOCK_SIGNAL: {0: "BF", 1: "BSG"},
    bits.YARD_SIGNAL: {0: "HBG", 1: "HBF", 2: "YGS", 7: "YYS"},
    bits.ROUTE: {0: "RTTB", 7: "RLK"},
    bits.TRACK: {0: "TK", 1: "TCY", 2: "TCG", 4: "TCF", 6: "ERTC"},
    bits.DIRECTION: {0: "PYF", 1: "PY", 2: "PR", 3: "PRF"},
    bits.MODE: {0: "LOC", 1: "MR", 2: "REM", 3: "ML", 4: "RC", 5: "MRC"},
    bits.CROSSING: {0: "RC"},
    bits.EIS: {0: "PR", 1: "PO", 2: "PRU", 5: "SRU", 6: "SR", 7: "SO"},
    bits.LDTS: {0: "SR", 1: "SO", 2: "SL", 4: "PR", 5: "PO", 6: "PL"},
    bits.SUPPLY: {0: "N1", 1: "N2", 2: "REC", 3: "UPS", 4: "C", 5: "N1A", 6: "N2A", 7: "SSPO"},
    bits.ALL_STOP: {0: "SES"},
    bits.OBSTACLE: {0: "OBF", 1: "OBA"},
    bits.DRAGGING: {0: "DRF", 1: "DRA"},
    bits.NEUTRAL_SECTION: {0: "ISF", 1: "ISA"},
    bits.HEATER: {0: "PHC", 1: "PHO", 7: "PHF"},
    bits.OTHER: {0: "SF", 1: "PF", 2: "TF", 3: "DOOR", 4: "SPP", 5: "NPP", 6: "FUSE"},
}


def test_each_of_the_19_indication_types_has_the_standards_bits():
    assert len(INDICATION_BITS) == 19
    for kind, names in INDICATION_BITS.items():
        assert {bit: kind.names(1 << bit)[0] for bit in range(8) if kind.standard >> bit & 1} == names


def test_every_bit_of_every_control_code_is_sent_answered_and_named():
    bench = Bench(settings=CONCENTRATOR).started()
    for code, names in CONTROL_BITS.items():
        assert bits.CONTROLS[code].standard == sum(1 << bit for bit in names)
        for bit, name in names.items():
            bench.traffic.clear()
            bench.centre.send("B", m.Command(code, 2, 1 << bit), bench.now_s)
            bench.run(0.25)
            request, reply = bench.traffic[0][3], bench.traffic[1][3]
            assert request == frame(f"04 {request[2]:02X} 30 01  {code:02X} 0002 {1 << bit:02X}")
            assert reply == frame(f"00 {request[2]:02X} 31 01")
            assert describe(request, CONCENTRATOR)["Data"]["Bits"] == [name]
            assert bench.station.take_others() == [("B", m.Command(code, 2, 1 << bit))]
    assert bench.executed() == []  # Element 2 is the power supply, which takes none of them.


def test_every_bit_of_every_element_of_a_station_is_sent_received_and_named():
    bench = Bench(harbour(), "MIL").started()
    table = bench.centre.tables["MIL"]
    for key, element in table.elements.items():
        for bit, name in INDICATION_BITS.get(element.kind, {}).items():
            bench.station.stations["MIL"].show(key, 0)
            bench.station.stations["MIL"].show(key, 1 << bit)
            bench.run(0.25)
            seen = describe(bench.traffic[-1][3], DEFAULTS, table)["Data"][-1]
            assert (seen["Element ID"], seen["Element"], seen["Bits"]) == (key, element.subject, [name])
            assert bench.centre.state("MIL", key) == 1 << bit


@pytest.mark.parametrize(
    ("settings", "codes"),
    [
        (DEFAULTS, "10 20 30 40 50 60 80  11 21 31 41 61"),
        (LDTS, "10 20 30 40 50 60 70 80 BB  11 21 31 41 61 71"),
        (CONCENTRATOR, "10 20 22 30 40 50 60 80  11 21 31 41 51 61 81"),
    ],
)
def test_every_message_of_a_form_crosses_the_line_and_the_analyser_agrees(settings, codes):
    bench = Bench(settings=settings, standby=settings.numbered)
    bench.run(0.1)
    tde = m.Tde(1, m.TdeType.ARRIVAL, 0, 2, 3, 4, bytes(4), 5, 6, bytes(4))
    numbers = m.EnterTrain(30, "A0001"), m.RenumberTrain("A0001", "A0002"), m.SwapTrains("A0002", "A0003")
    systems = (m.RemoteReset(0), m.Changeover(0)) if settings is LDTS else ()
    for message in (m.MasterClock(26, 7, 1, 8, 0, 0), *numbers, m.DeleteTrain("A0009"), tde, *systems):
        bench.centre.send("B", message, bench.now_s)
    bench.control(Control(IndicationKind.ROUTE, "B:1R-T2", State.LOCKED))
    bench.report(occupied("B:1T"))
    bench.station.stations["B"].raise_event(21)
    spoilt = iter([True])
    bench.spoil = lambda line, from_centre, data: data[:-1] + b"\x00" if next(spoilt, False) else data
    bench.run(3.8)

    assert bench.executed() == [Control(IndicationKind.ROUTE, "B:1R-T2", State.LOCKED)]
    assert bench.station.take_others() == [("B", tde)]
    assert bench.station.stations["B"].windows.numbers == {30: "A0003"}
    capture = b"".join(data for *_, data in bench.traffic)
    seen = [describe(piece.data, settings, bench.centre.tables["B"]) for piece in split_capture(capture, settings)]
    assert json.loads(json.dumps(seen)) == seen
    assert {each["Message Type"] for each in seen} == set(bytes.fromhex(codes))
    health = bench.centre.health()[0]
    assert (health.sent, health.received, health.retries) == (len(seen) / 2, len(seen) / 2, 1)
    for line in (0, 1):
        sequences = [data[2] for _, on, _, data in bench.traffic if on == line]
        assert sequences[::2] == sequences[1::2]


@pytest.mark.parametrize(
    ("kind", "element", "byte", "lamp", "state"),
    [
        (bits.POINTS, "B:P11", 0x45, IndicationKind.POINTS, State.NORMAL),
        (bits.POINTS, "B:P11", 0x06, IndicationKind.POINTS, State.REVERSE),
        (bits.POINTS, "B:P11", 0x21, IndicationKind.POINTS, State.MOVING),
        (bits.POINTS, "B:P11", 0x09, IndicationKind.POINTS, State.FAILED),
        (bits.POINTS, "B:P11", 0x03, IndicationKind.POINTS, State.UNKNOWN),
        (bits.MAIN_SIGNAL, "B:1R", 0x85, IndicationKind.SIGNAL, State.PROCEED),
        (bits.MAIN_SIGNAL, "B:1R", 0x50, IndicationKind.SIGNAL, State.STOP),
        (bits.MAIN_SIGNAL, "B:1R", 0x02, IndicationKind.FAULT, State.ON),
        (bits.MAIN_SIGNAL, "B:1R", 0x08, IndicationKind.FOLLOW, State.ON),
        (bits.BLOCK_SIGNAL, "B:B1-2R", 0x02, IndicationKind.SIGNAL, State.PROCEED),
        (bits.BLOCK_SIGNAL, "B:B1-2R", 0x01, IndicationKind.FAULT, State.ON),
        (bits.ROUTE, "B:1R-T2", 0x81, IndicationKind.ROUTE, State.LOCKED),
        (bits.TRACK, "B:1T", 0x03, IndicationKind.TRACK, State.CLEAR),
        (bits.TRACK, "B:1T", 0x12, IndicationKind.TRACK, State.OCCUPIED),
        (bits.TRACK, "B:1T", 0x13, IndicationKind.TRACK, State.UNKNOWN),
        (bits.TRACK, "B:1T", 0x03, IndicationKind.LOCK, State.FREE),
        (bits.TRACK, "B:1T", 0x01, IndicationKind.LOCK, State.LOCKED),
        (bits.TRACK, "B:1T", 0x07, IndicationKind.LOCK, State.LOCKED),
        (bits.DIRECTION, "B-C:L1", 0x04, IndicationKind.DIRECTION, State.FORWARD),
        (bits.MODE, "B", 0x03, IndicationKind.MODE, State.LOCAL),
        (bits.MODE, "B", 0x0C, IndicationKind.MODE, State.CENTRAL),
        (bits.MODE, "B", 0x10, IndicationKind.MODE, State.LOCAL),
        (bits.EIS, "B", 0xE5, IndicationKind.FAULT, State.OFF),
        (bits.EIS, "B", 0x07, IndicationKind.FAULT, State.ON),
    ],
)
def test_bytes_from_standard_equipment_light_the_right_lamp(kind, element, byte, lamp, state):
    bench = Bench(settings=Settings(extensions=False))
    bench.station.stations["B"].show(bench.station.tables["B"].id_of(kind, element), byte)
    assert bench.started().picture[lamp, element] is state


def test_moving_points_show_which_way_they_go():
    bench = Bench().started()
    shown = []
    for state in (State.NORMAL, State.MOVING, State.REVERSE, State.MOVING):
        bench.report(Indication(IndicationKind.POINTS, "B:P11", state))
        shown.append(bench.station.stations["B"].state(4))
    assert shown == [0x01, 0x20, 0x02, 0x10]


@pytest.mark.parametrize(
    ("settings", "shown", "state", "sent"),
    [
        (DEFAULTS, 0x04, State.LOCAL, 0x01),
        (DEFAULTS, 0x01, State.CENTRAL, 0x02),
        (DEFAULTS, 0x03, State.CENTRAL, 0x80),
        (CONCENTRATOR, 0x01, State.CENTRAL, 0x04),
        (CONCENTRATOR, 0x21, State.CENTRAL, 0x40),
    ],
)
def test_the_centre_approves_a_request_for_central_control_and_otherwise_takes_it(settings, shown, state, sent):
    bench = Bench(settings=settings)
    bench.station.stations["B"].show(1, shown)
    bench.started().control(Control(IndicationKind.MODE, "B", state))
    bench.run(0.1)
    assert bench.traffic[0][3][-7:-3] == bytes([0x01, 0x00, 0x01, sent])
    assert bench.executed() == [Control(IndicationKind.MODE, "B", state)]


def test_the_analyser_uses_the_standards_field_names():
    body = "04 05 30 02  02 0004 02"
    assert describe(frame(body), CONCENTRATOR, ElementTable(LAYOUT, "B")) == {
        "STX": 2,
        "Data Length": 4,
        "Sequence No.": 5,
        "Message Type": 0x30,
        "Message": "Control",
        "Station No.": 2,
        "Data": {"Control Code": 2, "Element ID": 4, "Control State": 2, "Control": "Points", "Bits": ["POR"]}
        | {"Element": "B:P11", "Element Type": "Points"},
        "CRC": crc(bytes.fromhex(body)),
        "ETX": 3,
    }
    assert describe(frame("01 81 61 0001 00FD" + "00" * 253))["Data Length"] == 257
    assert describe(frame("05 01 81 0028 41 02 22"), OUTSIDE)["Data"][0]["Train Number"] == "A0234"
    assert describe(frame("02 01 51 AA 03"), OUTSIDE)["Data"] == {"Bytes": [0xAA, 3]}
    event = describe(frame("03 01 51 01 0B 02 07"), CONCENTRATOR)["Data"][0]
    assert event["Event"] == "system 2: output card 7 failed"
    with pytest.raises(BadFrame, match="the CRC is 0x"):
        describe(frame("00 01 20", register=1))


def test_a_capture_is_split_into_frames_and_the_faults_between_them():
    poll, bad, ack = frame("00 01 20"), frame("00 01 31")[:-1] + b"\x00", frame("00 01 31")
    assert list(split_capture(b"\xff" + poll + bad + ack + poll[:5])) == [
        Piece(0, b"\xff", "these bytes are in no frame"),
        Piece(1, poll),
        Piece(8, bad, "the last byte is 0x00, not ETX (0x03)"),
        Piece(15, ack),
        Piece(22, poll[:5], "the capture ends before the frame does"),
    ]
