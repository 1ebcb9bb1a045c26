import shutil

import pytest

from ctc.base.problems import BadInput
from ctc.layout.file.write import write_layout
from ctc.layout.importers.tables import read_railway
from ctc.layout.load import load_layout
from tests.kit.shared import ROOT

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
