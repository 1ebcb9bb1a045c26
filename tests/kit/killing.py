"""Kills a centre's process at random moments, while a dispatcher works it and the field runs on in another process."""

import multiprocessing
import time
from collections import Counter
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from ars.day.assembly import FieldDay, SimulatedDay
from ars.desk import commands as c
from ars.desk.views import Progress
from ars.journal.format import records as r
from ars.journal.format.database import Journal
from ars.journal.recover.restart import Duty
from ars.journal.recover.start import recorded
from ars.journal.replay.playback import Playback
from ars.runtime.live import LiveDay
from ctc.base.text import clock
from ctc.model.messages import Control, IndicationKind, State
from ctc.protocols.fieldbus.field_file import read_field
from ctc.protocols.fieldbus.real import RealField
from tests.kit.field_process import PATIENCE_S, Rig
from tests.kit.tables import entry
from ui.cli.inputs import read_inputs

HEADWAY_S = 600
PAUSE_S = 0.05


@dataclass
class Tally:
    kills: int = 0
    acknowledged: int = 0
    controls: int = 0
    trains: int = 0
    faults: list[str] = field(default_factory=list)


def timetable(pairs):
    """Trains from each end, which meet at B."""
    for pair in range(pairs):
        leaves, meets, goes_on, arrives = (clock(8 * 3600 + pair * HEADWAY_S + s) for s in (0, 150, 180, 330))
        for number, (start, end) in enumerate(("AC", "CA"), 2 * pair + 1):
            yield entry(str(number), f"{start} {leaves}", f"B {meets} {goes_on}", f"{end} {arrives}")


def _centre(folder, database, life, pipe):
    """Reports what it recovered, and then each command as soon as it is acknowledged, until every train is done."""
    inputs = read_inputs(folder / "railway", folder / "day.json")
    with RealField(read_field(folder / "field.toml", inputs.layout), inputs.trains) as wires:
        duty = Duty(inputs.layout, inputs.trains, "rules", field_s=wires.now_s())
        with recorded(database, duty, lambda start: FieldDay(start.centre, wires)) as day:
            traffic, thresholds_s = day.centre.traffic, day.centre.monitor.thresholds_s
            pipe.send(dict(thresholds_s))
            door, rank = LiveDay(day, wires.now_s(), clock=wires.now_s), min(thresholds_s)

            def next_command(_):
                if not any(working.active for working in traffic.workings.values()):
                    return None
                lamp = traffic.picture.state(IndicationKind.CALL, "B")
                if lamp is not State.UNKNOWN and not traffic.picture.asked(IndicationKind.CALL, "B"):
                    return c.Permit(IndicationKind.CALL, "B", lamp is State.OFF)
                return c.SetDelayThreshold(rank, thresholds_s[rank] + 1)

            for number in count():
                if door.failure or (command := door.ask(next_command).result()) is None:
                    break
                caller = c.Caller(f"{life}.{number}")
                if door.send(command, caller).result() == c.ACCEPTED:
                    pipe.send((caller, command))
                time.sleep(PAUSE_S)
            door.close()
            assert door.failure is None, door.failure


def killed_day(folder: Path, dice, *, pairs, kills, speed, longest_life_s, database=None):
    """Runs a day, with at most this many kills in it."""
    database, tally, acknowledged = database or str(folder / "centre.db"), Tally(), []
    processes = multiprocessing.get_context("forkserver")
    processes.set_forkserver_preload([__name__])
    with Rig(folder, "krsa", speed, trains=tuple(timetable(pairs))) as rig:
        for life in count():
            ours, theirs = processes.Pipe(duplex=False)
            centre = processes.Process(target=_centre, args=(folder, database, life, theirs))
            centre.start()
            theirs.close()
            try:
                # One life in five ends while the centre may still be starting.
                early = tally.kills < kills and life and dice.random() < 0.2
                ours.poll(dice.uniform(0, 0.5) if early else PATIENCE_S)
                wait_s = PATIENCE_S + pairs * HEADWAY_S / speed
                centre.join(0 if early else dice.uniform(0, longest_life_s) if tally.kills < kills else wait_s)
            finally:
                centre.kill()
                centre.join()
            _hear(ours, acknowledged, tally)
            if centre.exitcode >= 0 or tally.kills == kills or _is_over(database):
                break
            tally.kills += 1
        if centre.exitcode > 0 or not _is_over(database):
            tally.faults.append(f"the centre did not finish the day (exit status {centre.exitcode})")
        _judge(rig, database, acknowledged, tally)
    return tally


def _hear(pipe, acknowledged, tally):
    with pipe:
        try:
            recovered = pipe.recv()
            for _, command in acknowledged:
                if isinstance(command, c.SetDelayThreshold) and recovered[command.rank] < command.threshold_s:
                    tally.faults.append(f"{command} was acknowledged, and not recovered")
            while True:
                acknowledged.append(pipe.recv())
        except EOFError:
            return


def _is_over(database):
    with Journal(database) as journal:
        recordings = journal.recordings()
        if not recordings or recordings[0].last(r.Stream.CHECKPOINT) is None:
            return False
        playback = Playback(recordings[0])
        return all(view.progress is Progress.FINISHED for view in playback.at(playback.last_s).trains.values())


def _judge(rig, database, acknowledged, tally):
    with Journal(database) as journal:
        recording, *others = journal.recordings()
        records = [record for page in recording.log_after(-1) for record in r.records(page, "")]
    stored = [(record.caller, record.command) for record in records if isinstance(record, r.Commanded)]
    tally.faults += [f"{command} is not in the journal" for command in set(acknowledged) - set(stored)]
    tally.faults += ["the day was begun again"] * len(others)

    controls = [order for _, order in rig.orders() if isinstance(order, Control)]
    calls = [control.state for control in controls if control.lamp is IndicationKind.CALL]
    # The dispatcher asks again when an answer is late, so what counts is that each control has a command of its own.
    asked = (State.ON if command.on else State.OFF for _, command in stored if isinstance(command, c.Permit))
    if not all(state in asked for state in calls):
        tally.faults.append("a dispatcher's control came twice")
    # The last of them may have been on its way when the day ended.
    if len(calls) < sum(isinstance(command, c.Permit) for _, command in acknowledged) - 1:
        tally.faults.append("a dispatcher's control never came")
    undisturbed = SimulatedDay(rig.inputs.layout, rig.inputs.trains)
    undisturbed.run()
    routes = Counter(control.state for control in controls if control.lamp is IndicationKind.ROUTE)
    if (extra := routes[State.LOCKED] - routes[State.FREE] - undisturbed.centre.setter.routes_set) > 0:
        tally.faults.append(f"{extra} route controls came twice")

    ends = {(train.number, train.calls[-1].place) for train in rig.inputs.trains}
    reached = {(row["train"], row["station"]) for row in rig.stop_field()}
    tally.faults += [f"train {number} did not finish" for number, _ in ends - reached]
    tally.acknowledged, tally.controls, tally.trains = len(acknowledged), len(controls), len(ends)
