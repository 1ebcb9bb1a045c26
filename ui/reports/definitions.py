"""What a report's terms mean."""

from __future__ import annotations

from ui.language.words import tr
from ui.reports.frames import Frames


def definitions(frames: Frames) -> list[tuple[str, str]]:
    at_destination = (
        tr("Punctuality at the destination"),
        tr(
            "The share of trains that reached their last stop on this railway no later than the widest threshold. "
            "A train that was cancelled, wholly or in part, does not count."
        ),
    )
    return [at_destination, *(_of_observed_running() if frames.observed else _of_the_centres_record())]


def _of_observed_running() -> list[tuple[str, str]]:
    return [
        (
            tr("Estimated at the destination"),
            tr(
                "A train that was not timed at its last stop is taken to be as late there as when it was last seen, "
                "if that was within 15 timetabled minutes of it. Otherwise it does not count."
            ),
        ),
        (
            tr("Lateness"),
            tr(
                "As the railway's records give it, and never below zero. The last sample at a stop counts. Where they "
                "have no arrival, as a live board mostly has not, lateness on leaving stands for it."
            ),
        ),
        (
            tr("Punctuality"),
            tr(
                "The share of timed stops at which the train was no later than the threshold. A train's first stop "
                "does not count. A stop with no sample is neither on time nor late."
            ),
        ),
        (
            tr("Knock-on delay"),
            tr(
                "Inferred: time lost where another train was just ahead, or came off a single line, while one of the "
                "two was 2 minutes late or more. The loss may exceed the other train's lateness by 5 minutes at most."
            ),
        ),
        (
            tr("Primary delay"),
            tr("Inferred: all other time lost. Changes of less than 90 seconds are carried forward to the next stop."),
        ),
    ]


def _of_the_centres_record() -> list[tuple[str, str]]:
    return [
        (
            tr("Lateness"),
            tr(
                "The time at the platform less the timetabled time, and never below zero. The centre works the time "
                "at the platform out from the nearest track circuit and the train's running time."
            ),
        ),
        (
            tr("Punctuality"),
            tr(
                "The share of arrivals that were no later than the threshold. Every timetabled stop but a train's "
                "first counts once. A stop that was not served does not count."
            ),
        ),
        (
            tr("Primary delay"),
            tr("Time that a train lost by a late start, a long dwell, a slow run, an equipment failure or a hold."),
        ),
        (
            tr("Knock-on delay"),
            tr("Time that a train lost to another train or to a block, beyond what the timetable allows for."),
        ),
        (
            tr("Time regained"),
            tr(
                "Lateness made up from the timetable's allowances. Primary and knock-on delay, less time regained, "
                "add up to each train's final lateness."
            ),
        ),
        (
            tr("Cost of an incident"),
            tr(
                "Its primary delay, and its share of all the knock-on delay that followed. A wait is shared among "
                "the incidents that had made either of the two trains late."
            ),
        ),
        (tr("Automatic routes"), tr("The share of all routes locked that automatic route setting asked for.")),
    ]
