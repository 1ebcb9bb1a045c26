"""Seeded days on random track graphs, with random diagrams, delays, failures and desk commands."""

from contextlib import suppress
from random import Random

from msgspec.structs import replace

from ars.day.assembly import SimulatedDay, Unfinished
from ars.desk import commands as c
from ars.desk.commands import Outcome
from ars.runtime.session import Session
from ctc.model.scenario import Trouble
from ctc.model.train import Call
from tests.kit import bad_days
from tests.kit.railways import EXPRESS, LOCAL
from tests.kit.track_graphs import random_layout
from timetable.course import CannotRun, Courses
from timetable.paths import NoPath, Paths
from timetable.running import running

# Each of these is over by itself. The others, such as blocking a line, stop trains until somebody undoes them.
ORDERS = (
    *(c.SetRoutes, c.CancelRoute, c.ChangeTrack, c.MoveMeet, c.AddStop, c.SkipStop),
    *(c.TurnShort, c.CancelTrain, c.AddTrain, c.NextWorking, c.ReleaseTrain),
)
FAILURES = [Trouble.POINTS, Trouble.SIGNAL, Trouble.BLOCK, Trouble.SPEED, Trouble.STALL]


def diagrams(dice, layout, count):
    """Sets that each work one to three trains between random places, with no regard for each other."""
    paths, courses, places, trains = Paths(layout.railway), Courses(layout), list(layout.railway.places), []

    def some_train(origin, time_s, stock):
        for _ in range(5):
            with suppress(NoPath, CannotRun):
                way = paths.between(origin, dice.choice([place for place in places if place != origin]))
                stops = [
                    Call(place, time_s + 150 * at, time_s + 150 * at + dice.choice((0, 30)))
                    for at, place in enumerate(way)
                    if at in (0, len(way) - 1) or (place in layout.tracks_at and dice.random() < 0.5)
                ]
                train = paths.train(str(100 + len(trains)), stock, stops)
                running(courses, train)
                return train
        return None

    for _ in range(count):
        stock = layout.railway.classes[dice.choice((LOCAL, LOCAL, EXPRESS)).code]
        origin, time_s = dice.choice(places), 3600 + dice.randrange(180 * count)
        for linked in range(dice.randint(1, 3)):
            if (linked and origin not in layout.tracks_at) or not (train := some_train(origin, time_s, stock)):
                break
            if linked:
                trains[-1] = replace(trains[-1], next_train=train.number)
            trains.append(train)
            origin, time_s = train.calls[-1].place, train.finish_s + dice.choice((60, 240, 900))
    return trains


def graph_day(seed):
    dice = Random(seed)
    layout = random_layout(seed)
    trains = diagrams(dice, layout, dice.randint(4, 8))
    incidents = bad_days.delays(dice, trains, 0.4)
    if trains and seed % 2:
        incidents += bad_days.failures(dice, layout, trains, 3, FAILURES)
    return SimulatedDay(layout, trains, incidents), dice


def dispatch(day, dice, careless):
    """Only a `careless` dispatcher gives every kind of command, and confirms what the centre warns against."""
    session, traffic = Session(day), day.centre.traffic

    def send(command):
        outcome = session.send(command).outcome
        assert session.failure is None, session.failure
        session.changes()
        return outcome

    for time_s in range(3400, 5800, 20):
        day.run_until(time_s)
        command = bad_days.any_command(dice, day)
        if careless and send(command) is Outcome.CONFIRM:
            send(replace(command, confirmed=True))
        elif not careless and isinstance(command, ORDERS):
            send(replace(command, confirmed=False))
    # Then everything is handed back to the ARS, and so is each train that later takes a route which was set for it.
    for time_s in range(5800, 9400, 300):
        day.run_until(time_s)
        held = [route for routes in traffic.picture.held_at.values() for route in routes.values()]
        for route in (route for route in held if route.id not in traffic.own_routes):
            send(c.CancelRoute(route.entrance, confirmed=True))
        for signal in list(traffic.manual_signals):
            send(c.SignalAutomatic(signal, True))
        for number in [each.number for each in traffic.workings.values() if each.by_hand or not each.automatic]:
            send(c.TrainAutomatic(number, True))


def trouble_on(seed):
    """What went wrong, and the day. The simulator raises if anything is unsafe.

    In turn there is no dispatcher, one who heeds warnings, and a careless one, after whom trains may stand for good.
    """
    day, dice = graph_day(seed)
    careless = seed % 3 == 2
    if seed % 3 and day.trains:
        dispatch(day, dice, careless)
    try:
        day.run()
    except Unfinished as stuck:
        return "" if careless else str(stuck), day
    return "", day
