"""The kinds of entry that the journal can be searched for. The command line lists them without loading the rest."""

from enum import StrEnum


class Kind(StrEnum):
    COMMAND = "command"
    CONTROL = "control"
    INDICATION = "indication"
    TRAIN = "train"
    DECISION = "decision"
    ALARM = "alarm"
    CENTRE = "centre"
