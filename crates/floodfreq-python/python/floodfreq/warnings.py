"""A class for each kind of warning, such as `ShortRecordWarning` for `short_record`.

>>> import warnings
>>> import floodfreq as ff
>>> with warnings.catch_warnings(action="error", category=ff.warnings.ZeroFlowsWarning):
...     ff.fit([0, 148, 305, 176, 251, 133, 420, 198])  # doctest: +ELLIPSIS
Traceback (most recent call last):
floodfreq.warnings.ZeroFlowsWarning: ...
"""

import os
import sys
import warnings
from collections.abc import Iterable
from typing import ClassVar

from . import _native


class FloodWarning(UserWarning):
    """What to know before relying on a result. Its `kind` is that of the command's JSON."""

    kind: ClassVar[str] = "other"


class FailedSiteWarning(FloodWarning):
    """One of several sites has no results."""

    kind = "failed_site"


def _declare(kind: str) -> type[FloodWarning]:
    name = kind.title().replace("_", "") + "Warning"
    return type(name, (FloodWarning,), {"kind": kind, "__module__": __name__})


_BY_KIND = {kind: _declare(kind) for kind in _native.WARNING_KINDS}
_BY_NAME = {own.__name__: own for own in _BY_KIND.values()}


def __getattr__(name: str) -> type[FloodWarning]:
    if name not in _BY_NAME:
        raise AttributeError(f"there is no warning {name}")
    return _BY_NAME[name]


def __dir__() -> list[str]:
    return ["FailedSiteWarning", "FloodWarning", *_BY_NAME]


def _of(said: Iterable[tuple[str, str]]) -> list[FloodWarning]:
    return [_BY_KIND.get(kind, FloodWarning)(text) for kind, text in said]


def _issue(found: Iterable[FloodWarning]) -> None:
    """As from the line that called this package."""
    level, frame = 2, sys._getframe(1)
    folder = os.path.dirname(__file__)
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == folder:
        level, frame = level + 1, frame.f_back
    for warning in found:
        warnings.warn(warning, stacklevel=level)
