"""Uncertain parameters. Each stands for its mean, unless the analysis is asked for samples."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from formal.frozen import frozen

from .errors import ModelError, suggestion
from .expr import Expr, ExprLike, apply, exp, expression

#: For each distribution, the keys of each way to give it. They are in the order of Open-PSA's arguments.
FORMS: Mapping[str, Sequence[tuple[str, ...]]] = {
    "uniform": [("min", "max")],
    "normal": [("mean", "sigma")],
    "lognormal": [("mean", "error_factor", "level"), ("mu", "sigma")],
    "gamma": [("shape", "scale")],
    "beta": [("alpha", "beta")],
    "histogram": [("edges", "weights")],
}
STANDS_FOR_ITS_MEAN = (
    "a random deviate stands for its mean, so a figure is the value at the means, "
    "which is not the mean of that figure where events share a deviate or depend on it non-linearly"
)


@frozen(slots=True)
class Deviate:
    """A distribution with the `arguments` of one of its forms. A histogram has edges, then weights."""

    distribution: str
    arguments: tuple[Expr, ...]

    @property
    def given(self) -> dict[str, tuple[Expr, ...]]:
        """The values under each key: one, except in a histogram."""
        args = self.arguments
        if self.distribution == "histogram":
            return {"edges": args[: len(args) // 2 + 1], "weights": args[len(args) // 2 + 1 :]}
        (keys,) = (form for form in FORMS[self.distribution] if len(form) == len(args))
        return {key: (arg,) for key, arg in zip(keys, args, strict=True)}

    @property
    def mean(self) -> Expr:
        match self.distribution, self.arguments:
            case "histogram", _:
                edges, weights = self.given.values()
                parts = (w * (a + b) / 2 for w, (a, b) in zip(weights, pairwise(edges), strict=True))
                return apply("add", *parts) / apply("add", *weights)
            case "uniform", (least, most):
                return (least + most) / 2
            case "lognormal", (mu, sigma):
                return exp(mu + sigma * sigma / 2)
            case "gamma", (shape, scale):
                return shape * scale
            case "beta", (alpha, beta):
                return alpha / (alpha + beta)
        return self.arguments[0]

    def ranges(self) -> Iterator[tuple[str, Expr, str]]:
        """Each quantity that has a range: its name, its value and the range."""
        given, name = self.given, self.distribution
        if name in ("uniform", "histogram"):
            for lower, upper in pairwise(given.get("edges", self.arguments)):
                yield f"width of a {name} deviate's range", upper - lower, "positive"
            yield from (("weight of a bin", each, "non-negative") for each in given.get("weights", ()))
            return
        for key, (value,) in given.items():
            if key != "mu" and (name, key) != ("normal", "mean"):
                what = "standard deviation" if key == "sigma" else key.replace("_", " ")
                yield what, value, "unit" if key == "level" else "positive"


def deviate(distribution: str, **values: ExprLike | Sequence[ExprLike]) -> Deviate:
    """The value of an uncertain parameter. An error factor is for the `level` 0.95 unless another is given.

    >>> deviate("lognormal", mean="1e-3", error_factor=10).mean, deviate("beta", alpha=1, beta=3).mean
    (expression('0.001'), expression('0.25'))
    """
    if distribution not in FORMS:
        hint = suggestion(distribution, FORMS) or f"; the distributions are {', '.join(FORMS)}"
        raise ModelError(f"unknown distribution {distribution}{hint}")
    if "error_factor" in values:
        values.setdefault("level", "0.95")
    keys = next((form for form in FORMS[distribution] if set(form) == values.keys()), None)
    if keys is None:
        ways = ", or ".join(
            " and ".join(key for key in form if key != "level") for form in FORMS[distribution]
        )
        raise ModelError(f"a {distribution} distribution takes {ways}")
    lists = [[*each] if isinstance(each := values[key], list | tuple) else [each] for key in keys]
    if distribution == "histogram" and not len(lists[0]) == len(lists[1]) + 1 > 1:
        raise ModelError("a histogram takes a weight for each bin, and one more edge than it has bins")
    if distribution != "histogram" and any(len(each) != 1 for each in lists):
        raise ModelError(f"each key of a {distribution} distribution takes one value")
    return Deviate(distribution, tuple(expression(value) for each in lists for value in each))  # type: ignore[arg-type]
