"""The editor's names for plans and versions."""

from __future__ import annotations

from datetime import date

from ctc.base.text import Text, say
from timetable.store import BASE_PLANS, PERIODS, PlanStore, Slot, Version, day_of

_WEEKDAYS = (
    *(say("Monday"), say("Tuesday"), say("Wednesday"), say("Thursday")),
    *(say("Friday"), say("Saturday"), say("Sunday")),
)


def every_slot(store: PlanStore) -> list[Slot]:
    """With the periods that have never been saved."""
    slots = {slot.key: slot for slot in store.slots(date.today())}
    periods = [slots.pop(key, Slot(key, None)) for key in PERIODS]
    return [*slots.values(), *periods]


def slot_name(slot: str) -> Text:
    if slot in PERIODS:
        return say("Period {number}", number=PERIODS.index(slot) + 1)
    if (day := day_of(slot)) is None:
        at = BASE_PLANS.index(slot)
        return _WEEKDAYS[at] if at < len(_WEEKDAYS) else say("Spare {number}", number=at - len(_WEEKDAYS) + 1)
    near = {-1: say("Yesterday"), 0: say("Today"), 1: say("Tomorrow")}
    return say("{day}, {date}", day=near.get((day - date.today()).days, _WEEKDAYS[day.weekday()]), date=slot)


def saved_at(version: Version) -> str:
    return version.saved_at.astimezone().strftime("%Y-%m-%d %H:%M")
