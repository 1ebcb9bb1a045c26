"""Small railways that are drawn as track graphs."""

import tomllib
from functools import cache

from ctc.layout.building.derive import build_layout
from ctc.layout.file.graph_file import graph_from
from ctc.layout.load import load_layout
from tests.kit.shared import ROOT

_HEAD = """
format = "meetpass-layout"
version = 2
name = "Test"
max_kmh = 80
classes = [{ code = "*", name = "Local", rank = 1, weight = 1, max_kmh = 80, accel = 0.8, brake = 0.8, length_m = 80 }]
"""


@cache
def drawn(text):
    return build_layout(graph_from(tomllib.loads(_HEAD + text), "test"))


@cache
def moorland():
    return load_layout(ROOT / "data" / "examples" / "moorland.toml")


def converging():
    """Ash's platforms join beyond their starting signals, which have overlaps.

    Trains then run over Beech's platform 3, which has a signal only for the other way, to the east or into a bay.
    """
    return drawn("""
places = [
  { code = "W", name = "West", kind = "boundary" }, { code = "A", name = "Ash" }, { code = "B", name = "Beech" },
  { code = "E", name = "East", kind = "boundary" },
]
[[track]]
y = 0
run = [
  { boundary = "W", x = 0 }, 1000, { signal = "Home" }, 40, { facing = "11" }, 40, { back_signal = "Back1" },
  { length_m = 200, platform = "A:1" }, { signal = { id = "Start1", overlap_m = 50 } }, 40, { trailing = "12" },
  40, { back_signal = "Over" }, { length_m = 200, platform = "B:3" }, { facing = "13", x = 20 }, 40, { signal = "Out" },
  600, { signal = "Auto", automatic = true }, 600, { boundary = "E", x = 30 },
]
[[track]]
y = 1
run = [
  "11", 40, { back_signal = "Back2" }, { length_m = 200, platform = "A:2" },
  { signal = { id = "Start2", overlap_m = 50 } }, 40, "12",
]
[[track]]
y = 1
run = ["13", 40, { back_signal = "Bay" }, { length_m = 200, platform = "B:4" }, { x = 26 }]
""")
