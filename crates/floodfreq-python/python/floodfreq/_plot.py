"""The engine's figures, drawn by matplotlib."""

from statistics import NormalDist
from typing import Any

import numpy as np

from ._errors import optional
from ._inputs import Floats

Layer = tuple[str, str, list[tuple[float, float]]]

#: How each of the engine's marks is drawn as a line or as points.
STYLES: dict[str, dict[str, Any]] = {
    "Line": {},
    "Trace": {"linewidth": 0.8},
    "Guide": {"color": "0.4", "linestyle": "--", "linewidth": 1},
    "Faint": {"color": "0.77", "linewidth": 0.8},
    "Points": {"linestyle": "", "marker": "s", "markersize": 5},
    "Observed": {"linestyle": "", "marker": "o", "markersize": 3.5, "color": "0.13"},
    "Censored": {"linestyle": "", "marker": "x", "color": "0.47"},
    "AtLeast": {"linestyle": "", "marker": "^"},
    "AtMost": {"linestyle": "", "marker": "v"},
}
PERIODS = (1.01, 1.25, 2, 5, 10, 20, 50, 100, 200, 1000, 10_000, 100_000)
#: A chance is kept this far from 0 and 1, where the axes are infinite.
EDGE = 1e-12


def _chance(years: Floats) -> Floats:
    return np.clip(1 / np.maximum(years, 1), EDGE, 1 - EDGE)


_quantile = np.vectorize(NormalDist().inv_cdf, otypes=[float])
_cdf = np.vectorize(NormalDist().cdf, otypes=[float])

#: From a return period to its place on the paper, and back.
PAPERS: dict[str, Any] = {
    "gumbel": (
        lambda years: -np.log(-np.log1p(-_chance(years))),
        lambda place: -1 / np.expm1(-np.exp(-np.clip(place, -30, 30))),
    ),
    "normal": (
        lambda years: -_quantile(_chance(np.nan_to_num(years))),
        lambda place: 1 / np.maximum(_cdf(-np.asarray(place)), EDGE),
    ),
}


def draw(ax: Any, titles: list[str], axes: list[tuple[str, str]], layers: list[Layer]) -> Any:
    """On a paper of frequency the data are return periods in years, so more can be added."""
    ax = optional("matplotlib.pyplot").subplots()[1] if ax is None else ax
    (x_label, x_scale), (y_label, y_scale) = axes
    if x_scale in PAPERS:
        ax.set_xscale("function", functions=PAPERS[x_scale])
        ticks = [f"{own:g}" if x_scale == "gumbel" else f"{100 / own:.3g}" for own in PERIODS]
        ax.xaxis.set_major_locator(optional("matplotlib.ticker").FixedLocator(PERIODS))
        ax.xaxis.set_major_formatter(optional("matplotlib.ticker").FixedFormatter(ticks))
    for scale, set_scale in [(x_scale, ax.set_xscale), (y_scale, ax.set_yscale)]:
        if scale == "log":
            set_scale("log")

    colours = {}
    layers = [layer for layer in layers if layer[2]]
    for mark, label, points in layers:
        x, y = np.array(points, dtype=float).reshape(-1, 2).T
        if mark in STYLES:
            is_new = label not in colours
            (line,) = ax.plot(x, y, label=label if is_new else None, **STYLES[mark])
            colours[label] = line.get_color()
        elif mark == "Range":
            ax.vlines(x[::2], y[::2], y[1::2], label=label)
        elif mark == "Text":
            for point in points:
                ax.annotate(label, point, ha="center", annotation_clip=False)
            ax.update_datalim(1.1 * np.array(points))
    for mark, label, points in layers:
        if mark == "Band":
            _band(ax, np.array(points), colours.get(label))

    ax.set(xlabel=x_label, ylabel=y_label)
    ax.set_title("\n".join(filter(None, titles)), parse_math=False, wrap=True)
    if "hidden" in (x_scale, y_scale):
        ax.set_axis_off()
    if ax.get_legend_handles_labels()[0]:
        ax.legend()
    return ax


def _band(ax: Any, outline: Floats, colour: Any) -> None:
    """A limit that is far off, or infinite, runs off the figure."""
    low, high = ax.get_ylim()
    reach = 2 * (high - low)
    heights = np.clip(outline[:, 1], low - reach, high + reach)
    ax.fill(outline[:, 0], heights, color=colour, alpha=0.16, linewidth=0)
