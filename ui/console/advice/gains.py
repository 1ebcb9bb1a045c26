"""Who gains and who loses, in words and colour."""

from __future__ import annotations

from ctc.base.text import Text, say
from ui.toolkit.theme import Tone


def minutes(time_s: int) -> str:
    """Only for use under a heading that gives the units."""
    return "{}:{:02}".format(*divmod(abs(time_s), 60))


def lateness(late_s: int) -> str:
    """With its sign, since 17:43 would be read as the time of arrival."""
    return f"{'−' if late_s < 0 else '+'}{minutes(late_s)}"


def duration(time_s: int) -> Text:
    """With its units, since 23:44 would be read as a time of day."""
    minutes, seconds = divmod(abs(time_s), 60)
    if not minutes:
        return say("{seconds} s", seconds=seconds)
    return say("{minutes} min {seconds} s", minutes=minutes, seconds=f"{seconds:02}")


def gain(gain_s: int) -> Text:
    if not gain_s:
        return say("No change")
    return say("Gains {time}", time=minutes(gain_s)) if gain_s > 0 else say("Loses {time}", time=minutes(gain_s))


def gain_tone(gain_s: int) -> Tone:
    return Tone.GOOD if gain_s > 0 else Tone.WARN if gain_s else Tone.QUIET
