"""Compiles and runs the code in the README and under docs/.

Each `rust` block is a program. In `sh` and `console` blocks each `floodfreq` command is run, and
the lines that a `console` block shows under a command must be among those that it prints, in order.
The commands see docs/ and the records of ../shared/data, from a temporary folder.
"""

import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/**/*.md"))]


def build() -> tuple[Path, Path]:
    """The library and the command, as the tests build them."""
    command = "cargo test --locked --quiet --workspace --no-run --message-format=json"
    messages = subprocess.check_output(command.split(), cwd=ROOT)
    files = {
        message["target"]["kind"][0]: Path(message["filenames"][0])
        for message in map(json.loads, messages.splitlines())
        if message["reason"] == "compiler-artifact"
        and message["target"]["name"] == "floodfreq"
        and not message["profile"]["test"]
    }
    return files["lib"], files["bin"]


def commands(text: str) -> Iterator[tuple[str, list[str]]]:
    """Each command, with the lines that are shown under it."""
    for kind, block in re.findall(r"^```(sh|console)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        joined = block.replace("\\\n", " ")
        for entry in re.split(r"^\$ " if kind == "console" else r"\n", joined, flags=re.MULTILINE):
            command, *shown = entry.split("\n")
            if command.startswith("floodfreq "):
                yield command, [line for line in shown if line not in ("", "...")]


def command_faults(text: str, binary: Path, folder: str) -> Iterator[str]:
    for command, shown in commands(text):
        arguments = [str(binary), *shlex.split(command, comments=True)[1:]]
        run = subprocess.run(arguments, cwd=folder, capture_output=True, text=True, check=False)
        output = run.stdout + run.stderr
        printed = (line.split() for line in output.splitlines())
        if run.returncode != 0 or not all(line.split() in printed for line in shown):
            yield f"`{command}` gave:\n{output}"


def program_faults(page: Path, library: Path, folder: str) -> Iterator[str]:
    links = ["--extern", f"floodfreq={library}", "-L", str(library.parent)]
    arguments = ["rustdoc", "--test", str(page), "--edition=2024", "-Copt-level=1", *links]
    run = subprocess.run(arguments, cwd=folder, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        yield run.stdout + run.stderr


def link_faults(page: Path, text: str) -> Iterator[str]:
    for target in re.findall(r"\]\((?!http)([^)#]+)", text):
        if not (page.parent / target).exists():
            yield f"{target} does not exist"


def main() -> int:
    library, binary = build()
    status = 0
    with tempfile.TemporaryDirectory() as folder:
        for path in [ROOT / "docs", *ROOT.parent.glob("shared/data/*.csv")]:
            (Path(folder) / path.name).symlink_to(path)
        for page in PAGES:
            text = page.read_text()
            for fault in [
                *link_faults(page, text),
                *program_faults(page, library, folder),
                *command_faults(text, binary, folder),
            ]:
                print(f"{page.relative_to(ROOT)}: {fault}", file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
