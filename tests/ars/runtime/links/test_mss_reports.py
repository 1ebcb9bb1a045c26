"""The centre's reports as the ATS, from a simulated day."""

import json
import struct

from ars.day.assembly import SimulatedDay
from ars.desk import commands as c
from ars.runtime.links.mss import AtsReports
from ars.runtime.session import Session
from ctc.base.text import say
from ctc.model.alarms import AlarmKind
from ctc.model.scenario import Incident, Trouble
from ctc.protocols.maintenance_views import Condition
from ctc.protocols.mss.codes import Devices
from ctc.protocols.mss.messages.ats import AtsAlarm
from tests.kit.railways import layout, seconds, train

LINE = layout("A:2 -5- B:2 -5- C:2")
NUMBERS = Devices(LINE).numbers
TRAIN = train(LINE.railway, 301, "A 8:00", "B 8:05 8:10", "C 8:15")


def reporting(*incidents):
    session, reports = Session(SimulatedDay(LINE, [TRAIN], incidents)), AtsReports(LINE, 9)
    assert list(reports.cycle()) == []
    reports.update(session.snapshot())

    def at(time):
        session.run_until(seconds(time))
        reports.update(session.changes())
        return list(reports.cycle())

    return session, at


def test_each_station_has_a_frame_with_its_own_lamps_and_trains():
    session, at = reporting()
    _, a, b, _ = at("8:08")
    (circuit,) = session.loop.simulator.whereabouts()["301"]
    assert b.synchronisation == struct.pack(">II", NUMBERS["B"], seconds("8:08"))
    assert (NUMBERS[circuit], 1, 2) in struct.iter_unpack(">IBB", b.state)
    assert (a.trains, b.trains) == (b"", struct.pack(">IBhB", NUMBERS[LINE.segment_of[circuit].id], 1, 0, 3) + b"301")
    assert not any(frame.trains for frame in at("9:00")[1:])


def test_a_trains_alarm_names_the_place_and_the_train():
    _, at = reporting(Incident(Trouble.DELAY, "301", value=900, place="B"))
    assert AtsAlarm(NUMBERS["B"], 0x01, 301) in at("8:26")[0].alarms


def test_a_condition_raises_and_clears_an_alarm_of_the_centre():
    session, at = reporting()
    points = min(LINE.points)
    session.send(c.ReportConditions((Condition(points, "A", say("worn")), Condition("peer x", "", say("silent")))))
    assert [alarm.kind for alarm in session.snapshot().alarms] == [AlarmKind.POINT_MACHINE, AlarmKind.MAINTENANCE]
    session.send(c.ReportConditions((Condition("peer x", "", None),)))
    assert at("7:00")[0].alarms == (AtsAlarm(NUMBERS[points], 0x51, 0),)


def test_an_operation_record_says_who_asked_for_what_and_always_fits_a_frame():
    reports, caller = AtsReports(LINE, 9), c.Caller("林", "north")
    (record,) = reports.operation(c.CancelRoute("A:1R"), caller, c.Answer(c.Outcome.REFUSED)).records
    command = {"type": "CancelRoute", "signal": "A:1R", "confirmed": False}
    assert (record.machine, record.type) == (9, 2)
    assert json.loads(record.parameters) == {"operator": "林", "desk": "north", "command": command}
    (record,) = reports.operation(c.LoadDay((TRAIN,) * 100), caller, c.ACCEPTED).records
    assert json.loads(record.parameters)["command"] == {"type": "LoadDay"}
