"""The faults that a station's equipment room can report, each of them a lamp of the place that is ON while it lasts."""

from __future__ import annotations

from ctc.base.text import say
from ctc.model.messages import Lamp

ROOM_FAULTS = {
    Lamp.RAILWAY_SUPPLY_FAULT: say("railway power supply (N1) lost"),
    Lamp.PUBLIC_SUPPLY_FAULT: say("public power supply (N2) lost"),
    Lamp.RECTIFIER_FAULT: say("24 V rectifier failed"),
    Lamp.UPS_FAULT: say("UPS failed"),
    Lamp.BATTERY_DISCHARGING: say("battery discharging"),
    Lamp.SOUTH_POINTS_SUPPLY_FAULT: say("power to the south points failed"),
    Lamp.NORTH_POINTS_SUPPLY_FAULT: say("power to the north points failed"),
    Lamp.FUSE_BLOWN: say("fuse blown"),
    Lamp.DOOR_OPEN: say("equipment room door open"),
    Lamp.COMMON_SIGNAL_FAULT: say("common fault of the signals"),
    Lamp.COMMON_POINTS_FAULT: say("common fault of the points"),
    Lamp.COMMON_TRACK_FAULT: say("common fault of the track circuits"),
}
