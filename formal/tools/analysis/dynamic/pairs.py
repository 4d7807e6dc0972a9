"""Solves the commonest dynamic part, an exponential component with one such spare, by a single lemma."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache

from formal import kernel as k
from formal.kernel import Theorem
from formal.models import Component, Erlang, Exponential, Model
from formal.tactics import Var, Vars, real
from formal.tactics.derived import apply, conjoin, evident, evident_at_once
from formal.tools.analysis.dynamic.laws import phase_law
from formal.tools.analysis.expressions import real_term
from theories.dynamic_diagrams.convolution import (
    cdf_exponential_standby,
    cdf_exponential_standby_of_equal_rates,
)
from theories.dynamic_diagrams.early_definitions import indep_var
from theories.dynamic_diagrams.operators import TIME, Y
from theories.foundations.probability import p
from theories.foundations.random_variables import X
from theories.independence.tactics import Independence, independence_of

_BATCH = 200


def _rate(logic: Model, name: str) -> Fraction | None:
    node = logic.nodes[name]
    law = phase_law(node) if isinstance(node, Component) else None
    return law.rate.value if isinstance(law, Erlang) and law.phases == 1 else None


def _instance(logic: Model, name: str) -> Theorem | None:
    gate = logic.gates[name]
    if gate.kind != "spare" or len(gate.inputs) != 2:
        return None
    main, spare = gate.inputs
    lam, alpha, d = _rate(logic, main), _rate(logic, spare), logic.components[spare].dormancy.value
    if not lam or not alpha or d is None:  # a part that never fails may be shared
        return None
    values = {
        "Y": Var(main, TIME),
        "X": Var(spare, TIME),
        "lam": real(lam),
        "alpha": real(alpha),
        "d": real(d),
    }
    first = lam + d * alpha
    if first == alpha:
        return cdf_exponential_standby_of_equal_rates(**values)
    return cdf_exponential_standby(**values, s=real(first), c=real(lam / (first - alpha)))


@cache
def _independent_pair() -> Theorem:
    return Independence(k.assume(independence_of([Y, X]))).prove(indep_var(p, Y, X))


def _premise(claim: k.Term) -> Theorem:
    if claim.head is not indep_var:
        return k.assume(claim)
    return k.instantiate(_independent_pair(), {Y: claim.args[1], X: claim.args[2]})


def general_pair(logic: Model, name: str) -> tuple[Theorem, tuple[k.Term, ...]] | None:
    """The same for such a pair whose values may be symbols, with the conditions that it assumes of them."""
    gate = logic.gates[name]
    nodes = [logic.nodes[each] for each in gate.inputs]
    laws = [node.law for node in nodes if isinstance(node, Component) and isinstance(node.law, Exponential)]
    if gate.kind != "spare" or not len(nodes) == len(laws) == 2 or any(law.rate.value == 0 for law in laws):
        return None
    (main, spare), (lam, alpha, d) = gate.inputs, Vars("lam alpha d", k.REAL)
    first = lam + d * alpha
    values = {"Y": Var(main, TIME), "X": Var(spare, TIME), "lam": lam, "alpha": alpha, "d": d}
    instance = cdf_exponential_standby(**values, s=first, c=lam / (first - alpha))
    rates, *given = instance.conclusion.args[0].args
    conditions = (d >= 0, d <= 1, first - alpha != 0)
    arithmetic = apply(evident(k.IMPLIES(k.And(*conditions), rates)), *map(k.assume, conditions))
    theorem = k.modus_ponens(instance, conjoin(arithmetic, *map(_premise, given)))
    own = (laws[0].rate, laws[1].rate, logic.components[spare].dormancy)
    put = dict(zip((lam, alpha, d), map(real_term, own), strict=True))
    return k.instantiate(theorem, put), tuple(k.substitute(each, put) for each in conditions)


def spare_pairs(logic: Model, names: Sequence[str]) -> Mapping[str, Theorem]:
    """The failure probability of each of these gates that is such a pair, with rational rates."""
    instances = [(name, instance) for name in names if (instance := _instance(logic, name))]
    theorems = {}
    for start in range(0, len(instances), _BATCH):
        batch = instances[start : start + _BATCH]
        premises = [instance.conclusion.args[0].args for _, instance in batch]
        arithmetic = evident_at_once([given[0] for given in premises])
        for (name, instance), given, rates in zip(batch, premises, arithmetic, strict=True):
            theorems[name] = k.modus_ponens(instance, conjoin(rates, *map(_premise, given[1:])))
    return theorems
