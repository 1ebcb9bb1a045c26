"""What version 2 takes for granted when a file leaves out an id, a name or a place."""

from __future__ import annotations

from collections.abc import Container

from ctc.layout.ids import link_id, local_part


def owner(element: str, places: Container[str]) -> str:
    code = element.rpartition(":")[0]
    return code if code in places else ""


def short_name(element: str, places: Container[str]) -> str:
    return local_part(owner(element, places), element)


def node_under(element: str) -> str:
    """The node of points or a signal."""
    return f"{element}.node"


def link_between(start: str, finish: str, places: Container[str]) -> str:
    code = owner(start, places)
    return link_id(code, start, finish) if code else f"{start}~{finish}"


def route_between(entrance: str, exit: str, places: Container[str]) -> str:
    return f"{entrance}-{local_part(owner(entrance, places), exit)}"
