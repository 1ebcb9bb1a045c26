"""Writes a field file to start from, which works as it is with `meetpass field` on this machine, or with boards."""

from __future__ import annotations

import json
from collections.abc import Collection, Iterator
from itertools import count
from urllib.parse import quote

from ctc.layout.layout import Layout
from ctc.protocols.fieldbus.field_file import FORMAT, VERSION
from ctc.protocols.ocs.boards import Build, Motor, share_out
from ctc.protocols.ocs.mixing import boundaries
from ctc.protocols.ocs.site import MAY_BE_LEFT_OUT, Site, UnitSetting
from ctc.protocols.ocs.units import IPOCS
from ctc.protocols.transport.address import LOOPBACK

_FINDING = {
    Build.ESP8266: "mdns = true  # The only way for an ESP8266 to find this machine, which must be in its /24 network.",
    Build.ESP32: "mdns = false  # An ESP32 dials the address in its firmware, which is 172.16.0.6:10000 as published.",
}


def starting_file(
    layout: Layout,
    on_ocs: Collection[str],
    port: int,
    *,
    terminals: bool,
    build: Build | None = None,
    motor: Motor = Motor.SERVO,
) -> str:
    """The other places are on KRSA, by pseudo-terminals or else by TCP. Ports count up from `port`.

    With a `build`, the OCS places are real boards. Raises `ValueError` if they cannot be.
    """
    places = [place for place in layout.interlockings if place in on_ocs]
    text = f'format = "{FORMAT}"\nversion = {VERSION}\n'
    if build:
        text += f"""
[ocs]
listen = "0.0.0.0:{port}"  # Boards come over the network. OCS has no authentication, so give them one of their own.
{_FINDING[build]}
left_out = {_toml(list(MAY_BE_LEFT_OUT))}  # These inputs are taken to be sound. To fit them, add them to the wiring.
"""
    else:
        text += f"""
# Offers of trains, and the clock, from `meetpass field`. Take this table out for equipment that has no depot link.
[depot]
address = "{LOOPBACK}:{port + 1}"
"""
    if places and not build:
        text += f"""
[ocs]
listen = "{LOOPBACK}:{port}"  # Units on other machines need this machine's own address here, or 0.0.0.0.
mdns = false
"""
    if places:
        text += f"places = {_toml(places)}\n"
        if lines := list(boundaries(layout, on_ocs)):
            text += "# The simulated field has a block interface on these lines. Real equipment must have one too.\n"
            text += f"block_interfaces = {_toml(lines)}\n"
    if build:
        text += "".join(_boards(layout, places, build, motor))
    for number, place in enumerate((place for place in layout.interlockings if place not in on_ocs), port + 2):
        address = f"pty:ports/{quote(place, safe='')}" if terminals else f"socket://{LOOPBACK}:{number}"
        text += f"\n[[krsa]]  # {_name(layout, place)}\nplace = {_toml(place)}\naddress = {_toml(address)}\n"
    return text


def _boards(layout: Layout, places: list[str], build: Build, motor: Motor) -> Iterator[str]:
    """Their ids are numbers, which every release of the firmware can keep."""
    site = Site(layout, places, [UnitSetting(f"unit-{place}", place, IPOCS) for place in places], MAY_BE_LEFT_OUT)
    numbers = count(1)
    for place, (whole,) in site.units_at.items():
        for wiring in share_out(whole.objects, build, motor):
            yield f'\n[[ocs.unit]]  # {_name(layout, place)}\nid = "{next(numbers)}"\nplace = {_toml(place)}\n'
            yield f'profile = "{IPOCS.name}"\n'
            if any(wire.object in layout.circuits for wire in wiring):
                yield "occupied_is_on = false  # Make it true if a detector pulls its pin low for a train.\n"
            yield "wiring = [\n"
            for wire in wiring:
                keys = {key: getattr(wire, key) for key in ("object", "motor", "pin", "right_pin")}
                yield f"    {{ {', '.join(f'{key} = {_toml(value)}' for key, value in keys.items() if value)} }},\n"
            yield "]\n"


def _name(layout: Layout, place: str) -> str:
    return "".join(filter(str.isprintable, layout.railway.places[place].name))


def _toml(value: str | int | list[str]) -> str:
    return json.dumps(value, ensure_ascii=False)
