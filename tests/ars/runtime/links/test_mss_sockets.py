"""The maintenance links over UDP on loopback."""

import asyncio
import json
from contextlib import closing, contextmanager
from dataclasses import replace
from threading import Thread

import pytest

from ars.centre import Centre
from ars.day.assembly import FieldDay
from ars.desk import commands as c
from ars.desk.changes import Changes
from ars.runtime.links.mss_entry import MaintenanceEntry
from ars.runtime.live import LiveDay
from ctc.base.problems import BadInput
from ctc.layout.elements import Lie
from ctc.model.alarms import AlarmKind
from ctc.model.messages import IndicationKind, State
from ctc.model.scenario import Incident, Trouble
from ctc.protocols.fieldbus.real import RealField
from ctc.protocols.maintenance_views import Kind
from ctc.protocols.mss.frames import Codec
from ctc.protocols.mss.messages import ats, station
from ctc.protocols.transport.address import Address
from ctc.simulator.peers.stations import Stations, beginning
from ctc.simulator.simulator import Simulator
from tests.kit.command import meetpass
from tests.kit.field_process import PATIENCE_S, Rig, wait_for
from tests.kit.maintenance import udp_addresses, udp_socket
from ui.cli.connection import feed_links, read_field

QUICK = "cycle_s = 0.1\nsilence_s = 60\n"


def add(rig, text):
    rig.field_file.write_text(rig.field_file.read_text() + text)


def peer(kind, address, more='place = "B"'):
    return f'[[maintenance.peer]]\nkind = "{kind}"\naddress = "{address}"\n{more}\n'


def spot(address):
    return "127.0.0.1", Address(address).port


class Desk(Changes):
    def __init__(self):
        super().__init__()
        self.peers, self.strangers = {}, 0

    def add(self, update):
        super().add(update)
        if update.links and (view := update.links.maintenance):
            self.peers |= {each.health.place: each for each in view.peers}
            self.strangers = view.strangers

    def raised(self, kind):
        return [alarm for alarm in list(self.alarms.values()) if alarm.kind is kind and alarm.active]

    def shows(self, lamp, element):
        return (shown := self.lamps.get((lamp, element))) and shown.state


@contextmanager
def centre(rig):
    layout, desk = rig.inputs.layout, Desk()
    with RealField(read_field(rig.field_file, layout), ()) as field:
        day = FieldDay(Centre(layout, ()), field)
        with closing(LiveDay(day, field.now_s(), clock=field.now_s)) as door:
            feed_links(field, door)
            door.follow(desk.add)
            yield door, desk
            assert door.failure is None


def test_a_worsening_machine_warns_the_centre_before_its_failure_reaches_the_mss(tmp_path):
    scenario = tmp_path / "scenario.csv"
    rig = Rig(tmp_path, "krsa", speed=10, options=("--at", "10:00", "--scenario", scenario))
    layout = rig.inputs.layout
    points = min((each for each in layout.points.values() if each.place == "B"), key=lambda each: each.id)
    scenario.write_text(f"trouble,station,target,until,value\npoints_wear,B,{points.name},11:00,3\n")
    mss, ours, collector, monitoring = udp_addresses(4)
    add(rig, f'[[mss]]\naddress = "{mss}"\nlisten = "{ours}"\n{QUICK}')
    add(rig, f'[maintenance]\nlisten = "{collector}"\n{QUICK}{peer("monitoring", monitoring)}')
    failure = f"points alarm for {layout.describe(points.id)}"
    with rig, centre(rig) as (door, desk):

        def throw(lie, outcome):
            wait_for(lambda: door.send(c.ThrowPoints(points.id, lie)).result().outcome is c.Outcome.ACCEPTED)
            wait_for(lambda: desk.shows(IndicationKind.POINTS, points.id) is outcome)

        wait_for(lambda: desk.shows(IndicationKind.POINTS, points.id) is State.NORMAL)
        door.send(c.SetMode("B", State.CENTRAL))
        throw(Lie.REVERSE, State.REVERSE)
        throw(Lie.NORMAL, State.NORMAL)
        (warning,) = wait_for(lambda: desk.raised(AlarmKind.POINT_MACHINE))
        assert "is worsening" in str(warning.text) and not desk.raised(AlarmKind.POINTS)
        throw(Lie.REVERSE, State.FAILED)
        wait_for(lambda: f"Raised: {failure}" in rig.log.read_text())
        assert f"Cleared: {failure}" not in rig.log.read_text()


