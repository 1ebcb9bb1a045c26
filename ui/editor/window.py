"""The editor's main window. It puts the parts together."""

from __future__ import annotations

from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QShowEvent, QUndoGroup
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QTabWidget, QWidget

from ctc.base.text import Text, say
from ctc.layout.layout import Layout
from timetable.formats.files import examine
from timetable.store import PlanStore
from ui.editor.commands import TrainCommands
from ui.editor.draft import Draft
from ui.editor.filing import Filing, slot_options
from ui.editor.jobs import Jobs
from ui.editor.menus import fill_menus
from ui.editor.pages.conflicts import ConflictPanel
from ui.editor.pages.days import DayChooser
from ui.editor.pages.exchange import Exchange, Intake
from ui.editor.pages.graph import PlanGraph
from ui.editor.pages.patterns import PatternsPage, add_tab
from ui.editor.pages.plans import PlansPage
from ui.editor.pages.possessions import PossessionsPage
from ui.editor.pages.sheets import StationPanel, TimesPanel, TrainList
from ui.editor.pages.trial import TrialPanel
from ui.editor.recovery import Recovery
from ui.editor.terms import slot_name
from ui.language.words import language, render
from ui.toolkit.docks import Area, Dock, restore_arrangement, save_arrangement
from ui.toolkit.theme import FAINT, Tone
from ui.toolkit.widgets import Chooser, Label, action, button, row, stack
from ui.toolkit.wording import keep_worded

USUAL_SIZE = (1600, 900)
REMARK_MS = 15_000
STYLE = f"""
QTabBar {{ qproperty-drawBase: 0; }}
QCheckBox::indicator:unchecked, QTableView::indicator:unchecked {{ border: 1px solid {FAINT}; border-radius: 2px; }}
"""


