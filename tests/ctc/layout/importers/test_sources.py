"""Track plans from RailJSON, railML and ts2."""

import json
from itertools import pairwise
from random import Random

import pytest

from ctc.base.problems import BadInput
from ctc.layout.building.circuits import with_circuits
from ctc.layout.building.derive import build_layout
from ctc.layout.building.topology import Topology
from ctc.layout.building.walks import stated_walk
from ctc.layout.importers.sources import read_source
from ctc.layout.load import load_layout
from tests.kit.shared import SHARED, needs_shared
from tests.kit.track_plans import RAILML, railjson, spoilt_json, spoilt_xml, ts2

LOOP = RAILML.read_text("utf-8")


@pytest.fixture
def read(tmp_path):
    def read(source, encoding="utf-8"):
        path = tmp_path / "plan"
        path.write_text(source if isinstance(source, str) else json.dumps(source), encoding)
        return read_source(path)

    return read


def runs(layout):
    """Each route by its signal and the source's name for the track that it leads to."""
    ends = ((route, layout.segments[route.onto].profiles[route.onto_forward]) for route in layout.routes.values())
    return sorted(f"{layout.signals[r.entrance].name}>{layout.links[onto.links[-1][0]].item}" for r, onto in ends)


def said(imported):
    return "\n".join(note.words() for note in imported.notes)


@pytest.mark.parametrize(
    ("kind", "points", "expected"),
    [
        ("crossing", 0, "SA1>B1 SA2>B2 SB1>A1 SB2>A2"),
        ("single_slip_switch", 2, "SA1>B1 SA1>B2 SA2>B2 SB1>A1 SB2>A1 SB2>A2"),
        ("double_slip_switch", 4, "SA1>B1 SA1>B2 SA2>B1 SA2>B2 SB1>A1 SB1>A2 SB2>A1 SB2>A2"),
    ],
)
@pytest.mark.parametrize("detectors", [True, False])
def test_a_crossing_or_slip_is_one_circuit_with_just_its_own_ways_through(read, kind, points, expected, detectors):
    source = railjson(kind) | {"routes": []} | ({} if detectors else {"detectors": []})
    layout = build_layout(read(source).graph)
    assert (len(layout.points), runs(layout)) == (points, expected.split())
    assert set.intersection(*(set(route.circuits) for route in layout.routes.values()))


def test_railjson_keeps_its_names_figures_and_routes(read):
    imported = read(railjson())
    layout = build_layout(imported.graph)
    assert [place.name for place in layout.railway.places.values()] == ["Ayr", "Bute"]
    assert [route.id for route in layout.routes_from["SA1"]] == ["rt.1"]
    assert layout.routes["rt.1"].onto == "B:T2"
    assert {each.throw_s for each in layout.points.values()} == {7}
    assert sum(link.length_m for link in layout.links.values() if link.item == "B2") == pytest.approx(1000)
    assert {link.max_kmh for link in layout.links.values() if link.item == "B2"} == {36}
    assert sum(k.gradient * k.length_m for k in layout.links.values() if k.item == "A1") == pytest.approx(2500)
    assert "Left out: these lists (electrifications)" in said(imported)
    assert "stand right at it (SA1, SA2, SB1, SB2)" in said(imported)


def test_a_place_between_automatic_signals_is_a_halt(read):
    source, block = railjson(), [{"settings": {"Nf": "false"}}]
    source["signals"] += [
        {"id": f"K{at}", "track": "A1", "position": at, "direction": "START_TO_STOP", "logical_signals": block}
        for at in (100, 300)
    ]
    source["operational_points"].append({"id": "H", "parts": [{"track": "A1", "position": 200}]})
    assert [place.kind.value for place in read(source).graph.places.values()] == ["station", "station", "halt"]


def test_railml_gives_a_station_with_boundaries():
    layout = load_layout(RAILML)
    assert sorted(each.station for each in layout.boundaries.values()) == ["East", "West"]
    assert [(track.number, track.length_m) for track in layout.tracks_at["HOL"]] == [(1, 440), (2, 420)]
    assert " ".join(runs(layout)) == "A>loop A>main B>loop B>main L>main M>main N>main N>siding O>main S>loop"
    assert "other than main signals (FA)" in said(read_source(RAILML))


def test_with_no_platforms_trains_call_where_they_can_be_held_from_both_sides(read):
    imported = read(LOOP.replace('ocpRef="HOL"', ""))
    assert len(build_layout(imported.graph).tracks_at["HOL"]) == 3
    assert "a platform on these (main, loop, siding)" in said(imported)


