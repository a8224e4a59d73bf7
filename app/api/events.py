"""A session's state as server-sent events."""

from app.api.web import new_router

router = new_router("/api/sessions/{id}", "Views of a session")
