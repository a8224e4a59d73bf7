"""Routes that take a session away, and bring one back."""

from app.api.web import new_router

router = new_router("/api/sessions", "Export")
