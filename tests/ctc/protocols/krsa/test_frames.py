"""Every expected byte is written out from 3.3.1 and 3.5, and its CRC comes from the bench's own division."""

import random

import pytest
from msgspec.structs import replace

from ctc.protocols.ends import BadFrame
from ctc.protocols.krsa import messages as m
from ctc.protocols.krsa.frames import Damage, Frame, FrameReader, codec_for
from ctc.protocols.krsa.settings import DEFAULTS, Form, Settings
from tests.ctc.protocols.krsa.bench import CONCENTRATOR, LDTS, OUTSIDE, crc, frame

TDE = m.Tde(7, m.TdeType.APPROACH, 0, 2, 9, 0x0102, bytes([8, 5, 8, 6]), 11, 0x0304, bytes([23, 58, 23, 59]))
WRITTEN_OUT = [
    (DEFAULTS, Frame(0, m.InitialPoll(1, 300, 300)), "06 00 10  0001 012C 012C"),
    (DEFAULTS, Frame(0x7F, m.Poll()), "00 7F 20"),
    (CONCENTRATOR, Frame(1, m.StandbyPoll(), 5), "00 01 22 05"),
    (DEFAULTS, Frame(2, m.Command(3, 0x0203, 1)), "04 02 30  03 0203 01"),
    (CONCENTRATOR, Frame(2, m.Command(3, 0x0203, 1), 4), "04 02 30 04  03 0203 01"),
    (DEFAULTS, Frame(3, m.MasterClock(12, 12, 31, 23, 58, 59)), "06 03 40  0C 0C 1F 17 3A 3B"),
    (DEFAULTS, Frame(4, m.RenumberTrain("A0234", "B0001")), "0B 04 50  51 4130323334 4230303031"),
    (DEFAULTS, Frame(5, m.DeleteTrain("A0234")), "06 05 50  52 4130323334"),
    (DEFAULTS, Frame(6, m.SwapTrains("A0234", "00306")), "0B 06 50  53 4130323334 3030333036"),
    (DEFAULTS, Frame(7, m.EnterTrain(40, "A0234")), "08 07 50  54 0028 4130323334"),
    (DEFAULTS, Frame(8, m.ScanRequest(1, 256)), "04 08 60  0001 0100"),
    (LDTS, Frame(9, m.Changeover(0)), "01 09 70  00"),
    (LDTS, Frame(10, TDE), "13 0A 80  07 03 00 0002  09 0102 08050806  0B 0304 173A173B"),
    (LDTS, Frame(11, m.RemoteReset(1)), "01 0B BB  01"),
    (DEFAULTS, Frame(0, m.InitialResponse(3, 0x67)), "03 00 11  0003 67"),
    (CONCENTRATOR, Frame(0, m.InitialResponse(3, 0x67), 2), "03 00 11 02  0003 67"),
    (LDTS, Frame(0, m.LdtsResponse(0x31)), "01 00 11  31"),
    (DEFAULTS, Frame(0x10, m.Update(((2, 3), (0x0302, 2)))), "06 10 21  0002 03  0302 02"),
    (DEFAULTS, Frame(0x10, m.Ack()), "00 10 31"),
    (DEFAULTS, Frame(0x10, m.Nak()), "00 10 41"),
    (CONCENTRATOR, Frame(1, m.Events(((11, 2, 7), (21, 0, 0))), 1), "06 01 51 01  0B 02 07  15 00 00"),
    (OUTSIDE, Frame(1, m.MakersEvent(b"\xaa\x03")), "02 01 51  AA 03"),
    (DEFAULTS, Frame(1, m.Scan(4, 6, b"\x01\x02\x03")), "07 01 61  0004 0006  01 02 03"),
    (DEFAULTS, Frame(1, m.Scan(1, 253, bytes(253))), "01 81 61  0001 00FD" + " 00" * 253),  # The text's 257 bytes.
    (DEFAULTS, Frame(1, m.Scan(1, 252, bytes(252))), "00 81 61  0001 00FC" + " 00" * 252),
    (DEFAULTS, Frame(1, m.Scan(1, 251, bytes(251))), "FF 01 61  0001 00FB" + " 00" * 251),
    (DEFAULTS, Frame(1, m.Scan(1, 496, bytes(496))), "F4 81 61  0001 01F0" + " 00" * 496),
    (LDTS, Frame(1, m.LdtsStatus(0x13)), "01 01 71  13"),
    (OUTSIDE, Frame(1, m.TrainNumbers(((40, 65, 2, 34),))), "05 01 81  0028 41 02 22"),
    (CONCENTRATOR, Frame(1, m.TrainNumbers(()), 3), "00 01 81 03"),
    (Settings(byte_order="little"), Frame(2, m.Command(3, 0x0102, 1)), "04 02 30  03 0201 01"),
    (replace(CONCENTRATOR, length_counts_station=True), Frame(1, m.Poll(), 2), "01 01 20 02"),
]


