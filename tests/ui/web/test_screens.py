"""What the screens say, and to whom."""

from concurrent.futures import ThreadPoolExecutor
from re import findall
from unittest.mock import patch

import pytest
from msgspec.structs import replace

from ars.desk import commands as c
from ars.desk.views import Update
from ars.runtime.standby.roster import ServerView
from ctc.base.text import say
from ctc.model.scenario import Trouble
from ctc.protocols.ends import LinkHealth
from ctc.protocols.maintenance_views import Kind, MaintenanceView, PeerView, ThrowView
from ctc.protocols.traffic import LinkView
from tests.kit.field_process import wait_for
from tests.kit.server import TABLES
from tests.kit.tables import entry, write_timetable
from tests.ui.web.reading import at, departures, inject, live, rows, serving, words
from timetable.formats.files import examine
from ui.web import information
from ui.web.menus import SCREENS


def numbers(trains):
    return [train["train"] for train in trains]


def test_a_board_has_the_next_five_trains_each_way_that_can_be_boarded(tmp_path):
    down = [entry(f"{h}", f"A {h}:00:00", f"B {h}:04:00 {h}:05:00", f"C {h}:10:00") for h in range(10, 17)]
    up = entry("2", "C 10:30:00", "B 10:35:00 10:36:00", "A 10:40:00")
    ends, passes = entry("4", "C 11:30:00", "B 11:35:00"), entry("6", "C 12:30:00", "A 12:40:00")
    with serving(tmp_path, *down, up, ends, passes, start_s=at(10, 4, 30)) as server:
        viewer = server.client("viewer")
        board = departures(viewer, "B")
        assert (numbers(board["H"]), numbers(board["A"])) == (["10", "11", "12", "13", "14"], ["2"])
        assert rows(viewer, "board", station="B")[1].endswith("On time At the platform")
        assert findall(r"train=(\w+)", live(viewer, "arrivals", station="B"))[:5] == ["2", "11", "4", "12", "6"]
        server.run_until(at(10, 7))
        assert numbers(departures(viewer, "B")["H"]) == ["11", "12", "13", "14", "15"]
        assert list(departures(viewer, "A")) == ["B"]


def test_an_early_train_shows_the_time_that_puts_it_ahead_among_the_arrivals(tmp_path):
    slack, other = entry("1", "A 10:00:00", "B 10:30:00"), entry("2", "C 10:15:00", "B 10:20:00")
    with serving(tmp_path, slack, other, start_s=at(10, 1)) as server:
        first, second = (row.split() for row in rows(server.client("viewer"), "arrivals", station="B"))
        assert first[0] == "10:30" and "10:01" < first[1] < "10:10" and second[0] == "10:20"


def test_a_train_stays_on_a_halts_board_until_it_has_gone_by(tmp_path):
    with serving(tmp_path, entry("1", "B 08:00:00", "H 08:03:00 08:04:00", "C 08:07:00", "D 08:12:00")) as server:
        viewer = server.client("viewer")
        server.run_until(at(8, 0, 45))
        stall = inject(server, Trouble.STALL, "1")
        server.run_until(at(8, 15))
        [late] = departures(viewer, "H")["C"]
        assert late["expected"] >= "2026-07-01T08:15:00" and late["track"] is None
        assert server.live.send(c.Repair(stall)).result() == c.ACCEPTED
        server.run_until(at(8, 20))
        assert departures(viewer, "H")["C"] == []


def test_an_area_has_only_its_own_trains_and_the_graph_names_each(server):
    viewer = server.client("viewer")
    inject(server, Trouble.DELAY, "1", value=600, place="B")
    server.run_until(at(8, 16))
    assert rows(viewer, "area", show="West") and rows(viewer, "area", show="East") == []
    assert set(findall(r'"middle"[^>]* transform="rotate[^>]*>(\w+)<', live(viewer, "graph", station="B"))) == {
        "1",
        "2",
    }


def test_a_train_that_cannot_be_seen_is_never_on_time(server):
    viewer = server.client("viewer")
    server.run_until(at(8, 6))
    assert "On time" in rows(viewer, "board", station="B")[1]
    inject(server, Trouble.LINK, "B")
    server.run_until(at(8, 6, 20))
    assert rows(viewer, "board", station="B")[1].endswith("Unconfirmed")
    assert "Birch track" in (row := rows(viewer, "trains")[0]) and "No indication" in row
    assert "unseen" in (drawn := live(viewer, "running", station="B")) and '<div class="block unknown">' in drawn


