from contextlib import closing

from ctc.layout.load import load_layout
from tests.kit.railways import train
from tests.kit.server import PASSWORD, Server
from tests.kit.shared import ROOT
from ui.cli.inputs import Inputs
from ui.remote.connection import Connection


def test_a_desk_gets_a_track_graph_whole_and_the_old_route_says_where_it_is(tmp_path):
    laid = load_layout(ROOT / "data" / "examples" / "moorland.toml")
    trains = (train(laid.railway, 1, "WST 8:00", "EST 8:05", train_class=laid.railway.classes["*"]),)
    with (
        Server(tmp_path, inputs=Inputs(laid, trains, (), ())) as server,
        closing(Connection([server.url])) as connection,
    ):
        connection.log_in("supervisor", PASSWORD)
        assert connection.layout() == laid
        client = server.client("planner")
        assert connection.layout_tag == client.get("/snapshot").json()["layout"]
        refusal = client.get("/layout")
        assert refusal.status_code == 409 and "/api/v1/track-graph" in refusal.text


def test_both_routes_serve_a_railway_of_stations_and_lines_under_one_tag(server):
    old, new = (server.client("planner").get(path) for path in ("/layout", "/track-graph"))
    assert old.headers["etag"] == new.headers["etag"]
    assert new.json().keys() - old.json().keys() == {"boundaries", "drawn", "version"}
