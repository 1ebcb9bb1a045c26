"""Runs a whole day behind the real console, and measures its painting in the morning peak and its memory all day.

    xvfb-run -s "-screen 0 1920x1080x24" python benchmarks/console.py

The wall panel shows as much of the railway as fits. An indication counts if it changes something on the screen. It is
timed from the earliest moment at which the field could have given it, the centre's tick before the one that took it
in, until the window has been painted and flushed. Panning goes on while the trains run. Memory is the peak
resident size, set beside that of the same day with no window.
"""

import argparse
import resource
import sys
import time
from collections import deque
from collections.abc import Callable
from multiprocessing import get_context
from pathlib import Path

from PySide6.QtCore import QEvent, QEventLoop, QObject, QPoint, QRectF, QTimer

from ars.day.assembly import SimulatedDay
from ars.desk.commands import SetPace
from ars.runtime.live import LiveDay
from ars.runtime.session import Session
from ctc.base.text import DAY_S, wall_clock
from ctc.base.values import parse_time
from ctc.model.messages import IndicationKind
from ui.cli.inputs import read_inputs
from ui.console.app import application, await_snapshot
from ui.console.panel.targets import Wall
from ui.console.window import ConsoleWindow

TIMETABLE = Path(__file__).resolve().parents[2] / "shared" / "timetables" / "20260701.json"
FAST = 1800
PAN_PX, PAN_S = 24, 8
MOST_GROWTH = 0.05


class StampedDay(SimulatedDay):
    """`began` gives, for each time that the centre has reached, when the tick before that one started."""

    began: dict[float, float] | None = None
    _ticked = 0.0

    def run_until(self, time_s: float) -> None:
        before, self._ticked = self._ticked, time.perf_counter()
        super().run_until(time_s)
        if self.began is not None:
            self.began[self.now_s] = before


class Stopwatch(QObject):
    """Notes when each frame of the panel is finished, and how long the indications in it took to get there."""

    def __init__(self, window: ConsoleWindow, day: StampedDay) -> None:
        super().__init__()
        self._window, self._view, self._began = window, window.panels.main, {}
        day.began = self._began
        self.frames: list[float] = []
        self.latencies_s: list[float] = []
        self._waiting: deque[float] = deque()
        self._painted = False
        self._looks = {symbol: symbol.look for symbol in self._view.panel.tile_of}
        window.desk.state.lamps_changed.connect(self._take)
        window.installEventFilter(self)
        self._view.viewport().installEventFilter(self)

    def _take(self, lamps: list[tuple[IndicationKind, str]]) -> None:
        view, began = self._view, self._began.get(self._window.desk.state.time_s)
        shown = QRectF(view.mapToScene(view.viewport().rect()).boundingRect())
        for _, element in lamps:
            changed = [s for s in view.panel.symbols_for(element) if s.look != self._looks[s]]
            self._looks.update((symbol, symbol.look) for symbol in changed)
            if began and any(shown.contains(view.panel.spot(symbol)) for symbol in changed):
                self._waiting.append(began)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is not self._window:
            self._painted |= event.type() is QEvent.Type.Paint
        elif event.type() is QEvent.Type.UpdateRequest:
            self._painted = False
            watched.event(event)
            if self._painted:
                self.frames.append(now := time.perf_counter())
                self.latencies_s += [now - began for began in self._waiting]
                self._waiting.clear()
            return True
        return False


def wait(done: Callable[[], bool], every_ms: int = 20) -> None:
    loop, timer = QEventLoop(), QTimer(interval=every_ms)
    timer.timeout.connect(lambda: done() and loop.quit())
    timer.start()
    loop.exec()
    timer.stop()


def peak_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def growth_with_no_window_mb(railway: Path, timetable: Path, peak_s: float) -> float:
    """The centre and the simulator keep the day's record, which has to grow."""
    inputs = read_inputs(railway, timetable)
    session, at_peak_mb = Session(SimulatedDay(inputs.layout, inputs.trains)), 0.0
    for time_s in range(0, DAY_S + 1, 60):
        session.run_until(time_s)
        session.changes()
        at_peak_mb = peak_mb() if time_s <= peak_s else at_peak_mb
    return peak_mb() - at_peak_mb


