import pytest

from ars.desk.views import Update
from ctc.model.scenario import Incident, Trouble
from ctc.protocols.ends import LinkHealth
from ctc.protocols.maintenance_views import Kind, PeerView
from ctc.protocols.mss.peer import Peer
from ctc.protocols.traffic import LinkView
from ctc.simulator.simulator import Simulator
from tests.kit.console import LINE, rows_of, settle
from tests.kit.maintenance import Bench
from ui.toolkit.wording import set_language

POINTS, OTHER = sorted(each.id for each in LINE.points.values() if each.place == "B")[:2]
CIRCUIT = min(each.id for each in LINE.circuits.values() if each.place == "B")


def bench_of(*incidents):
    peers = {"kind": Kind.MONITORING, "place": "B"}, {"kind": Kind.POWER, "place": "C"}
    return Bench(Simulator(LINE, (), incidents), *peers)


def show(seat, view):
    seat.door.publish(Update(seat.state.time_s, links=LinkView((), maintenance=view)))
    settle()


def opened(seat, page):
    dock = seat.window.docks["maintenance"]
    dock.bring_forward()
    dock.content.setCurrentIndex(page)
    settle()
    assert not dock.grab().isNull()
    return dock.content.currentWidget()


def test_a_faulty_peer_comes_first_and_nothing_is_sound_once_the_centre_is_lost(seat):
    bench = bench_of(Incident(Trouble.STATION, "C"))
    bench.simulator.advance(1)
    show(seat, bench.cycle())
    page = opened(seat, 0)
    assert [(row[0], row[3]) for row in rows_of(page.table)] == [
        ("Power supply (C)", "▲ Faults: 1"),
        ("Signal monitoring (B)", "✓ Healthy"),
    ]
    assert [row[0] for row in rows_of(page.findings)] == ["Power supply (C): PMS alarm 1"]
    page.table.selectRow(0)
    assert "Inputs: 0, 220" in [row[0] for row in rows_of(page.findings)]
    seat.state.stale = True
    assert {row[3].strip() for row in rows_of(page.table)} == {"Unknown"}
    set_language("zh_TW")
    assert not any(word in row[0].lower() for row in rows_of(page.table) for word in ("power", "monitoring"))


@pytest.mark.parametrize(
    ("kind", "particulars", "title"),
    [
        (Kind.AXLE_COUNTER, {"place": "B"}, "Axle counter (B)"),
        (Kind.ON_BOARD, {"train": "101A"}, "On-board controller (101A)"),
        (Kind.ZONE_CONTROLLER, {"number": 7}, "Zone controller (7)"),
        (Kind.POWER, {"place": "B", "name": "power room"}, "power room"),
    ],
)
def test_a_peer_with_no_name_of_its_own_is_called_by_its_kind(kind, particulars, title):
    peer = Peer(kind=kind, address=None, **particulars)
    view = PeerView(kind, peer.place, LinkHealth(peer.label, True, 0, 0, 0, 0, None))
    assert str(view.title(LINE.railway)) == title


def test_a_worsening_machine_is_plotted_against_its_normal_throw(seat):
    bench = bench_of(Incident(Trouble.POINTS_WEAR, OTHER, value=5))
    for points in (POINTS, OTHER, OTHER, OTHER):
        show(seat, bench.throw(points))
    page = opened(seat, 1)
    *phases, normal = page.plot.chart.curves
    assert "is worsening" in page.verdict.text() and len(phases) == 3
    assert normal.pen.dashes and normal.points[-1][0] < phases[0].points[-1][0]
    page.table.selectRow(1)
    assert "was normal" in page.verdict.text()


def test_voltages_have_a_past_from_before_the_screen_was_opened(seat):
    bench = bench_of(Incident(Trouble.TRACK_CIRCUIT, CIRCUIT, 15))
    for time_s in (10, 20):
        bench.simulator.advance(time_s)
        show(seat, bench.cycle())
    (first_s, clear_v), (second_s, failed_v) = opened(seat, 2).plot.chart.curves[0].points
    assert (first_s, second_s) == (10, 20) and clear_v > 15 > 7 > failed_v
