"""What can be done with a report, and what becomes of bad input."""

import multiprocessing
import pickle
import shutil
import signal
import threading
import warnings
from pathlib import Path

import floodfreq as ff
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

SANDY = "docs/data/big_sandy.csv"
DAILY = "docs/data/eagle_creek_daily.csv"
REGION = "docs/data/synthetic_region.csv"
FLOWS = [212, 148, 305, 176, 251, 133, 420, 198, 167, 239, 284, 155]
FIXTURES = Path(__file__).parent / "fixtures"


@pytest.mark.parametrize(
    "family", ["gev", "gumbel", "gpd", "exponential", "pe3", "glo", "gno", "kappa"]
)
def test_scipy_has_the_same_levels(family):
    fit = ff.fit(SANDY, distribution=family, interval="none")
    np.testing.assert_allclose(fit.to_scipy().isf([0.5, 0.01]), fit.return_levels([2, 100]))


def test_scipy_has_its_own_signs_and_lacks_some_laws():
    maxima, peaks = ff.fit(SANDY), ff.fit(DAILY, threshold=5, period_kind="recurrence")
    assert maxima.to_scipy().args[0] == -maxima.parameters["shape"] < 0
    assert peaks.to_scipy().args[0] == peaks.parameters["shape"]
    level = peaks.to_scipy().isf(1 / (100 * peaks.events_per_year))
    assert level == pytest.approx(peaks.return_level(100))
    for fit in [ff.fit(SANDY, distribution="lp3"), ff.fit([0, *FLOWS]), ff.tail(SANDY)]:
        with pytest.raises(ValueError, match="SciPy has no"):
            fit.to_scipy()


def test_draws_are_those_behind_the_report():
    options = {"method": "bayes", "effective_draws": 500}
    steady, trend = ff.fit(SANDY, **options), ff.fit(SANDY, location_covariate="year", **options)
    pooled = ff.region(REGION, method="pooled", target="S01", simulations=20, effective_draws=500)
    for fit, chains in [(steady, 4), (trend, 4), (pooled, 1)]:
        levels = fit.draws(100)["return_level"]
        assert len(levels) == chains
        assert np.median(levels) == pytest.approx(fit.return_level(100))
    assert np.median(steady.draws()["shape"]) == pytest.approx(steady.parameters["shape"])
    assert "location_year" in trend.draws()
    with pytest.raises(ValueError, match="no posterior"):
        ff.fit(SANDY).draws()


def test_the_table_the_page_and_the_figure(printed, tmp_path):
    fit = ff.fit(SANDY, method="mle", title="Big <Sandy>")
    theirs, ours = tmp_path / "theirs.html", tmp_path / "ours.html"
    table = printed(f"fit {SANDY} --method mle --title 'Big <Sandy>' --report {theirs}")
    fit.save_report(ours)
    assert str(fit).startswith(table)
    assert ours.read_text() == theirs.read_text()
    assert "<Sandy>" not in fit._repr_html_()

    _, ax = plt.subplots()
    assert fit.plot(ax=ax) is ax
    curve, floods = ax.get_lines()
    years, levels = curve.get_xydata()[-1]
    assert levels == pytest.approx(fit.return_level(years))
    assert sorted(floods.get_ydata()) == sorted(ff.read(SANDY)["big_sandy"].flows)
    ax.figure.canvas.draw()
    ff.fit(SANDY, method="b17c").plot().figure.canvas.draw()


def test_a_site_that_fails_does_not_stop_the_others():
    with pytest.warns(ff.warnings.FailedSiteWarning, match="flat"):
        report = ff.fit({"good": FLOWS, "flat": [5, 5, 5, 5]})
    assert list(report) == ["good"]
    assert report.errors["flat"].kind == "invalid_data"
    assert report["good"].return_level(33) == ff.fit(FLOWS).return_level(33)
    assert "flat" not in repr(report["good"])
    for ask in [lambda: report["flat"], lambda: report.return_level(100)]:
        with pytest.raises(ff.FloodError):
            ask()


def test_errors_and_warnings_are_the_librarys(printed):
    with pytest.raises(ValueError) as raised:
        ff.fit(SANDY, distribution="kappa", method="mle")
    assert printed(f"fit {SANDY} --distribution kappa --method mle") == f"error: {raised.value}\n"
    assert pickle.loads(pickle.dumps(raised.value)).kind == "invalid_options"

    with warnings.catch_warnings(record=True, action="always") as caught:
        warnings.simplefilter("ignore", ff.warnings.ShortRecordWarning)
        fit = ff.fit([0, *FLOWS[:6]])
    assert "short_record" in fit.warning_kinds
    assert [own.category.kind for own in caught] == [
        kind for kind in fit.warning_kinds if kind != "short_record"
    ]
    assert {own.filename for own in caught} == {__file__}


