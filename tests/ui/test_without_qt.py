"""A server's machine needs no Qt."""

import pytest

from tests.kit.command import meetpass
from tests.kit.injected import written_days
from tests.kit.server import Client, add_users, serve_process, write_inputs
from ui.language.catalogue import CHINESE, translations
from ui.web.menus import SCREENS


@pytest.fixture
def no_qt(tmp_path):
    (tmp_path / "PySide6.py").write_text("raise ModuleNotFoundError('PySide6', name='PySide6')")
    return {"PYTHONPATH": str(tmp_path)}


@pytest.mark.parametrize("name", ["report.xlsx", "report.html"])
def test_a_report_is_written_in_chinese(tmp_path, no_qt, name):
    [day] = written_days(tmp_path, 1)
    done = meetpass("report", day, "--language", CHINESE, "--out", tmp_path / name, **no_qt)
    assert (done.returncode, (tmp_path / name).exists()) == (0, True), done.stderr
    assert "誤點" in done.stdout


def test_the_server_gives_every_screen_in_chinese(tmp_path, no_qt):
    railway, timetable = write_inputs(tmp_path)
    add_users(database := str(tmp_path / "centre.db"))
    options = "--railway", railway, "--timetable", timetable, "--database", database, "--at", "08:05"
    with serve_process(tmp_path / "log", *options, **no_qt) as process, Client(process.url, "supervisor") as client:
        for key, screen in SCREENS.items():
            page, live = (client.get(f"{process.url}/terminals/{key}{tail}?lang=zh_TW") for tail in ("", "/live"))
            assert translations(CHINESE)[screen.title.template] in page.text and live.status_code == 200, key
