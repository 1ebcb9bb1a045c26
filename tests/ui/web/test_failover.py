"""A terminal on two real servers that share PostgreSQL, over TLS."""

import shutil
import signal
import subprocess
import sys
from contextlib import ExitStack, closing

import pytest

from tests.kit.databases import postgresql_url
from tests.kit.field_process import wait_for
from tests.kit.server import PASSWORD, Client, add_users, write_inputs
from tests.kit.standby import Server
from tests.ui.web.reading import departures, enter
from ui.server.context import COOKIE

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="servers are forked")


@pytest.fixture
def tls(tmp_path, browser):
    """The options that serve it. The browser takes the certificate, which nobody has signed."""
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed")
    pem, key = tmp_path / "certificate.pem", tmp_path / "key.pem"
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=127.0.0.1"
    subprocess.run([*make.split(), "-out", pem, "-keyout", key], check=True, capture_output=True)
    browser.driver.execute_cdp_cmd("Security.setIgnoreCertificateErrors", {"ignore": True})
    yield "--certificate", pem, "--key", key
    browser.driver.execute_cdp_cmd("Security.setIgnoreCertificateErrors", {"ignore": False})


def test_a_board_keeps_its_login_and_its_notices_through_a_failover_over_tls(browser, tmp_path, tls):
    railway, timetable = write_inputs(tmp_path)
    (scenario := tmp_path / "scenario.csv").write_text("trouble,station,target,from,until,value\npoints,D,11,07:59,,\n")
    add_users(database := postgresql_url())
    day = "--railway", railway, "--timetable", timetable, "--scenario", scenario, "--at", "08:02", "--speed", 0
    with ExitStack() as stack:
        servers = []
        for name in ("one", "two"):
            server = stack.enter_context(closing(Server(tmp_path / f"{name}.log", "--database", database, *day, *tls)))
            server.url = server.url.replace("http:", "https:")
            servers.append(server.start())

        def roles():
            found = {server.health()["standing"]: server for server in servers}
            return found.keys() == {"leading", "standby"} and (found["leading"], found["standby"])

        leader, standby = wait_for(roles, "a leader and a standby")
        first, second = (stack.enter_context(closing(Client(each.url, "supervisor", ""))) for each in (leader, standby))
        wait_for(lambda: first.put("/faults/1/finding", json={"cause": "Ballast"}).is_success, "the fault")
        enter(first, train="1", station="C", cancelled=True)
        assert second.post("/notices", json={"text": "x"}).status_code == 503

        browser.open(f"{standby.url}/terminals/board?type=F&station=B")
        browser.submit(name="viewer", password=PASSWORD)
        browser.see(".warning", "Out of date")
        assert browser.driver.get_cookie(COOKIE)["secure"]
        leader.signal(signal.SIGKILL)
        browser.see("body:not(.stale) .board", "Ends at Cedar")

        wording = enter(second, train="1", station="C", text="Change for the bus")["wording"]
        assert wording["cancelled"] and departures(second, "C")["D"][0]["remarks"] == ["Change for the bus"]
        assert second.put("/faults/1/finding", json={"remark": "Cleared"}).is_success
        [fault] = (each for each in second.get("/faults").json() if each["kind"] == "points")
        assert fault["finding"] == {"cause": "Ballast", "remark": "Cleared"} and "cleared" not in fault