class EditorWindow(QMainWindow):
    """With no `memory` and no `recovery` folder, nothing of the user's is touched but the database.

    `demo` is a timetable to offer for as long as the plan is empty.
    """

    def __init__(
        self,
        layout: Layout,
        store: PlanStore,
        memory: QSettings | None = None,
        recovery: Path | None = None,
        demo: Path | None = None,
    ) -> None:
        super().__init__()
        self.setStyleSheet(STYLE)
        self._memory, self._demo = memory, demo
        self._arranged = False
        self.draft = draft = Draft(layout, store, self)
        self.recovery = Recovery(draft, recovery) if recovery else None
        self.jobs = Jobs()
        self.graph = graph = PlanGraph(draft)
        self.filing = Filing(self, draft, self._take_up_plan)
        self.exchange = Exchange(self, draft, self.jobs, self._show_afresh)
        self.commands = TrainCommands(self, draft, self.jobs, graph.seek_chosen)
        self.trains = TrainList(draft, lambda name: graph.view.inks.colour(name), graph.seek_chosen)
        self.times, self.station = TimesPanel(draft), StationPanel(draft, graph.seek_chosen)
        self.conflicts, self.trial = ConflictPanel(draft, graph, self.jobs), TrialPanel(draft, graph, self.jobs)
        self.patterns, self.possessions = PatternsPage(draft), PossessionsPage(draft)
        self.tabs = QTabWidget(documentMode=True)
        self.plans = PlansPage(draft, self.filing, graph, partial(self.tabs.setCurrentIndex, 0))
        self.histories = QUndoGroup(self)
        for history in (draft.history, self.plans.history):
            self.histories.addStack(history)
        self.chooser = Chooser(letters=26)
        self.day_chooser = DayChooser(draft)
        self.remark = Label()
        self._fading = QTimer(self, singleShot=True, interval=REMARK_MS)
        self.docks = self._make_docks()
        self.welcome = self._make_welcome()
        fill_menus(self)
        self._assemble()

        self.chooser.activated.connect(self._turn_to_plan)
        self.tabs.currentChanged.connect(self._turn_page)
        self._fading.timeout.connect(partial(self.remark.tell, None))
        graph.view.station_picked.connect(self.station.chooser.choose)
        self.trial.start.triggered.connect(self.docks["trial"].bring_forward)
        draft.remarked.connect(self.tell)
        self.jobs.remarked.connect(self.tell)
        draft.changed.connect(partial(self.remark.tell, None))
        draft.changed.connect(self._entitle)
        draft.checked.connect(self._entitle)
        self.jobs.ended.connect(partial(draft.await_trains, False))
        draft.filed.connect(self._list_plans)
        keep_worded(self, self._entitle)
        self._turn_page()

    def begin(self, slot: str | None = None, *, recover: bool = True) -> None:
        """Open what a crash left, or else this plan, or today's, or any that has trains."""
        draft = self.draft
        if recover and self.recovery and self.recovery.recover(slot):
            self.tell(say("Unsaved work was recovered. Save to keep it, or undo to drop it."), Tone.WARN)
        elif slot is not None:
            draft.open(slot)
        else:
            slots = draft.store.slots(date.today())
            filled = [each.key for each in slots if each.version and each.version.trains]
            usual = draft.store.base_for(date.today())
            blank = [each.key for each in slots if not each.version]
            # A plan that was made for another railway is refused, and the next is tried.
            for each in [*sorted(filled, key=usual.__ne__), *sorted(blank, key=usual.__ne__)]:
                if draft.attempt(partial(draft.open, each)):
                    break
        self._show_afresh()

    def tell(self, text: Text, tone: Tone) -> None:
        self.remark.tell(text, tone)
        self._fading.start()

    def showEvent(self, event: QShowEvent) -> None:
        if not self._arranged:
            self._arranged = True
            self._share_out()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.filing.may_leave():
            event.ignore()
            return
        self.jobs.abandon()
        if self.recovery:
            self.recovery.close()
        if self._memory is not None:
            save_arrangement(self, self._memory)
            self._memory.setValue("language", language())

    def _make_docks(self) -> dict[str, Dock]:
        right, foot = Area.RightDockWidgetArea, Area.BottomDockWidgetArea
        docks = [
            Dock("trains", say("Trains"), right, lambda: self.trains, "Alt+1"),
            Dock("times", say("Time sheet"), right, lambda: self.times, "Alt+2"),
            Dock("station", say("Station sheet"), right, lambda: self.station, "Alt+3"),
            Dock("conflicts", say("Conflicts"), foot, lambda: self.conflicts, "Alt+4"),
            Dock("trial", say("Trial"), foot, lambda: self.trial, "Alt+5"),
        ]
        for dock in docks:
            dock.content.show()
            self.addDockWidget(dock.home, dock)
        return {dock.objectName(): dock for dock in docks}

    def _make_welcome(self) -> QWidget:
        offers = [button(self.commands.new)]
        offers.append(button(action(self, "import_first", say("Import a timetable…"), self.exchange.ask_import)))
        if (demo := self._demo) is not None:

            def load() -> None:
                self.exchange.take(examine(demo, self.draft.railway).plan(), render(say("Demo day")), Intake.REPLACE)

            offers.append(
                button(action(self, "load_demo", say("Load the demo day"), partial(self.draft.attempt, load)))
            )
        return row(Label(say("This plan has no trains yet."), Tone.NOTE), *offers, None)

    def _assemble(self) -> None:
        first = QWidget()
        box = stack(first, self.welcome, self.graph)
        box.setStretchFactor(self.graph, 1)
        box.setContentsMargins(0, 0, 0, 0)
        add_tab(self.tabs, first, say("Train graph"))
        add_tab(self.tabs, self.patterns, say("Patterns"))
        add_tab(self.tabs, self.plans, say("Plans and calendar"))
        add_tab(self.tabs, self.possessions, say("Possessions"))
        self.graph.chooser.setMaximumWidth(36 * self.fontMetrics().horizontalAdvance("0"))
        self.tabs.setCornerWidget(self.graph.bar)  # The graph needs the height.
        self.setCentralWidget(self.tabs)
        self.remark.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.statusBar().addWidget(self.remark, 1)
        self.statusBar().addPermanentWidget(self.jobs)
        self.jobs.hide()
        docks = self.docks
        self.tabifyDockWidget(docks["times"], docks["station"])
        self.tabifyDockWidget(docks["conflicts"], docks["trial"])
        for name in ("times", "conflicts"):
            docks[name].raise_()
        for name in ("conflicts", "trial"):
            docks[name].setTitleBarWidget(QWidget())  # Their tabs name them, and the graph needs the height.
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.resize(*USUAL_SIZE)
        self._arranged = self._memory is not None and restore_arrangement(self, self._memory, geometry=True)
        if self._memory is not None and not self._arranged:
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _share_out(self) -> None:
        """The graph gets most of the window. A larger screen gives the sheets some more room too."""
        size = self.screen().availableSize() if self.isMaximized() else self.size()
        docks, digit, line = self.docks, self.fontMetrics().horizontalAdvance("0"), self.fontMetrics().height()
        self.resizeDocks([docks["trains"]], [max(57 * digit, size.width() // 5)], Qt.Orientation.Horizontal)
        self.resizeDocks(
            [docks["trains"], docks["times"]], [2 * size.height() // 5, size.height() // 2], Qt.Orientation.Vertical
        )
        self.resizeDocks([docks["conflicts"]], [max(7 * line, size.height() // 7)], Qt.Orientation.Vertical)

    def _take_up_plan(self) -> None:
        self.jobs.stop.trigger()  # What it was working on is no longer open.
        self._show_afresh()

    def _show_afresh(self) -> None:
        self.graph.underlay(())
        self.graph.show_morning()

    def _turn_page(self) -> None:
        self.graph.bar.setEnabled(self.tabs.currentIndex() == 0)
        self.histories.setActiveStack(
            self.plans.history if self.tabs.currentWidget() is self.plans else self.draft.history
        )

    def _turn_to_plan(self) -> None:
        if self.chooser.key != self.draft.slot and not self.filing.open(self.chooser.key):
            self.chooser.choose(self.draft.slot)

    def _list_plans(self) -> None:
        self.draft.attempt(lambda: self.chooser.offer(slot_options(self.draft), self.draft.slot))
        self._entitle()

    def _entitle(self) -> None:
        draft = self.draft
        plan = (
            say("{slot}: {name}", slot=slot_name(draft.slot), name=draft.plan.name)
            if draft.plan.name
            else slot_name(draft.slot)
        )
        self.graph.title = render(plan)
        title = say("{plan} – {railway} – meetpass editor", plan=plan, railway=draft.railway.name)
        self.setWindowTitle(f"{'• ' * draft.unsaved}{render(title)}")
        self.welcome.setVisible(not draft.plan.trains and not draft.loading)
