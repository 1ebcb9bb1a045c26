"""Models written by hand, and days of running whose truth is known."""

from collections import Counter
from dataclasses import replace
from datetime import date, timedelta

from ars.learning.learner import Learner
from ars.observed.matching import due_times_s
from ars.observed.running import ObservedDay, ObservedTrain, Sighting, Tally
from ars.observed.samples import Event
from ars.statistics.observed import record_of
from ctc.model.performance import ANYWHERE, CHANCES, Performance, Risk
from tests.kit.railways import layout, train

LINE = layout("A:2 =8= B:2 =8= C:2 =8= D:2 =8= E:2")
NO_RISK = {ANYWHERE: Risk(0, (0.0,) * len(CHANCES))}


def always(value):
    return (value,) * len(CHANCES)


def with_pace(plain, **figures):
    """Unless it is told otherwise, a late train does all that the tables allow."""
    usual = {"regained_running": 1, "regained_dwell": 1, "starts": NO_RISK, "delays": NO_RISK}
    usual |= {"running": {ANYWHERE: always(0)}, "dwells": {ANYWHERE: always(0)}}
    places = tuple(plain.railway.places)
    return replace(plain, performance=Performance(railway="test", places=places, days=(), **usual | figures))


def stopper(number, start_s, run_s=400, dwell_s=60, **link):
    times = [start_s + at * (run_s + dwell_s) for at in range(5)]
    stops = [(place, time_s - dwell_s * (place != "A"), time_s) for place, time_s in zip("ABCDE", times, strict=True)]
    return train(LINE.railway, number, *stops, **link)


def seen(booked, *lates_s):
    """It leaves its first stops so late."""
    due_s = due_times_s(booked, LINE.railway)
    sightings = [Sighting(at, Event.DEPARTURE, late_s, due_s[at][1] + late_s) for at, late_s in enumerate(lates_s)]
    return ObservedTrain(booked, due_s, sightings)


def day_of(trains, number=0):
    return ObservedDay(date(2026, 7, 1) + timedelta(number), list(trains), Tally(0, Counter()))


def learned(days):
    learner = Learner(LINE)
    for day in days:
        learner.add(day, record_of(day, LINE.railway))
    return learner.learned()
