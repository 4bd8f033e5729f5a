"""The lists of a report's JSON as tables.

A table is named by the keys that lead to it, such as `pooling_group.sites`.
"""

from collections.abc import Iterator, Mapping
from typing import Any

Row = dict[str, Any]

#: The keys that say whose rows these are, when they stand around a table.
LABELS = ("site", "region", "method", "distribution", "size", "shape", "return_period")


def _are_rows(value: object) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _flat(row: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in row.items():
        if isinstance(value, dict):
            yield from _flat(value, prefix if key == "parameters" else f"{prefix}{key}_")
        elif not _are_rows(value):
            yield prefix + key, value


def _rows(part: Mapping[str, Any], path: str, labels: Row) -> Iterator[tuple[str, Row]]:
    for key, value in part.items():
        if isinstance(value, dict) and key != "settings":
            yield from _rows(value, f"{path}{key}.", labels)
        elif _are_rows(value):
            # A site's own tables need no word before them.
            inner = "" if path + key == "sites" else f"{path}{key}."
            for item in value:
                own = {name: item[name] for name in LABELS if name in item}
                outer = {f"of_{name}" if name in own else name: at for name, at in labels.items()}
                yield path + key, outer | dict(_flat(item))
                yield from _rows(item, inner, labels | own)


def tables(report: Mapping[str, Any]) -> dict[str, list[Row]]:
    found: dict[str, list[Row]] = {}
    for name, row in _rows(report, "", {}):
        found.setdefault(name, []).append(row)
    return found
