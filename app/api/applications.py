"""Routes for what k-means is used for."""

from app.api.web import new_router

router = new_router("/api/applications", "Applications")
