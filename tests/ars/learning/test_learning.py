import gzip
import json
from dataclasses import replace
from random import Random

import lightgbm
import numpy as np
import pytest

from ars.day.assembly import SimulatedDay
from ars.forecasting.board import board
from ars.forecasting.forecaster import Forecaster
from ars.forecasting.trees import Forest
from ars.learning.delays import real_delays
from ars.learning.foresight import GROWING, trees_of
from ars.learning.laps import outings
from ars.learning.model_file import read_model, write_model
from ars.statistics.observed import record_of
from ctc.base.problems import BadInput
from ctc.model.performance import ANYWHERE, USUAL, at_chance
from tests.kit.days import delay
from tests.kit.learned import LINE, day_of, learned, seen, stopper
from tests.kit.railways import railway, train
from timetable.course import Courses
from timetable.running import stints

LEAST_S = stints(Courses(LINE), stopper(1, 0))[0].least_s
HOUR_S = 3600
UNLUCKY = ("3", "7", "8", "12", "14")
TRAINS = [stopper(n, 5 * HOUR_S + n * 1800, 340 + 40 * (n % 4), 60 + 30 * (n % 3)) for n in range(1, 17)]


def really_ran(booked, dice):
    """It regains 40% of its running allowance and 80% of its spare dwell. Some always lose 4 minutes at C."""
    late_s, lates_s = dice.choice([0, 0, 500, 700]), []
    for before, call in zip(booked.calls, booked.calls[1:], strict=False):
        lates_s.append(round(late_s) + dice.randrange(10))
        late_s -= 0.4 * (call.arrival_s - before.departure_s - LEAST_S) + 0.8 * (call.departure_s - call.arrival_s - 60)
        late_s = max(0, late_s + 40 * (call.place == "D")) + 240 * (booked.number in UNLUCKY and call.place == "C")
    return seen(booked, *lates_s)


@pytest.fixture(scope="module")
def model():
    dice = Random(1)
    return learned([day_of([really_ran(each, dice) for each in TRAINS], number) for number in range(20)])


def test_it_learns_what_late_trains_regain_and_which_section_is_slow(model):
    assert (model.regained_running, model.regained_dwell) == pytest.approx((0.4, 0.8), abs=0.15)
    usual = {key: at_chance(spread, USUAL) for key, spread in model.running.items()}
    assert usual["C>D"] - usual["A>B"] == pytest.approx(40 / (LEAST_S + 60), abs=0.03)


def test_it_learns_where_primary_delays_arise(model):
    assert model.delays["C"].chance == pytest.approx(5 / 16, abs=0.03)
    assert model.delays["B"].chance < 0.01
    assert model.starts["A"].chance == pytest.approx(0.5, abs=0.1)


def test_a_train_is_forecast_to_lose_time_where_it_always_does(model):
    day = day_of([seen(each, 5, 5, 5, 5) for each in TRAINS])
    for booked, loses_s in ((TRAINS[2], 240), (TRAINS[1], 0)):
        now_s = booked.start_s + 60
        stops = {it.train.number: stops for it, stops in board(LINE.railway, model, day.as_at(now_s), now_s)}
        at_b, at_c, *_ = stops[booked.number]
        assert at_b.departure_s - booked.calls[1].departure_s < 120
        assert at_c.departure_s - booked.calls[2].departure_s == pytest.approx(loses_s, abs=90)
        assert at_c.likely_s[0] <= at_c.departure_s <= at_c.likely_s[1]


def test_the_stored_trees_give_what_the_library_that_grew_them_does():
    cases = np.random.default_rng(1).integers(-2, 3, (600, 4)).astype(np.float32)
    truth = (cases[:, 0] < 0) * 3 + (cases[:, 1] > 0) * cases[:, 2]
    booster = lightgbm.train(GROWING, lightgbm.Dataset(cases, truth), 20)
    stored = Forest(trees_of(booster.dump_model()))
    assert stored.predict(cases) == pytest.approx(booster.predict(cases, num_threads=1), abs=0.01)


