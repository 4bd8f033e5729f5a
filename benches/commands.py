"""Times each command, and measures its peak memory, on a usual input and on ten times that.

Run it from the top of the repository after `cargo build --release`. It needs GNU time.
"""

import datetime
import math
import random
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

BINARY = Path("target/release/floodfreq").resolve()
JOBS = {
    "50 maxima": [
        "fit maxima.csv",
        "fit maxima.csv --method mle --location-covariate year",
        "fit maxima.csv --method bayes",
        "tail maxima.csv",
    ],
    "40 years of days": [
        "inspect daily.csv --plot figure.svg",
        "fit daily.csv --events-per-year 3",
        "markov daily.csv --threshold 25 --model log",
        "hydrograph daily.csv",
    ],
    "100 sites of 50": [
        "fit region.csv --by station",
        "region region.csv",
        "region region.csv --sites sites.csv --method pooled",
        "compare region.csv --sites sites.csv --methods lmom,mle,index-flood",
    ],
    "1,000 sites of 50": [
        "region network.csv --sites places.csv --coordinates x,y --method network --target S0",
        "region network.csv --sites places.csv --coordinates x,y --method network",
    ],
    "1,000 replicates": ["study gev --replicates {replicates}"],
}


def maximum() -> float:
    return 100 + 300 * (math.pow(random.expovariate(1), -0.1) - 1)


def daily(years: int) -> Iterator[str]:
    flow, start = 1.0, datetime.date(1600, 1, 1)
    for day in range(365 * years):
        flow = 0.75 * flow + (random.expovariate(0.08) if random.random() < 0.08 else 0.5)
        yield f"{start + datetime.timedelta(day)},{flow:.3f}"


def write_inputs(folder: Path, factor: int) -> None:
    random.seed(1)
    areas = [random.lognormvariate(5, 1) for _ in range(1000 * factor)]
    floods = [
        f"S{site},{1950 + year},{maximum() * area**0.8 / 100:.3f}"
        for site, area in enumerate(areas)
        for year in range(50)
    ]
    sites = [f"S{site},{area:.1f}" for site, area in enumerate(areas)]
    places = (f"{site},{random.random():.5f},{random.random():.5f}" for site in sites)
    tables = {
        "maxima": ["year,flow", *(f"{1500 + i},{maximum():.2f}" for i in range(50 * factor))],
        "daily": ["date,flow", *daily(40 * factor)],
        "region": ["station,year,flow", *floods[: len(floods) // 10]],
        "sites": ["station,area", *sites[: len(sites) // 10]],
        "network": ["station,year,flow", *floods],
        "places": ["station,area,x,y", *places],
    }
    for name, rows in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(rows))


def measure(command: str, folder: Path, binary: Path = BINARY) -> tuple[float, float]:
    """The seconds, and the peak megabytes."""
    arguments = ["/usr/bin/time", "-f", "%M", str(binary), *command.split()]
    start = time.perf_counter()
    done = subprocess.run(arguments, cwd=folder, capture_output=True, text=True, check=False)
    # Some real stations are too short to fit, which the status tells too.
    if not done.stdout:
        raise RuntimeError(done.stderr)
    return time.perf_counter() - start, int(done.stderr.split()[-1]) / 1000


def main() -> None:
    print("| Command | Usual input | Time | Memory | At ten times | Memory |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as usual, tempfile.TemporaryDirectory() as large:
        folders = {1: Path(usual), 10: Path(large)}
        for factor, folder in folders.items():
            write_inputs(folder, factor)
        for size, commands in JOBS.items():
            for command in commands:
                runs = (measure(command.format(replicates=1000 * n), f) for n, f in folders.items())
                cells = " | ".join(f"{seconds:.2g} s | {memory:.0f} MB" for seconds, memory in runs)
                print(f"| `{command.format(replicates='N')}` | {size} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
