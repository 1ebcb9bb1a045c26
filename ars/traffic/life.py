"""A train number's life in the centre. Nothing else changes its progress.

A train is due until its depot offers it, or until the train that forms it has arrived. It is running from when the
panel shows it. A dispatcher can give any number to a train on the panel, even one that has ended. An event that the
table does not list for a state changes nothing.
"""

from __future__ import annotations

from enum import Enum, auto

from ars.desk.views import Progress


class Event(Enum):
    OFFERED = auto()  # By its depot, or by the train that forms it.
    SEEN = auto()  # Where it was admitted.
    NUMBERED = auto()  # Its number is put on a train that is on the panel.
    NOT_THERE = auto()  # Its number was on something else.
    ENDED = auto()  # It has been taken off, or has formed another.
    CANCELLED = auto()
    FORGOTTEN = auto()  # Its number is needed for another day.


LIFE = {
    (Progress.DUE, Event.OFFERED): Progress.OFFERED,
    (Progress.DUE, Event.NUMBERED): Progress.RUNNING,
    (Progress.DUE, Event.CANCELLED): Progress.CANCELLED,
    (Progress.DUE, Event.FORGOTTEN): Progress.FINISHED,
    (Progress.OFFERED, Event.SEEN): Progress.RUNNING,
    (Progress.OFFERED, Event.NUMBERED): Progress.RUNNING,
    (Progress.OFFERED, Event.NOT_THERE): Progress.DUE,
    (Progress.OFFERED, Event.ENDED): Progress.FINISHED,
    (Progress.OFFERED, Event.CANCELLED): Progress.CANCELLED,
    (Progress.OFFERED, Event.FORGOTTEN): Progress.FINISHED,
    (Progress.RUNNING, Event.NOT_THERE): Progress.DUE,
    (Progress.RUNNING, Event.ENDED): Progress.FINISHED,
    (Progress.RUNNING, Event.CANCELLED): Progress.CANCELLED,
    (Progress.RUNNING, Event.FORGOTTEN): Progress.FINISHED,
    (Progress.FINISHED, Event.NUMBERED): Progress.RUNNING,
    (Progress.CANCELLED, Event.NUMBERED): Progress.RUNNING,
    (Progress.CANCELLED, Event.FORGOTTEN): Progress.FINISHED,
}
