"""The simulated peers, as the centre's MSS hears them."""

import pytest

from ars.day.assembly import SimulatedDay
from ctc.model.messages import State
from ctc.model.scenario import Incident, Trouble
from ctc.protocols.maintenance_views import Kind
from ctc.protocols.mss.messages.monitoring import PointCurrent
from ctc.protocols.mss.throws import Machine
from ctc.simulator.simulator import Simulator
from tests.kit.maintenance import Bench
from tests.kit.railways import layout, seconds, train

LINE = layout("A:2 -5- B:2 -5- C:2")
POINTS = min(each.id for each in LINE.points.values() if each.place == "B")
SIGNAL = min(each.id for each in LINE.signals.values() if each.place == "B")
CIRCUIT = LINE.tracks_at["B"][0].circuit
MONITORING = {"kind": Kind.MONITORING, "place": "B"}


def worsening(throws):
    return Bench(Simulator(LINE, (), [Incident(Trouble.POINTS_WEAR, POINTS, value=throws)]), MONITORING)


@pytest.mark.parametrize("throws", [3, 8, 40])
def test_a_worsening_machine_gives_a_warning_before_it_jams(throws):
    bench = worsening(throws)
    warnings = []
    for _ in range(throws):
        assert bench.lie(POINTS) is not State.FAILED
        warnings.append(bench.throw(POINTS).throws[0].warning)
    assert bench.lie(POINTS) is State.FAILED and "did not finish" in str(warnings[-1])
    assert warnings[0] is None and all("worsening" in str(text) for text in warnings[throws // 2 : -1])


def test_a_serviced_machine_finishes_its_throw_and_its_warning_goes():
    bench = worsening(3)
    for _ in range(3):
        bench.throw(POINTS)
    assert bench.centre.conditions(0)[-1].text
    bench.simulator.repair(bench.simulator.incidents[0], bench.simulator.now_s)
    bench.simulator.advance(bench.simulator.now_s + 5)
    bench.cycle()
    assert bench.lie(POINTS) is State.REVERSE and bench.centre.conditions(0)[-1].text is None


def test_a_sound_machine_never_gives_a_warning():
    bench = Bench(Simulator(LINE, ()), MONITORING)
    throws = [bench.throw(POINTS).throws[0] for _ in range(20)]
    assert [(throw.count, throw.warning) for throw in throws] == [(count, None) for count in range(1, 21)]
    assert [len(curve) for curve in throws[0].centiamps] == [140] * 3  # 5 s, and then the detection current.


def test_a_machine_that_is_slow_when_first_heard_does_not_become_the_normal():
    throw = Machine(LINE, POINTS, 0.2).judge(PointCurrent(centiamps=((300,) * 175,)), 0)
    assert "took 7.0 s, and normally takes 5.0 s" in str(throw.warning) and throw.normal == ()


def test_a_recorder_that_runs_on_after_the_motor_does_not_make_a_throw_slow():
    machine, throw = Machine(LINE, POINTS, 0.2), PointCurrent(centiamps=((200,) * 125 + (3,) * 500,))
    assert machine.judge(throw, 0).warning is None
    assert machine.judge(throw, 1) is None  # The network has delivered it twice.


@pytest.mark.parametrize("curves", [(), ((),), ((0,) * 9,), ((1,), (1, 2))])
def test_a_curve_with_nothing_in_it_does_no_harm(curves):
    machine = Machine(LINE, POINTS, 0.2)
    machine.judge(PointCurrent(centiamps=curves), 0)
    assert len(machine.normal) <= 1


@pytest.mark.parametrize(
    ("kind", "trouble", "target", "words"),
    [
        (Kind.MONITORING, Trouble.TRACK_CIRCUIT, CIRCUIT, f"voltage of {LINE.describe(CIRCUIT)} is out of limits"),
        (Kind.MONITORING, Trouble.SIGNAL, SIGNAL, "cable 1 has only 1.80 MΩ"),
        (Kind.AXLE_COUNTER, Trouble.TRACK_CIRCUIT, CIRCUIT, f"count of {LINE.describe(CIRCUIT)} is disturbed"),
        (Kind.ZONE_CONTROLLER, Trouble.TRACK_CIRCUIT, CIRCUIT, "always shows occupied"),
        (Kind.ZONE_CONTROLLER, Trouble.LINK, "B", "lost its link to ATS"),
        (Kind.DATA_STORAGE, Trouble.STATION, "B", "system 1 has failed"),
        (Kind.POWER, Trouble.STATION, "B", "PMS alarm 1"),
        (Kind.LEU, Trouble.SIGNAL, SIGNAL, "LEU 1 has failed"),
    ],
)
def test_a_peer_reports_a_trouble_for_as_long_as_it_lasts(kind, trouble, target, words):
    bench = Bench(Simulator(LINE, (), [Incident(trouble, target, 100, 200)]), {"kind": kind, "place": "B"})
    for time_s, faulty in ((50, False), (150, True), (250, False)):
        bench.simulator.advance(time_s)
        (peer,) = bench.cycle().peers
        assert peer.health.up and [words in str(text) for text in peer.faults] == [True] * faulty


def test_an_interlocking_gives_its_state_and_its_versions():
    (peer,) = Bench(Simulator(LINE, ()), {"kind": Kind.INTERLOCKING, "place": "B"}).cycle().peers
    assert "station state in its maker" in str(peer.readings[0]) and str(peer.readings[1]) == "software: 00010000"


def test_a_train_shunts_its_track_circuit_and_reports_its_speed_and_its_emergency_brake():
    stall = Incident(Trouble.STALL, "1", seconds("8:12"))
    day = SimulatedDay(LINE, [train(LINE.railway, 1, "A 8:00", "B 8:05 8:10", "C 8:15")], [stall])
    bench = Bench(day.simulator, MONITORING, {"kind": Kind.ON_BOARD, "train": "1"})

    def at(time):
        day.run_until(seconds(time))
        day.simulator.advance(seconds(time))
        bench.cycle()
        monitoring, cab = bench.centre.peers()
        low = [each for each, value in zip(monitoring.circuits, monitoring.decivolts, strict=True) if value < 150]
        return low, str(cab.readings[0]), [str(text) for text in cab.faults]

    assert at("8:01")[1] != "running at 0 km/h"
    assert at("8:08") == (list(day.simulator.whereabouts()["1"]), "running at 0 km/h", [])
    assert at("8:20")[2] == ["its emergency brake is on, for reason 0x1"]
