from dataclasses import replace

import pytest

from ctc.layout.elements import Crossing
from ctc.model.messages import IndicationKind
from ctc.protocols.ocs.mixing import unsafe_mixes
from ctc.protocols.ocs.objects import normal_hand
from ctc.protocols.ocs.site import Site, UnitSetting
from ctc.protocols.ocs.units import IPOCS, Kind
from ctc.protocols.ocs.variables import Hand
from tests.kit.field import harbour, single_line
from tests.kit.railways import layout


def test_each_piece_of_equipment_is_an_object_of_its_own_kind():
    objects = Site(single_line(), "ABC").units["unit-B"].objects
    assert [objects[name] for name in ("B:P11", "B:1T", "B:1R", "B:1R.ok", "B:X1", "B:K1")] == [
        Kind.POINTS,
        Kind.INPUT,
        Kind.OUTPUT,
        Kind.INPUT,
        Kind.CROSSING,
        Kind.LOCK,
    ]


def test_a_firmware_unit_has_its_crossings_as_outputs_and_its_locks_as_inputs():
    objects = Site(single_line(), "ABC", [UnitSetting("7", "B", IPOCS)]).units["7"].objects
    assert (objects["B:X1"], objects["B:K1"]) == (Kind.OUTPUT, Kind.INPUT)


def test_the_object_table_has_one_row_for_each_object_and_says_what_its_values_mean():
    on = harbour()
    site = Site(on, on.tracks_at)
    rows = {row.object: row for row in site.rows()}
    assert len(rows) == len(site.rows())
    assert {*on.circuits, *on.points, *on.signals, *on.crossings, *on.electric_locks, *on.catenary} < rows.keys()
    version = site.units["unit-MIL"].site_data_version
    assert rows["MIL:1T"] == (
        "MIL",
        "unit-MIL",
        version,
        "MIL:1T",
        "input",
        "track",
        "MIL:1T",
        "on: clear; off: occupied",
    )


def test_a_loop_below_the_main_line_is_to_the_right_from_end_a_and_to_the_left_from_end_b():
    on = single_line()
    assert [normal_hand(on, on.points[points]) for points in ("B:P11", "B:P21")] == [Hand.LEFT, Hand.RIGHT]


def test_the_site_data_version_changes_only_with_the_units_own_objects():
    def version(chain, **options):
        return Site(layout(chain), "AB", [UnitSetting("1", "A", **options)]).units["1"].site_data_version

    assert version("A:2 -5- B:2") == version("A:2 -5- B:3")
    assert len({version("A:2 -5- B:2"), version("A:3 -5- B:2"), version("A:2 -5- B:2", occupied_is_on=True)}) == 3


def test_a_place_can_be_shared_between_units_and_can_go_without_fault_inputs():
    units = [UnitSetting("1", "B"), UnitSetting("2", "B", objects=("B:P11", "B:P21"))]
    site = Site(single_line(), "ABC", units, left_out=[IndicationKind.FAULT])
    assert list(site.units["2"].objects) == ["B:P11", "B:P21"]
    assert "B:1R" in site.units["1"].objects and not {"B:P11", "B:1R.ok"} & site.units["1"].objects.keys()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"places": ["h"]}, "h is not a controlled place"),
        ({"left_out": [IndicationKind.TRACK]}, "not track"),
        ({"units": [UnitSetting("1", "C")]}, "not an OCS place"),
        ({"units": [UnitSetting("1", "A"), UnitSetting("1", "B")]}, "two units are called 1"),
        ({"units": [UnitSetting("1", "A", objects=("B:1T",))]}, "B:1T is not an object at A"),
        ({"units": [UnitSetting("1", "A", objects=("A:1T",))]}, "no unit at A has .*A:2T"),
        ({"units": [UnitSetting("1", "A"), UnitSetting("2", "A")]}, "unit 2 has no objects"),
        ({"units": [UnitSetting("B:1T", "A")]}, "another unit's object"),
        ({"units": [UnitSetting("", "A")]}, "RXID_OBJECT"),
        ({"units": [UnitSetting("1", "A", site_data_version="v" * 41)]}, "Connection request cannot be"),
    ],
)
def test_site_data_that_cannot_work_is_refused_with_its_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        Site(single_line(), **{"places": "AB", **options})


def test_a_place_sees_the_whole_of_a_line_to_a_place_that_is_not_on_ocs_but_does_not_drive_its_signals():
    on = single_line()
    site = Site(on, "B")
    blocks = on.lines["A-B:L1"].blocks
    assert {block.circuit for block in blocks} | {"A:K1", "A-B:L1.grant"} < site.objects.keys()
    assert {site.objects[name].kind for name in site.objects if name in on.signals and not on.signals[name].node} == {
        Kind.INPUT
    }


def test_a_line_between_two_interlockings_is_named_unless_it_has_a_block_interface():
    on = layout("A:2 -5- B:2 -5- C:2")
    assert unsafe_mixes(on, "ABC", []) == unsafe_mixes(on, "B", on.lines) == []
    (text,) = unsafe_mixes(on, "AB", ["A-B:L1"])
    assert "the B–C line, with no block interface" in str(text)


@pytest.mark.parametrize(("km", "named"), [(5, False), (1, True)])
def test_a_crossing_too_near_the_other_interlocking_is_named(km, named):
    on = layout(f"A:2 -{km}- B:2")
    circuit = on.lines["A-B:L1"].blocks[-1].circuit
    on = replace(on, crossings={"X": Crossing("X", "X1", on.circuits[circuit].place, circuit, at_departure=False)})
    assert any("would close too late" in str(text) for text in unsafe_mixes(on, "B", on.lines)) == named
