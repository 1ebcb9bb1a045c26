"""Whatever opens in the window, each station keeps its place on the panel."""

from msgspec.structs import replace

from ars.desk.advice import Optimising
from ars.desk.views import Update
from ctc.layout.load import load_layout
from tests.kit.console import settle
from ui.cli.shipped import DEMO_RAILWAY
from ui.console.panel.style import DETAIL
from ui.console.panel.targets import Kind, Target

EAST = load_layout(DEMO_RAILWAY)


def stations(seat):
    """Each one's row, and where its name is on the screen."""
    panel = seat.panel
    settle()
    panel.hold_flash()
    names = {code: panel.panel.symbol_of(Target(Kind.PLACE, code)) for code in EAST.tracks_at}
    rows = {code: panel.panel.tile_of[name].strip for code, name in names.items()}
    return rows, {code: panel.mapFromScene(panel.panel.spot(name)) for code, name in names.items()}


def open_the_advice_strip(seat):
    settings = replace(seat.state.settings, optimising=(("", Optimising.ADVICE),))
    seat.door.publish(Update(seat.state.time_s, settings=settings))
    settle()
    assert seat.window.advising.strip.isVisible()


def test_the_whole_east_coast_stays_on_a_full_hd_screen_in_the_same_rows_beside_the_graph_and_advice(sit):
    seat = sit("7:00", EAST, (), size=(1920, 1080))
    rows, spots = stations(seat)
    for keys in (("F5",), ("F2", "F4"), ("Alt+3",), ("F5", "Ctrl+W")):
        seat.keys(*keys)
        assert stations(seat)[0] == rows
        assert seat.panel.places_in_view() == set(EAST.tracks_at)
    assert stations(seat)[1] == spots
    assert not seat.window.docks["alarms"].visibleRegion().isEmpty()
    open_the_advice_strip(seat)
    assert stations(seat)[0] == rows
    assert seat.panel.places_in_view() == set(EAST.tracks_at)


def test_on_a_small_screen_no_station_moves_and_the_alarm_list_has_six_rows(sit):
    seat = sit("7:00", EAST, ())
    table = seat.window.alarms.table
    assert table.viewport().height() >= 6 * table.verticalHeader().defaultSectionSize()
    before = stations(seat)
    seat.keys("F5")
    assert seat.window.docks["graph"].height() > seat.window.height() / 3
    open_the_advice_strip(seat)
    assert stations(seat) == before


def test_an_overview_opens_on_the_selected_station_and_a_wide_station_keeps_its_names_legible(sit):
    seat = sit("7:00", EAST, ())
    seat.find("Luye")
    luye = seat.window.desk.selection.station
    seat.keys("F2")
    assert luye in seat.panel.places_in_view()
    seat.find("Shanli")
    seat.keys("F3")
    assert seat.panel.zoom >= DETAIL.least_zoom
