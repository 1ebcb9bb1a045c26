"""A server's plans, as the editor's store."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import date

import msgspec

from timetable.document import Plan, Refused
from timetable.store import Holiday, Overtaken, PlanStore, Saved, Slot, Version, day_of, followed
from ui.remote.connection import Connection, Failed
from ui.server.filing import Clash, Replacing, Saving, Way

AMEND_TRIES = 3


class RemotePlans(PlanStore):
    """The server signs each version with the login's name, whatever `author` is given.

    Copying over a plan, or emptying it, raises `Overtaken` if it has a later version than was last listed here.
    """

    def __init__(self, connection: Connection) -> None:
        self._connection, self.name = connection, connection.urls[0]
        self._listed: dict[str, int] = {}

    def close(self) -> None:
        """The connection is its maker's to close."""

    def slots(self, today: date) -> list[Slot]:
        with self._asking():
            slots = self._connection.fetch(list[Slot], "GET", "/plans", today=today.isoformat())
        self._listed |= {slot.key: slot.version.number if slot.version else 0 for slot in slots}
        return slots

    def versions(self, slot: str) -> list[Version]:
        with self._asking():
            return self._connection.fetch(list[Version], "GET", f"{_path(slot)}/versions")

    def load(self, slot: str, number: int | None = None) -> Saved:
        with self._asking():
            return self._connection.fetch(Saved, "GET", _path(slot), **({} if number is None else {"number": number}))

    def save(self, slot: str, plan: Plan, based_on: int, author: str = "", note: str = "") -> Version:
        return self._change("PUT", _path(slot), Saving(plan, based_on, note))

    def amend(self, slot: str, change: Callable[[Plan], Plan], author: str = "", note: str = "") -> Version:
        def attempt() -> Version:
            saved = self.load(slot)
            return self.save(slot, change(saved.plan), saved.number, note=note)

        for _ in range(AMEND_TRIES - 1):
            with suppress(Overtaken):
                return attempt()
        return attempt()

    def copy(self, source: str, target: str, author: str = "") -> Version:
        return self._replace(target, Way.COPY, source)

    def move(self, source: str, target: str, author: str = "") -> Version:
        version = self._replace(target, Way.MOVE, source)
        self._listed.pop(source, None)
        return version

    def clear(self, slot: str, author: str = "") -> Version:
        return self._replace(slot, Way.CLEAR)

    def begin_day(self, day: date) -> Saved:
        saved = self.load(day.isoformat())
        if saved.number or not saved.plan.trains:
            return saved
        return Saved(saved.plan, self.save(day.isoformat(), saved.plan, 0, note=f"from {self.base_for(day)}").number)

    def calendar(self) -> list[Holiday]:
        with self._asking():
            return self._connection.fetch(list[Holiday], "GET", "/calendar")

    def set_holiday(self, holiday: Holiday) -> None:
        with self._asking():
            self._connection.request("POST", "/calendar", holiday)

    def clear_holiday(self, day: date) -> None:
        with self._asking():
            self._connection.request("DELETE", f"/calendar/{day}")

    def base_for(self, day: date) -> str:
        with self._asking():
            periods = {s.key: s.period for s in self._connection.fetch(list[Slot], "GET", "/plans") if s.period}
        return followed(day, next((each.slot for each in self.calendar() if each.day == day), None), periods)

    def _replace(self, slot: str, way: Way, source: str = "") -> Version:
        if slot not in self._listed:
            self._listed[slot] = max((version.number for version in self.versions(slot)), default=0)
        return self._change("POST", f"{_path(slot)}/replace", Replacing(way, self._listed[slot], source))

    def _change(self, method: str, path: str, body: Saving | Replacing) -> Version:
        with self._asking():
            version = self._connection.fetch(Version, method, path, body)
        self._listed[version.slot] = version.number
        return version

    @contextmanager
    def _asking(self) -> Iterator[None]:
        with self._connection.as_bad_input():
            try:
                yield
            except Failed as failed:
                if failed.status == 409:
                    latest = msgspec.json.decode(failed.body, type=Clash).latest
                    self._listed[latest.slot] = latest.number
                    raise Overtaken(latest) from None
                if 400 <= failed.status < 500:
                    raise Refused(failed.text) from None
                raise


def _path(slot: str) -> str:
    day_of(slot)
    return f"/plans/{slot}"
