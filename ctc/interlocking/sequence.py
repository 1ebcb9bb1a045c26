"""The sequence check: what must hold before a circuit that reads clear is taken to have lost its train for good."""

from __future__ import annotations

from typing import NamedTuple

from ctc.base.refusal import Reason, Refusal
from ctc.base.text import say
from ctc.interlocking.relays import Relays, Trail


class Leaving(NamedTuple):
    """A circuit of a train's trail that has read clear for the whole clear delay."""

    trail: Trail
    circuit: str


def train_is_seen_elsewhere(relays: Relays, leaving: Leaving) -> Refusal | None:
    """Either it has gone on, or it is still in rear and this occupation was a false one."""
    circuits = leaving.trail.circuits
    if leaving.circuit == circuits[-1] and all(circuit in relays.reading_clear for circuit in circuits):
        return _out_of_sequence(relays, leaving.circuit)
    return None


def next_circuit_had_the_train_in_time(relays: Relays, leaving: Leaving) -> Refusal | None:
    """A circuit that cleared before the next was occupied may still have the train's tail."""
    trail, circuit = leaving
    return _out_of_sequence(relays, circuit) if circuit in trail.cleared_early else None


LEAVING_A_CIRCUIT = (train_is_seen_elsewhere, next_circuit_had_the_train_in_time)


def _out_of_sequence(relays: Relays, circuit: str) -> Refusal:
    return Refusal(Reason.OCCUPIED, say("No train has been seen beyond {circuit}", circuit=relays.name(circuit)))
