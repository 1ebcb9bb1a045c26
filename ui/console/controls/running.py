"""Changes to today's running, and to train numbers. The forms offer what is ahead; the centre judges it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import partial

from ars.desk import commands
from ars.desk.views import CallView, Progress, TrainDetail
from ctc.base.text import Text, say, wall_clock
from ctc.model.railway import PlaceKind, Railway
from ctc.model.train import LEAST_DWELL_S
from ui.console import terms
from ui.console.controls.forms import Choice, Mistake, Typed, time_of_day_s, whole_number
from ui.console.controls.verbs import TRAIN, WINDOW, Use, Verb
from ui.console.search import places_named

NUMBER = Typed(say("Train number"), most_letters=12)
EXTRA_TRAIN_NOTICE_S = 600


def _planned(name: str, label: Text, shortcut: str, ask: Callable[[Use, list[CallView]], None]) -> Verb:
    """A verb that needs the places which the train has yet to leave."""

    def proceed(use: Use, detail: TrainDetail | None) -> None:
        calls = detail.calls if detail else ()
        passed = [index for index, call in enumerate(calls) if call.actual_s[1] is not None]
        ask(use, list(calls[passed[-1] + 1 :] if passed else calls))

    return Verb(name, label, shortcut, TRAIN, lambda use: use.desk.detail(use.id, partial(proceed, use)))


def _stations(use: Use, calls: Iterable[CallView]) -> list[CallView]:
    return [call for call in calls if call.place in use.desk.layout.tracks_at]


def _where(use: Use, calls: Iterable[CallView]) -> Choice:
    return Choice(say("Station"), terms.place_options(use.desk.layout, (call.place for call in calls)))


def _hold(use: Use, ahead: list[CallView]) -> None:
    def build(place: str, until: str) -> commands.HoldTrain:
        return commands.HoldTrain(use.id, place, time_of_day_s(until, use.desk.state.time_s) if until else None)

    until = Typed(say("Until"), hint=say("HH:MM, or leave empty to hold until released"), optional=True)
    use.ask(build, _where(use, _stations(use, ahead[:-1])), until)


def _change_track(use: Use, ahead: list[CallView]) -> None:
    layout = use.desk.layout
    tracks = [
        (track.id, layout.describe(track.id))
        for call in _stations(use, ahead)
        for track in layout.tracks_at[call.place]
        if call.actual_s[0] is None and track.number != call.track
    ]
    use.ask(partial(commands.ChangeTrack, use.id), Choice(say("Track"), tracks))


def _move_meet(use: Use, ahead: list[CallView]) -> None:
    met = [
        (other, say("{train}, now at {place}", train=other, place=terms.place(use.desk.layout, call.place)))
        for call in ahead
        for other in call.meets
    ]
    others = _trains(use, Progress.RUNNING, Progress.OFFERED, Progress.DUE).options
    known = dict(met)
    choice = Choice(say("Other train"), [*met, *(option for option in others if option[0] not in known)])
    use.ask(partial(commands.MoveMeet, use.id), choice, _where(use, _stations(use, ahead)))


def _add_stop(use: Use, ahead: list[CallView]) -> None:
    places = use.desk.layout.railway.places
    passes = [call for call in ahead if not call.stops and places[call.place].kind is not PlaceKind.SIGNAL]
    use.ask(
        lambda place, dwell: commands.AddStop(use.id, place, whole_number(dwell, 1, 3600)),
        _where(use, passes),
        Typed(say("Dwell (seconds)"), str(LEAST_DWELL_S)),
    )


def _skip_stop(use: Use, ahead: list[CallView]) -> None:
    stops = [call for call in ahead[:-1] if call.stops and call.actual_s[0] is None]
    use.ask(partial(commands.SkipStop, use.id), _where(use, stops))


def _turn_short(use: Use, ahead: list[CallView]) -> None:
    use.ask(partial(commands.TurnShort, use.id), _where(use, _stations(use, ahead[:-1])))


def _cancel(use: Use) -> None:
    """A form with one answer, since a cancelled train cannot be brought back."""
    options = [(use.id, say("train {number}", number=use.id))]
    use.ask(commands.CancelTrain, Choice(say("Cancel for the rest of the day"), options))


def _trains(use: Use, *progress: Progress) -> Choice:
    trains = [
        train for train in use.desk.state.trains.values() if train.progress in progress and train.number != use.id
    ]
    return Choice(say("Other train"), terms.train_options(use.desk.layout, sorted(trains, key=terms.by_number)))


def _next_working(use: Use, ahead: list[CallView]) -> None:
    """Those that the set would be in time for come first."""
    trains = use.desk.state.trains
    arrival_s = (ahead[-1].forecast_s or ahead[-1].planned_s)[0] if ahead else 0
    terminus = trains[use.id].destination if use.id in trains else None
    later = [t for t in trains.values() if t.origin == terminus and t.progress is Progress.DUE and t.number != use.id]
    later.sort(key=lambda train: (train.start_s < arrival_s, abs(train.start_s - arrival_s)))
    options = [
        (number, say("{time}  {train}", time=wall_clock(trains[number].start_s), train=words))
        for number, words in terms.train_options(use.desk.layout, later)
    ]
    use.ask(partial(commands.NextWorking, use.id), Choice(say("Next working"), options))


def _stops(words: str, railway: Railway) -> tuple[str, ...]:
    stops = []
    for name in filter(None, map(str.strip, re.split("[,，、;]", words))):
        found = places_named(name, railway)
        if not found:
            raise Mistake(say("No station is called “{words}”.", words=name))
        if len(found) > 1:
            first, second = (railway.places[code].label for code in found[:2])
            raise Mistake(say("“{words}” could be {first} or {second}.", words=name, first=first, second=second))
        stops.append(found[0])
    return tuple(stops)


def _number(words: str) -> str:
    """A Chinese input method may give full-width digits."""
    return unicodedata.normalize("NFKC", words)


def _add_train(use: Use) -> None:
    railway, state = use.desk.layout.railway, use.desk.state

    def build(number: str, stops: str, departure: str, class_code: str, load: str) -> commands.AddTrain:
        start_s = time_of_day_s(departure, state.time_s)
        return commands.AddTrain(_number(number), class_code, _stops(stops, railway), start_s, load == "freight")

    classes = [
        (c.code, say("{subject} ({detail})", subject=railway.label(c.name), detail=c.code))
        for c in railway.classes.values()
    ]
    use.ask(
        build,
        NUMBER,
        Typed(say("Calls at"), hint=say("Stations from first to last, with commas between"), most_letters=2000),
        Typed(say("Departure time"), wall_clock(state.time_s + EXTRA_TRAIN_NOTICE_S)),
        Choice(say("Class"), classes),
        Choice(say("Carries"), [("passengers", say("Passengers")), ("freight", say("Freight"))]),
    )


def _move_number(use: Use) -> None:
    layout = use.desk.layout
    order = {code: index for index, code in enumerate(layout.railway.places)}
    windows = sorted(layout.windows.values(), key=lambda window: order[layout.place_of[window.segment]])
    options = [(window.id, terms.window(layout, window.id)) for window in windows]
    use.ask(partial(commands.MoveNumber, use.id), Choice(say("To window"), options, use.desk.selection.window))


def _is_automatic(use: Use) -> bool:
    train = use.desk.state.trains.get(use.id)
    return train is not None and train.automatic


RUNNING = (
    Verb(
        "train_automatic",
        say("Automatic control of the train"),
        "Ctrl+T, A",
        TRAIN,
        lambda use: use.send(commands.TrainAutomatic(use.id, use.on)),
        _is_automatic,
    ),
    _planned("hold", say("Hold"), "Ctrl+T, H", _hold),
    Verb("release", say("Release hold"), "Ctrl+T, R", TRAIN, lambda use: use.send(commands.ReleaseTrain(use.id))),
    _planned("change_track", say("Change track"), "Ctrl+T, T", _change_track),
    _planned("move_meet", say("Move a meet or an overtake"), "Ctrl+T, M", _move_meet),
    _planned("add_stop", say("Add a stop"), "Ctrl+T, S", _add_stop),
    _planned("skip_stop", say("Skip a stop"), "Ctrl+T, K", _skip_stop),
    _planned("turn_short", say("Turn short"), "Ctrl+T, E", _turn_short),
    _planned("next_working", say("Give it its next working"), "Ctrl+T, W", _next_working),
    Verb("cancel_train", say("Cancel train"), "Ctrl+T, C", TRAIN, _cancel),
)
EXTRA = (Verb("add_train", say("Add an extra train"), "Ctrl+T, X", None, _add_train),)
NUMBERS = (
    Verb(
        "insert_number",
        say("Insert number"),
        "Ctrl+U, I",
        WINDOW,
        lambda use: use.ask(lambda number: commands.InsertNumber(use.id, _number(number)), NUMBER),
    ),
    Verb(
        "change_number",
        say("Change number"),
        "Ctrl+U, C",
        TRAIN,
        lambda use: use.ask(lambda number: commands.ChangeNumber(use.id, _number(number)), NUMBER),
    ),
    Verb("move_number", say("Move number"), "Ctrl+U, M", TRAIN, _move_number),
    Verb(
        "swap_numbers",
        say("Swap numbers"),
        "Ctrl+U, S",
        TRAIN,
        lambda use: use.ask(partial(commands.SwapNumbers, use.id), _trains(use, Progress.RUNNING)),
    ),
    Verb("delete_number", say("Delete number"), "Ctrl+U, D", TRAIN, lambda u: u.send(commands.DeleteNumber(u.id))),
)
