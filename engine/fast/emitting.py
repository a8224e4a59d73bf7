"""What `lanes` and `tables` need to give numba vector instructions, which it has no words for."""

from collections.abc import Callable, Iterable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from engine.fast.layout import LANES

INDEX = ir.IntType(32)
VECTOR = ir.VectorType(ir.DoubleType(), LANES)
LABELS = ir.VectorType(ir.IntType(16), LANES)


class _Vector(types.Type):
    pass


register_model(_Vector)(lambda owner, kind: models.PrimitiveModel(owner, kind, VECTOR))
VECTOR_TYPE = _Vector("lanes")


def emits(result: Any) -> Callable[[Any], Any]:
    """Make an intrinsic from a function of (LLVM builder, *values) that emits its instructions."""

    def define(emit: Any) -> Any:
        def typer(context: Any, *kinds: Any) -> Any:
            def generate(target: Any, builder: Any, signature: Any, values: Any) -> Any:
                value = emit(builder, *cgutils.unpack_tuple(builder, values[0]))
                return target.get_dummy_value() if value is None else value

            return result(types.StarArgTuple.from_types(kinds)), generate

        typer.__name__ = emit.__name__
        return intrinsic(typer)

    return define


def pick(builder: Any, a: Any, b: Any, lanes: Iterable[int]) -> Any:
    """The given lanes of `a` and `b` laid end to end."""
    order = list(lanes)
    return builder.shuffle_vector(a, b, ir.Constant(ir.VectorType(INDEX, len(order)), order))


def read(builder: Any, pointer: Any, kind: Any) -> Any:
    return builder.load(builder.bitcast(pointer, kind.as_pointer()), align=1)


def write(builder: Any, pointer: Any, value: Any) -> None:
    builder.store(value, builder.bitcast(pointer, value.type.as_pointer()), align=1)


def call(builder: Any, name: str, result: Any, *values: Any) -> Any:
    kind = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)
