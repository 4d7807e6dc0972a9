"""What an analysis returns: figures with the theorems that bound them."""

from __future__ import annotations

import decimal
import re
from collections.abc import Mapping
from dataclasses import field, replace
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from formal.frozen import frozen
from formal.kernel import Term, Theorem
from formal.models import Model
from formal.render.notebook import displayed
from formal.render.text import text
from formal.tactics.exchange.pickling import Portable
from formal.tools.analysis.expressions import plain
from formal.tools.analysis.values import Numeric, Tabular

DIGITS = 17
SHOWN_DIGITS = 15
INFINITY = Decimal("Infinity")
#: The key of each measure over time, with its name in words and whether it depends on the time.
OVER_TIME = {
    "average_unavailability": ("average unavailability", True),
    "hazard_rate": ("hazard rate", True),
    "failure_frequency": ("failure frequency", True),
    "quantile": ("quantile", False),
    "steady_state_frequency": ("steady-state frequency", False),
    "mtbf": ("MTBF", False),
}
_NEGLIGIBLE = Fraction(1, 10**300)


class Unavailable(Exception):
    """A measure has no meaning for this system, or is too large to give. The rest of the analysis stands."""


def rounded(value: Fraction, rounding: str = decimal.ROUND_HALF_EVEN) -> Decimal:
    """A rational to `DIGITS` significant digits.

    >>> rounded(Fraction(2, 3), decimal.ROUND_FLOOR)
    Decimal('0.66666666666666666')
    """
    return decimal.Context(DIGITS, rounding).divide(value.numerator, value.denominator)


def midpoint(ball: Any) -> Fraction:
    """The centre of an Arb ball, or 0 if that is too small to write out."""
    mantissa, exponent = map(int, ball.mid().man_exp())
    return Fraction(0) if exponent < -200_000 else mantissa * Fraction(2) ** exponent


@lru_cache(maxsize=16)  # it is asked several times as one figure is written
def _digits(value: Decimal, lower: tuple[int, int], upper: tuple[int, int]) -> int:
    """The bounds are ratios of integers, which are compared far more quickly than fractions."""
    if lower == upper:
        return DIGITS
    for digits in range(DIGITS, 0, -1) if value else ():
        shown = decimal.Context(digits).plus(value)
        unit, exactly = Decimal((0, (1,), shown.adjusted() + 1 - digits)), decimal.Context(digits + 1)
        least, most = (step(shown, unit).as_integer_ratio() for step in (exactly.subtract, exactly.add))
        if least[0] * lower[1] <= lower[0] * least[1] and upper[0] * most[1] <= most[0] * upper[1]:
            return digits
    return 0


class Step(NamedTuple):
    """One step of a derivation: what it shows, the theorem or kernel rule behind it, and its result."""

    title: str
    by: str
    theorem: Theorem


