"""Vectors for numba: `LANES` float64 values, one for each of as many consecutive points.

Each operation is the plain IEEE one in every lane, so a lane rounds as NumPy does. LLVM splits the
vectors to fit the processor. Nothing here checks a bound.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic

from engine.fast.emitting import INDEX, LABELS, VECTOR, VECTOR_TYPE, call, emits, pick, read, write
from engine.fast.layout import LANES


def _at(context: Any, source: Any, offset: Any) -> Any:
    """A pointer `offset` items into an array, or past another pointer."""

    def generate(target: Any, builder: Any, signature: Any, values: Any) -> Any:
        base = values[0]
        if isinstance(source, types.Array):
            base = target.make_array(source)(target, builder, base).data
        return builder.gep(base, [values[1]])

    return types.CPointer(source.dtype)(source, types.intp), generate


at: Any = intrinsic(_at)


@emits(types.CPointer(types.float64))
def aligned(builder: Any, pointer: Any) -> Any:
    """The start of the next cache line, at most 8 values on."""
    address = builder.ptrtoint(pointer, cgutils.intp_t)
    gap = builder.lshr(builder.and_(builder.neg(address), address.type(63)), address.type(3))
    return builder.gep(pointer, [gap])


@emits(types.CPointer(types.uint16))
def as_labels(builder: Any, pointer: Any) -> Any:
    return builder.bitcast(pointer, LABELS.element.as_pointer())


@emits(types.void)
def prefetch(builder: Any, pointer: Any) -> None:
    """Ask for a vector that will be needed soon. The address need not exist."""
    for lane in range(0, LANES, 8):
        line = builder.bitcast(builder.gep(pointer, [INDEX(lane)]), cgutils.voidptr_t)
        call(builder, "llvm.prefetch.p0", ir.VoidType(), line, INDEX(0), INDEX(2), INDEX(1))


@emits(types.int64)
def fetch_add(builder: Any, counter: Any, amount: Any) -> Any:
    """Add to a counter that threads share, and return what it held."""
    return builder.atomic_rmw("add", counter, amount, "seq_cst")


@emits(types.int64)
def peek(builder: Any, counter: Any) -> Any:
    """What a counter that threads share holds now."""
    return builder.load_atomic(counter, "acquire", 8)


@emits(VECTOR_TYPE)
def load(builder: Any, pointer: Any) -> Any:
    return read(builder, pointer, VECTOR)


@emits(types.void)
def store(builder: Any, pointer: Any, vector: Any) -> None:
    write(builder, pointer, vector)


@emits(types.void)
def store_labels(builder: Any, pointer: Any, vector: Any) -> None:
    whole = builder.fptosi(vector, ir.VectorType(INDEX, LANES))
    write(builder, pointer, builder.trunc(whole, LABELS))


@emits(types.void)
def copy_labels(builder: Any, pointer: Any, source: Any) -> None:
    write(builder, pointer, read(builder, source, LABELS))


@emits(VECTOR_TYPE)
def repeat(builder: Any, value: Any) -> Any:
    one = builder.insert_element(ir.VectorType(value.type, 1)(None), value, INDEX(0))
    return pick(builder, one, one, [0] * LANES)


@emits(VECTOR_TYPE)
def add(builder: Any, a: Any, b: Any) -> Any:
    return builder.fadd(a, b)


@emits(VECTOR_TYPE)
def subtract(builder: Any, a: Any, b: Any) -> Any:
    return builder.fsub(a, b)


@emits(VECTOR_TYPE)
def multiply(builder: Any, a: Any, b: Any) -> Any:
    return builder.fmul(a, b)


@emits(VECTOR_TYPE)
def squared_gap(builder: Any, a: Any, b: Any) -> Any:
    gap = builder.fsub(a, b)
    return builder.fmul(gap, gap)


@emits(VECTOR_TYPE)
def root(builder: Any, vector: Any) -> Any:
    return call(builder, f"llvm.sqrt.v{LANES}f64", VECTOR, vector)


@emits(VECTOR_TYPE)
def where_less(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    """`then` where a < b, which is never so for NaN."""
    return builder.select(builder.fcmp_ordered("<", a, b), then, otherwise)


@emits(types.int64)
def not_less(builder: Any, a: Any, b: Any) -> Any:
    """A bit for each lane in which a < b does not hold."""
    bits = builder.bitcast(builder.fcmp_unordered(">=", a, b), ir.IntType(LANES))
    return builder.zext(bits, ir.IntType(64))


@emits(types.int64)
def count_bits(builder: Any, bits: Any) -> Any:
    return builder.ctpop(bits)


@emits(types.int64)
def lowest_bit(builder: Any, bits: Any) -> Any:
    return builder.cttz(bits, cgutils.false_bit)


def inlined(function: Callable[..., Any]) -> Any:
    """Compile a function that only other compiled functions call."""
    options: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return njit(forceinline=True, **options)(function)
