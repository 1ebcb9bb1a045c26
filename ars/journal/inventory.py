"""What a checkpoint holds: each attribute of the centre that changes as it works, with its type.

Workings, tracked trains and hops are stored with all their fields. Caches, and what follows from the layout, are not.
"""

from __future__ import annotations

from ars.desk.advice import Advice, Optimising, Revision
from ars.desk.views import Decision
from ars.obstacles import Obstacle
from ars.plan.steps import Precedence, Run, Step
from ars.setter import Hindrance
from ars.tracking import Hop, Tracked
from ars.working import Working
from ctc.alarms import Alarm, AlarmKind
from ctc.layout.elements import Route
from ctc.links.otc.views import RadioView
from ctc.messages import Control, Lamp, Order, State
from ctc.refusal import Refusal
from ctc.text import Text
from ctc.train import Train
from timetable.course import Choice

_Lamp = tuple[Lamp, str]

CENTRE: dict[str, object] = {
    "hindrances": dict[Working, Hindrance | None],
    "slow_lamps": dict[_Lamp, State],
    "desks": dict[str, str],
    "radios": dict[int, RadioView],
    "_obstacles_seen": int,
    "traffic.now_s": float,
    "traffic.workings": dict[str, Working],
    "traffic.of_run": dict[Run, Working],
    "traffic.of_tracked": dict[Tracked, Working],
    "traffic.explained": set[tuple[str, int, str]],
    "traffic.silences": dict[_Lamp, float],
    "traffic.stored": list[Route],
    "traffic.decisions": list[Decision],
    "traffic.orders": list[Order],
    "traffic.manual_signals": dict[str, None],
    "traffic.own_routes": set[str],
    "traffic.due": dict[Working, None],
    "traffic._waiting": dict[str | Run, dict[Working, None]],
    "traffic.picture.lamps": dict[Lamp, dict[str, State]],
    "traffic.picture.pending": dict[_Lamp, tuple[Control, float]],
    "traffic.picture.held_at": dict[str, dict[str, Route]],
    "traffic.picture._reported": dict[str, list[_Lamp]],
    "traffic.tracker.owner": dict[str, Tracked],
    "traffic.tracker.holder": dict[str, tuple[Tracked, Hop]],
    "traffic.tracker.strays": dict[str, float],
    "traffic.tracker.changed": dict[Tracked, None],
    "traffic.tracker.changed_strays": dict[str, None],
    "traffic.tracker._over": dict[str, list[Tracked]],
    "traffic.tracker._approaching": dict[str | None, list[Tracked]],
    "traffic.tracker._lost": dict[Tracked, None],
    "traffic.tracker._now_s": float,
    "traffic.plan.cost": float,
    "traffic.plan.work": int,
    "traffic.plan._unsettled": list[Step],
    "traffic.obstacles.version": int,
    "traffic.obstacles._present": dict[tuple[str, str], Obstacle],
    "traffic.obstacles._by_element": dict[str, list[Obstacle]],
    "traffic.alarms.all": list[Alarm],
    "traffic.alarms._ids": dict[tuple[AlarmKind, str], int],
    "traffic.timers._count": int,
    "monitor.thresholds_s": dict[int, int],
    "monitor._announced": dict[Working, int],
    "monitor._obstructed": set[Working],
    "setter.routes_set": int,
    "manual.following": dict[str, Route],
    "manual.block_reasons": dict[str, str],
    "manual.routes_set": int,
    "manual._retry_s": dict[str, float],
    "upkeep._retry_s": dict[Run, float],
    "upkeep._presets": dict[str, tuple[Run, int] | None],
    "upkeep._leftovers._watched": set[str],
    "adviser.modes": dict[str, Optimising],
    "adviser.advice": dict[int, Advice],
    "adviser._offers": dict[int, tuple[Revision, Text]],
    "adviser._dismissed_s": dict[Text, float],
    "adviser._revised_s": dict[str, float],
    "adviser._count": int,
    "rollover.waiting": list[Train],
    "numbering._lost_s": dict[Working, float],
    "_equipment._troubled": set[_Lamp],
    "_equipment._heard_s": dict[str, float],
    "_equipment._outages": dict[str, State],
    "_rules._tried": dict[Run, dict[tuple[int, str], tuple[int, bool]]],
    "_rules._favoured_s": dict[tuple[str, str], float],
    "_rules._feared_s": dict[Run, float],
    "_rules._refused": set[tuple[str, str, str]],
    "_rules._tracks._tried_s": dict[Run, tuple[int, Refusal | None, float]],
}

STATELESS = ("follower",)  # Parts that hold nothing, but could set a timer.

RUN: dict[str, object] = {
    "number": str,
    "floors_s": list[int],
    "baseline_s": list[int],
    "dropped": bool,
    "eta_s": int,
    "pins": list[Precedence],
    "required": dict[int, tuple[Choice, ...]],
}
