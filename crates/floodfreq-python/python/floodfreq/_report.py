"""What an analysis found."""

import copy
import dataclasses
import html
import json
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike

from . import _native, _plot, _scipy, _tables
from ._call import Call, Files, Run
from ._errors import FORMAT, FloodError, check_format, optional
from ._inputs import Floats, floats, one_number
from .warnings import FailedSiteWarning, FloodWarning, _issue, _of

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

#: The first of these that a report has is its main table.
MAIN_TABLES = (
    "return_levels",
    "design.flows",
    "floods",
    "methods.quantile_loss",
    "methods.quantiles",
    "studies.methods.quantiles",
    "sites",
)
LONGEST_REPR = 80


@dataclasses.dataclass
class _Found:
    """What the views of one report share. All but the run is pickled."""

    call: Call
    results: dict[str, Any]
    table: str
    said: list[tuple[str, str]]
    failures: dict[str, tuple[str, str, list[tuple[str, str]]]]
    run: Run | None = None


class Report:
    """The results of an analysis, which it shows as the command's table, or as its page.

    Each key of the command's JSON is an attribute, such as `parameters`, `n` or `settings`. With
    several sites, `report[name]` is that of one.

    >>> import floodfreq as ff
    >>> report = ff.fit("docs/data/big_sandy.csv", method="mle", level=0.95)
    >>> report.n, list(report.parameters)
    (44, ['location', 'scale', 'shape'])
    >>> report.return_levels([100]).round().tolist()
    [20062.0]
    >>> report.to_frame().columns.tolist()
    ['site', 'return_period', 'estimate', 'lower', 'upper']
    """

    __module__ = "floodfreq"

    _found: _Found
    #: That of its site, if it is one of a report of several.
    _place: int | None

    @classmethod
    def _of(cls, call: Call) -> "Report":
        run = call.run()
        failures = {}
        for site, error in run.report.failures():
            message, kind, said = error._parts()
            failures[site] = (run.renamed(message), kind, said)
        report = cls.__new__(cls)
        report._place = None
        report._found = _Found(
            call,
            results=json.loads(run.renamed(run.report.json())),
            table=run.renamed(run.report.table()),
            said=[(kind, run.renamed(text)) for kind, text in run.report.warnings()],
            failures=failures,
            run=run,
        )
        _issue(report.warnings)
        if report.sites and len(failures) == len(report.sites):
            raise next(iter(report.errors.values()))
        _issue(FailedSiteWarning(f"{site}: {error}") for site, error in report.errors.items())
        return report

    @property
    def sites(self) -> list[str]:
        """Their names, with those that failed."""
        return [site["site"] for site in self._sites()]

    @property
    def warnings(self) -> list[FloodWarning]:
        """What to know before relying on it. They were also issued when it was made."""
        if self._place is None:
            return _of(self._found.said)
        return _of(zip(self._only()["warning_kinds"], self._only()["warnings"], strict=True))

    @property
    def errors(self) -> dict[str, FloodError]:
        """Why each site that failed did so."""
        failures = self._found.failures if self._place is None else {}
        return {site: FloodError(*parts) for site, parts in failures.items()}

    def __getitem__(self, site: str | int) -> "Report":
        names = [own["site"] for own in self._found.results.get("sites", [])]
        if str(site) in self._found.failures:
            raise FloodError(*self._found.failures[str(site)])
        if str(site) not in self.sites:
            raise KeyError(site)
        view = Report.__new__(Report)
        view._found, view._place = self._found, names.index(str(site))
        return view

    def __iter__(self) -> Iterator[str]:
        """The names of the sites that have results."""
        return (site for site in self.sites if site not in self._found.failures)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        return True

    def __getattr__(self, key: str) -> Any:
        if not key.startswith("_"):
            sites = self._sites()
            for part in [*(sites if len(sites) == 1 else []), self._found.results]:
                if key in part:
                    return copy.deepcopy(part[key])
            if any(key in site for site in sites):
                raise AttributeError(f"each site has its own {key}: use report[site].{key}")
        raise AttributeError(f"the report has no {key}")

    def __dir__(self) -> list[str]:
        of_site = self._sites()[0] if len(self._sites()) == 1 else {}
        return sorted({*super().__dir__(), *self._found.results, *of_site})

    def return_level(self, years: SupportsFloat) -> float:
        """The flood of this return period. It is NaN below a threshold."""
        return self.return_levels([one_number(years, "return period")]).item()

    def return_levels(self, years: ArrayLike) -> Floats:
        """The floods of these return periods."""
        periods = floats(years)
        wanted = periods.ravel().tolist()
        known = {row["return_period"]: row["estimate"] for row in self._rows()}
        levels = [known.get(period) for period in wanted]
        if None in levels:
            rows, said = self._engine().levels(wanted, False, None)
            _issue(_of(said))
            levels = [row[0] for row in rows]
        return np.array(levels, dtype=float).reshape(periods.shape)

    def limits(self, years: SupportsFloat, level: float | None = None) -> tuple[float, float]:
        """The interval of a return level, at the report's probability unless `level` is given."""
        self._only()
        [[_, lower, upper]], said = self._engine().levels(
            [one_number(years, "return period")], True, level
        )
        _issue(_of(said))
        return lower, upper

    def return_period(self, flow: SupportsFloat) -> float:
        """How rare a flow is, in years: NaN below a threshold, and infinite beyond a bound."""
        self._only()
        [years], said = self._engine().periods([one_number(flow, "flow")])
        _issue(_of(said))
        return years

    def draws(self, return_period: float | None = None) -> dict[str, Floats]:
        """The posterior draws of each unknown, with a row for each chain.

        With `return_period` they include those of its `return_level`.
        """
        terms = self._only().get("coefficients", [])
        names = ["_".join(filter(None, [own["parameter"], own["covariate"]])) for own in terms]
        return dict(self._engine().draws(names, return_period))

    def to_scipy(self) -> Any:
        """The fitted law as a frozen one of `scipy.stats`, whose shape has SciPy's own sign.

        Over a threshold it is the law of one peak. A posterior gives that of its medians, and a
        trend that at its covariates.
        """
        site = self._only()
        if self._found.call.command != "fit" or "dry_years" in site:
            raise FloodError(
                "SciPy has no law like this one; use return_level and return_period", "unsupported"
            )
        return _scipy.frozen(self._found.results["distribution"], site["parameters"])

    @property
    def tables(self) -> list[str]:
        """The names that `to_frame` takes."""
        return list(_tables.tables(self._results()))

    def to_frame(self, table: str | None = None) -> "pandas.DataFrame":
        """One of its `tables`: by default the return levels, the floods or the scores."""
        tables = _tables.tables(self._results())
        name = table or next((own for own in MAIN_TABLES if own in tables), "")
        if name not in tables:
            raise FloodError(f"the report has no table {name!r}; choose {', '.join(tables)}")
        frame: pandas.DataFrame = optional("pandas").DataFrame(tables[name])
        empty = [column for column in frame if frame[column].isna().all()]
        frame = frame.astype(dict.fromkeys(empty, float))
        if name == "floods" and self._found.call.command == "extract":
            # With these columns it is read back as the command's own CSV is.
            sites = {site["site"]: site for site in self._sites()}
            for key in ["unit", "threshold", "observed_years"]:
                frame[key] = [sites[site].get(key) for site in frame["site"]]
            frame["settings"] = "extract"
        if "date" in frame:
            frame["date"] = frame["date"].to_numpy("datetime64[s]")
        return frame

    def to_dict(self) -> dict[str, Any]:
        """Everything, as the command's JSON has it."""
        return copy.deepcopy(self._results())

    def plot(self, ax: "Axes | None" = None, figure: int = 0) -> "Axes":
        """Draws the main figure. One site's further figures, from 1 on, are those that check it."""
        figures = self._engine().figures()
        if not -len(figures) <= figure < len(figures):
            raise FloodError(f"the report has {len(figures)} figures, counted from 0")
        drawn: Axes = _plot.draw(ax, *figures[figure])
        return drawn

    def to_html(self) -> str:
        """The page to hand in, as `--report` writes it."""
        return self._run().renamed(self._engine().html())

    def save_report(self, path: str | os.PathLike[str]) -> None:
        """Writes that page, whole or not at all."""
        name = os.fsdecode(path)
        if not name.lower().endswith((".html", ".htm")):
            raise FloodError("give the report a name that ends in .html", "invalid_options")
        _native.Report.save(name, self.to_html())

    def __str__(self) -> str:
        found = self._found
        table = found.table if self._place is None else self._run().renamed(self._engine().table())
        return table + "".join(f"warning: {warning}\n" for warning in self.warnings)

    def __repr__(self) -> str:
        lines = str(self).splitlines()
        if len(lines) > LONGEST_REPR:
            lines[LONGEST_REPR:] = [f"... print it for {len(lines) - LONGEST_REPR} more lines"]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        # In a frame, the page's style does not touch the notebook's.
        page = html.escape(self.to_html())
        return f'<iframe srcdoc="{page}" style="width: 100%; height: 45em; border: 0"></iframe>'

    def __getstate__(self) -> dict[str, Any]:
        found = self._found
        return {
            "format": FORMAT,
            "place": self._place,
            "call": {**vars(found.call), "files": vars(found.call.files)},
            "results": found.results,
            "table": found.table,
            "said": found.said,
            "failures": found.failures,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format(state)
        call = Call(**{**state["call"], "files": Files(**state["call"]["files"])})
        self._place = state["place"]
        self._found = _Found(
            call, state["results"], state["table"], state["said"], state["failures"]
        )

    def _sites(self) -> list[dict[str, Any]]:
        sites: list[dict[str, Any]] = self._found.results.get("sites", [])
        return sites if self._place is None else [sites[self._place]]

    def _results(self) -> dict[str, Any]:
        results = self._found.results
        return results if self._place is None else {**results, "sites": self._sites()}

    def _only(self) -> dict[str, Any]:
        sites = self._sites()
        if len(sites) != 1:
            advice = "; choose one, as in report[site]" if sites else ""
            raise FloodError(f"the report has {len(sites)} sites{advice}")
        return sites[0]

    def _rows(self) -> list[dict[str, Any]]:
        rows: list[dict[str, Any]] = self._only().get("return_levels", [])
        return rows

    def _run(self) -> Run:
        """A report from a pickle is made again from its inputs, when its tables do not answer."""
        if self._found.run is None:
            self._found.run = self._found.call.run()
        return self._found.run

    def _engine(self) -> _native.Report:
        whole = self._run().report
        return whole if self._place is None else whole.site(self._place)
