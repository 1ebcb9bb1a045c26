"""Every expected byte is written out from sections 1 and 2, and its CRC comes from the long division here."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ctc.protocols.ends import BadFrame
from ctc.protocols.otc import analyser, codes, display, sds
from ctc.protocols.otc import packets as p
from ctc.protocols.otc.messages import FromCentre, FromTrain, Message, decode, encode, layout_of, train_id

CENTRE, CENTRE_HEX = FromCentre(1, 11, 0x1234), "01 0B 3412"
TRAIN, TRAIN_HEX = FromTrain(" 42", 2, "1", "0", 0x0102), "20343200 02 31 30 0201"
VERSION_HEX = "32303132313231302E30313200"

EXAMPLES = {
    p.CentreReset(1): "01 03 01",
    p.ResetIntercom(): "02 02",
    p.Terminate(): "03 02",
    p.CentreAck(0x0201): "09 04 0102",
    p.AnswerCall(41): "1F 03 29",
    p.JoinCall(5): "21 03 05",
    p.RemoveFromCall(52): "22 03 34",
    p.StatusRequest(): "29 02",
    p.VersionsRequest(3): "2A 03 03",
    p.EquipmentAck(300): "2B 04 2C01",
    p.EmergencyAck(65535): "2C 04 FFFF",
    p.PanelRequest(): "2E 02",
    p.Announce(stop_after_s=600, group=0x01020304): "33 08 5802 04030201",
    p.PlayRecording(recording=258, languages=0b1010, level=2, times=255, interval_s=9): "34 0A 02010000 0A 02 FF 09",
    p.InterruptionAck(1): "35 04 0100",
    p.DriverAnswersAck(2): "3E 04 0200",
    p.DriverTalksAck(3): "3F 04 0300",
    p.DisplayText(level=2, times=5, total=4, current=3, text="你好Hello".encode("big5")): (
        "47 2E 02 05 04 03 A741A66E48656C6C6F" + "00" * 31
    ),
    p.ClearDisplay(7): "48 03 07",
    p.MonitorCar(44): "51 03 2C",
    p.TrainReset(2): "65 03 02",
    p.CommandFailed(console=11, error=15, unit=41, channel=2): "66 06 0B 0F 29 02",
    p.TrainAck(console=11, count=0x1234): "6D 05 0B 3412",
    p.PassengerCalls(frozenset({41, 43, 52})): "83 0E 010001 000000 000000 000001",
    p.CallReady(console=11, unit=41, status=1, error=9, count=0x1234): "84 08 0B 29 01 09 3412",
    p.JoinResult(11, 42, 0, 0, 5): "85 08 0B 2A 00 00 0500",
    p.RemoveResult(11, 6, 1, 7, 5): "86 08 0B 06 01 07 0500",
    p.TrainStatus(
        master=2,
        position="B",
        controllers=1,
        radios=2,
        interfaces=3,
        panels=0,
        displays=1 << 23,
        intercoms=1 << 11,
        ports=8,
        other_issi=20001,
    ): "8D 13 02 42 01 02 03 00 00008000 0008 08 214E0000",
    p.Versions("A", 1, "20121210.012", "00000000.000", 9): f"8E 20 41 01 {VERSION_HEX} {'30' * 8}2E30303000 0900",
    p.EquipmentChange("B", unit=74, failed=1): "8F 05 42 4A 01",
    p.EmergencyAlarm(
        panels=2, smoke=1 << 15, door_handles=1 << 11, stop_handles=1, controllers=3, door_open=1, stopped=2
    ): "90 0E 02 0080 000800 010000 03 01 02",
    p.PanelStatus(5, 1 << 12 | 1): "92 05 05 0110",
    p.AnnounceReady(console=11, status=1, error=13, count=0x1234): "97 07 0B 01 0D 3412",
    p.RecordingResult(11, 1, 6, 1): "98 07 0B 01 06 0100",
    p.AnnouncementInterrupted(console=11, error=10): "99 04 0B 0A",
    p.DriverCalls(6, "B"): "A1 04 06 42",
    p.DriverAnswers(5, "A", 1): "A2 05 05 41 01",
    p.DriverTalks(5, "A", frozenset({42})): "A3 10 05 41 000100 000000 000000 000000",
    p.DisplayResult(11, 3, 16, 2): "AB 07 0B 03 10 0200",
    p.ClearResult(11, 0, 0, 3): "AC 07 0B 00 00 0300",
    p.MonitorReady(11, 1, 12, 4): "B5 07 0B 01 0C 0400",
}


def crc(data):
    rest = 0xFFFF
    for bit in "".join(f"{byte:08b}" for byte in data):
        rest = (rest << 1 & 0xFFFF) ^ (0x1021 if rest >> 15 != int(bit) else 0)
    return rest


def framed(text):
    body = bytes.fromhex(text)
    return body + crc(body).to_bytes(2, "little") + b"\xff"


def test_the_examples_are_the_lists_of_sections_1_6_and_1_7():
    listed = "1 2 3 9 31 33 34 41 42 43 44 46 51 52 53 62 63 71 72 81 101 102 109 131 132 133 134 141 142 143 144 146"
    numbers = [*map(int, listed.split()), 151, 152, 153, 161, 162, 163, 171, 172, 181]
    assert [packet.number for packet in EXAMPLES] == numbers == sorted(p.PACKETS)
    assert crc(b"123456789") == 0x29B1


@pytest.mark.parametrize("packet", EXAMPLES, ids=lambda packet: str(packet.number))
def test_a_message_has_the_bytes_of_the_text_and_no_damaged_copy_passes(packet):
    header, start = (CENTRE, CENTRE_HEX) if packet.number < 100 else (TRAIN, TRAIN_HEX)
    data = framed(start + EXAMPLES[packet])
    assert encode(Message(header, packet)) == data and decode(data) == (header, packet)
    described = analyser.describe(data)["Packet"]
    assert [described["Packet Num."], described["Length"]] == list(bytes.fromhex(EXAMPLES[packet])[:2])
    flipped = (data[:at] + bytes([data[at] ^ 1 << at % 8]) + data[at + 1 :] for at in range(len(data)))
    for damaged in (*flipped, *(data[:size] for size in range(len(data))), data + b"\xff"):
        with pytest.raises(BadFrame):
            decode(damaged)


def values(kind):
    def field(form, size):
        if form is int:
            return st.integers(0, 256**size - 1)
        if form is bytes:
            return st.binary(max_size=size).map(lambda data: data.replace(b"\0", b""))
        if form is str:
            return st.text(st.characters(min_codepoint=32, max_codepoint=255), max_size=size)
        return st.frozensets(st.sampled_from(codes.INTERCOMS))

    return st.builds(kind, *(field(form, wire.size) for _, form, wire in layout_of(kind)))


@pytest.mark.parametrize("kind", p.PACKETS.values())
@settings(max_examples=10, derandomize=True, deadline=None, database=None)
@given(st.data(), st.integers(8, 132), st.integers(0, 1000))
def test_any_message_survives_parts_that_come_out_of_order_twice_and_in_scraps(kind, data, letters, seed):
    header = FromCentre(1 + seed % 2, seed % 255, seed) if kind.number < 100 else data.draw(values(FromTrain))
    message, chance = Message(header, data.draw(values(kind))), Random(seed)
    lines = sds.Writer(letters).lines(20001, encode(message))
    chance.shuffle(lines)
    stream, reader = b"".join([*lines[:-1], *lines[:-1], lines[-1]]), sds.Reader(40)
    parts = (part for at in range(0, len(stream), 7) for part in reader.parts(stream[at : at + 7]))
    assert [decode(whole) for part in parts if (whole := reader.join(part, 0))] == [message]
    assert [analyser.describe(line)["ISSI"] for line in analyser.split_capture(b"".join(lines))] == [20001] * len(lines)


def joined(*lines, apart_s=0):
    reader = sds.Reader(40)
    parts = reader.parts("".join(f"SDS {line}\r\n" for line in lines).encode())
    return [whole.hex() for at, part in enumerate(parts) if (whole := reader.join(part, at * apart_s))]


def test_the_user_data_header_and_the_hexadecimal_text_are_those_of_section_1():
    writer = sds.Writer(10)
    for _ in range(4):
        lines = writer.lines(7, "你好Hello".encode("big5"))
    assert lines == [b"SDS 7 06080400040201 A741A66E48\r\n", b"SDS 7 06080400040202 656C6C6F\r\n"]


def test_parts_are_joined_only_with_their_own_radios_and_in_time():
    first, second = "06080400040201 AA", "06080400040202 BB"
    assert joined(f"1 {first}", f"2 {second}") == joined(f"1 {first}", f"1 {second}", apart_s=41) == []
    assert joined(f"1 {second}", "2 06080400040201 CC", f"1 {first}", f"2 {second}") == ["aabb", "ccbb"]
    assert joined("1 06080400040001 AA", "1 06080400040200 BB", "1 06080400040203 CC") == ["aa", "bb", "cc"]


@pytest.mark.parametrize(
    ("start", "between", "end"), [("", "\n", ""), ("\ufeff", "\r\n\r\n", "\r\n\n"), ("\n ", "\r", " ")]
)
def test_the_analyser_reads_a_log_of_the_gateway_however_it_was_saved(start, between, end):
    line = "SDS 7 " + framed(CENTRE_HEX + "29 02").hex()
    pieces = analyser.split_capture(f"{start}{line}{between}{line}{end}".encode())
    assert [analyser.describe(piece)["name"] for piece in pieces] == ["Status request"] * 2


def test_the_analyser_loses_no_byte_of_garbage():
    chance, good = Random(1), framed(CENTRE_HEX + "29 02")
    for _ in range(300):
        scraps = (
            good,
            b"SDS 1 " + good.hex().encode() + b"\r\n",
            b"SDS ",
            b"\n",
            chance.randbytes(chance.randrange(30)),
        )
        data = b"".join(chance.choices(scraps, k=6))
        pieces = list(analyser.split_capture(data))
        assert b"".join(pieces) == data
        for piece in pieces:
            try:
                assert analyser.DIALECT.headline(analyser.describe(piece))
            except BadFrame as fault:
                assert str(fault)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CENTRE_HEX + "04 02", "no message 4"),
        (CENTRE_HEX + "65 03 01", "no message 101"),
        (TRAIN_HEX + "65 02", "not 2"),
    ],
)
def test_a_sound_frame_with_the_wrong_packet_is_refused(text, cause):
    with pytest.raises(BadFrame, match=cause):
        decode(framed(text))


def test_the_tables_are_those_of_sections_2_2_1_and_3_2():
    assert len(codes.EQUIPMENT_CODES) == 52 and len(codes.Error) == 18
    some = {2: "4TOU-002/B", 5: "4TCP-001/A", 23: "4PID-013/C", 50: "4PEI-010/D", 65: "4MSW-005/C", 74: "4NPT-004/D"}
    assert some.items() <= codes.EQUIPMENT_CODES.items()
    status = next(packet for packet in EXAMPLES if packet.number == 141)
    assert codes.failed_units(status) == {2, 3, 4, 34, 52, 74}
    assert [train_id(number) for number in ("42", "408", "4123", "6501A")] == [" 42", "408", "4123", "501A"]
    assert [str(each) for each in codes.emergencies(p.EmergencyAlarm(stop_handles=1 << 20))] == [
        "an alarm of unknown kind"
    ]


def test_the_displays_take_160_bytes_of_big5():
    assert display.objection("臺" * 80) is None and display.objection("a" * 160) is None
    assert [len(part.text) for part in display.parts_of("a" + "臺" * 40, urgent=False)] == [40, 40, 1]
    refusals = {"臺" * 80 + "a": "161 bytes", "列车": "车", "ok😀": "😀", "の": "の", "a\0": "U+0000", " ": "no text"}
    for text, cause in refusals.items():
        assert cause in str(display.objection(text))
