"""Generated data: each shape is a function of a size and a generator, and fills about 0 to 10."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Integers

Rng = np.random.Generator
Drawn = tuple[Floats, Integers | None]
"""The points, and the group that each was drawn from, if there are groups."""


def _around(centres: Floats, groups: Integers, spread: float | Floats, rng: Rng) -> Floats:
    return centres[groups] + spread * rng.standard_normal((len(groups), 2))


def _on_circle(angles: Floats) -> Floats:
    return np.column_stack([np.cos(angles), np.sin(angles)])


def blobs(size: int, rng: Rng) -> Drawn:
    corners = np.array([[2.0, 2.5], [7.5, 2.0], [3.0, 7.5], [8.5, 7.5]])
    groups = np.arange(size) % 4
    return _around(corners + rng.uniform(-0.8, 0.8, (4, 2)), groups, 0.8, rng), groups


def uniform(size: int, rng: Rng) -> Drawn:
    return 10 * rng.random((size, 2)), None


def rings(size: int, rng: Rng) -> Drawn:
    groups = np.arange(size) % 2
    radii = np.where(groups, 4.5, 1.7) + 0.25 * rng.standard_normal(size)
    return 5 + radii[:, None] * _on_circle(2 * np.pi * rng.random(size)), groups


def moons(size: int, rng: Rng) -> Drawn:
    groups = np.arange(size) % 2
    arcs = _on_circle(np.pi * (rng.random(size) + groups))
    centres = np.array([[0.0, 0.0], [1.0, 0.5]])
    return 3 * (arcs + _around(centres, groups, 0.1, rng)) + [3.5, 4.25], groups


def stretched(size: int, rng: Rng) -> Drawn:
    groups = np.arange(size) % 3
    lanes = np.array([[0.0, -1.6], [0.0, 0.0], [0.0, 1.6]])
    along, across = _around(lanes, groups, np.array([2.0, 0.25]), rng).T
    return 5 + np.column_stack([0.8 * along - 0.6 * across, 0.6 * along + 0.8 * across]), groups


def unequal(size: int, rng: Rng) -> Drawn:
    groups = np.maximum(np.arange(size) % 12 - 9, 0)
    centres = np.array([[3.5, 5.0], [8.8, 6.0], [8.8, 4.0]])
    return _around(centres, groups, np.where(groups, 0.3, 1.5)[:, None], rng), groups


def outliers(size: int, rng: Rng) -> Drawn:
    groups = np.where(np.arange(size) % 50 == 49, 3, np.arange(size) % 3)
    centres = np.array([[1.0, 1.0], [2.8, 1.2], [1.8, 2.8], [8.0, 8.0]])
    return _around(centres, groups, np.where(groups == 3, 1.3, 0.3)[:, None], rng), groups


def grid(size: int, rng: Rng) -> Drawn:
    centres = np.array([[0.5 + 3 * i, 2.0 + 3 * j] for j in range(3) for i in range(4)])
    groups = np.arange(size) % len(centres)
    return _around(centres, groups, 0.3, rng), groups


@dataclass(frozen=True)
class Shape:
    name: str
    summary: str
    k: int
    draw: Callable[[int, Rng], Drawn]


SHAPES = {
    "blobs": Shape("Blobs", "four round groups of equal size", 4, blobs),
    "uniform": Shape("Uniform", "an even spread with no groups at all", 5, uniform),
    "rings": Shape("Rings", "one ring inside another", 2, rings),
    "moons": Shape("Moons", "two half-moons hooked together", 2, moons),
    "stretched": Shape("Stretched", "three long groups side by side", 3, stretched),
    "unequal": Shape("Unequal sizes", "one wide group beside two tight ones", 3, unequal),
    "outliers": Shape("Outliers", "three groups and a few far points", 3, outliers),
    "grid": Shape("Grid of blobs", "twelve groups that trap most starts", 12, grid),
}
