"""What the centre and its desks know of a radio, and what they can ask of it."""

from __future__ import annotations

from collections.abc import Iterable
from enum import StrEnum
from functools import reduce

from msgspec import Struct

from ctc.base.text import Text, say
from ctc.protocols.otc.codes import EQUIPMENT, PANELS, Channel, cut_off

GATEWAY = "radio gateway"  # The subject of its alarm.
MOST_LISTED = 4


class Action(StrEnum):
    ANSWER = "answer"
    DROP = "drop"
    END = "end"
    ANNOUNCE = "announce"
    PLAY = "play"
    MONITOR = "monitor"
    STATUS = "status"
    DISPLAY = "display"
    CLEAR = "clear"


ACTIONS = {
    Action.ANSWER: say("Answer the call"),
    Action.DROP: say("Drop a caller"),
    Action.END: say("End the call or announcement"),
    Action.ANNOUNCE: say("Start an announcement"),
    Action.PLAY: say("Play a recording"),
    Action.MONITOR: say("Listen to a car"),
    Action.STATUS: say("Ask for the radio's status"),
    Action.DISPLAY: say("Show text on the displays"),
    Action.CLEAR: say("Clear the displays"),
}


class Stage(StrEnum):
    SENT = "sent"
    DONE = "done"
    REFUSED = "refused"
    LOST = "lost"


class Fate(Struct, frozen=True):
    """What has become of a dispatcher's request."""

    action: Action
    stage: Stage
    cause: Text | None = None

    @property
    def words(self) -> Text:
        action = ACTIONS[self.action]
        if self.cause:
            return say("{action}: the train cannot, because {cause}", action=action, cause=self.cause)
        if self.stage is Stage.LOST:
            return say("{action}: the train did not answer", action=action)
        if self.stage is Stage.SENT:
            return say("{action}: waiting for the train", action=action)
        return say("{action}: confirmed by the train", action=action)


class RadioView(Struct, frozen=True, omit_defaults=True):
    """`train_id` is what the radio calls itself, and `subject` is the train that the centre takes it for.

    Units are equipment IDs. `cut_off` have lost the train's controller, and `with_driver` are talking to the crew.
    `shown` is the last text that the displays confirmed, and `fates` has the latest request of each sort.
    """

    issi: int
    train_id: str
    subject: str = ""
    testing: bool = False
    silent: bool = False
    emergencies: tuple[Text, ...] = ()
    calling: tuple[int, ...] = ()
    channel: Channel = Channel.NONE
    talking: tuple[int, ...] = ()
    with_driver: tuple[int, ...] = ()
    failed: tuple[int, ...] = ()
    cut_off: tuple[int, ...] = ()
    software: str = ""
    shown: str = ""
    fates: tuple[Fate, ...] = ()


def listed(things: Iterable[Text]) -> Text:
    found = list(things)
    if len(found) > MOST_LISTED:
        found[MOST_LISTED - 1 :] = [say("{count} more", count=len(found) - MOST_LISTED + 1)]
    return reduce(lambda one, other: say("{one}, {other}", one=one, other=other), found)


def caller(unit: int) -> Text:
    if unit in PANELS:
        return say("the crew in cab {car}", car="AB"[PANELS.index(unit)])
    return EQUIPMENT[unit]


def faults(view: RadioView) -> list[Text]:
    failed = [say("{unit} has failed", unit=listed(EQUIPMENT[unit] for unit in view.failed))] if view.failed else []
    return [*failed, *map(cut_off, view.cut_off)]
