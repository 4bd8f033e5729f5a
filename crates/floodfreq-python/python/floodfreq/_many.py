"""Fits to every cell of a grid."""

import enum
import functools
import math
from collections.abc import Callable, Hashable, Iterable
from typing import TYPE_CHECKING, Any, Generic, TypeVar, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import FORMAT, FloodError, check_format, optional
from ._inputs import Floats, floats, is_a, one_number, plain_options, require_numbers
from ._options import FitMany
from ._series import require_one_a_year

if TYPE_CHECKING:
    import xarray

Grid = TypeVar("Grid")

#: The values that go to the engine at once. Only so many are ever copied, and Ctrl-C is heard
#: between them.
CHUNK = 1 << 19
#: The dimension along which a cell's fit lies: its parameters, its share of wet years, its status.
FIT = "floodfreq_fit"


class Status(enum.IntEnum):
    """What became of a cell. `fit` of that cell alone gives the warnings or the error."""

    __module__ = "floodfreq"

    FITTED = 0
    #: It was fitted, but has a dry year, a bound that excludes a flood, or the like.
    WARNED = 1
    TOO_FEW_VALUES = 2
    #: Its values are infinite, all equal, or not positive under a logarithm.
    INVALID_DATA = 3
    NO_SOLUTION = 4


class ManyFits(Generic[Grid]):
    """The fits of `fit_many`. Each answer is an array of the cells, or a DataArray if they were."""

    __module__ = "floodfreq"

    def __init__(self, fits: Any, options: dict[str, Any], unit: str | None) -> None:
        self._fits, self._options, self._unit = fits, options, unit
        self._engine = _native.Many(options)
        self.distribution, self.method = self._engine.names()

    @property
    def parameters(self) -> dict[str, Grid]:
        """By name. A positive shape is a heavy tail."""
        in_unit = () if self.distribution == "lp3" else ("location", "scale", "alpha", "gamma")
        return {
            name: self._named(self._fits[..., i], name, self._unit if name in in_unit else None)
            for i, name in enumerate(self._engine.parameters())
        }

    @property
    def status(self) -> Grid:
        """The `Status` of each cell."""
        flags = {
            "flag_values": [status.value for status in Status],
            "flag_meanings": " ".join(_native.STATUSES),
        }
        return self._named(self._fits[..., -1].astype(np.int8), "status", None, **flags)

    def return_level(self, years: float) -> Grid:
        """The flood of this annual return period."""
        years = one_number(years, "return period")
        # A period that is out of range is refused now, and not when a lazy result is computed.
        self._engine.levels(np.empty((0, self._fits.shape[-1])), years)
        levels = _apply(functools.partial(_levels, self._options, years), self._fits)
        return self._named(levels, "return_level", self._unit)

    def return_levels(self, years: Iterable[float]) -> Grid:
        """The same for several periods, along a new first dimension `return_period`."""
        periods = floats(list(years)).tolist()
        if not periods:
            raise FloodError("give at least one return period")
        levels: list[Any] = [self.return_level(period) for period in periods]
        if is_a(self._fits, "xarray", "DataArray"):
            joined = optional("xarray").concat(levels, "return_period")
            stacked: Grid = joined.assign_coords(return_period=periods)
        else:
            stacked = np.stack(levels)  # type: ignore[assignment]
        return stacked

    def return_period(self, flow: "ArrayLike | xarray.DataArray") -> Grid:
        """How rare a flow is, in years. It may be one for all the cells, or one for each."""
        periods = _apply(functools.partial(_periods, self._options), self._fits, flow)
        return self._named(periods, "return_period", "years")

    def compute(self) -> "ManyFits[Grid]":
        """Runs a lazy fit now, so that later questions do not each run it again."""
        fits = self._fits.compute() if hasattr(self._fits, "compute") else self._fits
        return ManyFits(fits, self._options, self._unit)

    def _named(self, values: Any, name: str, unit: str | None, **attributes: Any) -> Grid:
        if is_a(values, "xarray", "DataArray"):
            values = values.rename(name)
            values.attrs = attributes | ({"units": unit} if unit else {})
        named: Grid = values
        return named

    def __repr__(self) -> str:
        head = f"{self.distribution} by {self.method}, cells {self._fits.shape[:-1]}"
        if getattr(self._fits, "chunks", None):
            return f"<ManyFits: {head}, not yet computed>"
        counts = np.bincount(np.ravel(np.asarray(self.status)), minlength=len(Status))
        found = (f"{counts[own]} {own.name.lower()}" for own in Status if counts[own])
        return f"<ManyFits: {head}: {', '.join(found)}>"

    def __getstate__(self) -> dict[str, Any]:
        return {"format": FORMAT, "fits": self._fits, "options": self._options, "unit": self._unit}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format(state)
        ManyFits.__init__(self, state["fits"], state["options"], state["unit"])


