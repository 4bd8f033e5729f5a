"""Our laws as SciPy's."""

from collections.abc import Mapping
from typing import Any

from ._errors import FloodError, optional


def frozen(family: str, parameters: Mapping[str, float]) -> Any:
    stats = optional("scipy.stats")
    location, scale, shape = (parameters.get(own, 0.0) for own in ("location", "scale", "shape"))
    match family:
        case "gev":
            return stats.genextreme(-shape, location, scale)
        case "gumbel":
            return stats.gumbel_r(location, scale)
        case "gpd":
            return stats.genpareto(shape, location, scale)
        case "exponential":
            return stats.expon(location, scale)
        case "pe3":
            return stats.pearson3(shape, location, scale)
        # SciPy's genlogistic and gennorm are other laws than Hosking's.
        case "glo":
            return stats.kappa4(-1.0, -shape, location, scale)
        case "kappa":
            return stats.kappa4(parameters["h"], -shape, location, scale)
        case "gno" if shape > 0:
            return stats.lognorm(shape, location - scale / shape, scale / shape)
    law = "gno that is bounded above" if family == "gno" else family
    raise FloodError(f"SciPy has no {law}; use return_level and return_period", "unsupported")
