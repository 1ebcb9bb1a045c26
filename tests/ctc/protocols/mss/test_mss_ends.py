import gc
import tracemalloc

from ctc.protocols.maintenance_views import Kind
from ctc.protocols.mss.codes import LAMPS, STATES, Devices, version_number
from ctc.protocols.mss.ends import LAST_SN, MOST_WAITING, Collector, Reporter
from ctc.protocols.mss.frames import Codec
from ctc.protocols.mss.messages import ats, station
from ctc.protocols.mss.messages import monitoring as mon
from ctc.protocols.mss.messages import train_control as tc
from ctc.protocols.mss.peer import Peer
from ctc.protocols.mss.watch import MOST_FAULTS, Watch
from ctc.protocols.transport.address import Address
from tests.kit.maintenance import drain, terms
from tests.kit.railways import layout

LINE = layout("A:2 -5- B:2")
BEAT = Codec(Kind.ATS).encode(ats.HeartbeatToAts())


def said(end, now_s):
    return [end.terms.codec.decode(data) for data in drain(end, now_s)]


def numbered(end, now_s):
    return [(type(message).__name__, message.sn) for message in said(end, now_s)]


def centre():
    cycle = ats.AtsAlarms(), ats.AtsStation(), ats.AtsStation()
    end = Reporter(terms(Kind.ATS), lambda: cycle, lambda: [ats.AtsVersions()], ats.AtsHeartbeat())
    end.connected(0)
    return end


def watched(kind, **keys):
    watch = Watch(Peer(kind=kind, address=Address("udp://:1"), place="A", **keys), terms(kind), LINE, Devices(LINE))
    watch.end.connected(0)
    return watch, lambda message, now_s=0: watch.end.receive(Codec(kind).encode(message), now_s)


def test_the_ats_sends_only_heartbeats_until_it_hears_the_mss():
    end = centre()
    assert said(end, 0) == [ats.AtsHeartbeat(stamp=bytes([26, 2, 1, 1, 1, 1]))]
    end.receive(BEAT, 1)
    assert numbered(end, 1) == [("AtsVersions", 1)]
    assert numbered(end, 2) == [("AtsHeartbeat", 0), ("AtsAlarms", 2), ("AtsStation", 3), ("AtsStation", 3)]


def test_after_a_silence_the_ats_repeats_its_versions_and_sends_the_operations_that_waited():
    end = centre()
    end.receive(BEAT, 0)
    drain(end, 0)
    assert numbered(end, 10) == [("AtsHeartbeat", 0)] and not end.up
    end.send(ats.AtsOperations())
    assert said(end, 11) == []
    end.receive(BEAT, 11)
    assert numbered(end, 11) == [("AtsVersions", 4), ("AtsOperations", 5)]


def test_the_number_after_the_last_is_one():
    end = Reporter(terms(Kind.LEU), lambda: [station.LeuStatus()])
    end.connected(0)
    end._sn = LAST_SN - 1
    assert [sn for now_s in (0, 2) for _, sn in numbered(end, now_s)] == [0xFFFFFFFF, 1]


def test_the_mss_answers_a_power_supply_and_its_ups_each_with_its_own_number():
    watch, hear = watched(Kind.POWER)
    hear(station.PowerStatus(sn=8))
    hear(station.UpsStatus(sn=9))
    assert numbered(watch.end, 0) == [("AnswerToPower", 8), ("AnswerToUps", 9)]


def test_the_mss_invents_no_heartbeat_for_an_interlocking():
    silent, told = (Collector(terms(Kind.INTERLOCKING, heartbeat_id=given), print) for given in (None, 0x47))
    for end in (silent, told):
        end.connected(0)
    assert drain(silent, 0) == [] and [data[3] for data in drain(told, 0)] == [0x47]


def test_monitoring_is_lost_without_its_heartbeat_whatever_else_it_sends():
    watch, hear = watched(Kind.MONITORING)
    hear(mon.MonitoringHeartbeat())
    hear(mon.VoltageAlarms(), 8)
    drain(watch.end, 8)
    assert watch.end.up
    drain(watch.end, 10)
    assert not watch.end.up


def test_bad_frames_and_our_own_frames_are_counted_and_prove_no_life():
    watch, hear = watched(Kind.ZONE_CONTROLLER)
    hear(tc.AnswerToZone())
    watch.end.receive(b"\xaa" * 40, 0)
    assert (watch.end.up, watch.end.rejected, drain(watch.end, 0)) == (False, 2, [])


def test_the_parts_of_a_list_of_alarms_are_joined_by_their_number():
    watch, hear = watched(Kind.MONITORING)
    first, second = ((mon.VoltageAlarm(0x21, device, bytes(6), bytes(6), 0x55),) for device in (1, 2))
    for part in (first, second, first):
        hear(mon.VoltageAlarms(sn=5, alarms=part))
    assert len(watch.faults) == 2
    hear(mon.VoltageAlarms(sn=6))
    assert watch.faults == ()


def test_measurements_that_do_not_fit_the_field_file_are_not_given_to_the_wrong_element():
    watch, hear = watched(Kind.MONITORING)
    hear(mon.TrackVoltages(decivolts=(180,)))
    hear(mon.PointCurrent(item_no=99))
    assert watch.decivolts == () and [str(text)[:14] for text in watch.faults] == ["its voltages d", "it reports poi"]


def test_a_flood_of_good_frames_leaves_a_bounded_state():
    watch, hear = watched(Kind.MONITORING)
    power, hear_power = watched(Kind.POWER)

    def flood(numbers):
        for number in numbers:
            hear(mon.Insulation(item_no=number))
            hear_power(station.UpsStatus(sn=number))
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        full, later = flood(range(MOST_WAITING + 50)), flood(range(2000, 3000))
    finally:
        tracemalloc.stop()
    assert later - full < 20_000 and len(watch.faults) == MOST_FAULTS
    assert len(drain(power.end, 0)) == MOST_WAITING


def test_our_codes_are_those_of_the_manual():
    assert " ".join(list(LAMPS)[:20]) == (
        "track lock signal points route direction mode fault follow shunt maintenance call departure block "
        "electric_lock wind crossing power link processor"
    )
    assert " ".join(list(STATES)[:24]) == (
        "unknown clear occupied stop proceed normal reverse moving failed free setting locked used releasing "
        "forward backward automatic central local off pending on caution danger"
    )
    assert (version_number("1.2.3"), version_number("0.9rc1")) == (0x010203, 0)
