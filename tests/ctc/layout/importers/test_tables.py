from dataclasses import replace
from pathlib import Path

import pytest

from ctc.layout.building.structure import Part, flaws
from ctc.layout.importers.tables import read_railway
from ctc.model.railway import Area, End, PlaceKind, PriorityRoutes, Section
from tests.kit.railways import railway
from tests.kit.tables import CLASSES, SECTIONS, STATIONS, problems_of, write_railway

AREAS = "area,local_name,desk,station\nNorth,北,Desk 1,0900\nnorth,,,Badu\nEast,,,瑞芳\n"
PRIORITIES = "station,class,enters_by,tracks\n0900,*,B,1 3 2\n0900,1131,b,3\n"
TABLES = {"stations": STATIONS, "sections": SECTIONS, "classes": CLASSES, "areas": AREAS, "priorities": PRIORITIES}


def spots(problems):
    return [(Path(problem.file).stem, problem.row, problem.column) for problem in problems]


def test_the_tables_give_places_sections_classes_areas_and_priority_routes(tmp_path):
    read = read_railway(write_railway(tmp_path, **TABLES))
    assert (read.places["0910"].local_name, read.places["0910"].kind) == ("三坑", PlaceKind.HALT)
    assert read.sections[1] == Section("0910", End.B, "0920", End.A, 2.4, 2, 90, "West")
    assert (read.train_class("1131").accel_ms2, read.train_class("1106").name) == (0.8, "Other")
    assert read.areas == (Area("North", "北", "Desk 1", ("0900", "0920")), Area("East", "", "East", ("7360",)))
    assert read.priorities[0] == PriorityRoutes("0900", "*", End.B, (1, 3, 2))


@pytest.mark.parametrize(
    "tables",
    [
        {"sections": SECTIONS.replace(",", ";").replace(".", ",")},
        {"sections": SECTIONS.replace("09", "9")},
        {"stations": STATIONS.replace("\n09", "\n9")},
        {"stations": STATIONS.replace("7360", "7360.0").replace("halt", " Halt").encode("cp950")},
    ],
)
def test_a_railway_survives_a_trip_through_a_spreadsheet(tmp_path, tables):
    as_written = read_railway(write_railway(tmp_path))
    assert read_railway(write_railway(tmp_path, **tables)) == as_written


def test_a_class_or_a_line_needs_its_local_name_in_one_row_and_cannot_have_two(tmp_path):
    classes = CLASSES.replace("length_m", "length_m,local_name").replace("200", "200,區間")
    sections = SECTIONS.replace("line", "line,local_line").replace("Yilan", "Yilan,宜蘭線", 1)
    read = read_railway(write_railway(tmp_path, classes=classes, sections=sections))
    assert [read.label(name).local for name in ("Local", "Other", "Yilan", "West")] == ["區間", "", "宜蘭線", ""]
    folder = write_railway(tmp_path, sections=sections.replace("Yilan\n", "Yilan,北迴線\n"))
    assert spots(problems_of(read_railway, folder)) == [("sections", 5, "local_line")]


def test_a_railway_may_end_at_a_halt(tmp_path):
    folder = write_railway(tmp_path, stations=STATIONS.replace("瑞芳,station,2", "瑞芳,halt,1"))
    assert not read_railway(folder).places["7360"].controlled


