"""Puts what a peer has reported into a technician's words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import compress, count

from ctc.base.text import Text, say
from ctc.layout.layout import Layout
from ctc.protocols.mss.codes import ALARM_TYPES, Devices
from ctc.protocols.mss.messages import ats, monitoring, station, train_control
from ctc.protocols.mss.messages.base import FAULT, NORMAL, Message
from ctc.protocols.mss.messages.train_control import NO_SPEED, OnBoardStatus, StorageStatus, ZoneStatus
from ctc.protocols.mss.peer import Peer

FAILED_DEVICE, UNKNOWN = 0xFF, 0x33
LEAST_INSULATION = 500  # Table 31: under 5 megohms a cable is faulty.
MOST_SHOWN = 8

_ALARM_NAMES = {code: kind.replace("_", " ") for kind, code in ALARM_TYPES.items()}
_HOSTS = {0x77: say("system 2 has failed"), 0x99: say("system 1 has failed"), 0xFF: say("both systems have failed")}


class Findings:
    def __init__(self, peer: Peer, layout: Layout, devices: Devices) -> None:
        self._peer, self._layout, self._devices = peer, layout, devices
        self.circuits = peer.circuits_in(layout)

    def faults(self, message: Message) -> Iterable[Text]:
        match message:
            case OnBoardStatus():
                return _on_board_faults(message)
            case ZoneStatus():
                return _zone_faults(message)
            case StorageStatus():
                return _storage_faults(message)
            case station.PowerStatus() | station.UpsStatus():
                return _power_faults(message)
            case station.LeuStatus():
                return _leu_faults(message)
            case station.AxleStatus():
                return self._axle_faults(message)
            case ats.AtsAlarms():
                return map(self._ats_alarm, message.alarms)
            case monitoring.VoltageAlarms():
                return (self._voltage_alarm(alarm) for alarm in message.alarms if alarm.status == FAULT)
            case monitoring.Insulation(item_no=cable, hundredths=hundredths) if hundredths < LEAST_INSULATION:
                value = f"{hundredths / 100:.2f}"
                return [say("cable {number} has only {value} MΩ of insulation", number=cable, value=value)]
        return ()

    def _axle_faults(self, message: station.AxleStatus) -> Iterator[Text]:
        if len(message.content) < len(self.circuits):
            yield say("it reports fewer sections than the field file gives it")
        for circuit, state in zip(self.circuits, message.content, strict=False):
            if state in self._peer.fault_states:
                yield say("the axle count of {section} is disturbed", section=self._layout.describe(circuit))

    def _ats_alarm(self, alarm: ats.AtsAlarm) -> Text:
        device = self._layout.describe(self._devices.ids.get(alarm.device, str(alarm.device)))
        kind = _ALARM_NAMES.get(alarm.type, f"{alarm.type:02X}")
        text = say("{kind} alarm for {device}", kind=kind, device=device)
        return say("{subject} ({detail})", subject=text, detail=alarm.parameter) if alarm.parameter else text

    def _voltage_alarm(self, alarm: monitoring.VoltageAlarm) -> Text:
        if alarm.type != monitoring.VOLTAGE_OUT_OF_LIMITS or not 0 < alarm.device <= len(self.circuits):
            return say("{kind} alarm for device {number}", kind=f"{alarm.type:02X}", number=alarm.device)
        circuit = self._layout.describe(self.circuits[alarm.device - 1])
        return say("the voltage of {circuit} is out of limits", circuit=circuit)


def readings(message: Message) -> Iterator[Text]:
    match message:
        case OnBoardStatus():
            if message.speed_kmh != NO_SPEED:
                yield say("running at {speed} km/h", speed=message.speed_kmh)
            yield _software(filter(None, (message.atp_version, message.ato_version, message.mmi_version)))
        case ZoneStatus():
            yield say("trains in its zone: {count}", count=len(message.trains))
            yield _software(message.software)
        case StorageStatus():
            yield _software(message.software)
        case ats.AtsVersions() | station.InterlockingVersions() | monitoring.MonitoringVersions():
            yield _software([each.device_version for each in message.versions])
        case station.InterlockingStatus():
            yield say("station state in its maker's own form (bytes: {count})", count=len(message.content))
        case station.PowerStatus():
            yield say("inputs: {values}", values=_values(each / 100 for each in message.input_hundredths))
            yield say("outputs: {values}", values=_values(each / 100 for each in message.output_hundredths))
        case station.UpsStatus():
            yield from (say("UPS {number}: {values}", number=u.id, values=_values(u.values)) for u in message.units)
        case station.LeuStatus():
            yield say("LEUs: {count}", count=len(message.units))
            yield _software(version for unit in message.units for version in unit.software)


def _values(values: Iterable[float]) -> str:
    return ", ".join(f"{value:.4g}" for value, _ in zip(values, range(MOST_SHOWN), strict=False))


def _software(versions: Iterable[int]) -> Text:
    shown = list(dict.fromkeys(versions))[:MOST_SHOWN]
    return say("software: {versions}", versions=", ".join(f"{version:08X}" for version in shown))


def _lost(other: str) -> Text:
    return say("it has lost its link to {other}", other=other)


def _on_board_faults(status: OnBoardStatus) -> Iterator[Text]:
    for part, bits in (
        ("ATP", status.atp_faults),
        ("ATO", status.ato_faults),
        ("AtpInitRst", status.self_test_faults),
        ("DeviceFault", status.device_faults),
        ("AtoOperationFault", status.ato_running_faults),
    ):
        if bits:
            yield say("{part} fault {bits}", part=part, bits=f"0x{bits:X}")
    if status.emergency_brake:
        yield say("its emergency brake is on, for reason {bits}", bits=f"0x{status.emergency_brake_reasons:X}")
    if status.position_lost:
        yield say("it has lost its position")
    if status.brake_fault:
        yield say("its brakes are faulty")
    if status.other_cab_fault:
        yield say("its two cabs cannot hear each other")
    if status.tms_fault:
        yield _lost("TMS")
    # A 0 is also "not communicating", which is no fault with a partner that it does not name. The interlocking is
    # only the last one that it spoke to.
    for name, partner, heard in (("ZC", status.zone, status.zone_heard), ("ATS", status.ats, status.ats_heard)):
        if partner and not heard:
            yield _lost(f"{name} {partner}")


def _host_faults(status: ZoneStatus | StorageStatus) -> Iterator[Text]:
    if status.hosts in _HOSTS:
        yield _HOSTS[status.hosts]
    for number, state in enumerate(status.devices, 1):
        if state == FAILED_DEVICE:
            yield say("device {number} has failed", number=number)


def _zone_faults(status: ZoneStatus) -> Iterator[Text]:
    yield from _host_faults(status)
    links = [("DSU", status.data_storage), ("ATS", status.ats)]
    for name, others in (("CI", status.interlockings), ("ZC", status.neighbours), ("VOBC", status.trains)):
        links += ((f"{name} {other.id}", other.state) for other in others)
    for other, state in links:
        if state == FAULT:
            yield _lost(other)
        elif state == UNKNOWN:
            yield say("its link to {other} is unknown", other=other)
    for section in status.sections:
        if section.state == FAULT:
            yield say("section {number} always shows occupied (ARB)", number=section.id)


def _storage_faults(status: train_control.StorageStatus) -> Iterator[Text]:
    yield from _host_faults(status)
    for system, vote in (("A", status.vote_status_a), ("B", status.vote_status_b)):
        if vote == FAULT:
            yield say("the processors of system {system} disagree", system=system)


def _power_faults(status: station.PowerStatus | station.UpsStatus) -> Iterator[Text]:
    if isinstance(status, station.UpsStatus):
        parts = [(f"UPS {unit.id}", unit.alarms) for unit in status.units]
    else:
        parts = [("PMS", status.alarms)]
        parts += ((f"PWR {kind.type}/{each.id}", each.alarms) for kind in status.module_types for each in kind.modules)
    for part, alarms in parts:
        yield from (say("{part} alarm {number}", part=part, number=number) for number in compress(count(1), alarms))


def _leu_faults(status: station.LeuStatus) -> Iterator[Text]:
    for unit in status.units:
        if unit.status == FAULT:
            yield say("LEU {number} has failed", number=unit.index)
        elif unit.status != NORMAL:
            yield say("the state of LEU {number} is unknown", number=unit.index)
        for device, state in enumerate(unit.devices, 1):
            if state == FAULT:
                yield say("device {device} of LEU {number} has failed", device=device, number=unit.index)
