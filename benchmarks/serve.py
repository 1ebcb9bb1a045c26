"""Measures `meetpass serve` on taiwan in the morning peak, in real time, with 21 desks and 200 terminals on loopback.

Every desk follows the stream, and asks for its selected train once a second. Each desk that has an area gives a
command every five seconds: a train's route, a hold, a control to a station, or a change between automatic and manual.
Each supervisor keeps a train graph up to date. One more client never reads its stream.
An indication is timed from the moment that the journal gives it, to its arrival at each desk.
"""

import argparse
import asyncio
import os
import sys
import tempfile
import time
from bisect import bisect_left
from collections import Counter, defaultdict
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from random import Random
from threading import Event, Thread
from uuid import uuid4

import msgspec
from websockets.asyncio.client import connect

sys.path.insert(0, str(ROOT := Path(__file__).resolve().parents[1]))

from ars.desk import commands as c
from ars.desk.views import TrainDetail
from ars.journal.format import records as r
from ars.journal.format.database import Journal
from ars.runtime.people.accounts import Accounts
from ars.runtime.people.roles import Role
from ars.runtime.people.territory import SUPERVISORS_DESKS, Territory
from ctc.layout.load import load_layout
from ctc.model.messages import IndicationKind
from tests.kit.server import Client, add_users, serve_process
from ui.cli.inputs import find_railway
from ui.server import wire

SCREENS = {"board": 80, "running": 60, "arrivals": 25, "area": 15, "trains": 10, "faults": 5, "train": 5}
TERMINAL_S = 2.5
COMMAND_S = 5
WARM_UP_S = 10


class Load:
    """Each client is a thread with a connection of its own. `taken_s` has the time of each request, by its kind."""

    def __init__(self, url):
        self.address, self.stop, self.threads = url.removeprefix("http://"), Event(), []
        self.taken_s, self.outcomes, self.latest = defaultdict(list), Counter(), {}

    def add(self, kind, token, every_s, requests):
        self.threads.append(Thread(target=self._run, args=(kind, token, every_s, requests), daemon=True))
        self.threads[-1].start()

    def _run(self, kind, token, every_s, requests):
        random = Random(token + kind)
        headers = {"Authorization": f"Bearer {token}", "Accept-Encoding": "gzip"}
        with closing(HTTPConnection(self.address, timeout=60)) as connection:
            self.stop.wait(random.uniform(0, every_s))
            for path, command in requests:
                began_s = time.monotonic()
                if command is None:
                    connection.request("GET", path, headers=headers)
                else:
                    body = msgspec.json.encode(command)
                    connection.request("POST", path, body, headers | {wire.REQUEST_HEADER: uuid4().hex})
                response = connection.getresponse()
                body = response.read()
                self.taken_s[kind].append((began_s, time.monotonic() - began_s))
                if response.status == 200:
                    self.latest[kind] = body
                answered = command is not None and response.status == 200
                self.outcomes[kind, msgspec.json.decode(body)["outcome"] if answered else response.status] += 1
                if self.stop.wait(every_s * random.uniform(0.5, 1.5)):
                    return


def again(path):
    while True:
        yield path, None


def dispatching(layout, area, trains, look_up, stray):
    """A route, or a pair of commands of which the second undoes the first. Some are refused, as a dispatcher's are."""
    random = Random(area.name)
    routes = [route for route in layout.routes.values() if route.place in area.places]
    ahead = [
        (detail.train.number, call.place)
        for detail in trains
        for call in detail.calls[:-1]
        if call.place in area.places and call.stops and call.actual_s[0] is None
    ]
    while True:
        route = random.choice(routes)
        kinds = [
            (c.SignalAutomatic(route.entrance, False), c.SignalAutomatic(route.entrance, True)),
            (c.Permit(IndicationKind.CALL, route.place, True), c.Permit(IndicationKind.CALL, route.place, False)),
        ]
        if ahead:
            train, place = random.choice(ahead)
            kinds.append((c.HoldTrain(train, place), c.ReleaseTrain(train)))
        if stray:
            kinds.append((c.SetRoutes((route.id,)), c.CancelRoute(route.entrance, confirmed=True)))
        elif wanted := [each for train in look_up() for each in routes_in(layout, train) if each in routes]:
            kinds.append((c.SetRoutes((random.choice(wanted).id,)),))
        yield from ((f"{wire.API}/commands", command) for command in random.choice(kinds))