def report(what: str, figure: str, target: str, met: bool) -> bool:
    print(f"{what:<42}{figure:>12}   target {target}{'' if met else '   MISSED'}", flush=True)
    return met


def measure_peak(window: ConsoleWindow, day: StampedDay, seconds: float) -> list[bool]:
    view, watch = window.panels.main, Stopwatch(window, day)
    end = time.perf_counter() + seconds
    wait(lambda: time.perf_counter() > end)
    taken_ms = sorted(1000 * each for each in watch.latencies_s)
    share = sum(each <= 100 for each in taken_ms) / len(taken_ms)
    running = sum(train.window is not None for train in window.desk.state.trains.values())
    print(f"{running} trains, {len(taken_ms)} indications: median {taken_ms[len(taken_ms) // 2]:.0f} ms,", end=" ")
    print(f"95th percentile {taken_ms[len(taken_ms) * 95 // 100]:.0f} ms, longest {taken_ms[-1]:.0f} ms")
    painted = report("indications painted within 100 ms", f"{share:.1%}", "95% or more", share >= 0.95)

    bar = view.verticalScrollBar()
    if bar.maximum() - bar.minimum() < view.height():
        view.set_zoom(2 * view.zoom)  # A railway that fits the window leaves nothing to pan over.
    step, start = PAN_PX, time.perf_counter()
    watch.frames.clear()

    def pan() -> bool:
        nonlocal step
        step = PAN_PX if bar.value() == bar.minimum() else -PAN_PX if bar.value() == bar.maximum() else step
        view.pan(QPoint(0, step))
        return time.perf_counter() > start + PAN_S

    wait(pan, every_ms=0)
    worst = min(sum(int(frame - start) == second for frame in watch.frames) for second in range(PAN_S))
    print(f"panning: {len(watch.frames) / PAN_S:.0f} frames a second on average")
    day.began = None
    return [painted, report("panning, in its slowest second", f"{worst} frames", "30 or more", worst >= 30)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--railway", type=Path, default=Path("taiwan"))
    parser.add_argument("--timetable", type=Path, default=TIMETABLE)
    parser.add_argument("--peak", type=parse_time, default="07:30", metavar="HH:MM")
    parser.add_argument("--speed", type=float, default=5, help="pace of the day in the peak (default: 5)")
    parser.add_argument("--seconds", type=float, default=30, help="how long to time indications (default: 30)")
    parser.add_argument("--peak-only", action="store_true", help="leave out the rest of the day, and memory")
    options = parser.parse_args()

    bare_mb = 0.0
    if not options.peak_only:
        with get_context("spawn").Pool(1) as pool:  # First, for a child inherits its parent's peak of memory.
            bare_mb = pool.apply(growth_with_no_window_mb, (options.railway, options.timetable, options.peak))
    application()
    inputs = read_inputs(options.railway, options.timetable)
    day = StampedDay(inputs.layout, inputs.trains)
    door = LiveDay(day, options.peak if options.peak_only else 0, speed=0)
    window = ConsoleWindow(door, size=(1920, 1080))
    window.annunciator.speaker.silent = True
    window.panels.main.set_scope(Wall())
    window.show()
    await_snapshot(window)
    state = window.desk.state

    def run_to(time_s: float) -> None:
        door.send(SetPace(FAST))
        wait(lambda: day.now_s >= time_s or door.failure is not None)
        if door.failure:
            sys.exit(door.failure)

    run_to(options.peak)
    answer = door.send(SetPace(options.speed))
    wait(lambda: answer.done() and state.time_s > day.now_s - options.speed)
    met = measure_peak(window, day, options.seconds)
    if not options.peak_only:
        at_peak_mb = peak_mb()
        for time_s in range(3600 * (int(state.time_s) // 3600 + 1), DAY_S + 1, 3600):
            run_to(time_s)
            print(f"{wall_clock(time_s)} {peak_mb():.0f} MB", end="; ", flush=True)
        grown_mb = peak_mb() - at_peak_mb
        print(f"\n{at_peak_mb:.0f} MB at the peak; by midnight {grown_mb:+.0f} MB ({bare_mb:+.0f} MB with no window)")
        share = (grown_mb - bare_mb) / at_peak_mb
        met.append(report("growth due to the console", f"{share:.1%}", f"under {MOST_GROWTH:.0%}", share < MOST_GROWTH))
    window.close()
    door.close()
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
