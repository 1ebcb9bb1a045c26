"""Every route and every command, with every role, with no login, and from a desk that has not got the area."""

from typing import get_args

import msgspec
import pytest
from websockets.exceptions import InvalidStatus

from ars.desk import commands as c
from ars.desk.advice import Optimising
from ars.journal.format import records as r
from ars.journal.format.database import Journal
from ars.runtime.people.roles import GIVEN_BY, Role
from ctc.base.refusal import Reason
from ctc.layout.elements import Lie
from ctc.model.alarms import AlarmKind
from ctc.model.messages import Control, IndicationKind, State
from ctc.model.scenario import Incident, Trouble
from ctc.protocols.otc.views import Action
from tests.kit.server import PASSWORD, Server, next_message
from ui.server import wire

ROLES = {role.value for role in Role}
PUBLIC = ROLES | {None}
DESK, SUPERVISOR, PLANNER = {"dispatcher", "supervisor"}, {"supervisor"}, {"planner"}
STAFF = {"technician", "supervisor"}
V = wire.API

# Who gets past the door, and a body to send. What the route then answers may be anything but 401, 403 and 5xx.
ROUTES = {
    ("GET", "/health"): (PUBLIC, None),
    ("GET", "/metrics"): (PUBLIC, None),
    ("GET", "/"): (PUBLIC, None),
    ("GET", "/terminals"): (PUBLIC, None),
    ("GET", "/static/{name}"): (PUBLIC, None),
    ("POST", "/terminals/token"): (PUBLIC, None),
    ("DELETE", "/terminals/token"): (PUBLIC, None),
    ("GET", "/terminals/{screen}"): (ROLES, None),  # tests/ui/web has the screens that are for some roles only.
    ("GET", "/terminals/{screen}/live"): (ROLES, None),
    ("GET", f"{V}/departures/{{station}}"): (ROLES, None),
    ("GET", f"{V}/gtfs-realtime/trip-updates"): (ROLES, None),
    ("GET", f"{V}/notices"): (ROLES, None),
    ("POST", f"{V}/notices"): (DESK, {"text": "Mind the gap"}),
    ("DELETE", f"{V}/notices/{{number}}"): (DESK, None),
    ("GET", f"{V}/faults"): (ROLES, None),
    ("GET", f"{V}/faults/{{number}}/finding"): (ROLES, None),
    ("PUT", f"{V}/faults/{{number}}/finding"): (STAFF, {"cause": "ice"}),
    ("GET", f"{V}/desks"): (PUBLIC, None),
    ("POST", f"{V}/session"): (PUBLIC, {"name": "viewer", "password": PASSWORD}),
    ("GET", f"{V}/session"): (ROLES, None),
    ("DELETE", f"{V}/session"): (ROLES, None),
    ("GET", f"{V}/sessions"): (STAFF, None),
    ("DELETE", f"{V}/sessions/{{which}}"): (STAFF, None),
    ("GET", f"{V}/layout"): (ROLES, None),
    ("GET", f"{V}/track-graph"): (ROLES, None),
    ("GET", f"{V}/snapshot"): (ROLES, None),
    ("GET", f"{V}/trains"): (ROLES, None),
    ("GET", f"{V}/trains/{{number}}"): (ROLES, None),
    ("POST", f"{V}/commands"): (DESK, {"type": "ReleaseTrain", "train": "1"}),
    ("POST", f"{V}/previews"): (DESK, {"type": "SetRoutes", "routes": ["B:1R-T1"]}),
    ("POST", f"{V}/what-ifs"): (DESK, {"command": {"type": "HoldTrain", "train": "1", "place": "B"}}),
    ("GET", f"{V}/situation"): (DESK, None),
    ("GET", f"{V}/catenary"): (ROLES, None),
    ("PUT", f"{V}/catenary/{{section}}"): (STAFF, {"on": True}),
    ("GET", f"{V}/areas"): (ROLES, None),
    ("GET", f"{V}/areas/{{area}}/handover"): (ROLES, None),
    ("PUT", f"{V}/areas/{{area}}/offer"): (DESK, {"desk": "Spare 1"}),
    ("DELETE", f"{V}/areas/{{area}}/offer"): (DESK, None),
    ("POST", f"{V}/areas/{{area}}/take"): (SUPERVISOR, {}),  # Nothing has been offered to the dispatcher.
    ("GET", f"{V}/plans"): (ROLES, None),
    ("GET", f"{V}/plans/{{slot}}"): (ROLES, None),
    ("GET", f"{V}/plans/{{slot}}/versions"): (ROLES, None),
    ("PUT", f"{V}/plans/{{slot}}"): (PLANNER, {"plan": {}, "based_on": 0}),
    ("POST", f"{V}/plans/{{slot}}/replace"): (PLANNER, {"way": "clear", "based_on": 0}),
    ("GET", f"{V}/calendar"): (ROLES, None),
    ("POST", f"{V}/calendar"): (PLANNER, {"day": "2026-10-10", "slot": "sunday"}),
    ("DELETE", f"{V}/calendar/{{day}}"): (PLANNER, None),
    ("GET", f"{V}/days"): (ROLES, None),
    ("GET", f"{V}/days/{{key}}/record"): (ROLES, None),
    ("GET", f"{V}/days/{{key}}/journal"): (SUPERVISOR, None),
    ("GET", f"{V}/days/{{key}}/notes"): (ROLES, None),
    ("POST", f"{V}/days/{{key}}/notes"): (SUPERVISOR, {"incident": "x", "code": "crew", "text": ""}),
}
GAPS = {
    "name": "page.css",
    "screen": "board",
    "station": "B",
    "which": "nobody",
    "number": "1",
    "section": "A:OH",
    "area": "West",
    "slot": "monday",
    "day": "2026-10-10",
    "key": "2026-07-01",
}

