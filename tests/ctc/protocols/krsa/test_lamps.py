import random
from itertools import groupby

import pytest

from ctc.layout.elements import SignalKind
from ctc.model.equipment_room import ROOM_FAULTS
from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.protocols.krsa import bits
from ctc.protocols.krsa.elements import ElementTable, element_rows
from ctc.protocols.krsa.master import Dropped
from ctc.protocols.krsa.settings import DEFAULTS, Settings
from tests.ctc.protocols.krsa.bench import CONCENTRATOR, LAYOUT, Bench, clear, harbour, occupied
from tests.kit.railways import layout

ODD_LAYOUT = layout("h -2- A:2 =4= B:3 -3- i")
PLAIN = Settings(extensions=False)
SWITCH = "off on"


def lamps_of(layout, place):
    """(lamp, element, its states, the states that can be asked for), as ctc.messages describes them."""
    mains = [key for key, signal in layout.signals.items() if signal.kind is not SignalKind.BLOCK]
    starters = [key for key in mains if layout.signals[key].kind is SignalKind.STARTING]
    locked = [circuit for route in layout.routes.values() for circuit in route.circuits]
    locked += [track.circuit for track in layout.tracks.values()]
    return [
        (lamp, element, [State(word) for word in f"{states} unknown".split()], [State(word) for word in asked.split()])
        for lamp, elements, states, asked in (
            (IndicationKind.TRACK, layout.circuits, "clear occupied", ""),
            (IndicationKind.LOCK, dict.fromkeys(locked), "free locked", ""),
            (IndicationKind.SIGNAL, layout.signals, "stop proceed", ""),
            (IndicationKind.POINTS, layout.points, "normal reverse moving failed", "normal reverse"),
            (IndicationKind.ROUTE, layout.routes, "free setting locked used releasing", "locked free"),
            (IndicationKind.DIRECTION, layout.lines, "forward backward", ""),
            (IndicationKind.MODE, [place], "automatic central local", "automatic central local"),
            (IndicationKind.FAULT, [*layout.signals, *layout.crossings, place], SWITCH, ""),
            (IndicationKind.FOLLOW, mains, SWITCH, SWITCH),
            *(
                (lamp, [place], SWITCH, SWITCH)
                for lamp in (IndicationKind.SHUNT, IndicationKind.MAINTENANCE, IndicationKind.CALL)
            ),
            (IndicationKind.DEPARTURE, starters, SWITCH, SWITCH),
            (IndicationKind.BLOCK, layout.segments, "off pending on", SWITCH),
            (IndicationKind.ELECTRIC_LOCK, layout.electric_locks, "normal reverse", ""),
            (IndicationKind.WIND, layout.anemometers, "off caution danger", ""),
            (IndicationKind.CROSSING, layout.crossings, SWITCH, ""),
            (IndicationKind.POWER, layout.catenary, SWITCH, ""),
        )
        for element in elements
        if layout.place_of[element] == place
    ]


@pytest.mark.parametrize("settings", [DEFAULTS, CONCENTRATOR, Settings(byte_order="little", first_element_id=0)])
def test_every_state_of_every_lamp_and_every_control_survives_the_trip(settings):
    rng, seen = random.Random(1), set()
    for built in (ODD_LAYOUT, harbour()):
        for place in built.tracks_at:
            bench, lamps = Bench(built, place, settings).started(), lamps_of(built, place)
            truth = {(lamp, element): State.UNKNOWN for lamp, element, *_ in lamps} | {
                (IndicationKind.LINK, place): State.ON
            }
            truth |= {(lamp, place): State.OFF for lamp in ROOM_FAULTS}
            assert bench.picture == truth
            lamps += [(lamp, place, [State.OFF, State.ON], []) for lamp in ROOM_FAULTS]
            shown = [Indication(lamp, element, state) for lamp, element, states, _ in lamps for state in states * 2]
            for indication in rng.sample(shown, len(shown)):
                key = indication.lamp, indication.element
                bench.report(indication)
                assert bench.run(0.25) == [indication] * (truth[key] is not indication.state)
                truth[key] = indication.state
                seen.add(indication.lamp)
            controls = [Control(lamp, element, state) for lamp, element, _, asked in lamps for state in asked]
            for control in controls:
                bench.control(control)
            bench.run(0.25)
            assert bench.executed() == controls
    assert seen == set(IndicationKind) - {IndicationKind.LINK, IndicationKind.PROCESSOR}


