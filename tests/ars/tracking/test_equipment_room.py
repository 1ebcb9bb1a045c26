import pytest

from ars.day.assembly import SimulatedDay
from ctc.model.alarms import AlarmKind
from ctc.model.messages import IndicationKind
from ctc.model.scenario import Incident, Trouble
from ctc.protocols.krsa import bits
from ctc.protocols.krsa.elements import ElementTable
from tests.kit.railways import layout, train

LINE = layout("A:2 -3- B:2 -3- C:2")
TRAINS = (train(LINE.railway, 1, "A 0:12", "B 0:15 0:16", "C 0:19"),)
HEALTHY = {bits.SUPPLY: 0b0011_1111, bits.OTHER: 0b0011_1000}  # From the tables of 3.7.1 13) and 19).


def standing(day, seconds=1):
    day.run_until(day.now_s + seconds)
    alarms = day.centre.traffic.alarms.all
    return [(each.place, str(each.text)) for each in alarms if each.active and each.kind is AlarmKind.STATION]


def show(day, kind, byte):
    """The station's raw byte changes, as it would in real equipment."""
    field, line = day.simulator, day.simulator.lines["B"]
    field.advance(day.now_s)
    line.catch_up(day.now_s)
    line.station.stations["B"].show(line.station.tables["B"].id_of(kind), byte)
    field.health()  # Wakes the line.


@pytest.mark.parametrize(
    ("kind", "bit", "words"),
    [
        (bits.SUPPLY, 0, "railway power supply (N1) lost"),
        (bits.SUPPLY, 1, "public power supply (N2) lost"),
        (bits.SUPPLY, 2, "24 V rectifier failed"),
        (bits.SUPPLY, 3, "UPS failed"),
        (bits.SUPPLY, 4, "battery discharging"),
        (bits.OTHER, 0, "common fault of the signals"),
        (bits.OTHER, 1, "common fault of the points"),
        (bits.OTHER, 2, "common fault of the track circuits"),
        (bits.OTHER, 3, "equipment room door open"),
        (bits.OTHER, 4, "power to the south points failed"),
        (bits.OTHER, 5, "power to the north points failed"),
        (bits.OTHER, 6, "fuse blown"),
    ],
)
def test_each_krsa_fault_bit_raises_an_alarm_that_names_it_and_its_station_until_it_ends(kind, bit, words):
    day = SimulatedDay(LINE, TRAINS, bus="krsa")
    assert standing(day) == []
    show(day, kind, HEALTHY[kind] ^ 1 << bit)
    assert standing(day) == [("B", f"{LINE.describe('B')} reports: {words}")]
    show(day, kind, HEALTHY[kind])
    assert standing(day) == []


def test_changing_over_to_the_other_supply_or_putting_out_the_shunt_signals_is_no_fault():
    day = SimulatedDay(LINE, TRAINS, bus="krsa")
    standing(day)
    show(day, bits.SUPPLY, 0b1101_1111)
    assert standing(day) == []


def test_room_alarms_are_apart_outlast_a_lost_link_and_stop_no_train():
    day = SimulatedDay(LINE, TRAINS, [Incident(Trouble.LINK, "B", 60, 90)], bus="krsa")
    standing(day)
    for place, fault in (
        ("B", IndicationKind.UPS_FAULT),
        ("B", IndicationKind.DOOR_OPEN),
        ("C", IndicationKind.UPS_FAULT),
    ):
        day.simulator.set_room_fault(place, fault, on=True)
    day.run_until(80)
    raised = standing(day)
    assert sorted(place for place, _ in raised) == ["B", "B", "C"]
    day.simulator.set_room_fault("B", IndicationKind.DOOR_OPEN, on=False)
    assert standing(day) == raised
    assert standing(day, 30) == [each for each in raised if "UPS" in each[1]]
    assert {each.count for each in day.centre.traffic.alarms.all if each.kind is AlarmKind.STATION} == {1}
    day.run()
    assert day.simulator.finished_count == 1


def test_room_faults_have_no_unknown_flags_which_would_change_the_count_of_elements():
    rows = ElementTable(LINE, "B").rows()
    assert not [row for row in rows if row.extension and "door_open" in row.lamps]
    assert [row.type for row in rows if "door_open" in row.lamps] == ["Other equipment"]
