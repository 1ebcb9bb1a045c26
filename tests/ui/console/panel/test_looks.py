"""The lamp table of specification 3.3.1, as it is painted."""

from itertools import combinations

import pytest
from PySide6.QtGui import QImage

from ars.desk.views import Progress, Settings
from ctc.model.equipment_room import ROOM_FAULTS
from ctc.model.messages import Control, IndicationKind, State
from tests.kit.lamps import at_rest, route_set, tell, train_in
from tests.kit.railways import layout
from ui.console.panel import looks
from ui.console.panel.circuits import Circuits
from ui.console.panel.legend import Legend, Swatch
from ui.console.panel.looks import BEATS, Fill, Flash
from ui.console.panel.targets import Detail, Wall
from ui.console.state import DeskState

LINE = layout("A:2 -9- B:2 =9= C:2")
SWITCH = "off on unknown"
LAMPS = [
    (IndicationKind.TRACK, "KIN:1T", "clear occupied unknown"),
    (IndicationKind.TRACK, "KIN:21T", "clear occupied unknown"),
    (IndicationKind.LOCK, "KIN:1T", "free locked unknown"),
    (IndicationKind.SIGNAL, "KIN:1R", "stop proceed unknown"),
    (IndicationKind.POINTS, "KIN:P21", "normal reverse moving failed unknown"),
    (IndicationKind.ROUTE, "KIN:1L-3L", "free setting releasing"),
    (IndicationKind.DIRECTION, "KIN-MIL:L1", "forward backward unknown"),
    (IndicationKind.MODE, "KIN", "automatic central local unknown"),
    (IndicationKind.PROCESSOR, "", "on pending off"),
    (IndicationKind.LINK, "KIN", SWITCH),
    (IndicationKind.FAULT, "KIN", SWITCH),
    (IndicationKind.FAULT, "KIN:1R", "off on"),
    (IndicationKind.FAULT, "KIN:X1", SWITCH),
    (IndicationKind.FOLLOW, "KIN:1R", SWITCH),
    (IndicationKind.DEPARTURE, "KIN:11R", SWITCH),
    (IndicationKind.SHUNT, "KIN", SWITCH),
    (IndicationKind.MAINTENANCE, "KIN", SWITCH),
    (IndicationKind.CALL, "KIN", SWITCH),
    (IndicationKind.BLOCK, "KIN:T1", "off pending on unknown"),
    (IndicationKind.BLOCK, "KIN-MIL:L1", "off pending on unknown"),
    (IndicationKind.ELECTRIC_LOCK, "MIL:K1", "normal reverse unknown"),
    (IndicationKind.WIND, "EAS:W1", "off caution danger unknown"),
    (IndicationKind.CROSSING, "KIN:X1", SWITCH),
    (IndicationKind.POWER, "KIN:OH", SWITCH),
]


def grey(widget):
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_Grayscale8)
    return bytes(image.constBits())


def plainly_differ(one, other, row=256):
    """Some pixels are far apart in brightness, so that the difference does not rest on hue."""
    rows = ((one[at : at + row], other[at : at + row]) for at in range(0, len(one), row))
    return sum(abs(a - b) > 30 for left, right in rows if left != right for a, b in zip(left, right, strict=True)) >= 8


def alike(pictures):
    return [(a, b) for a, b in combinations(pictures, 2) if not plainly_differ(pictures[a], pictures[b])]


def test_the_table_has_every_lamp():
    assert {lamp for lamp, _, _ in LAMPS} == set(IndicationKind) - set(ROOM_FAULTS)  # Those show as alarms.


@pytest.mark.parametrize("detail", [False, True])
@pytest.mark.parametrize(("lamp", "element", "states"), LAMPS)
def test_each_state_of_a_lamp_can_be_told_without_colour(panel, shipped, detail, lamp, element, states):
    harbour = shipped("harbour")
    view = panel(harbour, Detail(harbour.place_of.get(element, "KIN")) if detail else Wall(), (1300, 320))
    pictures = {}
    for state in states.split():
        tell(view.state, (lamp, element, State(state)))
        pictures[state] = grey(view)
    assert alike(pictures) == []


