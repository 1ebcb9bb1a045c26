"""Reads requests within limits, writes replies, and describes both for /openapi.json."""

from __future__ import annotations

import asyncio
from typing import Any, TypeVar

import msgspec
from fastapi import Request, Response

from ctc.base.text import Text, say
from ui.server.wire import Trouble

T = TypeVar("T")

MOST_BYTES = 256 << 10
UPLOAD_S = 30
JSON = "application/json"
REFERENCE = "#/components/schemas/{name}"


class Rejected(Exception):
    """Ends a request with this status. Nothing has changed."""

    def __init__(self, status: int, text: Text, headers: dict[str, str] | None = None) -> None:
        super().__init__(str(text))
        self.status, self.text, self.headers = status, text, headers

    def response(self) -> Response:
        return reply(Trouble(str(self.text), self.text), self.status, self.headers)


def malformed(cause: object) -> Rejected:
    return Rejected(422, say("the request is malformed: {cause}", cause=str(cause)[:300]))


def reply(value: object, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    return Response(msgspec.json.encode(value), status, headers, JSON)


async def read_bytes(request: Request, most_bytes: int = MOST_BYTES) -> bytes:
    too_large = Rejected(413, say("the request is larger than the limit of {size} kB", size=most_bytes >> 10))
    if int(request.headers.get("content-length", 0)) > most_bytes:
        raise too_large
    data = bytearray()
    try:
        async with asyncio.timeout(UPLOAD_S):
            async for chunk in request.stream():
                data += chunk
                if len(data) > most_bytes:
                    raise too_large
    except TimeoutError:
        raise Rejected(408, say("the request did not arrive within {seconds} s", seconds=UPLOAD_S)) from None
    return bytes(data)


def decoded(data: bytes, kind: type[T]) -> T:
    try:
        return msgspec.json.decode(data, type=kind)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise malformed(error) from None


async def read(request: Request, kind: type[T], most_bytes: int = MOST_BYTES) -> T:
    return decoded(await read_bytes(request, most_bytes), kind)


def described(takes: object = None, gives: object = None) -> dict[str, Any]:
    """Keywords for a route whose request and reply are msgspec types. `describe` puts their schemas in place."""
    status = 204 if gives is None else 200
    extra: dict[str, Any] = {"responses": {str(status): {"description": "Done."}}}
    if gives is not None:
        extra["responses"]["200"]["content"] = {JSON: {"schema": _mention(gives)}}
    if takes is not None:
        extra["requestBody"] = {"required": True, "content": {JSON: {"schema": _mention(takes)}}}
    return {"openapi_extra": extra, "status_code": status, "response_class": Response}


_MENTIONED: list[object] = [Trouble]


def _mention(kind: object) -> dict[str, int]:
    _MENTIONED.append(kind)
    return {"x-type": len(_MENTIONED) - 1}


def describe(document: dict[str, Any]) -> dict[str, Any]:
    schemas, components = msgspec.json.schema_components(_MENTIONED, ref_template=REFERENCE)
    trouble = {"description": "Why nothing was done.", "content": {JSON: {"schema": schemas[0]}}}
    for operation in (operation for path in document["paths"].values() for operation in path.values()):
        operation["responses"].pop("422", None)
        for body in (operation.get("requestBody", {}), *operation["responses"].values()):
            if "x-type" in (schema := body.get("content", {}).get(JSON, {}).get("schema", {})):
                body["content"][JSON]["schema"] = schemas[int(schema["x-type"])]
        operation["responses"]["default"] = trouble
    theirs = document.setdefault("components", {}).get("schemas", {})
    document["components"]["schemas"] = components | {k: v for k, v in theirs.items() if "ValidationError" not in k}
    return document
