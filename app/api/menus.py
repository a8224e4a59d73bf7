"""What the page's menus offer, read from the same tables as the API's choices."""

from dataclasses import asdict
from functools import cache

from app.data import catalogue
from app.data.shapes import SHAPES
from app.sessions.state import Json
from engine.algorithms import ALGORITHMS
from engine.empty import POLICIES
from engine.scaling import SCALES
from engine.starts import STARTS

_OF_A_START = ("title", "summary", "random", "watchable")
_OF_AN_ALGORITHM = (
    "title",
    "summary",
    "objective_name",
    "objective_symbol",
    "logarithmic",
    "soft",
    "cells",
    "moves_to",
    "stops_when",
    "distance_name",
)


@cache
def menus() -> Json:
    return {
        "samples": {name: {"title": sample.name} for name, sample in catalogue.SAMPLES.items()},
        "shapes": {name: {"title": shape.name} for name, shape in SHAPES.items()},
        "starts": {
            name: {field: getattr(start, field) for field in _OF_A_START}
            for name, start in STARTS.items()
        },
        "scales": {name: asdict(scale) for name, scale in SCALES.items()},
        "policies": {name: asdict(policy) for name, policy in POLICIES.items()},
        "algorithms": {
            name: {field: getattr(algorithm, field) for field in _OF_AN_ALGORITHM}
            for name, algorithm in ALGORITHMS.items()
        },
    }
