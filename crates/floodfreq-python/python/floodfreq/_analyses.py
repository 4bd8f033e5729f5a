"""One function for each of the command's analyses."""

import dataclasses
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, Unpack

from numpy.typing import ArrayLike

from . import _options
from ._call import Call, Files
from ._errors import FloodError
from ._read import File, Site
from ._report import Report

if TYPE_CHECKING:
    import pandas

Labelled: TypeAlias = "pandas.DataFrame | Mapping[Any, Any]"
Flows: TypeAlias = "str | os.PathLike[str] | File | Site | Report | ArrayLike | Labelled"


def _run(command: str, flows: Any, options: Mapping[str, Any]) -> Report:
    files = Files()
    if isinstance(flows, Site) and (len(flows._file) == 1 or flows._file._is_specification()):
        report = _run(command, flows._file, options)
        return report[flows.name] if len(report.sites) > 1 else report
    if isinstance(flows, File):
        files = dataclasses.replace(flows._files, contents=dict(flows._files.contents))
        flows, options = flows._name, {**flows._options, **options}
    elif isinstance(flows, Report):
        if flows._found.call.command != "extract":
            raise FloodError("only the report of extract holds floods to analyse", "invalid_data")
        options = {"by": "site", **options} if len(flows) > 1 else options
        flows = flows.to_frame()
    return Report._of(Call.of(command, flows, options, files))


def fit(flows: Flows, **options: Unpack[_options.Fit]) -> Report:
    """Return levels from annual maxima or peaks, with any history, trend or rain.

    `flows` are a path, what `read` gave, a list or an array, a Series with dates or years, a
    DataFrame that is read as a file would be, or a dict of sites. NaN is missing.

    >>> import floodfreq as ff
    >>> fit = ff.fit("docs/data/big_sandy.csv", method="mle")
    >>> round(fit.return_level(100)), round(fit.return_period(20_062))
    (20062, 100)
    """
    return _run("fit", flows, options)


def extract(flows: Flows, **options: Unpack[_options.Extract]) -> Report:
    """The annual maxima or the peaks that `fit` would use.

    >>> import floodfreq as ff
    >>> ff.extract("docs/data/big_sandy.csv", last_year=1939).n
    10
    """
    return _run("extract", flows, options)


def inspect(flows: Flows, **options: Unpack[_options.Inspect]) -> Report:
    """What a record holds, its gaps, tests for trend and change, and a scan of thresholds.

    >>> import floodfreq as ff
    >>> ff.inspect("docs/data/eagle_creek_daily.csv").kind
    'continuous'
    """
    return _run("inspect", flows, options)


def tail(flows: Flows, **options: Unpack[_options.Tail]) -> Report:
    """The slope of the tail, from the largest floods.

    >>> import floodfreq as ff
    >>> round(ff.tail([1, 2, 4, 8, 16, 32], k=3).hill, 3)  # 2 ln 2
    1.386
    """
    return _run("tail", flows, options)


def markov(flows: Flows, **options: Unpack[_options.Markov]) -> Report:
    """Return levels from an extremal Markov chain of every flow above `threshold`.

    >>> import floodfreq as ff
    >>> daily = "docs/data/eagle_creek_daily.csv"
    >>> ff.markov(daily, threshold=3, model="log", margins="two-stage", replicates=0).model
    'log'
    """
    return _run("markov", flows, options)


def hydrograph(flows: Flows, **options: Unpack[_options.Hydrograph]) -> Report:
    """The shape and duration of floods, and design hydrographs.

    >>> import floodfreq as ff
    >>> "design.flows" in ff.hydrograph("docs/data/eagle_creek_daily.csv").tables
    True
    """
    return _run("hydrograph", flows, options)


def region(flows: Flows, **options: Unpack[_options.Region]) -> Report:
    """Whether sites are alike, and each one's floods with the help of the others.

    >>> import floodfreq as ff
    >>> len(ff.region("docs/data/synthetic_region.csv", simulations=50).heterogeneity)
    3
    """
    return _run("region", flows, options)


def compare(flows: Flows, **options: Unpack[_options.Compare]) -> Report:
    """Scores of methods that are fitted to each site's first years, and tested on the rest.

    >>> import floodfreq as ff
    >>> scores = ff.compare("docs/data/synthetic_region.csv", methods=["lmom", "gumbel"])
    >>> scores.to_frame("methods")["method"].tolist()
    ['lmom', 'gumbel']
    """
    return _run("compare", flows, options)


def study(**options: Unpack[_options.Study]) -> Report:
    """Scores of at-site estimators on simulated samples: `study gev`, or `study gpd`.

    >>> import floodfreq as ff
    >>> "nrmse" in ff.study(distribution="gpd", sizes=20, shapes=0.1, replicates=50).to_frame()
    True
    """
    return _run("study", None, options)


def regional_study(**options: Unpack[_options.RegionalStudy]) -> Report:
    """Scores of regional estimators on simulated regions: `study regional`.

    >>> import floodfreq as ff
    >>> ff.regional_study(methods="index-flood", replicates=5).replicates
    5
    """
    return _run("regional_study", None, options)


def merge_studies(
    files: Iterable[str | os.PathLike[str]], **options: Unpack[_options.Showing]
) -> Report:
    """What one run would have reported, from the files that `shard` saved."""
    return _run("merge_studies", files, options)
