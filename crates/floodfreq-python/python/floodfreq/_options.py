"""The keywords of each analysis, for type checkers and editors.

They are the command's options, which `floodfreq COMMAND --help` explains. A value may also be the
text that the command takes, such as `"1890..1929"`.
"""

import datetime
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

if TYPE_CHECKING:
    import pandas

Table: TypeAlias = "str | os.PathLike[str] | pandas.DataFrame"
Names: TypeAlias = str | Iterable[str]
Numbers: TypeAlias = str | float | Iterable[float]
Time: TypeAlias = float | datetime.timedelta
#: A mean and a standard deviation.
Normal: TypeAlias = str | tuple[float, float]
#: One value, or a first and a last.
Span: TypeAlias = str | float | tuple[float, float]


class Reading(TypedDict, total=False):
    column: str | int
    by: str
    site_in_each_column: bool
    time_column: str
    quantity: str
    century_start: int
    date_order: str
    decimal_mark: str
    sheet: str


class Showing(TypedDict, total=False):
    title: str
    unit: str
    flow_axis: str
    frequency_axis: str
    threads: int


class Levels(TypedDict, total=False):
    return_periods: Numbers
    period_kind: str
    level: float
    flow: Numbers


class Years(Reading, Showing, total=False):
    year_start: int
    first_year: int
    last_year: int
    exclude_years: str | int | Iterable[Span]
    season: Span
    as_given: bool


class Maxima(Years, total=False):
    least_coverage: float
    drop_incomplete_years: bool


class Extract(Maxima, total=False):
    threshold: float
    events_per_year: float
    separation: Time
    auto_separation: bool
    recession: float
    years: float


class History(TypedDict, total=False):
    perception_threshold: float | Normal
    perception_threshold_sd: float
    historical_years: Span
    historical_period: Span
    historical_count: int
    historical_floods: Table
    perception_periods: Table
    drop_floods_below_threshold: bool
    realisations: Table


class Catchments(TypedDict, total=False):
    sites: Table
    descriptors: Names
    coordinates: Names
    station_years: int


class Fit(Extract, Levels, History, total=False):
    distribution: Names
    average: bool
    method: str
    interval: str
    shape_prior: Normal
    low_outliers: str | float
    known_rate: bool
    occurrence: str
    replicates: int
    effective_draws: int
    seed: int
    regional_skew: Normal
    skew_weighting: str
    keep_regulated: bool
    location_covariate: Names
    scale_covariate: Names
    at: str | Mapping[str, float]
    gradex: float
    rain: "Table | pandas.Series[Any] | Iterable[float]"
    rain_column: str
    rain_season: Span
    area: float
    rain_hours: Time
    peak_ratio: float
    pivot: float
    joint_likelihood: bool


class FitMany(TypedDict, total=False):
    distribution: str
    method: str
    shape_prior: Normal
    low_outliers: str | float
    threads: int


class Inspect(Extract, total=False):
    seed: int


class Tail(Extract, Levels, total=False):
    k: int
    tail: str
    method: str
    flooding_level: float
    undistorted: bool
    censored_above: float
    replicates: int
    seed: int


class Markov(Years, Levels, total=False):
    threshold: float
    model: str
    margins: str
    lag: int
    replicates: int
    simulated_years: int
    seed: int
    step: Time


class Hydrograph(Maxima, total=False):
    window: Time
    durations: Numbers
    return_periods: Numbers
    design: bool
    peak: Numbers
    form: str
    base_flow: float
    flow: Numbers
    step: Time


class Region(Extract, Levels, History, Catchments, total=False):
    method: str
    target: Names | int
    ungauged: bool
    regions: int
    regions_by: str
    clustering: str
    anderson_darling: bool
    pool_add: Names
    pool_drop: Names
    distribution: str
    median_index: bool
    correlation: float
    simulations: int
    effective_draws: int
    seed: int


class Compare(Maxima, Catchments, total=False):
    methods: Names
    distribution: str
    calibration_years: int
    random_split: bool
    odd_split: bool
    split_year: int
    return_periods: Numbers
    level: float
    seed: int


class Simulating(Showing, total=False):
    methods: Names
    replicates: int
    level: float
    seed: int
    shard: str | tuple[int, int]
    save: str | os.PathLike[str]
    timing: bool


class Study(Simulating, total=False):
    distribution: str
    sizes: Numbers
    shapes: Numbers
    interval: str | bool
    bootstrap_replicates: int
    return_periods: Numbers
    contamination: float


class RegionalStudy(Simulating, total=False):
    configuration: int
    target_size: int
    as_published: bool
    iterations: int
