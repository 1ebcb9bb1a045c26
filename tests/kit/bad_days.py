"""Seeded bad days: crowded small railways, delays, failures that are later repaired, and a careless dispatcher."""

from collections import Counter
from contextlib import suppress
from random import Random

from msgspec.structs import replace

from ars.day.assembly import SimulatedDay
from ars.desk import commands as c
from ars.desk.views import Progress
from ctc.layout.elements import Lie
from ctc.layout.generate.network import generate
from ctc.layout.load import load_layout
from ctc.model.messages import Control, IndicationKind, State
from ctc.model.scenario import Incident, Trouble
from ctc.model.train import Call
from tests.kit.railways import EXPRESS, LOCAL, railway, train_class, triangle
from tests.kit.shared import ROOT
from tests.kit.shunts import Vanishings, bad_shunt
from timetable.course import CannotRun, Courses
from timetable.paths import NoPath, Paths
from timetable.running import running

LONG = train_class("long", length_m=520.0, rank=2, accel_ms2=0.4, brake_ms2=0.5)
TRANSMISSION = (Trouble.FLICKER, Trouble.LATE, Trouble.LOSE, Trouble.LINK)


def small_layout(dice):
    kind = dice.randrange(6)
    if kind == 0:
        return generate(triangle(dice.choice((1, 2, 2)), dice.choice("--=")))
    if kind == 1:
        return load_layout(ROOT / "data" / "examples" / "harbour.toml")
    words = [f"S0:{dice.randint(2, 3)}"]
    for index in range(1, dice.randint(3, 6)):
        rails = dice.choice("--=")
        if dice.random() < 0.3:
            words += [f"{rails}{dice.choice((1, 2, 3))}{rails}", f"h{index}"]
        words += [f"{rails}{dice.choice((0.8, 1.5, 3, 6))}{rails}", f"S{index}:{dice.choice((1, 2, 2, 2, 3))}"]
    if kind == 2:
        words += ["-2-", "end"]
    return generate(railway(" ".join(words), *["S1 -3- T:2 -3- U:1"][: kind == 3], classes=[LONG][: kind == 4]))


def crowd(dice, layout, count):
    """Trains at random between random places, with no regard for each other."""
    paths, courses, trains = Paths(layout.railway), Courses(layout), []
    classes = [layout.railway.classes.get(stock.code) for stock in (EXPRESS, LOCAL, LONG)]
    classes = list(filter(None, classes)) if classes[0] else list(layout.railway.classes.values())
    while len(trains) < count:
        origin, destination = dice.sample(list(layout.railway.places), 2)
        time_s = 3600 + dice.randrange(240 * count)
        try:
            way = paths.between(origin, destination)
            stops = []
            for place in way:
                if place in (origin, destination) or dice.random() < 0.5:
                    stops.append(Call(place, time_s, time_s := time_s + dice.choice((0, 30, 120))))
                time_s += 180
            train = paths.train(str(100 + len(trains)), dice.choice(classes), stops)
            running(courses, train)
        except (NoPath, CannotRun):
            continue
        trains.append(train)
    return trains


def linked(dice, layout, trains):
    """Most trains go on as another, and that perhaps as a third, whether or not the railway has room for the sets."""
    paths, courses, found, waiting = Paths(layout.railway), Courses(layout), [], list(trains)
    while waiting:
        train = waiting.pop()
        origin, number = train.calls[-1].place, str(int(train.number) + 100)
        if int(number) < 400 and origin in layout.tracks_at and dice.random() < 0.6:
            time_s = train.finish_s + dice.choice((60, 240, 600, 1800))
            end = dice.choice([place for place in layout.railway.places if place != origin])
            stock = train.train_class if dice.random() < 0.8 else dice.choice(trains).train_class
            with suppress(NoPath, CannotRun):
                end_s = time_s + 180 * len(paths.between(origin, end))
                following = paths.train(number, stock, [Call(origin, time_s, time_s), Call(end, end_s, end_s)])
                running(courses, following)
                waiting.append(following)
                train = replace(train, next_train=number)
        found.append(train)
    return found


