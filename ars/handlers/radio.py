"""The trains' radios inside the centre: which train each belongs to, its alarms, and what a desk may ask of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from msgspec.structs import replace

from ars.centre import Centre
from ars.desk.commands import ReportRadios, UseRadio
from ars.handlers.lookup import refused
from ars.traffic.state import Traffic
from ctc.base.refusal import Reason
from ctc.base.text import Text, say
from ctc.model.alarms import AlarmKind
from ctc.protocols.otc import display
from ctc.protocols.otc.codes import EQUIPMENT, INTERCOMS, Channel
from ctc.protocols.otc.messages import TRAIN_LETTERS
from ctc.protocols.otc.views import ACTIONS, GATEWAY, Action, RadioView, Stage, caller, faults, listed

MOST_RECORDING = 999_999


def radio_of(centre: Centre, train: str) -> RadioView | None:
    """Of two that give the same number, the one that needs a dispatcher, or else one that is heard."""
    found = (view for view in centre.radios.values() if view.subject == train)
    return max(found, key=lambda view: (bool(view.calling), bool(view.channel), not view.silent), default=None)


def use_radio(centre: Centre, command: UseRadio) -> None:
    """It only checks. The link sends what has been accepted and journalled."""
    train, action, number = command.train[:40], command.action, command.number
    if centre.traffic.alarms.is_active(AlarmKind.RADIO_GATEWAY, GATEWAY):
        raise refused(Reason.NO_INDICATION, say("the radio gateway cannot be reached"))
    if (radio := radio_of(centre, command.train)) is None:
        raise refused(Reason.NOT_FOUND, say("no radio has been heard from {train}", train=train))
    objection = None
    if action is Action.DISPLAY:
        objection = display.objection(command.text)
    elif command.text:
        objection = say("only the displays take text")
    elif action is Action.ANSWER and not (number in radio.calling if number else radio.calling):
        objection = say("no such call is waiting on {train}", train=train)
    elif action is Action.DROP and (number not in radio.talking or radio.channel is Channel.MONITOR):
        objection = say("that intercom is not in a call")
    elif action is Action.MONITOR and number not in INTERCOMS:
        objection = say("a car is heard through one of its intercoms, which are 41 to 52")
    elif action is Action.PLAY and not 0 <= number <= MOST_RECORDING:
        objection = say("a recording's number is from 1 to {most}, and 0 stops it", most=MOST_RECORDING)
    if objection:
        raise refused(Reason.INVALID, objection)


def request_words(command: UseRadio) -> Text:
    words = say("radio of {train}: {action}", train=command.train, action=ACTIONS[command.action])
    unit = EQUIPMENT.get(command.number) if command.action is not Action.PLAY else str(command.number)
    detail = command.text or unit
    return say("{subject} ({detail})", subject=words, detail=detail) if detail else words


def report_radios(centre: Centre, command: ReportRadios) -> None:
    traffic, radios = centre.traffic, centre.radios
    if command.gateway:
        traffic.alarms.clear(AlarmKind.RADIO_GATEWAY, GATEWAY)
    else:
        text = say("the radio gateway cannot be reached, so no train's alarm or call is heard")
        traffic.alarm(AlarmKind.RADIO_GATEWAY, GATEWAY, "", text)
    long_numbers = [number for number in traffic.workings if len(number) > TRAIN_LETTERS]
    views = [replace(view, subject=_subject(traffic, long_numbers, view)) for view in command.radios]
    issis = dict.fromkeys((*command.gone, *(view.issi for view in views)))
    before = {issi: radios.pop(issi) for issi in issis if issi in radios}
    radios.update((view.issi, view) for view in views)
    subjects = dict.fromkeys(view.subject for view in (*before.values(), *views))
    now, then = defaultdict[str, list[RadioView]](list), defaultdict[str, list[RadioView]](list)
    for view in radios.values():
        if view.subject in subjects:
            now[view.subject].append(view)
            if view.issi not in issis:
                then[view.subject].append(view)
    for view in before.values():
        then[view.subject].append(view)
    for subject in subjects:
        _raise_alarms(traffic, subject, then[subject], now[subject])


def _subject(traffic: Traffic, long_numbers: Sequence[str], view: RadioView) -> str:
    """A number that is too long for the radio is known by its end, if no other ends so."""
    if view.train_id in traffic.workings:
        return view.train_id
    found = [number for number in long_numbers if number[-TRAIN_LETTERS:] == view.train_id]
    return found[0] if len(found) == 1 else f"radio {view.issi}"


def _causes(views: Sequence[RadioView], running: bool) -> dict[AlarmKind, list[Text]]:
    troubles = [say("its status is overdue")] if running and views and all(view.silent for view in views) else []
    for view in views if running else ():
        troubles += (*(fate.words for fate in view.fates if fate.stage is Stage.LOST), *faults(view))
    return {
        AlarmKind.EMERGENCY: [cause for view in views for cause in view.emergencies],
        AlarmKind.INTERCOM: [caller(unit) for view in views for unit in view.calling],
        AlarmKind.RADIO: troubles,
    }


def _raise_alarms(traffic: Traffic, subject: str, before: Sequence[RadioView], views: Sequence[RadioView]) -> None:
    """An alarm sounds again for each new cause, and not for one that has gone."""
    working = traffic.workings.get(subject)
    running = working is not None and working.tracked is not None
    place = (working.place or (working.booked.calls[0].place if working.booked else "")) if working else ""
    train: str | Text = subject
    if views and not working:
        train = say("unknown train “{train}” (radio {issi})", train=views[0].train_id, issi=views[0].issi)
    if views and all(view.testing for view in views):
        train = say("{train} (in test mode)", train=train)
    known = _causes(before, running)
    for kind, causes in _causes(views, running).items():
        if not causes:
            traffic.alarms.clear(kind, subject)
        elif not traffic.alarms.is_active(kind, subject) or not set(causes) <= set(known[kind]):
            if kind is AlarmKind.EMERGENCY:
                text = say("emergency on {train}: {causes}", train=train, causes=listed(causes))
            elif kind is AlarmKind.INTERCOM:
                text = say("{train} is calling: {causes}", train=train, causes=listed(causes))
            else:
                text = say("radio of {train}: {causes}", train=train, causes=listed(causes))
            traffic.alarms.sound(kind, subject, place, text, traffic.now_s)
