"""Python's values as the C ABI takes them. Nothing is rounded or wrapped on the way."""

from __future__ import annotations

import datetime
import math
import numbers
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

DateLike: TypeAlias = datetime.date | np.datetime64 | str | int
"""A date, an ISO string, or an Excel serial number."""
Dates: TypeAlias = DateLike | Sequence[DateLike] | NDArray[Any]
Field: TypeAlias = str | float | bool | datetime.date
PathLike: TypeAlias = str | os.PathLike[str]

_EPOCH = datetime.date(1899, 12, 30)


def to_date(serial: int) -> datetime.date:
    return _EPOCH + datetime.timedelta(serial)


def to_dates(serials: NDArray[Any]) -> NDArray[np.datetime64]:
    return np.datetime64(_EPOCH) + serials.astype("timedelta64[D]")


def _serial(date: object) -> int:
    if isinstance(date, np.datetime64):
        date = str(date.astype("datetime64[D]"))
    if isinstance(date, str):
        date = datetime.date.fromisoformat(date)
    if isinstance(date, datetime.date):
        return date.toordinal() - _EPOCH.toordinal()
    if isinstance(date, numbers.Integral):
        return int(date)
    raise TypeError(f"{date!r} is not a date")


def _converted(value: Any, dtype: str) -> NDArray[Any]:
    if dtype == "uint8":
        return np.frombuffer(value, np.uint8)
    if value is None:
        raise TypeError("None is not a value")
    if np.ma.isMaskedArray(value):
        value = np.ma.filled(value.astype(np.float64), np.nan)
    if dtype == "date":
        # A list may mix the forms of date, which NumPy would turn into text.
        dates = np.asarray(value, object if isinstance(value, list | tuple) else None)
        serials = [_serial(date) for date in dates.flat]
        value, dtype = np.reshape(serials, dates.shape), "int32"
    given = np.asarray(value)
    if given.size and given.dtype.kind not in ("fiuO" if dtype == "float64" else "iu"):
        wanted = "numbers" if dtype == "float64" else "whole numbers"
        raise TypeError(f"takes {wanted}, not {given.dtype.name}")
    array = given.astype(dtype, copy=False)
    if dtype != "float64" and np.any(array != given):
        raise ValueError("is out of range")
    return array


def to_array(name: str, value: Any, dtype: str) -> NDArray[Any]:
    """`dtype` is NumPy's name for one, or `date` for serial numbers."""
    try:
        return _converted(value, dtype)
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"{name}: {error}") from None


def to_text(name: str, value: object) -> bytes:
    text = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(text, str):
        raise TypeError(f"{name}: takes text, not {type(value).__name__}")
    if "\0" in text:
        raise ValueError(f"{name}: holds a null character")
    return text.encode()


def to_field(name: str, value: object) -> bytes:
    """A setting's or a field's value, as it would be written in a file."""
    if isinstance(value, bool | np.bool_):
        value = str(value).lower()
    elif isinstance(value, numbers.Integral):
        value = str(value)
    elif isinstance(value, numbers.Real):
        value = np.format_float_positional(float(value), trim="-")
    elif isinstance(value, datetime.date | np.datetime64):
        value = to_date(_serial(value)).isoformat()
    return to_text(name, value)


def _shape(value: Any) -> tuple[int, ...]:
    if isinstance(value, bytes | bytearray | memoryview):
        return (memoryview(value).nbytes,)
    return np.shape(value)


@dataclass(frozen=True)
class Batch:
    """The shape that a call's arrays share."""

    shape: tuple[int, ...]

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @staticmethod
    def counted(name: str, count: int) -> Batch:
        return Batch((to_array(name, count, "uintp").item(),))

    @staticmethod
    def broadcast(**arrays: object) -> Batch:
        shapes = {name: _shape(a) for name, a in arrays.items() if a is not None}
        try:
            return Batch(np.broadcast_shapes(*shapes.values()) if shapes else (0,))
        except ValueError:
            raise ValueError(f"the shapes do not match: {shapes}") from None

    @staticmethod
    def of(**arrays: object) -> Batch:
        """For quotes and trades, where a list of one among longer lists is a mistake."""
        batch = Batch.broadcast(**arrays)
        for name, array in arrays.items():
            if batch.size != 1 and _shape(array) == (1,):
                raise ValueError(f"{name}: has 1 element, not {batch.size}")
        return batch

    def spread(self, name: str, array: NDArray[Any]) -> NDArray[Any]:
        """An array with exactly the elements that the library will read."""
        if array.shape != self.shape:
            if array.size == self.size and len(self.shape) == 1:
                array = array.ravel()
            try:
                array = np.broadcast_to(array, self.shape)
            except ValueError:
                message = f"{name}: has the shape {array.shape}, not {self.shape}"
                raise ValueError(message) from None
        return np.require(array, requirements=["C", "A"])
