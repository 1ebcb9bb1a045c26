from collections import Counter
from random import Random

import pytest

from ctc.model.messages import Admit, Control, Indication, IndicationKind, State
from ctc.model.scenario import Incident, Trouble
from ctc.protocols.ocs.analyser import describe, split_capture
from ctc.protocols.ocs.objects import Reading
from ctc.protocols.ocs.site import Site, UnitSetting
from ctc.protocols.ocs.units import IPOCS
from ctc.simulator.equipment.safety import UnsafeEvent
from ctc.simulator.peers.bare import BareSimulator
from ctc.simulator.peers.over_ocs import OcsSimulator
from tests.kit import field as kit
from tests.kit.field import Field, single_line
from tests.kit.railways import layout, train
from tests.kit.random_controls import RAILWAYS, run_at_random

DOWN = ("A:11R-B1", "B:1R-T1", "B:11R-B1", "C:1R-T1")
UP = ("C:11L-A1", "B:1L-T2", "B:12L-A1", "A:1L-T1")


@pytest.fixture
def on_ocs(monkeypatch):
    """Makes each later `Field` work these places over OCS."""

    def choose(places, units=(), **options):
        def build(layout, trains, incidents):
            return OcsSimulator(Site(layout, places, units), trains, incidents, **options)

        monkeypatch.setattr(kit, "Simulator", build)

    return choose


def opposing_trains():
    railway = single_line().railway
    return train(railway, 1, ("A", 200), ("B", 500, 530), ("C", 900)), train(railway, 2, ("C", 200), ("A", 900))


def meet(incidents=()):
    """Asks for each route every ten seconds, until its train has got past."""
    field = Field(single_line(), *opposing_trains(), incidents=incidents).run(150)
    field.admit("1", "A:T1").admit("2", "C:T1", forward=False)
    left = {"1": list(DOWN), "2": list(UP)}
    while field.simulator.unfinished() and field.now_s < 3000:
        for number, routes in left.items():
            if routes and set(field.layout.routes[routes[0]].circuits) & set(field.where(number) or ()):
                routes.pop(0)
            if routes and field.now_s % 10 == 0:
                field.set(routes[0])
        field.run(field.now_s + 1)
    assert field.simulator.finished_count == 2
    return field


def indications(field):
    return Counter((time_s, report) for time_s, report in field.reports if isinstance(report, Indication))


def test_trains_meet_with_every_order_and_status_on_the_wire(on_ocs):
    direct, captures = meet(), {True: b"", False: b""}
    on_ocs("ABC", tap=lambda _, inward, data: captures.update({inward: captures[inward] + data}))
    field = meet()
    assert (field.visit("1", "B").track, field.visit("2", "B").track) == (1, 2)
    assert field.visit("1", "B").arrival_s < field.visit("2", "B").departure_s
    assert field.simulator.movements() == direct.simulator.movements()
    assert indications(field) == indications(direct)

    def on_the_wire(inward, name, variable):
        messages = [each for each in map(describe, split_capture(captures[inward])) if each["RXID_OBJECT"] == name]
        packets = [packet for message in messages for packet in message["packets"] if variable in packet]
        return [packet["meanings"][variable] for packet in packets]

    assert on_the_wire(False, "B:P21", "RQ_POINTS_COMMAND") == ["left", "right"]
    assert on_the_wire(True, "B:P21", "RQ_POINTS_STATE")[-4:] == ["moving", "left", "moving", "right"]
    assert on_the_wire(False, "B:12L", "RQ_OUTPUT_COMMAND")[-2:] == ["on", "off"]
    assert on_the_wire(True, "B:2T", "RQ_INPUT_STATE")[-2:] == ["off", "on"]


@pytest.mark.parametrize("places", ["A", "B", "C", "AB", "AC"])
def test_trains_meet_just_the_same_where_only_some_places_are_on_ocs(on_ocs, places):
    direct = meet()
    on_ocs(places)
    field = meet()
    assert field.simulator.movements() == direct.simulator.movements()
    assert field.lamps == direct.lamps


def test_trains_meet_at_a_place_with_the_firmwares_profile(on_ocs):
    direct = meet()
    on_ocs("ABC", [UnitSetting("7", "B", IPOCS, occupied_is_on=True)])
    assert meet().simulator.movements() == direct.simulator.movements()


