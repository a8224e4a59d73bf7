"""Compiling the kernel, or reading it from numba's cache. Importing this imports numba."""

import hashlib
import inspect
import threading
from collections.abc import Callable
from types import FunctionType, SimpleNamespace
from typing import Any

import numba
from numba.core import event

from engine import sums
from engine.fast import emitting, kernel, lanes, layout, search, tables, tiles


class _InterruptedError(Exception):
    pass


class _Guard(event.Listener):
    """Interrupts this thread when numba announces some work and `stop` says so."""

    def __init__(self, stop: Callable[[], bool]) -> None:
        self._stop, self._thread = stop, threading.current_thread()

    def on_start(self, announced: Any) -> None:
        if threading.current_thread() is self._thread and self._stop():
            raise _InterruptedError

    def on_end(self, announced: Any) -> None:
        pass


def cached() -> SimpleNamespace:
    """The kernel from the cache, compiled into it first if need be."""
    # numba notices a change only in a function's own file, so the others go into its name.
    modules = (emitting, lanes, layout, search, sums, tables, tiles)
    sources = "".join(inspect.getsource(module) for module in modules)
    return _compile(hashlib.sha256(sources.encode()).hexdigest()[:12])


def from_cache() -> SimpleNamespace | None:
    """The kernel, if the cache holds it."""
    try:
        with event.install_listener("numba:compile", _Guard(lambda: True)):
            return cached()
    except _InterruptedError:
        return None


def uncached(stop: Callable[[], bool]) -> SimpleNamespace:
    """The kernel, compiled here and now. It raises soon after `stop` turns true."""
    with event.install_listener("numba:run_pass", _Guard(stop)):
        return _compile(None)


def _compile(version: str | None) -> SimpleNamespace:
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        raise RuntimeError("NUMBA_DISABLE_JIT is set.")
    compiled = SimpleNamespace()
    for function, signature in kernel.SIGNATURES.items():
        assert isinstance(function, FunctionType)
        function.__qualname__ = f"{function.__name__}_{version}"
        # The short functions keep the GIL: getting it back can take longer than they do.
        options = {"nogil": function is kernel.sweep, "error_model": "numpy"}
        jit = numba.njit(signature, cache=version is not None, **options)
        setattr(compiled, function.__name__, jit(function))
    return compiled
