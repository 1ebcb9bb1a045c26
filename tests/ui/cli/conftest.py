import csv

import pytest

from tests.kit.shared import CASES
from ui.cli.main import main


@pytest.fixture
def run(monkeypatch, capsys):
    def run(folder, line, *more, status=0):
        monkeypatch.chdir(CASES / folder)
        with pytest.raises(SystemExit) as stopped:
            main([*line.split(), *map(str, more)])
        said = "".join(capsys.readouterr())
        assert stopped.value.code == status, said
        return said

    return run


@pytest.fixture
def simulate(run, tmp_path):
    def simulate(case, timetable, *more):
        run(case, f"simulate --railway railway --timetable {timetable} --out", tmp_path / "out", *more)
        with (tmp_path / "out" / "movements.csv").open(encoding="utf-8-sig") as file:
            return [(row["arrival"], row["departure"]) for row in csv.DictReader(file)]

    return simulate
