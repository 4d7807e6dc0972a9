"""A plain Monte Carlo simulation of the smart grid, which shares only its rates with the analysis."""

from __future__ import annotations

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from case_studies.rates import failure_rates

_AT_A_TIME = 50_000
_RISK = 0.05


class Sample(NamedTuple):
    """How often something happened in so many trials."""

    hits: int
    trials: int

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% confidence interval; with no hit, the exact one-sided one.

        >>> [round(end, 4) for end in (*Sample(81, 263).interval, *Sample(0, 100).interval)]
        [0.2553, 0.3662, 0.0, 0.0295]
        """
        hits, trials = self
        if not hits:
            return 0.0, -math.expm1(math.log(_RISK) / trials)
        z = NormalDist().inv_cdf(1 - _RISK / 2)
        middle, half = hits + z * z / 2, z * math.sqrt(hits * (1 - hits / trials) + z * z / 4)
        return (middle - half) / (trials + z * z), (middle + half) / (trials + z * z)


def sample_smart_grid(trials: int, seed: int) -> list[Sample]:
    """For each number of farms from 0 to 8, how often just so many are down after a year.

    >>> sum(each.hits for each in sample_smart_grid(1000, seed=1))
    1000
    """
    rates = failure_rates("smart_grid")
    means = np.array([[1 / float(rates[f"{farm}{i}"].data) for i in range(1, 6)] for farm in "ABCDEFGH"])
    random, counts = np.random.default_rng(seed), np.zeros(9, dtype=int)
    for done in range(0, trials, _AT_A_TIME):
        failed = random.standard_exponential((min(_AT_A_TIME, trials - done), 8, 5)) * means <= 1
        wind, solar = failed[:, :4].all(axis=2), failed[:, 4:].any(axis=2)
        counts += np.bincount(wind.sum(axis=1) + solar.sum(axis=1), minlength=9)
    return [Sample(int(hits), trials) for hits in counts]
