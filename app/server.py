"""The web application, put together."""

import asyncio
import logging
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from anyio import to_thread
from fastapi import FastAPI
from sqlalchemy.exc import IntegrityError

from app import __version__
from app.api import (
    applications,
    assets,
    class_events,
    classes,
    datasets,
    events,
    exports,
    health,
    join_pages,
    lessons,
    pages,
    participants,
    sessions,
    studies,
    views,
)
from app.api.guards import Guards, RateLimit
from app.api.lanes import THREADS, Lanes
from app.api.refusals import handle_refusals
from app.api.web import describe_permits
from app.classroom.codes import Door
from app.classroom.feeds import Feeds
from app.classroom.presence import Presence
from app.classroom.service import Classes
from app.errors import Refusal
from app.sessions.service import Sessions
from app.settings import Settings
from app.store import upkeep

_ROUTES = (
    sessions,  # First, since routes are tried in order and these are pressed most.
    health,
    datasets,
    exports,
    studies,
    applications,
    lessons,
    views,
    events,
    classes,
    participants,
    class_events,
    pages,
    join_pages,
    assets,
)

_DESCRIPTION = """Create a session, keep its `key`, and step through k-means. Clusters, rows and
frames count from 0. A refusal is JSON whose `detail` names the cause, and it changes nothing."""


class _Application(FastAPI):
    def openapi(self) -> dict[str, Any]:
        document = super().openapi()
        describe_permits(document)
        return document


def create_app(settings: Settings | None = None) -> FastAPI:
    """The application. Without `settings`, they are read from the environment."""
    settings = settings or Settings()
    app = _Application(
        title="Lloyd Lab",
        version=__version__,
        description=_DESCRIPTION,
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        telemetry={"tracing": False, "metrics": False, "logs": False, "auto_configure": False},
        lifespan=_lifespan,
    )
    app.state.settings = settings
    app.state.sessions = Sessions(settings)
    # SQLite has one writer anyway. Waits for PostgreSQL are worth overlapping.
    app.state.lanes = Lanes(one_at_a_time=app.state.sessions.database.file is not None)
    app.state.feeds = Feeds(app.state.sessions)
    app.state.classes = Classes(app.state.sessions, app.state.feeds.notices)
    app.state.presence = Presence(app.state.classes)
    app.state.door = Door()
    app.state.hall = participants.Hall(app.state.classes)
    app.state.creations = RateLimit(
        settings.creation_rate,
        "Too many sessions and uploads from this address in one minute "
        f"(LLOYDLAB_CREATIONS_PER_MINUTE={settings.creation_rate}). Try again shortly.",
    )
    for module in _ROUTES:
        app.include_router(module.router)
    handle_refusals(app)
    app.add_middleware(Guards, settings=settings)
    return app


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    # A press takes the interpreter's lock dozens of times. At the default of 5 ms, each of those
    # would wait that long behind someone else's long job.
    sys.setswitchinterval(0.0003)
    to_thread.current_default_thread_limiter().total_tokens = THREADS
    sweeping = asyncio.create_task(_sweep_hourly(app))
    async with app.state.presence.running(), app.state.feeds.running():
        yield
    sweeping.cancel()
    app.state.sessions.database.close()


async def _sweep_hourly(app: FastAPI) -> None:
    database, age = app.state.sessions.database, app.state.settings.max_age_days
    while True:
        try:
            await to_thread.run_sync(upkeep.sweep, database, age)
        except (Refusal, IntegrityError) as error:
            logging.getLogger("uvicorn.error").warning("Old data were not cleared: %s", error)
        await asyncio.sleep(upkeep.HOUR)
