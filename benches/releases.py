"""Times whole jobs beside another release of the command, in turns.

Its arguments are that release's binary, and a folder that has the UK stations and the Thames.
Run it from the top of the repository after `cargo build --release`. It needs GNU time.
"""

import sys
import tempfile
from pathlib import Path

from commands import BINARY, measure, write_inputs

#: Each with the number of its runs, of which the best counts.
JOBS = {
    "fit {data}/uk_annual_maxima.csv --by station": 5,
    "fit maxima.csv --method bayes": 5,
    "region {data}/uk_annual_maxima.csv --sites {data}/uk_catchments.csv --method pooled": 1,
    "markov {data}/thames_daily.csv --threshold 200": 5,
    "fit network.csv --by station --interval none --format csv": 5,
}


def main(other: str, data: str) -> None:
    print("| Job | Time | Memory | The other's | Its memory | Ratio |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as usual, tempfile.TemporaryDirectory() as large:
        write_inputs(Path(usual), 1)
        write_inputs(Path(large), 10)
        for job, rounds in JOBS.items():
            command = job.format(data=Path(data).resolve())
            folder = Path(large if "network.csv" in job else usual)
            binaries = [BINARY, Path(other).resolve()]
            runs = [[measure(command, folder, own) for own in binaries] for _ in range(rounds)]
            ours, theirs = (min(own) for own in zip(*runs))
            cells = " | ".join(f"{time:.3g} s | {memory:.0f} MB" for time, memory in [ours, theirs])
            print(f"| `{job}` | {cells} | {theirs[0] / ours[0]:.1f}× |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