def test_a_forecast_uses_nothing_that_was_known_only_later(model):
    dice, now_s = Random(2), TRAINS[5].start_s + 1000
    day = day_of([really_ran(each, dice) for each in TRAINS])
    whole, cut = (Forecaster(LINE.railway, model, it.trains, day.date) for it in (day, day.as_at(now_s)))
    assert whole.forecast(now_s, range(16)) == cut.forecast(now_s, range(16))


def test_a_train_waits_for_its_late_set_and_with_no_model_stays_as_late_as_it_is():
    first = stopper(1, HOUR_S * 8, next_train="2")
    second = train(LINE.railway, 2, ("E", first.finish_s + 600), ("A", first.finish_s + 2400))
    day = day_of([seen(first, 905), seen(second)])
    (_, out), (_, back) = board(LINE.railway, None, day, HOUR_S * 8 + 1000)
    assert out[-1].arrival_s == first.finish_s + 905
    assert back[0].departure_s == out[-1].arrival_s + 180


def test_the_centre_gives_a_likely_range_that_follows_a_train_which_has_not_moved(model):
    booked = TRAINS[0]
    day = SimulatedDay(replace(LINE, performance=model), [booked], [delay("1", "B", 20)])
    day.run_until(booked.calls[1].departure_s + 900)
    detail = day.publisher.detail("1")
    assert detail.likely_s[0] is None
    for call, (earliest_s, latest_s) in zip(detail.calls[1:], detail.likely_s[1:], strict=True):
        assert call.planned_s[1] + 600 < earliest_s <= call.forecast_s[1] <= latest_s


def test_a_real_days_primary_delays_leave_out_the_train_that_only_followed():
    leader, follower = stopper(1, 8 * HOUR_S), stopper(2, 8 * HOUR_S + 240)
    day = day_of([seen(leader, 95, 95, 700, 700), seen(follower, 0, 0, 570, 570)])
    found = real_delays(outings(day, record_of(day, LINE.railway)))
    assert {(it.target, it.place): it.value for it in found} == {("1", "A"): 95, ("1", "C"): 605}


@pytest.mark.parametrize("name", ["model.json", "model.json.gz"])
def test_a_model_is_read_as_it_was_written(model, tmp_path, name):
    write_model(model, tmp_path / name)
    assert read_model(tmp_path / name, LINE.railway) == model


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda it: it.update(format_version=2), "a newer meetpass"),
        (lambda it: it.update(places=["X", "Y"]), "learned for another railway"),
        (lambda it: it.update(regained_dwell=7), "regained_dwell"),
        (lambda it: it["running"].pop(ANYWHERE), "`running` has no entry"),
        (lambda it: it["starts"]["A"]["seconds"].reverse(), "do not rise"),
        (lambda it: it["foresight"]["trees"][0]["left"].__setitem__(0, 0), "tree 1 is not a tree"),
        (lambda it: it["foresight"]["features"].append("luck"), "not the forecaster's"),
        (lambda it: it["foresight"]["errors_s"].pop(), "wrong shape"),
        (lambda it: it.clear(), "not a model"),
    ],
)
def test_a_model_that_cannot_be_trusted_is_refused(model, tmp_path, spoil, cause):
    write_model(model, path := tmp_path / "model.json.gz")
    spoil(raw := json.loads(gzip.decompress(path.read_bytes())))
    path.write_text(json.dumps(raw))
    with pytest.raises(BadInput, match=cause):
        read_model(path, LINE.railway)


def test_a_model_of_part_of_a_railway_is_not_one_of_the_whole(model, tmp_path):
    write_model(model, path := tmp_path / "model.json")
    with pytest.raises(BadInput, match="share 5"):
        read_model(path, railway("A:2 =8= B:2 =8= C:2 =8= D:2 =8= E:2 =8= F:2 =8= G:2"))
