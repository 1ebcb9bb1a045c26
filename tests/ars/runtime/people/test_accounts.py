# ruff: noqa: F401, F811
import pytest
import sqlalchemy as sa

from ars.runtime.people import accounts as module
from ars.runtime.people.accounts import PART, Accounts, digest_of
from ars.runtime.people.roles import Role
from ctc.base.problems import BadInput
from ctc.base.storage import Database
from tests.kit.databases import database_url
from tests.kit.server import PASSWORD, quick_hashing


@pytest.fixture
def accounts(database_url):
    with quick_hashing(), Accounts(database_url) as opened:
        assert opened.users() == {}, "there is no default user"
        opened.add("Mei", Role.DISPATCHER, PASSWORD)
        opened.add("林志明", Role.SUPERVISOR, "密碼１２３４５６")
        yield opened


def test_only_the_right_password_opens_a_name_however_the_keyboard_was_set(accounts):
    assert accounts.verify(" ＭＥＩ", PASSWORD) is Role.DISPATCHER
    assert accounts.verify("林志明", "密碼123456") is Role.SUPERVISOR
    for name, password in [("mei", ""), ("mei", PASSWORD.upper()), ("nobody", PASSWORD), ("mei' --", ""), ("\0", "")]:
        assert accounts.verify(name, password) is None


def test_the_database_holds_no_password_and_no_token(accounts, database_url):
    token = accounts.open_session("mei")
    with Database(database_url, PART) as database, database.reading() as connection:
        held = str([connection.execute(sa.text(f"SELECT * FROM people_{t}")).all() for t in ("users", "sessions")])
    assert "$argon2id$" in held and PASSWORD not in held and token not in held


def test_a_bad_name_or_password_changes_nothing(accounts):
    before = accounts.users()
    for name, password, cause in [
        ("mei", PASSWORD, "already a user"),
        ("two words", PASSWORD, "no spaces"),
        ("", PASSWORD, "1 to 40"),
        ("x" * 41, PASSWORD, "1 to 40"),
        ("new", "short", "8 to 256"),
        ("new", "x" * 257, "8 to 256"),
    ]:
        with pytest.raises(BadInput, match=cause):
            accounts.add(name, Role.VIEWER, password)
    with pytest.raises(BadInput, match="no user new"):
        accounts.set_role("new", Role.VIEWER)
    assert accounts.users() == before


def test_a_session_ends_when_it_is_revoked_or_old_or_its_user_changes(accounts):
    kept = digest_of(accounts.open_session("林志明"))
    for end in (
        lambda login: accounts.revoke(login.id),
        lambda login: accounts.revoke("MEI"),
        lambda login: accounts.set_password("mei", "another one"),
        lambda login: accounts.set_role("mei", Role.VIEWER),
        lambda login: accounts.remove("mei"),
    ):
        accounts.open_session("mei", life_s=0)
        token = accounts.open_session("mei", "Desk 1", "127.0.0.1")
        sessions = accounts.sessions()
        assert len(sessions) == 2
        end(sessions[digest_of(token)])
        assert list(accounts.sessions()) == [kept]


def test_whoever_sits_down_at_a_desk_relieves_the_last_person_there(accounts):
    for name, desk in [("mei", "Desk 1"), ("mei", "Desk 2"), ("林志明", "Desk 1")]:
        accounts.open_session(name, desk)
    seated = {(each.name, each.desk) for each in accounts.sessions().values()}
    assert seated == {
        ("mei", "Desk 2"),
        ("林志明", "Desk 1"),
    }


def test_a_users_sessions_do_not_pile_up(accounts, monkeypatch):
    monkeypatch.setattr(module, "MOST_SESSIONS", 3)
    tokens = [accounts.open_session("mei") for _ in range(5)]
    assert len(accounts.sessions()) == 3 and digest_of(tokens[-1]) in accounts.sessions()
