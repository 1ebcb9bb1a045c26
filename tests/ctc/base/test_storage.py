import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
import sqlalchemy as sa

from ars.journal.format.database import PART as JOURNAL
from ctc.base.problems import BadInput
from ctc.base.storage import Database, Part
from tests.kit.databases import database_url  # noqa: F401

# ruff: noqa: F811


def part(folder, name, *statements):
    (folder := folder / f"{name}{len(statements)}").mkdir(exist_ok=True)
    for n, statement in enumerate(statements, 1):
        before = f"{n - 1:04}" if n > 1 else None
        (folder / f"{n:04}_step.py").write_text(
            f"from alembic import op\nrevision = '{n:04}'\ndown_revision = {before!r}\n"
            f"def upgrade():\n    op.execute({statement!r})\n"
        )
    return Part(name, folder)


CREATE, FILL = "CREATE TABLE trains (n INTEGER)", "INSERT INTO trains VALUES (7)"


def numbers(database):
    with database.reading() as connection:
        return list(connection.scalars(sa.text("SELECT n FROM trains")))


def test_parts_share_a_database_and_each_is_upgraded_once(database_url, tmp_path):
    Database(database_url, part(tmp_path, "plans", CREATE)).close()
    Database(database_url, part(tmp_path, "journal", "CREATE TABLE events (n INTEGER)")).close()
    for _ in range(2):
        with Database(database_url, part(tmp_path, "plans", CREATE, FILL)) as database:
            assert numbers(database) == [7]
    with pytest.raises(BadInput, match="a newer meetpass"):
        Database(database_url, part(tmp_path, "plans", CREATE))


def test_an_upgrade_that_fails_leaves_the_old_version(database_url, tmp_path):
    Database(database_url, part(tmp_path, "plans", CREATE)).close()
    with pytest.raises(BadInput, match="cannot be used"):
        Database(database_url, part(tmp_path, "plans", CREATE, FILL, "NONSENSE"))
    with Database(database_url, part(tmp_path, "plans", CREATE)) as database:
        assert numbers(database) == []


def test_writers_take_turns(database_url, tmp_path):
    plans = part(tmp_path, "plans", CREATE, FILL)

    def add_one(_):
        with Database(database_url, plans) as database, database.writing() as connection:
            n = connection.scalar(sa.text("SELECT n FROM trains"))
            connection.execute(sa.text("UPDATE trains SET n = :n"), {"n": n + 1})

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add_one, range(8)))
    with Database(database_url, plans) as database:
        assert numbers(database) == [15]


@pytest.mark.parametrize("kind", ["text", "one byte", "another program's", "newer"])
def test_a_file_that_is_refused_is_not_touched(tmp_path, kind):
    path = tmp_path / "some.db"
    if kind == "newer":
        Database(path, part(tmp_path, "plans", CREATE, FILL)).close()
    elif kind == "another program's":
        with closing(sqlite3.connect(path)) as other:
            other.execute("CREATE TABLE songs (title TEXT)")
    else:
        path.write_text("x" if kind == "one byte" else "train,station\n" * 99)
    before = path.read_bytes()
    with pytest.raises(BadInput, match="a newer meetpass" if kind == "newer" else "not a meetpass database"):
        Database(path, part(tmp_path, "plans", CREATE))
    assert path.read_bytes() == before


def test_looking_for_a_database_does_not_make_one(tmp_path):
    with pytest.raises(BadInput, match="no such database"):
        Database(tmp_path / "none.db", part(tmp_path, "plans", CREATE), create=False)
    assert not (tmp_path / "none.db").exists()


def test_a_message_never_shows_a_password(tmp_path):
    with pytest.raises(BadInput, match="not a known kind") as bad:
        Database("nosuch://planner:secret@127.0.0.1/plans?password=secret", part(tmp_path, "plans", CREATE))
    assert "secret" not in str(bad.value)


def test_sqlite_is_told_to_flush_the_drives_own_cache(tmp_path):
    with Database(tmp_path / "db", JOURNAL) as database, database.reading() as connection:
        assert connection.exec_driver_sql("PRAGMA fullfsync").scalar() == 1
