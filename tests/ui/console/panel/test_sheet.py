"""Where things are drawn."""

from collections import Counter

import pytest

from ctc.model.railway import Area
from tests.kit.railways import layout
from ui.console.panel.drawing import crosses
from ui.console.panel.shapes.plates import Label
from ui.console.panel.shapes.rails import Rails
from ui.console.panel.sheet import Composer
from ui.console.panel.targets import Detail, Overview, Wall

pytestmark = pytest.mark.usefixtures("qapp")

FULL_HD, LAPTOP = (1530, 900), (980, 600)
JUNCTIONS = ["0920", "1190", "1193", "1250", "2260", "3350", "3360", "7130", "7360"]
ODD_RAILWAYS = [
    ("h -2- A:1 -0.5- B:12 =3= i =0.6= j =3= S:2s -4- k",),
    ("A:2 =B5B= B:3 =A5A= C:2", "B -A4A- D:2", "B -A3- E:1", "B -B3- F:2"),
    ("A:2 -5- B:2 -5- C:2 -5- A", "A -2- h -2- B"),
]


def clashes(sheet):
    """Symbols that share room, writing that a rail runs through, and anything that leaves its strip."""
    found = []
    for strip, band in enumerate(sheet.bands):
        shapes = [(s, p.origin) for p in sheet.placed if p.strip == strip for s in p.drawing.symbols]
        boxes = [(s.shape.rect.translated(at).adjusted(0.1, 0.1, -0.1, -0.1), s) for s, at in shapes if s.shape.solid]
        boxes.sort(key=lambda entry: entry[0].left())
        rails = [p.line.translated(at) for s, at in shapes if isinstance(s.shape, Rails) for p in s.shape.pieces]
        for index, (box, symbol) in enumerate(boxes):
            for other_box, other in boxes[index + 1 :]:
                if other_box.left() > box.right():
                    break
                if box.intersects(other_box):
                    found.append((name(symbol), name(other)))
            if isinstance(symbol.shape, Label) and any(crosses(rail, box) for rail in rails):
                found.append((name(symbol), "a rail"))
            if not band.contains(box):
                found.append((name(symbol), "the edge"))
    return found


def name(symbol):
    return symbol.shape.words[0][0].text if isinstance(symbol.shape, Label) else symbol.watches[0]


def symbols(sheet):
    return [symbol for placed in sheet.placed for symbol in placed.drawing.symbols]


def writing(sheet):
    return {word.text for s in symbols(sheet) if isinstance(s.shape, Label) for word, *_ in s.shape.words}


@pytest.mark.parametrize(
    ("railway", "size"), [("east", FULL_HD), ("east", LAPTOP), ("taiwan", FULL_HD), ("harbour", LAPTOP)]
)
def test_the_wall_draws_everything_once_and_nothing_overlaps(shipped, railway, size):
    plan = shipped(railway)
    sheet = Composer(plan, Wall()).compose(*size)
    drawn = Counter(element for symbol in symbols(sheet) if not symbol.echo for element in symbol.elements)
    once = (plan.railway.places, plan.circuits, plan.points, plan.signals, plan.windows, plan.crossings)
    assert {drawn[element] for group in (*once, plan.anemometers, plan.electric_locks) for element in group} == {1}
    assert clashes(sheet) == []
    assert sheet.rect.width() * sheet.zoom <= size[0]


@pytest.mark.parametrize("scope", [Overview, Detail])
@pytest.mark.parametrize(
    ("railway", "places"),
    [("east", ["5120", "5170", "6050", "6110", "6190"]), ("taiwan", JUNCTIONS), ("harbour", ["WES", "KIN", "MIL"])],
)
def test_nothing_overlaps_in_an_overview_or_a_detail(shipped, scope, railway, places):
    assert [c for p in places for c in clashes(Composer(shipped(railway), scope(p)).compose(*FULL_HD))] == []


@pytest.mark.parametrize("chains", ODD_RAILWAYS)
@pytest.mark.parametrize("scope", [Wall(), Overview("B"), Detail("B")])
def test_nothing_overlaps_on_an_odd_railway(chains, scope):
    assert clashes(Composer(layout(*chains), scope).compose(*LAPTOP)) == []


def test_the_whole_east_coast_fits_a_full_hd_wall(shipped):
    sheet = Composer(shipped("east"), Wall()).compose(*FULL_HD)
    assert sheet.zoom >= 0.9
    assert sheet.rect.height() * sheet.zoom <= FULL_HD[1]
    assert {"Taitung", "臺東", "Ruihe", "瑞和"} <= writing(sheet)


def test_a_detail_names_every_element_of_its_station(shipped):
    harbour = shipped("harbour")
    groups = (harbour.signals, harbour.points, harbour.circuits, harbour.crossings)
    names = {element.name for group in groups for element in group.values() if element.place == "KIN"}
    assert names <= writing(Composer(harbour, Detail("KIN")).compose(*FULL_HD))


def test_a_branch_is_drawn_with_its_halts_and_signed_to_its_next_station(shipped):
    assert {"Nuannuan", "to Sijiaoting"} <= writing(Composer(shipped("taiwan"), Overview("0920")).compose(*FULL_HD))


def test_a_region_shows_only_its_own_stations():
    plan = layout("A:2 -5- B:2 -5- C:2 -5- D:2", areas=[Area("West", "西", "Desk 1", ("A", "B"))])
    words = writing(Composer(plan, Wall(("West",))).compose(*FULL_HD))
    assert {"A", "B", "to C"} <= words
    assert not {"C", "D"} & words


def test_rails_meet_where_a_line_joins_a_turned_station():
    plan = layout("A:2 =B5B= B:4")
    sheet = Composer(plan, Wall()).compose(*FULL_HD)
    ends = {
        symbol.elements[0]: {
            (round(end.x()), round(end.y()))
            for piece in symbol.shape.pieces
            for end in (piece.line.p1() + placed.origin, piece.line.p2() + placed.origin)
        }
        for placed in sheet.placed
        for symbol in placed.drawing.symbols
        if isinstance(symbol.shape, Rails)
    }
    for route in plan.routes.values():
        if line := plan.lines.get(route.onto):
            assert ends[route.circuits[-1]] & ends[line.blocks_along(route.onto_forward)[0].circuit]
            assert len({y for block in line.blocks for _, y in ends[block.circuit]}) == 1
