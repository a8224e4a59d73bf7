"""The health check."""

from fastapi import Request, Response

from app import __version__
from app.api.schemas import Answer
from app.api.web import json_answer, new_router, sessions_of, settings_of
from app.instance import folder_id

router = new_router("", "Server")


class Health(Answer):
    status: str
    version: str
    folder: str


@router.get("/healthz", response_model=Health)
def read_health(request: Request) -> Response:
    """200 when the store answers. `folder` is a hash by which a second launch knows the first."""
    sessions_of(request).database.check()
    folder = folder_id(settings_of(request))
    return json_answer({"status": "ok", "version": __version__, "folder": folder})
