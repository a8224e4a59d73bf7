"""Routes for the lessons."""

from app.api.web import new_router

router = new_router("/api/lessons", "Lessons")
