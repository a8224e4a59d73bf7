"""The product around the engine: data, sessions, routes and the page."""

__version__ = "0.1.0"
