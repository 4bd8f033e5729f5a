"""Numbers and the values of options, as the plain ones that the engine takes, and that a pickle keeps."""

import datetime
import numbers
import os
import sys
from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._errors import FloodError

Floats = NDArray[np.float64]

#: The options that are spans of time, with their units.
DURATIONS: dict[str, Literal["D", "h"]] = {
    "separation": "D",
    "step": "D",
    "window": "D",
    "durations": "D",
    "rain_hours": "h",
}


def is_a(value: object, module: str, name: str) -> bool:
    """`isinstance`, without importing a package that the caller does not use."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def require_numbers(dtype: np.dtype[Any]) -> None:
    if dtype.kind not in "fiuO":
        raise FloodError(f"give real numbers, not values of the type {dtype}", "invalid_data")


def floats(values: Any) -> Floats:
    """With NaN for what is masked or missing. It is a view where it can be."""
    try:
        if is_a(values, "pandas", "Series") and values.dtype.kind in "fiuO":
            values = values.to_numpy(dtype=float, na_value=np.nan)
        array = np.asanyarray(values)
        require_numbers(array.dtype)
        filled = np.ma.filled(array.astype(np.float64, copy=False), np.nan)
        return np.require(filled, np.float64, ["ALIGNED", "ENSUREARRAY"])
    except FloodError:
        raise
    except (TypeError, ValueError, OverflowError) as cause:
        raise FloodError(f"give real numbers: {cause}", "invalid_data") from cause


def one_number(value: Any, name: str) -> float:
    array = floats(value)
    if array.ndim != 0:
        raise FloodError(f"give one {name}, not {array.size}")
    return array.item()


def plain(value: Any, name: str, depth: int = 0) -> Any:
    """An option's value as a flag, as text, or as a list of those."""
    if getattr(value, "ndim", None) == 0 and not np.isscalar(value):
        value = np.asarray(value)[()]
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, datetime.timedelta | np.timedelta64) and name in DURATIONS:
        return plain(np.timedelta64(value) / np.timedelta64(1, DURATIONS[name]), name)
    if isinstance(value, numbers.Integral) and not isinstance(value, np.timedelta64):
        return str(int(value))
    if isinstance(value, float | np.floating):
        return repr(float(value)).removesuffix(".0")
    # A pair of years is a span here, as it is for a historical period.
    if name == "exclude_years" and isinstance(value, tuple) and depth == 0:
        is_span = len(value) == 2 and all(isinstance(own, numbers.Real) for own in value)
        value = [value] if is_span else value
    if isinstance(value, Iterable) and depth < 3:
        parts = value.items() if isinstance(value, Mapping) else value
        return [plain(part, name, depth + 1) for part in parts]
    raise FloodError(f"{name} cannot be a {type(value).__name__}", "invalid_options")


def plain_options(options: Mapping[str, Any]) -> dict[str, Any]:
    return {name: plain(value, name) for name, value in options.items() if value is not None}
