"""The faults that a station's equipment room can report, each of them a lamp of the place that is ON while it lasts."""

from __future__ import annotations

from ctc.base.text import say
from ctc.model.messages import IndicationKind

ROOM_FAULTS = {
    IndicationKind.RAILWAY_SUPPLY_FAULT: say("railway power supply (N1) lost"),
    IndicationKind.PUBLIC_SUPPLY_FAULT: say("public power supply (N2) lost"),
    IndicationKind.RECTIFIER_FAULT: say("24 V rectifier failed"),
    IndicationKind.UPS_FAULT: say("UPS failed"),
    IndicationKind.BATTERY_DISCHARGING: say("battery discharging"),
    IndicationKind.SOUTH_POINTS_SUPPLY_FAULT: say("power to the south points failed"),
    IndicationKind.NORTH_POINTS_SUPPLY_FAULT: say("power to the north points failed"),
    IndicationKind.FUSE_BLOWN: say("fuse blown"),
    IndicationKind.DOOR_OPEN: say("equipment room door open"),
    IndicationKind.COMMON_SIGNAL_FAULT: say("common fault of the signals"),
    IndicationKind.COMMON_POINTS_FAULT: say("common fault of the points"),
    IndicationKind.COMMON_TRACK_FAULT: say("common fault of the track circuits"),
}
