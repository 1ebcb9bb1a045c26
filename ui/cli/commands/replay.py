"""`meetpass replay`"""

import os
from contextlib import ExitStack
from typing import Annotated

import typer

from ui.cli.commands.journal import DayOption, SourceArgument, moment_s, span
from ui.cli.messages import fail, tell_warnings
from ui.cli.options import LanguageOption, ScreenshotOption, SizeOption, parse_size


def replay(
    source: SourceArgument,
    day: DayOption = None,
    at: Annotated[
        str | None, typer.Option(metavar="HH:MM", help="The time to open at.", show_default="the first departure")
    ] = None,
    train: Annotated[str | None, typer.Option(metavar="NUMBER", help="A train to select and bring into view.")] = None,
    screenshot: ScreenshotOption = None,
    language: LanguageOption = None,
    size: SizeOption = None,
) -> None:
    """Watch a recorded day again on the console's panel, and search its journal."""
    from ars.journal.format.days import find_day, opened
    from ars.journal.replay.playback import Playback
    from ctc.base.output import staged
    from ui.cli.display import OFFSCREEN
    from ui.cli.window import Window

    window = Window(screenshot, language, parse_size(size))
    with opened(source) as recordings, ExitStack() as stack:
        chosen = find_day(recordings, day, source)
        tell_warnings(chosen.recording.warnings)
        playback = Playback(chosen.recording)
        if at is None:
            first_s = min((train.start_s for train in chosen.recording.header.trains), default=0)
            start_s = min(max(chosen.first_s, chosen.moment_s(first_s)), chosen.last_s)
        elif not playback.first_s - 1 < (start_s := moment_s(chosen, at, "--at")) < playback.last_s + 1:
            raise typer.BadParameter(f"{chosen.name} is recorded from {span(chosen)}", param_hint="--at")
        if obstacle := window.obstacle():
            fail(f"{obstacle}\n`meetpass journal search` reads the journal with no window.")
        picture = None
        if screenshot:
            os.environ["QT_QPA_PLATFORM"] = OFFSCREEN
            picture = stack.enter_context(staged(screenshot.parent)) / screenshot.name
        from ui.replay.window import open_replay

        if status := open_replay(playback, start_s, train, screenshot=picture, language=language, size=window.size):
            raise typer.Exit(status)
    if screenshot:
        typer.echo(f"Saved {screenshot}")
