from pytest import approx

from ctc.model.equipment_room import ROOM_FAULTS
from ctc.model.messages import Indication, IndicationKind, Offer, State
from ctc.model.scenario import Incident, Trouble
from tests.kit.field import Field, single_line, started
from tests.kit.railways import train


def from_place(field, place):
    place_of = field.layout.place_of
    return [(s, each) for s, each in field.reports if isinstance(each, Indication) and place_of[each.element] == place]


def test_a_scan_has_a_lamp_of_every_kind_and_each_only_once():
    scan = Field(single_line()).simulator.scan()
    assert {each.lamp for each in scan} == set(IndicationKind) - set(ROOM_FAULTS)
    assert len({(each.lamp, each.element) for each in scan}) == len(scan)


def test_a_flicker_deceives_the_centre_but_not_the_signals_and_ends_with_the_truth():
    field = started(incidents=[Incident(Trouble.FLICKER, "B:1T", 20, 30, value=4)]).run(50)
    assert field.when(IndicationKind.TRACK, "B:1T", State.OCCUPIED) == [20, 28]
    assert field.when(IndicationKind.TRACK, "B:1T", State.CLEAR) == [24, 30]
    assert not field.when(IndicationKind.SIGNAL, "B:1R", State.STOP)


def test_late_indications_keep_their_order_even_when_the_fault_ends():
    prompt = from_place(started().run(1000), "B")
    late = from_place(started(incidents=[Incident(Trouble.LATE, "B", 0, 290, value=30)]).run(1000), "B")
    assert [each for _, each in late] == [each for _, each in prompt]
    assert (late[0][0], late[-1][0]) == approx((prompt[0][0] + 30, prompt[-1][0]))


def test_lost_indications_are_made_good_by_a_scan_at_the_end():
    for target in ("B", "B:1T"):
        field = started(("B", 400, 900), ("C", 1200), incidents=[Incident(Trouble.LOSE, target, 200, 500)]).run(600)
        assert field.when(IndicationKind.TRACK, "B:1T", State.OCCUPIED) == [500]
        assert bool(field.when(IndicationKind.TRACK, "B:11T", State.OCCUPIED)) is (target == "B:1T")


def test_a_dead_link_carries_nothing_and_is_followed_by_a_scan_and_the_open_offers():
    due = train(single_line().railway, 1, ("B", 200), ("C", 900))
    field = Field(single_line(), due, incidents=[Incident(Trouble.LINK, "B", 50, 300)]).run(150)
    field.set("B:1R-T1").admit("1", "B:T2").inject(Trouble.TRACK_CIRCUIT, "B:21T")
    assert field.reports == [(50, Indication(IndicationKind.LINK, "B", State.OFF))]
    assert Indication(IndicationKind.TRACK, "B:1T", State.UNKNOWN) in field.simulator.scan()
    field.run(400)
    assert field.reports[1] == (300, Indication(IndicationKind.LINK, "B", State.ON))
    assert field.reports[-1] == (300, Offer("1", "B"))
    assert (
        field.when(IndicationKind.TRACK, "B:21T", State.OCCUPIED)
        == field.when(IndicationKind.ROUTE, "B:1R-T1", State.FREE)
        == [300]
    )
    assert field.simulator.whereabouts() == {}


def test_indications_on_their_way_when_the_link_fails_never_arrive():
    faults = Incident(Trouble.LATE, "B", value=30), Incident(Trouble.LINK, "B", 10)
    field = Field(single_line(), incidents=faults).set("B:1R-T1").run(100)
    assert field.reports == [(10, Indication(IndicationKind.LINK, "B", State.OFF))]
