import csv
import json

import pytest

from ctc.protocols.ends import BadFrame
from ctc.protocols.ocs.analyser import describe, split_capture
from ctc.protocols.ocs.codec import decode, encode
from ctc.protocols.ocs.packets import FORMS, Id, Message, Packet
from tests.kit.shared import SHARED, needs_shared

# Each is worked out from the packet's table: RNID_PACKET, RL_PACKET, RM_ACK, then its variables, high byte first.
FROM_THE_TEXT = [
    ("01 08 00 0102 763100", {"RM_PROTOCOL_VERSION": 258, "RXID_SITE_DATA_VERSION": "v1"}),
    ("02 05 00 0102", {"RM_PROTOCOL_VERSION": 258}),
    ("03 05 00 0005", {"RQ_DISCONNECT": 5}),
    ("04 05 2a 0006", {"RQ_ACK": 6}),
    ("05 08 01 0001 00ff00", {"RNID_XUSER": 1, "data": "00ff00"}),
    ("06 03 02", {}),
    ("07 03 03", {}),
    ("08 05 04 0258", {"RT_INTERVAL": 600}),
    ("09 04 05 01", {"RQ_RELEASE_COMMAND": 1}),
    ("0a 04 06 02", {"RQ_POINTS_COMMAND": 2}),
    ("0b 04 07 01", {"RQ_DERAILER_COMMAND": 1}),
    ("0c 07 08 03 012c 02", {"RQ_LEVEL_CROSSING_COMMAND": 3, "RT_DELAY": 300, "RNID_TRACK": 2}),
    ("0d 06 09 01 ffff", {"RQ_OUTPUT_COMMAND": 1, "RT_DURATION": 65535}),
    ("0e 04 0a 02", {"RQ_POINTS_LOCK_COMMAND": 2}),
    ("0f 04 0b 03", {"RQ_CONTROLLER_STATE": 3}),
    (
        "10 0f ff 0201 07 03 fffffffe 00010000",
        {"RQ_ALARM_CODE": 513, "RN_ALARM_LEVEL": 7, "RQ_ALARM_STATE": 3, "RN_PAR_1": -2, "RN_PAR_2": 65536},
    ),
    ("11 07 00 04 01 0032", {"RQ_POINTS_STATE": 4, "RQ_RELEASE_STATE": 1, "RT_OPERATION": 50}),
    ("12 07 00 02 03 0100", {"RQ_DERAILER_STATE": 2, "RQ_RELEASE_STATE": 3, "RT_OPERATION": 256}),
    ("13 07 00 06 02 00c8", {"RQ_LEVEL_CROSSING_STATE": 6, "RQ_RELEASE_STATE": 2, "RT_OPERATION": 200}),
    ("14 04 00 03", {"RQ_INPUT_STATE": 3}),
    ("15 04 00 04", {"RQ_POINTS_LOCK_STATE": 4}),
    ("16 04 00 02", {"RQ_OUTPUT_STATE": 2}),
    ("17 03 09", {}),
]


def to_p1(packets):
    body = b"P1\0" + bytes.fromhex(packets)
    return bytes([len(body) + 1]) + body


def variables(packet):
    return {name: value for name, value in packet.items() if name not in ("name", "meanings")}


def test_every_packet_of_the_specification_has_an_example():
    assert [int(packet[:2], 16) for packet, _ in FROM_THE_TEXT] == list(FORMS) == list(range(1, 24))


@pytest.mark.parametrize(("packet", "fields"), FROM_THE_TEXT)
def test_each_packet_has_the_bytes_that_the_text_gives_it(packet, fields):
    data = to_p1(packet)
    packet_id, length, ack = bytes.fromhex(packet)[:3]
    (described,) = json.loads(json.dumps(describe(data)))["packets"]
    assert variables(described) == {"RNID_PACKET": packet_id, "RL_PACKET": length, "RM_ACK": ack, **fields}
    numbers = tuple(value for value in fields.values() if isinstance(value, int))
    tail = fields.get("RXID_SITE_DATA_VERSION", "").encode() + bytes.fromhex(fields.get("data", ""))
    assert encode("P1", Packet(packet_id, numbers, ack, tail)) == data


