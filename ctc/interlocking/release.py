"""What must hold before any of a route's locking is given up: behind a train, or because it was cancelled."""

from __future__ import annotations

from ctc.base.refusal import Reason, Refusal
from ctc.base.text import say
from ctc.interlocking.relays import Locking, Relays
from ctc.interlocking.setting import first_occupied


def signal_has_cleared(relays: Relays, locking: Locking) -> Refusal | None:
    return None if locking.signal_cleared else _unused(relays, locking)


def first_circuit_has_the_train(relays: Relays, locking: Locking) -> Refusal | None:
    return None if relays.detects_train(locking.first) else _unused(relays, locking)


# Asked when the circuit in rear of the signal clears.
TRAIN_HAS_PASSED = (signal_has_cleared, first_circuit_has_the_train)


def route_has_been_used(relays: Relays, locking: Locking) -> Refusal | None:
    return None if locking.used else _unused(relays, locking)


def circuit_is_clear(relays: Relays, locking: Locking) -> Refusal | None:
    return first_occupied(relays, (locking.route.circuits[locking.released],))


def train_has_moved_on(relays: Relays, locking: Locking) -> Refusal | None:
    """A circuit that clears with no train seen in the next has only lost its train, or never had one."""
    circuits, index = locking.route.circuits, locking.released
    if locking.seen.isdisjoint(circuits[index + 1 : index + 2] or locking.beyond):
        text = say("No train has been seen beyond {circuit}", circuit=relays.name(circuits[index]))
        return Refusal(Reason.OCCUPIED, text, (circuits[index],))
    return None


# Asked of the first circuit that is still locked.
SECTIONAL_RELEASE = (route_has_been_used, circuit_is_clear, train_has_moved_on)


def approach_locking_has_run_out(relays: Relays, locking: Locking) -> Refusal | None:
    if locking.cancel_due_s is not None and relays.now_s < locking.cancel_due_s:
        route = locking.route.id
        text = say("{route} is held for an approaching train", route=relays.name(route))
        return Refusal(Reason.CONFLICTING_ROUTE, text, (route,))
    return None


def no_train_has_run_in(relays: Relays, locking: Locking) -> Refusal | None:
    return first_occupied(relays, locking.route.circuits[locking.released :]) if locking.entered else None


CANCELLATION = (approach_locking_has_run_out, no_train_has_run_in)


def _unused(relays: Relays, locking: Locking) -> Refusal:
    route = locking.route.id
    return Refusal(Reason.CONFLICTING_ROUTE, say("No train has used {route}", route=relays.name(route)), (route,))
