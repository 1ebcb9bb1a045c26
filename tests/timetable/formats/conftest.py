import pytest

from ctc.layout.importers.tables import read_railway
from tests.kit.tables import write_railway


@pytest.fixture(scope="module")
def railway(tmp_path_factory):
    return read_railway(write_railway(tmp_path_factory.mktemp("railway")))
