"""Flood frequency analysis: how large is the 100-year flood, and how sure are we?

Each function is one of the `floodfreq` command's, and takes its options as keywords, with `_` for
`-`. A positive shape means a heavy upper tail.

>>> import floodfreq as ff
>>> peaks = [212, 148, 305, 176, 251, 133, 420, 198, 167, 239, 284, 155, 190, 222, 171, 260]
>>> fit = ff.fit(peaks, distribution="gumbel", method="mle")
>>> round(fit.return_level(100))
420
"""

from . import warnings
from ._analyses import (
    compare,
    extract,
    fit,
    hydrograph,
    inspect,
    markov,
    merge_studies,
    region,
    regional_study,
    study,
    tail,
)
from ._errors import FloodError
from ._many import ManyFits, Status, fit_many
from ._native import VERSION as __version__
from ._read import File, Site, read
from ._report import Report
from .warnings import FloodWarning

__all__ = [
    "File",
    "FloodError",
    "FloodWarning",
    "ManyFits",
    "Report",
    "Site",
    "Status",
    "__version__",
    "compare",
    "extract",
    "fit",
    "fit_many",
    "hydrograph",
    "inspect",
    "markov",
    "merge_studies",
    "read",
    "region",
    "regional_study",
    "study",
    "tail",
    "warnings",
]