@pytest.mark.parametrize("command", [c.CancelTrain("2"), c.TurnShort("2", "C"), c.SkipStop("2", "C")])
def test_a_departure_that_a_dispatcher_takes_away_is_shown_as_cancelled_for_a_while(server, command):
    viewer = server.client("viewer")
    assert server.live.send(command).result() == c.ACCEPTED
    server.run_until(at(8, 3))
    assert rows(viewer, "board", station="C")[0] == "08:05 Alder 2 Local – Cancelled"
    server.run_until(at(8, 10))
    assert departures(viewer, "C")["H"] == []


def test_a_change_of_track_is_on_the_board_at_once(server):
    viewer = server.client("viewer")
    other = 3 - departures(viewer, "C")["D"][0]["track"]
    assert server.live.send(c.ChangeTrack("1", f"C:T{other}")).result() == c.ACCEPTED
    assert departures(viewer, "C")["D"][0]["track"] == other


def test_a_junction_has_a_strip_for_each_branch(tmp_path):
    stations = TABLES["stations"] + "E,Elder,,station,2,\nF,Fir,,halt,1,\n"
    sections = TABLES["sections"] + "B,B,E,B,3,1,100,Branch\nE,A,F,A,2,1,100,Branch\n"
    train = entry("1", "A 08:00:00", "B 08:04:00", "E 08:09:00 08:11:00", "F 08:15:00")
    areas = TABLES["areas"] + "East,東,Desk 2,E\n"
    with serving(tmp_path, train, start_s=at(8, 10), stations=stations, sections=sections, areas=areas) as server:
        viewer = server.client("viewer")
        strips = live(viewer, "running", station="B").split('<ul class="key">')[0].split('<div class="strip">')[1:]
        assert [findall("[A-Z][a-z]+", words(strip)) for strip in strips] == [
            ["Alder", "Birch", "Hazel", "Cedar"],
            ["Birch", "Elder"],
        ]
        assert "onward" in strips[1], "it entered Elder by end B, and still heads away from Birch"
        assert "Elder" in words(live(viewer, "running", station="F"))
        assert "Towards Hazel / Elder" in words(live(viewer, "board", station="B"))


def test_the_timetable_is_looked_up_by_journey_date_and_train(server, tmp_path):
    viewer = server.client("viewer")
    assert rows(viewer, "timetable", station="B", to="D") == ["08:10 1 Local Alder → Damson 08:19 Damson 9 On time"]
    assert len(rows(viewer, "timetable", station="B")) == 2
    assert rows(viewer, "timetable", station="B", train="2") == ["08:10 2 Local Damson → Alder 08:14 Alder 4 On time"]
    assert "There is no timetable for this date" in live(viewer, "timetable", day="2026-07-03")
    other = write_timetable(tmp_path / "other.json", entry("9", "A 23:55:00", "B 00:01:00"))
    server.context.plans.save("saturday", examine(other, server.inputs.layout.railway).plan(), 0)
    assert rows(viewer, "timetable", day="2026-07-04") == ["23:55 9 Local Alder → Birch 00:01 Birch 6"]


def test_todays_timetable_opens_at_the_next_train_and_shows_how_it_runs(tmp_path):
    trains = (entry(f"{h}", f"A {h}:00:00", f"B {h}:04:00 {h}:05:00", f"C {h}:10:00") for h in (10, 11, 12))
    with serving(tmp_path, *trains, start_s=at(10, 50)) as server:
        desk = server.client("dispatcher")
        desk.post("/notices", json={"train": "11", "late_min": 7})
        assert rows(desk, "timetable", station="D", at="B") == [
            "11:05 11:12 11 Local Alder → Cedar 11:10 11:17 Cedar 5 ✎ 7 min late",
            "12:05 12 Local Alder → Cedar 12:10 Cedar 5 On time",
        ]
        assert "Show earlier trains (1)" in live(desk, "timetable", at="B")
        assert len(rows(desk, "timetable", at="B", show="all")) == 3
        assert len(rows(desk, "timetable", at="B", train="10")) == 1


def test_the_digits_and_letters_of_a_chinese_keyboard_are_taken_everywhere(shared_server):
    viewer = shared_server.client("viewer")
    assert "2 Damson → Alder" in words(live(viewer, "train", train=" ２ "))
    [row] = rows(viewer, "timetable", at="Ｂ", to="Ａ", train="２", day="２０２６-０７-０１")
    assert row.startswith("08:10 2 Local")
    assert viewer.get("/departures/Ｂ").json()["station"] == "B"


