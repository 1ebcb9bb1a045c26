"""Each frame here was worked out from its table, with a CRC that is done bit by bit from formula 1."""

import json
import struct
import zlib
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ctc.protocols.ends import BadFrame
from ctc.protocols.maintenance_views import Kind
from ctc.protocols.mss import wire
from ctc.protocols.mss.analyser import describe, split_capture
from ctc.protocols.mss.chapters import CHAPTERS
from ctc.protocols.mss.frames import LEU_DEVICES, LONGEST, Codec, Crc, group_of
from ctc.protocols.mss.messages import ats, station
from ctc.protocols.mss.messages import monitoring as mon
from ctc.protocols.mss.messages import train_control as tc
from ctc.protocols.mss.messages.base import Version

T = "12 09 0A 08 1E 2D"  # 2018-09-10 08:30:45
AT = {"stamp": bytes.fromhex(T), "sn": 7}
SN = "00000007"
POWERS = (26, 23, 22, 16, 12, 11, 10, 8, 7, 5, 4, 2, 1, 0)


def crc(data):
    remainder = 0xFFFFFFFF
    for bit in (byte >> shift & 1 for byte in data for shift in range(7, -1, -1)):
        remainder = (remainder << 1 & 0xFFFFFFFF) ^ (sum(1 << p for p in POWERS) if remainder >> 31 != bit else 0)
    return remainder.to_bytes(4)


def frame(text):
    """The brackets are the span of the CRC, which goes where the word is."""
    covered = bytes.fromhex(text.partition("[")[2].partition("]")[0])
    return bytes.fromhex(text.replace("[", " ").replace("]", " ").replace("CRC", crc(covered).hex()))


