"""Vector instructions between a vector of points and one group of a table, by the points' labels.

Vectors hold columns and tables hold rows, so each of these transposes. Lanes are always added in
order: that is the order of the rows.
"""

from collections.abc import Iterator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from engine.fast.emitting import INDEX, LABELS, VECTOR, VECTOR_TYPE, call, emits, pick, read, write
from engine.fast.layout import GROUP, LANES

_ROW = ir.VectorType(ir.DoubleType(), GROUP)


def _differences(builder: Any, a: Any, b: Any) -> Any:
    bits = builder.bitcast(builder.icmp_unsigned("!=", a, b), ir.IntType(LANES))
    return builder.zext(bits, ir.IntType(64))


def _all_alike(builder: Any, labels: Any) -> Any:
    vector = read(builder, labels, LABELS)
    bits = _differences(builder, vector, pick(builder, vector, vector, [0] * LANES))
    return builder.icmp_unsigned("==", bits, bits.type(0))


all_alike = emits(types.boolean)(_all_alike)


@emits(types.int64)
def switched(builder: Any, old: Any, new: Any) -> Any:
    """A bit for each lane whose labels differ."""
    return _differences(builder, read(builder, old, LABELS), read(builder, new, LABELS))


def _row_of(builder: Any, table: Any, labels: Any, lane: int) -> Any:
    label = builder.zext(builder.load(builder.gep(labels, [INDEX(lane)])), cgutils.intp_t)
    return builder.gep(table, [builder.mul(label, label.type(GROUP))])


def _transpose(builder: Any, vectors: Any) -> list[Any]:
    """Transpose the two 4 × 4 squares that lie side by side in four vectors of 8."""
    a, b, c, d = vectors
    even, odd = [0, 8, 2, 10, 4, 12, 6, 14], [1, 9, 3, 11, 5, 13, 7, 15]
    low, high = [0, 1, 8, 9, 4, 5, 12, 13], [2, 3, 10, 11, 6, 7, 14, 15]
    pairs = [(pick(builder, a, b, lanes), pick(builder, c, d, lanes)) for lanes in (even, odd)]
    return [pick(builder, left, right, lanes) for lanes in (low, high) for left, right in pairs]


def _join(builder: Any, parts: Any) -> Any:
    if len(parts) == 1:
        return parts[0]
    a, b = _join(builder, parts[: len(parts) // 2]), _join(builder, parts[len(parts) // 2 :])
    return pick(builder, a, b, range(2 * a.type.count))


def _rows(builder: Any, columns: Any) -> Iterator[Any]:
    for first in range(0, LANES, 8):
        eight = [pick(builder, column, column, range(first, first + 8)) for column in columns]
        squares = _transpose(builder, eight)
        for half in (range(4), range(4, 8)):
            yield from (pick(builder, square, square, half) for square in squares)


def _add_to(builder: Any, place: Any, row: Any) -> None:
    write(builder, place, builder.fadd(read(builder, place, _ROW), row))


@emits(types.UniTuple(VECTOR_TYPE, GROUP))
def look_up(builder: Any, table: Any, labels: Any) -> Any:
    """The columns of `table[labels]`."""
    pieces = []
    for first in range(0, LANES, 8):
        rows = [read(builder, _row_of(builder, table, labels, first + i), _ROW) for i in range(8)]
        pieces.append(_transpose(builder, [_join(builder, rows[i::4]) for i in range(4)]))
    return cgutils.pack_array(builder, [_join(builder, part) for part in zip(*pieces, strict=True)])


def _add_rows(builder: Any, sums: Any, origins: Any, labels: Any, columns: Any) -> None:
    def offset(row: Any, lane: int) -> Any:
        if origins is None:
            return row
        return builder.fsub(row, read(builder, _row_of(builder, origins, labels, lane), _ROW))

    with builder.if_else(_all_alike(builder, labels)) as (alike, mixed):
        with alike:  # Sorted data: a sum kept in a register does not wait for its own store.
            place = _row_of(builder, sums, labels, 0)
            total = read(builder, place, _ROW)
            for row in _rows(builder, columns):
                total = builder.fadd(total, offset(row, 0))
            write(builder, place, total)
        with mixed:
            for lane, row in enumerate(_rows(builder, columns)):
                _add_to(builder, _row_of(builder, sums, labels, lane), offset(row, lane))


@emits(types.void)
def add_rows(builder: Any, sums: Any, labels: Any, *columns: Any) -> None:
    """`sums[label] += row`."""
    _add_rows(builder, sums, None, labels, columns)


@emits(types.void)
def add_offsets(builder: Any, sums: Any, origins: Any, labels: Any, *columns: Any) -> None:
    """`sums[label] += row - origins[label]`."""
    _add_rows(builder, sums, origins, labels, columns)


@emits(types.void)
def add_switching(
    builder: Any, sums: Any, old: Any, new: Any, earlier: Any, a: Any, b: Any
) -> None:
    """`sums[new] += (a, b, a, b)`, but where the labels differ, the second pair goes to `sums[old]`
    and is (`earlier`, its root)."""
    before, after = read(builder, old, LABELS), read(builder, new, LABELS)
    bits = _differences(builder, before, after)
    stays = builder.icmp_unsigned("==", before, after)
    kept = [builder.select(stays, column, VECTOR(None)) for column in (a, b)]
    for lane, row in enumerate(_rows(builder, [a, b, *kept])):
        _add_to(builder, _row_of(builder, sums, new, lane), row)
        bit = builder.and_(bits, bits.type(1 << lane))
        with builder.if_then(builder.icmp_unsigned("!=", bit, bit.type(0)), likely=False):
            cost = builder.load(builder.gep(earlier, [INDEX(lane)]))
            length = call(builder, "llvm.sqrt.f64", cost.type, cost)
            pair = builder.insert_element(_ROW(None), cost, INDEX(2))
            pair = builder.insert_element(pair, length, INDEX(3))
            _add_to(builder, _row_of(builder, sums, old, lane), pair)
