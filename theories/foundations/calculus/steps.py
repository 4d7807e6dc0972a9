"""The small steps that the calculus tactics share: side conditions, definitions, and equal terms."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from weakref import WeakKeyDictionary

from formal import kernel as k
from formal.algebra.rational_functions import ARITHMETIC
from formal.render.text import text
from formal.tactics import Fact, Lambda, Proof, ProofError, Symbol, Term, Theorem, Vars, derived, recalling
from formal.tactics.statements import definition_of
from formal.tactics.syntax import fresh
from theories.foundations.exponential import exp_pos

_x, _y = Vars("x y", k.REAL)
#: The side conditions proved so far in each proof, where they would only burden the solver as known facts.
_SETTLED: WeakKeyDictionary[Proof, dict[Term, Theorem]] = WeakKeyDictionary()


def _definition_at(term: Term) -> Theorem:
    definition = definition_of(term.head) if isinstance(term.head, Symbol) else None
    assert definition is not None
    (equation,) = definition.equations
    return k.instantiate(equation, dict(zip(equation.conclusion.args[0].args, term.args, strict=True)))


def unfold(theorem: Theorem) -> Theorem:
    """From a defined predicate to its body."""
    return derived.transport(_definition_at(theorem.conclusion), theorem)


def fold(claim: Term, body: Theorem) -> Theorem:
    """From the body of a defined predicate to the predicate."""
    return derived.transport(derived.symmetric(_definition_at(claim)), body)


def show_body(proof: Proof) -> None:
    """To prove a defined predicate, prove its body."""
    equation = _definition_at(proof.goal)
    proof.reduce(equation.conclusion.args[1], partial(derived.transport, derived.symmetric(equation)))


def obtain_from(proof: Proof, variable: Term, exists: Theorem) -> Theorem:
    """Name a witness of a proved ∃, and know what holds of it in place of the ∃ itself."""
    proof.forget(exists)
    return proof.obtain(variable, exists.conclusion.args[0](variable), exists)


def restate(theorem: Theorem, position: int, equation: Theorem) -> Theorem:
    """Replace one argument of a theorem's predicate by something equal."""
    equations = [derived.reflexive(arg) for arg in theorem.conclusion.args]
    equations[position] = equation
    return derived.transport(derived.congruence(theorem.conclusion, equations), theorem)


def equal_functions(variable: Term, equation: Theorem) -> Theorem:
    """From ⊢ a = b to ⊢ (x ↦ a) = (x ↦ b)."""
    sides = [Lambda(variable, side) for side in equation.conclusion.args]
    return k.modus_ponens(derived.extensionality(*sides), k.generalise(variable, equation))


def rewritten(roots: list[Term], equations: Mapping[Term, Theorem]) -> dict[Term, Theorem]:
    """An equation for each part of the roots that changes, through arithmetic alone, by the equations."""
    done = dict(equations)

    def inside_of(term: Term) -> tuple[Term, ...]:
        return term.args if term.head in ARITHMETIC and term not in equations else ()

    for part in k.subterms(*roots, children=inside_of):
        if inside_of(part) and not done.keys().isdisjoint(part.args):
            inside = [done.get(arg) or derived.reflexive(arg) for arg in part.args]
            done[part] = derived.congruence(part, inside)
    return done


def pointwise_facts(proof: Proof) -> list[Theorem]:
    """What is known, less the statements about whole functions, which only distract the solver."""

    def about_functions(claim: Term) -> bool:
        parts = k.subterms(claim, children=lambda t: () if t.head in (k.FORALL, k.EXISTS) else t.args)
        return any(part.head == "lambda" or part.sort.name == "Approach" for part in parts)

    return [each for each in proof.known if not about_functions(each.conclusion)]


def pointwise(proof: Proof, claim: Term, *facts: Fact) -> Theorem:
    """Prove a claim about numbers, from the facts and from what is known about numbers if that will do."""
    plain = pointwise_facts(proof)
    if len(plain) < len(proof.known):
        with suppress(ProofError):
            return proof.subproof(claim, plain).derive(claim, *facts)
    return proof.derive(claim, *facts)


