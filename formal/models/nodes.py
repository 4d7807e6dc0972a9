"""The parts of a model, as frozen data. Every component and gate stands for the event that it has failed."""

from collections.abc import Callable, Mapping
from dataclasses import field, replace
from typing import Literal, NamedTuple, TypeAlias

from formal.frozen import frozen

from .deviates import Deviate
from .errors import NOWHERE, ModelError, Place
from .expr import ONE, ZERO, Expr


@frozen(slots=True)
class Fixed:
    """Failed from the start with this probability, and otherwise never."""

    probability: Expr


@frozen(slots=True)
class Varying:
    """Down at time t with a probability that is any expression of t. It has no failure time."""

    probability: Expr


@frozen(slots=True)
class Exponential:
    """F(t) = 1 − exp(−rate·t). With rate 0 it never fails."""

    rate: Expr


@frozen(slots=True)
class Weibull:
    """F(t) = 1 − exp(−(t/scale)^shape)."""

    shape: Expr
    scale: Expr


@frozen(slots=True)
class ShiftedWeibull:
    """The shift plus a Weibull time: it cannot fail before the shift."""

    shape: Expr
    scale: Expr
    shift: Expr


@frozen(slots=True)
class LogNormal:
    """F(t) = Φ(ln(t/median)/sigma)."""

    median: Expr
    sigma: Expr


@frozen(slots=True)
class Gamma:
    """Erlang's law for any positive number of phases. Its mean is gamma_shape/rate."""

    gamma_shape: Expr
    rate: Expr


@frozen(slots=True)
class ProofTested:
    """A failure stays hidden until the next multiple of the interval, when a test mends it at once."""

    rate: Expr
    test_interval: Expr


@frozen(slots=True)
class Erlang:
    """The sum of `phases` exponential times, each of this rate."""

    phases: int
    rate: Expr


@frozen(slots=True)
class Repairable:
    """Up at first; down at t with probability rate/(rate + repair)·(1 − exp(−(rate + repair)·t))."""

    rate: Expr
    repair: Expr


@frozen(slots=True)
class Move:
    """A move of a `Chain` from one state to another."""

    source: str
    target: str
    rate: Expr


@frozen(slots=True)
class Chain:
    """A Markov chain that begins in `start`. It counts as failed while it is in a state of `down`."""

    start: str
    down: tuple[str, ...]
    moves: tuple[Move, ...]

    @property
    def states(self) -> tuple[str, ...]:
        """Each state once, the start first."""
        ends = (state for move in self.moves for state in (move.source, move.target))
        return tuple(dict.fromkeys((self.start, *ends)))

    @property
    def recovers(self) -> bool:
        return any(move.source in self.down and move.target not in self.down for move in self.moves)


Law: TypeAlias = (
    Fixed | Varying | Exponential | Weibull | Erlang | Repairable | Chain
    | ShiftedWeibull | LogNormal | Gamma | ProofTested
)  # fmt: skip


def law_values(law: Law | None) -> dict[str, Expr]:
    """The expressions of a law, by field name."""
    if isinstance(law, Chain):
        return {f"rate from {move.source} to {move.target}": move.rate for move in law.moves}
    fields = {} if law is None else {name: getattr(law, name) for name in law.__match_args__}
    return {name: value for name, value in fields.items() if isinstance(value, Expr)}


def law_of(values: Mapping[str, Expr]) -> Law | None:
    """The law that has exactly these values."""
    match sorted(values):
        case []:
            return None
        case ["probability"]:
            return Fixed(**values)
        case ["rate"]:
            return Exponential(**values)
        case ["rate", "repair"]:
            return Repairable(**values)
        case ["scale", "shape"]:
            return Weibull(**values)
        case ["scale", "shape", "shift"]:
            is_shifted = values["shift"] != ZERO
            return ShiftedWeibull(**values) if is_shifted else Weibull(values["shape"], values["scale"])
        case ["median", "sigma"]:
            return LogNormal(**values)
        case ["gamma_shape", "rate"]:
            return Gamma(**values)
        case ["rate", "test_interval"]:
            return ProofTested(**values)
        case ["phases", "rate"]:
            phases = values["phases"].value
            if phases is None or phases.denominator != 1:
                raise ModelError(f"the number of phases must be a whole number, not {values['phases']}")
            return Erlang(int(phases), values["rate"])
    choices = (
        "probability; rate; rate and repair; rate and phases; rate and test_interval; rate and gamma_shape; "
        "median and sigma; or shape and scale, with or without a shift"
    )
    raise ModelError(f"no law has just {' and '.join(values)}: give {choices}")


