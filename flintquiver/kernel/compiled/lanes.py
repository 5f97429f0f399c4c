"""Sixteen floats as one value, which the processor works on at once. Compiled code gets + and − and × on them.

A *vector* is 16 consecutive floats of an array, and vector i starts at float 16·i. Where an operation meets a vector
and a single float, the float stands in all 16 lanes. The functions here write LLVM's instructions for numba.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model

from flintquiver.kernel.compiled.jit import Floats, inline, signed

LANES = 16

Lanes: TypeAlias = Any
"""Sixteen floats, inside compiled code."""

_CACHE_LINE_BYTES = 64
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_INT32 = ir.IntType(32)

_intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = extending.intrinsic
"""For a function that gets the types of its arguments, and gives a signature and a way to write the instructions."""


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("Lanes")


_lanes = _LanesType()
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def new_vectors(count: int) -> Floats:
    """Room for this many vectors, not filled. It starts at a line of the processor's cache, which makes loads quick."""
    array = np.empty(LANES * count + _CACHE_LINE_BYTES // 8)
    skip = -array.ctypes.data % _CACHE_LINE_BYTES // 8
    return array[skip : skip + LANES * count]


def _widened(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    first = builder.insert_element(ir.Constant(_VECTOR, None), value, _INT32(0))
    return builder.shuffle_vector(first, first, ir.Constant(ir.VectorType(_INT32, LANES), None))


def _address(context: Any, builder: Any, kind: Any, array: Any, offset: Any) -> Any:
    start = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(start, [offset]), _VECTOR.as_pointer())


@_intrinsic
def _load(typing: Any, array: Any, offset: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, array, *arguments), align=8)

    return _lanes(array, types.int64), emit


@_intrinsic
def _store(typing: Any, array: Any, offset: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, array, *arguments[:2]), align=8)

    return types.void(array, types.int64, _lanes), emit


@_intrinsic
def prefetch(typing: Any, array: Any, vector: Any) -> Any:
    """Start to bring a vector into the processor's cache."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        offset = builder.mul(arguments[1], arguments[1].type(LANES))
        start = builder.bitcast(_address(context, builder, array, arguments[0], offset), ir.IntType(8).as_pointer())
        kind = ir.FunctionType(ir.VoidType(), [start.type, _INT32, _INT32, _INT32])
        function = builder.module.declare_intrinsic("llvm.prefetch", [start.type], kind)
        for line in range(0, 8 * LANES, _CACHE_LINE_BYTES):
            # The three flags mean: to be read, to be kept, and data.
            builder.call(function, [builder.gep(start, [_INT32(line)]), _INT32(0), _INT32(3), _INT32(1)])

    return types.void(array, types.int64), emit


@inline
def load_at(array: Floats, offset: int) -> Lanes:
    """The 16 floats from this offset on."""
    _ = array[offset], array[offset + LANES - 1]  # costs nothing, unless numba's checks of indices are on
    return _load(array, offset)


@inline
def store_at(array: Floats, offset: int, value: Lanes) -> None:
    _ = array[offset], array[offset + LANES - 1]
    _store(array, offset, value)


@inline
def load(array: Floats, vector: int) -> Lanes:
    return load_at(array, LANES * signed(vector))


@inline
def store(array: Floats, vector: int, value: Lanes) -> None:
    store_at(array, LANES * signed(vector), value)


@inline
def vectors_for(floats: int) -> int:
    """The number of vectors that hold this many floats."""
    return (floats + LANES - 1) // LANES


@_intrinsic
def broadcast(typing: Any, value: Any) -> Any:
    """One float in every lane."""
    return _lanes(types.float64), lambda context, builder, signature, arguments: _widened(builder, arguments[0])


@_intrinsic
def fused_multiply_add(typing: Any, left: Any, right: Any, summand: Any) -> Any:
    """left·right + summand with a single rounding, on lanes or on floats."""
    is_wide = _lanes in (left, right, summand)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if is_wide:
            arguments = [_widened(builder, value) for value in arguments]
        kind = ir.FunctionType(arguments[0].type, [arguments[0].type] * 3)
        name = f"llvm.fma.v{LANES}f64" if is_wide else "llvm.fma.f64"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)

    return (_lanes if is_wide else types.float64)(left, right, summand), emit


def _define_operator(function: Callable[[Any, Any], Any], instruction: str) -> None:
    @_intrinsic
    def apply(typing: Any, left: Any, right: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return getattr(builder, instruction)(*(_widened(builder, value) for value in arguments))

        return _lanes(left, right), emit

    overload(function)(
        lambda left, right: (lambda left, right: apply(left, right)) if _lanes in (left, right) else None
    )


_define_operator(operator.add, "fadd")
_define_operator(operator.sub, "fsub")
_define_operator(operator.mul, "fmul")
