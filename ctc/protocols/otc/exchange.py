"""What both ends do: number their messages, repeat those that get no answer (1.5), and know a repeat."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from math import inf

from ctc.protocols.otc import packets as p
from ctc.protocols.otc.settings import Settings

COUNTS = 1 << 16
MOST_REMEMBERED = 64

Send = Callable[[p.Packet, int], None]


@dataclass(slots=True)
class Asked:
    packet: p.Packet
    count: int
    due_s: float
    repeats: int = 0

    def is_answered_by(self, packet: p.Packet) -> bool:
        kind = type(self.packet)
        if isinstance(packet, p.CentreReset | p.TrainReset) and packet.model != p.RESET_DONE:
            return False
        expected = p.ANSWERS.get(kind) or p.ACKS[kind]
        return type(packet) is expected and getattr(packet, "count", self.count) == self.count


class Exchange:
    """One message waits in each lane, and a newer one takes its place, so nothing out of date is ever repeated."""

    def __init__(self, settings: Settings, send: Send) -> None:
        self.waiting: dict[Hashable, Asked] = {}
        self._settings, self._send, self._count = settings, send, -1
        self._heard: dict[tuple[int, p.Packet], tuple[float, list[p.Packet]]] = {}

    def tell(self, packet: p.Packet) -> None:
        self._count = (self._count + 1) % COUNTS
        self._send(packet, self._count)

    def ask(self, lane: Hashable, packet: p.Packet, now_s: float) -> None:
        self.tell(packet)
        self.waiting[lane] = Asked(packet, self._count, now_s + self._settings.answer_s)

    def lane_answered(self, packet: p.Packet) -> Hashable | None:
        return next((lane for lane, asked in self.waiting.items() if asked.is_answered_by(packet)), None)

    def next_due_s(self) -> float:
        return min((asked.due_s for asked in self.waiting.values()), default=inf)

    def repeat(self, now_s: float) -> tuple[int, list[tuple[Hashable, p.Packet]]]:
        """Gives how many were sent again, and those that are given up."""
        repeated, lost = 0, []
        for lane, asked in list(self.waiting.items()):
            if asked.due_s > now_s:
                continue
            if asked.repeats < self._settings.retries:
                asked.repeats, asked.due_s = asked.repeats + 1, now_s + self._settings.answer_s
                repeated += 1
                self._send(asked.packet, asked.count)
            else:
                lost.append((lane, self.waiting.pop(lane).packet))
        return repeated, lost

    def recall(self, count: int, packet: p.Packet, now_s: float) -> tuple[bool, list[p.Packet]]:
        """Whether this very message has been heard lately, and the list in which its answers are kept."""
        until_s, answers = self._heard.get((count, packet), (-inf, []))
        if now_s < until_s:
            return True, answers
        if len(self._heard) >= MOST_REMEMBERED:
            del self._heard[next(iter(self._heard))]
        self._heard[count, packet] = now_s + 2 * self._settings.patience_s, (answers := [])
        return False, answers

    def forget(self) -> None:
        """The other end has begun to count again."""
        self._heard.clear()
