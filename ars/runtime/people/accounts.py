"""Users and their sessions, in the database. It holds no password and no token, only their hashes."""

from __future__ import annotations

import re
import secrets
import time
import unicodedata
from hashlib import sha256
from pathlib import Path
from typing import Self

import sqlalchemy as sa
from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from ars.runtime.people.roles import Login, Role
from ctc.base.storage import Database, Part

PART = Part("users", Path(__file__).parent / "migrations")
HASHER = PasswordHasher()  # Argon2id, with the second set of parameters that RFC 9106 recommends.
SHIFT_S = 16 * 3600
LEAST_PASSWORD, MOST_PASSWORD = 8, 256
MOST_SESSIONS = 500  # Of one user. A further one ends the oldest.
ID_LETTERS = 12

_NAME = re.compile(r"\w[\w.@-]{0,39}")
_USERS = sa.table("people_users", *map(sa.column, ("name", "role", "password_hash")))
_SESSIONS = sa.table(
    "people_sessions",
    *map(sa.column, ("digest", "name", "desk", "address")),
    *(sa.column(name, sa.BigInteger) for name in ("began_s", "expires_s")),
)


def digest_of(token: str) -> str:
    return sha256(token.encode(errors="replace")).hexdigest()


def user_name(typed: str) -> str:
    """The same in any case, and in the full-width letters of a Chinese keyboard."""
    return unicodedata.normalize("NFKC", typed).strip().lower()


class Accounts:
    """Raises `BadInput`. A change to a user's password or role ends that user's sessions."""

    def __init__(self, where: str | Path | None, *, create: bool = True) -> None:
        self._database = Database(where, PART, create=create)
        self.name = self._database.name

    def close(self) -> None:
        self._database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def users(self) -> dict[str, Role]:
        with self._database.reading() as connection:
            rows = connection.execute(sa.select(_USERS.c.name, _USERS.c.role).order_by(_USERS.c.name))
            return {name: Role(role) for name, role in rows}

    def add(self, name: str, role: Role, password: str) -> None:
        name, hashed = self._valid(name), self._hashed(password)
        with self._database.writing() as connection:
            if connection.scalar(sa.select(_USERS.c.name).where(_USERS.c.name == name)):
                raise self._database.refuse(f"there is already a user {name}")
            connection.execute(_USERS.insert().values(name=name, role=role.value, password_hash=hashed))

    def set_password(self, name: str, password: str) -> None:
        self._change(name, _USERS.update().values(password_hash=self._hashed(password)))

    def set_role(self, name: str, role: Role) -> None:
        self._change(name, _USERS.update().values(role=role.value))

    def remove(self, name: str) -> None:
        self._change(name, _USERS.delete())

    def verify(self, name: str, password: str) -> Role | None:
        """It takes as long for a name that nobody has."""
        name, password, row = user_name(name), unicodedata.normalize("NFKC", password), None
        if _NAME.fullmatch(name):
            with self._database.reading() as connection:
                row = connection.execute(sa.select(_USERS).where(_USERS.c.name == name)).first()
        if row is None:
            HASHER.hash(password)
            return None
        try:
            HASHER.verify(row.password_hash, password)
        except (VerificationError, InvalidHashError):
            return None
        return Role(row.role)

    def open_session(self, name: str, desk: str = "", address: str = "", life_s: int = SHIFT_S) -> str:
        """Returns its token. Whoever else had a session at the desk is relieved."""
        name, token, now_s, columns = self._valid(name), secrets.token_urlsafe(32), int(time.time()), _SESSIONS.c
        row = {"digest": digest_of(token), "name": name, "desk": desk, "address": address}
        surplus = sa.select(columns.digest).where(columns.name == name).order_by(columns.began_s.desc())
        with self._database.writing() as connection:
            if not connection.scalar(sa.select(_USERS.c.name).where(_USERS.c.name == name)):
                raise self._database.refuse(f"there is no user {name}")
            connection.execute(_SESSIONS.delete().where(columns.expires_s <= now_s))
            connection.execute(_SESSIONS.delete().where(columns.digest.in_(surplus.offset(MOST_SESSIONS - 1))))
            if desk:
                connection.execute(_SESSIONS.delete().where(columns.desk == desk, columns.name != name))
            connection.execute(_SESSIONS.insert().values(began_s=now_s, expires_s=now_s + life_s, **row))
        return token

    def sessions(self) -> dict[str, Login]:
        """By the digests of their tokens, the oldest first."""
        query = sa.select(_SESSIONS, _USERS.c.role).join_from(_SESSIONS, _USERS, _SESSIONS.c.name == _USERS.c.name)
        with self._database.reading() as connection:
            rows = connection.execute(query.where(_SESSIONS.c.expires_s > int(time.time())).order_by("began_s"))
            return {
                digest: Login(digest[:ID_LETTERS], name, Role(role), *rest) for digest, name, *rest, role in rows.all()
            }

    def revoke(self, id_or_name: str) -> int:
        """Ends one session, or all of a user's. Returns how many."""
        if not _NAME.fullmatch(wanted := user_name(id_or_name)):
            return 0
        which = sa.or_(sa.func.substr(_SESSIONS.c.digest, 1, ID_LETTERS) == wanted, _SESSIONS.c.name == wanted)
        with self._database.writing() as connection:
            return connection.execute(_SESSIONS.delete().where(which)).rowcount

    def _change(self, name: str, statement: sa.Update | sa.Delete) -> None:
        name = self._valid(name)
        with self._database.writing() as connection:
            connection.execute(_SESSIONS.delete().where(_SESSIONS.c.name == name))
            if not connection.execute(statement.where(_USERS.c.name == name)).rowcount:
                raise self._database.refuse(f"there is no user {name}")

    def _valid(self, name: str) -> str:
        if not _NAME.fullmatch(name := user_name(name)):
            raise self._database.refuse("a user's name is 1 to 40 letters, digits and . _ - @, with no spaces")
        return name

    def _hashed(self, password: str) -> str:
        if not LEAST_PASSWORD <= len(password) <= MOST_PASSWORD or not password.isprintable():
            raise self._database.refuse(f"a password is {LEAST_PASSWORD} to {MOST_PASSWORD} printable characters")
        return HASHER.hash(unicodedata.normalize("NFKC", password))
