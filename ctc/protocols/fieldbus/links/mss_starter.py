"""The maintenance tables of a field file to start from."""

from __future__ import annotations

import json

from ctc.layout.layout import Layout
from ctc.protocols.maintenance_views import Kind
from ctc.protocols.transport.address import LOOPBACK

_AT_THE_FIRST = (Kind.INTERLOCKING, Kind.AXLE_COUNTER, Kind.POWER, Kind.LEU, Kind.ZONE_CONTROLLER, Kind.DATA_STORAGE)


def maintenance_tables(layout: Layout, port: int) -> str:
    """Every place has signal monitoring, and the first has one of each other kind. UDP ports count up from `port`."""
    text = f"""
# The centre reports to this MSS.
[[mss]]
address = "udp://{LOOPBACK}:{port}"
listen = "udp://{LOOPBACK}:{port + 1}"

# The centre is the MSS of these peers.
[maintenance]
listen = "udp://{LOOPBACK}:{port + 2}"
"""
    places = list(layout.interlockings)
    peers = [(kind, places[0]) for kind in _AT_THE_FIRST] + [(Kind.MONITORING, place) for place in places]
    for number, (kind, place) in enumerate(peers, port + 3):
        text += f'\n[[maintenance.peer]]\nkind = "{kind}"\nplace = {json.dumps(place, ensure_ascii=False)}\n'
        text += f'address = "udp://{LOOPBACK}:{number}"\n'
    return text
