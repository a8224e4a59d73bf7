"""The students' pages: `/join` asks for a class's code, and `/join/{code}` follows that class.

Neither looks the code up. The page does, through the call that slows down guessing.
"""

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from app.api.menus import menus
from app.api.rendering import page, with_owner
from app.api.web import owner_of, settings_of
from app.classroom import codes
from app.sessions import keys

router = APIRouter(include_in_schema=False)

_NO_CODE = "No class has that code. Check it against the screen."


@router.get("/join")
def ask_for_code(request: Request, code: str = "") -> Response:
    if not code:
        return page(request, "join.html", code="", problem="")
    if not codes.is_code(tidy := codes.tidy(code)):
        return _ask_again(request, code)
    return RedirectResponse(f"{settings_of(request).root_path}/join/{tidy}", 303)


@router.get("/join/{code}")
def follow_class(request: Request, code: str) -> Response:
    if not codes.is_code(tidy := codes.tidy(code)):
        return _ask_again(request, code)
    boot = {"code": tidy, "menus": menus()}
    shown = page(request, "student.html", boot=boot, code=tidy, problem="")
    # The cookie makes the copy from "Try it myself" this browser's own.
    return with_owner(request, shown, owner_of(request) or keys.new_token())


def _ask_again(request: Request, typed: str) -> Response:
    return page(request, "join.html", 404, code=typed, problem=_NO_CODE)
