"""Frames in the standard's own field names, for a protocol analyser (4.4.1). The results are ready for JSON."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from msgspec.structs import astuple

from ctc.protocols.ends import BadFrame
from ctc.protocols.krsa import bits
from ctc.protocols.krsa import messages as m
from ctc.protocols.krsa.elements import ElementTable
from ctc.protocols.krsa.frames import ETX, LONG, STX, codec_for
from ctc.protocols.krsa.settings import DEFAULTS, Settings

Fields = dict[str, Any]


class Piece(NamedTuple):
    """Part of a capture: one frame, or the bytes between two frames with the first thing that is wrong with them."""

    offset: int
    data: bytes
    fault: str | None = None


def describe(frame: bytes, settings: Settings = DEFAULTS, table: ElementTable | None = None) -> Fields:
    """Raises BadFrame with the cause. An indication's bits can be named only with the station's `table`."""
    codec = codec_for(settings)
    decoded, plain = codec.decode(frame), codec.mirrored(frame)
    shape = m.SHAPES[type(decoded.message)]
    return {
        "STX": STX,
        "Data Length": plain[1] + (0x100 if plain[2] & LONG else 0),
        "Sequence No.": decoded.sequence,
        "Message Type": shape.code,
        "Message": shape.title,
        **({} if decoded.station is None else {"Station No.": decoded.station}),
        "Data": _data(decoded.message, shape, table),
        "CRC": int.from_bytes(plain[-3:-1], "little"),
        "ETX": ETX,
    }


def split_capture(capture: bytes, settings: Settings = DEFAULTS) -> Iterator[Piece]:
    """Every byte of the capture is in exactly one piece."""
    codec = codec_for(settings)
    plain = codec.mirrored(capture)
    done = start = 0
    fault = None
    outside = "these bytes are in no frame"
    while (start := plain.find(STX, start)) >= 0:
        try:
            whole = codec.frame_at(plain, start)
            if whole is None:
                raise BadFrame("the capture ends before the frame does")
        except BadFrame as error:
            fault = fault or str(error)
            start += 1
            continue
        if done < start:
            yield Piece(done, capture[done:start], fault or outside)
        yield Piece(start, capture[start : start + whole[1]])
        done = start = start + whole[1]
        fault = None
    if done < len(capture):
        yield Piece(done, capture[done:], fault or outside)


def _data(message: m.Message, shape: m.Shape, table: ElementTable | None) -> Fields | list[Fields]:
    values = astuple(message)
    if shape.each not in ("", "s"):
        entries = [dict(zip(shape.labels, entry, strict=True)) for entry in values[0]]
        return [entry | extra for entry, extra in zip(entries, _explain_entries(message, table), strict=True)]
    fields: Fields = {} if shape.subtype is None else {"Type": shape.subtype}
    for label, value in zip(shape.labels, values, strict=True):
        fields[label] = list(value) if isinstance(value, bytes) else value
    return fields | _explain(message, table)


def _explain_entries(message: m.Message, table: ElementTable | None) -> list[Fields]:
    if isinstance(message, m.Update):
        return [_element(table, element, state) for element, state in message.changes]
    if isinstance(message, m.Events):
        return [{"Event": bits.EVENTS.get(number, "unknown").format(*rest)} for number, *rest in message.events]
    assert isinstance(message, m.TrainNumbers)
    return [{"Train Number": number} | _element(table, track) for track, number in message.numbers()]


def _explain(message: m.Message, table: ElementTable | None) -> Fields:
    match message:
        case m.Command(number, element, state):
            if not (code := bits.CONTROLS.get(number)):
                return {"Control": "unknown"}
            named = _element(table, element) if code.has_element else {}
            return {"Control": code.title, "Bits": code.names(state)} | named
        case m.InitialResponse(_, state):
            return {"Bits": bits.EIS.names(state)}
        case m.LdtsResponse(state) | m.LdtsStatus(state):
            return {"Bits": bits.LDTS.names(state)}
        case m.MasterClock():
            return {"Time": message.time().isoformat(" ")}
        case m.Changeover(system) | m.RemoteReset(system):
            return {"Meaning": f"system {2 - system}"}
        case m.Tde():
            return {"Meaning": m.TdeType(message.type).name.lower()}
        case m.EnterTrain(track):
            return _element(table, track)
        case m.Scan(first, _, states) if table:
            elements = enumerate(states, first)
            return {"Elements": [{"Element ID": key} | _element(table, key, state) for key, state in elements]}
    return {}


def _element(table: ElementTable | None, element_id: int, state: int | None = None) -> Fields:
    if table is None or element_id not in table.ids:
        return {}
    element = table.elements[element_id]
    named: Fields = {"Element": element.subject, "Element Type": element.kind.title}
    return named if state is None else named | {"Bits": element.kind.names(state)}
