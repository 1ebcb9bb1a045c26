"""The console's main window. It puts the parts together, and has no behaviour of the railway's."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtCore import QSettings, QSize, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QScrollArea, QSizePolicy, QToolBar, QWidget

from ars.desk.door import Door
from ctc.base.text import Text, say
from ui.console import terms
from ui.console.advice.advising import Advising
from ui.console.clock import Clock
from ui.console.controls import running
from ui.console.controls.forms import Form, Question
from ui.console.controls.menus import VerbMenus
from ui.console.controls.routes import RouteSetting
from ui.console.desk import Desk
from ui.console.instructor import InstructorPanel
from ui.console.lists import equipment, settings
from ui.console.lists.alarms import AlarmList, AlarmSummary, Annunciator
from ui.console.lists.decisions import DecisionLog
from ui.console.lists.trains import TrainList
from ui.console.local_panel import LocalPanel
from ui.console.maintenance.records import Records
from ui.console.maintenance.screen import MaintenanceScreen
from ui.console.map.view import NetworkMap
from ui.console.menu_bar import fill_menu_bar
from ui.console.panel.legend import Legend
from ui.console.panel.scopes import restore_scope, save_scope
from ui.console.panel.targets import Detail, Kind, Overview, Target
from ui.console.panel.view import PanelView
from ui.console.panels import Panels, ScopeBar, opening_scope
from ui.console.prompt import Prompt
from ui.console.search import SearchBox
from ui.console.shortcuts import PANEL_KEYS
from ui.console.train_panel import TrainPanel
from ui.language.words import language
from ui.toolkit import docks
from ui.toolkit.docks import Area, Dock
from ui.toolkit.shortcuts import ShortcutSheet
from ui.toolkit.widgets import Label, row, stack
from ui.toolkit.wording import keep_worded, worded

SIDE, FOOT = Area.RightDockWidgetArea, Area.BottomDockWidgetArea
USUAL_SIZE = (1366, 768)
BARS_LINES = 7  # The height of the menu bar, the tool bar and the prompt, in lines of text.
USUALLY_SHOWN = ("map", "trains", "train", "alarms", "decisions", "positions")

Extras = Callable[[Desk], Iterable[Dock | QToolBar]]


class ConsoleWindow(QMainWindow):
    """With no `memory`, nothing of the user's is read or written.

    `read_only` is shown across the top, and bars every command. `extras` makes further docks and tool bars.
    """

    def __init__(
        self,
        door: Door,
        memory: QSettings | None = None,
        size: tuple[int, int] | None = None,
        *,
        read_only: Text | None = None,
        extras: Extras | None = None,
    ) -> None:
        super().__init__()
        self._memory = memory
        self.form: Form | None = None
        self.desk = desk = Desk(door, self, read_only)
        self.panels = Panels(desk)
        self._views = {"main": self.panels.main}
        self.prompt = Prompt(desk, self.panels)
        self.routes = RouteSetting(desk, self.panels, self.prompt)
        self.verbs = VerbMenus(desk, self.routes, self)
        self.advising = Advising(desk, self)
        self.annunciator = Annunciator(desk)
        self.alarms = AlarmList(desk, self.annunciator)
        self.scope_bar = ScopeBar(desk, self.panels.main, ("F2", "F3", "F4"))
        self.search = SearchBox(desk)
        self.clock = Clock(desk)
        self.banner = Label(wrap=True)
        self.banner.setObjectName("banner")
        self.notice = Label(read_only and say("Read only: {cause}", cause=read_only), wrap=True)
        self.notice.setObjectName("notice")
        self.notice.setHidden(read_only is None)
        parts = list(extras(desk)) if extras else []
        self.extra_docks = {part.objectName(): part for part in parts if isinstance(part, Dock)}
        self.docks = {dock.objectName(): dock for dock in self._make_docks()} | self.extra_docks
        self._headroom = docks.Headroom(self, self.docks.values())
        self.panels.main.usual_room = self._usual_room
        fill_menu_bar(self)
        changes = self.verbs.menu(say("Change running"), running.RUNNING, running.NUMBERS)
        self.train_panel = TrainPanel(desk, changes)
        self._make_tool_bar()
        for bar in (part for part in parts if isinstance(part, QToolBar)):
            self.addToolBarBreak()
            self.addToolBar(bar)
        centre = QWidget()
        box = stack(centre, self.notice, self.banner, self.panels.main, self.advising.strip, self.prompt)
        box.setContentsMargins(0, 0, 0, 0)
        box.setSpacing(0)
        box.setStretchFactor(self.panels.main, 1)
        self.setCentralWidget(centre)
        self.setDockNestingEnabled(True)
        title = say("{railway} – meetpass console", railway=desk.layout.railway.name)
        if read_only:
            title = say("{subject} ({detail})", subject=title, detail=say("read only"))
        worded(self, self.setWindowTitle, title)

        self.search.finished.connect(self.focus_panel)
        self.panels.activated.connect(self.open_target)
        self.panels.picked.connect(self._follow_pick)
        desk.selection.sought.connect(self._follow_pick)
        desk.asked.connect(self._ask)
        desk.state.simulation_changed.connect(self._show_banner)
        desk.barred.connect(self._show_banner)
        self._show_banner()
        self._recall(size)
        self.panels.main.setFocus()

    @property
    def dock_in_use(self) -> Dock | None:
        focus = QApplication.focusWidget()
        return next((dock for dock in self.docks.values() if focus and dock.isAncestorOf(focus)), None)

    def focus_panel(self) -> None:
        self.activateWindow()
        self.panels.main.setFocus()

    def open_target(self, target: Target) -> None:
        """A double click opens a train or a station. During route setting it is only a click."""
        if self.routes.routes:
            self.panels.picked.emit(target)
        elif target.kind is Kind.TRAIN:
            self.docks["train"].bring_forward()
        elif target.kind is Kind.PLACE and target.id in terms.stations(self.desk.layout):
            self.panels.main.set_scope(Detail(target.id))

    def open_local_panel(self, station: str) -> None:
        dock = self.docks["local"]
        assert isinstance(dock.content, LocalPanel)
        dock.content.work(station)
        dock.summon.trigger()

    def reset_arrangement(self) -> None:
        docks.arrange(self, list(self.docks.values()), [self.docks[name] for name in USUALLY_SHOWN])
        self.panels.main.set_scope(opening_scope(self.desk.layout))

    def focusNextPrevChild(self, next: bool) -> bool:
        """Tab also visits the docks that are behind others, so each is brought forward as it is reached."""
        moved = super().focusNextPrevChild(next)
        if dock := self.dock_in_use:
            dock.raise_()
        return moved

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._memory is not None:
            self._headroom.give_back()
            docks.save_arrangement(self, self._memory)
            self._memory.setValue("language", language())
            for name, view in self._views.items():
                save_scope(self._memory, name, view.scope)
        self.desk.leave()
        self.annunciator.reminder.stop()
        super().closeEvent(event)

    def _usual_room(self) -> QSize:
        """It depends on the window's size alone, so that nothing that opens inside the window refolds the panel."""
        side, foot = docks.usual_sizes(self)
        return self.size() - QSize(side + 5, foot + BARS_LINES * self.fontMetrics().height())

    def _make_docks(self) -> list[Dock]:
        desk = self.desk
        return [
            Dock("map", say("Network map"), SIDE, partial(NetworkMap, desk, self.panels.main), "F9", apart=True),
            Dock("trains", say("Trains"), SIDE, partial(TrainList, desk), "Alt+1"),
            Dock("train", say("Selected train"), SIDE, lambda: self.train_panel, "Alt+2"),
            Dock("alarms", say("Alarms"), FOOT, lambda: self.alarms, "Alt+3"),
            Dock("decisions", say("Decisions"), FOOT, partial(DecisionLog, desk), "Alt+4"),
            Dock("stored", say("Stored routes"), FOOT, partial(settings.stored_routes, desk), "Alt+5"),
            Dock("blocks", say("Blocks"), FOOT, partial(settings.blocks, desk), "Alt+6"),
            Dock("manual", say("Manual signals"), FOOT, partial(settings.manual_signals, desk), "Alt+7"),
            Dock("local", say("Local panel"), SIDE, partial(LocalPanel, desk), "Alt+8"),
            Dock("instructor", say("Instructor"), SIDE, partial(InstructorPanel, desk), "Alt+9"),
            Dock("positions", say("Train positions"), FOOT, partial(TrainList, desk, full=True), "Ctrl+1"),
            Dock("central", say("Central faults"), FOOT, partial(equipment.CentralFaults, desk), "Ctrl+2"),
            Dock("signalling", say("Signalling faults"), FOOT, partial(equipment.signalling_faults, desk), "Ctrl+3"),
            Dock("links", say("Link status"), FOOT, partial(equipment.link_status, desk), "Ctrl+4"),
            Dock("crossings", say("Level crossings"), FOOT, partial(equipment.level_crossings, desk), "Ctrl+5"),
            Dock("catenary", say("Catenary outages"), FOOT, partial(equipment.catenary_outages, desk), "Ctrl+6"),
            Dock("thresholds", say("Delay thresholds"), FOOT, partial(settings.delay_thresholds, desk), "Ctrl+7"),
            Dock(
                "maintenance",
                say("Maintenance support"),
                FOOT,
                partial(MaintenanceScreen, Records(desk.state)),
                "Ctrl+Shift+M",
                tall=True,
            ),
            Dock("second", say("Second panel"), Area.TopDockWidgetArea, partial(self._extra, "second"), "Ctrl+8"),
            Dock("third", say("Third panel"), Area.TopDockWidgetArea, partial(self._extra, "third"), "Ctrl+9"),
            *self.advising.docks,
            Dock("legend", say("Legend"), SIDE, self._legend, "Shift+F1"),
            Dock("keys", say("Keys"), SIDE, lambda: ShortcutSheet(self.menuBar(), PANEL_KEYS), "F1"),
        ]

    def _extra(self, name: str) -> QWidget:
        """Another schematic, for another monitor."""
        view = self._views[name] = self.panels.add(Overview(self.desk.selection.station))
        view.setMinimumHeight(12 * self.fontMetrics().height())
        made = QWidget()
        stack(made, row(ScopeBar(self.desk, view), None), view)
        made.setFocusProxy(view)
        self._recall_scope(name, view)
        return made

    def _legend(self) -> QWidget:
        legend, made = Legend(), QScrollArea(widgetResizable=True)
        keep_worded(legend, legend.retranslate)
        made.setWidget(legend)
        return made

    def _make_tool_bar(self) -> None:
        bar = QToolBar(self, movable=False)
        bar.setObjectName("tools")
        bar.toggleViewAction().setVisible(False)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.alarm_summary = AlarmSummary(self.annunciator)
        self.alarm_summary.clicked.connect(self.docks["alarms"].summon.trigger)
        for widget in (self.scope_bar, self.search, gap, self.alarm_summary, self.clock):
            bar.addWidget(widget)
        self.addToolBar(bar)

    def _recall(self, size: tuple[int, int] | None) -> None:
        self.resize(*(size or USUAL_SIZE))
        if size is None and self._memory is not None and not self._memory.contains("geometry"):
            self.resize(self.screen().availableSize())
            self.setWindowState(Qt.WindowState.WindowMaximized)
        docks.arrange(self, list(self.docks.values()), [self.docks[name] for name in USUALLY_SHOWN])
        if self._memory is not None:
            docks.restore_arrangement(self, self._memory, geometry=size is None)
        self._recall_scope("main", self.panels.main)

    def _recall_scope(self, name: str, view: PanelView) -> None:
        if self._memory is not None and (scope := restore_scope(self._memory, name, self.desk.layout)):
            view.set_scope(scope)

    def _follow_pick(self, target: Target) -> None:
        """A train's panel comes forward in place of the list, but not in place of a panel that is being worked."""
        listed = not self.docks["trains"].visibleRegion().isEmpty()
        if target.kind is Kind.TRAIN and listed and self.docks["train"].isVisible():
            self.docks["train"].raise_()

    def _ask(self, question: Question) -> None:
        if self.form is not None:
            self.form.reject()
        self.form = Form(self.desk, question, self)
        self.form.finished.connect(self._forget_form)
        self.form.show()
        self.form.activateWindow()

    def _forget_form(self) -> None:
        self.form = None
        self.activateWindow()

    def _show_banner(self) -> None:
        state = self.desk.state
        failure = state.simulation.failure if state.simulation else None
        if failure is not None:
            self.banner.tell(say("The simulation has stopped. The panel shows its last state. {cause}", cause=failure))
        elif cause := self.desk.disconnection:
            self.banner.tell(say("Disconnected: {cause}. Every indication is unknown.", cause=cause))
        elif state.stale:
            self.banner.tell(say("Nothing has come from the centre for 10 seconds. Every indication is unknown."))
        self.banner.setVisible(failure is not None or state.stale)