@pytest.mark.parametrize(
    ("kind", "screens"),
    [
        ("A", "running graph train area trains arrivals board timetable"),
        ("B", "train timetable"),
        ("C", "train trains timetable"),
        ("D", "running graph train timetable faults"),
        ("E", "running graph train timetable faults"),
        ("F", ""),
    ],
)
def test_each_type_of_terminal_has_its_menu(shared_server, kind, screens):
    page = shared_server.client("supervisor", "").get(f"{shared_server.url}/terminals/board", params={"type": kind})
    assert findall(r'href="/terminals/(\w+)', "".join(findall("<nav>.*</nav>", page.text))) == screens.split()


def test_the_console_and_the_technicians_screens_are_for_their_roles(shared_server):
    staff = {"technician", "supervisor"}
    only = {"console": {"dispatcher", "supervisor"}, "technician": staff, "maintenance": staff}
    for name in (None, "viewer", "dispatcher", "supervisor", "planner", "technician"):
        client = shared_server.client(name, "")
        for screen in SCREENS:
            wanted = 401 if name is None else 200 if name in only.get(screen, (name,)) else 403
            for path in (screen, f"{screen}/live"):
                response = client.get(f"{client.url}/terminals/{path}", headers={"Accept": "text/html"})
                assert response.status_code == wanted, (name, path)
                assert wanted == 200 or "Alder" not in response.text
                if "html" in response.headers["content-type"]:
                    policy = response.headers["content-security-policy"]
                    assert policy.startswith("default-src 'none'") and "unsafe" not in policy


@pytest.mark.parametrize(
    ("address", "status", "cause"),
    [
        ("terminals/nothing", 404, "no such page"),
        ("terminals/menu/live", 404, "no such page"),
        ("terminals/board?station=<Z>", 404, "no station <Z>"),
        ("terminals/timetable/live?to=Z", 404, "no station Z"),
        ("terminals/area/live?show=North", 404, "no area North"),
        ("terminals/area?show=North", 404, "no area North"),
        ("terminals/faults?show=North", 404, "no area North"),
        ("terminals/timetable?at=Z", 404, "no station Z"),
        ("terminals/board/more/yet", 404, "Not Found"),
        ("terminals/board?type=G", 422, "type"),
        ("terminals/board?lang=fr", 422, "lang"),
        ("terminals/faults/live?page=0", 422, "page"),
        ("terminals/timetable/live?day=2026-02-30", 422, "day"),
        (f"terminals/train?train={'9' * 41}", 422, "train"),
        ("static/routes.py", 404, "no such page"),
    ],
)
def test_a_wrong_address_is_told_its_cause(shared_server, address, status, cause):
    viewer = shared_server.client("viewer")
    response = viewer.get(f"{viewer.url}/{address}")
    assert response.status_code == status and cause in response.json()["error"]
    page = viewer.get(response.url, headers={"Accept": "text/html"})
    assert page.status_code == status and "<Z>" not in page.text
    assert page.text.startswith("<!doctype html>") and cause in words(page.text)


def test_a_chinese_browser_gets_chinese(shared_server):
    viewer = shared_server.client("viewer")
    viewer.headers["Accept-Language"] = "zh-TW,zh;q=0.9,en;q=0.8"
    assert "西 運行中" in words(live(viewer, "area"))
    assert "West" in words(live(viewer, "area", lang="en"))


def test_many_terminals_ask_the_centre_no_more_than_one_does(server, monkeypatch):
    monkeypatch.setattr(information, "ROUND_S", 3600)
    wait_for(lambda: any(getattr(each.__self__, "loaded", False) for each in server.context.hub.listeners))
    viewer, centre_host = server.client("viewer"), server.context.centre_host
    with patch.object(centre_host, "ask", wraps=centre_host.ask) as ask, ThreadPoolExecutor(8) as pool:
        asked = [(screen, code) for screen in ("board", "running", "arrivals") for code in "ABCD"] * 3
        assert all(pool.map(lambda each: live(viewer, each[0], station=each[1]), asked))
        assert viewer.get("/gtfs-realtime/trip-updates").content
    assert ask.call_count == 1


