"""`meetpass layout`"""

from pathlib import Path
from typing import Annotated

import typer

from ui.cli.commands.timetable import DateOption
from ui.cli.options import LanguageOption, RailwayOption, RoutesOption, ScreenshotOption, SizeOption, parse_size

app = typer.Typer(no_args_is_help=True, help="Work with layout files.")


@app.command()
def draw(
    railway: RailwayOption,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The picture to write: .svg, .png or .pdf.")],
    place: Annotated[str | None, typer.Option(metavar="NAME", help="Draw only this place and what is near it.")] = None,
    language: LanguageOption = None,
) -> None:
    """Draw a railway's track plan, with the names of its signals, points and circuits."""
    from ui.cli.drawing import draw_layout

    draw_layout(railway, out, place, language)


@app.command()
def edit(
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="A layout file, new or not, or a track plan to import.")
    ] = None,
    railway: Annotated[Path | None, typer.Option(metavar="FILE", help="The same as FILE.")] = None,
    screenshot: ScreenshotOption = None,
    language: LanguageOption = None,
    size: SizeOption = None,
) -> None:
    """Draw or change a railway in a window, try it with a train, and save it as a layout file."""
    if file and railway:
        raise typer.BadParameter("name the file once", param_hint="--railway")
    from ui.cli.drawing import edit_layout

    edit_layout(file or railway, language, parse_size(size), screenshot)


@app.command()
def export(
    railway: RailwayOption,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The layout file to write.")],
    track_graph: Annotated[
        bool, typer.Option("--track-graph", help="Write version 2, even if version 1 could hold the railway.")
    ] = False,
) -> None:
    """Write a railway's full layout as a text file, which can be edited and given to --railway."""
    from ctc.base.output import check_writable, staged
    from ctc.layout.file.graph_file import write_graph
    from ctc.layout.file.write import fits_version_1, write_layout
    from ctc.layout.load import load_source, on_one_sheet
    from ui.cli.inputs import find_railway, read_inputs

    layout = read_inputs(railway).layout
    check_writable(out.parent, [out.name])
    with staged(out.parent) as scratch:
        if fits_version_1(layout) and not track_graph:
            write_layout(layout, scratch / out.name)
        else:
            source = load_source(find_railway(railway))
            write_graph(on_one_sheet(source, str(railway), with_routes=True), scratch / out.name)
    typer.echo(f"Wrote {out}")


@app.command("import")
def import_source(
    source: Annotated[
        Path, typer.Argument(metavar="SOURCE", help="A GTFS feed, a ts2 simulation, RailJSON or railML 2.")
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The layout file to write.")],
    day: DateOption = None,
    routes: RoutesOption = None,
) -> None:
    """Write a layout file from another program's track plan, or draft one for a feed, and list what was guessed."""
    from ui.cli.importing import import_layout

    import_layout(source, out, day, routes or ())


@app.command()
def prove(
    railway: RailwayOption,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the control table: .csv or .xlsx.")] = None,
) -> None:
    """Set each route in the real interlocking, try all that should conflict with it, and run a train over it."""
    if out and out.suffix.lower() not in (".csv", ".xlsx"):
        raise typer.BadParameter("its name must end in .csv or .xlsx", param_hint="--out")
    from ui.cli.inputs import read_inputs
    from ui.cli.proving import prove_layout

    prove_layout(read_inputs(railway).layout, out)
