from msgspec.structs import replace
from pytest import approx

from ctc.interlocking.detection import CLEAR_DELAY_S
from ctc.model.messages import OFFER_LEAD_S, TAKE_OFF_S, Form, IndicationKind, Instruct, Offer, State
from ctc.model.train import Call
from tests.kit.field import THROUGH, Field, single_line, started
from tests.kit.railways import layout, train, train_class


def booked(number, *stops, **options):
    return train(single_line().railway, number, *stops, **options)


def test_a_train_is_offered_shortly_before_it_is_due_and_cannot_be_admitted_sooner():
    field = Field(single_line(), booked(1, ("A", 500), ("B", 900))).run(400).admit("1", "A:T1").run(600)
    assert field.reports == [(500 - OFFER_LEAD_S, Offer("1", "A"))]


def test_a_train_is_admitted_only_at_its_origin_facing_its_way_on_a_safe_track():
    field = Field(single_line(), booked(1, ("B", 100), ("C", 900))).run(10).set("B:1R-T1")
    field.admit("1", "A:T1").admit("1", "B:T2", forward=False).admit("1", "B:T1").admit("1", "B-C:L1")
    field.admit("1", "nowhere").admit("nobody", "B:T2")
    assert field.simulator.whereabouts() == {}
    assert field.admit("1", "B:T2").lamps[IndicationKind.TRACK, "B:2T"] is State.OCCUPIED


def test_a_train_admitted_late_needs_ten_seconds_to_start():
    field = Field(single_line(), booked(1, ("A", 100), ("B", 900))).set("A:11R-B1").run(300).admit("1", "A:T1")
    assert field.run(400).visit("1", "A").departure_s == 310


def test_a_train_is_taken_off_shortly_after_its_last_stop():
    field = started().run(1000)
    assert field.when(IndicationKind.TRACK, "C:1T", State.CLEAR) == [
        approx(field.visit("1", "C").arrival_s + TAKE_OFF_S + CLEAR_DELAY_S)
    ]


def test_a_driver_makes_an_added_stop_only_if_he_can_still_brake_for_it():
    for told_s, stops in ((200, True), (290, False)):
        field = started().run(told_s).send(Instruct(booked(1, ("A", 100), ("B", 300, 330), ("C", 600)))).run(1000)
        visit = field.visit("1", "B")
        assert (visit.departure_s > visit.arrival_s) is stops and field.simulator.cut_short() == []


def test_a_train_turned_short_ends_there_or_at_the_next_station_if_told_too_late():
    for told_s, places in ((200, ["A", "B"]), (290, ["A", "B", "h", "C"])):
        field = started().run(told_s).send(Instruct(booked(1, ("A", 100), ("B", 300)))).run(1000)
        assert field.places("1") == places and field.simulator.finished_count == 1


def test_a_train_whose_calls_end_where_it_waits_is_taken_off_there():
    field = started(routes=THROUGH[:2]).run(500).send(Instruct(booked(1, ("A", 100), ("B", 300)))).run(600)
    assert field.when(IndicationKind.TRACK, "B:1T", State.CLEAR) == [500 + TAKE_OFF_S + CLEAR_DELAY_S]


def test_calls_that_fit_save_a_train_that_was_sent_the_wrong_way():
    on = layout("A:2 -3- C:2", "A -4- D:2 -3- E:2")
    field = started(on=on, routes=("A:11R-B2", "D:1R-T1", "D:11R-B1", "E:1R-T1")).run(290)
    field.send(Instruct(train(on.railway, 1, ("A", 100), ("E", 600)))).run(1000)
    assert field.places("1") == ["A", "D", "E"] and field.simulator.cut_short() == []


def test_an_extra_train_is_offered_and_one_with_no_calls_does_not_start():
    planned, extra = booked(1, ("A", 500), ("B", 900)), booked(2, ("C", 500), ("B", 900))
    field = Field(single_line(), planned).send(Instruct(extra), Instruct(replace(planned, calls=()))).run(600)
    assert [report for _, report in field.reports] == [Offer("2", "C")]
    assert (field.simulator.cancelled, field.simulator.unfinished()) == (("1",), ["2"])


def test_an_admitted_train_that_is_given_no_calls_is_taken_off_at_its_origin():
    field = started().send(Instruct(replace(booked(1, ("A", 100), ("B", 300)), calls=()))).run(1000)
    assert field.places("1") == ["A"] and field.simulator.unfinished() == []


def test_instructions_that_make_no_sense_are_ignored():
    good = booked(1, ("A", 100), ("C", 600))
    field = started().run(200)
    field.send(
        Instruct(booked(1, ("B", 100), ("C", 600))),
        Instruct(replace(good, calls=(good.calls[0], Call("nowhere", 1, 1)))),
        Instruct(replace(good, calls=())),
        Instruct(replace(good, number="2", train_class=train_class(brake_ms2=0))),
        Instruct(replace(good, number="3", train_class=train_class(max_kmh=300))),
        Form("1", "1"),
        Form("1", "nobody"),
        Form("nobody", "1"),
    )
    assert field.run(1000).reports == started().run(1000).reports


def test_a_train_that_forms_another_stays_on_its_track_and_changes_ends():
    field = started(("B", 400), routes=THROUGH[:2], others=[booked(2, ("B", 600), ("A", 900))])
    field.run(200).send(Form("1", "2")).run(500)
    assert field.simulator.whereabouts() == {"2": ("B:1T",)} and field.simulator.finished_count == 1
    field.set("B:11L-A1", "A:1L-T1").run(1000)
    assert field.visit("2", "B").departure_s == 600 and field.simulator.finished_count == 2
    assert not field.times(Offer("2", "B"))


def test_a_train_that_cannot_be_formed_comes_from_the_depot():
    field = started(("h", 400), routes=THROUGH[:3], others=[booked(2, ("h", 450), ("A", 900))]).send(Form("1", "2"))
    assert field.run(1000).times(Offer("2", "h")) == [approx(field.visit("1", "h").arrival_s + TAKE_OFF_S)]


def test_two_trains_cannot_each_be_formed_from_the_other():
    field = Field(single_line(), booked(1, ("A", 100), ("B", 400)), booked(2, ("B", 600), ("A", 900)))
    assert field.send(Form("1", "2"), Form("2", "1")).run(50).times(Offer("1", "A"))
