"""The menu bar. Every command of the console is here, with its shortcut."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup

from ctc.base.text import say
from ui.console import terms
from ui.console.controls import running, signalling
from ui.console.controls.verbs import SIGNAL, STATION, Use, Verb
from ui.console.panel.targets import Detail
from ui.console.radio.verbs import radio_menu
from ui.language.words import LANGUAGES, language
from ui.toolkit.widgets import action, menu
from ui.toolkit.wording import keep_worded, set_language

if TYPE_CHECKING:
    from ui.console.window import ConsoleWindow


def fill_menu_bar(window: ConsoleWindow) -> None:
    def summon(*names: str) -> list[QAction]:
        return [window.docks[name].summon for name in names]

    def show_detail(use: Use) -> None:
        panel.set_scope(Detail(use.id))

    routes, prompt, alarms, clock, panel = window.routes, window.prompt, window.alarms, window.clock, window.panels.main
    begin = Verb("begin_route", say("Start a route here"), "Ctrl+R", SIGNAL, lambda use: routes.begin(use.id))
    station_views = (
        Verb("open_detail", say("Station detail"), "Ctrl+S, D", STATION, show_detail, looks=True),
        Verb("open_local", say("Local panel"), "Ctrl+S, P", STATION, lambda use: window.open_local_panel(use.id)),
    )
    signals = window.verbs.menu(say("&Route"), (begin,), signalling.SIGNALS, signalling.TRACKSIDE)
    signals.insertActions(signals.actions()[1], [routes.other, routes.set, routes.store])
    signals.addActions([prompt.confirm, prompt.abandon])
    view = menu(
        window,
        say("&View"),
        window.scope_bar.views.values(),
        (
            action(window, "find", say("Find a train or a station"), window.search.begin, "Ctrl+F"),
            action(window, "focus_panel", say("Go to the panel"), window.focus_panel, "F6"),
            action(window, "zoom_in", say("Zoom in"), panel.zoom_in, "Ctrl+="),
            action(window, "zoom_out", say("Zoom out"), panel.zoom_out, "Ctrl+-"),
            action(window, "fit", say("Fit to the window"), panel.fit, "Ctrl+0"),
        ),
        summon("map", "graph", "second", "third"),
        (
            action(window, "float", say("Float or dock the panel in use"), partial(_float, window), "Ctrl+Shift+F"),
            action(window, "close_dock", say("Close the panel in use"), partial(_close, window), "Ctrl+W"),
            action(window, "full_screen", say("Full screen"), partial(_full_screen, window), "F11"),
            action(window, "reset", say("Reset the arrangement"), window.reset_arrangement),
        ),
        _languages(window),
        (action(window, "quit", say("Quit"), window.close, "Ctrl+Shift+Q"),),  # Ctrl+Q is next to Ctrl+W.
    )
    for each in (
        view,
        signals,
        window.verbs.menu(say("&Station"), signalling.MODES, signalling.AREA, signalling.PERMISSIONS, station_views),
        window.verbs.menu(say("&Train"), running.RUNNING, running.EXTRA, running.NUMBERS),
        radio_menu(window),
        *window.advising.menus(window.verbs),
        menu(
            window, say("&Alarms"), (alarms.acknowledge, alarms.acknowledge_all, alarms.jump, window.annunciator.mute)
        ),
        menu(
            window,
            say("S&creens"),
            summon("trains", "train", "alarms", "decisions", "stored", "blocks", "manual", "local"),
            summon("positions", "central", "signalling", "links", "crossings", "catenary", "maintenance", "thresholds"),
            summon(*window.extra_docks),
        ),
        menu(window, say("Si&mulation"), (clock.pause, clock.faster, clock.slower), summon("instructor")),
        menu(window, say("&Help"), summon("keys", "legend")),
    ):
        window.menuBar().addMenu(each)
        # Added to the window as well, so that shortcuts also work from a floating panel.
        window.addActions([command for command in each.actions() if not command.isSeparator()])


def _languages(window: ConsoleWindow) -> list[QAction]:
    group = QActionGroup(window)
    for code, name in LANGUAGES.items():
        made = action(group, f"language_{code}", terms.verbatim(name), partial(set_language, code))
        made.setCheckable(True)
        group.addAction(made)
        keep_worded(made, partial(_tick_if_current, made, code))
    return group.actions()


def _tick_if_current(choice: QAction, code: str) -> None:
    choice.setChecked(language() == code)


def _float(window: ConsoleWindow) -> None:
    if dock := window.dock_in_use:
        dock.setFloating(not dock.isFloating())
        dock.summon.trigger()


def _close(window: ConsoleWindow) -> None:
    if dock := window.dock_in_use:
        dock.close()
        window.focus_panel()


def _full_screen(window: ConsoleWindow) -> None:
    window.setWindowState(window.windowState() ^ Qt.WindowState.WindowFullScreen)
