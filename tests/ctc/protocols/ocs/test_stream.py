import random
from itertools import pairwise

import pytest

from ctc.protocols.ends import BadFrame
from ctc.protocols.ocs.analyser import describe
from ctc.protocols.ocs.codec import LONGEST_MESSAGE_BYTES, encode
from ctc.protocols.ocs.packets import FORMS, Message, Packet, Tail
from ctc.protocols.ocs.stream import Found, Garbage, Parser


def any_packet(rng):
    packet_id, form = rng.choice(list(FORMS.items()))
    tail = {None: b"", Tail.TEXT: b"v" * rng.randrange(41), Tail.DATA: rng.randbytes(rng.randrange(40))}[form.tail]
    return Packet(packet_id, tuple(rng.randint(v.least, v.most) for v in form.variables), rng.randrange(256), tail)


def any_message(rng):
    name = rng.choice(["7", "P11", "unit-7", "花蓮:11T", "x" * 80])
    return Message(name, tuple(any_packet(rng) for _ in range(rng.randint(1, 3))))


def encoded(*messages):
    return b"".join(encode(message.name, *message.packets) for message in messages)


def any_garbage(rng):
    damaged = bytearray(encoded(any_message(rng)))
    damaged[rng.randrange(len(damaged))] ^= 1 << rng.randrange(8)
    cut = damaged[: rng.randrange(len(damaged))]
    return bytes(rng.choice([rng.randbytes(rng.randrange(600)), damaged, cut, bytes([rng.randrange(256)]) * 300]))


def fed_in_pieces(data, rng):
    cuts = sorted(rng.choices(range(len(data) + 1), k=rng.choice([1, 10, 2 * len(data)])))
    parser, found = Parser(), []
    for start, end in pairwise([0, *cuts, len(data)]):
        found += parser.feed(data[start:end])
        assert len(parser.held) < LONGEST_MESSAGE_BYTES
    return found


def messages_in(found):
    return [piece.message for piece in found if isinstance(piece, Found)]


@pytest.mark.parametrize("seed", range(3))
def test_any_split_of_the_stream_gives_the_same_messages(seed):
    rng = random.Random(seed)
    for _ in range(50):
        messages = [any_message(rng) for _ in range(8)]
        found = fed_in_pieces(encoded(*messages), rng)
        assert messages_in(found) == messages
        assert len(found) == len(messages)


@pytest.mark.parametrize("seed", range(3))
def test_any_split_of_a_damaged_stream_gives_the_same_messages_and_faults(seed):
    rng = random.Random(seed)
    for _ in range(40):
        data = b"".join(any_garbage(rng) + encoded(any_message(rng)) for _ in range(3))
        assert fed_in_pieces(data, rng) == Parser().feed(data)


@pytest.mark.parametrize("seed", range(3))
def test_the_message_that_follows_noise_is_found(seed):
    """It must be under 32 bytes, as statuses and orders are: a greater length can pass for a letter of a name."""
    rng = random.Random(seed)
    for _ in range(100):
        messages = [Message("5170:11T", (Packet(20, (rng.randint(1, 3),)),)), any_message(rng), any_message(rng)]
        found = Parser().feed(rng.randbytes(rng.randrange(1, 600)) + encoded(*messages), final=True)
        assert isinstance(found[0], Garbage)
        assert messages_in(found) == messages


@pytest.mark.parametrize("seed", range(3))
def test_a_damaged_message_costs_no_more_than_the_bytes_that_it_claims(seed):
    """With no marker or checksum, a message that was cut short takes the bytes that follow as its own."""
    rng = random.Random(seed)
    for _ in range(100):
        padding = [Message("T1", (Packet(20, (1,)),))] * 32
        messages = [any_message(rng) for _ in range(3)]
        found = fed_in_pieces(any_garbage(rng) + encoded(*padding, *messages), rng)
        assert messages_in(found)[-3:] == messages


def test_the_analyser_describes_garbage_or_names_its_fault():
    rng = random.Random(1)
    outcomes = set()
    for _ in range(3000):
        try:
            outcomes.add(bool(describe(any_garbage(rng))["packets"]))
        except BadFrame as fault:
            outcomes.add(not str(fault))
    assert outcomes == {True, False}
