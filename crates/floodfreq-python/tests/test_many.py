"""Grids."""

import pickle

import dask.array
import floodfreq as ff
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from dask.callbacks import Callback
from distributed import Client, LocalCluster
from floodfreq import _many, _native


@pytest.fixture
def grid():
    """Years, rows and columns. The first row holds the awkward cells."""
    rng = np.random.default_rng(1)
    grid = rng.gumbel(100, 30, (30, 4, 6)).round()
    grid[rng.random(grid.shape) < 0.1] = np.nan
    grid[:, 0, 0] = np.nan
    grid[:, 0, 1] = 7
    grid[:4, 0, 2] = 0
    grid[:20, 0, 3] = 0
    grid[:, 0, 4] -= 130
    grid[2:, 0, 5] = 0
    return grid


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"method": "mle"},
        {"method": "mple", "shape_prior": (0.1, 0.2)},
        {"distribution": "lp3", "method": "mom"},
        {"distribution": "wakeby"},
        {"distribution": "gumbel", "low_outliers": "none"},
        {"low_outliers": 80},
    ],
    ids=str,
)
def test_each_cell_is_as_the_command_fits_it(options, grid, command, tmp_path):
    rows = [(cell, flow) for cell, own in enumerate(grid.reshape(30, -1).T) for flow in own]
    pd.DataFrame(rows, columns=["site", "flow"]).to_csv(tmp_path / "grid.csv", index=False)
    flags = [f"--{name.replace('_', '-')} {own}" for name, own in options.items()]
    flags = " ".join(flags).replace("(0.1, 0.2)", "0.1,0.2")
    line = f"fit {tmp_path}/grid.csv --by site --interval none --return-periods 2,100 --flow 150"
    sites = command(f"{line} {flags}")["sites"]

    fits = ff.fit_many(grid, **options)
    levels, periods = fits.return_levels([2, 100]).reshape(2, -1), fits.return_period(150).ravel()
    assert len(sites) == 24
    for cell, site in enumerate(sites):
        assert (fits.status.flat[cell] > ff.Status.WARNED) == ("error" in site)
        if "error" in site:
            assert np.isnan([*levels[:, cell], periods[cell]]).all()
            continue
        parameters = {name: own.flat[cell] for name, own in fits.parameters.items()}
        assert parameters == pytest.approx(site["parameters"], rel=1e-7, abs=1e-9)
        assert levels[:, cell] == pytest.approx([row["estimate"] for row in site["return_levels"]])
        assert periods[cell] == pytest.approx(site["rarity"][0]["return_period"] or np.inf)


def test_statuses_have_their_names(grid):
    assert [status.name.lower() for status in ff.Status] == _native.STATUSES
    status = ff.fit_many(grid).status
    expected = [ff.Status.TOO_FEW_VALUES, ff.Status.INVALID_DATA, ff.Status.WARNED]
    assert status[0, :3].tolist() == expected
    assert status[1, 0] == ff.Status.FITTED


def test_the_form_of_the_array_changes_nothing(grid, monkeypatch):
    expected = ff.fit_many(grid).return_level(100)
    monkeypatch.setattr(_many, "CHUNK", 100)
    packed = np.zeros(grid.shape, [("flag", "u1"), ("flow", "f8")])
    packed["flow"] = grid
    masked = np.ma.masked_equal(np.nan_to_num(grid, nan=-999).astype(np.int16), -999)
    for form, axis in [
        (grid.astype(np.float32), 0),
        (grid.astype(">f8"), -3),
        (np.asfortranarray(grid)[::-1], 0),
        (np.repeat(grid, 2, axis=2)[..., ::2], 0),
        (grid.transpose(1, 0, 2).copy(), 1),
        (grid.transpose(1, 2, 0).tolist(), -1),
        (packed["flow"], 0),
        (masked, 0),
        (dask.array.from_array(grid, (7, 3, 3)), 0),
    ]:
        np.testing.assert_array_equal(ff.fit_many(form, axis=axis).return_level(100), expected)
    assert ff.fit_many(grid[:, 2, 2]).return_level(100) == expected[2, 2]
    assert ff.fit_many(np.empty((30, 0))).return_level(100).shape == (0,)
    assert np.isnan(ff.fit_many(np.empty((0, 3))).return_level(100)).all()


def labelled(grid):
    coordinates = {
        "time": pd.date_range("1990", periods=30, freq="YS"),
        "y": ("y", [50.0, 51, 52, 53], {"units": "degrees_north"}),
        "basin": (("y", "x"), np.arange(24).reshape(4, 6)),
    }
    return xr.DataArray(grid, coordinates, ("time", "y", "x"), attrs={"units": "m3 s-1"})


def test_a_data_array_keeps_its_labels_and_stays_lazy(grid):
    started = []
    with Callback(start=started.append):
        fits = ff.fit_many(labelled(grid).chunk(time=7, x=2), dim="time", method="mle")
        levels, periods = fits.return_levels([10, 100]), fits.return_period(fits.return_level(20))
        assert "not yet computed" in repr(fits)
    assert not started
    assert levels.dims == ("return_period", "y", "x")
    assert set(levels.coords) == {"return_period", "y", "basin"}
    assert (levels.units, levels.y.units) == ("m3 s-1", "degrees_north")
    assert (fits.parameters["scale"].units, fits.parameters["shape"].attrs) == ("m3 s-1", {})
    np.testing.assert_allclose(levels, ff.fit_many(grid, method="mle").return_levels([10, 100]))
    np.testing.assert_allclose(periods[1:], 20)
    again = pickle.loads(pickle.dumps(fits.compute()))
    xr.testing.assert_identical(again.status, fits.status.compute())


def test_a_cluster_of_two_processes_fits_a_grid(grid):
    lazy = labelled(grid).chunk(y=1, x=2)
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", processes=True, **options) as cluster, Client(cluster):
        levels = ff.fit_many(lazy, dim="time").return_level(100).compute()
    np.testing.assert_array_equal(levels, ff.fit_many(grid).return_level(100))


def test_bad_calls_are_value_errors(grid):
    for call in [
        lambda: ff.fit_many(grid, axis=3),
        lambda: ff.fit_many(grid, dim="time"),
        lambda: ff.fit_many(labelled(grid)),
        lambda: ff.fit_many(grid, method="bayes"),
        lambda: ff.fit_many(grid, distribution="gev,glo"),
        lambda: ff.fit_many(grid, threshold=100),
        lambda: ff.fit_many(grid.astype(complex)),
        lambda: ff.fit_many(7),
        lambda: ff.fit_many(labelled(grid).chunk(), dim="time").return_level(1),
        lambda: ff.fit_many(grid).return_period([1, 2]),
    ]:
        with pytest.raises(ff.FloodError):
            call()


def test_a_declared_fill_value_is_missing():
    flows = np.array([[90.0, 120.0, -9999.0, 150.0, 110.0]]).T
    coded = xr.DataArray(flows, dims=["year", "cell"], attrs={"_FillValue": -9999, "units": "l/s"})
    levels = ff.fit_many(coded, dim="year").return_level(100)
    assert levels.item() == ff.fit_many([90, 120, 150, 110]).return_level(100)
    assert levels.attrs["units"] == "l/s"
