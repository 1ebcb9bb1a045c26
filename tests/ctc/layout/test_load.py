import shutil
from hashlib import sha256

import msgspec
import pytest

from ctc.base.problems import BadInput
from ctc.layout.file.graph_file import write_graph
from ctc.layout.file.write import write_layout
from ctc.layout.importers.tables import read_railway
from ctc.layout.load import load_layout, load_source, on_one_sheet
from ctc.layout.stored import to_version_1
from tests.kit.distances import check_distances
from tests.kit.railways import layout
from tests.kit.shared import ROOT
from tests.kit.tables import STATIONS, write_railway

RAILWAYS = ROOT / "data" / "railways"


def east_with(tmp_path, equipment):
    folder = shutil.copytree(RAILWAYS / "east", tmp_path / "east")
    (folder / "equipment.csv").write_text(f"kind,station,name,at\n{equipment}", encoding="utf-8")
    return load_layout(folder)


@pytest.mark.parametrize(("name", "count"), [("east", 2), ("taiwan", 13)])
def test_each_control_area_is_one_connected_piece_of_railway(name, count):
    railway = read_railway(RAILWAYS / name)
    assert len(railway.areas) == count
    for area in railway.areas:
        reached = [area.places[0]]
        for here in reached:
            beyond = [there for start, there in railway.between if start == here and there not in reached]
            reached += [code for code in beyond if code in area.places or not railway.places[code].controlled]
        assert set(area.places) <= set(reached), area.name


def test_equipment_stands_at_an_end_on_a_track_or_on_a_named_circuit(tmp_path):
    rows = (
        "crossing,6070,Town,b\ncrossing,Chishang,田間,A1-1T\nElectric lock,6070,Siding,2\nanemometer,6070,Bridge,b1-2t"
    )
    laid = east_with(tmp_path, rows)
    crossings = [(each.name, each.circuit, each.at_departure) for each in laid.crossings.values()]
    assert crossings == [("Town", "6070:21T", True), ("田間", "6070:A1-1T", False)]
    assert laid.electric_locks["6070:K1"].circuit == "6070:2T"
    assert laid.anemometers["6070:W1"].circuit == "6070:B1-2T"


def test_every_mistake_in_the_equipment_table_is_given_with_its_row_and_column(tmp_path):
    rows = ["gate,6070,a,A", "crossing,9999,b,A", "crossing,5140,c,A", "crossing,5120,d,A", "crossing,6070,e,9"]
    with pytest.raises(BadInput) as bad:
        east_with(tmp_path, "\n".join([*rows, "crossing,6070,f,A", "crossing,6070,F,B"]))
    found = [(problem.row, problem.column) for problem in bad.value.problems]
    assert found == [(2, "kind"), (3, "station"), (4, "station"), (5, "at"), (6, "at"), (8, "name")]


@pytest.mark.parametrize("source", [RAILWAYS / "east", ROOT / "data" / "examples" / "harbour.toml"])
def test_an_exported_layout_loads_as_the_same_layout(tmp_path, source):
    laid = load_layout(source)
    write_layout(laid, tmp_path / "out.toml")
    assert load_layout(tmp_path / "out.toml") == laid
    assert [path.name for path in tmp_path.iterdir()] == ["out.toml"]


@pytest.mark.parametrize(
    ("path", "digest"),
    [
        ("data/railways/east", "bbcd7d542970051e"),
        ("data/railways/taiwan", "c164e01308427abe"),
        ("data/examples/harbour.toml", "0271e7e975dece46"),
        ("tests/released/fbde33c/railway", "3d38a5cc7f376f1b"),
        ("tests/released/fbde33c/layout.toml", "8c051afead1b89c0"),
    ],
)
def test_ids_addresses_lengths_and_their_order_are_as_equipment_was_wired_to_them(path, digest):
    """The digest is of all that /api/v1/layout serves. It may change only when the railway's own files do."""
    assert sha256(msgspec.json.encode(to_version_1(load_layout(ROOT / path)))).hexdigest()[:16] == digest


@pytest.mark.parametrize("chains", [None, ["A:2 -0.5- B:2 =3= h =4= C:3", "B -3- D:1"]], ids=["harbour", "tables"])
def test_station_plans_become_a_track_graph_with_the_same_equipment(tmp_path, chains):
    source = ROOT / "data" / "examples" / "harbour.toml"
    if chains:
        write_layout(layout(*chains), source := tmp_path / "old.toml")
    write_graph(on_one_sheet(load_source(source), "old", with_routes=True), tmp_path / "new.toml")
    old, new = load_layout(source), load_layout(tmp_path / "new.toml")
    assert new.drawn and old.place_of.items() <= new.place_of.items()
    assert all(new.addresses[key] == address for key, address in old.addresses.items() if key not in old.segments)
    assert {key: route.points for key, route in new.routes.items()} == {k: r.points for k, r in old.routes.items()}
    assert [new.segments[key].length_m for key in old.segments] == pytest.approx(
        [segment.length_m for segment in old.segments.values()]
    )


def with_track_m(tmp_path, code, lengths):
    rows = [f"{row},{lengths * row.startswith(code)}" for row in STATIONS.splitlines()[1:]]
    return write_railway(tmp_path, stations="\n".join([f"{STATIONS.splitlines()[0]},track_m", *rows]))


@pytest.mark.parametrize(("stated", "lengths_m"), [("650", [650, 650]), ("700 180", [700, 180])])
def test_a_station_track_has_its_stated_length_and_the_distances_stay(tmp_path, stated, lengths_m):
    laid = load_layout(with_track_m(tmp_path, "0920", stated))
    assert [track.length_m for track in laid.tracks_at["0920"]] == lengths_m
    check_distances(laid)


@pytest.mark.parametrize(
    ("code", "stated", "cause"),
    [
        ("0920", "400 400 400", "row 4.*one length for all tracks, or 2, not 3"),
        ("0920", "long", "row 4.*not a number from 20"),
        ("0910", "200", "row 3.*Sankeng is a halt"),
        ("0920", "3200", "too long at Badu: section 0920–7390 is 1600 m, and the tracks and throats need 1720 m"),
    ],
)
def test_a_track_length_that_cannot_be_is_refused(tmp_path, code, stated, cause):
    with pytest.raises(BadInput, match=cause):
        load_layout(with_track_m(tmp_path, code, stated))


def test_a_failed_export_leaves_nothing_behind(tmp_path):
    (tmp_path / "taken").mkdir()
    with pytest.raises(OSError):
        write_layout(load_layout(RAILWAYS / "east"), tmp_path / "taken")
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


@pytest.mark.parametrize(
    ("path", "cause"),
    [("nowhere", "no such folder"), ("nowhere.toml", "no such file"), ("east/stations.csv", "name the folder")],
)
def test_a_path_that_is_no_railway_is_refused(path, cause):
    with pytest.raises(BadInput, match=cause):
        load_layout(RAILWAYS / path)
