"""What every route shares: JSON and binary answers, strict JSON bodies, and the caller's key."""

import hashlib
import io
from collections.abc import Callable, Coroutine, Mapping
from typing import Annotated, Any

import numpy as np
import orjson
from anyio import to_thread
from fastapi import APIRouter, Depends, Request, Response
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer
from numpy.typing import NDArray

from app.api.bodies import PIECE, parse_json, parse_large_json
from app.api.schemas import Problem
from app.sessions import keys
from app.sessions.service import Permit, Sessions
from app.settings import Settings
from app.workload import COPY

OWNER_COOKIE = "lloydlab_owner"
"""Names a browser. Unlike its storage, a cookie is the same on every port of a host."""

BINARY = "application/octet-stream"

_VALUES_AT_ONCE = 20_000
_KEY_SCHEME = "SessionKey"


def to_json(value: Any) -> bytes:
    """JSON, with arrays as lists and NaN as null."""
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY, default=np.ndarray.tolist)


def json_answer(
    value: Any, status: int = 200, headers: Mapping[str, str] | None = None
) -> Response:
    return Response(to_json(value), status, headers, "application/json")


def rows_answer(
    fields: Mapping[str, NDArray[Any] | list[str]], headers: Mapping[str, str]
) -> Response:
    """A JSON object of long lists, written a little at a time so that others go in between."""
    text = io.BytesIO()
    for place, (name, rows) in enumerate(fields.items()):
        text.write((b"," if place else b"{") + to_json(name) + b":[")
        step = max(1, _VALUES_AT_ONCE // max(1, np.size(rows[:1])))
        for first in range(0, len(rows), step):
            piece = rows[first : first + step]
            written = to_json(piece if isinstance(piece, list) else np.ascontiguousarray(piece))
            text.write((b"," if first else b"") + written[1:-1])
        text.write(b"]")
    text.write(b"}")
    return Response(text.getvalue(), 200, headers, "application/json")


def binary_answer(array: NDArray[Any], dtype: str, headers: Mapping[str, str]) -> Response:
    """The array's numbers, row by row. `X-Shape` gives its size."""
    shape = {"X-Shape": ",".join(map(str, array.shape))}
    return Response(array.astype(dtype, copy=False).tobytes(), 200, {**headers, **shape}, BINARY)


def accepts(request: Request, media_type: str) -> bool:
    return media_type in request.headers.get("accept", "")


def sessions_of(request: Request) -> Sessions:
    return request.app.state.sessions


def settings_of(request: Request) -> Settings:
    return request.app.state.settings


def owner_of(request: Request) -> str | None:
    """The browser's owner cookie, if it sent one."""
    owner = request.cookies.get(OWNER_COOKIE, "")
    return owner if keys.is_token(owner) else None


def _parse_in_turn(request: Request, body: bytes) -> Any:
    with sessions_of(request).resources.workload.turn(len(body) * COPY):
        return parse_large_json(body, settings_of(request))


class _JsonRoute(APIRoute):
    """Reads a body as JSON whatever its content type says, so that a plain `curl -d` works."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        if self.body_field is None:
            return handle

        async def handle_json(request: Request) -> Response:
            others = [pair for pair in request.scope["headers"] if pair[0] != b"content-type"]
            request.scope["headers"] = [*others, (b"content-type", b"application/json")]
            request = Request(request.scope, request.receive)
            if len(body := await request.body()) > PIECE:
                request._json = await to_thread.run_sync(_parse_in_turn, request, body)
            elif body:
                request._json = parse_json(body, settings_of(request))
            return await handle(request)

        return handle_json


def new_router(prefix: str, tag: str) -> APIRouter:
    """A router whose bodies and refusals follow the API's conventions."""
    refusal: dict[str, Any] = {"model": Problem, "description": "Refused; nothing was changed."}
    responses: dict[int | str, dict[str, Any]] = {"4XX": refusal, 503: refusal}
    return APIRouter(prefix=prefix, tags=[tag], route_class=_JsonRoute, responses=responses)


class KeyScheme(HTTPBearer):
    """Reads a caller's `Permit` straight from the headers.

    Declared as parameters, they would cost a sixth of an Iterate. `describe_permits` lists them.
    """

    def __init__(self) -> None:
        words = "The key given when the session was created."
        super().__init__(scheme_name=_KEY_SCHEME, description=words)

    async def __call__(self, request: Request) -> Any:  # type: ignore[override]
        return await _permit(request)


def describe_permits(openapi: dict[str, Any]) -> None:
    """Add the headers of a `Permit` to each operation that takes a session's key."""
    meanings = {"If-Match": "Only at this revision.", "Idempotency-Key": "Applies a retry once."}
    headers = [
        {"name": name, "in": "header", "description": words, "schema": {"type": "string"}}
        for name, words in meanings.items()
    ]
    for path in openapi["paths"].values():
        for operation in path.values():
            if {_KEY_SCHEME: []} in operation.get("security", ()):
                listed = operation.setdefault("parameters", [])
                listed.extend(header for header in headers if header not in listed)


async def _permit(request: Request) -> Permit:
    headers = request.headers
    if_match, idempotency_key = headers.get("if-match"), headers.get("idempotency-key")
    revisions = None
    if if_match is not None and if_match.strip() != "*":
        revisions = frozenset(
            tag.strip().removeprefix("W/").strip('"') for tag in if_match.split(",")
        )
    call_hash = ""
    if idempotency_key:
        call = hashlib.sha256(request.scope["route"].name.encode())
        if len(body := await request.body()) > PIECE:
            await to_thread.run_sync(call.update, body)
        else:
            call.update(body)
        call_hash = call.hexdigest()
    scheme, _, token = headers.get("authorization", "").partition(" ")
    key = token.strip() if scheme.lower() == "bearer" else None
    return Permit(key, revisions, idempotency_key or None, call_hash)


Permitted = Annotated[Permit, Depends(KeyScheme())]
