from contextlib import closing

import httpx
import pytest

from ars.desk import commands as c
from ars.desk.changes import Changes
from ctc.base.problems import BadInput
from ctc.base.refusal import Reason
from tests.kit.field_process import PATIENCE_S, wait_for
from tests.kit.server import Server
from ui.remote import door as module
from ui.remote.connection import Connection, Failed
from ui.remote.door import RemoteDoor


class Follower:
    def __init__(self, door):
        self.picture, self.cause = None, None
        door.watch_link(self._link)
        door.follow(lambda update: self.picture.add(update))
        wait_for(lambda: self.picture and self.picture.trains)

    def _link(self, cause):
        self.picture, self.cause = None if cause else Changes(), cause


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """A loaded machine must not look like a dead server."""
    monkeypatch.setattr(module, "GOOD_FOR_S", PATIENCE_S)
    monkeypatch.setattr("ui.remote.stream.SILENCE_S", PATIENCE_S)


def test_the_door_gives_the_same_answers_over_the_network(server, log_in):
    with closing(RemoteDoor(log_in("dispatcher"))) as door:
        desk, near = Follower(door), server.live
        assert door.layout == near.layout
        assert door.send(c.HoldTrain("1", "B")).result() == c.ACCEPTED
        assert desk.picture.trains["1"].held, "the effect comes before the answer"
        for ask in (
            lambda each: each.detail("1"),
            lambda each: each.detail("no/such?train"),
            lambda each: each.details(),
            lambda each: each.details(0, ["2"]),
            lambda each: each.details(0, []),
            lambda each: each.details(1),
            lambda each: each.preview(c.SetRoutes(("B:1L-T1", "B:1R-T1"))),
            lambda each: each.send(c.LiftBlock("A:T1")),
        ):
            assert ask(door).result() == ask(near).result()
        for refused in (door.send(c.HoldTrain("1", "C")), door.preview(c.SetRoutes(("C:1R-T1",)))):
            refusal = refused.result().refusal
            assert (refusal.reason, str(refusal.text)) == (Reason.NO_PERMISSION, "area East is worked from Desk 2")


def test_a_command_whose_answer_is_lost_is_sent_again_and_runs_once(log_in, monkeypatch):
    with closing(RemoteDoor(connection := log_in("dispatcher"))) as door:
        request, sent = connection._http.request, []

        def lossy(*arguments, **options):
            sent.append(request(*arguments, **options))
            if len(sent) == 1:
                raise httpx.ReadTimeout("lost")
            return sent[-1]

        monkeypatch.setattr(connection._http, "request", lossy)
        assert door.send(c.BlockSegment("B:T2", "works")).result() == c.ACCEPTED and len(sent) >= 2
        assert door.send(c.BlockSegment("B:T2", "works")).result().refusal.reason is Reason.ALREADY


def test_a_desk_moves_to_whichever_server_has_the_centre(server, log_in, tmp_path):
    with (
        Server(tmp_path, hosted=False) as standby,
        closing(RemoteDoor(log_in("dispatcher", standby.url, server.url))) as door,
    ):
        desk = Follower(door)
        assert door.send(c.HoldTrain("1", "B")).result() == c.ACCEPTED
        server.stop_centre()
        assert str(wait_for(lambda: desk.cause)) == "the centre has stopped"
        waiting = door.send(c.BlockSegment("B:T2", "works"))
        standby.start_centre()
        assert waiting.result() == c.ACCEPTED
        assert wait_for(lambda: desk.picture and desk.picture.trains)["1"].held


def test_a_command_that_cannot_be_delivered_in_time_is_never_sent_later(server, log_in, monkeypatch):
    monkeypatch.setattr(module, "GOOD_FOR_S", 0.3)
    with closing(RemoteDoor(log_in("dispatcher"))) as door:
        desk = Follower(door)
        server.stop_centre()
        assert door.send(c.HoldTrain("1", "B")).result().outcome is c.Outcome.REFUSED
        wait_for(lambda: desk.cause)
        server.start_centre()
        assert not wait_for(lambda: desk.picture and desk.picture.trains)["1"].held


def test_a_wrong_address_is_explained(server):
    for url in ("ftp://centre", "http://", "http://centre:port", "http://name:secret@centre"):
        with pytest.raises(BadInput, match="not a server's address"):
            Connection([url])
    with closing(Connection([server.url.removeprefix("http://")])) as connection:
        assert "Desk 1" in connection.fetch(list[str], "GET", "/desks")
        server.__exit__()
        with pytest.raises(Failed, match="does not answer"):
            connection.log_in("viewer", "password")
