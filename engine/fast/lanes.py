"""Vectors for numba: `LANES` float64 values, one for each of as many consecutive points.

Each operation is the plain IEEE one in every lane, so a lane rounds as NumPy does. LLVM splits the
vectors to fit the processor. Nothing here checks a bound.

Each intrinsic receives numba's types, and returns its signature with a function that emits it.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from engine.fast.layout import GROUP, LANES

_DOUBLE, _INDEX, _LABELS = ir.DoubleType(), ir.IntType(32), ir.VectorType(ir.IntType(16), LANES)
_VECTOR, _ROW = ir.VectorType(_DOUBLE, LANES), ir.VectorType(_DOUBLE, GROUP)


class _Lanes(types.Type):  # type: ignore[misc]
    pass


register_model(_Lanes)(lambda owner, kind: models.PrimitiveModel(owner, kind, _VECTOR))
_LANES = _Lanes("lanes")


def _emits(result: Any) -> Callable[[Any], Any]:
    """Make an intrinsic from a function of (builder, *values) that emits its instructions."""

    def define(emit: Any) -> Any:
        def typer(context: Any, *kinds: Any) -> Any:
            def generate(target: Any, builder: Any, signature: Any, values: Any) -> Any:
                value = emit(builder, *cgutils.unpack_tuple(builder, values[0]))
                return target.get_dummy_value() if value is None else value

            return result(types.StarArgTuple.from_types(kinds)), generate

        typer.__name__ = emit.__name__
        return intrinsic(typer)

    return define


def _pick(builder: Any, a: Any, b: Any, lanes: Any) -> Any:
    order = list(lanes)
    return builder.shuffle_vector(a, b, ir.Constant(ir.VectorType(_INDEX, len(order)), order))


def _repeat(builder: Any, value: Any) -> Any:
    one = builder.insert_element(ir.VectorType(value.type, 1)(None), value, _INDEX(0))
    return _pick(builder, one, one, [0] * LANES)


def _read(builder: Any, pointer: Any, kind: Any) -> Any:
    return builder.load(builder.bitcast(pointer, kind.as_pointer()), align=1)


def _write(builder: Any, pointer: Any, value: Any) -> None:
    builder.store(value, builder.bitcast(pointer, value.type.as_pointer()), align=1)


def _call(builder: Any, name: str, result: Any, *values: Any) -> Any:
    kind = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


@intrinsic
def at(context: Any, source: Any, offset: Any) -> Any:
    """A pointer `offset` items into an array, or past another pointer."""

    def generate(target: Any, builder: Any, signature: Any, values: Any) -> Any:
        base = values[0]
        if isinstance(source, types.Array):
            base = target.make_array(source)(target, builder, base).data
        return builder.gep(base, [values[1]])

    return types.CPointer(source.dtype)(source, types.intp), generate


@_emits(types.CPointer(types.float64))
def aligned(builder: Any, pointer: Any) -> Any:
    """The start of the next cache line, at most 8 values on."""
    address = builder.ptrtoint(pointer, cgutils.intp_t)
    gap = builder.lshr(builder.and_(builder.neg(address), address.type(63)), address.type(3))
    return builder.gep(pointer, [gap])


@_emits(types.void)
def prefetch(builder: Any, pointer: Any) -> None:
    """Ask for a vector that will be needed soon. The address need not exist."""
    for lane in range(0, LANES, 8):
        line = builder.bitcast(builder.gep(pointer, [_INDEX(lane)]), cgutils.voidptr_t)
        _call(builder, "llvm.prefetch.p0", ir.VoidType(), line, _INDEX(0), _INDEX(2), _INDEX(1))


@_emits(types.int64)
def fetch_add(builder: Any, counter: Any, amount: Any) -> Any:
    """Add to a counter that threads share, and return what it held."""
    return builder.atomic_rmw("add", counter, amount, "seq_cst")


@_emits(_LANES)
def load(builder: Any, pointer: Any) -> Any:
    return _read(builder, pointer, _VECTOR)


@_emits(types.void)
def store(builder: Any, pointer: Any, vector: Any) -> None:
    _write(builder, pointer, vector)


@_emits(types.void)
def store_labels(builder: Any, pointer: Any, vector: Any) -> None:
    whole = builder.fptosi(vector, ir.VectorType(_INDEX, LANES))
    _write(builder, pointer, builder.trunc(whole, _LABELS))


@_emits(types.void)
def copy_labels(builder: Any, pointer: Any, source: Any) -> None:
    _write(builder, pointer, _read(builder, source, _LABELS))


@_emits(_LANES)
def repeat(builder: Any, value: Any) -> Any:
    return _repeat(builder, value)


@_emits(_LANES)
def add(builder: Any, a: Any, b: Any) -> Any:
    return builder.fadd(a, b)


@_emits(_LANES)
def subtract(builder: Any, a: Any, b: Any) -> Any:
    return builder.fsub(a, b)


@_emits(_LANES)
def scale(builder: Any, vector: Any, factor: Any) -> Any:
    return builder.fmul(vector, _repeat(builder, factor))


@_emits(_LANES)
def squared_gap(builder: Any, a: Any, b: Any) -> Any:
    gap = builder.fsub(a, b)
    return builder.fmul(gap, gap)


@_emits(_LANES)
def root(builder: Any, vector: Any) -> Any:
    return _call(builder, f"llvm.sqrt.v{LANES}f64", _VECTOR, vector)


@_emits(_LANES)
def where_less(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    """`then` where a < b, which is never so for NaN."""
    return builder.select(builder.fcmp_ordered("<", a, b), then, otherwise)


@_emits(types.int64)
def not_less(builder: Any, a: Any, b: Any) -> Any:
    """A bit for each lane in which a < b does not hold."""
    bits = builder.bitcast(builder.fcmp_unordered(">=", a, b), ir.IntType(LANES))
    return builder.zext(bits, ir.IntType(64))


@_emits(types.int64)
def count_bits(builder: Any, bits: Any) -> Any:
    return builder.ctpop(bits)


@_emits(types.int64)
def lowest_bit(builder: Any, bits: Any) -> Any:
    return builder.cttz(bits, cgutils.false_bit)


def _equal(builder: Any, a: Any, b: Any) -> Any:
    differs = builder.bitcast(builder.icmp_unsigned("!=", a, b), ir.IntType(LANES))
    return builder.icmp_unsigned("==", differs, differs.type(0))


def _all_alike(builder: Any, labels: Any) -> Any:
    vector = _read(builder, labels, _LABELS)
    return _equal(builder, vector, _pick(builder, vector, vector, [0] * LANES))


all_alike = _emits(types.boolean)(_all_alike)


@_emits(types.boolean)
def same_labels(builder: Any, a: Any, b: Any) -> Any:
    return _equal(builder, _read(builder, a, _LABELS), _read(builder, b, _LABELS))


def _row_of(builder: Any, table: Any, labels: Any, lane: int) -> Any:
    label = builder.zext(builder.load(builder.gep(labels, [_INDEX(lane)])), cgutils.intp_t)
    return builder.gep(table, [builder.mul(label, label.type(GROUP))])


def _transpose(builder: Any, vectors: Any) -> list[Any]:
    """Transpose the two 4 × 4 squares that lie side by side in four vectors of 8."""
    a, b, c, d = vectors
    even, odd = [0, 8, 2, 10, 4, 12, 6, 14], [1, 9, 3, 11, 5, 13, 7, 15]
    low, high = [0, 1, 8, 9, 4, 5, 12, 13], [2, 3, 10, 11, 6, 7, 14, 15]
    pairs = [(_pick(builder, a, b, lanes), _pick(builder, c, d, lanes)) for lanes in (even, odd)]
    return [_pick(builder, *pair, lanes) for lanes in (low, high) for pair in pairs]


def _join(builder: Any, parts: Any) -> Any:
    if len(parts) == 1:
        return parts[0]
    a, b = _join(builder, parts[: len(parts) // 2]), _join(builder, parts[len(parts) // 2 :])
    return _pick(builder, a, b, range(2 * a.type.count))


@_emits(types.UniTuple(_LANES, GROUP))
def look_up(builder: Any, table: Any, labels: Any) -> Any:
    """The columns of `table[labels]`, for a table `GROUP` wide."""
    pieces = []
    for first in range(0, LANES, 8):
        rows = [_read(builder, _row_of(builder, table, labels, first + i), _ROW) for i in range(8)]
        pieces.append(_transpose(builder, [_join(builder, rows[i::4]) for i in range(4)]))
    return cgutils.pack_array(builder, [_join(builder, part) for part in zip(*pieces, strict=True)])


def _add_rows(builder: Any, sums: Any, origins: Any, labels: Any, columns: Any) -> None:
    def row(lane: int, like: int) -> Any:
        first = lane - lane % 8
        if first not in squares:
            eight = [_pick(builder, column, column, range(first, first + 8)) for column in columns]
            squares[first] = _transpose(builder, eight)
        both = squares[first][lane % 4]
        values = _pick(builder, both, both, range(lane & 4, (lane & 4) + 4))
        if origins is None:
            return values
        return builder.fsub(values, _read(builder, _row_of(builder, origins, labels, like), _ROW))

    squares: dict[int, Any] = {}
    with builder.if_else(_all_alike(builder, labels)) as (alike, mixed):
        with alike:  # Sorted data: a sum kept in a register does not wait for its own store.
            place = _row_of(builder, sums, labels, 0)
            total = _read(builder, place, _ROW)
            for lane in range(LANES):
                total = builder.fadd(total, row(lane, 0))
            _write(builder, place, total)
        squares.clear()
        with mixed:
            for lane in range(LANES):
                place = _row_of(builder, sums, labels, lane)
                _write(builder, place, builder.fadd(_read(builder, place, _ROW), row(lane, lane)))


@_emits(types.void)
def add_rows(builder: Any, sums: Any, labels: Any, *columns: Any) -> None:
    """`sums[label] += row` for each lane in turn, for a table `GROUP` wide."""
    _add_rows(builder, sums, None, labels, columns)


@_emits(types.void)
def add_offsets(builder: Any, sums: Any, origins: Any, labels: Any, *columns: Any) -> None:
    """`sums[label] += row - origins[label]` for each lane in turn."""
    _add_rows(builder, sums, origins, labels, columns)


inlined: Any = njit(forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)
"""For a function that only other compiled functions call."""
