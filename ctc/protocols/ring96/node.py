"""A station's general node (一般節點): it repeats frames, adding its indications and taking out its controls."""

from __future__ import annotations

from math import inf

from ctc.model.messages import Control, Indication, IndicationKind
from ctc.protocols.ends import CONTROL_VALID_S
from ctc.protocols.ring96.frames import BOUNDARY_NODE, CYCLE_S, UNITS, Frame, Pair, Special, following
from ctc.protocols.ring96.plan import NodePlan
from ctc.protocols.ring96.side import Way

PULSE_S = 3.0
SILENT_CYCLES = 4
REGENERATION_S = 0.02  # For each node upstream, so that only the first beyond a break sends backup frames.
# Two receptions count only at about the pace of the cycle, so frames that were held up on the way control nothing.
LEAST_GAP_S, MOST_GAP_S = 0.5 * CYCLE_S, 2.5 * CYCLE_S
MOST_IMAGES_WAITING = 3
MOST_REMEMBERED = 4 * UNITS


class Node:
    """Every lamp is unknown until it is reported. `last` is the number of the ring's last node.

    While it is `bypassed` (the key switch of 3.3.13), frames go by untouched.
    """

    def __init__(self, plan: NodePlan, last: int) -> None:
        self.plan = plan
        self.bypassed = False
        self.rejected = 0
        upstream = {Way.R: plan.number - BOUNDARY_NODE, Way.L: last + 1 - plan.number}
        self._silence_s = [SILENT_CYCLES * CYCLE_S + upstream[way] * REGENERATION_S for way in Way]
        self.backup_s = {(pair, way): inf for pair in Pair for way in Way}
        self._sequences = dict.fromkeys(self.backup_s, 0)
        self._images = [0]  # The one that is being sent, and then those that wait.
        self._counter = 0
        self._units = b""
        self._carried = [2, 2]  # How many frames have taken the image, each way.
        self._before: list[tuple[float, list[bytes]]] = [(-inf, []), (-inf, [])]
        self._obeyed_s: dict[bytes, float] = {}
        self._pulses: dict[tuple[IndicationKind, str], tuple[Control, float]] = {}
        self._controls: list[Control] = []

    def start(self, now_s: float) -> None:
        self.backup_s = {(pair, way): now_s + self._silence_s[way] for pair, way in self.backup_s}

    def bypass(self, on: bool) -> None:
        """It comes back with the lamps as they are then, and not with what was waiting."""
        if self.bypassed and not on:
            del self._images[1:-1]
            self._carried = [2, 2]
        self.bypassed = on

    def report(self, indication: Indication) -> None:
        """A lamp that changes and changes back is shown in two images, unless too many are waiting."""
        slot, images = self.plan.slot_of[indication.lamp, indication.element], self._images
        image = images[-1] & ~slot.mask | slot.code(indication.state) << slot.shift
        if image == images[-1]:
            return
        if len(images) == 1 or (not (image ^ images[-2]) & slot.mask and len(images) <= MOST_IMAGES_WAITING):
            images.append(image)
        else:
            images[-1] = image

    def take_controls(self) -> list[Control]:
        """Those whose output pulse has begun."""
        controls, self._controls = self._controls, []
        return controls

    def outputs(self, now_s: float) -> list[Control]:
        """Those whose output pulse is on."""
        return [control for control, until_s in self._pulses.values() if now_s < until_s]

    def idle(self, now_s: float) -> bool:
        """Whether further frames would carry nothing new from it, and no pulse is on."""
        return (self.bypassed or (len(self._images) == 1 and min(self._carried) >= 2)) and not self.outputs(now_s)

    def repeat(self, frame: Frame, way: Way, now_s: float) -> Frame:
        self.backup_s[frame.pair, way] = now_s + self._silence_s[way]
        if self.bypassed:
            return frame
        if frame.pair is Pair.INDICATION:
            return self._insert(frame, way)
        self._listen(frame, way, now_s)
        return frame

    def backup(self, pair: Pair, way: Way, now_s: float) -> Frame | None:
        """Call it when `backup_s` has come."""
        self.backup_s[pair, way] = now_s + CYCLE_S
        if self.bypassed:
            return None
        sequence = self._sequences[pair, way] = following(self._sequences[pair, way])
        frame = Frame(Special.BACKUP, self.plan.number, sequence, pair)
        return self._insert(frame, way) if pair is Pair.INDICATION else frame

    def _insert(self, frame: Frame, way: Way) -> Frame:
        """The centre believes only what it receives twice, so each image is held for two frames."""
        if not self._units or (self._carried[way] >= 2 and len(self._images) > 1):
            del self._images[: len(self._images) > 1]
            self._counter, self._carried = (self._counter + 1) % 256, [0, 0]
            self._units = self.plan.pack(self._counter, self._images[0])
        self._carried[way] += 1
        span = self.plan.span
        units = frame.units[: span.start] + self._units + frame.units[span.stop :]
        return Frame(frame.special, frame.origin, frame.sequence, frame.pair, units)

    def _listen(self, frame: Frame, way: Way, now_s: float) -> None:
        number = self.plan.number
        ours = [unit for unit in frame.filled() if unit[0] == number] if number in frame.units else []
        (before_s, before), self._before[way] = self._before[way], (now_s, ours)
        if before and LEAST_GAP_S <= now_s - before_s <= MOST_GAP_S:
            for unit in ours:
                if unit in before and now_s >= self._obeyed_s.get(unit, -inf) + 2 * CONTROL_VALID_S:
                    self._obey(unit, now_s)

    def _obey(self, unit: bytes, now_s: float) -> None:
        self._obeyed_s.pop(unit, None)
        self._obeyed_s[unit] = now_s
        if len(self._obeyed_s) > MOST_REMEMBERED:
            del self._obeyed_s[next(iter(self._obeyed_s))]
        control = self.plan.control(unit)
        if control is None:
            self.rejected += 1
        elif control not in self.outputs(now_s):
            self._pulses = {key: pulse for key, pulse in self._pulses.items() if now_s < pulse[1]}
            self._pulses[control.lamp, control.element] = control, now_s + PULSE_S
            self._controls.append(control)