def test_each_kind_of_train_can_be_told_without_colour(panel):
    view, window = panel(LINE, Wall(), (900, 160)), "B:T1/W1"
    pictures = {"none": grey(view)}
    for kind, trains in {
        "automatic": [train_in(window)],
        "backward": [train_in(window, forward=False)],
        "manual": [train_in(window, automatic=False)],
        "late": [train_in(window, late_s=180)],
        "held": [train_in(window, held=True)],
        "arrived": [train_in(window, arrived=True)],
        "offered": [train_in(None, origin="B", progress=Progress.OFFERED)],
        "more": [train_in(window), train_in(window, "103", position=1)],
    }.items():
        tell(view.state, trains=tuple(trains))
        pictures[kind] = grey(view)
    assert alike(pictures) == []
    tell(view.state, removed=("101", "103"))
    assert not plainly_differ(grey(view), pictures["none"])


def test_what_the_dispatcher_has_asked_for_shows_before_the_field_answers(panel):
    view = panel(LINE, Wall(), (900, 160))
    pictures = {"nothing": grey(view)}
    for control in (
        Control(IndicationKind.ROUTE, "B:1R-T1", State.LOCKED),
        Control(IndicationKind.POINTS, "B:P11", State.REVERSE),
        Control(IndicationKind.MODE, "B", State.CENTRAL),
        Control(IndicationKind.BLOCK, "B:T1", State.ON),
        *(
            Control(lamp, "B", State.ON)
            for lamp in (IndicationKind.SHUNT, IndicationKind.MAINTENANCE, IndicationKind.CALL)
        ),
        *(Control(lamp, "B:11R", State.ON) for lamp in (IndicationKind.FOLLOW, IndicationKind.DEPARTURE)),
    ):
        tell(view.state, controls=(control,))
        pictures[control] = grey(view)
    for settings in (Settings(manual_signals=("B:1R",)), Settings(stored_routes=("B:1R-T1",))):
        tell(view.state, controls=(), settings=settings)
        pictures[settings] = grey(view)
    assert alike(pictures) == []
    tell(view.state, settings=Settings())
    assert not plainly_differ(grey(view), pictures["nothing"])


@pytest.mark.parametrize(("lie", "flashes"), [(State.REVERSE, 0), (State.MOVING, 1), (State.FAILED, 2)])
def test_moving_points_flash_once_and_failed_points_twice(panel, lie, flashes):
    view = panel(LINE, Wall(), (900, 160))
    tell(view.state, (IndicationKind.POINTS, "B:P11", lie))
    lit, phases = grey(view), []
    for _ in range(BEATS):
        view.panel.beat()
        phases.append(not plainly_differ(grey(view), lit))
    assert sum(now and not before for before, now in zip([True, *phases], phases, strict=False)) == flashes


def test_a_stale_panel_looks_like_one_that_was_never_told(panel):
    told, never_told = panel(LINE, Wall(), (900, 160)), panel(LINE, Wall(), (900, 160), DeskState)
    at_first = grey(told)
    told.state.stale = True
    assert plainly_differ(grey(told), at_first)
    assert not plainly_differ(grey(told), grey(never_told))


@pytest.mark.parametrize("route", ["B:1R-T1", "B:1R-T2", "B:1L-T2", "B:11R-B2"])
@pytest.mark.parametrize("stage", [State.USED, State.FREE])
def test_an_occupied_throat_is_red_only_where_its_points_lie(route, stage):
    state, route = at_rest(LINE), LINE.routes[route]
    tell(state, *route_set(LINE, route.id), (IndicationKind.ROUTE, route.id, stage))
    tell(state, *((IndicationKind.TRACK, circuit, State.OCCUPIED) for circuit in route.circuits))
    circuits = Circuits(LINE)
    red = {
        link.id for c in route.circuits for link in circuits.links[c] if link.id not in circuits.look(c, state).unlit
    }
    assert red == set(route.links)


