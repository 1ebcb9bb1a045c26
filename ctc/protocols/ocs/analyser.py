"""Messages in the specification's own words, for people."""

from __future__ import annotations

from itertools import pairwise

from ctc.protocols.ends import BadFrame
from ctc.protocols.ocs.codec import decode
from ctc.protocols.ocs.packets import FORMS, Packet, Tail, title
from ctc.protocols.ocs.stream import Parser
from ctc.protocols.ocs.variables import words


def describe(data: bytes) -> dict[str, object]:
    """One message, ready for JSON. Raises `BadFrame` with the cause."""
    message = decode(data)
    packets = []
    at = data.index(0) + 1
    for packet in message.packets:
        packets.append(_describe_packet(packet, length=data[at + 1]))
        at += data[at + 1]
    return {"RL_MESSAGE": data[0], "RXID_OBJECT": message.name, "packets": packets}


def _describe_packet(packet: Packet, length: int) -> dict[str, object]:
    form = FORMS.get(packet.id)
    if form is None:
        raise BadFrame(f"RNID_PACKET {packet.id} is not a packet of the specification")
    if cause := form.out_of_range(packet.values):
        raise BadFrame(cause)
    values = list(zip(form.variables, packet.values, strict=True))
    fields: dict[str, object] = {"name": title(packet.id), "RNID_PACKET": packet.id, "RL_PACKET": length}
    fields |= {"RM_ACK": packet.ack} | {variable.name: value for variable, value in values}
    if form.tail:
        fields[form.tail.value] = packet.tail.decode() if form.tail is Tail.TEXT else packet.tail.hex()
    if meanings := {variable.name: words(variable.meanings(value)) for variable, value in values if variable.meanings}:
        fields["meanings"] = meanings
    return fields


def split_capture(capture: bytes) -> list[bytes]:
    """The messages of one direction of a connection. A run of bad bytes is a piece too, which `describe` refuses."""
    starts = [piece.offset for piece in Parser().feed(capture, final=True)]
    return [capture[start:end] for start, end in pairwise([*starts, len(capture)])]
