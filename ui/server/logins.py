"""The open sessions. They are held in memory, so that desks work on while the database is down."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from ars.runtime.people.accounts import Accounts, digest_of
from ars.runtime.people.roles import Login, Role
from ctc.base.problems import BadInput

T = TypeVar("T")

REFRESH_S = 1.0


class Logins:
    """`fault` says why the database does not answer, if it does not. Whatever needs it then raises `BadInput`."""

    def __init__(self, accounts: Accounts) -> None:
        self.accounts = accounts
        self.fault: str | None = None
        self._by_digest = accounts.sessions()
        # One thread each: no stale list can overtake a fresh one, and hashing never takes more than one core.
        self._clerk, self._hasher = ThreadPoolExecutor(1, "sessions"), ThreadPoolExecutor(1, "passwords")

    def all(self) -> list[Login]:
        return list(self._by_digest.values())

    def find(self, token: str) -> Login | None:
        login = self._by_digest.get(digest_of(token))
        return login if login and login.expires_s > time.time() else None

    async def verify(self, name: str, password: str) -> Role | None:
        return await asyncio.get_running_loop().run_in_executor(self._hasher, self.accounts.verify, name, password)

    async def change(self, action: Callable[[Accounts], T]) -> T:
        """Do something to the accounts, and then read the sessions again."""

        def work() -> T:
            result = action(self.accounts)
            self._by_digest = self.accounts.sessions()
            return result

        return await asyncio.get_running_loop().run_in_executor(self._clerk, work)

    async def refresh(self) -> None:
        await self.change(lambda _: None)

    async def watch(self) -> None:
        """Another server, or `meetpass user`, may end a session."""
        while True:
            refreshing = asyncio.ensure_future(self.refresh())
            if not (await asyncio.wait([refreshing], timeout=3 * REFRESH_S))[0]:
                self.fault = self.fault or "the database does not answer"
            try:
                await refreshing
            except BadInput as bad:
                self.fault = bad.problems[0].cause
            else:
                self.fault = None
            await asyncio.sleep(REFRESH_S)

    def close(self) -> None:
        for pool in (self._clerk, self._hasher):
            pool.shutdown(wait=False, cancel_futures=True)
        self.accounts.close()
