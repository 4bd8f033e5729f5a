"""Series and DataFrames, as a site's arrays or as the table that the command would be given."""

import sys
from typing import Any

import numpy as np

from ._errors import FloodError
from ._inputs import floats, is_a
from .warnings import FloodWarning, _issue

#: An index of whole numbers that has no name is taken for years if it lies within these.
LIKELY_YEARS = (1500, 2200)


def as_pandas(flows: Any) -> Any:
    """A DataArray as a Series, and a Series whose index has to be read as a DataFrame."""
    if is_a(flows, "xarray", "Dataset"):
        raise FloodError(f"choose one of the variables {list(flows)}", "invalid_data")
    if is_a(flows, "xarray", "DataArray") and flows.ndim == 1:
        attributes, flows = flows.attrs, flows.to_series()
        flows.attrs = dict(attributes)
    if not is_a(flows, "pandas", "Series") or _times(flows.index) is not None:
        return flows
    return flows.to_frame(f"discharge ({unit_of(flows)})" if unit_of(flows) else "discharge")


def unit_of(flows: Any) -> str | None:
    unit = getattr(flows, "attrs", {}).get("units")
    return unit if isinstance(unit, str) else None


def arrays_of_site(flows: Any, unit: str | None) -> dict[str, Any]:
    """From a list, an array or a Series."""
    flows = as_pandas(flows)
    if is_a(flows, "pandas", "DataFrame"):
        raise FloodError(
            "give each site as a list, or as a Series with a DatetimeIndex or an index named year; "
            "or give one DataFrame, and by=",
            "invalid_data",
        )
    site = {"years": None, "seconds": None, "unit": unit_of(flows) or unit}
    if is_a(flows, "pandas", "Series"):
        site |= _times(flows.index) or {}
        _warn_of_guess(flows.index)
    values = floats(flows).copy()
    if values.ndim != 1:
        raise FloodError(
            f"a site's flows have one dimension, not {values.ndim}; "
            "give several sites as a dict, or a grid to fit_many",
            "invalid_data",
        )
    return {**site, "flows": values}


def _times(index: Any) -> dict[str, Any] | None:
    """The years or the times that an index plainly holds, or None if it has to be read."""
    pandas = sys.modules["pandas"]
    if isinstance(index, pandas.PeriodIndex):
        if index.freqstr.startswith(("Y", "A")) and not index.hasnans:
            return {"years": index.year.tolist()}
        index = index.to_timestamp()
    if index.inferred_type in ("date", "datetime"):
        index = pandas.DatetimeIndex(index)
    if isinstance(index, pandas.DatetimeIndex):
        if index.hasnans:
            raise FloodError("a flow has no date", "invalid_data")
        local = index.tz_localize(None).to_numpy()
        return {"seconds": local.astype("datetime64[s]").astype(np.int64)}
    if index.empty:
        return {}
    if index.inferred_type != "integer":
        return None
    first, last = LIKELY_YEARS if index.name is None else (-9000, 9000)
    are_years = first <= index.min() and index.max() <= last
    if index.name is None:
        return {"years": index.tolist()} if are_years else {}
    return {"years": index.tolist()} if are_years and index.name == "year" else None


def _warn_of_guess(index: Any) -> None:
    if index.name is None and index.inferred_type == "integer" and _times(index):
        text = f"the index is taken for the years {index.min()} to {index.max()}"
        _issue([FloodWarning(f"{text}; name it year, or reset it if it only numbers the rows")])


def table_text(frame: Any) -> bytes:
    """As a CSV file."""

    def unambiguous(number: float) -> str:
        # Three decimals could be read as thousands.
        text = np.format_float_positional(np.float64(number), trim="-")
        return text + "0" if len(text.partition(".")[2]) == 3 else text

    index = frame.index
    if index.names == [None] and index.inferred_type == "integer":
        # They number the rows, unless no column could say more of the time.
        if len(frame.columns) > 1 or not _times(index):
            return str(frame.to_csv(index=False, float_format=unambiguous)).encode()
        _warn_of_guess(index)
        frame = frame.rename_axis("year")
    elif index.names == [None] and _times(index):
        frame = frame.rename_axis("date")
    return str(frame.to_csv(float_format=unambiguous)).encode()


def require_one_a_year(index: Any) -> None:
    """Refuses the times of a record where annual maxima are wanted. Two may share a year."""
    years = getattr(index, "year", None)
    if years is not None and len(years) > 2 * len(set(years)):
        raise FloodError(
            f"{len(years)} times in {len(set(years))} years are not annual maxima; "
            'take those first, as with resample(time="YS").max()',
            "invalid_data",
        )