@needs_shared
def test_the_firmwares_frames_decode_to_their_listed_values_and_back():
    rows = list(csv.DictReader((SHARED / "frames" / "ocs-firmware.csv").read_text().splitlines()))
    assert rows
    for row in rows:
        data = bytes.fromhex(row["hex"])
        described = describe(data)
        (packet,) = described["packets"]
        listed = dict(field.split("=") for field in row["fields"].split())
        listed |= {"RNID_PACKET": row["RNID_PACKET"], "RM_ACK": row["RM_ACK"]}
        assert described["RXID_OBJECT"] == row["RXID_OBJECT"]
        assert {name: str(value) for name, value in variables(packet).items() if name != "RL_PACKET"} == listed
        message = decode(data)
        assert encode(message.name, *message.packets) == data


def test_one_message_carries_several_packets_in_order():
    packets = Packet(Id.SET_OUTPUT, (1, 0), 9), Packet(Id.REQUEST_STATUS)
    data = bytes.fromhex("0d 503100 0d0609010000 070300")
    assert encode("P1", *packets) == data
    assert decode(data) == Message("P1", packets)
    assert [packet["name"] for packet in describe(data)["packets"]] == ["Set output", "Request status"]


@pytest.mark.parametrize(
    ("sent", "other"), [("03 05 00 0002", "03 04 00 02"), ("13 07 00 04 02 0001", "13 08 00 04 02 0001 00")]
)
def test_both_readings_of_a_contradiction_are_accepted_and_one_is_sent(sent, other):
    message = decode(to_p1(other + "070300"))
    assert message == decode(to_p1(sent + "070300"))
    assert encode("P1", message.packets[0]) == to_p1(sent)
    assert describe(to_p1(other))["packets"][0]["RL_PACKET"] == len(bytes.fromhex(other))


def test_an_acknowledgement_of_zero_means_accepted_though_the_least_value_is_given_as_one():
    assert describe(to_p1("04 05 01 0000"))["packets"][0]["meanings"] == {"RQ_ACK": "accepted"}


def test_a_name_is_utf8():
    assert decode(encode("花蓮:P11", Packet(Id.REQUEST_STATUS))).name == "花蓮:P11"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("", "no bytes"),
        ("03 4100", "RL_MESSAGE is 3"),
        ("fb 4100", "RL_MESSAGE is 251"),
        ("09 50313100 0a04", "stops after 7"),
        ("08 50313100 070300 00", "it has 9 bytes"),
        ("08 50313131 313131", "null byte"),
        ("08 00 0706000000 00", "RXID_OBJECT"),
        ("07 ff3100 070300", "not UTF-8"),
        ("08 503100 07040000", "RL_PACKET is 4"),
        ("07 503100 0a0400", "past the end"),
        ("08 503100 070300 07", "inside the header"),
        ("07 503100 630300", "RNID_PACKET 99"),
        ("08 503100 0a040003", "RQ_POINTS_COMMAND is 3"),
        ("0b 503100 01070001014142", "null byte"),
    ],
)
def test_a_bad_frame_is_refused_with_its_cause(data, cause):
    with pytest.raises(BadFrame, match=cause):
        describe(bytes.fromhex(data))


@pytest.mark.parametrize(
    ("name", "packets"),
    [
        ("P1", []),
        ("", [Packet(7)]),
        ("P\0", [Packet(7)]),
        ("P" * 81, [Packet(7)]),
        ("P1", [Packet(99)]),
        ("P1", [Packet(10, (256,))]),
        ("P1", [Packet(10)]),
        ("P1", [Packet(19, (1, 2, 0), tail=b"x")]),
        ("P1", [Packet(1, (1,), tail=b"v" * 41)]),
        ("P1", [Packet(5, (1,), tail=bytes(236))]),
        ("P1", [Packet(5, (1,), tail=bytes(119))] * 2),
    ],
)
def test_what_does_not_fit_the_format_is_never_encoded(name, packets):
    with pytest.raises(BadFrame):
        encode(name, *packets)


def test_a_capture_splits_into_messages_and_runs_of_bad_bytes():
    first, second = to_p1("070300"), to_p1("14040001")
    pieces = [first, b"\xff\x00\x01", second, second[:5]]
    assert split_capture(b"".join(pieces)) == pieces
    assert split_capture(b"") == []