@displayed("figure")
@frozen(eq=False)
class Figure(Numeric):
    """A number between `lower` and `upper`, or a `term` in the parameters that have no value.

    Without a `theorem` it is only computed, and `reason` says why. `value` is the middle of the bounds, and
    only its first `digits` are ever shown. If the diagram outgrew the budget, it is `bounds_only`.

    >>> third = Figure.between(Fraction(333, 1000), Fraction(334, 1000), reason="it is an example")
    >>> float(third), third.assurance
    (0.3335, 'computed')
    >>> third.digits, third
    (3, <0.333 to 0.334, computed>)
    """

    value: Decimal | None = None
    lower: Fraction | None = None
    upper: Fraction | None = None
    term: Term | None = field(default=None, compare=False)
    theorem: Theorem | None = field(default=None, compare=False)
    reason: str = ""
    steps: tuple[Step, ...] = field(default=(), compare=False)
    conditions: tuple[Term, ...] = field(default=(), compare=False)
    bounds_only: bool = False

    @classmethod
    def between(cls, lower: Fraction, upper: Fraction, **fields: Any) -> Figure:
        """The value is the middle, or 0 if the bounds allow that."""
        (a, b), (c, d) = lower.as_integer_ratio(), upper.as_integer_ratio()
        middle = Decimal(0) if a <= 0 <= c else decimal.Context(DIGITS).divide(a * d + c * b, 2 * b * d)
        return cls(middle, lower, upper, **fields)

    @property
    def digits(self) -> int:
        """The most digits, up to 17, at which both bounds are within one unit in the last place."""
        if self.value is None or self.lower is None or self.upper is None:
            return DIGITS
        return _digits(self.value, self.lower.as_integer_ratio(), self.upper.as_integer_ratio())

    @property
    def is_nearly_zero(self) -> bool:
        """Whether the bounds hold 0, and nothing above 1e-300."""
        return self.value == 0 and max(-(self.lower or 0), self.upper or 0) < _NEGLIGIBLE

    @property
    def interval(self) -> tuple[Decimal, Decimal] | None:
        """The bounds, rounded outward, if they are too wide for the value to stand alone."""
        if (
            self.lower is None
            or self.upper is None
            or self.digits >= (SHOWN_DIGITS if self.assurance == "proved" else 10)
        ):
            return None
        digits = min(DIGITS, self.digits + 2)
        lower, upper = (
            decimal.Context(digits, way).divide(end.numerator, end.denominator)
            for end, way in ((self.lower, decimal.ROUND_FLOOR), (self.upper, decimal.ROUND_CEILING))
        )
        return lower, upper

    @property
    def assurance(self) -> str:
        """`proved` or `computed`."""
        return "proved" if self.theorem or "_hypotheses" in vars(self) else "computed"

    @property
    def hypotheses(self) -> tuple[str, ...]:
        """All that the theorem assumes."""
        return vars(self).get("_hypotheses") or hypotheses_of(self.theorem)

    def __getstate__(self) -> dict[str, Any]:
        """In another process it has no theorem, but still says that it was proved, and from what."""
        proved = {"_hypotheses": self.hypotheses} if self.theorem else {}
        return Numeric.__getstate__(replace(self, steps=()) if self.steps else self) | proved

    def __float__(self) -> float:
        if self.value is None:
            raise TypeError(f"{self} depends on parameters that have no value")
        return float(self.value)

    def __str__(self) -> str:
        if self.value is None and self.term is not None:
            return text(self.term)
        if self.interval is None:
            return short(self.value, min(self.digits, SHOWN_DIGITS))
        lower, upper = (short(each, DIGITS) for each in self.interval)
        return f"0 (at most {upper})" if self.is_nearly_zero and lower == "0" else f"{lower} to {upper}"

    def __repr__(self) -> str:
        return f"<{self}, {self.assurance}>"


def short(value: Decimal | None, digits: int = 15) -> str:
    """A number for people to read.

    >>> short(Decimal("0.25000")), short(Decimal("1.234567E-7"), 3), short(Decimal(1200)), short(INFINITY)
    ('0.25', '1.23e-7', '1200', 'inf')
    """
    if value is None or value.is_infinite():
        return "undefined" if value is None else "inf" if value > 0 else "-inf"
    value = decimal.Context(digits).normalize(value)
    return format(value, "f" if -5 < value.adjusted() < digits else "e")


def hypotheses_of(*theorems: Theorem | None) -> tuple[str, ...]:
    """The hypotheses in words of mathematics: those on the space first, then the laws in order of name."""
    found = {each for theorem in theorems if theorem for each in theorem.hypotheses}
    return tuple([line for _, _, line in sorted(map(_worded, found))])


@lru_cache(maxsize=8192)  # the tops and sequences of a model assume the same laws
def _worded(hypothesis: Term) -> tuple[int, str, str]:
    rank = {"prob_space": 0, "all_events": 1, "independent": 2, "forall": 3}.get(str(hypothesis.head), 4)
    if str(hypothesis.head) == "markov_process":
        from formal.tools.analysis.markov.wording import process_text

        return rank, _naturally((line := process_text(hypothesis)).partition(" ↦ ")[0]), line
    return rank, _naturally(line := text(hypothesis)), line


