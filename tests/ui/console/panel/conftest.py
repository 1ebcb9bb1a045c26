from functools import cache
from pathlib import Path

import pytest

from ctc.layout.load import load_layout
from tests.kit.lamps import at_rest
from ui.console.panel.view import PanelView

DATA = Path(__file__).parents[4] / "data"
PATHS = {"east": "railways/east", "taiwan": "railways/taiwan", "harbour": "examples/harbour.toml"}


@pytest.fixture(scope="session")
def shipped():
    return cache(lambda name: load_layout(DATA / PATHS[name]))


@pytest.fixture
def panel(qtbot):
    """Shows a railway at rest, with whatever flashes held lit."""

    def show(layout, scope, size=(1300, 500), state=at_rest):
        view = PanelView(state(layout), scope)
        qtbot.addWidget(view)
        view.resize(*size)
        view.show()
        view.hold_flash()
        return view

    return show