MISTAKES = [
    ("stations", "7360,", "0920,Again,,station,2,\n7360,", ("stations", 6, "code"), "already the code in row 4"),
    ("stations", "0901", "0920", ("stations", 2, "alias"), "already stands for Badu"),
    ("stations", "八堵,station", "八堵,staton", ("stations", 4, "kind"), "not one of station, signal, halt"),
    ("stations", "station,3", "station,0", ("stations", 2, "tracks"), "whole number from 1"),
    ("stations", "halt,1", "halt,2", ("stations", 5, "tracks"), "the tracks of its line: 1, not 2"),
    ("stations", "7360,", "1,Lost,,halt,1,\n7360,", ("stations", 6, "code"), "no section joins Lost"),
    ("sections", "2.4,2", "2.4,1", ("stations", 3, "kind"), "single and double track meet"),
    ("sections", "7390,B", "7390,A", ("stations", 5, "kind"), "end A leads to 0920 and 7360"),
    ("sections", "0920,B,7390", "0921,B,7390", ("sections", 4, "from"), "no place '0921'"),
    ("sections", "0920,B,7390", "0920,C,7390", ("sections", 4, "from_end"), "not one of A, B"),
    ("sections", "7390,B", "7390,A,0920,B,2,1,80,\n7390,B", ("sections", 5, "to"), "a second section joins"),
    ("sections", "7390,B", "0920,A,0920,B,2,1,80,\n7390,B", ("sections", 5, "to"), "to itself"),
    ("sections", "7.3", "NaN", ("sections", 5, "km"), "not a number"),
    ("sections", "7.3", "-7.3", ("sections", 5, "km"), "not a number from 0.2"),
    ("sections", "7.3", "7300", ("sections", 5, "km"), "to 500"),
    ("sections", "2.4,2", "2.4,9", ("sections", 3, "tracks"), "from 1 to 8"),
    ("sections", "2.4,2", "2.4,3", ("stations", 3, "kind"), "2 and 3 tracks meet"),
    ("stations", "三坑,halt", "三坑,boundary", ("stations", 3, "kind"), "sections meet it at both ends"),
    ("classes", "*", "1132", ("classes", None, "code"), "class * is needed"),
    ("classes", "0.8,0.8", "0.8,0", ("classes", 2, "brake"), "not a number from 0.05"),
    ("areas", "East,,,瑞芳\n", "", ("areas", None, "station"), "Ruifang (7360) is in no area"),
    ("areas", "East,", "East,,,0920\nEast,", ("areas", 4, "station"), "already in area North"),
    ("areas", "East,", "East,,,0910\nEast,", ("areas", 4, "station"), "is a halt"),
    ("areas", "north,,", "north,,Desk 2", ("areas", 3, "desk"), "row 2 gives 'Desk 1'"),
    ("priorities", "1 3 2", "1 4", ("priorities", 2, "tracks"), "has no track 4"),
    ("priorities", "1 3 2", "1 1", ("priorities", 2, "tracks"), "none twice"),
    ("priorities", "1131", "*", ("priorities", 3, "class"), "has its tracks already"),
    ("priorities", "1131", "9", ("priorities", 3, "class"), "no class '9'"),
]


@pytest.mark.parametrize(("table", "right", "wrong", "spot", "cause"), MISTAKES)
def test_one_mistake_gives_one_message_at_its_cell(tmp_path, table, right, wrong, spot, cause):
    folder = write_railway(tmp_path, **TABLES | {table: TABLES[table].replace(right, wrong)})
    problems = problems_of(read_railway, folder)
    assert spots(problems) == [spot]
    assert cause in problems[0].cause


def test_the_mistakes_of_every_table_are_listed_at_once(tmp_path):
    folder = write_railway(
        tmp_path, stations=STATIONS.replace("halt,2", "halt,1"), sections=SECTIONS.replace("7.3,1,80", "x,1,")
    )
    (folder / "classes.csv").unlink()
    assert spots(problems_of(read_railway, folder)) == [
        ("stations", 3, "tracks"),
        ("sections", 5, "km"),
        ("sections", 5, "max_kmh"),
        ("classes", None, None),
    ]


def test_a_stretch_of_halts_alone_has_nothing_to_work_it():
    (flaw,) = flaws(railway("A:2 -3- B:2", "x -2- y -2- z"))
    assert "has only halts" in flaw.cause


def test_an_area_has_at_most_twenty_places():
    line = railway(" -3- ".join(f"S{n}:2" for n in range(21)))
    (flaw,) = flaws(replace(line, areas=(Area("All", "", "1", tuple(line.places)),)))
    assert (flaw.part, flaw.cause) == (Part.AREA, "area All has 21 places, and the most is 20")


def test_figures_are_checked_on_a_railway_that_did_not_come_from_tables():
    line = railway("A:2 -3- B:2")
    (flaw,) = flaws(replace(line, sections=(replace(line.sections[0], max_kmh=float("nan")),)))
    assert (flaw.part, flaw.index, flaw.column) == (Part.SECTION, 0, "max_kmh")