def test_a_cut_link_holds_the_trains_and_skipping_signs_of_life_changes_nothing(on_ocs):
    cuts = [Incident(Trouble.LINK, "B", 300.25, 620.0), Incident(Trouble.LINK, "A", 700.0, 701.0)]
    runs = []
    for skip_idle in (True, False):
        on_ocs("ABC", skip_idle=skip_idle)
        runs.append(meet(cuts))
    skipped, whole = runs
    assert skipped.when(IndicationKind.LINK, "B", State.OFF) == [304.0] and skipped.when(
        IndicationKind.LINK, "B", State.ON
    ) == [621.0]
    assert skipped.visit("1", "B").arrival_s > 621.0
    assert skipped.reports == whole.reports and skipped.simulator.movements() == whole.simulator.movements()
    assert skipped.simulator.centre.health()[0].received * 5 < whole.simulator.centre.health()[0].received


def test_a_dropped_connection_comes_back_by_itself(on_ocs):
    on_ocs("ABC")
    field = Field(single_line()).run(10).set("B:1R-T1")
    field.simulator.drop_connection("unit-B", 20.0)
    assert field.simulator.lineside.aspects["B:1R"] is State.STOP
    assert (
        field.run(27).simulator.lineside.aspects["B:1R"] is field.lamps[IndicationKind.SIGNAL, "B:1R"] is State.PROCEED
    )


@pytest.mark.parametrize(("places", "first", "second"), [("A", DOWN[0], UP[2]), ("A", UP[2], DOWN[0])])
def test_two_interlockings_never_both_have_a_route_onto_one_line(on_ocs, places, first, second):
    on_ocs(places)
    field = Field(single_line()).set(first, second).run(20)
    assert (field.lamps[IndicationKind.ROUTE, first], field.lamps[IndicationKind.ROUTE, second]) == (
        State.LOCKED,
        State.FREE,
    )
    assert field.cancel(first).set(second).run(40).lamps[IndicationKind.ROUTE, second] is State.LOCKED


def test_a_line_stays_granted_to_a_place_whose_centre_is_lost(on_ocs):
    on_ocs("B")
    field = Field(single_line()).set("B:11L-A1")
    field.inject(Trouble.LINK, "B")
    assert field.run(600).set("A:11R-B1").lamps[IndicationKind.ROUTE, "A:11R-B1"] is State.FREE


def test_a_line_blocked_at_an_ocs_place_is_closed_to_its_neighbour(on_ocs):
    on_ocs("A")
    field = Field(single_line())
    for block, route in (State.ON, State.FREE), (State.OFF, State.LOCKED):
        field.send(Control(IndicationKind.BLOCK, "A-B:L1", block)).set("B:11L-A1")
        assert field.lamps[IndicationKind.ROUTE, "B:11L-A1"] is route


@pytest.mark.parametrize(
    ("wrong_order", "accident"), [(IndicationKind.POINTS, "lay wrongly"), (IndicationKind.SIGNAL, "oppose each other")]
)
def test_bare_objects_obey_unsafe_orders_and_the_simulator_finds_the_accident(wrong_order, accident):
    railway = single_line().railway
    trains = train(railway, 1, ("A", 100), ("B", 400)), train(railway, 2, ("B", 100), ("A", 400))
    simulator = BareSimulator(Site(single_line(), "ABC"), trains)
    simulator.receive(Admit("1", "A:T1", True), 20)
    simulator.receive(Admit("2", "B:T1", False), 20)
    wrong = {IndicationKind.POINTS: ("A:P11", State.REVERSE), IndicationKind.SIGNAL: ("B:11L", State.PROCEED)}[
        wrong_order
    ]
    simulator.obey([Reading(wrong_order, *wrong), Reading(IndicationKind.SIGNAL, "A:11R", State.PROCEED)], 30)
    with pytest.raises(UnsafeEvent, match=accident):
        simulator.advance(400)


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("name", RAILWAYS)
def test_random_controls_and_failures_cause_no_accident_on_any_mix_of_places(on_ocs, name, seed):
    on = RAILWAYS[name]()
    places = list(on.tracks_at)
    on_ocs(places if seed == 1 else Random(name).sample(places, len(places) // 2))
    field = run_at_random(on, seed)
    assert any(movement.line for movement in field.simulator.movements())


def test_a_line_is_not_granted_while_a_train_that_only_the_neighbour_knows_of_has_vanished_on_it(on_ocs):
    on_ocs("B")
    on = layout("A:2 -3- B:2 -0.6- h -0.5- C:2")
    field = Field(on, train(on.railway, 1, ("h", 100), ("C", 900))).run(20).admit("1", "B-C:L1")
    field.inject(Trouble.LOSS_OF_SHUNT, field.where("1")[0])
    assert field.run(60).set("B:11R-B1").run(70).lamps[IndicationKind.ROUTE, "B:11R-B1"] is State.FREE