@overload
def fit_many(
    maxima: "xarray.DataArray",
    *,
    axis: int | None = None,
    dim: Hashable = None,
    **options: Unpack[FitMany],
) -> "ManyFits[xarray.DataArray]": ...
@overload
def fit_many(
    maxima: ArrayLike, *, axis: int | None = None, **options: Unpack[FitMany]
) -> ManyFits[Any]: ...
def fit_many(
    maxima: Any, *, axis: int | None = None, dim: Hashable = None, **options: Unpack[FitMany]
) -> ManyFits[Any]:
    """Fits the annual maxima that lie along `axis`, by default 0, or along a DataArray's `dim`.

    The estimates are those of `fit`, without its intervals and checks. NaN is missing. A cell that
    fails gives NaN and a status. A grid under dask stays lazy.

    >>> import floodfreq as ff
    >>> grid = [[90, 31, None], [120, None, 7], [150, 45, None]]
    >>> fits = ff.fit_many(grid, distribution="gumbel", axis=0)
    >>> fits.return_level(100).round()
    array([236.,  79.,  nan])
    >>> fits
    <ManyFits: gumbel by lmom, cells (3,): 2 fitted, 1 too_few_values>
    """
    given = plain_options(options)
    engine = _native.Many(given)
    # The defaults are written down, so that a pickle does not depend on them.
    given["distribution"], given["method"] = engine.names()
    width = len(engine.parameters()) + 2
    fit = functools.partial(_fits, given, width)

    if is_a(maxima, "xarray", "DataArray"):
        unit = maxima.attrs.get("units")
        return ManyFits(_of_labelled(maxima, axis, dim, fit, width), given, unit)
    if is_a(maxima, "xarray", "Dataset"):
        raise FloodError(f"choose one of the variables {list(maxima)}", "invalid_data")
    if is_a(maxima, "pandas", "DataFrame") or is_a(maxima, "pandas", "Series"):
        require_one_a_year(maxima.axes[_checked(axis or 0, maxima.ndim)])
    if dim is not None:
        raise FloodError("dim is for a DataArray; give an array's axis", "invalid_options")
    is_lazy = is_a(maxima, "dask.array", "Array")
    array = maxima if is_lazy or isinstance(maxima, np.ndarray) else floats(maxima)
    require_numbers(array.dtype)
    array = np.moveaxis(array, _checked(axis or 0, array.ndim), -1)
    if not is_lazy:
        return ManyFits(fit(array), given, None)
    lazy = optional("dask.array").apply_gufunc(
        fit,
        "(year)->(fit)",
        _whole_samples(array),
        output_dtypes=float,
        output_sizes={"fit": width},
    )
    return ManyFits(lazy, given, None)


def _checked(axis: int, dimensions: int) -> int:
    if not -dimensions <= axis < dimensions:
        raise FloodError(f"an array of {dimensions} dimensions has no axis {axis}")
    return axis


def _whole_samples(lazy: Any) -> Any:
    """With its last axis in one chunk."""
    if len(lazy.chunks[-1]) == 1:
        return lazy
    return lazy.rechunk((*["auto"] * (lazy.ndim - 1), -1))