def test_the_technician_sees_servers_desks_and_links_and_is_told_when_there_is_no_centre(server):
    technician = server.client("technician")
    server.context.servers = (
        ServerView("one", "http://one", "1.0", "leading", 100),
        ServerView("two", "http://two", "1.1", "standby", 98),
        ServerView("three", "http://three", "1.0", "leading", 50, silent_s=60),
    )
    inject(server, Trouble.LINK, "C")
    server.run_until(at(8, 0))
    with server.client("dispatcher").stream():
        wait_for(lambda: "Desk 1 West dispatcher 127.0.0.1" in rows(technician, "technician"))
    seen = rows(technician, "technician")
    assert {"two http://two 1.1 2 s Standing by", "three http://three 1.0 – Silent", "Desk 2 East Nobody"} < set(seen)
    assert f"Database {server.database}" in seen and "link to Cedar is down" in seen[0]
    assert "Links 3 of 4 up" in words(live(technician, "technician"))
    server.stop_centre()
    assert "Stopped Database Answering Links Unknown" in words(live(technician, "technician"))
    assert technician.get(f"{server.url}/terminals/board/live").status_code == 503


def test_the_maintenance_peers_are_shown_with_their_plots(server):
    def hear(*peers, throws=()):
        update = Update(at(8, 0), links=LinkView((), maintenance=MaintenanceView(peers, throws)))
        server.context.centre_host.events.call_soon_threadsafe(server.context.hub.take, update)

    technician, circuit = server.client("technician"), next(iter(server.inputs.layout.circuits))
    health = LinkHealth("<monitor>", True, 1, 2, 0, 0, None)
    peer = PeerView(Kind.MONITORING, "B", health, circuits=(circuit,), decivolts=(150,))
    curve = (600, *[200] * 99, 0)
    hear(peer, throws=(ThrowView("B:P11", at(8, 0), 3, (curve,) * 3, curve, say("Slow")),))
    hear(replace(peer, decivolts=(75,), measured_s=10, faults=(say("Fuse"),)))
    shown = wait_for(lambda: "7.5 V" in (page := live(technician, "maintenance")) and page)
    curves = findall(r'points="([^"]*)"[^>]*stroke-width="1.6"', shown)
    assert len(curves) == 2 * 5, "each has a sample in the key"
    assert "48.0,26.4 410.0,97.4" in curves, "from the top of the scale to half of it"
    assert "&lt;monitor&gt;" in shown and "Slow" in shown and "4.0 s 2.0 A" in words(shown)
    assert "<monitor> Signal monitoring Fuse Birch Faults: 1" in rows(technician, "technician")
    hear(replace(peer, health=replace(health, up=False), decivolts=()))
    assert "7.5 V" not in wait_for(lambda: "Silent" in (page := live(technician, "maintenance")) and page)


def test_peers_are_listed_worst_first_and_below_the_station_links_whatever_order_they_are_heard_in(server):
    def peer(name, place, *faults):
        health = LinkHealth(name, True, 1, 2, 0, 0, None)
        return PeerView(Kind.MONITORING, place, health, faults, circuits=(next(iter(server.inputs.layout.circuits)),))

    peers = peer("peer-c", "C"), peer("peer-a", "A"), peer("peer-d", "D", say("Fuse")), peer("peer-b", "B")
    update = Update(at(8, 0), links=LinkView((), maintenance=MaintenanceView(peers)))
    server.context.centre_host.events.call_soon_threadsafe(server.context.hub.take, update)
    technician = server.client("technician")
    shown = wait_for(lambda: "peer-a" in (page := live(technician, "maintenance")) and page)
    assert findall(r"peer-(\w)", words(shown)) == ["d", "d", "a", "b", "c"]
    assert findall("<h2>(.*?)</h2>", live(technician, "technician"))[-2:] == ["Links", "Maintenance links"]


def test_the_technician_sees_each_field_links_counts_with_the_silent_ones_first(server):
    links = LinkView((LinkHealth("A", True, 1200, 1199, 1, 0, 0.012), LinkHealth("B", False, 9, 0, 8, 2, None)))
    server.context.centre_host.events.call_soon_threadsafe(server.context.hub.take, Update(at(8, 0), links=links))
    wanted, technician = (
        ["Birch 9 0 8 2 – Silent", "Alder 1,200 1,199 1 0 12 ms Connected"],
        server.client("technician"),
    )
    wait_for(lambda: "Round trip" in live(technician, "technician"))
    assert rows(technician, "technician")[-2:] == wanted