def delays(dice, trains, share=0.2):
    """Like the days that results are judged on: one train in five is held up once, by 8 minutes on average."""
    found = []
    for train in trains:
        if dice.random() < share:
            call = dice.choice((train.calls[0], dice.choice([call for call in train.calls[:-1] if call.stops])))
            seconds = min(round(dice.expovariate(1 / 480)), 2700)
            found.append(Incident(Trouble.DELAY, train.number, value=seconds, place=call.place))
    return found


def failures(dice, layout, trains, count, troubles=None):
    """Every one of them is repaired, and each begins near a train."""
    targets = {
        Trouble.TRACK_CIRCUIT: layout.circuits,
        Trouble.POINTS: layout.points,
        Trouble.SIGNAL: layout.signals,
        Trouble.BLOCK: layout.segments,
        Trouble.SPEED: layout.segments,
        Trouble.FLICKER: layout.circuits,
        Trouble.LATE: layout.tracks_at,
        Trouble.LOSE: [*layout.tracks_at, *layout.circuits],
        Trouble.LINK: layout.tracks_at,
        Trouble.POWER: layout.catenary,
    }
    values = {Trouble.SPEED: (15, 40), Trouble.FLICKER: (1, 3, 8), Trouble.LATE: (3, 20, 60), Trouble.CANCEL: (0, 1)}
    found = []
    while len(found) < count:
        trouble = dice.choice(troubles or [*targets, Trouble.STALL, Trouble.CANCEL, Trouble.PROCESSOR])
        train = dice.choice(trains)
        call = dice.choice([call for call in train.calls if call.stops])
        start_s = max(0, call.arrival_s + dice.randint(-400, 100))
        near = [key for key in targets.get(trouble, ()) if layout.place_of[key] == call.place]
        if trouble in targets and not near:
            continue
        target = dice.choice(near) if near else "" if trouble is Trouble.PROCESSOR else train.number
        if trouble is Trouble.CANCEL:
            start_s = max(0, train.start_s - 600)
        end_s = start_s + dice.randint(20, 400 if trouble in TRANSMISSION else 1800)
        found.append(Incident(trouble, target, start_s, end_s, dice.choice(values.get(trouble, (0,)))))
    return found


def bad_shunts(dice, layout, trains, count):
    """Each is on a circuit near a train, when that is due."""
    failed = failures(dice, layout, trains, count, [Trouble.TRACK_CIRCUIT])
    return [bad_shunt(dice, each.target, each.start_s, each.start_s + 600) for each in failed]


def crowded_day(seed, *, failing_clear=True, links=False):
    """Up to twelve trains, six failures and circuits that fail clear on a small layout, and when all is repaired."""
    dice = Random(seed)
    railway = small_layout(dice)
    trains = crowd(dice, railway, dice.randint(4, 12))
    trains = linked(dice, railway, trains[:7]) if links else trains
    faults = failures(dice, railway, trains, 6)
    late = delays(dice, trains, 0.4)
    if not failing_clear:
        return SimulatedDay(railway, trains, [*late, *faults]), max(fault.end_s for fault in faults)
    faults += bad_shunts(dice, railway, trains, 4)
    day = SimulatedDay(railway, trains, [*late, *faults])
    times_s = [dice.uniform(train.start_s, train.finish_s) for train in dice.sample(trains, 3)]
    day.vanishings = Vanishings(day.simulator, dice, times_s)
    return day, max(*(fault.end_s for fault in faults), max(times_s) + 900)


def misplaced(day):
    """The numbers that are not on their own train, and the trains that have none."""
    shown = {
        working.number: set(tracked.path[tracked.tail : tracked.head + 1])
        for tracked, working in day.centre.traffic.of_tracked.items()
        if tracked.seen and not tracked.lost
    }
    truth = day.simulator.whereabouts()
    # A set takes its next number as it clears the points, and its driver does when it stands.
    for train in day.simulator.situation().trains:
        if train.number in truth and train.forms in shown and day.centre.traffic.workings[train.forms].at == 0:
            truth[train.forms] = truth.pop(train.number)
    wrong = [number for number in {*shown, *truth} if shown.get(number, set()).isdisjoint(truth.get(number, ()))]
    # A train that has just been taken off is shown until the clear delay has run out.
    relays = day.simulator.interlocking.relays
    clearing = relays.reading_clear.keys() - relays.held.keys()
    return [number for number in wrong if number in truth or not shown[number] <= clearing]


