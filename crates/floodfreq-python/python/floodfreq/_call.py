"""A call of an analysis, kept whole so that it can be made again, here or in another process."""

import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _native
from ._errors import FloodError
from ._inputs import is_a, plain
from ._series import arrays_of_site, as_pandas, table_text, unit_of

#: The options whose value is a file, or a DataFrame in its place.
TABLES = ("historical_floods", "perception_periods", "realisations", "sites", "rain")
#: The keys that show a dict to be one of columns, and not of sites.
COLUMNS = ("year", "years", "water_year", "date", "dates", "time")


@dataclass
class Files:
    """The files that a call reads, as they were."""

    #: The folder in which their names hold.
    folder: str = field(default_factory=os.getcwd)
    contents: dict[str, bytes] = field(default_factory=dict)

    def hold(self, source: Any, stem: str) -> str:
        """Takes in a path or a DataFrame, and gives its name."""
        if is_a(source, "pandas", "DataFrame"):
            self.contents[f"{stem}.csv"] = table_text(source)
            return f"{stem}.csv"
        name = os.fsdecode(source)
        for own in filter(None, [name, _native.data_file_of(name)]):
            # The engine says why a file cannot be read.
            if (contents := _contents(os.fspath(own))) is not None:
                self.contents[os.fspath(own)] = contents
        return name

    @contextmanager
    def on_disk(self) -> Iterator[dict[str, str]]:
        """The path of a copy of each, unless they are all still in place."""
        if all(_contents(name) == contents for name, contents in self.contents.items()):
            yield {}
            return
        with tempfile.TemporaryDirectory() as root:
            copies = {}
            for name, contents in self.contents.items():
                parts = Path(os.path.normpath(Path(self.folder, name))).parts[1:]
                copy = Path(root, *(part for part in parts if part != ".."))
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(contents)
                copies[name] = str(copy)
            yield copies


def _contents(name: str) -> bytes | None:
    try:
        return Path(name).read_bytes() if Path(name).is_file() else None
    except (OSError, ValueError):
        return None


@dataclass
class Run:
    """The engine's report, and the paths that stood in for the files."""

    report: _native.Report
    copies: dict[str, str]

    def renamed(self, text: str) -> str:
        return _renamed(text, self.copies)


def _renamed(text: str, copies: Mapping[str, str]) -> str:
    for name, copy in copies.items():
        # A backslash is doubled in JSON.
        text = text.replace(copy.replace("\\", "\\\\"), name.replace("\\", "/")).replace(copy, name)
    return text


@dataclass
class Call:
    command: str
    #: A file's name, a list of those, each site's arrays, or nothing.
    flows: Any
    options: dict[str, Any]
    files: Files

    @classmethod
    def of(cls, command: str, flows: Any, given: Mapping[str, Any], files: Files) -> "Call":
        options: dict[str, Any] = {}
        for name, value in given.items():
            if value is None:
                continue
            if name == "rain":
                options[name] = _rain(value, files)
            elif name in TABLES:
                table = value.to_frame("discharge") if is_a(value, "pandas", "Series") else value
                if not _is_file(table):
                    raise FloodError(f"{name}: give a path or a DataFrame", "invalid_options")
                options[name] = files.hold(table, name)
            else:
                options[name] = plain(value, name)

        unit = options["unit"] if isinstance(options.get("unit"), str) else None
        flows = as_pandas(flows)
        if command == "merge_studies":
            flows = [files.hold(own, "") for own in flows]
        elif _is_file(flows):
            is_held = isinstance(flows, str) and flows in files.contents
            flows = flows if is_held else files.hold(flows, "table")
        elif isinstance(flows, Mapping):
            if any(str(name).lower() in COLUMNS for name in flows):
                raise FloodError("a dict holds sites; give columns as a DataFrame", "invalid_data")
            flows = {str(name): _site(own, unit, files) for name, own in flows.items()}
        elif not command.endswith("study"):
            site = getattr(flows, "name", None)
            flows = {site if isinstance(site, str) else "site": _site(flows, unit, files)}
        return cls(command, flows, options, files)

    def run(self) -> Run:
        with self.files.on_disk() as copies:

            def placed(value: Any) -> Any:
                if isinstance(value, list):
                    return [placed(own) for own in value]
                if isinstance(value, dict):
                    return {key: placed(own) for key, own in value.items()}
                return copies.get(value, value) if isinstance(value, str) else value

            tables = {name: placed(self.options[name]) for name in TABLES if name in self.options}
            try:
                report = _native.run(self.command, placed(self.flows), self.options | tables)
            except FloodError as error:
                error.args = (_renamed(str(error), copies),)
                raise
        return Run(report, copies)


def _is_file(source: Any) -> bool:
    return isinstance(source, str | os.PathLike) or is_a(source, "pandas", "DataFrame")


def _site(flows: Any, unit: str | None, files: Files) -> dict[str, Any]:
    """A site of a file is read again, so that it has all that the file says of it."""
    if not is_a(flows, "floodfreq", "Site"):
        return arrays_of_site(flows, unit)
    files.contents |= flows._file._files.contents
    return {"file": flows._file._name, "reading": flows._file._options, "name": flows.name}


def _rain(rain: Any, files: Files) -> Any:
    if (unit := unit_of(rain)) and (not unit.startswith("mm") or "s" in unit):
        raise FloodError(f"the rain must be in mm, not {unit}", "invalid_data")
    if _is_file(rain):
        return files.hold(rain, "rain")
    rain = as_pandas(rain)
    if is_a(rain, "pandas", "DataFrame"):
        return files.hold(rain.set_axis(["rain"], axis=1), "rain")
    return {"rain": _site(rain, None, files)}