def routes_in(layout, detail):
    """The route that takes a train on a line to its planned track at the next station."""
    window = layout.windows.get(detail.train.window)
    line = window and layout.lines.get(window.segment)
    if line and (end := line.exit_end(detail.train.forward)):
        numbers = [call.track for call in detail.calls if call.place == end.place]
        for route in layout.routes_from[end.home]:
            if route.onto in layout.tracks and layout.tracks[route.onto].number in numbers:
                yield route


async def follow(url, tokens, stalled, seconds):
    """Each desk's messages, with the moments at which they came."""

    def opened(token, **options):
        headers = {"Authorization": f"Bearer {token}"}
        return connect(
            f"ws{url[4:]}{wire.API}/stream", additional_headers=headers, proxy=None, max_size=None, **options
        )

    async def desk(token, heard):
        async with opened(token) as socket:
            while True:
                message = await socket.recv(decode=False)
                heard.append((time.monotonic(), message))

    heard = [[] for _ in tokens]
    async with opened(stalled, ping_interval=None, close_timeout=0) as socket:
        socket.transport.pause_reading()
        tasks = [asyncio.create_task(desk(*pair)) for pair in zip(tokens, heard, strict=True)]
        for lost in (await asyncio.wait(tasks, timeout=seconds))[0]:
            lost.result()
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks)
    return heard


def indication_delays_s(database, heard, from_s):
    """The centre's clock is set against this one by the quickest message of all, which leaves out about 1 ms."""
    decode = msgspec.json.Decoder(wire.Message).decode
    desks = [
        [
            (at_s, message.update)
            for at_s, data in desk
            if isinstance(message := decode(data), wire.Changed | wire.Snapshot)
        ]
        for desk in heard
    ]
    offset_s = min(at_s - update.time_s for desk in desks for at_s, update in desk)
    first_s, last_s = from_s - offset_s, min(desk[-1][1].time_s for desk in desks)
    with Journal(database) as journal:
        recording = journal.recordings()[-1]
        pages = recording.read([p for p in recording.index() if p.stream == r.Stream.LOG and p.last_s >= first_s])
        shown = [each for page in pages for each in r.records(page, "") if isinstance(each, r.Shown)]
    delays_s = []
    for desk in desks:
        arrivals = defaultdict(list)
        for at_s, update in desk:
            for indication in update.indications:
                arrivals[indication.lamp, indication.element].append((update.time_s, at_s))
        for each in (each for each in shown if first_s <= each.time_s < last_s):
            for indication in each.update.indications:
                came = arrivals[indication.lamp, indication.element]
                index = bisect_left(came, (each.time_s,))
                delays_s.append(came[index][1] - offset_s - each.time_s if index < len(came) else float("inf"))
    return delays_s


def line(name, values_s, target=""):
    ordered = sorted(values_s)
    median, most = (ordered[int(len(ordered) * share)] * 1000 for share in (0.5, 0.99))
    print(
        f"{name:12}{len(ordered):7,} median {median:6.1f}  99% {most:6.1f}  worst {ordered[-1] * 1000:6.1f} ms{target}"
    )


def cpu_s(client):
    lines = client.get(f"{client.url}/metrics").text.splitlines()
    return next((float(each.split()[1]) for each in lines if each.startswith("process_cpu_seconds_total")), 0.0)


