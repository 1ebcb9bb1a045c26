import json
from binascii import crc_hqx
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from ctc.protocols.ends import BadFrame
from ctc.protocols.tid.analyser import describe, split_capture
from ctc.protocols.tid.records import FIELDS, MOST, SYNC, Kind, Record, decode, encode, finder
from ctc.protocols.tid.sender import Sender
from ctc.protocols.tid.terminal import Terminal

quick = settings(max_examples=60, deadline=None, derandomize=True, database=None)
records = st.builds(
    Record,
    **{name: st.integers(0, most) for name, most in MOST.items() if name != "check"}
    | {
        "kind": st.sampled_from(Kind),
        "number": st.text("019AZ-", min_size=1, max_size=6),
        "late_min": st.integers(-32768, 32767),
    },
)
garbage = st.lists(st.binary(max_size=60) | st.just(SYNC) | records.map(lambda it: encode(it)[:20]), max_size=5)


def written_out(before, after):
    """The record on each side of the spare field, which holds the CRC."""
    before, after = (bytes.fromhex(each.replace(" ", "")) for each in (before, after))
    return b"\x7f\xff\xff\xfe" + before + crc_hqx(before + b"\0\0" + after, 0xFFFF).to_bytes(2) + after


EXPRESS = written_out("01 05 343132422020 03 011 1A2 FFFE", "02 0104 0103 2 1 04 1 0A3 02D5 1 0A4 0A5 0A2")


@pytest.mark.parametrize(
    ("data", "record"),
    [
        (
            EXPRESS,
            Record(Kind.TRAIN, "412B", 5, 3, 17, 418, -2, 2, 260, 259, 2, 1, 4, 1, 163, 725, 1, 164, 165, 162),
        ),
        (
            written_out("02 FF 372020202020 00 000 000 0000", "00 0000 0009 0 0 00 0 000 FFFF 0 000 000 000"),
            Record(Kind.TRAIN_GONE, "7", 255, erased_window=9),
        ),
        (
            written_out("03 00 313220202020 42 000 000 0000", "00 0000 0000 0 0 00 0 000 003C 3 000 000 002"),
            Record(Kind.FAULT, "12", type=0x42, time_min=60, rank=3, timed_at=2),
        ),
        (
            written_out("04 01 313220202020 42 000 000 0000", "00 0000 0000 0 0 00 0 000 003C 3 000 000 002"),
            Record(Kind.FAULT_CLEARED, "12", 1, type=0x42, time_min=60, rank=3, timed_at=2),
        ),
    ],
)
def test_a_record_is_the_sync_word_and_32_bytes_in_the_order_of_the_text(data, record):
    assert len(data) == 4 + 32 and encode(record) == data and decode(data) == record


def test_the_analyser_uses_the_specifications_names():
    fields = describe(EXPRESS)
    assert (fields["車次"], fields["誤點・早開"], fields["實績採時站"]) == ("412B", -2, 162)
    assert len(FIELDS) == 21 and sum(bits for _, _, bits in FIELDS) == 32 * 8


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (EXPRESS[:-1], "there are 35"),
        (b"\0" + EXPRESS[1:], "sync word"),
        (EXPRESS[:-1] + b"\0", "check"),
        (written_out("09 00 372020202020 00 000000 0000", "00" * 16), "資訊類別 is 9"),
        (written_out("01 00 FF2020202020 00 000000 0000", "00" * 16), "車次"),
    ],
)
def test_a_bad_record_is_refused_with_its_cause(data, cause):
    with pytest.raises(BadFrame, match=cause):
        describe(data)


@pytest.mark.parametrize("wrong", [{"number": "1234567"}, {"number": "區1"}, {"origin": 4096}, {"late_min": 40_000}])
def test_a_value_that_does_not_fit_is_refused_and_never_cut_short(wrong):
    with pytest.raises(BadFrame):
        Sender().put(replace(Record(Kind.TRAIN, "1"), **wrong))


@quick
@given(garbage, st.lists(records, min_size=1, max_size=3), st.integers(1, 90))
def test_any_records_come_back_through_garbage_in_any_split(junk, sent, size):
    stream = b"".join(b"".join(junk) + encode(record) for record in sent)
    reader, found = finder(), []
    for at in range(0, len(stream), size):
        found += reader.feed(stream[at : at + size])
        assert len(reader.kept) < 36
    assert found == sent and b"".join(split_capture(stream)) == stream
    assert json.dumps(describe(encode(sent[0])))


def sending(*numbers):
    sender = Sender()
    sender.connected(0.0)
    for number in numbers:
        sender.put(Record(Kind.TRAIN, number, window=1))
    return sender


def blocks(sender, count):
    times = [(time_s := sender.next_due_s(), sender.bytes_to_send(time_s)) for _ in range(count)]
    return [(time_s, decode(data)) for time_s, data in times if data]


def test_records_go_round_one_to_a_block_with_a_pause_at_1200_bps():
    sender = sending("1", "2", "3")
    sent = blocks(sender, 9)
    assert {record.number for _, record in sent[-3:]} == {*"123"}
    assert all(36 * 10 / 1200 < 0.5 <= later - earlier <= 0.6 for (earlier, _), (later, _) in pairwise(sent))
    assert sender.bytes_to_send(sent[-1][0] + 0.4) == b""


def test_a_moved_train_goes_first_and_names_the_window_to_erase():
    sender = sending(*"12345")
    blocks(sender, 12)
    sender.put(Record(Kind.TRAIN, "4", window=2))
    ((_, record),) = blocks(sender, 1)
    assert (record.number, record.window, record.erased_window) == ("4", 2, 1)


def test_a_train_that_keeps_changing_does_not_starve_the_others():
    sender, heard = sending(*"123"), set()
    blocks(sender, 6)
    for late_min in range(1, 10):
        sender.put(Record(Kind.TRAIN, "1", late_min=late_min))
        heard |= {record.number for _, record in blocks(sender, 1)}
    assert heard == {*"123"}


def test_a_train_that_has_gone_is_erased_twice_and_then_forgotten():
    sender = sending("1")
    blocks(sender, 1)
    sender.put(Record(Kind.TRAIN_GONE, "1"))
    assert [(it.kind, it.erased_window) for _, it in blocks(sender, 5)] == [(Kind.TRAIN_GONE, 1)] * 2


def test_a_terminal_counts_what_it_missed_and_forgets_a_train_that_is_no_longer_mentioned():
    terminal = Terminal()
    terminal.receive(encode(Record(Kind.TRAIN, "1", 255)) + b"noise" + encode(Record(Kind.TRAIN, "2", 2)), 0.0)
    terminal.receive(encode(Record(Kind.TRAIN, "2", 3)), 100.0)
    assert (terminal.missed, terminal.rejected, [*terminal.trains]) == (2, 1, ["1", "2"])
    terminal.bytes_to_send(terminal.next_due_s())
    assert [*terminal.trains] == ["2"]


def test_a_terminal_keeps_the_latest_10000_faults_under_a_flood():
    terminal = Terminal()
    terminal.receive(b"".join(encode(Record(Kind.FAULT, str(number))) for number in range(10_050)), 0.0)
    assert len(terminal.faults) == len(terminal.fault_log) == 10_000 and terminal.fault_log[0].number == "50"