ON_BOARD = (
    f"2001 {T} 0123 05 03 02 0050 0058 00000001 02 0004 00000008 FFFFFFFF 10 01 0000000000000020 01 00000040 "
    "01 00000080 00 00000000 01 4B 0000000A 0000000B 0000000C 0000000D FB 7F FFFFFFFFFFFF "
    "00000011 01 FFFFFFFF FF 00000012 00 FFFFFFFF FF 00000013 01 00 01 02 00000000000000000000"
)
WORKED = [
    (
        Kind.ON_BOARD,
        f"FF 008D 01030015 20030001 {SN} 01 [CA 0079 {ON_BOARD}] CRC",
        tc.OnBoardStatus(
            **AT, sender=0x01030015, receiver=0x20030001, driver=0x123, highest_mode=5, control_level=3, drive_mode=2,
            speed_kmh=80, braking_kmh=88, atp_faults=1, self_test_faults=2, device_faults=4, ato_faults=8,
            ato_running_faults=16, traction_cut=1, traction_cut_reasons=32, service_brake=1, service_brake_reasons=64,
            emergency_brake=1, emergency_brake_reasons=128, brake_fault=1, load_percent=75, map_version=10,
            atp_version=11, ato_version=12, mmi_version=13, atp_short_cm=-5, zone=17, zone_heard=1, ats=18,
            interlocking=19, interlocking_heard=1, tms_fault=1, active_cab=2,
        ),
    ),
    (
        Kind.ZONE_CONTROLLER,
        f"AA 002D [20 {T} 00000003 {SN} 02 AA FF 77 FF 55 01 00000009 33 00 01 01020304 01 00000005 55 00 55] CRC",
        tc.ZoneStatus(
            **AT, zc_index=3, devices=(0xAA, 0xFF), hosts=0x77, data_storage=0xFF, ats=0x55,
            interlockings=(tc.Standing(9, 0x33),), software=(0x01020304,), sections=(tc.Standing(5, 0x55),),
        ),
    ),
    (Kind.ZONE_CONTROLLER, f"AA 0010 [21 {T} {SN} 55] CRC", tc.AnswerToZone(**AT)),
    (
        Kind.DATA_STORAGE,
        f"AA 001F [90 {T} 00000002 {SN} 01 AA 55 01 00000100 AA 55 EE 55] CRC",
        tc.StorageStatus(
            **AT, dsu_index=2, devices=(0xAA,), hosts=0x55, software=(256,), vote_status_b=0x55, private=b"\xee"
        ),
    ),
    (Kind.DATA_STORAGE, f"AA 0010 [91 {T} {SN} 55] CRC", tc.AnswerToStorage(**AT)),
    (Kind.ATS, f"AA [0010 50 {T} 00000000 55] CRC", ats.AtsHeartbeat(stamp=AT["stamp"])),
    (
        Kind.ATS,
        f"AA [0019 51 {T} {SN} 0001 00000102 42 0003 55] CRC",
        ats.AtsAlarms(**AT, alarms=(ats.AtsAlarm(258, 0x42, 3),)),
    ),
    (
        Kind.ATS,
        f"AA [001E 52 {T} {SN} 00000004 0001 00000009 00010203 55] CRC",
        ats.AtsVersions(**AT, ats_id=4, versions=(Version(9, 0x010203),)),
    ),
    (
        Kind.ATS,
        f"AA [0020 53 {T} {SN} 0002 0102 0001 03 0001 04 0001 05 0001 06 55] CRC",
        ats.AtsStation(**AT, state=b"\1\2", synchronisation=b"\3", trains=b"\4", restrictions=b"\5", power=b"\6"),
    ),
    (
        Kind.ATS,
        f"AA [001B 54 {T} {SN} 0001 0007 00000004 01 6869 55] CRC",
        ats.AtsOperations(**AT, records=(ats.Operation(4, 1, b"hi"),)),
    ),
    (Kind.ATS, f"AA [0010 57 {T} 00000000 55] CRC", ats.HeartbeatToAts(stamp=AT["stamp"])),
    (
        Kind.INTERLOCKING,
        f"AA [0017 40 {T} {SN} 00000006 010203 55] CRC",
        station.InterlockingStatus(**AT, ci_id=6, content=b"\1\2\3"),
    ),
    (
        Kind.INTERLOCKING,
        f"AA [001E 41 {T} {SN} 00000006 0001 00000001 00000002 55] CRC",
        station.InterlockingVersions(**AT, ci_id=6, versions=(Version(1, 2),)),
    ),
    (
        Kind.AXLE_COUNTER,
        f"AA 0016 70 {T} {SN} 0102 00 FF 01 0000 AA",
        station.AxleStatus(**AT, axle_index=258, content=b"\0\xff\1\0\0"),
    ),
    (Kind.AXLE_COUNTER, f"AA 0010 [78 {T} {SN} 55] CRC", station.AnswerToAxleCounter(**AT)),
    (
        Kind.POWER,  # Its nine alarms are those of table 20.
        f"AA 002F [30 {T} 05 {SN} 0001 55F0 0002 01 00 0009 99 01 0001 0960 "
        "01 03 01 02 0001 04B0 0001 01 0001 01 55] CRC",
        station.PowerStatus(
            **AT, station_index=5, input_hundredths=(22000,), switches=(1, 0), output_hundredths=(2400,),
            alarms=(True, False, False, True, True, False, False, True, True),
            module_types=(station.ModuleType(3, (station.Module(2, (1200,), (1,), (True,)),)),),
        ),
    ),
    (
        Kind.POWER,
        f"AA 001C [33 {T} 05 {SN} 01 02 0001 435C8000 0002 02 55] CRC",
        station.UpsStatus(**AT, station_index=5, units=(station.Ups(2, (220.5,), (False, True)),)),
    ),
    (Kind.POWER, f"AA 0010 [36 {T} {SN} 55] CRC", station.AnswerToPower(**AT)),
    (Kind.POWER, f"AA 0010 [39 {T} {SN} 55] CRC", station.AnswerToUps(**AT)),
    (
        Kind.LEU,
        f"AA 001F [80 {T} 05 {SN} 01 00000002 55 AAAA55AA 01 010203 55] CRC",
        station.LeuStatus(**AT, station_index=5, units=(station.Leu(2, 0x55, (170, 170, 85, 170), (0x010203,)),)),
    ),
    (Kind.LEU, f"AA 0010 [88 {T} {SN} 55] CRC", station.AnswerToLeu(**AT)),
    (
        Kind.MONITORING,
        f"AA [0012 5001 10 {T} 00000000 55] CRC",
        mon.MonitoringHeartbeat(station=0x5001, stamp=AT["stamp"]),
    ),
    (
        Kind.MONITORING,
        f"AA [0023 0102 20 {T} {SN} 0001 21 03 {T} 000000000000 55 55] CRC",
        mon.VoltageAlarms(**AT, station=258, alarms=(mon.VoltageAlarm(0x21, 3, AT["stamp"], bytes(6), 0x55),)),
    ),
    (
        Kind.MONITORING,
        f"AA [0019 0102 30 33 {T} {SN} 0002 00B9 0009 55] CRC",
        mon.TrackVoltages(**AT, station=258, decivolts=(185, 9)),
    ),
    (
        Kind.MONITORING,
        f"AA [0028 0102 40 33 {T} {SN} 0002 {T} 01 01 01 0002 01F4 00C8 00000400] EE CRC 55",
        mon.PointCurrent(
            **AT, station=258, item_no=2, start_time=AT["stamp"], direction=1, curve_type=1, centiamps=((500, 200),),
            count=1024, private=b"\xee",
        ),
    ),
    (
        Kind.MONITORING,
        f"AA [0017 0102 40 41 {T} {SN} 0003 07D0 55] CRC",
        mon.Insulation(**AT, station=258, item_no=3, hundredths=2000),
    ),
    (
        Kind.MONITORING,
        f"AA [001A 0102 50 {T} {SN} 0001 0002 00000003 55] CRC",
        mon.MonitoringVersions(**AT, station=258, versions=(mon.ShortVersion(2, 3),)),
    ),
]  # fmt: skip
each_frame = pytest.mark.parametrize(("kind", "text", "message"), WORKED, ids=[type(w[2]).__name__ for w in WORKED])


