"""Frames for people. The results are ready for JSON."""

from __future__ import annotations

from ctc.protocols.ring96.frames import FLAG, FRAME_BYTES, Frame, Pair, decode
from ctc.protocols.ring96.plan import HEADER, ORDER, NodePlan, RingPlan
from ctc.protocols.ring96.stream import Finder


def describe(data: bytes, plan: RingPlan | None = None) -> dict[str, object]:
    """Raises `BadFrame` with the cause. Lamps and controls can be named only with the ring's `plan`."""
    frame = decode(data)
    nodes = {node.number: node for node in plan.nodes.values()} if plan else {}
    return {
        "F": FLAG.hex(),
        "special flag": frame.special.value,
        "transmission": frame.special.name.lower(),
        "origin node": frame.origin,
        "sequence": frame.sequence,
        "pair": frame.pair.name.lower(),
        "units": _controls(frame, nodes) if frame.pair is Pair.CONTROL else _images(frame, nodes),
        "CRC": int.from_bytes(data[-4:-2]),
    }


def split_capture(capture: bytes) -> list[bytes]:
    """The frames of one direction of a cable. A run of bad bytes is a piece too, which `describe` refuses."""
    return Finder(FLAG, FRAME_BYTES, decode).split(capture)


def _controls(frame: Frame, nodes: dict[int, NodePlan]) -> list[dict[str, object]]:
    found = []
    for unit in frame.filled():
        fields: dict[str, object] = dict(zip(("node", "serial", "lamp", "code"), ORDER.unpack(unit), strict=True))
        if unit[0] in nodes and (control := nodes[unit[0]].control(unit)):
            fields["control"] = f"{control.lamp} {control.element} {control.state}"
        found.append(fields)
    return found


def _images(frame: Frame, nodes: dict[int, NodePlan]) -> list[dict[str, object]]:
    images: dict[int, bytes] = {}
    for unit in frame.filled():
        images[unit[0]] = images.get(unit[0], b"") + unit[1:]
    found = []
    for number, data in images.items():
        counter, check = HEADER.unpack_from(data)
        fields = {"node": number, "counter": counter, "table check": check, "image": data[HEADER.size :].hex()}
        if (node := nodes.get(number)) and (unpacked := node.unpack(frame.units[node.span])):
            lamps = (slot.read(unpacked[1]) for slot in node.slots)
            fields |= {"place": node.place, "lamps": {f"{it.lamp} {it.element}": it.state.value for it in lamps}}
        found.append(fields)
    return found