def _naturally(line: str) -> str:
    """A key that puts x2 before x10."""
    return re.sub(r"(?<![\d.])\d+", lambda digits: digits[0].zfill(9), line)


@displayed("formula")
@frozen(eq=False)
class Formula(Portable):
    """The probability of working at time t. `theorem` says so for t ≥ 0, under the `conditions` too."""

    term: Term
    theorem: Theorem | None
    conditions: tuple[Term, ...] = ()
    reason: str = ""

    @property
    def text(self) -> str:
        """As mathematics in one line."""
        return text(self.term)

    @property
    def latex(self) -> str:
        """For LaTeX's mathematics mode."""
        from formal.render.latex import latex

        return latex(self.term)

    @property
    def plain(self) -> str:
        """As it is typed in a claim or a program."""
        return plain(self.term)

    def __repr__(self) -> str:
        return self.text

    def _sympy_(self) -> Any:
        return self.term._sympy_()  # type: ignore[attr-defined]


class CutSet(NamedTuple):
    """`probability` is None if it depends on a time or a parameter that has no value."""

    events: tuple[str, ...]
    probability: Decimal | None


@displayed("cut_sets")
@frozen
class CutSets(Portable):
    """How many minimal cut sets there are, and the most probable.

    Unless there is a `reason`, each listed set has one of the theorems that it is `minimal`, and one of the
    `enclosures` of its probability. Unless there is a `count_reason`, the top is the union of `count` such
    sets, by the theorem `complete`. That no other set is more probable is only computed.
    Sets with one of the events that are `left_out`, whose probability is 0, are neither counted nor listed.
    """

    count: int
    most_probable: tuple[CutSet, ...]
    reason: str = "the kernel has no rule for cut sets"
    minimal: tuple[Theorem, ...] = field(default=(), compare=False, repr=False)
    enclosures: tuple[Theorem, ...] = field(default=(), compare=False, repr=False)
    complete: Theorem | None = field(default=None, compare=False, repr=False)
    count_reason: str = "no theorem says that there are no more"
    left_out: tuple[str, ...] = ()

    @property
    def assurance(self) -> str:
        """Of the listed sets: `proved` or `computed`."""
        return assurance_of(self.reason)

    @property
    def count_assurance(self) -> str:
        """Of the count: `proved` or `computed`."""
        return assurance_of(self.count_reason)


def assurance_of(reason: str) -> str:
    """A result is proved unless there is a reason why it is not."""
    return "computed" if reason else "proved"


class _Measures(NamedTuple):
    event: str
    probability: Decimal
    birnbaum: Decimal
    fussell_vesely: Decimal | None
    risk_achievement: Decimal | None
    risk_reduction: Decimal | None


class Importance(_Measures):
    """With F for the top's probability, and F₁ and F₀ for it when the event has and has not happened.

    Birnbaum is F₁ − F₀, Fussell-Vesely (F − F₀)/F, risk achievement F₁/F and risk reduction F/F₀.
    0/0 is None. The `theorem` encloses these four, unless there is a `reason`.

    `fussell_vesely_cut_sets` is the probability that a minimal cut set with the event has failed, over F.
    The theorem encloses it too, unless there is a `cut_sets_reason`. None of these is an item of the tuple.
    """

    theorem: Theorem | None = None
    reason: str = "no theorem encloses it"
    fussell_vesely_cut_sets: Decimal | None = None
    cut_sets_reason: str = reason

    @property
    def assurance(self) -> str:
        """`proved` or `computed`."""
        return assurance_of(self.reason)

    def _asdict(self) -> dict[str, Any]:
        return super()._asdict() | {
            "assurance": self.assurance,
            "reason": self.reason or None,
            "fussell_vesely_cut_sets": self.fussell_vesely_cut_sets,
            "fussell_vesely_cut_sets_assurance": assurance_of(self.cut_sets_reason),
            "fussell_vesely_cut_sets_reason": self.cut_sets_reason or None,
        }