def test_only_the_route_being_set_is_yellow_while_its_points_move():
    state, route = at_rest(LINE), LINE.routes["B:1R-T2"]
    tell(state, (IndicationKind.ROUTE, route.id, State.SETTING), (IndicationKind.LOCK, "B:11T", State.LOCKED))
    tell(state, (IndicationKind.POINTS, "B:P11", State.MOVING))
    circuits = Circuits(LINE)
    assert {link.id for link in circuits.links["B:11T"]} - circuits.look("B:11T", state).unlit == set(route.links)


def test_a_number_is_only_a_last_known_position_once_its_track_is_unknown(panel):
    view = panel(LINE, Wall(), (900, 160))
    tell(view.state, (IndicationKind.TRACK, "B:1T", State.OCCUPIED), trains=(train_in("B:T1/W1"),))
    (window,) = view.panel.symbols_for("B:T1/W1")
    assert not window.look.plate.stale
    tell(view.state, (IndicationKind.TRACK, "B:1T", State.UNKNOWN))
    assert window.look.plate.stale


def test_a_throat_with_failed_points_is_red_all_over():
    state = at_rest(LINE)
    tell(state, (IndicationKind.TRACK, "B:11T", State.OCCUPIED), (IndicationKind.POINTS, "B:P11", State.FAILED))
    look = Circuits(LINE).look("B:11T", state)
    assert (look.state, look.unlit) == (State.OCCUPIED, frozenset())


@pytest.mark.parametrize(
    ("block", "direction", "lamp"),
    [
        (-1, State.FORWARD, State.ON),
        (-2, State.FORWARD, State.ON),
        (-3, State.FORWARD, State.OFF),
        (-1, State.BACKWARD, State.OFF),
        (-1, State.UNKNOWN, State.UNKNOWN),
    ],
)
def test_the_approach_lamp_is_for_a_train_heading_in_within_two_blocks(block, direction, lamp):
    state, line = at_rest(LINE), LINE.lines["A-B:L1"]
    tell(
        state,
        (IndicationKind.TRACK, line.blocks[block].circuit, State.OCCUPIED),
        (IndicationKind.DIRECTION, line.id, direction),
    )
    assert looks.approach_look(line, True, state).state is lamp


@pytest.mark.parametrize(
    ("mode", "processor", "lit", "flash"),
    [
        (State.AUTOMATIC, State.ON, "U", Flash.STEADY),
        (State.AUTOMATIC, State.PENDING, "", Flash.STEADY),
        (State.LOCAL, State.PENDING, "", Flash.STEADY),
        (State.CENTRAL, State.PENDING, "C", Flash.STEADY),
        (State.AUTOMATIC, State.OFF, "C!", Flash.SINGLE),
    ],
)
def test_u_and_l_go_dark_when_the_processor_is_silent_and_then_c_flashes(mode, processor, lit, flash):
    state = at_rest(LINE)
    tell(state, (IndicationKind.MODE, "B", mode), (IndicationKind.PROCESSOR, "", processor))
    look = looks.modes_look("B", False, state)
    assert ("".join(chip.text for chip in look.chips if chip.fill is Fill.LIT), look.flash) == (lit, flash)


@pytest.mark.parametrize(("forward", "front"), [(True, "2"), (False, "1")])
def test_windows_that_share_a_slot_show_the_train_in_front(forward, front):
    state, windows = at_rest(LINE), [LINE.windows["A-B:L1/W1"], LINE.windows["A-B:L1/W2"]]
    tell(state, trains=tuple(train_in(w.id, str(n), forward=forward) for n, w in enumerate(windows, 1)))
    look = looks.window_look(windows, True, None, state)
    assert (look.plate.number, len(look.behind)) == (front, 1)


def test_no_two_pictures_in_the_legend_are_alike(qtbot):
    legend = Legend()
    qtbot.addWidget(legend)
    legend.retranslate()
    pictures = dict(enumerate(map(grey, legend.findChildren(Swatch))))
    assert len(pictures) > len(IndicationKind) - len(ROOM_FAULTS)
    assert alike(pictures) == []
