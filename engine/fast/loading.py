"""Getting the kernel ready, away from whoever is waiting for an answer.

Compiling holds the GIL for seconds, so a child process compiles into numba's cache and this one
only reads it. Where that cannot be done, a thread of this process compiles.
"""

import atexit
import logging
import subprocess
import sys
import threading
from contextlib import suppress
from types import SimpleNamespace

from engine.arrays import Floats

WORTH_LOADING = 2_000_000
"""The `work` of an iteration that takes the textbook path some 5 ms."""

_CHILD = "import sys; sys.path[:] = sys.argv[1:]; from engine.fast import build; build.cached()"
_CHILD_SECONDS = 300


class Loader:
    """Loads the kernel once. `kernel` is None until then, and for good if it cannot be loaded."""

    def __init__(self) -> None:
        self.kernel: SimpleNamespace | None = None
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None
        self._child: subprocess.Popen[bytes] | None = None
        self._closing = False

    def start(self, wait: bool) -> None:
        with self._lock, suppress(RuntimeError):  # No thread can be started just now.
            if self._thread is None:
                thread = threading.Thread(target=self._load, name="kernel-loader", daemon=True)
                thread.start()
                self._thread = thread
                atexit.register(self._close)
        if wait and self._thread is not None:
            self._thread.join()

    def _load(self) -> None:
        try:
            from engine.fast import build

            kernel = None
            with suppress(Exception):  # There is nowhere to keep a cache, or it is damaged.
                kernel = build.from_cache()
                if kernel is None:
                    self._compile_in_child()
                    kernel = build.from_cache()
            self.kernel = kernel or build.uncached(lambda: self._closing)
        except Exception:
            if not self._closing:
                message = "The fast path could not be loaded. Large jobs will take longer."
                logging.getLogger(__name__).warning(message, exc_info=True)

    def _compile_in_child(self) -> None:
        with self._lock:
            if self._closing:
                return
            quiet = subprocess.DEVNULL
            command = [sys.executable, "-c", _CHILD, *sys.path]
            self._child = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
        try:
            self._child.wait(_CHILD_SECONDS)
        finally:
            self._child.kill()

    def _close(self) -> None:
        """LLVM crashes if the process is taken down around it, so let the thread get out."""
        with self._lock:
            self._closing = True
            if self._child is not None:
                self._child.kill()
        if self._thread is not None:
            self._thread.join()


loader = Loader()


def warm_up(wait: bool = False) -> bool:
    """Start loading the kernel, unless that has begun. Returns whether it is ready."""
    loader.start(wait)
    return loader.kernel is not None


def work(points: Floats, k: int) -> int:
    """The size of one iteration of one run: its distances, and an allowance for its sums."""
    return k * points.size + 20 * len(points)


def kernel_for(size: int) -> SimpleNamespace | None:
    """The kernel if it is ready. If not, a job whose `work` is large enough starts loading it."""
    if loader.kernel is None and size >= WORTH_LOADING:
        loader.start(wait=False)
    return loader.kernel