def left_over(day):
    """What the centre still holds when the day is done. A silently cancelled train is due for ever."""
    places = Counter(movement.train for movement in day.simulator.movements())
    unmoved = [number for number in day.simulator.cut_short() if places[number] == 1]
    traffic = day.centre.traffic
    cancelled = {*day.simulator.cancelled, *(n for n in unmoved if traffic.workings[n].progress is Progress.DUE)}
    trains = [w.number for w in traffic.workings.values() if w.active and w.number not in cancelled]
    return trains + [route for routes in traffic.picture.held_at.values() for route in routes]


def any_command(dice, day):
    """A command that is well formed, and as often as not unwise."""
    layout, traffic = day.layout, day.centre.traffic
    about = [w.number for w in traffic.workings.values() if w.progress is Progress.RUNNING] or ["9999"]

    def pick(things):
        return dice.choice(list(things))

    def train():
        return pick(about if dice.random() < 0.7 else [*traffic.workings, "X1", "X2"])

    def route():
        waiting = [r.id for t in traffic.of_tracked for r in layout.routes_from.get(t.signal, ())]
        return pick(waiting if waiting and dice.random() < 0.7 else layout.routes)

    def window():
        strays = [layout.window_of[k].id for k in traffic.tracker.strays if k in layout.window_of]
        return pick(strays or layout.windows)

    def signal():
        return pick(
            [r.entrance for routes in traffic.picture.held_at.values() for r in routes.values()] or layout.signals
        )

    on, sure, place = dice.random() < 0.4, dice.random() < 0.5, pick(layout.railway.places)
    later_s = traffic.now + dice.randint(-60, 900)
    return pick(
        [
            lambda: c.SetRoutes((route(),), confirmed=sure),
            lambda: c.SetRoutes((route(),), confirmed=sure),
            lambda: c.SetRoutes((route(), route())),
            lambda: c.CancelRoute(signal()),
            lambda: c.CancelRoute(signal()),
            lambda: c.StoreRoute(route()),
            lambda: c.UnstoreRoute(pick([r.id for r in traffic.stored] or layout.routes)),
            lambda: c.Follow(pick([signal(), *day.centre.manual.following]), on),
            lambda: c.ThrowPoints(pick(layout.points or ["none"]), pick(Lie)),
            lambda: c.Permit(
                pick((IndicationKind.SHUNT, IndicationKind.MAINTENANCE, IndicationKind.CALL)), place, on and sure
            ),
            lambda: c.Permit(IndicationKind.DEPARTURE, pick(layout.signals), on),
            lambda: c.SetMode(place, pick((State.AUTOMATIC,) * 4 + (State.CENTRAL, State.LOCAL))),
            lambda: c.BlockSegment(pick(layout.segments), pick(("", "track work"))),
            lambda: c.LiftBlock(pick(day.centre.traffic.blocks or layout.segments), confirmed=True),
            lambda: c.SignalAutomatic(pick([signal(), *traffic.manual_signals]), not on),
            lambda: c.TrainAutomatic(train(), dice.random() < 0.8),
            lambda: c.InsertNumber(window(), pick([*traffic.workings, "X1", "=1"])),
            lambda: c.ChangeNumber(train(), train()),
            lambda: c.MoveNumber(train(), window()),
            lambda: c.SwapNumbers(train(), train()),
            lambda: c.DeleteNumber(train()),
            lambda: c.HoldTrain(train(), place, pick((None, later_s, later_s))),
            lambda: c.ReleaseTrain(train()),
            lambda: c.ChangeTrack(train(), pick(layout.tracks)),
            lambda: c.MoveMeet(train(), train(), place),
            lambda: c.AddStop(train(), place),
            lambda: c.SkipStop(train(), place),
            lambda: c.TurnShort(train(), place),
            lambda: c.CancelTrain(train()),
            lambda: c.AddTrain(
                f"E{dice.randrange(9)}", pick(layout.railway.classes), (place, pick(layout.railway.places)), later_s, on
            ),
            lambda: c.NextWorking(train(), pick(traffic.workings)),
            lambda: c.Acknowledge(dice.randrange(20)),
            lambda: c.SetDelayThreshold(dice.randrange(5), dice.randrange(600)),
            lambda: c.WorkLocally(Control(IndicationKind.ROUTE, route(), pick((State.LOCKED, State.FREE)))),
        ]
    )()
