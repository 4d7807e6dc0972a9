"""Samples of a model's uncertain parameters, and of the values and probabilities that depend on them."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, reduce
from statistics import NormalDist
from typing import Any

import flint
import numpy as np

from formal.models import Expr, Model, ModelError, nodes
from formal.models.deviates import Deviate
from formal.models.errors import located
from formal.models.graph import cycle_error, inputs_first
from formal.models.validate import parameter_values

_OPERATORS: Mapping[str, Callable[..., Any]] = {
    "add": lambda *terms: reduce(np.add, terms),
    "mul": lambda *terms: reduce(np.multiply, terms),
    "min": lambda *terms: reduce(np.minimum, terms),
    "max": lambda *terms: reduce(np.maximum, terms),
    "ite": lambda test, yes, no: np.where(test != 0, yes, no),
    "lt": lambda a, b: np.less(a, b) * 1.0,
    "leq": lambda a, b: np.less_equal(a, b) * 1.0,
    "eq": lambda a, b: np.equal(a, b) * 1.0,
    "neg": np.negative, "sub": np.subtract, "div": np.divide, "pow": np.power, "exp": np.exp, "log": np.log,
    "floor": np.floor, "sin": np.sin, "cos": np.cos, "asin": np.arcsin, "acos": np.arccos, "atan": np.arctan,
}  # fmt: skip
_POSITIVE = ("shape", "scale", "test_interval", "median", "sigma", "gamma_shape")


class Draws:
    """Each parameter is drawn once, from a stream that depends only on the seed and its name.

    `clipped` has, for each name, the samples in which a value of it was moved to the end of its range.
    """

    def __init__(self, model: Model, size: int, seed: int) -> None:
        self.size, self._seed = size, seed
        self._uncertain = {name: each for name, each in model.parameters.items() if each.deviate}
        freed = {name: replace(each, value=None, deviate=None) for name, each in self._uncertain.items()}
        self._model, self._parameters = model, {**model.parameters, **freed}
        self._certain = parameter_values(self._parameters)
        self.clipped: dict[str, Any] = {}
        self._drawn: dict[str, Any] = {}

    @cached_property
    def symbolic(self) -> Model:
        """The model with the uncertain parameters as symbols."""
        return self._model.replace(parameters=self._parameters.values())

    def _resolved(self, value: Expr) -> Expr:
        return value.substitute(self._certain)

    def _arguments(self, name: str) -> list[Expr]:
        if name not in self._uncertain:
            raise ModelError(f"samples need numbers: give a value to {name} with --set")
        deviate = self._uncertain[name].deviate
        return [self._resolved(each) for each in (deviate.arguments if deviate else ())]

    def parameter(self, name: str) -> Any:
        """The samples of an uncertain parameter."""
        order = [] if name in self._drawn else inputs_first(
            [name],
            lambda each: sorted({used for arg in self._arguments(each) for used in arg.parameters}),
            lambda cycle: cycle_error("parameters", cycle, self._uncertain[cycle[0]].place),
        )  # fmt: skip
        for entry in (self._uncertain[each] for each in order if each not in self._drawn):
            with located(entry.place, f"cannot draw {entry.name}"):
                arguments = self._arguments(entry.name)
                if entry.settled or any(each.uses_time for each in arguments):
                    cause = "it decides how the file is read" if entry.settled else "it depends on the time"
                    raise ModelError(cause)
                key = int.from_bytes(hashlib.sha256(entry.name.encode()).digest())
                assert entry.deviate
                random = np.random.default_rng([self._seed, key])
                self._drawn[entry.name] = _drawn(entry.deviate, [*map(self.of, arguments)], random, self.size)
        return self._drawn[name]

    def of(self, value: Expr) -> Any:
        """The samples of an expression in the uncertain parameters, or one number if it has none."""
        if not value.parameters:
            return np.float64(value.evaluate() if value.value is None else value.value)
        if value.op == "parameter":
            return self.parameter(value.name)
        with np.errstate(all="ignore"):
            if value.op == "sub" and value.args[0].value == 1 and value.args[1].op == "exp":
                return -np.expm1(self.of(value.args[1].args[0]))
            return _OPERATORS[value.op](*map(self.of, value.args))

    def within(self, name: str, what: str, value: Expr, time: Fraction | None) -> Any:
        """The samples of a value of a component or tree, in the range that it must have."""
        samples = self.of(value.substitute(time=time))
        least, most = samples.min(), samples.max()  # either is NaN if a sample is
        if not (math.isfinite(least) and math.isfinite(most)) or (what in _POSITIVE and least <= 0):
            kind = "positive number" if what in _POSITIVE else "number"
            raise ModelError(f"in some samples, the {what} of {name} is no {kind}: narrow its distribution")
        end = 1 if what in ("probability", "dormancy", "switch") else math.inf
        if 0 <= least and most <= end:
            return samples
        inside = np.clip(samples, 0, end)
        self.clipped[name] = self.clipped.get(name, False) | (inside != samples)
        return inside

    def chances(self, component: nodes.Component, time: Fraction | None) -> tuple[Any, Any]:
        """The probabilities that the component is down and that it is up."""
        law, name, now = nodes.map_law(component.law, self._resolved), component.name, float(time or 0)
        with located(component.place):
            x = {key: self.within(name, key, value, time) for key, value in nodes.law_values(law).items()}
        with np.errstate(all="ignore"):
            match law:
                case nodes.Fixed() | nodes.Varying():
                    down = x["probability"]
                case nodes.Exponential():
                    return _surviving(x["rate"] * now)
                case nodes.ProofTested():
                    every = law.test_interval.value
                    since = float((time or 0) % every) if every else now % x["test_interval"]
                    return _surviving(x["rate"] * since)
                case nodes.Weibull() | nodes.ShiftedWeibull():
                    return _surviving((np.maximum(now - x.get("shift", 0), 0) / x["scale"]) ** x["shape"])
                case nodes.Repairable():
                    total = x["rate"] + x["repair"]
                    down = np.where(total > 0, -np.expm1(-total * now) * x["rate"] / total, 0)
                case nodes.LogNormal():
                    down = np.vectorize(math.erfc)(-np.log(now / x["median"]) / x["sigma"] / math.sqrt(2)) / 2
                case _:
                    shape = law.phases if isinstance(law, nodes.Erlang) else x["gamma_shape"]
                    down = np.vectorize(_gamma_cdf)(shape, x["rate"] * now)
        return down, 1 - down


def _surviving(hazard: Any) -> tuple[Any, Any]:
    return -np.expm1(-hazard), np.exp(-hazard)


def _gamma_cdf(shape: float, x: float) -> float:
    with flint.ctx.workprec(192):
        return float(flint.arb(float(x)).gamma_lower(float(shape), regularized=1)) if x else 0.0


def _require(holds: Any, complaint: str) -> None:
    if not holds.all():
        raise ModelError(complaint)


def _drawn(deviate: Deviate, args: list[Any], random: np.random.Generator, size: int) -> Any:
    for key, value in zip(deviate.given, args, strict=False):
        if key in ("sigma", "shape", "scale", "alpha", "beta"):
            _require(value > 0, f"its {key} is not always positive")
    match deviate.distribution, args:
        case "lognormal", (mean, factor, level):
            _require((mean > 0) & (factor >= 1), "it needs a positive mean and an error factor of 1 or more")
            _require((level > 0.5) & (level < 1), "its level must lie between 0.5 and 1")
            quantile = NormalDist().inv_cdf
            sigma = np.log(factor) / (np.vectorize(quantile) if level.ndim else quantile)(level)
            samples = random.standard_normal(size)
            samples *= sigma  # in place, since fresh memory costs as much as the exponential
            samples -= sigma**2 / 2
            return np.multiply(mean, np.exp(samples, out=samples), out=samples)
        case "histogram" | "uniform", _:
            columns = np.array([np.broadcast_to(each, size) for each in args])
            bins = len(args) // 2
            edges, weights = columns[: bins + 1], columns[bins + 1 :] if len(args) > 2 else np.ones((1, size))
            _require(np.diff(edges, axis=0) > 0, "its bounds do not always rise")
            _require(weights >= 0, "a weight is sometimes negative")
            totals = weights.cumsum(axis=0)
            chosen, each = (random.random(size) * totals[-1] >= totals[:-1]).sum(axis=0), np.arange(size)
            return random.uniform(edges[chosen, each], edges[chosen + 1, each])
    return getattr(random, deviate.distribution)(*args, size)  # numpy has the same arguments
