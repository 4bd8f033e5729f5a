"""Each analysis gives what the command does."""

import doctest
import re
import typing
from pathlib import Path

import floodfreq as ff
import numpy as np
import pandas as pd
import pytest
from floodfreq import _native, _options

SANDY = "docs/data/big_sandy.csv"
DAILY = "docs/data/eagle_creek_daily.csv"
MACON = "docs/data/ocmulgee_macon.csv"
REGION = "docs/data/synthetic_region.csv"
SITES = "docs/data/synthetic_region_sites.csv"
HISTORY = "docs/data/big_sandy_historical.csv"

CASES = [
    (f"fit {SANDY}", {}),
    (f"fit {SANDY} --method mle --flow 20000,9000.5", {"method": "mle", "flow": [2e4, 9000.5]}),
    (
        f"fit {SANDY} --method mle --distribution gev,glo --average --replicates 99",
        {"method": "mle", "distribution": ("gev", "glo"), "average": True, "replicates": 99},
    ),
    (
        f"fit {SANDY} --method bayes --shape-prior=-0.1,0.2 --effective-draws 1000 --seed 3",
        {"method": "bayes", "shape_prior": (-0.1, 0.2), "effective_draws": 1e3, "seed": 3},
    ),
    (
        (
            f"fit {SANDY} --perception-threshold 18000,2000 --historical-years 30..60"
            " --historical-count 3 --effective-draws 1000"
        ),
        {
            "perception_threshold": (18_000, 2000),
            "historical_years": (30, 60),
            "historical_count": np.int64(3),
            "effective_draws": 1000,
        },
    ),
    (
        (
            f"fit {SANDY} --method b17c --regional-skew=-0.5,0.55 --historical-floods {HISTORY}"
            " --perception-threshold 18000 --historical-period 1890..1929"
        ),
        {
            "method": "b17c",
            "regional_skew": (-0.5, 0.55),
            "historical_floods": Path(HISTORY),
            "perception_threshold": 18_000,
            "historical_period": "1890..1929",
        },
    ),
    ("fit docs/data/06328100.psf", {}),
    (
        f"fit {MACON} --location-covariate year --at year=1950",
        {"location_covariate": "year", "at": {"year": 1950}},
    ),
    (
        f"fit {SANDY} --exclude-years 1935,1940..1945 --low-outliers 2500",
        {"exclude_years": [1935, (1940, 1945)], "low_outliers": 2500},
    ),
    (f"fit {DAILY} --threshold 5 --season 11..4", {"threshold": 5, "season": (11, 4)}),
    (
        f"fit {SANDY} --distribution agregee --gradex 9e3",
        {"distribution": "agregee", "gradex": 9e3},
    ),
    (f"fit {REGION} --by station --interval none", {"by": "station", "interval": "none"}),
    (f"extract {DAILY} --events-per-year 2", {"events_per_year": 2}),
    (f"inspect {MACON}", {}),
    (f"tail {SANDY} --k 15 --method zipf", {"k": 15, "method": "zipf"}),
    (
        f"markov {DAILY} --threshold 3 --model log --replicates 0",
        {"threshold": 3, "model": "log", "replicates": 0},
    ),
    (f"hydrograph {DAILY} --design --window 10", {"design": True, "window": 10}),
    (f"region {REGION} --simulations 50", {"simulations": 50}),
    (
        f"region {REGION} --sites {SITES} --method pooled --target S01 --simulations 50",
        {"sites": SITES, "method": "pooled", "target": "S01", "simulations": 50},
    ),
    (f"compare {REGION} --methods lmom,mle", {"methods": ["lmom", "mle"]}),
]


@pytest.mark.parametrize(("line", "options"), CASES, ids=[line for line, _ in CASES])
def test_an_analysis_gives_the_json_of_the_command(line, options, command, alike):
    name, path = line.split()[:2]
    report = getattr(ff, name)(path, **options)
    alike(report.to_dict(), command(line))
    assert not any(report.to_frame(table).empty for table in report.tables)
    assert report.plot().has_data()


def test_studies_and_their_shards(command, alike, tmp_path):
    options = {"distribution": "gpd", "sizes": 20, "shapes": [-0.1, 0.2], "replicates": 40}
    expected = command("study gpd --sizes 20 --shapes=-0.1,0.2 --replicates 40")
    alike(ff.study(**options).to_dict(), expected)
    shards = [tmp_path / f"{part}.json" for part in (1, 2)]
    for part, path in enumerate(shards, 1):
        ff.study(**options, shard=(part, 2), save=path)
    alike(ff.merge_studies(shards).studies, expected["studies"])

    regional = ff.regional_study(methods="index-flood", replicates=5)
    alike(regional.to_dict(), command("study regional --methods index-flood --replicates 5"))


