"""The ready message for the passengers of a train that is held."""

from __future__ import annotations

from math import ceil

from ars.desk.views import TrainDetail
from ctc.model.alarms import AlarmKind
from ui.console.state import DeskState


def ready_message(detail: TrainDetail, state: DeskState) -> str | None:
    """It is for passengers, and so is in both languages, whichever the desk is in."""
    train = detail.train
    stands = state.alarm_ids.get((AlarmKind.HELD, train.number))
    if not (train.held or (stands is not None and state.alarms[stands].active)):
        return None
    ahead = (call.forecast_s[1] - call.planned_s[1] for call in detail.calls if call.forecast_s and call.stops)
    if (late_s := max((train.late_s, *ahead))) < 60:
        return "本列車因行車調度須暫時停等，敬請見諒。This train is being held briefly. We are sorry."
    minutes = ceil(late_s / 60)
    return (
        f"本列車因行車調度須暫時停等，預計晚點約{minutes}分鐘，敬請見諒。"
        f"This train is being held, and will be about {minutes} min late. We are sorry."
    )
