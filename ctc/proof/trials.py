"""What is tried on each route, as a signalling tester would before it comes into use."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from ctc.interlocking.relays import DETECTED
from ctc.layout.elements import Lie, Route
from ctc.layout.layout import Layout
from ctc.model.messages import IndicationKind, State
from ctc.proof.bench import Bench
from ctc.proof.control_table import Controls, circuits_run_over


class Failed(Exception):
    """The message says what the interlocking did wrong."""


def prove(layout: Layout, table: list[Controls]) -> Iterator[tuple[Controls, str | None]]:
    """Each route, with the first thing that went wrong with it, if anything did."""
    bench = Bench(layout)
    for controls in table:
        try:
            for trial in TRIALS:
                trial(bench, controls)
        except Failed as failed:
            bench = Bench(layout)  # Whatever was left locked must not fail the next route.
            yield controls, str(failed)
        else:
            yield controls, None


def signal_clears_once_points_are_set(bench: Bench, controls: Controls) -> None:
    """Its points are first put the wrong way, so that each has to move."""
    for points, lie in (*controls.points, *controls.flank):
        bench.ask(IndicationKind.POINTS, points, _other_way(lie))
    bench.finish_points(bench.start_points())
    _set(bench, controls.route)
    for points, lie in (*controls.points, *controls.flank):
        if bench.shows(IndicationKind.POINTS, points) is not DETECTED[lie]:
            raise Failed(f"it does not set {bench.layout.describe(points)} {lie}")


def conflicting_routes_are_refused(bench: Bench, controls: Controls) -> None:
    for other in controls.conflicts:
        if not bench.ask(IndicationKind.ROUTE, other, State.LOCKED):
            raise Failed(f"{bench.layout.describe(other)} can be set against it")


def points_are_locked(bench: Bench, controls: Controls) -> None:
    for points, lie in (*controls.points, *controls.flank):
        if not bench.ask(IndicationKind.POINTS, points, _other_way(lie)):
            raise Failed(f"{bench.layout.describe(points)} can be thrown while it is set")


def undetected_points_replace_signal(bench: Bench, controls: Controls) -> None:
    for points, lie in (*controls.points, *controls.flank):
        bench.sense(IndicationKind.POINTS, points, State.FAILED)
        if bench.proceeds(controls.route):
            raise Failed(f"its signal stays clear when {bench.layout.describe(points)} lose detection")
        bench.sense(IndicationKind.POINTS, points, DETECTED[lie])


def occupied_circuits_replace_signal(bench: Bench, controls: Controls) -> None:
    for circuit in (*controls.clear, *controls.route.overlap):
        if not bench.proceeds(controls.route):
            raise Failed("its signal does not clear again after a fault has gone")
        bench.occupy(circuit)
        if bench.proceeds(controls.route):
            raise Failed(f"its signal stays clear when {bench.layout.describe(circuit)} is occupied")
        bench.vacate(circuit)
        bench.wait()


def approaching_train_holds_it(bench: Bench, controls: Controls) -> None:
    route = controls.route
    bench.occupy(rear := bench.layout.signals[route.entrance].rear)
    bench.ask(IndicationKind.ROUTE, route.id, State.FREE)
    if bench.proceeds(route) or not bench.is_set(route):
        raise Failed("when it is cancelled in front of a train, it is not held with its signal at stop")
    bench.wait(bench.interlocking.approaches.release_s)
    if bench.is_set(route):
        raise Failed("it is not released when the approach locking has run out")
    bench.take_off(rear)


def train_releases_it(bench: Bench, controls: Controls) -> None:
    """The train runs on to where it can stand, which may take further routes."""
    layout, routes = bench.layout, _to_a_stand(bench.layout, [controls.route])
    if not routes:
        raise Failed("no route leads on from its exit signal to anywhere that a train can stand")
    way: list[str] = [layout.signals[controls.route.entrance].rear]
    way += (circuit for route in routes for circuit in circuits_run_over(layout, route))
    if way[0] in controls.clear:
        raise Failed("it leads back to the circuit on which its train waits, so it can never be set for one")
    bench.occupy(way[0])
    for route in routes:
        _set(bench, route)
    for behind, ahead in pairwise(way):
        bench.occupy(ahead)
        bench.vacate(behind)
        if bench.proceeds(controls.route):
            raise Failed("its signal stays clear behind a train")
        for points, lie in controls.points:
            to_come = layout.points[points].circuit in way[way.index(ahead) :]
            if to_come and not bench.ask(IndicationKind.POINTS, points, _other_way(lie)):
                raise Failed(f"{layout.describe(points)} can be thrown before a train has passed them")
    if any(map(bench.is_set, routes)):
        raise Failed("it is not released behind a train")
    bench.take_off(way[-1])


TRIALS = (
    signal_clears_once_points_are_set,
    conflicting_routes_are_refused,
    points_are_locked,
    undetected_points_replace_signal,
    occupied_circuits_replace_signal,
    approaching_train_holds_it,
    train_releases_it,
)


def _set(bench: Bench, route: Route) -> None:
    name = bench.layout.describe(route.id)
    if refusal := bench.ask(IndicationKind.ROUTE, route.id, State.LOCKED):
        raise Failed(f"{name} is refused on an empty railway: {refusal.text}")
    if (drives := bench.start_points()) and bench.proceeds(route):
        raise Failed(f"the signal of {name} clears while its points are moving")
    bench.finish_points(drives)
    bench.wait()
    if not bench.proceeds(route):
        raise Failed(f"the signal of {name} does not clear")


def _to_a_stand(layout: Layout, routes: list[Route]) -> list[Route]:
    """Empty if there is no way on."""
    ways, seen = [routes], {routes[-1].id}
    for way in ways:
        if way[-1].onto:
            return way
        passed = {layout.signals[way[0].entrance].rear, *(circuit for route in way for circuit in route.circuits)}
        lies = {points: lie for route in way for points, lie in route.points}
        for onward in layout.routes_from.get(way[-1].exit or "", ()):
            fits = all(lies.get(points, lie) is lie for points, lie in onward.points)
            if fits and onward.id not in seen and passed.isdisjoint(circuits_run_over(layout, onward)):
                seen.add(onward.id)
                ways.append([*way, onward])
    return []


def _other_way(lie: Lie) -> State:
    return State.REVERSE if lie is Lie.NORMAL else State.NORMAL