#: The values of a sweep's parameters, by name. That of a house event is a truth value.
Settings = Mapping[str, Fraction | bool]


@frozen
class Uncertainty:
    """The spread of a probability over samples of the uncertain parameters. It is always only computed.

    `standard_error` is that of the `mean`. In `clipped` of the samples, a value was outside its range, as
    a probability above 1 is, and was moved to the nearest end.
    """

    mean: float
    standard_error: float
    standard_deviation: float
    quantiles: Mapping[float, float] = field(hash=False)
    samples: int
    seed: int
    clipped: int = 0
    assurance: str = "computed"
    reason: str = "it is estimated from random samples"


class Unfinished(NamedTuple):
    """A top event or sequence with a figure that is missing or only bounded, and why."""

    name: str
    reason: str


@displayed("top_result")
@frozen
class TopResult(Tabular):
    """One top event at one time. What was not asked for is None, and so is what `notes` excuse.

    If the system is `repairable`, `failure` is its unavailability and `reliability` its availability. It is
    so too if only a part's formula in t shows that it recovers, and then `recovers_by_formula` is set.
    """

    top: str
    time: Fraction | None
    failure: Figure | None
    reliability: Figure | None
    repairable: bool = False
    steady_state: Figure | None = None
    mttf: Figure | None = None
    formula: Formula | None = None
    cut_sets: CutSets | None = None
    importance: tuple[Importance, ...] | None = None
    notes: tuple[str, ...] = ()
    recovers_by_formula: bool = False
    average_unavailability: Figure | None = None
    sil_band: str | None = None
    hazard_rate: Figure | None = None
    quantile: Figure | None = None
    quantile_level: Fraction | None = None
    failure_frequency: Figure | None = None
    steady_state_frequency: Figure | None = None
    mtbf: Figure | None = None
    settings: Settings | None = field(default=None, hash=False)
    uncertainty: Uncertainty | None = None

    @property
    def over_time(self) -> dict[str, Figure]:
        """Those of the measures of `OVER_TIME` that it has, by their keys."""
        return {key: figure for key in OVER_TIME if (figure := getattr(self, key)) is not None}

    @property
    def hypotheses(self) -> tuple[str, ...]:
        """All that the theorem of the failure probability assumes, or else that of the first measure."""
        measures = (self.failure, self.mttf, self.formula, self.steady_state, *self.over_time.values())
        found = (
            each.hypotheses if isinstance(each, Figure) else hypotheses_of(each.theorem)
            for each in measures
            if each
        )
        return next(filter(None, found), ())

    @property
    def steps(self) -> tuple[Step, ...]:
        """The derivation of the failure probability."""
        return self.failure.steps if self.failure else ()


@displayed("sequence_result")
@frozen
class SequenceResult(Tabular):
    """A sequence of an event tree, or a class of a consequence diagram, at one time."""

    initiating_event: str
    sequence: str
    time: Fraction | None
    probability: Figure
    settings: Settings | None = field(default=None, hash=False)
    uncertainty: Uncertainty | None = None
    notes: tuple[str, ...] | None = None


@displayed("analysis")
@frozen
class Analysis:
    """One result for each top event and time, and one for each sequence and time."""

    model: Model
    results: tuple[TopResult, ...]
    sequences: tuple[SequenceResult, ...]
    unfinished: tuple[Unfinished, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """Its results and sequences, each as a row of plain Python values, and the readers' notes."""
        rows = {"results": self.results, "sequences": self.sequences}
        return {key: [row.to_dict() for row in each] for key, each in rows.items()} | {
            "notes": list(self.model.notes)
        }
