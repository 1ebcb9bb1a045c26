"""Kernels: plain functions that numba compiles, and that can also run as they are while it does."""

from __future__ import annotations

from collections.abc import Callable
from hashlib import sha256
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
from numba.core import event

F = TypeVar("F", bound=Callable[..., Any])

# numba drops a cached function only when that function's own file changes, though the cache also holds what it
# calls. This digest names a field of the kernels' argument, so a change to any file gives them a new signature.
SOURCE_DIGEST = sha256(b"".join(file.read_bytes() for file in sorted(Path(__file__).parent.glob("*.py")))).hexdigest()


def _compile(function: F, **options: bool) -> F:
    # Kernels never allocate, so they can do without reference counts, which makes compiling much quicker.
    settings = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True, **options}
    jit: Any = numba.njit
    try:
        return cast(F, jit(cache=True, **settings)(function))
    except RuntimeError:  # There is no folder in which a cache may be written.
        return cast(F, jit(**settings)(function))


def entry(function: F) -> F:
    """A kernel that Python calls."""
    return _compile(function)


def kernel(function: F) -> F:
    """A kernel that only other kernels may call."""
    return _compile(function, no_cpython_wrapper=True)


def interpreted(compiled: F) -> F:
    """The same kernel, and all that it calls, as ordinary Python."""
    function = cast(Any, compiled).py_func
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        if hasattr(names.get(name), "py_func"):
            names[name] = interpreted(names[name])
    return cast(F, FunctionType(function.__code__, names))


class _NotCached(Exception):
    pass


class _Veto(event.Listener):
    def on_start(self, event: object) -> None:
        raise _NotCached

    def on_end(self, event: object) -> None:
        pass


def runs_from_cache(call: Callable[[], None]) -> bool:
    """Make the call, but give up at once if a kernel that it needs would have to be compiled."""
    try:
        with event.install_listener("numba:compile", _Veto()):
            call()
    except _NotCached:
        return False
    return True
