"""One call of a C function: its arguments, its results and its error."""

from __future__ import annotations

import ctypes
import struct
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self

import numpy as np

from ._handle import Handle
from ._library import Error, PartialError, library
from ._native import PROTOTYPES, Status
from ._values import Batch, to_array, to_dates, to_field, to_text

_NUMBERS: dict[str, Any] = {
    "double": ctypes.c_double,
    "int32_t": ctypes.c_int32,
    "size_t": ctypes.c_size_t,
}
_STOP = 1


def _decoded(value: Any) -> Any:
    return value.decode() if isinstance(value, bytes) else value


class Call:
    """Each method makes one C argument. The `out_` ones add, in order, to what the call returns."""

    def __init__(self, function: str, fallible: bool = True) -> None:
        self._function = getattr(library, function)
        self._fallible = fallible
        self._handles: list[Handle] = []
        self._arrays: list[object] = []
        self._results: list[Callable[[], Any]] = []
        self._raised: list[BaseException] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for handle in self._handles:
            handle._leave()
        # These refer back to the call, and a cycle would delay freeing its handles.
        self._results.clear()
        self._arrays.clear()

    def __call__(self, *arguments: object) -> Any:
        if not self._fallible:
            return _decoded(self._function(*arguments))
        error = ctypes.c_void_p()
        status = self._function(*arguments, ctypes.byref(error))
        message = ""
        if error:
            message = library.vc_error_message(error).decode()
            library.vc_error_free(error)
        results = [read() for read in self._results if status <= Status.PARTIAL]
        result = tuple(results) if len(results) > 1 else next(iter(results), None)
        if self._raised:
            raise self._raised[0]
        if status == Status.PARTIAL:
            raise PartialError(message, result)
        if status != Status.OK:
            raise Error(message, status)
        return result

    def _use(self, name: str, handle: object, kind: type[Handle], changes: bool) -> Any:
        if not isinstance(handle, kind):
            given = type(handle).__name__
            raise TypeError(f"{name}: takes a {kind.__name__}, not {given}")
        pointer = handle._enter(changes)
        self._handles.append(handle)
        return pointer

    def read(self, name: str, handle: object, kind: type[Handle]) -> Any:
        return self._use(name, handle, kind, changes=False)

    def change(self, name: str, handle: object, kind: type[Handle]) -> object:
        return self._use(name, handle, kind, changes=True)

    def number(self, name: str, value: object, dtype: str) -> object:
        if dtype == "float64" and isinstance(value, float):
            return value
        array = to_array(name, value, dtype)
        if array.ndim:
            raise TypeError(f"{name}: takes one value, not an array")
        return array.item()

    def array(self, name: str, value: object, dtype: str, n: Batch) -> object:
        array = n.spread(name, to_array(name, value, dtype))
        self._arrays.append(array)
        return array.ctypes.data

    def struct(self, name: str, fields: Sequence[float], layout: str) -> object:
        try:
            packed = struct.pack(layout, *fields)
        except (struct.error, TypeError) as error:
            raise TypeError(f"{name}: {error}") from None
        # An array of doubles is aligned for any field.
        return (ctypes.c_double * len(layout)).from_buffer_copy(
            packed.ljust(8 * len(layout), b"\0")
        )

    text = staticmethod(to_text)
    field = staticmethod(to_field)

    def texts(self, name: str, value: object, n: Batch) -> object:
        listed = n.spread(name, np.asarray(value, object)).flat
        return (ctypes.c_char_p * n.size)(*(to_text(name, text) for text in listed))

    def keys(self, fields: Mapping[str, object]) -> object:
        return self.texts("key", list(fields), Batch((len(fields),)))

    def values(self, fields: Mapping[str, object]) -> object:
        listed = (to_field(key, value) for key, value in fields.items())
        return (ctypes.c_char_p * len(fields))(*listed)

    def callback(self, prototype: str, function: Callable[..., object]) -> object:
        """An exception cannot cross the library, so it stops the call and is raised after it."""
        result, types = PROTOTYPES[prototype]
        raised = self._raised

        def relay(*passed: object) -> int:
            given = (x for x, t in zip(passed, types) if t is not ctypes.c_void_p)
            try:
                return _STOP if raised or function(*map(_decoded, given)) else 0
            except BaseException as error:  # noqa: BLE001
                raised.append(error)
                return _STOP

        pointer = ctypes.CFUNCTYPE(result, *types)(relay)
        self._arrays.append(pointer)
        return ctypes.cast(pointer, ctypes.c_void_p)

    def _out(self, cell: Any, convert: Callable[[Any], object]) -> object:
        self._results.append(lambda: convert(cell.value))
        return ctypes.byref(cell)

    def out_number(self, c_type: str, convert: Callable[[Any], object]) -> object:
        return self._out(_NUMBERS[c_type](), convert)

    def out_text(self) -> object:
        return self._out(ctypes.c_char_p(), _decoded)

    def out_handle(self, kind: type[Handle] | None) -> object:
        """With no `kind` the result is the bare pointer, for a constructor."""
        adopt = kind._adopt if kind else int
        return self._out(ctypes.c_void_p(), lambda pointer: pointer and adopt(pointer))

    def out_struct(self, layout: str, kind: Callable[..., object]) -> object:
        cell = (ctypes.c_double * len(layout))()
        self._results.append(lambda: kind(*struct.unpack_from(layout, cell)))
        return cell

    def out_array(self, dtype: str, n: Batch) -> object:
        array = np.empty(n.shape, "int32" if dtype == "date" else dtype)
        finish: Any = {"date": to_dates, "uint8": bytes}.get(dtype, np.asarray)
        self._results.append(lambda: finish(array))
        return array.ctypes.data
