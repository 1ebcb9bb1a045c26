"""Flattens values that refer to each other into plain data, and back again, led by their declared types.

The data never names a class, so reading it can make nothing but the types that were asked for.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from types import UnionType
from typing import Any, NamedTuple, Union, get_args, get_origin, get_type_hints

import msgspec


class Codec(NamedTuple):
    flatten: Callable[[Any], Any]
    restore: Callable[[Any], Any]


class Table:
    """Numbers the things of one kind by identity, in the order in which they are met."""

    def __init__(self) -> None:
        self.things: list[Any] = []
        self._numbers: dict[int, int] = {}
        self.codec = Codec(self.number, self.things.__getitem__)

    def number(self, thing: object) -> int:
        if (number := self._numbers.get(id(thing))) is None:
            number = self._numbers[id(thing)] = len(self.things)
            self.things.append(thing)
        return number


class Codecs:
    """`references` has the types that are not stored in place. One that is restored as None drops out of a list."""

    def __init__(self, references: Mapping[Any, Codec]) -> None:
        self._references = references
        self._known: dict[Any, Codec] = dict(references)

    def of(self, kind: Any) -> Codec:
        if kind not in self._known:
            self._known[kind] = self._make(kind)
        return self._known[kind]

    def flatten_fields(self, thing: object, kinds: Mapping[str, Any]) -> dict[str, Any]:
        return {name: self.of(kind).flatten(getattr(thing, name)) for name, kind in kinds.items()}

    def restore_fields(self, thing: object, kinds: Mapping[str, Any], data: Mapping[str, Any]) -> None:
        for name, kind in kinds.items():
            if name in data:
                setattr(thing, name, self.of(kind).restore(data[name]))

    def _refers(self, kind: Any) -> bool:
        return kind in self._references or any(map(self._refers, _members(kind)))

    def _make(self, kind: Any) -> Codec:
        if not self._refers(kind):
            return Codec(_unchanged, lambda data: msgspec.convert(data, kind))
        origin, members = get_origin(kind), _members(kind)
        codecs = [self.of(member) for member in members]
        if origin is dict:
            keys, values = codecs
            return Codec(
                lambda found: [(keys.flatten(key), values.flatten(value)) for key, value in found.items()],
                lambda data: {keys.restore(key): values.restore(value) for key, value in data},
            )
        if origin in (Union, UnionType):
            return _one_of([get_origin(member) or member for member in members], codecs)
        if origin in (list, set) or get_args(kind)[1:] == (...,):
            (each,) = codecs
            return Codec(
                lambda found: [each.flatten(item) for item in found],
                lambda data: origin(item for item in map(each.restore, data) if item is not None),
            )
        make = tuple if origin is tuple else kind._make
        return Codec(
            lambda found: [codec.flatten(item) for codec, item in zip(codecs, found, strict=True)],
            lambda data: make([codec.restore(item) for codec, item in zip(codecs, data, strict=True)]),
        )


def _one_of(classes: list[type], codecs: list[Codec]) -> Codec:
    def flatten(value: object) -> tuple[int, Any]:
        which = next(index for index, each in enumerate(classes) if isinstance(value, each))
        return which, codecs[which].flatten(value)

    return Codec(flatten, lambda data: codecs[data[0]].restore(data[1]))


def _members(kind: Any) -> tuple[Any, ...]:
    if isinstance(kind, type) and issubclass(kind, tuple) and hasattr(kind, "_make"):
        return tuple(hints(kind).values())
    return tuple(type(None) if member is None else member for member in get_args(kind) if member is not ...)


@cache
def hints(thing: Any) -> dict[str, Any]:
    return get_type_hints(thing)


def _unchanged(value: object) -> object:
    return value
