"""The theorem about a dynamic part whose gates have independent inputs, built gate by gate from below.

Every node gets a theorem `has_cdf(time, formula)`. The formulas are proposed by `UnmergedAlgebra`; each
step is an instance of a general theorem, whose side conditions go to the slope rules and the ring rule.
"""

from collections.abc import Sequence
from functools import reduce

from formal import kernel as k
from formal.algebra.exp_polynomials import UnmergedAlgebra
from formal.algebra.horner import Horner
from formal.kernel import Term, Theorem
from formal.models import Component, Fixed, Gate
from formal.models.nodes import Node
from formal.tactics import REAL, Lambda, Lemma, ProofError, Var, real, recalling
from formal.tactics.derived import apply, congruence, conjoin, evident, reflexive, symmetric, transitive
from formal.tactics.numerically import numerically
from formal.tactics.syntax import fresh
from formal.tools.analysis.dynamic.laws import distribution, field_of, is_constant, phase_law
from formal.tools.analysis.dynamic.part import Convert, TooLarge
from theories.dynamic_diagrams import distributions as rules
from theories.dynamic_diagrams.failure_times import has_cdf
from theories.dynamic_diagrams.operators import TIME
from theories.dynamic_diagrams.reliability import indep_var
from theories.dynamic_diagrams.slopes import slope_of
from theories.foundations.exponential import exp_zero
from theories.foundations.probability import p, prob_space
from theories.foundations.random_variables import t
from theories.independence.tactics import Independence, independence_of

MAX_TERMS = 400
MAX_SYMBOLIC_TERMS = 40
MAX_VOTERS = 40
MAX_PHASES = 40
_H = rules.H


def _time(law: Theorem) -> Term:
    return law.conclusion.args[1]


def _cdf(law: Theorem) -> Term:
    return law.conclusion.args[2]


def _derivative(slope: Theorem) -> Term:
    return slope.conclusion.args[1]


