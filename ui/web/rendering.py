"""Fills the pages' templates. Every value is escaped unless a template made it, so what a person typed stays text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from itertools import islice
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, pass_context
from jinja2.ext import Extension
from jinja2.lexer import TOKEN_DATA, Token, TokenStream
from jinja2.runtime import Context
from markupsafe import Markup

from ctc.base.text import Name, Text, say, wall_clock
from ui.language.catalogue import Language, in_language
from ui.server.wire import API
from ui.web.information import Information
from ui.web.journeys import Journey, Timing
from ui.web.screens import parts
from ui.web.visit import ROOT, STATIC, Kind, Visit

WORDS_KEPT = 4096
PIECES_A_TURN = 400  # About 15 rows.


def render(template: str, information: Information | None, visit: Visit, /, **values: object) -> Markup:
    """A `Text` or a `Name` is shown in the visit's language, and None as nothing."""
    found = _environment(visit.lang).get_template(f"{template}.html")
    return Markup(found.render(values, information=information, visit=visit))


async def render_list(template: str, information: Information, visit: Visit, /, **values: object) -> Markup:
    """As `render`, in turns. A later round may begin meanwhile, so all that it lists must be among the `values`."""
    found = _environment(visit.lang).get_template(f"{template}.html")
    pieces, done = found.generate(values, information=information, visit=visit), []
    while len(some := list(islice(pieces, PIECES_A_TURN))) == PIECES_A_TURN:
        done += some
        await information.context.centre_host.give_way()
    return Markup("".join(done + some))


class _Unindented(Extension):
    """A template's line breaks and indents are for its reader, and are not sent. One before an attribute is a space."""

    def filter_stream(self, stream: TokenStream) -> Iterator[Token]:
        for token in stream:
            if token.type == TOKEN_DATA:
                yield token._replace(value=re.sub(r"\n\s*([a-z]?)", lambda at: at[1] and f" {at[1]}", token.value))
            else:
                yield token


class _DirectCalls(Context):
    """Nothing that the templates call wants their context, and asking each time is a fifth of a screen's cost."""

    def call(
        self,
        function: Callable[..., Any],
        /,
        *args: Any,
        _loop_vars: Any = None,
        _block_vars: Any = None,
        **kwargs: Any,
    ) -> Any:
        return function(*args, **kwargs)


@pass_context
def _place(context: Context, code: str | None) -> Name | str:
    return parts.place(context["information"], code)


@pass_context
def _label(context: Context, name: str) -> parts.Words:
    information: Information = context["information"]
    return information.layout.railway.label(name)


@pass_context
def _position(context: Context, journey: Journey) -> tuple[parts.Words, ...]:
    return parts.position(context["information"], journey)


@pass_context
def _track_name(context: Context, timing: Timing) -> str | int | None:
    information: Information = context["information"]
    return information.layout.track_names.get((timing.place, timing.track or 0), timing.track)


@cache
def _environment(language: Language) -> Environment:
    worded = lru_cache(WORDS_KEPT)(lambda words: in_language(words, language))

    def shown(value: object) -> object:
        return worded(value) if isinstance(value, (Text, Name)) else "" if value is None else value

    environment = Environment(
        loader=PackageLoader("ui.web"),
        autoescape=True,
        auto_reload=False,
        extensions=[_Unindented],
        finalize=shown,
        undefined=StrictUndefined,
    )
    environment.context_class = _DirectCalls
    environment.globals.update(say=say, expected=parts.expected, verdicts=parts.verdicts)
    environment.globals.update(API=API, ROOT=ROOT, STATIC=STATIC, NOTHING=parts.NOTHING, Kind=Kind)
    environment.filters.update(
        place=_place, label=_label, position=_position, track_name=_track_name, area_label=parts.area_label
    )
    environment.filters.update(wall_clock=wall_clock, thousands="{:,}".format)
    environment.filters.update(tone=parts.tone, rank_style=parts.rank_style)
    return environment
