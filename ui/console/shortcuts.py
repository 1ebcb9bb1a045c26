"""The sheet of every key. It is read from the menus, so it cannot disagree with them."""

from __future__ import annotations

from PySide6.QtWidgets import QMenu, QMenuBar

from ctc.base.text import Text, say
from ui.language.words import render
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.widgets import keys_of
from ui.toolkit.wording import keep_worded

Line = tuple[int, str, str]

PANEL_KEYS: tuple[tuple[str, Text], ...] = (
    ("← ↑ → ↓", say("Move the cursor")),
    ("Enter", say("Pick entrance and exit, then set")),
    ("Ctrl+Enter", say("Open the station or the train")),
    ("Shift+F10", say("Commands for what is under the cursor")),
    ("PgUp PgDn", say("Move along the line")),
    ("+  −  0", say("Zoom in, zoom out, fit")),
)


class ShortcutSheet(Table[Line]):
    def __init__(self, menu_bar: QMenuBar) -> None:
        columns: tuple[Column[Line], ...] = (
            Column(say("Keys"), lambda line: line[1], 11),
            Column(say("Command"), lambda line: line[2], 22, grows=True),
        )
        super().__init__(Rows(columns, lambda line: line[0], lambda line: line[0]), say("Keys"))
        self._menu_bar = menu_bar
        keep_worded(self, self._fill)

    def _fill(self) -> None:
        lines = [(keys, render(words)) for keys, words in PANEL_KEYS]
        # Not QAction.menu(), with which older releases of PySide take the menu for deleted afterwards.
        for menu in map(QMenu.menuInAction, self._menu_bar.actions()):
            if isinstance(menu, QMenu):
                lines += [(keys_of(each), each.text()) for each in menu.actions() if keys_of(each)]
        self.rows.replace((index, *line) for index, line in enumerate(lines))
