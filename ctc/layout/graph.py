"""A track graph: a railway as it lies on the ground. Importers and layout files give one, to build a layout from.

Track is links that meet at nodes. Two links at a node are a plain joint, and three are points. A link that ends alone
ends at a buffer stop, unless a boundary is there. Links that cross with no node are a flyover, unless they are listed
as a diamond. A slip is two or four points round a diamond. Every id is unique, whatever the kind of thing.

An element whose `place` is empty is given to the interlocking that its routes belong to.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from ctc.layout.elements import (
    Anemometer,
    CatenarySection,
    Circuit,
    Crossing,
    ElectricLock,
    Lie,
    Line,
    Link,
    Node,
    Platform,
    Points,
    SignalKind,
    Track,
    Window,
)
from ctc.model.railway import Area, Place, PriorityRoutes, Section, TrainClass


@dataclass(frozen=True, slots=True)
class Post:
    """A signal. It stands at `node`, which is a plain joint, and reads into `link`.

    One that is `automatic` becomes a block signal if only plain track lies before and beyond it. Otherwise the centre
    works it like any other. A route to it keeps `overlap_m` of track clear beyond it. Unless its `kind` is stated, it
    is a starting signal if it stands at the end of a station track.
    """

    id: str
    name: str
    node: str
    link: str
    automatic: bool = False
    overlap_m: float = 0.0
    place: str = ""
    kind: SignalKind | None = None


@dataclass(frozen=True, slots=True)
class StatedRoute:
    """From a signal to the next, or to the node `exit` of a buffer stop or boundary.

    `points` need list only the facing points at which there is a choice. Any that it does not run over guard its flank.
    """

    id: str
    name: str
    entrance: str
    exit: str
    points: tuple[tuple[str, Lie], ...] = ()
    max_kmh: float | None = None


@dataclass
class TrackGraph:
    """What is left empty is derived: circuits for the links that name none, `routes`, and `sections`.

    `platforms` has those of each link, in metres from its start. `boundaries` gives the place at each such node, which
    needs a platform on the plain track that leads there. With `flank_protection`, each derived route also sets the
    points that would turn another movement away from it.

    Tables and version 1 files state their `tracks` and `lines` as well, and any `windows`. Each station's plan is then
    drawn by itself, with its links from left to right, and the builder lays the lines' links and all platforms.
    """

    name: str
    places: dict[str, Place] = field(default_factory=dict)
    classes: dict[str, TrainClass] = field(default_factory=dict)
    nodes: dict[str, Node] = field(default_factory=dict)
    links: dict[str, Link] = field(default_factory=dict)
    points: dict[str, Points] = field(default_factory=dict)
    signals: dict[str, Post] = field(default_factory=dict)
    platforms: dict[str, list[Platform]] = field(default_factory=dict)
    boundaries: dict[str, str] = field(default_factory=dict)
    diamonds: list[tuple[str, str]] = field(default_factory=list)
    circuits: dict[str, Circuit] = field(default_factory=dict)
    routes: list[StatedRoute] = field(default_factory=list)
    flank_protection: bool = False
    sections: list[Section] = field(default_factory=list)
    areas: list[Area] = field(default_factory=list)
    priorities: list[PriorityRoutes] = field(default_factory=list)
    local_names: dict[str, str] = field(default_factory=dict)
    crossings: dict[str, Crossing] = field(default_factory=dict)
    anemometers: dict[str, Anemometer] = field(default_factory=dict)
    electric_locks: dict[str, ElectricLock] = field(default_factory=dict)
    catenary: dict[str, CatenarySection] = field(default_factory=dict)
    addresses: dict[str, int] = field(default_factory=dict)
    tracks: dict[str, Track] = field(default_factory=dict)
    lines: dict[str, Line] = field(default_factory=dict)
    windows: dict[str, Window] = field(default_factory=dict)
