"""`meetpass layout`"""

from pathlib import Path
from typing import Annotated

import typer

from ui.cli.options import RailwayOption

app = typer.Typer(no_args_is_help=True, help="Work with layout files.")


@app.command()
def export(
    railway: RailwayOption, out: Annotated[Path, typer.Option(metavar="FILE", help="The layout file to write.")]
) -> None:
    """Write a railway's full layout as a text file, which can be edited and given to --railway."""
    from ctc.base.output import check_writable, staged
    from ctc.layout.file.write import write_layout
    from ui.cli.inputs import read_inputs

    layout = read_inputs(railway).layout
    check_writable(out.parent, [out.name])
    with staged(out.parent) as scratch:
        write_layout(layout, scratch / out.name)
    typer.echo(f"Wrote {out}")
