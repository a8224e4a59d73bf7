"""k-means as a list of frames. The names below are the public interface; see docs/python.md."""

from engine.frame import Frame
from engine.run import Run, cluster

__all__ = ["Frame", "Run", "cluster"]
