"""`meetpass decode`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ui.cli.options import OptionalRailway


class Protocol(StrEnum):
    KRSA = "krsa"
    OCS = "ocs"
    RING96 = "ring96"
    TID = "tid"
    MSS = "mss"
    OTC = "otc"
    DEPOT = "depot"


def decode(
    protocol: Annotated[Protocol, typer.Argument(case_sensitive=False, help="The protocol.")],
    frame: Annotated[
        list[str] | None, typer.Argument(metavar="HEX", help="One frame in hexadecimal, or a capture file.")
    ] = None,
    file: Annotated[
        Path | None, typer.Option("--file", metavar="FILE", help="A capture: ours, raw bytes or hexadecimal text.")
    ] = None,
    setting: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="A KRSA link's setting, such as form=concentrator."),
    ] = None,
    railway: OptionalRailway = None,
    place: Annotated[
        str | None, typer.Option(metavar="CODE", help="With --railway, names the elements of this KRSA place.")
    ] = None,
) -> None:
    """Print a frame as JSON in the specification's own field names, or a capture file as a line of JSON a frame."""
    from ui.cli.analyser import Analyser, is_file

    if frame and len(frame) == 1 and file is None and is_file(frame[0]):
        file, frame = Path(frame[0]), None
    if bool(frame) == bool(file):
        raise typer.BadParameter("give either one frame, or a capture file", param_hint="HEX")
    analyser = Analyser(protocol.value, setting or [], railway, place)
    if file:
        analyser.print_file(file)
    else:
        analyser.print_frame(" ".join(frame or ()))
