"""The SVG back end. It has no script, style or link, and whatever words it is given stay text."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from html import escape

from ctc.base.text import Text
from ui.charts.drawing import Chart
from ui.charts.surface import FONTS, Anchor, Box, Pen, Point, Surface, Words

_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


class Svg(Surface):
    def __init__(self, render: Callable[[Text], str] = str) -> None:
        super().__init__(render)
        self._parts: list[str] = []
        self._clipped = False

    def box(self, box: Box, colour: str | None, radius: float = 0, edge: Pen | None = None) -> None:
        if box.width > 0 and box.height > 0:
            corners = f' rx="{radius:g}"' if radius else ""
            fill = _paint("fill", colour or "none")
            self._parts.append(f"<rect{_place(box)}{corners}{fill}{_stroke(edge) if edge else ''}/>")

    def line(self, points: Sequence[Point], pen: Pen) -> None:
        path = " ".join([f"{x:.1f},{y:.1f}" for x, y in points])
        self._parts.append(f'<polyline points="{path}" fill="none"{_stroke(pen)}/>')

    def text(
        self,
        x: float,
        y: float,
        words: str,
        size: int,
        colour: str,
        anchor: Anchor = "start",
        *,
        bold: bool = False,
        angle: float = 0,
    ) -> None:
        manner = "" if anchor == "start" else f' text-anchor="{anchor}"'
        manner += ' font-weight="bold"' if bold else ""
        manner += f' transform="rotate({angle:.1f} {x:.1f} {y:.1f})"' if angle else ""
        self._parts.append(
            f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size}"{_paint("fill", colour)}{manner}>{_plain(words)}</text>'
        )

    def clip(self, box: Box | None) -> None:
        if self._clipped:
            self._parts.append("</g>")
        self._clipped = box is not None
        if box is not None:
            # Ids are shared by all the charts of a page. Two that are named after their box cannot disagree.
            name = "clip" + "_".join(f"{side:.1f}" for side in box)
            self._parts.append(f'<clipPath id="{name}"><rect{_place(box)}/></clipPath><g clip-path="url(#{name})">')

    def tip(self, box: Box, words: str) -> None:
        self._parts.append(f'<rect{_place(box)} fill-opacity="0"><title>{_plain(words)}</title></rect>')

    def element(self, view: Box, title: Words = "") -> str:
        """For a web page, which gives it a size and a font."""
        return self._whole(view, f' role="img" aria-label="{_plain(self.worded(title))}"' if title else "")

    def document(self, view: Box, title: str, units_per_mm: float | None = None) -> str:
        """For a file of its own."""
        per, unit = (units_per_mm, "mm") if units_per_mm else (1, "")
        size = f' width="{view.width / per:g}{unit}" height="{view.height / per:g}{unit}"'
        font = f' font-family="{", ".join(FONTS)}, sans-serif"'
        return self._whole(view, size + font, f"<title>{_plain(title)}</title>") + "\n"

    def _whole(self, view: Box, attributes: str, opening: str = "") -> str:
        self.clip(None)
        sides = " ".join(f"{side:g}" for side in view)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{sides}" stroke-linejoin="round"{attributes}>'
            f"{opening}{''.join(self._parts)}</svg>"
        )


def svg_of(chart: Chart) -> str:
    chart.draw(svg := Svg())
    for spot in chart.spots:
        svg.tip(spot.box, spot.tip)
    return svg.element(Box(0, 0, chart.width, chart.height))


def _place(box: Box) -> str:
    return f' x="{box.left:.1f}" y="{box.top:.1f}" width="{box.width:.1f}" height="{box.height:.1f}"'


def _paint(part: str, colour: str) -> str:
    opacity = f' {part}-opacity="{int(colour[7:], 16) / 255:.2f}"' if colour[7:] else ""
    return f' {part}="{colour[:7]}"{opacity}'


def _stroke(pen: Pen) -> str:
    dashes = " ".join(f"{length * pen.width:g}" for length in pen.dashes)
    return f'{_paint("stroke", pen.colour)} stroke-width="{pen.width:g}"' + (dashes and f' stroke-dasharray="{dashes}"')


def _plain(words: str) -> str:
    return escape(_NOT_IN_XML.sub(" ", words))
