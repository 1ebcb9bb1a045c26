"""Requests to a centre, which may have two servers. Each goes to whichever of them can answer it."""

from __future__ import annotations

import ssl
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any, TypeVar
from urllib.parse import quote, urlsplit

import httpx
import msgspec

from ars.runtime.people.roles import Login
from ctc.base.problems import BadInput, Problem
from ctc.base.text import Text, say
from ctc.layout import stored
from ctc.layout.layout import Layout
from ui.server import wire

T = TypeVar("T")

CONNECT_S = 2.0
ANSWER_S = 30.0


class Failed(Exception):
    """The server said no. `status` is 0 if none answered, and then what was asked may or may not have been done."""

    def __init__(self, text: Text, status: int = 0, body: bytes = b"") -> None:
        super().__init__(str(text))
        self.text, self.status, self.body = text, status, body


def server_url(given: str) -> str:
    """Raises `BadInput`."""
    url = given.strip()
    with suppress(ValueError, httpx.InvalidURL):
        parts = urlsplit(url := url if "://" in url else f"http://{url}")
        if parts.scheme in ("http", "https") and httpx.URL(url).host and parts.port != 0 and "@" not in url:
            return parts._replace(path=parts.path.rstrip("/"), query="", fragment="").geturl()
    raise BadInput([Problem("--connect", "this is not a server's address; write one such as https://centre:8470")])


def step(name: object) -> str:
    """A name as one step of a path."""
    return quote(str(name), safe="")


class Connection:
    """Any thread may use it. `renew` is called when the session has ended, and says whether there is a new one.

    A certificate is checked against the system's authorities, or those in the file that SSL_CERT_FILE names.
    """

    def __init__(self, urls: Sequence[str]) -> None:
        self.urls = tuple(dict.fromkeys(map(server_url, urls)))
        self.preferred = self.urls[0]
        self.tls = ssl.create_default_context() if any(url.startswith("https") for url in self.urls) else None
        self.token = self.layout_tag = ""
        self.login: Login | None = None
        self.renew: Callable[[], bool] = lambda: False
        # With no https address there is nothing to verify, and no authorities need be loaded.
        self._http = httpx.Client(verify=self.tls or False, trust_env=False)

    def log_in(self, name: str, password: str, desk: str = "") -> None:
        admission = self.fetch(wire.Admission, "POST", "/session", wire.Credentials(name, password, desk))
        self._http.cookies.clear()
        self.token, self.login = admission.token, admission.login

    @property
    def admitted(self) -> Login:
        assert self.login is not None
        return self.login

    def layout(self) -> Layout:
        try:
            response = self.request("GET", "/track-graph")
        except Failed as failed:
            if failed.status != 404:
                raise
            response = self.request("GET", "/layout")  # A server of API revision 1.0.
        self.layout_tag = response.headers.get("etag", "")
        return stored.from_stored(self.decode(response, stored.GraphLayout))

    def close(self) -> None:
        self.renew = lambda: False
        if self.token:
            with suppress(Failed):
                self.request("DELETE", "/session", answer_s=CONNECT_S)
        self._http.close()

    def fetch(self, kind: type[T], method: str, path: str, body: object = None, **query: Any) -> T:
        return self.decode(self.request(method, path, body, query), kind)

    def decode(self, response: httpx.Response, kind: type[T]) -> T:
        try:
            return msgspec.json.decode(response.content, type=kind)
        except (msgspec.DecodeError, UnicodeDecodeError):
            raise Failed(_stranger(self.preferred)) from None

    def request(
        self,
        method: str,
        path: str,
        body: object = None,
        query: Mapping[str, Any] | None = None,
        *,
        key: str = "",
        answer_s: float = ANSWER_S,
    ) -> httpx.Response:
        """Raises `Failed`. A POST that may have arrived goes to the next server only if it has a `key`."""
        content = None if body is None else msgspec.json.encode(body)
        headers = {"Authorization": f"Bearer {self.token}".strip(), wire.REQUEST_HEADER: key}
        options: dict[str, Any] = {"content": content, "params": query, "headers": headers}
        failures = []
        for url in sorted(self.urls, key=lambda url: url != self.preferred):
            try:
                timeout = httpx.Timeout(answer_s, connect=CONNECT_S)
                response = self._http.request(method, url + wire.API + path, timeout=timeout, **options)
            except (httpx.HTTPError, RuntimeError) as error:
                failures.append(Failed(unreachable(url, error)))
                arrived = not isinstance(error, httpx.ConnectError | httpx.ConnectTimeout)
                if arrived and method == "POST" and not key and path != "/session":
                    break
                continue
            if response.is_success:
                self.preferred = url
                return response
            failure = refusal(url, response.status_code, response.content)
            if failure.status == 401 and path != "/session" and self.renew():
                return self.request(method, path, body, query, key=key, answer_s=answer_s)
            if failure.status not in (0, 503):
                raise failure
            failures.append(failure)
        raise failures[0]

    @contextmanager
    def as_bad_input(self) -> Iterator[None]:
        try:
            yield
        except Failed as failed:
            raise BadInput([Problem(self.preferred, str(failed))]) from None


def refusal(url: str, status: int, body: bytes) -> Failed:
    try:
        return Failed(msgspec.json.decode(body, type=wire.Trouble).text, status, body)
    except (msgspec.DecodeError, UnicodeDecodeError):
        return Failed(_stranger(url))


def unreachable(url: str, error: Exception) -> Text:
    if "CERTIFICATE_VERIFY_FAILED" in str(error):
        return say("the certificate of {url} is not trusted; SSL_CERT_FILE can name its authority", url=url)
    return say("the server at {url} does not answer", url=url)


def _stranger(url: str) -> Text:
    return say("what answers at {url} is not a meetpass server of this version", url=url)