@contextmanager
def stations(rig, without=()):
    """The field on a thread of this process, so that a test can say when an incident begins and ends."""
    plan, loop, stop = read_field(rig.field_file, rig.inputs.layout), asyncio.new_event_loop(), asyncio.Event()
    plan = replace(plan, entries=tuple(entry for entry in plan.entries if not isinstance(entry, without)))
    field = Stations(plan, (), (), beginning(plan, (), (), 36_000, 1))
    thread = Thread(target=loop.run_until_complete, args=[field.run(stop.wait())])
    thread.start()

    def instruct(action, incident):
        loop.call_soon_threadsafe(lambda: action(field.simulator, incident, field.clock.now_s()))
        loop.call_soon_threadsafe(field._move_on)

    try:
        yield instruct
    finally:
        loop.call_soon_threadsafe(stop.set)
        thread.join()
        loop.close()


def test_a_points_failure_reaches_a_simulated_mss_and_is_later_cleared(tmp_path, caplog):
    rig = Rig(tmp_path, "krsa")
    failure = Incident(Trouble.POINTS, min(rig.inputs.layout.points))
    mss, ours = udp_addresses(2)
    add(rig, f'[[mss]]\naddress = "{mss}"\nlisten = "{ours}"\n{QUICK}')
    alarm = f"points alarm for {rig.inputs.layout.describe(failure.target)}"
    with stations(rig) as instruct, centre(rig):
        instruct(Simulator.inject, failure)
        wait_for(lambda: f"Raised: {alarm}" in caplog.text)
        assert f"Cleared: {alarm}" not in caplog.text
        instruct(Simulator.repair, failure)
        wait_for(lambda: f"Cleared: {alarm}" in caplog.text)


def test_a_dispatchers_command_reaches_the_mss_and_so_do_the_versions(tmp_path):
    rig, codec, (ours,) = Rig(tmp_path, "krsa"), Codec(Kind.ATS), udp_addresses(1)
    with udp_socket() as mss:
        mss.settimeout(PATIENCE_S)
        add(rig, f'[[mss]]\naddress = "udp://:{mss.getsockname()[1]}"\nlisten = "{ours}"\nnumber = 77\n{QUICK}')

        def next_one(kind):
            messages = (codec.decode(mss.recv(9000)) for _ in range(5000))
            return next(message for message in messages if isinstance(message, kind))

        with stations(rig), centre(rig) as (door, _):
            next_one(ats.AtsHeartbeat)
            mss.sendto(codec.encode(ats.HeartbeatToAts()), spot(ours))
            assert next_one(ats.AtsVersions).ats_id == 77
            door.send(c.SetDelayThreshold(99, 600), c.Caller("lin", "north"))
            assert json.loads(next_one(ats.AtsOperations).records[0].parameters)["operator"] == "lin"


