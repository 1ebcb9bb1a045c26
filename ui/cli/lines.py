"""The line that `--line` names."""

import typer

from ctc.base.text import Name
from ctc.base.values import fold
from ctc.model.railway import Railway
from ui.charts.train_graph.axis import Axis, line_axes


def axes_named(railway: Railway, line: str) -> list[Axis]:
    """A line that branches has more than one."""
    lines = [(axis, axis.line or Name("", "")) for axis in line_axes(railway)]
    if named := [axis for axis, name in lines if fold(line) in map(fold, (name.english, name.local))]:
        return named
    raise typer.BadParameter(
        f"the lines are {', '.join(dict.fromkeys(name.english for _, name in lines))}", param_hint="--line"
    )
