from dataclasses import fields, is_dataclass
from typing import get_args, get_type_hints

import msgspec
import pytest

from ctc.layout import stored
from ctc.layout.layout import Layout
from ctc.layout.load import load_layout
from tests.kit.railways import layout
from tests.kit.shared import ROOT

EXAMPLES = ROOT / "data" / "examples"


def through_json(held):
    return stored.from_stored(msgspec.json.decode(msgspec.json.encode(held), type=stored.GraphLayout))


def keys(kind):
    """Every path of field names that leads down from a class."""
    if not is_dataclass(kind) and not hasattr(kind, "__struct_fields__"):
        return {key for inner in get_args(kind) for key in keys(inner)}
    hints = get_type_hints(kind)
    names = [each.name for each in fields(kind)] if is_dataclass(kind) else kind.__struct_fields__
    return {f"{name}.{key}" for name in names for key in ("", *keys(hints[name]))}


def test_all_that_a_layout_holds_is_stored_except_the_learned_model_which_has_its_own_file():
    assert {key.partition(".")[0] for key in keys(Layout) - keys(stored.GraphLayout)} == {"performance"}


@pytest.mark.parametrize("name", ["harbour.toml", "moorland.toml"])
def test_a_layout_comes_back_as_it_was_stored(name):
    laid = load_layout(EXAMPLES / name)
    assert through_json(stored.to_stored(laid)) == laid


def test_version_1_still_opens():
    laid = layout("A:2 =5= h =3= B:3")
    assert through_json(stored.to_version_1(laid)) == laid


def test_version_1_is_not_given_what_it_cannot_hold():
    assert stored.to_version_1(load_layout(EXAMPLES / "moorland.toml")) is None