def test_the_crc_of_formula_1_has_the_catalogues_check_value():
    assert crc(b"123456789").hex() == "0376e6e7"


def test_every_message_whose_id_is_legible_has_a_worked_frame():
    assert {type(message) for *_, message in WORKED} == {each for kind in CHAPTERS for each in Codec(kind).ids}


@each_frame
def test_a_message_has_the_bytes_of_its_table(kind, text, message):
    assert Codec(kind).encode(message).hex(" ") == frame(text).hex(" ")
    assert Codec(kind).decode(frame(text)) == message
    assert describe(frame(text))["peer"] == kind


@each_frame
def test_a_frame_that_is_cut_short_or_overlong_is_refused(kind, text, message):
    whole = frame(text)
    for data in (*(whole[:size] for size in range(len(whole))), whole + b"\x55"):
        with pytest.raises(BadFrame):
            Codec(kind).decode(data)


@each_frame
def test_a_damaged_byte_is_found_wherever_a_crc_covers_it(kind, text, message):
    whole, unnoticed = frame(text), set()
    for at in range(len(whole)):
        with suppress(BadFrame):
            Codec(kind).decode(whole[:at] + bytes([whole[at] ^ 0x80]) + whole[at + 1 :])
            unnoticed.add(at)
    uncovered = {tc.OnBoardStatus: range(3, 15), station.AxleStatus: range(4, 21), mon.PointCurrent: [38]}
    assert unnoticed == set(uncovered.get(type(message), ()))


