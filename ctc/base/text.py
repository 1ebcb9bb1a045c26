"""Sentences for people, kept apart from their values so that a desk can show them in its own language."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from msgspec import Struct

DAY_S = 86_400
MOST_LISTED = 12


class Name(Struct, frozen=True, tag=True):
    """A proper name, in English and in the railway's own language."""

    english: str
    local: str


class Text(Struct, frozen=True, tag=True):
    """An English template with `{named}` gaps. The template is also the key of its translations."""

    template: str
    values: tuple[tuple[str, str | Name | Text], ...] = ()

    def render(self, translate: Callable[[str], str] = str, *, local_names: bool = False) -> str:
        def word(value: str | Name | Text) -> str:
            if isinstance(value, Text):
                return value.render(translate, local_names=local_names)
            if isinstance(value, Name):
                return (local_names and value.local) or value.english
            return value

        return translate(self.template).format_map({key: word(value) for key, value in self.values})

    def __str__(self) -> str:
        return self.render()


def say(template: str, **values: str | int | Name | Text) -> Text:
    """Make a sentence. `template` must be a literal, so that it can be collected for translation."""
    return Text(
        template, tuple((key, str(value) if isinstance(value, int) else value) for key, value in values.items())
    )


def listed(things: Sequence[str | Text], most: int = MOST_LISTED) -> Text:
    """The first few, with commas between, and how many more there are."""
    first, *rest = things[:most]
    text = first if isinstance(first, Text) else say("{name}", name=first)
    for thing in rest:
        text = say("{one}, {other}", one=text, other=thing)
    return say("{first} and {count} more", first=text, count=len(things) - most) if len(things) > most else text


def counted(number: int, noun: str) -> str:
    """For a message that is only in English. One that is translated gives its count as in "Stops: 1"."""
    return f"{number:,} {noun}{'s' * (number != 1)}"


def clock(time_s: float) -> str:
    """`HH:MM:SS`, running on past 24:00:00."""
    whole = max(0, round(time_s))
    return f"{whole // 3600:02}:{whole // 60 % 60:02}:{whole % 60:02}"


def wall_clock(time_s: float) -> str:
    """`HH:MM`, as a station clock shows it."""
    hours, minutes = divmod(int(time_s % DAY_S // 60), 60)
    return f"{hours:02}:{minutes:02}"