def map_law(law: Law | None, change: Callable[[Expr], Expr]) -> Law | None:
    """The same kind of law with each expression changed."""
    if isinstance(law, Chain):
        return replace(law, moves=tuple(replace(move, rate=change(move.rate)) for move in law.moves))
    changed = {name: change(value) for name, value in law_values(law).items()}
    return law and replace(law, **changed)  # type: ignore[arg-type]


@frozen(slots=True)
class Component:
    """A basic event or block. `law` is None if it has no failure data.

    While it waits as a spare, it ages at `dormancy` times its usual speed: 0 is cold and 1 is hot.
    The switch-over to it succeeds with the probability `switch`, and otherwise fails it.
    """

    name: str
    law: Law | None = None
    dormancy: Expr = ONE
    label: str = ""
    place: Place = field(default=NOWHERE, compare=False)
    # The data-sheet key, such as mttf, that stood for its rate or probability.
    given_as: str = field(default="", compare=False, repr=False)
    switch: Expr = field(default=ONE, repr=False)

    @property
    def inputs(self) -> tuple[str, ...]:
        return ()


Kind: TypeAlias = Literal[
    "and", "or", "not", "xor", "atleast", "true", "false",
    "nand", "nor", "iff", "imply", "cardinality",
    "series", "parallel", "kofn",
    "spare", "pand", "por", "after",
]  # fmt: skip

# The least and the greatest number of inputs.
ARITY: Mapping[str, tuple[int, int | None]] = {
    **dict.fromkeys(("and", "or", "xor", "atleast", "nand", "nor", "cardinality"), (1, None)),
    **dict.fromkeys(("series", "parallel", "kofn", "spare", "pand", "por"), (1, None)),
    **dict.fromkeys(("iff", "imply", "after"), (2, 2)),
    **dict.fromkeys(("true", "false"), (0, 0)),
    "not": (1, 1),
}
BLOCK_KINDS = frozenset({"series", "parallel", "kofn"})
DYNAMIC_KINDS = frozenset({"spare", "pand", "por", "after"})
NEGATING_KINDS = frozenset({"not", "xor", "nand", "nor", "iff", "imply", "cardinality"})


class Link(NamedTuple):
    """While the node of this name works, it joins two junctions, both ways."""

    name: str
    one: str
    other: str


@frozen(slots=True)
class Network:
    """It has failed when no path of working links joins the source to the sink."""

    source: str
    sink: str
    links: tuple[Link, ...]


@frozen(slots=True)
class Gate:
    """A gate or a group of blocks, over the nodes that `inputs` names. It has failed when:

    - `and`, `or`, `not`, `nand`, `nor`, `iff`, `imply`: the connective holds of its inputs' failures;
    - `xor`: an odd number have failed; `atleast`: k or more have; `cardinality`: from k to `most` have;
    - `true`, `false`: always, never (house events);
    - `series`: any has failed; `parallel`: all have; `kofn`: fewer than k **work**;
    - `spare`: the first input and then each spare, taken into use from left to right, have failed;
    - `pand`: all have failed from left to right, ties allowed;
    - `por`: the first has failed, and no other failed strictly before it;
    - `after`: the first has failed, strictly later than the second.

    An `anonymous` gate was written inside another formula, and its name was made up. A `network` is what the
    gates beneath it were made from, and is kept for drawing and writing; the gates alone give the meaning.
    """

    name: str
    kind: Kind
    inputs: tuple[str, ...] = ()
    k: int = 0
    most: int = 0
    label: str = ""
    anonymous: bool = False
    place: Place = field(default=NOWHERE, compare=False)
    network: Network | None = field(default=None, compare=False, repr=False)


Node: TypeAlias = Component | Gate