@pytest.mark.parametrize(
    ("kind", "text"),
    [(Kind.INTERLOCKING, f"AA [0010 4F {T} {SN} 55] CRC"), (Kind.MONITORING, f"AA [0012 0000 4F {T} {SN} 55] CRC")],
)
def test_a_heartbeat_whose_id_is_lost_exists_only_when_a_site_gives_the_id(kind, text):
    heartbeat = CHAPTERS[kind].heartbeat(**AT)
    assert Codec(kind, heartbeat_id=0x4F).encode(heartbeat) == frame(text)
    assert Codec(kind, heartbeat_id=0x4F).decode(frame(text)) == heartbeat
    with pytest.raises(BadFrame, match="MSG_ID 4F"):
        Codec(kind).decode(frame(text))


def test_a_train_may_send_messages_of_its_own_beside_the_standard_one():
    data = frame(f"FF 0092 01030015 20030001 {SN} 02 [07 0002 ABCD CA 0079 {ON_BOARD}] CRC")
    assert Codec(Kind.ON_BOARD).decode(data) == WORKED[0][2]


def test_a_maker_may_use_the_crc_of_ethernet():
    data = Codec(Kind.ATS, Crc.ETHERNET).encode(ats.AtsHeartbeat())
    assert data[-4:] == zlib.crc32(data[1:-4]).to_bytes(4)
    assert describe(data)["CRC"] == "crc-32"


def test_the_analyser_uses_the_standards_names_and_finds_how_many_devices_an_leu_has():
    fields = describe(frame(f"AA 001D [80 {T} 05 {SN} 01 00000002 AA AA55 01 010203 55] CRC"))
    assert fields["STAMP"] == "2018-09-10 08:30:45"
    assert fields["LEU"] == [{"LEU_INDEX": 2, "STATUS": 0xAA, "DEV_STATUS": [0xAA, 0x55], "NID_SW": [0x010203]}]


def test_frames_that_were_saved_together_are_told_apart_from_the_noise_between():
    pieces = [piece for _, text, _ in WORKED for piece in (frame(text), b"\xaa\x00\x10\xff")]
    assert list(split_capture(b"".join(pieces))) == pieces


def values(of):
    match of:
        case wire.Whole(width, signed):
            return st.integers(0, 256**width - 1).map(lambda number: number - signed * 128)
        case wire.Numbers(width, code):
            item = st.floats(width=32, allow_nan=False) if code == "f" else values(wire.Whole(struct.calcsize(code)))
            return st.lists(item, min_size=0 if width else LEU_DEVICES, max_size=LEU_DEVICES).map(tuple)
        case wire.Bits():
            return st.lists(st.booleans(), max_size=20).map(tuple)
        case wire.Octets(size):
            return st.binary(min_size=size or 0, max_size=size or 8)
        case wire.Sized(content):
            return values(content)
        case wire.Many(_, item):
            return st.lists(values(item), max_size=3).map(tuple)
    fields = {name: values(each) for name, _, each in of.fields}
    if of.kind in (mon.PointCurrent, mon.Insulation):  # They share a MSG_ID.
        fields["type_id"] = st.just(0x41) if of.kind is mon.Insulation else st.integers(0, 0x40)
    return st.fixed_dictionaries(fields).map(lambda given: of.kind(**given))


@each_frame
@settings(max_examples=12, derandomize=True, deadline=None)
@given(data=st.data())
def test_any_message_comes_back_as_it_was_sent(kind, text, message, data):
    codec, sent = Codec(kind, data.draw(st.sampled_from(Crc))), data.draw(values(group_of(type(message))))
    assert codec.decode(codec.encode(sent)) == sent
    json.dumps(describe(codec.encode(sent)), allow_nan=False)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.binary(max_size=60), st.sampled_from(WORKED))
def test_garbage_is_never_more_than_a_bad_frame(noise, worked):
    assert b"".join(split_capture(data := noise + frame(worked[1]) + noise)) == data
    with suppress(BadFrame):
        describe(noise)


def test_a_frame_past_the_limit_is_refused_unread():
    with pytest.raises(BadFrame, match="8192"):
        describe(b"\xaa" * (LONGEST + 1))