def test_element_ids_follow_the_order_of_the_standard_with_ours_after_them():
    rows = ElementTable(harbour(), "MIL").rows()
    assert [row.element_id for row in rows] == list(range(1, len(rows) + 1))
    assert [title for title, _ in groupby(row.type for row in rows if not row.extension)] == [
        *("Operating mode", "Power supply", "Interlocking", "Points", "Main signal", "Block signal", "Route"),
        *("Track circuit", "Level crossing", "Block direction", "All signals at stop", "Other equipment"),
    ]
    blocks = {block.circuit for line in harbour().lines.values() for block in line.blocks}
    in_block = [row.element in blocks for row in rows if row.type == "Track circuit"]
    assert [key for key, _ in groupby(in_block)] == [False, True]
    plain = ElementTable(harbour(), "MIL", PLAIN).rows()
    assert [row[:4] for row in plain] == [row[:4] for row in rows if not row.extension]
    assert [place for place, _ in groupby(row.place for row in element_rows(LAYOUT))] == ["A", "B", "C"]


@pytest.mark.parametrize(("place", "first_id", "cause"), [("h", 1, "not a controlled place"), ("A", 65_530, "not fit")])
def test_a_table_that_cannot_be_made_is_refused(place, first_id, cause):
    with pytest.raises(ValueError, match=cause):
        ElementTable(ODD_LAYOUT, place, Settings(first_element_id=first_id))


def test_occupations_come_out_before_the_clearances_and_signals_of_the_same_update():
    stop, proceed = (Indication(IndicationKind.SIGNAL, "B:1R", state) for state in (State.STOP, State.PROCEED))
    bench = Bench().started(occupied("B:1T"), clear("B:11T"), proceed)
    bench.report(stop, clear("B:1T"), occupied("B:11T"))
    assert bench.run(0.25) == [occupied("B:11T"), stop, clear("B:1T")]


@pytest.mark.parametrize(("rest", "blink"), [(clear, occupied), (occupied, clear)])
def test_a_change_that_came_and_went_between_two_polls_is_seen_in_its_order(rest, blink):
    bench = Bench().started(rest("B:1T"))
    bench.report(blink("B:1T"), rest("B:1T"))
    assert bench.run(0.25) == [blink("B:1T"), rest("B:1T")]


def test_follow_control_is_asked_of_the_route_that_is_set():
    bench = Bench().started(Indication(IndicationKind.ROUTE, "B:1R-T2", State.LOCKED))
    bench.control(Control(IndicationKind.FOLLOW, "B:1R", State.ON))
    bench.run(0.1)
    assert bench.traffic[0][3][4:8] == bytes([0x03, 0, bench.centre.tables["B"].id_of(bits.ROUTE, "B:1R-T2"), 0x04])


def test_without_extensions_only_the_standards_bits_travel_and_unknown_permits_least():
    bench = Bench(settings=PLAIN).started(clear("B:1T"), Indication(IndicationKind.POWER, "B:OH", State.ON))
    bench.report(
        Indication(IndicationKind.ROUTE, "B:1R-T2", State.USED), Indication(IndicationKind.TRACK, "B:1T", State.UNKNOWN)
    )
    bench.control(Control(IndicationKind.BLOCK, "B:T1", State.ON))
    assert bench.run(0.25) == [occupied("B:1T"), Indication(IndicationKind.ROUTE, "B:1R-T2", State.LOCKED)]
    assert (bench.executed(), len(bench.notices(Dropped))) == ([], 1)


def test_standard_equipment_under_central_control_can_still_be_put_in_automatic():
    bench = Bench(settings=PLAIN).started(Indication(IndicationKind.MODE, "B", State.CENTRAL))
    bench.control(Control(IndicationKind.MODE, "B", State.AUTOMATIC))
    assert bench.run(1) == [Indication(IndicationKind.MODE, "B", State.AUTOMATIC)]
    assert bench.executed() == [Control(IndicationKind.MODE, "B", State.CENTRAL)]
    bench.report(Indication(IndicationKind.MODE, "B", State.LOCAL))
    assert bench.run(1) == [Indication(IndicationKind.MODE, "B", State.LOCAL)]


@pytest.mark.parametrize(
    "wrong",
    [
        (IndicationKind.TRACK, "B:1T", State.PROCEED),
        (IndicationKind.POINTS, "A:P21", State.NORMAL),
        (IndicationKind.POINTS, "B:1T", State.NORMAL),
        (IndicationKind.FOLLOW, "B:1T", State.ON),
    ],
)
def test_a_lamp_or_control_that_the_station_does_not_have_is_an_error(wrong):
    bench = Bench()
    with pytest.raises(ValueError, match=wrong[1]):
        bench.control(Control(*wrong))
    with pytest.raises(ValueError, match=wrong[1]):
        bench.report(Indication(*wrong))
