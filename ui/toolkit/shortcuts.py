"""The sheet of every key. It is read from the menus, so it cannot disagree with them."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtWidgets import QMenu, QMenuBar

from ctc.base.text import Text, say
from ui.language.words import render
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.widgets import keys_of
from ui.toolkit.wording import keep_worded

Line = tuple[int, str, str]


class ShortcutSheet(Table[Line]):
    def __init__(self, menu_bar: QMenuBar, others: Sequence[tuple[str, Text]]) -> None:
        """The `others` are in no menu."""
        columns: tuple[Column[Line], ...] = (
            Column(say("Keys"), lambda line: line[1], 11),
            Column(say("Command"), lambda line: line[2], 22, grows=True),
        )
        super().__init__(Rows(columns, lambda line: line[0], lambda line: line[0]), say("Keys"))
        self._menu_bar, self._others = menu_bar, others
        keep_worded(self, self._fill)

    def _fill(self) -> None:
        lines = [(keys, render(words)) for keys, words in self._others]
        # Not QAction.menu(), with which older releases of PySide take the menu for deleted afterwards.
        for menu in map(QMenu.menuInAction, self._menu_bar.actions()):
            if isinstance(menu, QMenu):
                lines += [(keys_of(each), each.text()) for each in menu.actions() if keys_of(each)]
        self.rows.replace((index, *line) for index, line in enumerate(lines))