def _of_labelled(
    maxima: Any, axis: int | None, dim: Hashable, fit: Callable[..., Floats], width: int
) -> Any:
    if dim is None and axis is not None:
        dim = maxima.dims[_checked(axis, maxima.ndim)]
    elif dim not in maxima.dims or axis is not None:
        names = ", ".join(map(str, maxima.dims))
        raise FloodError(f"give one dim, along which the years lie: {names}", "invalid_options")
    require_numbers(maxima.dtype)
    require_one_a_year(maxima.indexes.get(dim))
    # A file that was opened without its mask still declares its code for a missing value.
    for code in (maxima.attrs.get(name) for name in ("_FillValue", "missing_value")):
        if code is not None:
            maxima = maxima.where(~maxima.isin(np.ravel(code)))
    maxima = maxima.transpose(..., dim)
    if maxima.chunks:
        maxima = maxima.copy(deep=False, data=_whole_samples(maxima.data))
    return optional("xarray").apply_ufunc(
        fit,
        maxima,
        input_core_dims=[[dim]],
        output_core_dims=[[FIT]],
        dask="parallelized",
        output_dtypes=[float],
        dask_gufunc_kwargs={"output_sizes": {FIT: width}},
        keep_attrs="override",
    )


def _apply(answer: Callable[..., Floats], fits: Any, *others: Any) -> Any:
    """`answer` takes an array of fits, and gives a figure for each."""
    if is_a(fits, "xarray", "DataArray"):
        return optional("xarray").apply_ufunc(
            answer,
            fits,
            *others,
            input_core_dims=[[FIT], *([] for _ in others)],
            dask="parallelized",
            output_dtypes=[float],
            keep_attrs="override",
        )
    if is_a(fits, "dask.array", "Array"):
        signature = "(fit)" + ",()" * len(others) + "->()"
        return optional("dask.array").apply_gufunc(
            answer, signature, fits, *others, output_dtypes=float, allow_rechunk=True
        )
    return answer(fits, *others)


def _fits(options: dict[str, Any], width: int, samples: NDArray[Any]) -> Floats:
    """The years lie along the last axis."""
    engine = _native.Many(options)
    fits = np.empty((*samples.shape[:-1], width))

    def fill(samples: NDArray[Any], fits: Floats) -> None:
        if samples.size <= CHUNK or samples.ndim == 1:
            rows = floats(samples).reshape(math.prod(samples.shape[:-1]), samples.shape[-1])
            fits[...] = engine.fit(rows).reshape(fits.shape)
        elif len(samples) == 1:
            fill(samples[0], fits[0])
        else:
            step = max(1, CHUNK * len(samples) // samples.size)
            for start in range(0, len(samples), step):
                fill(samples[start : start + step], fits[start : start + step])

    fill(samples, fits)
    return fits


def _levels(options: dict[str, Any], years: float, fits: Floats) -> Floats:
    engine = _native.Many(options)
    return _in_chunks(lambda rows, _: engine.levels(rows, years), fits)


def _periods(options: dict[str, Any], fits: Floats, flow: ArrayLike) -> Floats:
    engine = _native.Many(options)
    try:
        cells = np.broadcast_shapes(fits.shape[:-1], np.shape(flow))
    except ValueError as cause:
        raise FloodError(f"give one flow, or one for each cell: {cause}") from cause
    flows = np.broadcast_to(floats(flow), cells).ravel()
    fits = np.broadcast_to(fits, (*cells, fits.shape[-1]))
    return _in_chunks(lambda rows, part: engine.periods(rows, flows[part]), fits)


def _in_chunks(answer: Callable[[Floats, slice], Floats], fits: Floats) -> Floats:
    rows = floats(fits).reshape(-1, fits.shape[-1])
    answers = np.empty(len(rows))
    step = CHUNK // rows.shape[1]
    for start in range(0, len(rows), step):
        part = slice(start, start + step)
        answers[part] = answer(rows[part], part)
    return answers.reshape(fits.shape[:-1])