@pytest.mark.parametrize(
    ("name", "keywords", "words"),
    [
        *((own.lower(), own, own.lower()) for own in ["Fit", "Extract", "Inspect", "Tail"]),
        *((own.lower(), own, own.lower()) for own in ["Markov", "Hydrograph", "Region", "Compare"]),
        ("study", "Study", "study gev"),
        ("regional_study", "RegionalStudy", "study regional"),
    ],
)
def test_the_keywords_are_the_options_of_the_command(name, keywords, words, printed):
    flags = re.findall(r"^ +--([a-z-]+)", printed(f"{words} --help"), re.MULTILINE)
    of_command = {flag.replace("-", "_") for flag in flags}
    typed = set(getattr(_options, keywords).__annotations__)
    assert of_command - typed == {"format", "report", "plot", "diagnostics"}
    shared = {*_options.Reading.__annotations__, *_options.Showing.__annotations__}
    assert typed - shared == set(_native.option_names(name))
    assert typing.is_typeddict(getattr(_options, keywords))


def test_later_questions_get_the_answers_of_the_command(command):
    for flags, options in [
        ("--threshold 5", {"threshold": 5}),
        ("--threshold 5 --period-kind recurrence", {"threshold": 5, "period_kind": "recurrence"}),
        ("--distribution glo", {"distribution": "glo"}),
    ]:
        line = f"fit {DAILY} {flags} --return-periods 1.001,37 --flow 1,90 --level 0.8"
        [site], fit = command(line)["sites"], ff.fit(DAILY, **options)
        levels = np.array([row["estimate"] for row in site["return_levels"]], dtype=float)
        np.testing.assert_allclose(fit.return_levels([1.001, 37]), levels, rtol=1e-9)
        row = site["return_levels"][1]
        assert fit.limits(37, level=0.8) == pytest.approx((row["lower"], row["upper"]))
        periods = np.array([row["return_period"] for row in site["rarity"]], dtype=float)
        np.testing.assert_allclose([fit.return_period(1), fit.return_period(90)], periods)


def test_flows_in_memory_are_as_their_file(command, alike):
    def levels(line):
        return command(line)["sites"][0]["return_levels"]

    def own(report):
        return report.to_dict()["sites"][0]["return_levels"]

    frame = pd.read_csv(SANDY)
    flows = frame.iloc[:, 1].to_numpy()
    gaps = np.insert(flows.astype(float), [3, 9], np.nan)
    expected = levels(f"fit {SANDY} --method mle")
    for form in [
        flows.tolist(),
        flows.astype(np.int32),
        flows.astype(np.float32),
        flows.astype(">f8"),
        np.repeat(flows.astype(float), 2)[::2],
        np.ma.masked_equal(np.nan_to_num(gaps, nan=-999).astype(int), -999),
        pd.Series(gaps).astype("Int64"),
        [None, *flows],
        frame,
        ff.read(SANDY),
        ff.read(SANDY)["big_sandy"],
        ff.read(SANDY).to_series().to_xarray(),
    ]:
        alike(own(ff.fit(form, method="mle")), expected)

    by_year = pd.Series(flows, index=frame.iloc[:, 0].to_numpy())
    expected = levels(f"fit {SANDY} --location-covariate year")
    alike(own(ff.fit(by_year, location_covariate="year")), expected)

    daily = pd.read_csv(DAILY, index_col=0, parse_dates=True).iloc[:, 0]
    expected = levels(f"fit {DAILY} --events-per-year 2")
    for form in [daily, daily.tz_localize("Etc/GMT-9"), daily.to_period("D"), daily.to_frame()]:
        alike(own(ff.fit(form, events_per_year=2)), expected)


def test_tables_in_memory_are_as_their_files(command, alike):
    floods, sites = pd.read_csv(REGION), pd.read_csv(SITES)
    flags = "--simulations 50 --station-years 100 --target S01"
    expected = command(f"region {REGION} --sites {SITES} {flags}")
    by_site = {name: own.iloc[:, -1].to_numpy() for name, own in floods.groupby("station")}
    for form in [floods, by_site]:
        report = ff.region(form, sites=sites, simulations=50, station_years=100, target="S01")
        [site] = report.to_dict()["sites"]
        alike(site["return_levels"], expected["sites"][0]["return_levels"])
        assert report.settings["sites"] == "sites.csv"

    thousandths = pd.DataFrame({"flow": [101.125, 202.5, 150.375, 120.001, 330.0]})
    assert ff.inspect(thousandths).max == 330


