"""Shows what a dead or flooding outside system adds to route setting.

The stations are `meetpass field` on KRSA, in a process of their own. A time runs from the dispatcher's command until
its control has been written to the line. A flood comes from a third process, on loopback, and ends with its case.
On a busy machine the slowest times are mostly other programs'. "CPU" is what the centre itself used meanwhile.
"""

import argparse
import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass
from itertools import cycle
from multiprocessing import get_context
from pathlib import Path
from random import Random
from select import select
from statistics import quantiles
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from ars.centre import Centre  # noqa: E402
from ars.day.assembly import FieldDay  # noqa: E402
from ars.desk.commands import CancelRoute, Outcome, SetRoutes  # noqa: E402
from ars.runtime.live import LiveDay  # noqa: E402
from ctc.protocols.fieldbus.links import krsa  # noqa: E402
from ctc.protocols.fieldbus.links.mss_starter import maintenance_tables  # noqa: E402
from ctc.protocols.fieldbus.real import RealField  # noqa: E402
from ctc.protocols.fieldbus.starter import starting_file  # noqa: E402
from ctc.protocols.krsa.settings import DEFAULTS  # noqa: E402
from ctc.protocols.maintenance_views import Kind  # noqa: E402
from ctc.protocols.mss.frames import Codec  # noqa: E402
from ctc.protocols.mss.messages.ats import HeartbeatToAts  # noqa: E402
from ctc.protocols.mss.messages.monitoring import MonitoringHeartbeat, PointCurrent  # noqa: E402
from ctc.protocols.otc import packets  # noqa: E402
from ctc.protocols.otc.messages import FromTrain, Message, encode  # noqa: E402
from ctc.protocols.otc.sds import Writer  # noqa: E402
from ctc.protocols.otc.settings import radio_table  # noqa: E402
from tests.kit.field_process import free_ports  # noqa: E402
from tests.kit.shared import EAST  # noqa: E402
from ui.cli.connection import feed_links, read_field  # noqa: E402
from ui.cli.inputs import read_inputs  # noqa: E402

TARGET_MS = 10
GAP_S = 0.03
BURST, BURST_S, LONGEST_FLOOD_S = 100, 0.005, 120  # At most 20,000 messages a second.
HOST = "127.0.0.1"


@dataclass(frozen=True)
class Case:
    """`tables(layout, port)` go in the centre's field file. Nothing answers at their ports but `flood(port, stop)`."""

    tables: Callable
    flood: Callable | None = None


def pour(send, messages, stop):
    os.nice(10)  # A real peer has a processor of its own.
    messages, until_s = cycle(messages), time.monotonic() + LONGEST_FLOOD_S
    while time.monotonic() < until_s and not stop.wait(BURST_S):
        with suppress(OSError):
            for _ in range(BURST):
                send(next(messages))


def pour_datagrams(source, target, datagrams, stop):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        sender.bind((HOST, source))
        pour(lambda data: sender.sendto(data, (HOST, target)), datagrams, stop)


def heartbeats(port, stop):
    """They keep the link up, so the centre also sends all its reports."""
    pour_datagrams(port, port + 1, [Codec(Kind.ATS).encode(HeartbeatToAts()), Random(1).randbytes(1400)], stop)


def curves(port, stop):
    """The costliest frames that there are, from the first station's monitoring, and each one a new throw."""
    throws = [PointCurrent(item_no=1, count=n, centiamps=((200 + 50 * n,) * 1300,) * 3) for n in range(9)]
    pour_datagrams(port + 9, port + 2, list(map(Codec(Kind.MONITORING).encode, [MonitoringHeartbeat(), *throws])), stop)


def strangers(port, stop):
    pour_datagrams(0, port + 2, [Random(1).randbytes(1400)], stop)


