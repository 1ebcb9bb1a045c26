"""Remembers what each panel was showing."""

from __future__ import annotations

import msgspec
from PySide6.QtCore import QSettings

from ctc.layout.layout import Layout
from ui.console.panel.targets import Detail, Overview, Scope, Wall

SCOPES: dict[str, type[Scope]] = {"Overview": Overview, "Detail": Detail, "Wall": Wall}


def save_scope(settings: QSettings, name: str, scope: Scope) -> None:
    settings.setValue(f"scopes/{name}", f"{type(scope).__name__} {msgspec.json.encode(scope).decode()}")


def restore_scope(settings: QSettings, name: str, layout: Layout) -> Scope | None:
    """None if nothing usable was saved, as when the last railway was another one."""
    kind, _, fields = str(settings.value(f"scopes/{name}", "")).partition(" ")
    try:
        scope = msgspec.json.decode(fields, type=SCOPES[kind])
    except (KeyError, msgspec.DecodeError):
        return None
    if isinstance(scope, Wall):
        return scope if scope.areas and set(scope.areas) <= {area.name for area in layout.railway.areas} else None
    return scope if scope.place in layout.railway.places else None