def side_condition(proof: Proof, claim: Term) -> Theorem:
    """Prove a sign or a non-zero denominator from what is known, or fail and name it."""
    if claim.head is k.AND:
        return derived.conjoin(*[side_condition(proof, part) for part in claim.args])
    if ready := next((each for each in proof.known if each.conclusion is claim), None):
        return ready
    settled = _SETTLED.setdefault(proof, {})
    try:
        if claim not in settled:
            facts = [exp_pos] if any(part.head is k.EXP for part in k.subterms(claim)) else []
            settled[claim] = _by_form(proof, claim) or pointwise(proof, claim, *facts)
        return settled[claim]
    except (ProofError, k.Unproved):
        raise proof.fail(f"this step needs {text(claim)}, which is not known to hold", claim) from None


def _by_form(proof: Proof, claim: Term) -> Theorem | None:
    """Closed claims need no hypothesis, and a product is not zero if no factor is."""
    parts = list(k.subterms(claim))
    if all(part.args or part.head == "number" for part in parts):
        if all(not isinstance(part.head, Symbol) or part.head.kind == "builtin" for part in parts):
            return derived.evident(claim)
        with suppress(ProofError, k.KernelError):
            numeric = Proof(claim)
            numeric.by_numerics()
            return numeric.qed()
    if claim.head is not k.NOT or claim.args[0].head is not k.EQ:
        return None
    term = claim.args[0].args[0]
    if claim is not (term != 0) or term.sort is not k.REAL:
        return None
    if term.head is k.EXP:
        schema = derived.evident(k.IMPLIES(_x > 0, _x != 0))
        return k.modus_ponens(k.instantiate(schema, {_x: term}), exp_pos(x=term.args[0]))
    if term.head in (k.MUL, k.DIV):
        schema = derived.evident(k.IMPLIES((_x != 0) & (_y != 0), term.head(_x, _y) != 0))
        with suppress(ProofError):
            factors = {each: side_condition(proof, each != 0) for each in dict.fromkeys(term.args)}
            rule = k.instantiate(schema, {_x: term.args[0], _y: term.args[1]})
            return derived.apply(rule, *[factors[each] for each in term.args])
    return None


def by_ring(proof: Proof, left: Term, right: Term) -> Theorem:
    """⊢ left = right as rational functions, with each denominator shown not to be zero."""
    if left is right:
        return derived.reflexive(left)
    theorem = recalling.ring(left, right)
    if theorem.conclusion.head is k.IMPLIES:
        return k.modus_ponens(theorem, side_condition(proof, theorem.conclusion.args[0]))
    return theorem


def for_all(proof: Proof, claim: Term, prove: Callable[[Proof], Theorem]) -> Theorem:
    """⊢ ∀x. A(x) ⟹ B(x), where `prove` gets a proof of B at a new point that knows A."""
    inner = proof.subproof(claim)
    inner.fix(fresh(k.REAL))
    inner.assume()
    theorem = prove(inner)
    inner.close(lambda: theorem)
    return inner.qed()


def facts_about(proof: Proof, function: Term, point: Term, *heads: Symbol) -> Iterator[Theorem]:
    """What is known of a function under these predicates; a fact for all points is taken at this one."""
    for fact in proof.known:
        if fact.conclusion.head is k.FORALL and fact.conclusion.args[0].sort.args[0] is k.REAL:
            fact = k.specialise(fact, point)
        claim = fact.conclusion
        while claim.head is k.IMPLIES:
            claim = claim.args[1]
        if claim.head in heads and claim.args[0] is function:
            with suppress(ProofError):
                while fact.conclusion.head is k.IMPLIES:
                    fact = k.modus_ponens(fact, side_condition(proof, fact.conclusion.args[0]))
                yield fact
