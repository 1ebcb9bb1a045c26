"""One message to bytes, and back."""

from __future__ import annotations

import re
import struct
from functools import lru_cache

from ctc.base.text import counted
from ctc.protocols.ends import BadFrame
from ctc.protocols.ocs.packets import FORMS, LONGEST_PACKET_BYTES, PACKET_HEADER_BYTES, Message, Packet, Tail, title

SHORTEST_MESSAGE_BYTES = 6  # RL_MESSAGE says 7, which would leave out units that are named by one digit.
LONGEST_MESSAGE_BYTES = 250
LONGEST_NAME_BYTES = 80

# The stream has no frame marker. Barring control characters from names lets most stray bytes be seen at once.
_NAME = re.compile(rb"[^\x00-\x1f\x7f]{0,%d}" % LONGEST_NAME_BYTES)


class CutShort(BadFrame):
    """The bytes could be the beginning of a message."""


@lru_cache(maxsize=16_384)
def encode_name(name: str) -> bytes:
    encoded = name.encode()
    if not encoded or not _NAME.fullmatch(encoded):
        raise BadFrame(f"RXID_OBJECT {name!r} must be 1 to {LONGEST_NAME_BYTES} bytes, with no control characters")
    return encoded + b"\0"


def encode(name: str, *packets: Packet) -> bytes:
    if not packets:
        raise BadFrame("a message must have a packet")
    body = encode_name(name)
    for packet in packets:
        body += _encode_packet(packet)
    if len(body) >= LONGEST_MESSAGE_BYTES:
        raise BadFrame(f"the message would be {len(body) + 1} bytes, but the most is {LONGEST_MESSAGE_BYTES}")
    return (len(body) + 1).to_bytes() + body


def _encode_packet(packet: Packet) -> bytes:
    form = FORMS.get(packet.id)
    if form is None:
        raise BadFrame(f"RNID_PACKET {packet.id} is not a packet of the specification")
    tail = packet.tail
    if form.tail is Tail.TEXT:
        tail = _text(tail + b"\0") + b"\0"
    length = form.whole.size + len(tail)
    if length not in form.readings or (tail and not form.tail):
        raise BadFrame(f"{title(packet.id)} cannot be {counted(length, 'byte')} long")
    try:
        return form.whole.pack(packet.id, length, packet.ack, *packet.values) + tail
    except struct.error as error:
        raise BadFrame(f"{title(packet.id)} cannot hold {packet.values} with RM_ACK {packet.ack}") from error


def decode(data: bytes) -> Message:
    """Exactly one message."""
    message = read_message(data, 0)
    if len(data) > data[0]:
        raise BadFrame(f"RL_MESSAGE is {data[0]}, but it has {counted(len(data), 'byte')}")
    return message


def read_message(data: bytes, start: int, *, known_only: bool = False) -> Message:
    """The message that begins at `start`. A fault is raised as soon as it shows, even if more bytes are to come.

    Packets that the specification lacks, and values out of range, are kept: a receiver has to answer them.
    """
    have = len(data)
    if start >= have:
        raise CutShort("there are no bytes")
    length = data[start]
    if not SHORTEST_MESSAGE_BYTES <= length <= LONGEST_MESSAGE_BYTES:
        raise BadFrame(f"RL_MESSAGE is {length}, but must be from {SHORTEST_MESSAGE_BYTES} to {LONGEST_MESSAGE_BYTES}")
    end = start + length
    found = _NAME.match(data, start + 1, end - PACKET_HEADER_BYTES - 1)
    assert found is not None
    at = found.end()
    if at == have:
        raise _cut_short(length, have - start)
    if data[at] or at == start + 1:
        raise BadFrame("RXID_OBJECT must be text that ends with a null byte and is followed by a packet")
    try:
        name = found[0].decode()
    except UnicodeDecodeError:
        raise BadFrame("RXID_OBJECT is not UTF-8") from None
    at += 1
    packets = []
    while at < end:
        if end - at < PACKET_HEADER_BYTES:
            raise BadFrame("the message ends inside the header of a packet")
        if at + 2 > have:
            raise _cut_short(length, have - start)
        packet_id, size = data[at], data[at + 1]
        form = FORMS.get(packet_id)
        if form is None and (known_only or not packet_id):
            raise BadFrame(f"RNID_PACKET {packet_id} is not a packet of the specification")
        if not (size in form.readings if form else PACKET_HEADER_BYTES <= size <= LONGEST_PACKET_BYTES):
            raise BadFrame(f"RL_PACKET is {size}, which is not a length of {title(packet_id)}")
        if at + size > end:
            raise BadFrame(f"RL_PACKET is {size}, which runs past the end of the message")
        if at + size > have:
            raise _cut_short(length, have - start)
        body = at + PACKET_HEADER_BYTES
        if form is None:
            packets.append(Packet(packet_id, (), data[at + 2], data[body : at + size]))
        else:
            tail = data[at + form.whole.size : at + size] if form.tail else b""
            if form.tail is Tail.TEXT:
                tail = _text(tail)
            packets.append(Packet(packet_id, form.readings[size].unpack_from(data, body), data[at + 2], tail))
        at += size
    return Message(name, tuple(packets))


def _cut_short(length: int, have: int) -> CutShort:
    return CutShort(f"RL_MESSAGE is {length}, but the message stops after {have} of its bytes")


def _text(terminated: bytes) -> bytes:
    if terminated.find(0) != len(terminated) - 1:
        raise BadFrame("RXID_SITE_DATA_VERSION must end with its only null byte")
    try:
        terminated.decode()
    except UnicodeDecodeError:
        raise BadFrame("RXID_SITE_DATA_VERSION is not UTF-8") from None
    return terminated[:-1]