# Each is in the area West.
DISPATCHING = (
    *(c.SetRoutes(("B:1R-T1",)), c.CancelRoute("B:1R"), c.StoreRoute("B:1L-T2"), c.UnstoreRoute("B:1L-T2")),
    c.AreaAutomatic("West"),
    *(c.Follow("B:1R", False), c.ThrowPoints("B:P11", Lie.NORMAL), c.Permit(IndicationKind.CALL, "B", True)),
    *(c.SetMode("B", State.CENTRAL), c.BlockSegment("B:T2", "works"), c.LiftBlock("B:T2")),
    c.ReviseBlock("B:T2", 36000),
    *(
        c.VouchDirection("A-B:L1", True),
        c.VouchClear("B:1T"),
        c.SignalAutomatic("B:1R", True),
        c.TrainAutomatic("1", True),
    ),
    *(c.InsertNumber("B:T1/W1", "7"), c.ChangeNumber("1", "2"), c.MoveNumber("1", "B:T1/W1"), c.SwapNumbers("1", "1")),
    *(c.HoldTrain("1", "B"), c.ReleaseTrain("1"), c.ChangeTrack("1", "B:T2"), c.MoveMeet("1", "2", "B")),
    *(c.AddStop("1", "B"), c.SkipStop("1", "B"), c.NextWorking("2", "9"), c.TurnShort("1", "B")),
    *(c.AddTrain("9", "1131", ("A", "D"), 36_000), c.CancelTrain("1"), c.DeleteNumber("1")),
    c.UseRadio("1", Action.STATUS),
    *(c.Acknowledge(0), c.SetOptimising("West", Optimising.OFF)),
)
FAULT = Incident(Trouble.STATION, "B")
ANYWHERE = {
    c.SetDelayThreshold(1, 120): SUPERVISOR,
    c.SetPace(0): SUPERVISOR,
    c.Inject(FAULT): SUPERVISOR,
    c.Repair(FAULT): SUPERVISOR,
    c.WorkLocally(Control(IndicationKind.POINTS, "B:P11", State.NORMAL)): SUPERVISOR,
    c.ReportPower("A:OH", True): STAFF,
    c.AnswerAdvice(0, True): DESK,
    c.LoadDay(()): set(),
    c.ReportPlans(AlarmKind.TIMETABLE, "plans"): set(),
    c.HandOver("West", "Desk 2"): set(),
    c.Revise(()): set(),
    c.ReportRadios(True): set(),
}


@pytest.fixture
def server(tmp_path):
    with Server(tmp_path) as running:
        yield running