class Prover:
    """`theorem` is the failure probability of the last of the nodes, each of which follows its inputs.

    `horner` proves the small identities, for as long as its steps last.
    """

    def __init__(self, nodes: Sequence[Node], convert: Convert, horner: Horner) -> None:
        self.conditions: dict[Term, Theorem] = {}
        self._y, self._convert, self._horner = fresh(REAL, "y"), convert, horner
        field = field_of(nodes, convert)
        self._algebra = UnmergedAlgebra(field, [t, self._y], MAX_SYMBOLIC_TERMS if field.atoms else MAX_TERMS)
        self._space = k.assume(prob_space(p))
        self._nodes = {node.name: node for node in nodes}
        random = [node for node in nodes if isinstance(node, Component) and not is_constant(node)]
        self._line = Independence(k.assume(independence_of([Var(node.name, TIME) for node in random])))
        self._laws: dict[str, Theorem] = {}
        for node in nodes:
            self._laws[node.name] = self._component(node) if isinstance(node, Component) else self._gate(node)
        law = self._laws[nodes[-1].name]
        self.theorem = apply(rules.prob_fail_of_has_cdf(X=_time(law), F=_cdf(law)), law, k.assume(t >= 0))

    def _component(self, component: Component) -> Theorem:
        law = phase_law(component)
        assert law is not None
        if is_constant(component):  # it may be shared, so it enters as the constant that it is
            has_failed = isinstance(law, Fixed) and law.probability.value == 1
            return apply((rules.has_cdf_always if has_failed else rules.has_cdf_never).theorem, self._space)
        if getattr(law, "phases", 1) > MAX_PHASES:
            raise TooLarge(f"{component.name} has more than {MAX_PHASES} phases")
        return k.assume(has_cdf(p, Var(component.name, TIME), distribution(law, self._convert)))

    def _gate(self, gate: Gate) -> Theorem:
        inputs = [self._laws[name] for name in gate.inputs]
        match gate.kind:
            case "true" | "false":
                constant = rules.has_cdf_always if gate.kind == "true" else rules.has_cdf_never
                return apply(constant.theorem, self._space)
            case "and" | "or":
                return self._joined(
                    rules.has_cdf_parallel if gate.kind == "and" else rules.has_cdf_series, inputs
                )
            case "atleast":
                return self._kth_failure(gate.k, inputs)
            case "after":
                return self._after(*inputs)
            case "pand":
                return reduce(self._in_order, inputs)
            case "por" if len(inputs) > 1:
                return self._first_of(inputs[0], self._joined(rules.has_cdf_series, inputs[1:]))
        law = inputs[0]
        for name, spare in zip(gate.inputs[1:], inputs[1:], strict=True):
            component = self._nodes[name]
            assert isinstance(component, Component)
            law = self._standby(law, spare, self._convert(component.dormancy))
        return law

    # One step for each general theorem.

    def _independent(self, first: Theorem, second: Theorem) -> tuple[dict[str, Term], list[Theorem]]:
        """The values and the premises with which the theorems about two independent inputs begin."""
        values = {"X": _time(first), "F": _cdf(first), "Y": _time(second), "G": _cdf(second)}
        return values, [
            self._space,
            first,
            second,
            self._line.prove(indep_var(p, _time(first), _time(second))),
        ]

    def _joined(self, lemma: Lemma, inputs: Sequence[Theorem]) -> Theorem:
        if len(inputs) == 1:
            return inputs[0]
        half = (len(inputs) + 1) // 2
        return self._step(
            lemma, *self._independent(self._joined(lemma, inputs[:half]), self._joined(lemma, inputs[half:]))
        )

    def _kth_failure(self, needed: int, inputs: Sequence[Theorem]) -> Theorem:
        if len(inputs) > MAX_VOTERS:
            raise TooLarge(f"a voting gate in it has more than {MAX_VOTERS} inputs")
        laws = {}
        for count in range(needed - len(inputs), needed + 1):
            instance = (rules.has_cdf_no_failure_left if count > 0 else rules.has_cdf_no_failure_needed)(
                k=count
            )
            laws[count] = apply(instance, self._space, evident(instance.conclusion.args[0].args[1]))
        for first in reversed(inputs):
            laws = {
                count: self._one_more(count, first, laws[count], laws[count - 1]) for count in list(laws)[1:]
            }
        return laws[needed]

    def _one_more(self, count: int, first: Theorem, same: Theorem, fewer: Theorem) -> Theorem:
        high, low = k.to_term(count), k.to_term(count - 1)
        values = {"k": high, "j": low, "X": _time(first), "Xs": _time(same).args[1]}
        values |= {"F": _cdf(first), "G": _cdf(same), "J": _cdf(fewer)}
        independent = [self._line.prove(indep_var(p, _time(first), _time(rest))) for rest in (same, fewer)]
        premises = [self._space, evident(low == high - 1), first, same, fewer, *independent]
        return self._step(rules.has_cdf_kth_failure, values, premises)

    def _after(self, late: Theorem, early: Theorem) -> Theorem:
        values, premises = self._independent(late, early)
        main, weight = slope_of(_cdf(late)), slope_of(_cdf(early))
        total, derivative = self._integral(_derivative(main)(self._y) * _cdf(early)(self._y))
        values |= {
            "f": _derivative(main),
            "v": _derivative(weight),
            "K": total.conclusion.args[0],
            "g": _derivative(total),
        }
        premises += [*(k.generalise(t, each) for each in (main, weight, total)), derivative]
        return self._step(rules.has_cdf_after, values, premises)

    def _in_order(self, first: Theorem, second: Theorem) -> Theorem:
        values, premises = self._independent(first, second)
        wrong_order = self._after(first, second)
        return self._step(
            rules.has_cdf_inclusive_after, values | {"J": _cdf(wrong_order)}, [*premises, wrong_order]
        )

    def _first_of(self, first: Theorem, others: Theorem) -> Theorem:
        too_late = self._after(first, others)
        values = {"X": _time(first), "F": _cdf(first), "Y": _time(others), "J": _cdf(too_late)}
        return self._step(rules.has_cdf_first_of, values, [self._space, first, too_late])

    def _standby(self, main: Theorem, spare: Theorem, dormancy: Term) -> Theorem:
        values, premises = self._independent(main, spare)
        outlived = _cdf(spare)(t - (1 - dormancy) * self._y)
        density, weight = slope_of(_cdf(main)), slope_of(Lambda(self._y, outlived))
        total, derivative = self._integral(_derivative(density)(self._y) * outlived)
        of_time = {"v": _derivative(weight), "K": total.conclusion.args[0], "g": _derivative(total)}
        values |= {"d": dormancy, "f": _derivative(density)} | {
            name: Lambda(t, f) for name, f in of_time.items()
        }
        premises.append(self._granted(k.And(dormancy >= 0, dormancy <= 1)))
        premises += [k.generalise(t, each) for each in (density, weight, total, derivative)]
        return self._step(rules.has_cdf_standby, values, premises)

    # The calculations beneath the steps.

    def _integral(self, integrand: Term) -> tuple[Theorem, Theorem]:
        """The slope of an antiderivative, and ⊢ ∀y. that slope = integrand."""
        slope = slope_of(Lambda(self._y, self._algebra.antiderivative(integrand, self._y)))
        return slope, k.generalise(self._y, self._ring(_derivative(slope)(self._y), integrand))

    def _step(self, lemma: Lemma, values: dict[str, Term], premises: Sequence[Theorem]) -> Theorem:
        """Apply a theorem whose last hypothesis is ∀t. H(t) = formula, with H the formula at its simplest."""
        instance = lemma(**values)
        formula = instance.conclusion.args[0].args[-1].args[0](t).args[1]
        plain = self._with_plain_exponents(formula)
        simplest = self._algebra.term(self._algebra.expand(plain.conclusion.args[1]))
        equal = symmetric(transitive(plain, self._ring(plain.conclusion.args[1], simplest)))
        instance = k.instantiate(instance, {_H: Lambda(t, simplest)})
        return apply(instance, *premises, k.generalise(t, equal))

    def _with_plain_exponents(self, formula: Term) -> Theorem:
        """⊢ formula = the same with each exponential written in its one way, as the ring rule needs."""
        changed: dict[Term, Theorem] = {}
        for part in k.subterms(formula, children=lambda term: () if term.head is k.EXP else term.args):
            if part.head is k.EXP and part not in self._algebra.field.subterms:
                exponent = self._algebra.simplest_exponent(part, t)
                if exponent is not part.args[0]:
                    same = congruence(part, [self._ring(part.args[0], exponent)])
                    changed[part] = transitive(same, exp_zero.theorem) if exponent is real(0) else same
            elif part.head is not k.EXP and not changed.keys().isdisjoint(part.args):
                changed[part] = congruence(part, [changed.get(arg) or reflexive(arg) for arg in part.args])
        return changed.get(formula) or reflexive(formula)

    def _ring(self, left: Term, right: Term) -> Theorem:
        theorem = recalling.ring(left, right, self._horner.identity)
        if theorem.conclusion.head is not k.IMPLIES:
            return theorem
        owed = theorem.conclusion.args[0]
        return k.modus_ponens(
            theorem, conjoin(*map(self._granted, owed.args if owed.head is k.AND else [owed]))
        )

    def _granted(self, claim: Term) -> Theorem:
        """A claim about the rates: a condition of the theorem if they are symbolic, and otherwise checked."""
        if k.free_variables(claim):
            return self.conditions.setdefault(claim, k.assume(claim))
        try:
            return numerically(claim)
        except (ProofError, k.KernelError):  # irrational rates that coincide, such as log(4) and 2·log(2)
            raise TooLarge(f"its rates cannot be told apart: {claim} was not shown") from None
