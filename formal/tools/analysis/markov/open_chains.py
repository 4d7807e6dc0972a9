"""A Markov part of a sweep, written and explored once with symbols for the values that vary."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from formal import kernel as k
from formal.circuits.budget import Meter
from formal.kernel import Term
from formal.models import Component, Expr, Model, ModelError
from formal.tools.analysis.chains import Chain, StateSpace
from formal.tools.analysis.dynamic.part import TooLarge
from formal.tools.analysis.expressions import real_term
from formal.tools.analysis.markov.commands import Program
from formal.tools.analysis.markov.semantics import Machine
from formal.tools.analysis.markov.solving import MOST_STATES, MarkovPart, is_in_range
from formal.tools.analysis.markov.wiring import Wiring
from formal.tools.analysis.openings import Opening


class OpenChain:
    """The part `name` of a wiring. The `varying` components' values that differ in `second` are left open.

    Its races and symmetries are those of symbols, and so they do not rest on two rates being equal by chance.

    >>> from fractions import Fraction
    >>> from formal.models import build, component, crew, override
    >>> a, b = (component(name, rate=1, repair=1) for name in "AB")
    >>> pair = build(a & b, crew("fitter", a, b))
    >>> chain = OpenChain(Wiring(pair), "top", ["A"], override(pair, ["A=2"]), Meter())
    >>> round(float(chain.part(override(pair, ["A=3"])).enclosure(Fraction(100)).upper), 9)
    0.545454545
    >>> chain.part(override(pair, ["A=1e-200"])) is None
    True
    """

    def __init__(self, first: Wiring, name: str, varying: Sequence[str], second: Model, meter: Meter) -> None:
        self.first, self._varying = first, varying
        self._opening = Opening(self.components(first.logic), self.components(second), first.logic.parameters)
        self.general: MarkovPart | None = None
        self._weights: dict[Expr, Term] = {}
        #: The latest exploration of each chain of the general part.
        self.spaces: dict[Chain, StateSpace] = {}
        with suppress(ModelError, TooLarge):  # a race that matters in general may not at some values
            general = MarkovPart(first.revalued(self._opening.components, first.logic), name, meter)
            if not general.worn and set(general.symbols) <= set(self._opening.symbols):
                self._open(general)

    def _open(self, part: MarkovPart) -> None:
        """Each weight gets a variable of its own, so that an instance has the numbers that a run has."""
        weights, chain = part.program.weights, part.chain
        self._weights = {x: k.Var(f"weight{at}", k.REAL) for at, x in enumerate(weights) if x.parameters}
        if all(is_in_range(each) for each in weights if not each.parameters):
            put = {real_term(each): variable for each, variable in self._weights.items()}
            commands = [each._replace(rate=put.get(each.rate, each.rate)) for each in chain.commands]
            starts = [(put.get(chance, chance), state) for chance, state in chain.starts]
            part.chain, self.general = Chain(commands, chain.down, starts, chain.name), part

    def components(self, logic: Model) -> list[Component]:
        """Those that vary."""
        return [logic.components[name] for name in self._varying]

    def part(self, logic: Model) -> MarkovPart | None:
        """The part in this logic, unless its chain is another there, as it is if a rate is 0."""
        values = self._opening.values(self.components(logic)) if self.general else None
        if self.general is None or values is None or any(each.parameters for each in values.values()):
            return None
        weights = {variable: each.substitute(values) for each, variable in self._weights.items()}
        if not all(map(is_in_range, weights.values())):
            return None
        return _Instance(self, self.general, logic, {x: real_term(each) for x, each in weights.items()})


class _Instance(MarkovPart):
    """Its chains are the general part's, with values put in. Its own commands are written only on demand."""

    is_numeric = True

    def __init__(self, shared: OpenChain, general: MarkovPart, logic: Model, put: dict[Term, Term]) -> None:
        self._shared, self._general, self._logic, self._put = shared, general, logic, put
        self._begin(general.name, general.meter)
        self.recovers, self.worn, self.symbols = general.recovers, None, []

    @cached_property
    def wiring(self) -> Wiring:  # type: ignore[override]
        return self._shared.first.revalued(self._shared.components(self._logic), self._logic)

    @cached_property
    def machine(self) -> Machine:  # type: ignore[override]
        return Machine(self.wiring, self.name)

    @cached_property
    def program(self) -> Program:
        return Program(self.machine, self.meter, check_races=False)

    @property
    def legend(self) -> str:
        return self._general.legend

    @cached_property
    def chain(self) -> Any:
        return self._general.chain.at(self._put)

    @cached_property
    def until_it_fails(self) -> Any:
        return self._general.until_it_fails.at(self._put)

    @cached_property
    def working(self) -> Any:
        return self._general.working.at(self._put)

    def explored(self, chain: Any, most: int = MOST_STATES, **limits: Any) -> StateSpace:
        if chain.general is None:
            return self._general.explored(chain, most, **limits)
        if known := self._shared.spaces.get(chain.general):
            space, horizon = known.at(chain), limits.get("horizon")
            if space.complete or (horizon is None and space.found >= most):
                return space
            # The likeliest states were enough for an earlier value, and may be for this one.
            if horizon is not None and known.solved and space.is_enough(horizon, limits["tolerance"]):
                return space
        space = self._shared.spaces[chain.general] = self._general.explored(chain, most, **limits)
        return space
