"""What every symbol on the panel means."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget


class Legend(QWidget):
    def retranslate(self) -> None:
        self.update()
