from tests.kit.command import meetpass
from tests.kit.tables import CLASSES, SECTIONS, STATIONS, entry, write, write_railway, write_timetable
from ui.cli.shipped import DEMO_SCENARIO, DEMO_TIMETABLE


def test_a_shipped_railway_is_found_by_its_name():
    done = meetpass("check", "--railway", "east", "--timetable", DEMO_TIMETABLE, "--scenario", DEMO_SCENARIO)
    assert done.returncode == 0
    assert "40 places" in done.stdout
    assert done.stdout.endswith("No problems.\n")


def test_an_unknown_railway_is_answered_with_the_shipped_ones():
    done = meetpass("check", "--railway", "west")
    assert done.returncode == 2
    assert "west: there is no such folder or file, and the shipped railways are east and taiwan" in done.stderr


def test_the_problems_of_all_four_inputs_are_listed_at_once_as_plain_text(tmp_path):
    done = meetpass(
        *("check", "--railway", write_railway(tmp_path, sections=SECTIONS.replace("7.3", "[red]x[/]"))),
        *("--timetable", write_timetable(tmp_path / "day.json", entry("1", "0900 8:00", "0920 soon"))),
        *("--delays", write(tmp_path / "delays.csv", "train,station,seconds\n1,0900,-1\n")),
        *("--scenario", write(tmp_path / "scenario.csv", "trouble,station\nflood,Badu\n")),
    )
    assert done.returncode == 2
    for words in (
        "sections.csv, row 5, column km: '[red]x[/]'",
        "day.json, train 1, stop 2 at '0920': 'soon'",
        "delays.csv, row 2, column seconds",
        "scenario.csv, row 2, column trouble",
        "4 problems found.",
    ):
        assert words in done.stderr


def test_a_train_that_fits_no_track_of_its_origin_is_a_problem(tmp_path):
    railway = write_railway(tmp_path, classes=CLASSES.replace("0.8,200", "0.8,900"))
    day = write_timetable(tmp_path / "day.json", entry("1", "0900 8:00", "0920 8:10"))
    done = meetpass("check", "--railway", railway, "--timetable", day)
    assert done.returncode == 2
    assert "train 1" in done.stderr


def test_chinese_in_a_message_survives_a_terminal_that_cannot_show_it(tmp_path):
    railway = write_railway(tmp_path, stations=STATIONS.replace("halt,1", "招呼站,1"))
    done = meetpass("check", "--railway", railway, PYTHONIOENCODING="cp1252")
    assert "row 5, column kind: '\\u62db" in done.stderr


def test_an_exported_layout_can_be_given_as_the_railway(tmp_path):
    railway, file = write_railway(tmp_path), tmp_path / "new" / "layout.toml"
    assert meetpass("layout", "export", "--railway", railway, "--out", file).returncode == 0
    from_file = meetpass("check", "--railway", file)
    assert (from_file.returncode, from_file.stdout) == (0, meetpass("check", "--railway", railway).stdout)
