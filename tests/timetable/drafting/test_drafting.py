"""A railway that is drafted from a GTFS feed."""

from datetime import date

import pytest

from ctc.base.problems import BadInput
from tests.kit.feeds import stop_times, write_gtfs
from tests.kit.shared import ROOT, SHARED, needs_shared
from timetable.drafting.railway import draft_layout
from timetable.formats.files import examine

VALLEY = ROOT / "data" / "examples" / "valley-feed"
KM_PER_DEGREE = 111.195


@pytest.fixture
def draft(tmp_path):
    def draft(stops, *trips, extra="", **tables):
        """`stops` is "a 0 0, b 2 0" in km east and north. A trip is "route: a 8:00, b 8:03"."""
        spots = (each.split(maxsplit=3) for each in stops.split(", "))
        rows = [
            f"{key},{' '.join(name) or key},{1 + float(y) / KM_PER_DEGREE},{float(x) / KM_PER_DEGREE}"
            for key, x, y, *name in spots
        ]
        routes = [trip.partition(": ")[0] for trip in trips]
        calls = [f"t{n} {call}" for n, trip in enumerate(trips) for call in trip.partition(": ")[2].split(", ")]
        own = {
            "stops": "\n".join(["stop_id,stop_name,stop_lat,stop_lon", *rows]),
            "routes": "\n".join(["route_id,route_short_name,route_type", *(f"{r},{r},2" for r in set(routes))]),
            "trips": "\n".join(
                ["route_id,service_id,trip_id,shape_id", *(f"{r},day,t{n},{r}" for n, r in enumerate(routes))]
            ),
            "stop_times": stop_times(*calls, extra=extra),
        }
        feed = write_gtfs(tmp_path / "feed.zip", **own | tables)
        railway = draft_layout(feed)[0].railway
        read = examine(feed, railway).accepted()
        assert len(read.trains) == len(trips) and not any(read.beyond)
        return railway, {train.number: " ".join(call.place for call in train.calls) for train in read.trains}

    return draft


def lines(railway):
    return {"".join(sorted((each.start, each.finish))): each.tracks for each in railway.sections}


def test_an_express_passes_the_stations_of_other_trains_and_a_branch_leaves_by_the_right_end():
    layout, notes = draft_layout(VALLEY)
    railway = layout.railway
    assert len(railway.sections) == len(railway.places) - 1 == 7
    assert (
        railway.end_towards("FOR", "WEI") is railway.end_towards("FOR", "BEC") is not railway.end_towards("FOR", "ELM")
    )
    assert railway.classes["fast"].rank < railway.classes["main"].rank
    assert sum(len(note.things) for note in notes if "these sections have" in note.what) == 7


def test_a_route_picks_part_of_the_feed():
    railway = draft_layout(VALLEY, routes=["lake"])[0].railway
    assert list(railway.places) == ["POR", "MIL", "ELM", "FOR", "BEC", "LAK"]
    assert len(examine(VALLEY, railway, routes=["Port to Lakeside"]).trains) == 4
    with pytest.raises(BadInput, match="no trains run on a route 'Lakes'; did you mean 'Lake'"):
        draft_layout(VALLEY, routes=["Lakes"])


def test_a_line_is_double_where_trains_meet_and_quadruple_where_they_overtake(draft):
    railway, _ = draft(
        "a 0 0, b 9 0, c 18 0, d 27 0",
        *("R: a 8:00, b 8:08, c 8:16, d 8:30", "R: d 8:00, c 8:08, b 8:16, a 8:24"),
        *("R: c 8:20, d 8:26", "R: d 8:21, c 8:29"),
    )
    assert lines(railway) == {"ab": 1, "bc": 2, "cd": 4}


def test_lines_that_only_share_an_interchange_stay_apart(draft):
    railway, ways = draft(
        "w -3 0, x 0 0, e 3 0, n 0 3, s 0 -3", "Red: w 8:00, x 8:04, e 8:08", "Blue: n 8:00, x 8:04, s 8:08"
    )
    assert ways == {"t0": "w x e", "t1": "n x~2 s"}
    assert [railway.places[code].name for code in ("x", "x~2")] == ["x (Red)", "x (Blue)"]


def test_a_ring_has_a_branch_and_a_shuttle_between_two_interchanges_keeps_to_its_own_line(draft):
    railway, ways = draft(
        "a 0 0, b 4 0, c 4 4, d 0 4, e 8 -1",
        *("O: a 8:00, b 8:05, c 8:10, d 8:15, a 8:20", "O: a 9:00, b 9:05, e 9:10", "O: c 10:00, e 10:09"),
    )
    assert ways == {"t0": "a b c d a", "t1": "a b e", "t2": "c~2 e~2"}
    assert len(railway.sections) == 6


def test_the_two_sides_of_a_station_are_one_place(draft):
    railway, ways = draft(
        "a1 0 0 Ash Northbound, a2 0.02 0 Ash Southbound, b1 0 3 Birch, b2 0.02 3 Birch",
        *("R: a1 8:00, b1 8:04", "R: b2 9:00, a2 9:04"),
    )
    assert ([place.name for place in railway.places.values()], ways["t1"]) == (["Ash", "Birch"], "b1 a1")


def test_a_station_that_is_listed_twice_in_a_row_is_one_stand(draft):
    assert draft("a 0 0, b 3 0, c 6 0", "R: a 8:00, b 8:04, b 8:09, c 8:13")[1] == {"t0": "a b c"}


@pytest.mark.parametrize("figure", ["6000", "6", "3.728", "19685"])
def test_distances_are_the_feeds_own_in_any_unit(draft, figure):
    railway, _ = draft("a 0 0, b 5 0", f"R: a 8:00 0, b 8:06 {figure}", extra="shape_dist_traveled")
    assert railway.sections[0].km == pytest.approx(6, abs=0.01)


def test_failing_those_they_are_measured_along_the_shape(draft):
    corners = enumerate(((-1, 0), (3, 0), (3, 5)))
    rows = (f"R,{n},{1 + y / KM_PER_DEGREE},{x / KM_PER_DEGREE}" for n, (x, y) in corners)
    shapes = "\n".join(["shape_id,shape_pt_sequence,shape_pt_lat,shape_pt_lon", *rows])
    railway, _ = draft("a 0 0, b 3 4", "R: a 8:00, b 8:08", shapes=shapes)
    assert railway.sections[0].km == pytest.approx(7, abs=0.01)


def test_a_high_speed_line_is_as_fast_as_its_timetable(draft):
    railway, _ = draft("a 0 0, b 100 0", "R: a 8:00, b 8:27")
    assert 260 <= railway.sections[0].max_kmh == railway.classes["R"].max_kmh <= 300


@needs_shared
def test_septa_has_its_four_track_trunk_and_its_airport_stops():
    railway = draft_layout(SHARED / "feeds" / "septa.zip", date(2023, 3, 15))[0].railway
    names = {frozenset(railway.places[c].name for c in (s.start, s.finish)): s for s in railway.sections}
    assert len(railway.places) == len(names) + 1 == 156
    assert names[frozenset(("Suburban Station", "Jefferson Station"))].tracks == 4
    assert names[frozenset(("Airport Terminal B", "Airport Terminal C D"))].km == 0.2
