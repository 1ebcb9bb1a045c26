import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ctc.base.files import read_text
from ctc.base.table_reader import MOST_BYTES, MOST_PROBLEMS, MOST_ROWS, Findings, read_table
from tests.kit.tables import problems_of, write

TABLE = "code,name,km\n0900,基隆,1.5\n0920,八堵,2.4\n"
COLUMNS = ("code", "name", "km")


def read(tmp_path, content):
    findings = Findings()
    rows = read_table(write(tmp_path / "t.csv", content), findings, COLUMNS, ["alias"])
    findings.raise_any()
    return rows


SAVED_AS = {
    **{name: TABLE.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp950")},
    "semicolons": TABLE.replace(",", ";"),
    "tabs": TABLE.replace(",", "\t"),
    "Excel's Unicode text": TABLE.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "old Mac line ends": TABLE.replace("\n", "\r"),
    "untidy header": TABLE.replace("code,name,km", " CODE , Name,Km ,,"),
    "blank rows": TABLE.replace("\n", "\n\n, ,\n"),
    "a title": 'Stations; code and name, 2026\n"An unclosed quote\n\n' + TABLE,
    "Excel's separator line": "sep=;\n" + TABLE.replace(",", ";"),
    "codes kept as text": TABLE.replace("0900", '"=""0900"""').replace("0920", "'0920"),
    "the header twice": TABLE.replace("0920", "code,name,km\n0920"),
    "other columns and order": "note,km,name,code\nx,1.5,基隆,0900\n,2.4,八堵,0920",
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_table_is_the_same_however_it_was_saved(tmp_path, form):
    rows = [[row[column] for column in COLUMNS] for row in read(tmp_path, SAVED_AS[form])]
    assert rows == [["0900", "基隆", "1.5"], ["0920", "八堵", "2.4"]]


def test_accents_and_syllables_that_were_saved_in_parts_are_whole_in_any_file(tmp_path):
    path = write(tmp_path / "t.toml", unicodedata.normalize("NFD", "Genève 서울"))
    assert read_text(path, MOST_BYTES) == "Gen\xe8ve \uc11c\uc6b8"


def test_rows_are_numbered_as_a_spreadsheet_shows_them(tmp_path):
    rows = read(tmp_path, 'Title\n\ncode,name,km\n1,"two\nlines",1\n\n2,b,1\n')
    assert [(row.number, row["name"]) for row in rows] == [(4, "two lines"), (6, "b")]


REFUSED = {
    "empty": (" \n", None, None, "empty"),
    "workbook": (b"PK\x03\x04rest", None, None, "Excel workbook"),
    "binary": (b"code,name,km\n\x00\x01\x02x", None, None, "binary"),
    "western code page": ("code,name,km\n1,Genève,1\n".encode("cp1252"), 2, None, "save the file again as UTF-8"),
    "simplified Chinese": ("code,name,km\n1,北京,1\n".encode("gbk"), 2, None, "save the file again as UTF-8"),
    "GBK that is also Big5": ("code,name,km\n1,臺北,1\n2,嘉義,1\n".encode("gbk"), 2, None, "again as UTF-8"),
    "Japanese that is also Big5": ("code,name,km\n1,さいたま,1\n".encode("euc_jp"), 2, None, "again as UTF-8"),
    "Korean": ("code,name,km\n1,서울,1\n2,부산,1\n".encode("cp949"), 2, None, "again as UTF-8"),
    "no header": ("1,2,3\n", None, None, "needs the columns code, name, km"),
    "missing column": ("code,name\n1,a\n", 1, "km", "lacks this column"),
    "misspelt optional column": ("code,name,km,alais\n1,a,1,2\n", 1, "alias", "'alais' meant for it"),
    "column twice": ("code,name,km,KM\n1,a,1,2\n", 1, "km", "twice"),
    "bare decimal comma": ("code,name,km\n1,a,1,5\n", 2, None, "put quotes round"),
    "unclosed quote": ('code,name,km\n1,"a,1\n2,b,1\n', 2, None, "quotation mark"),
    "a note below": (TABLE + "checked in May\n", 4, None, "notes belong above"),
    "terminal codes": ("code,name,km\n1,\x1b[2J,1\n", 2, "name", r"'\x1b[2J'"),
    "long cell": (f"code,name,km\n1,{'a' * 201},1\n", 2, "name", "limit of 200"),
    "huge cell": (f"code,name,km\n1,{'a' * 200_000},1\n", 2, None, "far too long"),
    "many rows": ("code,name,km\n" + "1,a,1\n" * (MOST_ROWS + 1), None, None, "limit of 50,000 rows"),
    "large file": (b"x" * (MOST_BYTES + 1), None, None, "limit of 5 MB"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_table_that_cannot_be_trusted_is_refused_with_its_place_and_cause(tmp_path, case):
    content, row, column, cause = REFUSED[case]
    (problem,) = problems_of(read, tmp_path, content)
    assert (problem.file, problem.row, problem.column) == (str(tmp_path / "t.csv"), row, column)
    assert cause in problem.cause


def test_a_table_that_is_wrong_throughout_is_given_up_early(tmp_path):
    problems = problems_of(read, tmp_path, "code,name,km\n" + "1,a,1,5\n" * 5000)
    assert len(problems) == MOST_PROBLEMS + 1
    assert "stopped looking" in problems[-1].cause


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.sampled_from([b"", b"\xff\xfe", b"code,name,km\n", b'code;name;km\n"']), st.binary(max_size=40))
def test_any_bytes_give_rows_or_a_problem(tmp_path_factory, start, rest):
    findings = Findings()
    rows = read_table(write(tmp_path_factory.getbasetemp() / "any.csv", start + rest), findings, COLUMNS)
    assert rows is not None or findings.problems
