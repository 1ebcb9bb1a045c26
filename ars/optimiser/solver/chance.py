"""Random numbers that are the same on every machine, compiled or not: the minimal standard generator."""

from __future__ import annotations

from typing import Any

from ars.optimiser.solver.compiling import kernel

MODULUS = 2**31 - 1


@kernel
def uniform(state: Any) -> float:
    """A number between 0 and 1, and never either."""
    state.random = state.random * 48271 % MODULUS
    fraction: float = state.random / MODULUS
    return fraction
