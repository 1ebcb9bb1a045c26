"""Follows a centre's updates. It listens to every server, and believes the one that last sent a snapshot."""

from __future__ import annotations

from collections.abc import Callable
from threading import Condition, Event, Thread

import msgspec
from websockets.exceptions import ConnectionClosed, InvalidStatus, WebSocketException
from websockets.sync.client import ClientConnection, connect

from ars.desk.views import Update
from ctc.base.text import Text, say
from ui.remote.connection import CONNECT_S, Connection, refusal, unreachable
from ui.server import wire

SILENCE_S = 3 * wire.BEAT_S
RETRY_S = 0.5
MOST_BYTES = 256 << 20
ENDED = say("the session has ended; log in again")

_DECODER: msgspec.json.Decoder[wire.Message] = msgspec.json.Decoder(wire.Message)


class Stream:
    """Listeners are called on the stream's threads, one at a time.

    Those of the `link` are told why it broke, or None just before a snapshot.
    """

    def __init__(self, connection: Connection) -> None:
        self.updates: list[Callable[[Update], None]] = []
        self.link: list[Callable[[Text | None], None]] = []
        self.staffings: list[Callable[[wire.Staffing], None]] = []
        self.staffing: wire.Staffing | None = None
        self.cause: Text | None = None
        self._connection = connection
        self._changed, self._closed = Condition(), Event()
        self._source: str | None = None
        self._sequence = 0
        self._causes: dict[str, Text] = {}
        self._threads: list[Thread] = []

    def begin(self) -> None:
        """Ask for a snapshot."""
        with self._changed:
            self._source = None
            if not self._threads:
                self._threads = [Thread(target=self._keep, args=(url,), daemon=True) for url in self._connection.urls]
                for thread in self._threads:
                    thread.start()

    def await_sequence(self, sequence: int) -> None:
        with self._changed:
            self._changed.wait_for(lambda: self._source is None or self._sequence >= sequence, SILENCE_S)

    def close(self) -> None:
        with self._changed:
            self._closed.set()
            self._source = None
            self._changed.notify_all()

    def _keep(self, url: str) -> None:
        while not self._closed.is_set():
            token = self._connection.token
            if (cause := self._listen(url, token)) is None:
                continue
            self._lose(url, cause)
            while not self._closed.wait(RETRY_S) and cause == ENDED and token == self._connection.token:
                pass

    def _listen(self, url: str, token: str) -> Text | None:
        """Returns why it cannot go on, or None if it only needs a snapshot."""
        try:
            with self._open(url, token) as socket:
                while not self._closed.is_set():
                    message = _DECODER.decode(socket.recv(SILENCE_S, decode=False))
                    if isinstance(message, wire.Snapshot) and message.layout != self._connection.layout_tag:
                        return say("the server now has another railway; close this window and open it again")
                    if not self._take(url, message):
                        break
        except InvalidStatus as error:
            status = error.response.status_code
            return ENDED if status == 401 else refusal(url, status, bytes(error.response.body)).text
        except ConnectionClosed as error:
            return ENDED if error.rcvd and error.rcvd.code == wire.SESSION_ENDED else unreachable(url, error)
        except (OSError, WebSocketException, msgspec.DecodeError) as error:
            return unreachable(url, error)
        return None

    def _open(self, url: str, token: str) -> ClientConnection:
        return connect(
            f"ws{url.removeprefix('http')}{wire.API}/stream",
            ssl=self._connection.tls if url.startswith("https") else None,
            additional_headers={"Authorization": f"Bearer {token}"},
            proxy=None,
            compression=None,
            open_timeout=CONNECT_S,
            close_timeout=0,
            ping_interval=None,
            max_size=MOST_BYTES,
        )

    def _take(self, url: str, message: wire.Message) -> bool:
        """False if this server has a centre, and no other is being followed."""
        with self._changed:
            if isinstance(message, wire.Absent):
                self._lose(url, message.cause)
            elif isinstance(message, wire.Snapshot):
                self._causes.pop(url, None)
                self._source = self._connection.preferred = url
                self._tell(None)
            if url != self._source:
                return self._source is not None or url in self._causes
            if isinstance(message, wire.Snapshot | wire.Changed):
                for listener in self.updates:
                    listener(message.update)
                self._sequence = message.sequence
                self._changed.notify_all()
            elif isinstance(message, wire.Staffing):
                self.staffing = message
                for told in self.staffings:
                    told(message)
            return True

    def _lose(self, url: str, cause: Text) -> None:
        with self._changed:
            self._causes[url] = cause
            # That one server stands by is no news while the other may yet answer.
            everywhere = self._source is None and len(self._causes) == len(self._connection.urls)
            if url == self._source or everywhere:
                self._source = None
                causes = [self._causes[each] for each in (self._connection.preferred, url) if each in self._causes]
                if (cause := ENDED if ENDED in causes else causes[0]) != self.cause:
                    self._tell(cause)
                self._changed.notify_all()

    def _tell(self, cause: Text | None) -> None:
        self.cause = cause
        if not self._closed.is_set():
            for listener in self.link:
                listener(cause)