def test_the_benchs_crc_gives_the_catalogued_check_values():
    assert crc(b"123456789") == 0xBB3D  # CRC-16/ARC
    assert crc(b"123456789", 0xFFFF) == 0x4B37  # CRC-16/MODBUS
    assert crc(b"123456789", reflected=False) == 0xFEE8  # CRC-16/UMTS


@pytest.mark.parametrize(("settings", "decoded", "body"), WRITTEN_OUT, ids=[body[:14] for *_, body in WRITTEN_OUT])
def test_each_message_has_the_bytes_that_the_standard_gives(settings, decoded, body):
    assert codec_for(settings).encode(decoded) == frame(body)
    assert codec_for(settings).decode(frame(body)) == decoded


def test_no_message_of_the_standard_is_left_unwritten():
    assert {type(decoded.message) for _, decoded, _ in WRITTEN_OUT} == set(m.SHAPES)


@pytest.mark.parametrize(("initial", "reflected"), [(0xFFFF, True), (0, False), (0x800D, False), (0x1234, True)])
def test_the_crcs_initial_value_and_bit_order_are_settings(initial, reflected):
    codec = codec_for(Settings(crc_initial=initial, crc_reflected=reflected))
    assert codec.encode(Frame(1, m.POLL)) == frame("00 01 20", register=initial, reflected=reflected)
    with pytest.raises(BadFrame, match="CRC"):
        codec.decode(frame("00 01 20"))


def test_a_line_that_sends_the_top_bit_first_has_each_byte_mirrored():
    settings = Settings(mirror_bits=True)
    mirrored = bytes(sum((byte >> bit & 1) << 7 - bit for bit in range(8)) for byte in frame("00 01 20"))
    assert mirrored[:4] == bytes.fromhex("40 00 80 04")
    assert FrameReader(settings).feed(mirrored, 0) == [Frame(1, m.POLL)]
    assert codec_for(settings).encode(Frame(1, m.POLL)) == mirrored


