"""Times the Python package on a grid, beside xclim and hand-vectorised NumPy, on one thread.

It needs a release build of the package, xclim and SciPy. Set OPENBLAS_NUM_THREADS=1.
"""

import resource
import time
import warnings
from collections.abc import Callable
from typing import Any

import floodfreq as ff
import numpy as np
import xarray as xr
from peers import vectorised
from xclim.indices import stats

YEARS = 50


def grid(cells: int) -> Any:
    """A row for each year. It is filled in place, so that it sets no peak of memory."""
    maxima = np.random.default_rng(1).standard_exponential((YEARS, cells))
    maxima **= -0.1
    maxima *= 300
    maxima -= 200
    return maxima


def seconds(*jobs: Callable[[], object], rounds: int) -> list[float]:
    """The best time of each, taken in turns."""

    def once(job: Callable[[], object]) -> float:
        start = time.perf_counter()
        job()
        return time.perf_counter() - start

    return [min(own) for own in zip(*([once(job) for job in jobs] for _ in range(rounds)))]


def levels(maxima: Any, method: str, axis: int = 0) -> Any:
    return ff.fit_many(maxima, method=method, axis=axis, threads=1).return_level(100)


def by_numpy(samples: Any) -> Any:
    location, scale, shape = vectorised.gev(samples)
    return location + scale * np.expm1(-shape * np.log(-np.log(0.99))) / shape


def peak_bytes() -> int:
    return 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def main() -> None:
    warnings.simplefilter("ignore")
    small, large = grid(10_000), grid(1_000_000)
    before = peak_bytes()
    for method in ["lmom", "mle"]:
        few, many = seconds(
            lambda: levels(small, method),  # noqa: B023
            lambda: levels(large, method),  # noqa: B023
            rounds=3,
        )
        print(f"{method}: a million cells take {many:.2f} s, {many / few:.0f} times 10,000")
    print(f"Memory beyond the input: {(peak_bytes() - before) / large.nbytes:.2f} of its size")

    by_cell = np.ascontiguousarray(small.T)
    for order, samples in [("years first", small.T), ("years last", by_cell)]:
        ours, theirs = seconds(
            lambda: levels(samples, "lmom", axis=1),  # noqa: B023
            lambda: by_numpy(samples),  # noqa: B023
            rounds=50,
        )
        print(f"L-moments, {order}: {1e3 * ours:.2f} ms, {theirs / ours:.2f} times NumPy's speed")

    times = xr.date_range("1951", periods=YEARS, freq="YS")
    labelled = xr.DataArray(small, {"time": times}, ("time", "cell"), attrs={"units": "m3 s-1"})
    found: list[Any] = []
    [theirs] = seconds(
        lambda: found.append(stats.fa(labelled, 100, "genextreme", method="ML").values), rounds=1
    )
    [ours] = seconds(lambda: levels(labelled, "mle"), rounds=20)
    agreed = np.mean(np.isclose(levels(small, "mle"), found[0].ravel(), rtol=1e-2))
    print(f"Likelihood: {1e3 * ours:.1f} ms, {theirs / ours:,.0f} times xclim's speed")
    print(f"Their 100-year floods agree to 1% in {100 * agreed:.1f}% of the cells")


if __name__ == "__main__":
    main()
