"""What the maintenance units of a simulated railway report. Their faults follow from the incidents in force."""

from __future__ import annotations

from collections.abc import Iterator

from ctc.model.messages import IndicationKind
from ctc.model.scenario import Trouble
from ctc.protocols.maintenance_views import Kind
from ctc.protocols.mss.codes import Devices
from ctc.protocols.mss.ends import Calendar
from ctc.protocols.mss.messages import station, train_control
from ctc.protocols.mss.messages.base import FAULT, NORMAL, Message, Version
from ctc.protocols.mss.messages.train_control import Standing
from ctc.protocols.mss.peer import Peer
from ctc.simulator.simulator import Simulator

SOFTWARE = 0x01_0000
MOST_ITEMS = 255
MOST_LAMPS = 1300
MAINS_V, BATTERY_V = 220, 54.0
SYSTEM_1_FAILED = 0x99


class Unit:
    def __init__(self, peer: Peer, simulator: Simulator, calendar: Calendar, devices: Devices) -> None:
        self._peer, self._simulator, self._calendar, self._devices = peer, simulator, calendar, devices
        layout = simulator.layout
        self._circuits = peer.circuits_in(layout)
        self._signals = sorted(each.id for each in layout.signals.values() if each.place == peer.place)
        self._trains_on = simulator.lineside.watch.trains
        self._lamps = simulator.interlocking.relays.lamps

    def reports(self) -> Iterator[Message]:
        yield from {
            Kind.ON_BOARD: self._on_board,
            Kind.ZONE_CONTROLLER: self._zone_controller,
            Kind.DATA_STORAGE: self._data_storage,
            Kind.INTERLOCKING: self._interlocking,
            Kind.AXLE_COUNTER: self._axle_counter,
            Kind.POWER: self._power,
            Kind.LEU: self._leus,
        }[self._peer.kind]()

    def _troubled(self, trouble: Trouble) -> set[str]:
        now_s = self._simulator.now_s
        return {each.target for each in self._simulator.incidents if each.trouble is trouble and each.start_s <= now_s}

    def _has(self, trouble: Trouble) -> bool:
        return self._peer.place in self._troubled(trouble)

    def _on_board(self) -> Iterator[Message]:
        train = self._peer.train or ""
        speed_kmh = self._simulator.speed_kmh(train, self._calendar.now_s())
        stalled = int(train in self._troubled(Trouble.STALL))
        yield train_control.OnBoardStatus(
            sender=0x01 << 24 | self._peer.number << 2 | 1,
            speed_kmh=train_control.NO_SPEED if speed_kmh is None else round(speed_kmh),
            emergency_brake=stalled,
            emergency_brake_reasons=stalled,
            atp_version=SOFTWARE,
            active_cab=0xFF if speed_kmh is None else 1,
        )

    def _zone_controller(self) -> Iterator[Message]:
        numbers, failed = self._devices.numbers, self._troubled(Trouble.TRACK_CIRCUIT)
        over = self._simulator.whereabouts().items()
        trains = [number for number, circuits in over if not set(circuits).isdisjoint(self._circuits)][:MOST_ITEMS]
        yield train_control.ZoneStatus(
            zc_index=self._peer.number,
            devices=(NORMAL, NORMAL),
            hosts=SYSTEM_1_FAILED if self._has(Trouble.STATION) else NORMAL,
            ats=FAULT if self._has(Trouble.LINK) else NORMAL,
            interlockings=(Standing(numbers.get(self._peer.place, 0), NORMAL),),
            software=(SOFTWARE,),
            sections=tuple(Standing(numbers[c], FAULT if c in failed else NORMAL) for c in self._circuits[:MOST_ITEMS]),
            trains=tuple(Standing(int(number[-9:]) if number.isdecimal() else 0, NORMAL) for number in trains),
        )

    def _data_storage(self) -> Iterator[Message]:
        yield train_control.StorageStatus(
            dsu_index=self._peer.number,
            devices=(NORMAL, NORMAL),
            hosts=SYSTEM_1_FAILED if self._has(Trouble.STATION) else NORMAL,
            software=(SOFTWARE,),
        )

    def _interlocking(self) -> Iterator[Message]:
        peer, layout = self._peer, self._simulator.layout
        shown = {
            IndicationKind.TRACK: self._circuits,
            IndicationKind.POINTS: peer.points_in(layout),
            IndicationKind.SIGNAL: self._signals,
        }
        lamps = [self._devices.lamp(lamp, each, self._lamps[lamp][each]) for lamp in shown for each in shown[lamp]]
        yield station.InterlockingStatus(ci_id=peer.number, content=b"".join(lamps[:MOST_LAMPS]))
        yield station.InterlockingVersions(ci_id=peer.number, versions=(Version(1, SOFTWARE),))

    def _axle_counter(self) -> Iterator[Message]:
        failed, disturbed = self._troubled(Trouble.TRACK_CIRCUIT), (*self._peer.fault_states, 0xFF)[0]
        sections = bytes(disturbed if each in failed else each in self._trains_on for each in self._circuits)
        yield station.AxleStatus(axle_index=self._peer.number, content=sections + bytes(2))  # No kinds of device.

    def _power(self) -> Iterator[Message]:
        """A station's equipment fault is the loss of the first of its two mains."""
        lost, index = self._has(Trouble.STATION), self._peer.number
        yield station.PowerStatus(
            station_index=index,
            input_hundredths=(0 if lost else 100 * MAINS_V, 100 * MAINS_V),
            switches=(int(not lost), int(lost)),
            alarms=(lost, False),
            output_hundredths=(100 * MAINS_V, 2400),
            module_types=(station.ModuleType(1, (station.Module(1, (2400,), (1,), (False,)),)),),
        )
        yield station.UpsStatus(station_index=index, units=(station.Ups(1, (MAINS_V, BATTERY_V), (False,)),))

    def _leus(self) -> Iterator[Message]:
        """One for each signal, as far as a frame holds them."""
        failed, devices = self._troubled(Trouble.SIGNAL), (NORMAL,) * self._peer.leu_devices
        signals = self._signals[: min(MOST_ITEMS, 8000 // (9 + len(devices)))]
        units = (
            station.Leu(n, FAULT if s in failed else NORMAL, devices, (SOFTWARE,)) for n, s in enumerate(signals, 1)
        )
        yield station.LeuStatus(station_index=self._peer.number, units=tuple(units))