def test_the_examples_run():
    modules = [ff, ff.warnings, ff._analyses, ff._many, ff._read, ff._report]
    # The classes say that they are of the package, so they are not found in their own modules.
    tests = [test for own in [*modules, ff.Report] for test in doctest.DocTestFinder().find(own)]
    page = Path("docs/python.md").read_text().replace("\n```\n", "\n\n")
    tests.append(doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0))
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    outcomes = [runner.run(test) for test in tests]
    assert sum(own.failed for own in outcomes) == 0
    assert sum(own.attempted for own in outcomes) > 40


def level(flows, **options):
    return ff.fit(flows, interval="none", **options).return_level(100)


def test_an_index_is_read_as_a_column_would_be():
    daily = pd.read_csv(DAILY, index_col=0, parse_dates=True).iloc[:, 0]
    as_text = daily.set_axis(daily.index.strftime("%Y-%m-%d"))
    assert level(as_text, threshold=5) == pytest.approx(level(DAILY, threshold=5))
    maxima = daily.groupby(daily.index.year).max()
    assert level(maxima, first_year=2003) == pytest.approx(level(DAILY, first_year=2003))
    with pytest.warns(ff.FloodWarning, match="index is taken for the years 2001"):
        level(maxima.rename_axis(None))

    stacked = pd.read_csv(REGION).set_index(["station", "year"]).discharge
    with pytest.raises(ValueError, match="station"):
        ff.fit(stacked)
    assert ff.fit(stacked, by="station", interval="none").sites == list(
        ff.read(REGION, by="station")
    )
    for columns in [{"year": [1, 2, 3], "flow": [4, 5, 7]}, daily.to_frame().to_xarray()]:
        with pytest.raises(ff.FloodError):
            ff.fit(columns)
    with pytest.raises(ValueError, match="not annual maxima"):
        ff.fit_many(daily.to_xarray(), dim="date")


def test_what_a_file_says_is_not_lost_on_the_way():
    peaks = "docs/data/06328100.TXT"
    [site] = ff.read(peaks).values()
    assert (
        level(site, method="b17c")
        == level(peaks, method="b17c")
        != level(site.flows, method="b17c")
    )
    opened = ff.read(REGION, by="station")
    of_all = ff.fit(REGION, by="station", first_year=2001, interval="none")
    assert level(opened["S02"], first_year=2001) == of_all["S02"].return_level(100)

    extracted = ff.extract(DAILY, threshold=5)
    for form in [extracted, extracted.to_frame()]:
        assert level(form) == pytest.approx(level(DAILY, threshold=5))

    daily = pd.read_csv(DAILY, index_col=0, parse_dates=True).iloc[:, 0]
    is_missing = daily.index.year == 2005
    assert level(daily.mask(is_missing, -999)) == level(daily.mask(is_missing))
    daily.attrs["units"] = "in"
    with pytest.raises(ValueError, match="must be in mm"):
        ff.fit(SANDY, distribution="gradex", rain=daily, area=100)


def test_options_take_pythons_own_forms():
    expected = level(DAILY, threshold=5, separation=2)
    threshold = pd.Series([5.0]).to_xarray().max()
    for separation in [pd.Timedelta("2D"), np.timedelta64(48, "h")]:
        assert level(DAILY, threshold=threshold, separation=separation) == expected
    assert level(SANDY, exclude_years=(1940, 1950)) == level(SANDY, exclude_years="1940..1950")


def test_rain_in_memory_is_as_its_file(command, tmp_path):
    flows = pd.read_csv(DAILY, index_col=0, parse_dates=True).iloc[:, 0]
    depths = np.random.default_rng(1).exponential(5, len(flows)).round(1)
    rain = pd.Series(depths, flows.index, name="rain")
    rain.to_csv(tmp_path / "rain.csv")
    flags = "--distribution gradex --area 1600 --interval none --return-periods 100"
    [site] = command(f"fit {DAILY} {flags} --rain {tmp_path}/rain.csv")["sites"]
    for form in [rain, rain.to_frame(), rain.set_axis(rain.index.strftime("%Y-%m-%d"))]:
        found = level(flows, distribution="gradex", area=1600, rain=form)
        assert found == pytest.approx(site["return_levels"][0]["estimate"])


def test_a_unit_does_not_relabel_flows_that_state_another():
    flows = pd.read_csv(SANDY, index_col=0).iloc[:, 0]
    flows.attrs["units"] = "m3 s-1"
    with pytest.warns(ff.warnings.OptionIgnoredWarning, match="not converted"):
        assert ff.fit(flows, unit="ft3/s").unit == "m3/s"
    flows.attrs["units"] = "mm d-1"
    assert ff.fit(flows).unit == "mm/day"