def test_strangers_are_dropped_and_counted_and_a_flood_is_not_read_in_full(tmp_path):
    rig, (ours, dead) = Rig(tmp_path, "krsa"), udp_addresses(2)
    faulty = Codec(Kind.POWER).encode(station.PowerStatus(alarms=(True,) * 20_000))
    with udp_socket() as power, udp_socket() as stranger:
        add(rig, f'[maintenance]\nlisten = "{ours}"\n{QUICK}')
        add(rig, peer("power", f"udp://:{power.getsockname()[1]}") + peer("leu", dead))
        with stations(rig, without=MaintenanceEntry), centre(rig) as (_, desk):
            wait_for(lambda: desk.peers)
            for data in (faulty, b"", b"\xaa" * 9000):
                stranger.sendto(data, spot(ours))
            wait_for(lambda: desk.strangers == 3)
            assert desk.peers["power B"].health.received == 0 and not desk.raised(AlarmKind.MAINTENANCE)

            def flood():
                for _ in range(20):
                    power.sendto(faulty, spot(ours))
                return desk.peers["power B"].health.rejected

            wait_for(flood)
            (alarm,) = wait_for(lambda: desk.raised(AlarmKind.MAINTENANCE))
            assert (str(alarm.text), alarm.count) == ("Power supply (Birch) reports: PMS alarm 1, and 199 more", 1)


def test_a_peer_that_never_speaks_raises_an_alarm(tmp_path):
    rig, (ours, dead) = Rig(tmp_path, "krsa"), udp_addresses(2)
    add(rig, f'[maintenance]\nlisten = "{ours}"\ncycle_s = 0.05\nsilence_s = 0.1\n{peer("leu", dead)}')
    with stations(rig, without=MaintenanceEntry), centre(rig) as (_, desk):
        (alarm,) = wait_for(lambda: desk.raised(AlarmKind.MAINTENANCE))
    assert (str(alarm.text), alarm.place) == ("maintenance peer Lineside electronic units (Birch) is silent", "B")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (peer("leu", "socket://:5"), "must begin with udp://"),
        (peer("leu", "udp://:4"), "is used by maintenance already"),
        (peer("leu", "udp://0.0.0.0:5"), "must name one machine"),
        (peer("leu", "udp://[::1]:5"), "IPv4"),
        (peer("leu", "udp://:5", ""), "peer no. 1: place is missing"),
        (peer("leu", "udp://:5", 'place = "Z"'), "controlled place"),
        (peer("leu", "udp://:5", 'place = "B"\nnumber = 256'), "at most 255"),
        (peer("leu", "udp://:5", 'place = "B"\npoints = []'), "points is only for monitoring"),
        (peer("monitoring", "udp://:5", 'place = "B"\ncircuits = ["B:9"]'), "B:9"),
        (peer("interlocking", "udp://:5", 'place = "B"\nheartbeat_id = 0x40'), "own messages"),
        (peer("leu", "udp://:5") + peer("leu", "udp://:6"), "name of its own"),
        (peer("dcs", "udp://:5"), "kind"),
        (peer("mss", "udp://:5"), "[[mss]] table"),
        ('[[maintenance.peer]]\nkind = "leu"', "address is missing"),
        ("silence_s = 3\n" + peer("leu", "udp://:5"), "twice cycle_s"),
        ("", "[[maintenance.peer]] tables"),
        (peer("leu", "udp://:5") + '[[tid]]\naddress = "udp://:6"', "cannot begin with udp://"),
    ],
)
def test_a_mistake_in_the_field_file_is_named(tmp_path, text, cause):
    rig = Rig(tmp_path, "krsa")
    add(rig, f'[maintenance]\nlisten = "udp://:4"\n{text}')
    with pytest.raises(BadInput) as refusal:
        read_field(rig.field_file, rig.inputs.layout)
    assert cause in str(refusal.value)


def test_the_starting_file_is_sound_and_the_analyser_reads_a_frame(tmp_path):
    rig, file = Rig(tmp_path, "krsa"), tmp_path / "new.toml"
    assert meetpass("field", "init", "--railway", rig.railway, "--mss", "--out", file).returncode == 0
    assert len(read_field(file, rig.inputs.layout).all(MaintenanceEntry)[0].peer) == 9
    done = meetpass("decode", "mss", Codec(Kind.LEU).encode(station.AnswerToLeu(sn=5)).hex())
    assert json.loads(done.stdout)["RCV_SN"] == 5