@pytest.mark.parametrize("encoding", ["iso-8859-1", "utf-16"])
def test_xml_is_read_in_the_encoding_that_it_declares(read, encoding):
    graph = read(LOOP.replace("UTF-8", encoding).replace("Holm", "Høn"), encoding).graph
    assert graph.places["HOL"].name == "Høn"


def changed(source, *path, to):
    holder = source
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = to
    return source


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (changed(railjson(), "signals", 1, "track", to="Q"), "signal 'SA2': there is no track section 'Q'"),
        (changed(railjson(), "detectors", 0, "position", to=5000), "detector 'DA1': it is at 5000 m along 'A1'"),
        (changed(railjson(), "track_sections", 2, "length", to="long"), "track_sections[2].length, of 'B1'"),
        (changed(railjson(), "switches", 0, "switch_type", to="y"), "switch 'X': there is no switch type 'y'"),
        (changed(railjson(), "signals", 1, "id", to="SA1"), "2 of them have the id 'SA1'"),
        (changed(ts2(), "trackItems", "6", "nextTiId", to="99"), "item 6: it joins item 99"),
        (changed(ts2(), "trackItems", "6", "realLength", to=-4), "trackItems '6'"),
        (changed(ts2(), "trackItems", "6", "placeCode", to="\x1b[2J"), "trackItems '6'"),
        (changed(ts2(), "trainTypes", "U", "stdBraking", to=1e-9), "trainTypes 'U'"),
        (LOOP.replace('ref="sidingC"', 'ref="gone"'), "'sw3c' at line 44: it refers to 'gone', which is no connection"),
        (LOOP.replace('pos="1500"', 'pos="far"'), "signal 'sigA' at line 31: pos is 'far'"),
        (LOOP.replace('version="2.2"', 'version="3.1"'), "this is railML 3"),
        (LOOP[:900], "the file ends too soon"),
        ('<!DOCTYPE railml [<!ENTITY a "aaaa">]><railml>&a;</railml>', "has a DOCTYPE"),
        ("<a>" * 100, "past the limit"),
        ({"track_sections": [{"id": f"t{n}", "length": 1} for n in range(5001)]}, "must have from 1 to 5,000"),
        ({"TrainInfos": []}, "neither trackItems nor track_sections"),
    ],
    ids=lambda value: "" if len(str(value)) > 80 else None,
)
def test_a_mistake_is_named_with_its_element(read, source, message):
    with pytest.raises(BadInput) as bad:
        read(source)
    assert message in str(bad.value)


@pytest.mark.parametrize(
    ("spoil", "source"),
    [(spoilt_json, railjson()), (spoilt_json, ts2()), (spoilt_xml, LOOP)],
    ids=["osrd", "ts2", "xml"],
)
def test_a_spoilt_plan_gives_a_layout_or_a_refusal(read, spoil, source):
    refused = 0
    for seed in range(60):
        try:
            build_layout(read(spoil(source, Random(seed))).graph)
        except BadInput:
            refused += 1
    assert 0 < refused < 60


@needs_shared
@pytest.mark.parametrize(
    ("name", "points", "signals"),
    [
        ("railjson/small_infra.json", 14 + 4, 106),
        ("railjson/tiny_infra.json", 1, 5),
        ("railml/arna.railml", 18, 25),
        ("railml/asker.railml", 19, 17),
        ("railml/eidsvoll.railml", 11, 14),
        ("railml/kolbotn.railml", 6, 14),
        ("ts2/drain.json", 9, 15),
        ("ts2/paris-montparnasse.json", 233, 144),
        ("ts2/liverpool-st.json", 104, 75),
    ],
)
def test_a_real_plan_keeps_its_points_and_signals(name, points, signals):
    layout = load_layout(SHARED / "layouts" / name)
    assert (len(layout.points), len(layout.signals)) == (points, signals)


@needs_shared
@pytest.mark.parametrize("name", ["railjson/small_infra", "ts2/drain", "ts2/liverpool-st", "ts2/paris-montparnasse"])
def test_derived_routes_cover_a_real_route_table_from_each_signal_to_the_next(read, name):
    source = json.loads((SHARED / "layouts" / f"{name}.json").read_text("utf-8"))
    topology, stated = Topology(with_circuits(read(source).graph)), set()
    for route in topology.graph.routes:
        posts = filter(None, map(topology.signal_after, stated_walk(topology, route).passes))
        stated.update(pairwise((route.entrance, *(post.id for post in posts))))
    derived = build_layout(read(source | {"routes": type(source["routes"])()}).graph)
    blocks = {key for key, signal in derived.signals.items() if not signal.controlled}
    missing = stated - {(route.entrance, route.exit) for route in derived.routes.values()}
    assert len([pair for pair in missing if blocks.isdisjoint(pair)]) == 0 < len(stated)