def measure(options, folder):
    layout, random = load_layout(find_railway(Path(options.railway))), Random(1)
    territory, database = Territory(layout), options.database or folder / "centre.db"
    names = {desk: uuid4().hex[:8] for desk in (*territory.desks, "")}
    roles = {"": Role.VIEWER} | dict.fromkeys(SUPERVISORS_DESKS, Role.SUPERVISOR)
    add_users(database, {name: roles.get(desk, Role.DISPATCHER) for desk, name in names.items()})
    with Accounts(database) as accounts:
        tokens = {desk: accounts.open_session(names[desk], desk) for desk in territory.desks}
        terminals = [accounts.open_session(names[""]) for _ in range(options.terminals)]
        spare = accounts.open_session(names[""])
    arguments = "--railway", options.railway, "--timetable", options.timetable, "--at", options.at, "--new"
    with serve_process(folder / "log", *arguments, "--database", database) as server, Client(server.url) as client:
        client.headers["Authorization"] = f"Bearer {spare}"
        running = [train.number for train in client.snapshot().trains if train.window]
        load = Load(server.url)
        load.latest["train graph"] = client.get("/trains", params={"number": running}).content

        def look_up():
            return msgspec.json.decode(load.latest["train graph"], type=list[TrainDetail])

        for area in territory.areas.values():
            commands = dispatching(layout, area, look_up(), look_up, options.stray_routes)
            load.add("commands", tokens[area.desk], COMMAND_S, commands)
        for desk, token in tokens.items():
            load.add("one train", token, 1, again(f"{wire.API}/trains/{random.choice(running)}"))
            if desk in SUPERVISORS_DESKS:
                load.add("train graph", token, 2, again(f"{wire.API}/trains?number={'&number='.join(running)}"))
        for token, screen in zip(
            terminals, random.choices(*zip(*SCREENS.items(), strict=True), k=len(terminals)), strict=True
        ):
            query = f"station={random.choice(list(layout.tracks_at))}&lang={random.choice(('en', 'zh_TW'))}"
            query += f"&train={random.choice(running)}" if screen == "train" else ""
            load.add("terminals", token, TERMINAL_S, again(f"/terminals/{screen}/live?{query}"))
        if terminals:
            load.add("GTFS", spare, 15, again(f"{wire.API}/gtfs-realtime/trip-updates"))
        from_s, before_s = time.monotonic() + WARM_UP_S, cpu_s(client)
        heard = asyncio.run(follow(server.url, tokens.values(), spare, WARM_UP_S + options.seconds))
        share = (cpu_s(client) - before_s) / (WARM_UP_S + options.seconds)
        load.stop.set()
        for thread in load.threads:
            thread.join()
        server.terminate()
        server.wait()
    print(f"{len(running)} trains, {len(tokens)} desks, {len(terminals)} terminals, {options.seconds} s")
    line("indications", indication_delays_s(database, heard, from_s), "   target: 99% within 250 ms")
    for kind, taken in sorted(load.taken_s.items(), key=lambda pair: pair[0] != "commands"):
        if counted := [taken_s for began_s, taken_s in taken if began_s >= from_s]:
            line(kind, counted, "   target: 99% within 100 ms" if kind == "commands" else "")
    print("answers:", ", ".join(f"{kind} {what}: {count}" for (kind, what), count in load.outcomes.items()))
    print(f"the server used {share:.0%} of a core, on a machine with {os.cpu_count()}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--railway", default="taiwan")
    parser.add_argument("--timetable", default=ROOT.parent / "shared" / "timetables" / "20260701.json")
    parser.add_argument("--at", default="07:30")
    parser.add_argument("--seconds", type=int, default=120)
    parser.add_argument("--terminals", type=int, default=200)
    parser.add_argument("--stray-routes", action="store_true", help="Set and cancel routes that no train wants.")
    parser.add_argument("--database", metavar="URL", help="A database to spare. The default is a new SQLite file.")
    with tempfile.TemporaryDirectory() as folder:
        measure(parser.parse_args(), Path(folder))


if __name__ == "__main__":
    main()
