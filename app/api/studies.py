"""Routes that run k-means many times: restarts, the start methods, and the choice of K."""

from app.api.web import new_router

router = new_router("/api", "Studies")