@pytest.mark.parametrize(
    ("settings", "data", "cause"),
    [
        (DEFAULTS, b"", "no bytes"),
        (DEFAULTS, b"\x05" + frame("00 01 20"), "not STX"),
        (DEFAULTS, frame("00 01 20")[:-1], "at least 7 bytes"),
        (DEFAULTS, frame("00 01 20")[:-1] + b"\x04", "not ETX"),
        (DEFAULTS, frame("00 01 20") + b"\x03", "7 bytes long, but it has 8"),
        (DEFAULTS, frame("00 01 99"), "no Message Type 0x99"),
        (DEFAULTS, frame("01 01 70 01"), "eis form has no Message Type 0x70"),
        (DEFAULTS, frame("02 01 21 0001"), "Data Length of 2"),
        (DEFAULTS, frame("F5 81 61 0001 01F1" + "00" * 497), "Data Length of 501"),
        (DEFAULTS, frame("05 01 61 0001 0002 00"), "1 state for elements 1 to 2"),
        (DEFAULTS, frame("04 01 60 0002 0001"), "after the last"),
        (DEFAULTS, frame("06 01 40 0C 0D 01 00 00 00"), "month"),
        (DEFAULTS, frame("06 01 50 52 61FF323334"), "not five of A to Z"),
        (DEFAULTS, frame("06 01 50 51 4130323334"), "Type 0x51 and 6 bytes"),
        (LDTS, frame("01 01 70 02"), "the system is 2"),
        (CONCENTRATOR, frame("00 01 20 06"), "Station No. 6"),
        (OUTSIDE, frame("05 01 81 0028 41 00 EA"), "train number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_frame_is_refused_with_its_cause(settings, data, cause):
    with pytest.raises(BadFrame, match=cause):
        codec_for(settings).decode(data)


@pytest.mark.parametrize(
    "unfit",
    [
        Frame(128, m.POLL),
        Frame(1, m.POLL, 1),
        Frame(1, m.STANDBY_POLL),
        Frame(1, m.Command(3, 70_000, 1)),
        Frame(1, m.Update(((1, 1),) * 167)),
    ],
)
def test_what_does_not_fit_the_link_is_not_encoded(unfit):
    with pytest.raises(ValueError, match=r"no |not |over"):
        codec_for(DEFAULTS).encode(unfit)


@pytest.mark.parametrize(
    "wrong",
    [{"poll_s": 0.1}, {"form": Form.LDTS, "poll_s": 0.25}, {"crc_initial": -1}, {"byte_order": "x"}, {"form": "x"}],
)
def test_a_setting_outside_the_standard_is_refused_by_name(wrong):
    with pytest.raises(ValueError, match=list(wrong)[-1]):
        Settings(**wrong)


def test_no_single_flipped_bit_passes_for_a_frame():
    good = frame("06 10 21 0002 03 0302 02")
    for bit in range(len(good) * 8):
        with pytest.raises(BadFrame):
            codec_for(DEFAULTS).decode((int.from_bytes(good) ^ 1 << bit).to_bytes(len(good)))


def test_a_whole_frame_inside_a_scan_is_only_data():
    inner = frame("04 02 30 03 0203 01")
    reader = FrameReader(DEFAULTS)
    found = [each for byte in frame(f"0F 01 61 0001 000B {inner.hex()}") for each in reader.feed(bytes([byte]), 0)]
    assert found == [Frame(1, m.Scan(1, 11, inner))]


def test_a_frame_behind_a_false_start_is_found_when_the_receive_timer_runs_out():
    reader = FrameReader(DEFAULTS)
    assert reader.feed(bytes.fromhex("02 FF 05 21"), 10.0) + reader.feed(frame("00 06 31"), 10.5) == []
    assert (reader.due_s, reader.expire(10.99)) == (11.0, [])
    assert reader.expire(11.0) == [Damage("no ETX came within 1 s of STX", 5, None), Frame(6, m.ACK)]


def garbage(rng, good):
    """Noise, likely-looking headers, broken frames, and frames whose CRC is right though nothing else is."""
    header = bytes(
        [2, rng.choice([0, 3, 6, 11, 19, 240]), rng.randrange(256), rng.choice(list(m.SHAPES.values())).code]
    )
    signed = frame((header[1:] + rng.randbytes(header[1] + rng.randrange(2))).hex())
    whole = rng.choice(good)
    choices = rng.randbytes(rng.randrange(40)), b"\x02" * rng.randrange(9), header, whole[: rng.randrange(len(whole))]
    return rng.choice([*choices, signed])


@pytest.mark.parametrize("settings", [DEFAULTS, CONCENTRATOR, LDTS, OUTSIDE], ids=lambda settings: settings.form)
@pytest.mark.parametrize("seed", range(8))
def test_however_a_noisy_stream_is_split_it_gives_the_same_frames_and_loses_none(settings, seed):
    rng = random.Random(seed)
    cases = [(decoded, frame(body)) for used, decoded, body in WRITTEN_OUT if used == settings]
    sent = rng.choices(cases, k=40)
    stream = b"".join(garbage(rng, [data for _, data in cases]) + data for _, data in sent)

    def read(most_bytes):
        reader, found, start = FrameReader(settings), [], 0
        while start < len(stream):
            size = rng.randint(1, most_bytes)
            found += reader.feed(stream[start : start + size], 0.0)
            start += size
            assert len(reader.held) < 508
        return found + reader.expire(1.0)

    whole = read(10**9)
    assert read(1) == read(7) == read(600) == whole
    remaining = iter(whole)
    assert all(decoded in remaining for decoded, _ in sent)


def test_endless_false_starts_never_fill_the_buffer():
    reader = FrameReader(DEFAULTS)
    for _ in range(200):
        assert all(isinstance(each, Damage) for each in reader.feed(bytes.fromhex("02 F4 81 61") * 25, 0.0))
        assert len(reader.held) < 507
