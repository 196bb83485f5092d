"""All use of Numba: compiling a kernel's function through its cache, and `borrowed` for it.

Numba counts references to each array that a function is given, and tests each index for a negative
value. For a kernel of many small functions over many arrays, that takes ten times as long as the
work itself. So compiled code borrows its arrays as plain pointers, which need neither.
"""

import logging
import operator
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, NamedTuple, cast, get_args, get_origin, get_type_hints

import numba
import numpy as np
from numba import types
from numba.extending import intrinsic, overload, register_jitable

from ccrp_tui.compiling.language import KernelFunction, borrowed, unregistered_helpers
from ccrp_tui.encoding.arrays import Floats, Ints

logger = logging.getLogger(__name__)

_ITEM_TYPES: dict[object, type] = {Ints: np.int64, Floats: np.float64}
_ERROR_MODEL = "numpy"
"""Division is not tested for zero, so no function has a path that raises."""
_configuring = threading.Lock()


def jit(
    function: KernelFunction, cache_folder: Path | None, *, vectorises: bool = False
) -> tuple[KernelFunction, bool]:
    """Load a function from the cache in a folder, or compile it and save it there.

    Return the compiled function, which lets other threads run, and whether the cache holds it.
    """
    hints = get_type_hints(function, include_extras=True)
    signature = tuple(numba.typeof(_example(hints[name])) for name in hints if name != "return")
    is_cached = cache_folder is not None
    # The one locator keeps Numba from falling back on a folder beside the source.
    with _configured(
        CACHE_DIR=str(cache_folder or ""),
        CACHE_LOCATOR_CLASSES="UserProvidedCacheLocator",
        LOOP_VECTORIZE=int(vectorises),
    ):
        while unregistered_helpers:
            register_jitable(forceinline=True, error_model=_ERROR_MODEL)(unregistered_helpers.pop())
        dispatcher = numba.njit(cache=is_cached, nogil=True, error_model=_ERROR_MODEL)(function)
        try:
            dispatcher.compile(signature)
        except OSError:
            if not dispatcher.signatures:
                raise
            logger.warning("%s is compiled, but was not saved", function.__name__, exc_info=True)
            is_cached = False
    # Arguments of other types are then an error, and no reason to compile again.
    dispatcher.disable_compile()
    return cast(KernelFunction, dispatcher), is_cached


@contextmanager
def _configured(**settings: object) -> Iterator[None]:
    """Set for a while what the environment variables `NUMBA_<name>` would set for all children."""
    with _configuring:
        before = {name: getattr(numba.config, name) for name in settings}
        vars(numba.config).update(settings)
        try:
            yield
        finally:
            vars(numba.config).update(before)


def _example(hint: Any) -> object:
    """Return a value that has the type of an annotation."""
    if hint in (bool, int, float):
        return hint()
    array_hint, dimensions = get_args(hint) if get_origin(hint) is Annotated else (hint, 1)
    if array_hint in _ITEM_TYPES:
        return np.zeros((1,) * dimensions, _ITEM_TYPES[array_hint])
    return hint(*map(_example, get_type_hints(hint, include_extras=True).values()))


class Matrix(NamedTuple):
    """A borrowed array of two or three dimensions, in row-major order."""

    items: Any
    shape: Any


def _borrowed_type(numba_type: Any) -> Any:
    """Return the type that `borrowed` makes of a value of this type."""
    if isinstance(numba_type, types.Array):
        pointer = types.CPointer(numba_type.dtype)
        if numba_type.ndim == 1:
            return pointer
        return types.NamedTuple([pointer, types.UniTuple(types.intp, numba_type.ndim)], Matrix)
    if isinstance(numba_type, types.BaseNamedTuple):
        return types.NamedTuple(list(map(_borrowed_type, numba_type)), numba_type.instance_class)
    return numba_type


def _emit_borrow(context: Any, builder: Any, numba_type: Any, value: Any) -> Any:
    """Generate the code that borrows a value of this type."""
    if isinstance(numba_type, types.Array):
        array = context.make_array(numba_type)(context, builder, value)
        if numba_type.ndim == 1:
            return array.data
        fields = [array.data, array.shape]
    elif isinstance(numba_type, types.BaseNamedTuple):
        fields = [
            _emit_borrow(context, builder, field_type, builder.extract_value(value, index))
            for index, field_type in enumerate(numba_type)
        ]
    else:
        return value
    return context.make_tuple(builder, _borrowed_type(numba_type), fields)


# Numba calls the functions below with the types of the arguments, and compiles what they return.


@intrinsic
def _borrow(typing_context: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _emit_borrow(context, builder, value, arguments[0])

    return _borrowed_type(value)(value), generate


# With `inline="always"`, Numba would take writes through the result for dead code.
@overload(borrowed)
def _compiled_borrowed(value: Any) -> Any:
    def borrow(value: Any) -> Any:
        return _borrow(value)

    return borrow


@register_jitable(forceinline=True)
def _flat_index(shape: Any, index: Any) -> Any:
    flat = index[0]
    for axis in range(1, len(index)):
        flat = flat * shape[axis] + index[axis]
    return flat


def _is_matrix(numba_type: Any) -> bool:
    return isinstance(numba_type, types.NamedTuple) and numba_type.instance_class is Matrix


@overload(operator.getitem, jit_options={"forceinline": True})
def _compiled_getitem(matrix: Any, index: Any) -> Any:
    def getitem(matrix: Any, index: Any) -> Any:
        return matrix.items[_flat_index(matrix.shape, index)]

    return getitem if _is_matrix(matrix) else None


@overload(operator.setitem, jit_options={"forceinline": True})
def _compiled_setitem(matrix: Any, index: Any, item: Any) -> Any:
    def setitem(matrix: Any, index: Any, item: Any) -> None:
        matrix.items[_flat_index(matrix.shape, index)] = item

    return setitem if _is_matrix(matrix) else None
