"""What every kind of link has: an entry in the field file, and a `Link` for each side."""

from __future__ import annotations

import logging
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from math import inf
from typing import ClassVar, Generic, TypeVar

from msgspec import Struct

from ctc.base.text import Text
from ctc.layout.layout import Layout
from ctc.model.messages import Admit, Order, Report
from ctc.model.railway import TrainClass
from ctc.protocols.ends import End, LinkHealth
from ctc.protocols.fieldbus.clock import Clock
from ctc.protocols.ocs.objects import Reading
from ctc.protocols.traffic import LinkView
from ctc.protocols.transport.address import Address
from ctc.protocols.transport.stream import Plug

Given = TypeVar("Given")
Taken = TypeVar("Taken")


class Link(ABC, Generic[Given, Taken]):
    """One side of one entry. It does no I/O, and its times are real seconds, however fast the railway's clock runs.

    It is given what concerns its `places`. The bus asks each of `ends` for bytes whenever anything has happened.
    """

    def __init__(self, plugs: Sequence[Plug], places: Collection[str] = (), ends: Sequence[End] = ()) -> None:
        self.plugs, self.places, self.ends = plugs, places, ends
        self._notices: list[tuple[str, Text, int]] = []

    @abstractmethod
    def give(self, item: Given, now_s: float, age_s: float = 0.0) -> None:
        """`age_s` is how much of a control's life was used before it came here."""

    @abstractmethod
    def take(self) -> Sequence[Taken]: ...

    def take_woken(self) -> Iterable[End]:
        """Ends that have been given something to send, for a link that has too many to list in `ends`."""
        return ()

    def next_due_s(self) -> float:
        """For timers that belong to none of its ends."""
        return inf

    def advance(self, now_s: float) -> None:
        """Runs those timers."""

    def admits(self, order: Admit, now_s: float) -> bool:
        """Whether a depot may be told to put a train at one of its places."""
        return True

    def plugs_of(self, place: str) -> Iterable[Plug]:
        return self.plugs

    def health(self) -> list[LinkHealth]:
        return []

    def add_to(self, view: LinkView) -> LinkView:
        """Adds whatever else it has for the desks."""
        return view

    def notice(self, name: str, text: Text, level: int = logging.WARNING) -> None:
        self._notices.append((name, text, level))

    def take_notices(self) -> list[tuple[str, Text, int]]:
        taken, self._notices = self._notices, []
        return taken


CentreLink = Link[Order, Report]
FieldLink = Link[Report | Reading, Order | Reading]


@dataclass(frozen=True, slots=True)
class Setup:
    """`began_s` is when the field began its day."""

    layout: Layout
    classes: tuple[TrainClass, ...]
    clock: Clock
    began_s: float = 0.0


class Entry(Struct, frozen=True, kw_only=True):
    """A table of the field file, whose keys are the fields of a subclass. It is `[[repeated]]` if there may be many."""

    repeated: ClassVar[bool] = True
    datagrams: ClassVar[bool] = False  # Whether its addresses are udp://.

    def worked(self) -> tuple[str, ...]:
        """The controlled places that the centre works over this link. No place has two such links."""
        return ()

    def mistakes(self, layout: Layout) -> Iterable[str]:
        """What is wrong with it, besides the types of its keys, unknown places, and addresses that are used twice."""
        return ()

    def warnings(self, layout: Layout) -> Iterable[str]:
        """What is allowed, but is unlikely to be meant. It is asked only of an entry with no mistakes."""
        return ()

    def least_version(self) -> int:
        """The first version of the field file that has all the keys which it uses."""
        return 1

    def addresses(self) -> list[Address]:
        return [value for name in self.__struct_fields__ if isinstance(value := getattr(self, name), Address)]

    def at_centre(self, setup: Setup) -> CentreLink:
        raise NotImplementedError

    def at_field(self, setup: Setup) -> FieldLink | None:
        """None if `meetpass field` has nothing to stand at the far end."""
        return None
