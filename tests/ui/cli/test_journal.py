import csv
from typing import get_args

import pytest
from typer.testing import CliRunner

from ars.desk import commands as c
from ars.journal.replay import wording
from tests.kit.command import meetpass
from tests.kit.journal import DATE, LINE, on_line
from tests.kit.railways import seconds
from ui.cli.commands import journal


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    with on_line(path := tmp_path_factory.mktemp("journal") / "centre.db") as day:
        day.run_until(seconds("8:02"))
        day.command(c.HoldTrain("101", "C", seconds("8:15")), c.Caller("lin", "east"))
        day.command(c.CancelTrain("999"), c.Caller("=chen", "west"))
        day.command(c.BlockSegment(LINE.tracks_at["B"][2].id, "斷軌\x1b[2J"), c.Caller("lin", "east"))
        day.run()
    return str(path)


def found(*arguments):
    done = CliRunner().invoke(journal.app, ["search", *arguments])
    assert done.exit_code == 0, done.output
    return done.stdout.splitlines()


def test_the_journal_says_who_gave_a_command_where_and_how_it_was_answered(database):
    held, cancelled, blocked = found(database, "--kind", "command")
    assert held.startswith(f"{DATE} 08:02:00.0")
    assert "lin@east" in held and held.endswith("hold 101 at C until 08:15: accepted")
    assert "=chen@west" in cancelled and "refused, as" in cancelled
    assert "斷軌" in blocked and "\x1b" not in blocked


def test_each_filter_narrows_the_search(database):
    assert [line.split()[2] for line in found(database, "--operator", "lin")] == ["Command", "Command", "Control"]
    assert len(found(database, "--operator", "west")) == 1
    routes = found(database, "--train", "103", "--kind", "control", "--station", "b")
    assert len(routes) == 2 and all("ARS" in line and line.endswith("at B") for line in routes)
    minute = found(database, "--from", "8:05", "--until", "8:05:59")
    assert minute and all(line.startswith(f"{DATE} 08:05:") for line in minute)
    assert found(database, "--train", "10") == []


def test_names_stay_text_in_an_exported_table(database, tmp_path):
    found(database, "--kind", "command", "--out", str(tmp_path / "found.csv"))
    with (tmp_path / "found.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["Operator"] for row in csv.DictReader(file)] == ["lin", "'=chen", "lin"]


def test_every_command_can_be_put_into_words():
    assert {*wording._COMMANDS, c.UseRadio} == set(get_args(c.Command))


def test_a_copied_day_is_listed_and_replayed(database, tmp_path):
    assert meetpass("journal", "archive", database, "--out", tmp_path, "--keep", 0, "--copy").returncode == 0
    assert CliRunner().invoke(journal.app, ["list", str(tmp_path)]).stdout.startswith(DATE)
    late = meetpass("replay", tmp_path, "--at", "23:00")
    assert late.returncode == 2 and "is recorded from 00:00:00 to 09:" in late.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--day", "2020"], f"the latest are {DATE}"),
        (["--station", "Z"], "no station"),
        (["--from", "x"], "time"),
    ],
)
def test_a_mistaken_search_is_refused_with_the_cause(database, arguments, cause):
    done = CliRunner().invoke(journal.app, ["search", database, *arguments], env={"COLUMNS": "200"})
    assert done.exit_code and cause in f"{done.output} {done.exception}"