def radios(port, stop):
    """A gateway, which the centre dials, behind which 2,000 radios raise and clear emergencies, among some noise."""
    lines, writer = [], Writer(132)
    for count in range(20_000):
        message = Message(
            FromTrain(f"{count % 2000:4}", 1, "0", "0", count), packets.EmergencyAlarm(smoke=count // 2000)
        )
        lines += writer.lines(20_001 + count % 2000, encode(message)) if count % 10 else [Random(count).randbytes(60)]
    with socket.create_server((HOST, port)) as server:
        server.settimeout(LONGEST_FLOOD_S)
        with server.accept()[0] as centre:
            centre.settimeout(0.1)

            def send(line):
                with suppress(OSError):
                    if select([centre], [], [], 0)[0]:
                        centre.recv(1 << 16)
                centre.sendall(line)

            pour(send, lines, stop)


CASES = {
    "none": Case(lambda layout, port: ""),
    "mss-dead": Case(maintenance_tables),
    "mss-flood": Case(maintenance_tables, heartbeats),
    "monitoring-flood": Case(maintenance_tables, curves),
    "stranger-flood": Case(maintenance_tables, strangers),
    "radio-dead": Case(lambda layout, port: radio_table(port)),
    "radio-flood": Case(lambda layout, port: radio_table(port), radios),
}


def clocks():
    return time.perf_counter(), time.process_time()


def delays_ms(case, layout, stations, folder, seconds):
    """Sets and cancels a route at each station in turn. Each delay is by the wall clock, and in CPU time."""
    port, file, dialect = free_ports(1), folder / "centre.toml", krsa.dialect(DEFAULTS, None)
    file.write_text(stations + case.tables(layout, port), encoding="utf-8")
    routes = {route.place: route for route in layout.routes.values() if route.onto in layout.tracks}
    written, asked = [], []

    def tap(_, protocol, link, to_centre, data):
        if protocol == "krsa" and not to_centre:
            written.append((link, clocks(), data))

    with ExitStack() as stack:
        if case.flood:
            context = get_context("spawn")
            flooder = context.Process(target=case.flood, args=(port, stop := context.Event()))
            flooder.start()
            stack.callback(flooder.join)
            stack.callback(stop.set)
        field = stack.enter_context(RealField(read_field(file, layout), (), capture=tap))
        day = FieldDay(Centre(layout, ()), field)
        door = stack.enter_context(closing(LiveDay(day, field.now_s(), clock=field.now_s)))
        feed_links(field, door)
        time.sleep(4)  # For the flood to begin.
        until_s, turns = time.monotonic() + seconds, cycle(routes.values())
        while time.monotonic() < until_s:
            route = next(turns)
            for command in (CancelRoute(route.entrance, confirmed=True), SetRoutes((route.id,), confirmed=True)):
                began_s = clocks()
                if door.send(command).result().outcome is Outcome.ACCEPTED:
                    asked.append((route.place, began_s))
                    break
            time.sleep(GAP_S)
        time.sleep(0.5)
        assert door.failure is None and (not case.flood or flooder.is_alive())
    controls = [(link, at_s) for link, at_s, data in written if dialect.headline(dialect.describe(data))]
    ends = (next(at_s for link, at_s in controls if link == place and at_s > began_s) for place, began_s in asked)
    return [
        (1000 * (end[0] - began[0]), 1000 * (end[1] - began[1])) for (_, began), end in zip(asked, ends, strict=True)
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(CASES)}; all by default")
    parser.add_argument("--railway", type=Path, default=EAST)
    parser.add_argument("--seconds", type=float, default=12, help="how long to set routes in each case")
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"there is no case {unknown.pop()}")
    layout = read_inputs(options.railway).layout
    with TemporaryDirectory() as name:
        folder, stations = Path(name), starting_file(layout, (), free_ports(2), terminals=True)
        (folder / "field.toml").write_text(stations, encoding="utf-8")
        arguments = "field", "--railway", options.railway, "--field", folder / "field.toml"
        with subprocess.Popen([sys.executable, "-m", "ui.cli", *arguments], cwd=ROOT, stdout=subprocess.PIPE) as field:
            try:
                field.stdout.readline()
                print(f"In brackets is what each case adds. The target is under {TARGET_MS} ms.")
                alone = None
                for case in dict.fromkeys(("none", *(options.cases or CASES))):
                    delays = delays_ms(CASES[case], layout, stations, folder, options.seconds)
                    wall, cpu = (quantiles(each, n=100, method="inclusive") for each in zip(*delays, strict=True))
                    figures = {"median": wall[49], "95%": wall[94], "99%": wall[98], "CPU 99%": cpu[98]}
                    alone = alone or figures
                    words = (f"{key} {ms:5.1f} ms ({ms - alone[key]:+5.1f})" for key, ms in figures.items())
                    print(f"{case:<17}{len(delays):4} commands: {', '.join(words)}", flush=True)
            finally:
                field.terminate()


if __name__ == "__main__":
    main()
