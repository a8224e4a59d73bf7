"""The algorithms, by their names in the API."""

from engine.algorithms.base import Algorithm
from engine.algorithms.kmeans import KMeans

ALGORITHMS: dict[str, type[Algorithm]] = {
    "lloyd": KMeans,
}
