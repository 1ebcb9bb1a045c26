"""Where an arrow key takes the keyboard cursor."""

from __future__ import annotations

from ui.console.panel.drawing import Symbol
from ui.console.panel.scene import PanelScene

# Straying to the side counts for more than going on, so that the cursor keeps to its track.
SIDEWAYS_COST = 2.5


def stops(scene: PanelScene, zoom: float) -> list[Symbol]:
    return [symbol for symbol in scene.tile_of if symbol.target and not symbol.echo and zoom >= symbol.shape.least_zoom]


def next_stop(scene: PanelScene, here: Symbol, across: int, down: int, zoom: float) -> Symbol | None:
    """The nearest target that way. Past the end of a strip, it goes on as reading does."""
    start, strip = scene.spot(here), scene.tile_of[here].strip
    ahead, beyond = [], []
    for symbol in stops(scene, zoom):
        strips_on = scene.tile_of[symbol].strip - strip
        if symbol is here or abs(strips_on) > 1:
            continue
        offset = scene.spot(symbol) - start
        along, aside = offset.x() * across + offset.y() * down, abs(offset.x() * down + offset.y() * across)
        if across and strips_on == across:
            beyond.append((along, symbol))
        elif along > 0.5 and (down or not strips_on):
            ahead.append((along + SIDEWAYS_COST * aside, symbol))
    found = ahead or beyond
    return min(found, key=lambda entry: entry[0])[1] if found else None
