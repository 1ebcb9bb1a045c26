import pytest

from ctc.base.values import BadValue, Codes, Range, parse_number, parse_time

ANY = Range(0, 1e7)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("5.3", 5.3),
        ("5,3", 5.3),
        ("５．３", 5.3),
        ("0,700", 0.7),
        ("1.234", 1.234),
        ("1 234,5", 1234.5),
        ("5.3E+00", 5.3),
    ],
)
def test_a_number_may_have_a_decimal_point_or_a_decimal_comma(text, value):
    assert parse_number(text, ANY) == value


@pytest.mark.parametrize("text", ["NaN", "inf", "1e999", "-1", "1_0", "5 km", "1,2,3", "1.234.5", "٣", "0x10"])
def test_what_is_not_a_plain_number_in_range_is_refused(text):
    with pytest.raises(BadValue, match="is not a number from 0"):
        parse_number(text, ANY)


def test_a_comma_before_three_digits_is_taken_only_where_one_reading_fits():
    assert parse_number("1,200", Range(0, 500)) == 1.2
    assert parse_number("1,200", Range(0, 86_400, whole=True)) == 1200
    with pytest.raises(BadValue, match=r"could be 1\.2 or 1200"):
        parse_number("1,200", ANY)
    with pytest.raises(BadValue, match="could be 1 or 1000"):
        parse_number("1.000", ANY, point_may_group=True)


@pytest.mark.parametrize(
    ("text", "hours"),
    [("8:30", 8.5), ("08:30:00", 8.5), ("25:30", 25.5), ("8:30 PM", 20.5), ("12:30 am", 0.5), ("下午 08:30:00", 20.5)],
)
def test_a_time_is_read_as_clocks_and_spreadsheets_write_it(text, hours):
    assert parse_time(text) == hours * 3600


@pytest.mark.parametrize("text", ["8", "8.30", "8:60", "48:00", "13:00 pm", "-1:00", "0.354"])
def test_what_is_not_a_time_is_refused(text):
    with pytest.raises(BadValue, match="is not a time"):
        parse_time(text)


def test_a_dropped_zero_is_forgiven_only_where_one_code_fits():
    codes = Codes("place", [(code, code) for code in ("0900", "012", "0012", "07", "7")])
    assert (codes.find("900"), codes.find("7"), codes.find("07")) == ("0900", "7", "07")
    with pytest.raises(BadValue, match="could be place 012 or 0012"):
        codes.find("12")
