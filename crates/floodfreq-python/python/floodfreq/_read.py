"""What a file holds."""

import operator
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._call import Files
from ._errors import FORMAT, FloodError, check_format, optional
from ._inputs import Floats, plain_options
from ._options import Reading
from .warnings import FailedSiteWarning, _issue, _of

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, repr=False)
class Site:
    """One site's flows, without those that are missing, historic or only bounds.

    An analysis takes it with all that its file says of it, which `to_series` leaves behind.
    """

    __module__ = "floodfreq"

    name: str
    #: Its river and place, if the file gives them.
    title: str | None
    unit: str | None
    flows: Floats
    #: The year to which the file assigns each flow, or else that of its date.
    years: NDArray[np.int32] | None
    dates: NDArray[np.datetime64] | None
    _file: "File"

    def to_series(self) -> "pandas.Series[float]":
        """The flows by their dates, or else by their years."""
        pd = optional("pandas")
        times, name = (self.years, "year") if self.dates is None else (self.dates, "date")
        index = None if times is None else pd.Index(times, name=name)
        series: pandas.Series[float] = pd.Series(self.flows, index, name=self.name)
        if self.unit:
            series.attrs["units"] = self.unit
        return series

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.getitem, (self._file, self.name)

    def __repr__(self) -> str:
        years = [] if self.years is None else self.years.tolist()
        span = f", {min(years)} to {max(years)}" if years else ""
        unit = f" in {self.unit}" if self.unit else ""
        return f"<Site {self.name}: {len(self.flows)} flows{unit}{span}>"


class File(Mapping[str, Site]):
    """The sites of a file, by name. An analysis takes it in place of the path."""

    __module__ = "floodfreq"

    def __init__(self, path: str | os.PathLike[str], options: Mapping[str, Any]) -> None:
        self._files = Files()
        self._name = self._files.hold(path, "table")
        self._options = plain_options(options)
        self._sites: dict[str, Site] = {}
        found = _native.read(self._name, self._options)
        if all("error" in site for site in found):
            raise found[0]["error"]
        for site in found:
            name = site["name"]
            if "error" in site:
                _issue([FailedSiteWarning(f"{name}: {site['error']}")])
                continue
            _issue(_of((kind, f"{name}: {text}") for kind, text in site["warnings"]))
            dates = None if site["seconds"] is None else site["seconds"].astype("datetime64[s]")
            self._sites[name] = Site(
                name, site["title"], site["unit"], site["flows"], site["years"], dates, self
            )

    def _is_specification(self) -> bool:
        return len(self._files.contents) > 1

    def __getitem__(self, name: str) -> Site:
        return self._sites[str(name)]

    def __iter__(self) -> Iterator[str]:
        return iter(self._sites)

    def __len__(self) -> int:
        return len(self._sites)

    def to_series(self) -> "pandas.Series[float]":
        """That of its only site."""
        if len(self) != 1:
            raise FloodError(f"the file has {len(self)} sites; choose one, as in file[name]")
        return next(iter(self.values())).to_series()

    def __getstate__(self) -> dict[str, Any]:
        sites = [
            {key: at for key, at in vars(own).items() if key != "_file"} for own in self.values()
        ]
        source = {"files": vars(self._files), "name": self._name, "options": self._options}
        return {"format": FORMAT, "sites": sites, **source}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format(state)
        self._files = Files(**state["files"])
        self._name, self._options = state["name"], state["options"]
        self._sites = {site["name"]: Site(**site, _file=self) for site in state["sites"]}

    def __repr__(self) -> str:
        shown = [repr(site) for site in list(self.values())[:5]] + ["..."] * (len(self) > 5)
        return "\n  ".join([f"<File {self._name}; sites: {len(self)}>", *shown])


def read(path: str | os.PathLike[str], **options: Unpack[Reading]) -> File:
    """Opens any file that the command does.

    >>> import floodfreq as ff
    >>> ff.read("docs/data/big_sandy.csv")["big_sandy"]
    <Site big_sandy: 44 flows in ft3/s, 1930 to 1973>
    """
    return File(path, options)
