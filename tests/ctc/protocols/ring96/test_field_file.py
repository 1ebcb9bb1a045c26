"""A ring and a TID feed as entries of the field file, on loopback TCP."""

import asyncio
from threading import Event, Thread
from time import monotonic

import pytest

from ars.centre import Centre
from ars.day.assembly import FieldDay
from ars.runtime.links.tid_entry import TidEntry
from ars.runtime.live import LiveDay
from ctc.base.problems import BadInput
from ctc.model.messages import IndicationKind, State
from ctc.protocols.fieldbus.bus import Bus
from ctc.protocols.fieldbus.clock import Clock
from ctc.protocols.fieldbus.field_file import KINDS, read_field
from ctc.protocols.fieldbus.links.link import Setup
from ctc.protocols.fieldbus.real import RealField
from ctc.protocols.ring96.frames import EMPTY, Frame, Pair, Special, encode
from ctc.protocols.traffic import Monitor
from tests.kit.field import single_line
from tests.kit.field_process import Rig, finished, run, wait_for

HEAD = 'format = "meetpass-field"\nversion = 1\n'
WITH_TID = KINDS | {"tid": TidEntry}


def on_a_ring(folder, **options):
    rig = Rig(folder, "krsa", **options)
    depot, right, left = (f'"127.0.0.1:{rig.port + at}"' for at in range(3))
    ring = f'[[ring96]]\nplaces = ["A", "B", "C"]\nright = {right}\nleft = {left}\n'
    rig.field_file.write_text(f"{HEAD}[depot]\naddress = {depot}\n{ring}")
    return rig


def test_trains_meet_on_a_ring_to_another_process_and_a_terminal_follows_them(tmp_path):
    with on_a_ring(tmp_path, speed=30) as rig:
        layout, centre_file = rig.inputs.layout, tmp_path / "centre.toml"
        centre_file.write_text(f'{rig.field_file.read_text()}[[tid]]\naddress = "127.0.0.1:{rig.port + 3}"\n')
        plan, done = read_field(centre_file, layout, WITH_TID), Event()
        far = plan.entries[-1].at_field(Setup(layout, (), Clock(0)))
        shown = [{}]
        bus = Bus([far], lambda _: shown.append(far.terminal.trains), Monitor(monotonic), at_centre=False)
        thread = Thread(target=lambda: asyncio.run(bus.run(asyncio.to_thread(done.wait))))
        thread.start()
        try:
            with RealField(plan, rig.inputs.trains) as field:
                day, headlines = FieldDay(Centre(layout, field.trains), field), []
                door = LiveDay(day, field.now_s(), field.speed, clock=field.now_s)
                try:
                    door.follow(lambda it: it.links and headlines.extend(frame.headline for frame in it.links.frames))
                    field.links[-1].follow(door, lambda action: field.tell(field.links[-1], action))
                    wait_for(lambda: finished(day) and not shown[-1], "the end of the day")
                finally:
                    door.close()
        finally:
            done.set()
            thread.join()
        at_b = [row for row in rig.stop_field() if row["station"] == "B"]
    assert {row["track"] for row in at_b} == {"1", "2"}
    assert {number for trains in shown for number, record in trains.items() if record.platform} == {"1", "2"}
    for start in ("Control: route B:", "Indication: track B:", "Train 1"):
        assert any(headline.startswith(start) for headline in headlines)


def test_a_link_incident_loses_only_its_own_station(tmp_path):
    scenario = tmp_path / "scenario.csv"
    scenario.write_text("trouble,station\nlink,B\n")
    with on_a_ring(tmp_path, speed=10, options=("--scenario", scenario)) as rig:
        day = rig.day()
        links = day.centre.traffic.picture.lamps[IndicationKind.LINK]
        run(day, until=lambda: links == {"A": State.ON, "B": State.OFF, "C": State.ON})


@pytest.mark.parametrize(("backup_cycles", "told"), [(1, []), (8, ["B"])])
def test_a_ring_is_said_to_be_broken_only_if_backup_frames_go_on(tmp_path, backup_cycles, told):
    (tmp_path / "field.toml").write_text(f'{HEAD}[[ring96]]\nplaces = ["A", "B"]\nright = "pty:r"\nleft = "pty:l"')
    [entry] = read_field(tmp_path / "field.toml", single_line()).entries
    link = entry.at_centre(Setup(single_line(), (), Clock(0)))
    link.ends[0].connected(0)
    for cycle in range(1, 10):
        special, origin = (Special.BACKUP, 3) if cycle <= backup_cycles else (Special.NORMAL, 1)
        link.advance(cycle)
        link.ends[0].receive(encode(Frame(special, origin, cycle, Pair.INDICATION, EMPTY)), cycle)
        link.take()
    assert [name for name, *_ in link.take_notices()] == told


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ('[[ring96]]\nplaces = ["A"]', "needs the address"),
        ('[[ring96]]\nplaces = []\nright = "pty:r"', "1 to 19 stations"),
        ('[[ring96]]\nplaces = ["A", "h"]\nright = "pty:r"', "is a halt"),
        ('[[ring96]]\nplaces = ["A"]\nright = "pty:r"\nbaud = 1200', "baud"),
        ('[[tid]]\naddress = "pty:t"\nplaces = ["Z"]', "Z is not a place"),
    ],
)
def test_a_mistake_in_an_entry_is_named(tmp_path, table, cause):
    (tmp_path / "field.toml").write_text(HEAD + table)
    with pytest.raises(BadInput, match=cause):
        read_field(tmp_path / "field.toml", single_line(), WITH_TID)
