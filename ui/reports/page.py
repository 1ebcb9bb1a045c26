"""A report as one HTML file, which has no script and fetches nothing."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape
from pathlib import Path

from ui.charts.drawing import PAPER
from ui.charts.surface import FONTS
from ui.charts.svg import svg_of
from ui.language.words import language, tr
from ui.reports.content import Report, Table, Unit
from ui.reports.terms import left_out

MOST_ROWS = 2000
POLICY = "default-src 'none'; style-src 'unsafe-inline'"
STYLE = f"""
body {{ margin: 0; background: {PAPER.card}; color: {PAPER.ink};
       font: 15px/1.5 {", ".join(f"'{font}'" for font in FONTS)}, sans-serif; }}
main {{ max-width: 940px; margin: 0 auto; padding: 32px 40px 56px; background: white;
       border-top: 6px solid {PAPER.ink}; }}
h1 {{ margin: 0; font-size: 30px; }}
h2 {{ margin: 44px 0 0; font-size: 20px; }}
header p, section > p, dd {{ margin: 0 0 12px; color: {PAPER.faint}; }}
svg {{ display: block; width: 100%; margin: 18px 0; }}
svg rect[fill-opacity="0"]:hover {{ fill-opacity: 0.06; }}
.row {{ display: flex; gap: 3.3%; align-items: flex-start; }}
.row svg {{ flex: 1; min-width: 0; margin-top: 6px; }}
ul {{ padding-left: 20px; font-size: 16px; }}
li::marker {{ color: {PAPER.primary}; }}
nav {{ display: flex; flex-wrap: wrap; gap: 6px; margin-top: 20px; }}
nav a {{ padding: 3px 11px; border-radius: 14px; background: {PAPER.card}; color: {PAPER.plain}; font-size: 13px;
        text-decoration: none; }}
.rows {{ max-height: 520px; overflow: auto; margin-bottom: 6px; }}
table {{ width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }}
th, td {{ padding: 4px 8px; text-align: right; }}
th {{ position: sticky; top: 0; background: {PAPER.ink}; color: white; vertical-align: bottom; }}
tbody tr:nth-child(even) {{ background: {PAPER.card}; }}
.words {{ text-align: left; overflow-wrap: break-word; max-width: 320px; }}
td:first-child {{ white-space: nowrap; }}
dt {{ margin-top: 10px; font-weight: bold; }}
@media (max-width: 640px) {{ main {{ padding: 16px; }} .row {{ display: block; }} }}
@media print {{ body {{ background: white; }} nav {{ display: none; }} .rows {{ max-height: none; }} }}
"""


def write_html(report: Report, path: Path) -> None:
    path.write_text("\n".join(_page(report)) + "\n", encoding="utf-8", errors="replace", newline="\n")


def _page(report: Report) -> Iterator[str]:
    yield f'<!DOCTYPE html>\n<html lang="{language().replace("_", "-")}"><head><meta charset="utf-8">'
    yield f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    yield f"<title>{escape(report.title)} · {escape(report.subtitle)}</title><style>{STYLE}</style></head><body><main>"
    yield f"<header><h1>{escape(report.title)}</h1><p>{escape(report.subtitle)}</p></header>{svg_of(report.tiles)}"
    yield f"<ul>{''.join(f'<li>{escape(line)}</li>' for line in report.story)}</ul>"
    for row in report.charts:
        yield f'<div class="row">{"".join(map(svg_of, row))}</div>'
    links = [*((table.name, table.title) for table in report.tables), ("definitions", tr("Definitions"))]
    yield "<nav>" + "".join(f'<a href="#{name}">{escape(title)}</a>' for name, title in links) + "</nav>"
    for table in report.tables:
        yield from _section(table)
    yield f'<section id="definitions"><h2>{escape(tr("Definitions"))}</h2><dl>'
    yield from (f"<dt>{escape(term)}</dt><dd>{escape(meaning)}</dd>" for term, meaning in report.definitions)
    yield "</dl></section></main></body></html>"


def _section(table: Table) -> Iterator[str]:
    yield f'<section id="{table.name}"><h2>{escape(table.title)}</h2><p>{escape(table.definition)}</p>'
    if rows := table.worded(MOST_ROWS):
        kinds = [' class="words"' if column.unit is Unit.WORDS else "" for column in table.columns]

        def line(tag: str, cells: list[str]) -> str:
            return (
                "<tr>" + "".join(f"<{tag}{k}>{escape(c)}</{tag}>" for k, c in zip(kinds, cells, strict=True)) + "</tr>"
            )

        yield svg_of(table.chart) if table.chart else ""
        yield f'<div class="rows"><table><thead>{line("th", [column.title for column in table.columns])}</thead><tbody>'
        yield from (line("td", row) for row in rows)
        yield "</tbody></table></div>"
    yield f"<p>{escape(left_out(table, len(rows)))}</p></section>"
