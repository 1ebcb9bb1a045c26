import pytest

from ctc.layout.importers.tables import read_railway
from tests.kit.shared import EAST, SATURDAY, WEEKDAY, needs_shared
from tests.kit.tables import entry, write_timetable
from timetable.formats.files import examine, examine_text

LOCAL = entry("1", "0900 8:00", "0910 8:05", "0920 8:10", "7390 8:15", "7360 8:25")
AFAR = ("7360 9:00", "0920 9:15", "5010 9:30", "5020 9:40", "5030 9:50")


@pytest.fixture
def read(tmp_path, railway):
    return lambda *entries, **how: examine(write_timetable(tmp_path / "day.json", *entries), railway, **how)


def test_a_train_most_of_whose_codes_are_unknown_is_named(read):
    (warning,) = read(LOCAL, entry("2", *AFAR)).warnings
    assert "lacks 3 of the 5 station codes of train 2: 5010, 5020, 5030" in warning.cause


def test_the_rest_of_a_wider_network_is_counted_and_needs_no_warning(read):
    day = read(LOCAL, entry("2", *AFAR), entry("3", *AFAR[2:]))
    assert (day.warnings, day.beyond) == ((), (1, 3))


@pytest.mark.parametrize("whole", [False, True])
def test_a_mistyped_code_between_two_stations_is_taken_for_the_one_that_lies_there(read, whole):
    summary, hint = read(entry("1", "0900 8:00", "0190 8:05", "0920 8:10"), whole=whole).warnings
    assert "Train 1 has 0190 between two stations that are known" in summary.cause
    assert "did you mean 'Sankeng'" in hint.cause


def test_a_table_names_even_one_code_that_it_leaves_out(railway):
    (warning,) = examine_text("train,station,time\n1,0900,8:00\n1,0920,8:10\n1,5010,8:30", railway).warnings
    assert "5010. That leaves out 1 of 3 stops" in warning.cause


def test_todays_codes_of_another_line_are_not_taken_for_the_old_ones(read):
    day = read(entry("1", "1210 8:00", "1191 8:05", "1201 8:10", "1202 8:15", "1203 8:20"))
    assert not any("2019" in problem.cause for problem in day.problems)


@needs_shared
@pytest.mark.parametrize("day", [WEEKDAY, SATURDAY], ids=["weekday", "saturday"])
def test_a_real_day_on_a_part_of_its_network_raises_no_doubt(day):
    assert examine(day, read_railway(EAST)).problems == ()
