"""A dark, quiet look. Strong colour is kept for the railway and for what needs attention."""

from __future__ import annotations

from enum import Enum
from pathlib import Path

from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QApplication

WINDOW = "#14181d"
BASE = "#0f1216"
STRIPE = "#13171c"
RAISED = "#222932"
EDGE = "#303945"
INK = "#d3d9e0"
FAINT = "#8a95a3"
DISABLED = "#66717e"
ACCENT = "#2c5a86"
FOCUS = "#6aa9e4"
# Fusion draws a check box's outline and a dock's buttons in shades that cannot be seen on a dark window.
ICONS = (Path(__file__).parent / "icons").as_posix()

# Without these, a Linux desktop draws Chinese with Japanese glyph shapes.
TRADITIONAL_FONTS = ("Noto Sans CJK TC", "Microsoft JhengHei UI", "PingFang TC")
# Shaping swaps Noto CJK's digits for glyphs with no character, which a PDF reader can neither find nor copy.
SEARCHABLE = QFont.StyleStrategy.PreferNoShaping


class Tone(Enum):
    """A colour, and a mark that says the same to someone who cannot tell the colours apart."""

    PLAIN = (INK, "")
    QUIET = (FAINT, "")
    NOTE = ("#8fc1f0", "●")
    GOOD = ("#7fcf9a", "✓")
    WARN = ("#f0bd5a", "▲")
    BAD = ("#ff8378", "■")

    def __init__(self, colour: str, mark: str) -> None:
        self.colour = colour
        self.mark = mark


STYLE = f"""
QMainWindow::separator {{ background: {WINDOW}; width: 5px; height: 5px; }}
QMainWindow::separator:hover {{ background: {ACCENT}; }}
QMenuBar {{ background: {WINDOW}; }}
QMenuBar::item:selected {{ background: {ACCENT}; }}
QMenu {{ background: {RAISED}; border: 1px solid {DISABLED}; }}
QMenu::separator {{ background: {EDGE}; height: 1px; margin: 3px 6px; }}
QMenu::item:selected {{ background: {ACCENT}; }}
QMenu::item:disabled {{ color: {DISABLED}; }}
QToolBar {{ background: {WINDOW}; border: none; border-bottom: 1px solid {EDGE}; spacing: 6px; padding: 2px 6px; }}
QDockWidget {{ titlebar-close-icon: url("{ICONS}/close.svg"); titlebar-normal-icon: url("{ICONS}/float.svg"); }}
QDockWidget::title {{ background: {RAISED}; padding: 3px 8px; }}
QToolButton, QPushButton {{ background: {RAISED}; border: 1px solid {EDGE}; border-radius: 3px; padding: 3px 9px; }}
QToolButton:hover, QPushButton:hover {{ border-color: {FAINT}; }}
QToolButton:focus, QPushButton:focus, QLineEdit:focus, QTableView:focus {{ border-color: {FOCUS}; }}
QToolButton:checked, QToolButton:pressed, QPushButton:pressed, QPushButton:default {{ background: {ACCENT}; }}
QToolButton:disabled, QPushButton:disabled {{ background: {WINDOW}; }}
QTabBar QToolButton {{ padding: 0; }}
QLineEdit {{ background: {BASE}; border: 1px solid {EDGE}; border-radius: 3px; padding: 3px 5px; }}
QAbstractSpinBox QLineEdit {{ border: none; padding: 0; }}
QCheckBox::indicator, QAbstractItemView::indicator {{ width: 13px; height: 13px; background: {BASE};
                                                      border: 1px solid {FAINT}; border-radius: 2px; }}
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked {{ background: {ACCENT};
                                                                      image: url("{ICONS}/tick.svg"); }}
QCheckBox::indicator:focus {{ border-color: {FOCUS}; }}
QCheckBox::indicator:disabled {{ background: {WINDOW}; border-color: {DISABLED}; }}
QComboBox {{ combobox-popup: 0; }}
QTableView {{ border: 1px solid {EDGE}; }}
QHeaderView::section {{ background: {WINDOW}; color: {FAINT}; border: none; border-bottom: 1px solid {EDGE};
                        padding: 3px 4px; }}
QTabBar {{ qproperty-elideMode: ElideNone; qproperty-usesScrollButtons: true; }}
QTabBar::tab {{ background: {WINDOW}; color: {FAINT}; padding: 4px 11px; border-bottom: 2px solid {WINDOW}; }}
QTabBar::tab:selected {{ color: {INK}; border-bottom-color: {FOCUS}; }}
QScrollBar {{ background: {BASE}; border: none; }}
QScrollBar:vertical {{ width: 10px; }}
QScrollBar:horizontal {{ height: 10px; }}
QScrollBar::handle {{ background: {EDGE}; border-radius: 3px; margin: 2px; }}
QScrollBar::handle:vertical {{ min-height: 24px; }}
QScrollBar::handle:horizontal {{ min-width: 24px; }}
QScrollBar::handle:hover {{ background: {FAINT}; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
QToolTip {{ background: {RAISED}; color: {INK}; border: 1px solid {FAINT}; }}
#prompt {{ background: #1a2027; border-top: 1px solid {EDGE}; }}
#notice {{ background: #4b3a86; color: white; font-weight: bold; padding: 5px 12px; }}
#banner {{ background: #7a1d18; color: white; font-weight: bold; padding: 8px 12px; }}
"""


def apply_theme(app: QApplication) -> None:
    if app.styleSheet() == STYLE:
        return
    app.setStyle("Fusion")
    role = QPalette.ColorRole
    palette = QPalette(QColor(RAISED), QColor(WINDOW))
    for roles, colour in (
        ((role.WindowText, role.Text, role.ButtonText, role.ToolTipText), INK),
        ((role.Base,), BASE),
        ((role.AlternateBase,), STRIPE),
        ((role.Highlight,), ACCENT),
        ((role.HighlightedText,), "white"),
        ((role.PlaceholderText,), FAINT),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(DISABLED))
    app.setPalette(palette)
    font = app.font()
    font.setFamilies([font.family(), *TRADITIONAL_FONTS])
    app.setFont(font)
    app.setStyleSheet(STYLE)