def test_every_route_admits_its_roles_and_no_others(server):
    anonymous = server.client()
    paths = anonymous.get(f"{server.url}/openapi.json").json()["paths"]
    assert {(method.upper(), path) for path, methods in paths.items() for method in methods} == set(ROUTES)
    for name in (None, *sorted(ROLES)):
        # The supervisor too sits at the desk that has the area.
        client = server.client(name, "Desk 1" if name in DESK else "")
        for method, path in sorted(ROUTES, key=lambda route: route == ("DELETE", f"{V}/session")):
            admitted, body = ROUTES[method, path]
            response = client.request(method, server.url + path.format_map(GAPS), json=body)
            client.cookies.clear()
            if name in admitted:
                assert response.status_code not in (401, 403) and response.status_code < 500, (
                    name,
                    path,
                    response.text,
                )
            else:
                assert response.status_code == (403 if name else 401), (name, method, path, response.text)
                assert response.json()["error"]


def test_a_desk_cannot_preview_offer_or_take_in_anothers_area(server):
    other = server.client("other")
    for method, path in ROUTES:
        if path.endswith(("previews", "offer", "take")):
            response = other.request(method, server.url + path.format_map(GAPS), json=ROUTES[method, path][1])
            assert response.status_code == 403, (method, path)


def test_the_stream_is_for_every_role_and_needs_a_login(server):
    for name in ROLES:
        with server.client(name).stream() as stream:
            assert isinstance(next_message(stream), wire.Snapshot)
    with pytest.raises(InvalidStatus, match="401"), server.client().stream():
        pass


def test_every_command_is_taken_only_from_its_roles_and_the_desk_that_has_the_area(server):
    tried = {type(command) for command in (*DISPATCHING, *ANYWHERE)}
    assert tried >= set(GIVEN_BY)
    clients = {name: server.client(name) for name in (*ROLES, "other", None)}
    clients["deskless"] = server.client("dispatcher", "")
    assert clients["supervisor"].command(c.Inject(Incident(Trouble.STATION, "A"))) == c.ACCEPTED
    server.run_until(8 * 3600 - 20)
    given = [("supervisor", "Supervisor 1", c.Inject(Incident(Trouble.STATION, "A")))]

    def attempt(command, admitted):
        for name in sorted(clients, key=lambda name: name in admitted):
            response = clients[name].give(command)
            assert response.status_code == (200 if name in admitted else 403 if name else 401), (name, command)
            if name in admitted and not isinstance(command, c.SetPace):
                login = clients[name].get("/session").json()
                given.append((login["name"], login["desk"], command))

    for command in DISPATCHING:
        attempt(command, {"dispatcher"})
    assert clients["supervisor"].post("/areas/West/take", json={}).status_code == 204
    given.append(("supervisor", "Supervisor 1", c.HandOver("West", "Supervisor 1", forced=True)))
    for command in DISPATCHING:
        if not isinstance(command, c.TrainAutomatic | c.ChangeNumber | c.ReleaseTrain | c.CancelTrain | c.DeleteNumber):
            attempt(command, {"supervisor"})
    for command, admitted in ANYWHERE.items():
        attempt(command, {"supervisor", "other"} if admitted is DESK else admitted)
    for kind in set(get_args(c.Command)) - tried:
        body = {"type": kind.__name__, **{field.name: [] for field in msgspec.structs.fields(kind) if field.required}}
        assert {client.post("/commands", json=body).status_code for client in clients.values()} <= {401, 403, 422}

    with Journal(server.database) as journal:
        records = [record for page in journal.recordings()[-1].log_after(-1) for record in r.records(page, "")]
    commands = [record for record in records if isinstance(record, r.Commanded | r.Instructed)]
    barred = [each for each in commands if each.answer.refusal and each.answer.refusal.reason is Reason.NO_PERMISSION]
    assert all(isinstance(each, r.Instructed) for each in barred)
    assert {("other", "Desk 2"), ("dispatcher", "Desk 1")} <= {
        (each.caller.operator, each.caller.desk) for each in barred
    }
    assert [(each.caller.operator, each.caller.desk, each.command) for each in commands if each not in barred] == given
