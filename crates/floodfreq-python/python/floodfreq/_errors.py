import importlib
from collections.abc import Iterable, Mapping
from typing import Any

from .warnings import FloodWarning, _of

#: The version of what the results pickle as.
FORMAT = 1


class FloodError(ValueError):
    """Why there is no result, in the library's words.

    `kind` is a name to test, such as `too_few_values` or `invalid_options`, and `warnings` are
    those that arose before it.
    """

    __module__ = "floodfreq"

    def __init__(
        self, message: str, kind: str = "invalid_argument", said: Iterable[tuple[str, str]] = ()
    ) -> None:
        super().__init__(message)
        self.kind = kind
        self.warnings: list[FloodWarning] = _of(said)

    def _parts(self) -> tuple[str, str, list[tuple[str, str]]]:
        return str(self), self.kind, [(own.kind, str(own)) for own in self.warnings]

    def __reduce__(self) -> tuple[Any, ...]:
        return FloodError, self._parts()


def optional(module: str) -> Any:
    """A package that only some methods need."""
    try:
        return importlib.import_module(module)
    except ImportError as cause:
        package = module.partition(".")[0]
        raise ImportError(f"this needs {package}: pip install {package}") from cause


def check_format(state: Mapping[str, Any]) -> None:
    if state.get("format") != FORMAT:
        raise FloodError(
            f"this pickle has format {state.get('format')}, and this release reads {FORMAT}",
            "format",
        )
