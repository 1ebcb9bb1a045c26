"""Writes a field file to start from, which works as it is with `meetpass field` on the same machine."""

from __future__ import annotations

import json
from collections.abc import Collection
from urllib.parse import quote

from ctc.fieldbus.field_file import FORMAT, VERSION
from ctc.fieldbus.ocs.mixing import boundaries
from ctc.fieldbus.transport.address import LOOPBACK
from ctc.layout.layout import Layout


def starting_file(layout: Layout, on_ocs: Collection[str], port: int, *, terminals: bool) -> str:
    """The other places are on KRSA, by pseudo-terminals or else by TCP. Ports count up from `port`."""
    text = f"""\
format = "{FORMAT}"
version = {VERSION}

# Offers of trains, and the clock, from `meetpass field`. Take this table out for equipment that has no depot link.
[depot]
address = "{LOOPBACK}:{port + 1}"
"""
    if on_ocs:
        text += f"""
[ocs]
listen = "{LOOPBACK}:{port}"  # Units on other machines need this machine's own address here, or 0.0.0.0.
mdns = false
places = {_toml([place for place in layout.tracks_at if place in on_ocs])}
"""
        if lines := list(boundaries(layout, on_ocs)):
            text += "# The simulated field has a block interface on these lines. Real equipment must have one too.\n"
            text += f"block_interfaces = {_toml(lines)}\n"
    for number, place in enumerate((place for place in layout.tracks_at if place not in on_ocs), port + 2):
        address = f"pty:ports/{quote(place, safe='')}" if terminals else f"socket://{LOOPBACK}:{number}"
        name = "".join(filter(str.isprintable, layout.railway.places[place].name))
        text += f"\n[[krsa]]  # {name}\nplace = {_toml(place)}\naddress = {_toml(address)}\n"
    return text


def _toml(value: str | list[str]) -> str:
    return json.dumps(value, ensure_ascii=False)