def loop():
    values = []
    values.append(values)
    return values


@pytest.mark.parametrize(
    "flows",
    [
        *([], [1], [1, 1, 1], [np.inf, 1, 2], [np.nan] * 5, [1e308, -1e308, 0], [10**400, 1, 2]),
        *(["a", "b"], [1j, 2, 3], [True, False], [[1, 2], [3]], np.ones((4, 4)), 5, None, object()),
        *("no such file", "", "a\0b", "\ud800", "docs", "Cargo.lock", {}, pd.DataFrame(), loop()),
        pd.Series([1.0, 2, 3], pd.to_datetime(["2000-01-01", None, "2002-01-01"])),
        pd.Series([1.0, 2, 3], np.array([0, 2**40, 2**41], "datetime64[s]")),
    ],
    ids=lambda flows: type(flows).__name__,
)
def test_bad_flows_are_value_errors(flows):
    with pytest.raises(ValueError):
        ff.fit(flows)


@pytest.mark.parametrize(
    "options",
    [
        *({"metod": "mle"}, {"method": "best"}, {"method": 3}, {"method": ["mle", "lmom"]}),
        *({"level": 2}, {"level": True}, {"level": np.nan}, {"seed": -1}, {"seed": 1.5}),
        *({"replicates": 10**30}, {"average": "yes"}, {"shape_prior": 0.1}, {"season": (0, 13)}),
        *({"flow": loop()}, {"flow": object()}, {"historical_floods": [1, 2]}, {"threads": -1}),
    ],
    ids=lambda options: next(iter(options)),
)
def test_bad_options_are_value_errors(options):
    with pytest.raises(ff.FloodError):
        ff.fit(FLOWS, **options)


def test_bad_questions_are_value_errors():
    fit = ff.fit(FLOWS)
    for ask in [
        lambda: fit.return_level(0.5),
        lambda: fit.return_level(np.nan),
        lambda: fit.return_level([10, 100]),
        lambda: fit.limits(None),
        lambda: fit.return_period(np.nan),
        lambda: fit.limits(100, level=1),
        lambda: fit.to_frame("nothing"),
        lambda: fit.plot(figure=99),
        lambda: fit.save_report("no such folder/report.html"),
        lambda: ff.inspect(FLOWS).return_level(100),
    ]:
        with pytest.raises(ff.FloodError):
            ask()


def test_a_pickle_outlives_its_files(tmp_path):
    folder = shutil.copytree("docs/data", tmp_path / "data")
    history = {"historical_floods": folder / "big_sandy_historical.csv", "historical_years": 40}
    reports = [
        ff.fit(folder / "06328100.psf"),
        ff.fit(folder / "big_sandy.csv", method="mle", **history),
        ff.fit(folder / "synthetic_region.csv", by="station", interval="none")["S02"],
    ]
    opened = ff.read(folder / "big_sandy.csv")
    shutil.rmtree(folder)
    for report in reports:
        again = pickle.loads(pickle.dumps(report))
        assert (again.to_dict(), str(again)) == (report.to_dict(), str(report))
        assert again.return_level(37) == report.return_level(37)
        assert again.to_html() == report.to_html()
    assert ff.fit(pickle.loads(pickle.dumps(opened))).parameters == ff.fit(SANDY).parameters


def test_pickles_of_format_1_open():
    stored = pickle.loads((FIXTURES / "format-1.pickle").read_bytes())
    # The 100-year flood of the Big Sandy, by likelihood.
    for name in ["of_file", "of_series"]:
        assert round(stored[name].return_level(100)) == 20062
        assert stored[name].return_period(20062) == pytest.approx(100, rel=1e-3)
    assert stored["many"].return_level(100).round().tolist() == [20062]
    assert round(ff.fit(stored["file"], method="mle").return_level(100)) == 20062

    for own in [stored["of_file"], stored["many"], stored["file"]]:
        with pytest.raises(ff.FloodError, match="format 2"):
            own.__setstate__({**own.__getstate__(), "format": 2})


@pytest.mark.parametrize(
    "work",
    [
        lambda: ff.study(replicates=10_000_000),
        lambda: ff.fit(np.arange(200.0) ** 2, distribution="pe3", replicates=1_000_000),
    ],
)
def test_long_work_lets_other_threads_run_and_stops_on_ctrl_c(work):
    # A job that a shell starts in the background ignores the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer's thread needs the interpreter's lock to send the signal.
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        work()
    assert ff.fit(FLOWS).n == 12


def test_a_forked_process_has_threads_of_its_own():
    expected = ff.fit(FLOWS).return_level(37)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(ff.fit, [FLOWS]).get(120).return_level(37) == expected
