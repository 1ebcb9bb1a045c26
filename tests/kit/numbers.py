"""Watches that every train keeps its own number while links come and go."""

from collections import Counter

from ctc.model.messages import IndicationKind, State
from tests.kit.bad_days import left_over, misplaced

LOOK_S = 20


def numbers_lost(day):
    """Runs the day. A number is lost if it is off its train at three looks in a row, with the links under it up."""
    layout, picture, off, lost = day.layout, day.centre.traffic.picture, Counter(), set()
    give_up_s = max(train.finish_s for train in day.trains) + 24 * 3600
    while day.simulator.unfinished() and day.now_s < give_up_s:
        day.run_until(day.now_s + LOOK_S)
        under = day.simulator.whereabouts()
        off = Counter(
            {
                number: off[number] + 1
                for number in misplaced(day)
                if all(
                    picture.state(IndicationKind.LINK, layout.place_of[it]) is State.ON for it in under.get(number, ())
                )
                and number in under
            }
        )
        lost.update(number for number, looks in off.items() if looks >= 3)
    day.run_until(day.now_s + 1800)
    return sorted({*lost, *day.simulator.unfinished(), *left_over(day)})
