"""The GEV by L-moments as a NumPy expert would write it, for many samples at once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import gamma


class Gev(NamedTuple):
    location: NDArray[np.float64]
    scale: NDArray[np.float64]
    shape: NDArray[np.float64]


def gev(samples: NDArray[np.float64]) -> Gev:
    """A sort, a matrix product, and the approximation of Hosking, Wallis and Wood (1985)."""
    n = samples.shape[-1]
    rank = np.arange(n)
    first = rank / (n - 1)
    second = first * (rank - 1) / (n - 2)
    weights = np.stack([np.ones(n), 2 * first - 1, 6 * second - 6 * first + 1], axis=1) / n
    l1, l2, l3 = (np.sort(samples, axis=-1) @ weights).T
    c = 2 / (3 + l3 / l2) - np.log(2) / np.log(3)
    k = 7.8590 * c + 2.9554 * c * c
    gamma_k = gamma(1 + k)
    scale = l2 * k / ((1 - np.exp2(-k)) * gamma_k)
    return Gev(l1 - scale * (1 - gamma_k) / k, scale, -k)