@frozen(slots=True)
class Dependency:
    """When the trigger fails, so do the dependents: all with this probability, and otherwise none."""

    trigger: str
    dependents: tuple[str, ...]
    place: Place = field(default=NOWHERE, compare=False)
    probability: Expr = ONE

    @property
    def inputs(self) -> tuple[str, ...]:
        return (self.trigger, *self.dependents)

    @property
    def title(self) -> str:
        return f"the {'FDEP' if self.probability == ONE else 'PDEP'} triggered by {self.trigger}"


@frozen(slots=True)
class Restriction:
    """`seq` lets its inputs fail only from left to right, and `mutex` lets only one be down at a time."""

    name: str
    kind: Literal["seq", "mutex"]
    inputs: tuple[str, ...]
    place: Place = field(default=NOWHERE, compare=False)

    @property
    def title(self) -> str:
        return f"the {self.kind.upper()} {self.name}"


@frozen(slots=True)
class Crew:
    """At most `size` of the members are under repair at a time: first come, first served."""

    name: str
    members: tuple[str, ...]
    size: int = 1
    place: Place = field(default=NOWHERE, compare=False)

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.members

    @property
    def title(self) -> str:
        return f"the crew {self.name}"


Coupling: TypeAlias = Dependency | Restriction | Crew


@frozen(slots=True)
class Parameter:
    """A named value, which may use other parameters. With no value it is a symbol.

    A `settled` one decided how a file was read (an `if`, say), and so cannot be overridden.
    One with a `deviate` is uncertain, and its value is the mean.
    """

    name: str
    value: Expr | None = None
    place: Place = field(default=NOWHERE, compare=False)
    settled: bool = field(default=False, compare=False)
    deviate: Deviate | None = field(default=None, repr=False)


Range: TypeAlias = Literal["unit", "non-negative", "positive"]


@frozen(slots=True)
class Bound:
    """A condition on a value that went into an expression, kept so that it holds under overrides too."""

    what: str
    value: Expr
    range: Range
    place: Place = NOWHERE


@frozen(slots=True)
class Path:
    """One way through an event tree: its (functional event, state) steps, and the sequence it ends in.

    It is taken when all the nodes of `events` have failed, and weighs `factor`. It is `weighted` if it was
    given a factor, even a factor of 1: its sequence is then a sum over paths, and not their union.
    """

    steps: tuple[tuple[str, str], ...]
    sequence: str
    events: tuple[str, ...] = ()
    factor: Expr = ONE
    place: Place = field(default=NOWHERE, compare=False)
    weighted: bool = False

    def __post_init__(self) -> None:
        if self.factor != ONE:
            object.__setattr__(self, "weighted", True)


@frozen(slots=True)
class EventTree:
    """All the paths from the initiating event `name`. Every sequence is scaled by `frequency`."""

    name: str
    functional_events: tuple[str, ...]
    paths: tuple[Path, ...]
    frequency: Expr = ONE
    label: str = ""
    place: Place = field(default=NOWHERE, compare=False)


Answers: TypeAlias = tuple[bool | None, ...]  # for each box: YES (it works), NO, or irrelevant


@frozen(slots=True)
class OutcomeClass:
    """The paths that match any of `rows`, and those whose number of NO answers is in `no_counts`."""

    name: str
    rows: tuple[Answers, ...] = ()
    no_counts: tuple[int, ...] = ()
    place: Place = field(default=NOWHERE, compare=False)


@frozen(slots=True)
class ConsequenceDiagram:
    """A cause-consequence diagram: each decision box asks whether the node of its name works."""

    name: str
    boxes: tuple[str, ...]
    classes: tuple[OutcomeClass, ...]
    frequency: Expr = ONE
    label: str = ""
    place: Place = field(default=NOWHERE, compare=False)


Tree: TypeAlias = EventTree | ConsequenceDiagram


def tree_inputs(tree: Tree) -> list[tuple[str, Place]]:
    """The nodes that a tree uses, each with the place of its use."""
    if isinstance(tree, EventTree):
        return [(event, path.place) for path in tree.paths for event in path.events]
    return [(box, tree.place) for box in tree.boxes]
