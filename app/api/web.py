"""What every route shares: JSON and binary answers, strict JSON bodies, and the caller's key."""

import hashlib
import re
from collections.abc import Callable, Coroutine, Mapping
from typing import Annotated, Any

import numpy as np
import orjson
from fastapi import APIRouter, Depends, Header, Request, Response
from fastapi.routing import APIRoute
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from numpy.typing import NDArray

from app.api.schemas import Problem
from app.errors import BadValue, TooLarge
from app.limits import MEGABYTE, Limits
from app.sessions import keys
from app.sessions.service import Permit, Sessions
from app.settings import Settings

OWNER_COOKIE = "lloydlab_owner"
"""Names a browser. Unlike its storage, a cookie is the same on every port of a host."""

BINARY = "application/octet-stream"

_NOT_FINITE = re.compile(rb"-?(NaN|Infinity)")


def to_json(value: Any) -> bytes:
    """JSON, with arrays as lists and NaN as null."""
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY, default=np.ndarray.tolist)


def json_answer(
    value: Any, status: int = 200, headers: Mapping[str, str] | None = None
) -> Response:
    return Response(to_json(value), status, headers, "application/json")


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


def parse_json(body: bytes, limits: Limits) -> Any:
    """A request's JSON. Too many values are refused by their commas, before any is built."""
    if len(body) > MEGABYTE:
        spare = limits.max_k * limits.max_columns + 1000
        if body.count(b"[") > limits.max_points + spare:
            limits.check("max_points", body.count(b"[") - 1, "points")
        if body.count(b",") > limits.max_cells + spare:
            limits.check("max_cells", body.count(b",") + 1, "cells (points × columns)")
        if body.count(b"{") > limits.max_points + spare:
            raise TooLarge("The body holds more objects than there can be points.")
    try:
        return orjson.loads(body)
    except orjson.JSONDecodeError as error:
        if word := _NOT_FINITE.search(error.doc[max(0, error.pos - 1) :][:10].encode()):
            raise BadValue(
                f"Numbers must be finite, but the body holds {word[0].decode()}."
            ) from None
        raise BadValue(f"The body is not valid JSON: {error}.") from None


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
            if body := await request.body():
                request._json = parse_json(body, settings_of(request))
            return await handle(request)

        return handle_json


def new_router(prefix: str, tag: str) -> APIRouter:
    """A router whose bodies and refusals follow the API's conventions."""
    refusal: dict[str, Any] = {"model": Problem, "description": "Refused; nothing was changed."}
    responses: dict[int | str, dict[str, Any]] = {"4XX": refusal, 503: refusal}
    return APIRouter(prefix=prefix, tags=[tag], route_class=_JsonRoute, responses=responses)


_bearer = HTTPBearer(auto_error=False, description="The key given when the session was created.")


async def _permit(
    request: Request,
    bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)],
    if_match: Annotated[str | None, Header(description="Only at this revision.")] = None,
    idempotency_key: Annotated[str | None, Header(description="Applies a retry once.")] = None,
) -> Permit:
    revisions = None
    if if_match is not None and if_match.strip() != "*":
        revisions = frozenset(
            tag.strip().removeprefix("W/").strip('"') for tag in if_match.split(",")
        )
    call_hash = ""
    if idempotency_key:
        call = hashlib.sha256(request.scope["route"].name.encode())
        call.update(await request.body())
        call_hash = call.hexdigest()
    key = bearer.credentials if bearer else None
    return Permit(key, revisions, idempotency_key or None, call_hash)


Permitted = Annotated[Permit, Depends(_permit)]
