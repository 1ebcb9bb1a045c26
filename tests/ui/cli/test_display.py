import pytest

from ui.cli.display import explain, qt_obstacle


def test_a_platform_plugin_that_cannot_load_is_reported_and_does_not_abort_the_command(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "no-such-plugin")
    assert qt_obstacle(offscreen=False).startswith("Qt ")


def test_a_window_that_nobody_could_see_counts_as_no_display(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    assert "no display" in qt_obstacle(offscreen=False)


@pytest.mark.parametrize(
    ("complaint", "missing", "advice"),
    [
        ("Could not load the plugin", {"libxcb-cursor.so.0": "libxcb-cursor0"}, "apt-get install libxcb-cursor0"),
        ("ImportError: libodd.so.2: cannot open shared object file", {}, "lacks the system library libodd.so.2"),
        ("ModuleNotFoundError: No module named 'PySide6'", {}, "pip install PySide6-Essentials"),
        ("could not connect to display :7\nFrom 6.5.0, xcb-cursor0 is needed", {}, ":7 does not answer"),
    ],
)
def test_a_failed_start_says_what_to_do(complaint, missing, advice):
    assert advice in explain(complaint, missing)
