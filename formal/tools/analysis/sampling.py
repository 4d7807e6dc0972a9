"""The distribution that a model's uncertain parameters give to its figures, by Monte Carlo sampling."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

import flint
import numpy as np

from formal.circuits.budget import Exhausted, Meter
from formal.circuits.vectors import Vectorised
from formal.models import Model, ModelError, Outcome, exact, expression, failure_logic, outcomes
from formal.tools.analysis.draws import Draws
from formal.tools.analysis.results import SequenceResult, TopResult, Uncertainty
from formal.tools.analysis.system import System

MAX_SAMPLES = 10_000_000
_LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)
_Row = TypeVar("_Row", TopResult, SequenceResult)


class Sampler:
    """One set of draws serves every top event, sequence and time."""

    def __init__(self, model: Model, size: int, seed: int, meter: Meter) -> None:
        uncertain = sum(each.deviate is not None for each in model.parameters.values())
        if not 2 <= size <= MAX_SAMPLES or seed < 0:
            raise ModelError(f"the number of samples is from 2 to {MAX_SAMPLES:,}, and the seed is 0 or more")
        if not uncertain:
            example = 'q = { distribution = "lognormal", mean = 1e-3, error_factor = 3 }'
            cause = f"samples need an uncertain parameter: give one a distribution, as in {example}"
            raise ModelError(cause, model.place)
        if model.symbols:
            raise ModelError(f"samples need numbers: give {', '.join(model.symbols)} values with --set")
        self._model, self._meter, self._seed, self._draws = model, meter, seed, Draws(model, size, seed)

    @cached_property
    def _logic(self) -> tuple[Model, dict[tuple[str, str], Outcome]]:
        model = self._draws.symbolic
        logic, ends = outcomes(model) if model.trees else (failure_logic(model), ())
        return logic, {(each.tree, each.name): each for each in ends}

    def of_top(self, rows: Iterable[TopResult], system: System) -> Iterator[TopResult]:
        """The rows with the uncertainty of their failure probability."""
        return self._added(rows, lambda row: self._failure(system, row.time))

    def of_sequence(
        self, rows: Iterable[SequenceResult], system_of: Callable[[str], System]
    ) -> Iterator[SequenceResult]:
        def total(row: SequenceResult) -> Any:
            return sum(
                self._draws.within(row.sequence, "factor", factor, row.time)
                * self._failure(system_of(event), row.time)
                for event, factor in self._logic[1][row.initiating_event, row.sequence].terms
            )

        return self._added(rows, total)

    def _added(self, rows: Iterable[_Row], samples_of: Callable[[_Row], Any]) -> Iterator[_Row]:
        """If the budget ends, the proved figures stand without it."""
        outgrown = None
        for row in rows:
            figure = row.failure if isinstance(row, TopResult) else row.probability
            if figure is None:
                raise ModelError("samples are of the probability at a time: add --time T", self._model.place)
            samples, self._draws.clipped = None, {}
            try:
                samples = None if outgrown or figure.bounds_only else samples_of(row)
            except Exhausted as error:
                outgrown = error
            yield row if samples is None else replace(row, uncertainty=self._summary(samples))
        if outgrown:
            raise outgrown

    def _summary(self, samples: Any) -> Uncertainty:
        size, clipped = self._draws.size, self._draws.clipped
        samples = np.broadcast_to(samples, size)
        scale = float(samples.max()) or 1.0  # the square of a tiny probability would underflow
        spread = float((samples / scale).std(ddof=1)) * scale
        ranks = np.multiply(_LEVELS, size - 1)  # as `np.quantile`, whose imports take longer than this
        found = np.interp(ranks, np.arange(size), np.sort(samples))
        quantiles = dict(zip(_LEVELS, map(float, found), strict=True))
        moved = (
            int(np.any([np.broadcast_to(x, size) for x in clipped.values()], axis=0).sum()) if clipped else 0
        )
        mean, error = float(samples.mean()), spread / math.sqrt(size)
        return Uncertainty(mean, error, spread, quantiles, size, self._seed, moved)

    def _check(self) -> None:
        self._meter.check("sampling")

    def _failure(self, system: System, time: Fraction | None) -> Any:
        components = self._model.components
        if system.wiring or any(leaf.name not in components or leaf.part for leaf in system.leaves):
            return self._one_by_one(system, time)
        weights = []
        for leaf in system.leaves:
            self._check()
            weights.append(self._draws.chances(components[leaf.name], time))
        fixed = {at: flag for at, flag in system.flags.items() if not np.ndim(weights[at][0])}
        return Vectorised(system.diagram_fixing(fixed)).count(weights, self._draws.size, self._check)

    def _one_by_one(self, system: System, time: Fraction | None) -> Any:
        """A dynamic part has no formula for vectors, so it is solved again for each sample."""
        (logic, _), draws = self._logic, self._draws
        drawn = {name: draws.parameter(name) for name in logic.symbols}
        found = np.empty(draws.size)
        for at in range(draws.size):
            self._check()
            values = {name: expression(exact(f"{each[at]:.12e}")) for name, each in drawn.items()}
            parameters = (replace(p, value=values.get(p.name, p.value)) for p in logic.parameters.values())
            try:
                one = System(logic.replace(parameters=parameters), system.top, self._meter)
            except ModelError as error:
                raise ModelError(f"in sample {at + 1:,}, {error.cause}", error.place) from None
            one.diagrams = system.diagrams
            with flint.ctx.workprec(256):
                found[at] = float(1 - one.survival()(time or Fraction(0)))
        return found
