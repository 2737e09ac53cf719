"""Teaches numba to read and write the objects in an arena.

A load of something that cannot change is marked invariant, so that LLVM may keep it in a register across stores.
In the checked mode, every index into a list or tuple is compared with its length first.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import RefType, iternext_impl, lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global, signature
from numba.extending import lower_builtin, models, register_model

from optimizer.search.native.compiler import CHECKED, instruction
from optimizer.search.native.field_offsets import Field, fields_of

_WORD = ir.IntType(64)
_POINTER = _WORD.as_pointer()
_NUMBERS = {int: types.int64, float: types.float64, bool: types.boolean}


class Struct(types.Type):
    """The type that numba gives to a pointer to a packed dataclass."""

    def __init__(self, cls: type) -> None:
        self.cls = cls
        super().__init__(cls.__name__)


class Items(types.IterableType):
    """The type that numba gives to a packed list or tuple, which is an address and a length."""

    def __init__(self, item: types.Type, writable: bool) -> None:
        self.item = item
        self.writable = writable
        super().__init__(f"{'list' if writable else 'tuple'}_of_{item}")

    @property
    def iterator_type(self) -> "Cursor":
        return Cursor(self)


class Cursor(types.SimpleIteratorType):
    """The type of the iterator in a `for` loop over Items."""

    def __init__(self, items: Items) -> None:
        self.items = items
        super().__init__(f"cursor_{items}", items.item)


@register_model(Struct)
class _StructModel(models.PrimitiveModel):
    def __init__(self, manager: Any, struct: Struct) -> None:
        super().__init__(manager, struct, _POINTER)


@register_model(Items)
class _ItemsModel(models.StructModel):
    def __init__(self, manager: Any, items: Items) -> None:
        super().__init__(manager, items, [("first", types.CPointer(types.int64)), ("count", types.int64)])


@register_model(Cursor)
class _CursorModel(models.StructModel):
    def __init__(self, manager: Any, cursor: Cursor) -> None:
        super().__init__(manager, cursor, [("items", cursor.items), ("next", types.EphemeralPointer(types.int64))])


def _type_of(field: Field) -> types.Type:
    item = _NUMBERS.get(field.item) or Struct(field.item)
    return Items(item, field.writable) if field.sequence else item


def _load(builder: Any, pointer: Any, kind: types.Type, writable: bool) -> Any:
    stored = ir.DoubleType() if kind == types.float64 else _WORD if kind in _NUMBERS.values() else _POINTER
    value = builder.load(builder.bitcast(pointer, stored.as_pointer()))
    if not writable:
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return builder.icmp_signed("!=", value, _WORD(0)) if kind == types.boolean else value


def _store(builder: Any, pointer: Any, kind: types.Type, value: Any) -> None:
    value = builder.zext(value, _WORD) if kind == types.boolean else value
    builder.store(value, builder.bitcast(pointer, value.type.as_pointer()))


def _item_pointer(builder: Any, items: Any, index: Any) -> Any:
    return builder.gep(builder.extract_value(items, 0), [index], inbounds=True)


def _indexed_pointer(context: Any, builder: Any, kind: Items, items: Any, index: Any) -> Any:
    """Return the pointer for an index that the compiled function has computed, and so may be out of range."""
    if CHECKED:
        # Read as unsigned, a negative index is larger than any length. It does not count from the end here.
        with cgutils.if_unlikely(builder, builder.icmp_unsigned(">=", index, builder.extract_value(items, 1))):
            where = f"{context.fndesc.modname}.{context.fndesc.qualname}"
            message = f"An index into a {str(kind).replace('_of_', ' of ')} is out of range in {where}"
            context.call_conv.return_user_exc(builder, IndexError, (message,))
    return _item_pointer(builder, items, index)


@infer_getattr
class _Attribute(AttributeTemplate):
    key = Struct

    def generic_resolve(self, struct: Struct, name: str) -> types.Type | None:  # type: ignore[override]
        field = fields_of(struct.cls).get(name)
        return field and _type_of(field)


@lower_getattr_generic(Struct)
def _get_attribute(context: Any, builder: Any, struct: Struct, value: Any, name: str) -> Any:
    field = fields_of(struct.cls)[name]
    pointer = builder.gep(value, [_WORD(field.offset)], inbounds=True)
    if not field.sequence:
        return _load(builder, pointer, _type_of(field), field.writable)
    first = _load(builder, pointer, struct, False)
    count = _load(builder, builder.gep(pointer, [_WORD(1)]), types.int64, False)
    return cgutils.make_anonymous_struct(builder, [first, count])


@lower_setattr_generic(Struct)
def _set_attribute(context: Any, builder: Any, sig: Any, args: Any, name: str) -> None:
    field = fields_of(sig.args[0].cls)[name]
    if field.sequence or not field.writable:
        raise TypeError(f"{sig.args[0]}.{name} cannot be assigned")
    value = context.cast(builder, args[1], sig.args[1], _type_of(field))
    _store(builder, builder.gep(args[0], [_WORD(field.offset)], inbounds=True), _type_of(field), value)


def _operation(function: Any, typer: Any, *lowered_for: Any) -> Any:
    """Register a built-in operation on Items. `typer` gives its signature."""

    class Template(AbstractTemplate):
        def generic(self, args: Any, kws: Any) -> Any:
            return typer(args[0]) if isinstance(args[0], Items) else None

    infer_global(function)(Template)
    return lower_builtin(function, Items, *lowered_for)


@_operation(len, lambda items: signature(types.int64, items))
def _length(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    return builder.extract_value(args[0], 1)


@_operation(operator.getitem, lambda items: signature(items.item, items, types.int64), types.Integer)
def _get_item(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    pointer = _indexed_pointer(context, builder, sig.args[0], *args)
    return _load(builder, pointer, sig.return_type, sig.args[0].writable)


@_operation(
    operator.setitem,
    lambda items: signature(types.none, items, types.int64, items.item) if items.writable else None,
    types.Integer,
    types.Any,
)
def _set_item(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    _store(builder, _indexed_pointer(context, builder, sig.args[0], args[0], args[1]), sig.args[0].item, args[2])
    return context.get_dummy_value()


@lower_builtin("getiter", Items)
def _iterate(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    return cgutils.make_anonymous_struct(builder, [args[0], cgutils.alloca_once_value(builder, _WORD(0))])


@lower_builtin("iternext", Cursor)
@iternext_impl(RefType.UNTRACKED)
def _next(context: Any, builder: Any, sig: Any, args: Any, result: Any) -> None:
    kind, items, counter = sig.args[0].items, builder.extract_value(args[0], 0), builder.extract_value(args[0], 1)
    index = builder.load(counter)
    valid = builder.icmp_signed("<", index, builder.extract_value(items, 1))
    result.set_valid(valid)
    with builder.if_then(valid):
        result.yield_(_load(builder, _item_pointer(builder, items, index), kind.item, kind.writable))
        builder.store(builder.add(index, _WORD(1)), counter)


def attacher(cls: type) -> Any:
    """Make a compiled function that turns an arena's address into its root, which is an object of this class."""

    @instruction
    def attach(_: Any, address: Any) -> Any:
        return Struct(cls)(types.int64), lambda context, builder, sig, args: builder.inttoptr(args[0], _POINTER)

    return attach


@instruction
def address_of(_: Any, items: Any, index: Any) -> Any:
    """Return the address of an item of a list, so that `poke` can write to it later."""

    def generate(context: Any, builder: Any, sig: Any, args: Any) -> Any:
        return builder.ptrtoint(_indexed_pointer(context, builder, items, *args), _WORD)

    return types.int64(items, types.int64), generate


@instruction
def poke(_: Any, address: Any, value: Any) -> Any:
    """Write a word to an address. The address is never checked, so it must come from `address_of`."""

    def generate(context: Any, builder: Any, sig: Any, args: Any) -> Any:
        builder.store(args[1], builder.inttoptr(args[0], _POINTER))
        return context.get_dummy_value()

    return types.none(types.int64, types.int64), generate
