from contextlib import ExitStack, closing

import pytest
import sqlalchemy as sa

from ars.journal.format.database import Journal
from ars.runtime.standby import lease as leasing
from ars.runtime.standby.election import Election
from ars.runtime.standby.lease import Lease
from ars.runtime.standby.roster import ServerView
from ars.runtime.standby.sharing import for_server
from ctc.base.problems import BadInput
from tests.kit.databases import postgresql_url
from tests.kit.field_process import PATIENCE_S, wait_for
from tests.kit.relay import Cable

LONG_S = 10 * PATIENCE_S


@pytest.fixture
def stack():
    with ExitStack() as opened:
        yield opened


def candidate(stack, database, name, lease_s):
    server = ServerView(name, f"https://{name}", "1", "standby")
    election = Election(f"{database}&application_name={name}", name, lease_s, lambda: server)
    election.stand()
    return stack.enter_context(closing(election))


def win(election):
    assert election.won.wait(PATIENCE_S)
    return election.lease


def test_a_lease_that_has_run_out_is_not_revived_by_a_late_answer(monkeypatch):
    lease = Lease(100, 2)
    monkeypatch.setattr(leasing, "now_s", lambda: 101.9)
    lease.renew(101)
    monkeypatch.setattr(leasing, "now_s", lambda: 102.9)
    assert lease.good()
    monkeypatch.setattr(leasing, "now_s", lambda: 103)
    lease.renew(102.9)
    assert not lease.good() and "out of touch" in str(lease.cause)


def test_a_leader_that_stands_down_is_followed_without_waiting_for_its_lease(stack):
    database = postgresql_url()
    lease = win(one := candidate(stack, database, "one", LONG_S))
    two = candidate(stack, database, "two", LONG_S)
    wait_for(lambda: [(each.machine, each.answers) for each in two.servers][1:] == [("two", True)])
    assert lease.good() and not two.won.is_set()
    one.stand_down()
    assert win(two).good() and not lease.good()


def test_a_leader_that_loses_the_lock_unawares_has_stopped_before_the_next_begins(stack):
    url = sa.make_url(database := postgresql_url())
    with closing(Cable([url.port])) as cable, Journal(database) as journal:
        one = candidate(stack, url.set(port=cable.ports[url.port]).render_as_string(), "unaware", 2)
        lease = win(one)
        two = candidate(stack, database, "two", LONG_S)
        cable.cut()
        with journal.database.reading() as connection:
            end = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'unaware'"
            connection.execute(sa.text(end))
        win(two)
        assert not lease.good()


def test_a_leader_that_froze_in_a_transaction_does_not_keep_the_next_waiting(stack):
    url = sa.make_url(database := postgresql_url())
    with closing(Cable([url.port])) as cable, Journal(f"{database}&application_name=frozen") as frozen:
        win(candidate(stack, url.set(port=cable.ports[url.port]).render_as_string(), "frozen", 1))
        with pytest.raises(BadInput, match="cannot be used"), frozen.database.writing():
            cable.cut()
            win(candidate(stack, database, "two", LONG_S))
            with Journal(f"{database}%20-clock_timeout%3D{PATIENCE_S}s") as journal:
                assert journal.lead().epoch == 1


def test_two_centres_in_different_schemas_each_have_a_leader(stack):
    leases = [win(candidate(stack, postgresql_url(), name, LONG_S)) for name in ("north", "south")]
    assert all(lease.good() for lease in leases)


def test_a_servers_url_keeps_its_password_and_its_own_limits():
    url = sa.make_url(for_server("postgres://lin:p%40ss@db/centre?connect_timeout=9"))
    assert (url.password, url.query["connect_timeout"], url.query["tcp_user_timeout"]) == ("p@ss", "9", "5000")
    assert [for_server(where) for where in ("postgres", "sqlite:///a.db")] == ["postgres", "sqlite:///a.db"]
