"""Single processor instructions that numba has no name for."""

from typing import Any

from llvmlite import ir
from numba import types

from optimizer.search.native.compiler import instruction

_ZERO_IS_DEFINED = ir.IntType(1)(0)


@instruction
def count_bits(_: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda context, builder, sig, args: builder.ctpop(args[0])


@instruction
def lowest_bit(_: Any, word: Any) -> Any:
    """Return the position of the lowest set bit, or 64 if there is none."""
    return types.int64(types.int64), lambda context, builder, sig, args: builder.cttz(args[0], _ZERO_IS_DEFINED)


@instruction
def leading_zeros(_: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda context, builder, sig, args: builder.ctlz(args[0], _ZERO_IS_DEFINED)


@instruction
def rotate_right(_: Any, word: Any, steps: Any) -> Any:
    """The bits that leave at the low end come back at the high end. Negative steps turn the other way."""

    def code(context: Any, builder: Any, sig: Any, args: Any) -> Any:
        kind = args[0].type
        funnel_shift = builder.module.declare_intrinsic("llvm.fshr", [kind], ir.FunctionType(kind, [kind] * 3))
        return builder.call(funnel_shift, [args[0], args[0], args[1]])

    return types.int64(types.int64, types.int64), code
