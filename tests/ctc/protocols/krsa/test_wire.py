"""Seeded runs of both ends together, on bad lines and on one that skips its idle polls."""

import random
from collections import Counter
from datetime import datetime

import pytest

from ctc.model.equipment_room import ROOM_FAULTS
from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.protocols.krsa.settings import DEFAULTS, Settings
from tests.ctc.protocols.krsa.bench import CONCENTRATOR, LAYOUT, LDTS, Bench, big_layout, clear, occupied


def random_lamp(rng, bench):
    slot = rng.choice([slot for table in bench.station.tables.values() for slot in table.slots.values()])
    return Indication(slot.spelling.lamp, slot.subject, rng.choice(slot.spelling.states))


def noise(rng, lost, flips_per_bit):
    def spoil(line, from_centre, data):
        if rng.random() < lost:
            return b""
        spoilt = bytearray(data)
        bit = rng.expovariate(flips_per_bit)
        while bit < len(data) * 8:
            spoilt[int(bit) // 8] ^= 1 << int(bit) % 8
            bit += rng.expovariate(flips_per_bit)
        return bytes(spoilt)

    return spoil


@pytest.mark.parametrize("settings", [DEFAULTS, LDTS, CONCENTRATOR], ids=lambda settings: settings.form)
@pytest.mark.parametrize("seed", range(4))
def test_on_a_very_bad_line_controls_run_at_most_once_and_the_picture_converges(settings, seed):
    rng, truth, asked_s = random.Random(seed), {}, {}
    bench = Bench(big_layout(), "B", settings, delay_s=0.02, standby=settings.numbered)
    routes = [route.id for route in big_layout().routes.values() if route.place == "B"]
    for route in routes[:250]:
        if rng.random() < 0.1:
            bench.spoil = noise(rng, rng.choice([0.05, 0.2, 0.6]), rng.choice([1e-5, 1e-4, 3e-3]))
        indication = random_lamp(rng, bench)
        truth[indication.lamp, indication.element] = indication.state
        bench.report(indication)
        bench.control(Control(IndicationKind.ROUTE, route, State.LOCKED))
        asked_s[route] = bench.now_s
        bench.run(rng.uniform(0, 3))
    bench.cut()
    bench.run(10)
    assert len(bench.controls) > 50
    assert set(Counter(bench.executed()).values()) == {1}
    assert all(time_s - asked_s[control.element] <= 10 for time_s, control in bench.controls)
    healthy = {(lamp, "B"): State.OFF for lamp in ROOM_FAULTS}
    assert {key: state for key, state in bench.picture.items() if state is not State.UNKNOWN} == healthy | {
        key: state for key, state in truth.items() if state is not State.UNKNOWN
    } | {(IndicationKind.LINK, "B"): State.ON}
    assert Indication(IndicationKind.LINK, "B", State.OFF) in [indication for _, indication in bench.indications]


@pytest.mark.parametrize("seed", range(3))
def test_while_retries_hold_the_link_up_no_change_is_lost_or_repeated(seed):
    rng, bench = random.Random(seed), Bench(delay_s=0.01).started(clear("B:1T"))
    bench.spoil = noise(rng, 0.01, 2e-4)
    changes, found = [occupied("B:1T"), clear("B:1T")] * 300, []
    for change in changes:
        bench.report(change)
        found += bench.run(rng.uniform(0, 0.6))
    assert found + bench.run(5) == changes
    assert bench.centre.health()[0].retries > 10


@pytest.mark.parametrize(
    ("places", "settings", "delay_s"),
    [("B", DEFAULTS, 0.0), ("B", Settings(poll_s=0.3), 0.01), ({1: "A", 4: "B"}, CONCENTRATOR, 0.02)],
)
def test_skipping_idle_polls_changes_no_time_no_byte_and_no_count(places, settings, delay_s):
    def day(skips):
        rng, epoch = random.Random(5), datetime(2026, 7, 1, 2, 55)
        bench = Bench(LAYOUT, places, settings, delay_s=delay_s, skips=skips, epoch=epoch, standby=settings.numbered)
        for _ in range(80):
            bench.run(rng.choice([0.1, 0.25, 3.0, rng.uniform(0, 40)]))
            if rng.random() < 0.7:
                bench.report(random_lamp(rng, bench))
            if rng.random() < 0.4:
                bench.control(Control(IndicationKind.POINTS, "B:P11", State.NORMAL))
        bench.run(2)
        return bench

    polled, skipped = day(skips=False), day(skips=True)
    assert (skipped.indications, skipped.controls) == (polled.indications, polled.controls)
    assert [health.sent for health in skipped.centre.health()] == [health.sent for health in polled.centre.health()]
    assert set(skipped.traffic) <= set(polled.traffic)
    assert {data[3] for *_, data in set(polled.traffic) - set(skipped.traffic)} <= {0x20, 0x22, 0x31}
    assert len(skipped.traffic) < len(polled.traffic) / 5


def test_a_link_with_work_to_do_cannot_skip():
    bench = Bench().started()
    bench.report(occupied("B:1T"))
    with pytest.raises(ValueError, match="idle"):
        bench.station.skip(bench.centre.skip_to(60))
    bench.control(Control(IndicationKind.POINTS, "B:P11", State.NORMAL))
    with pytest.raises(ValueError, match="idle"):
        bench.centre.skip_to(120)
