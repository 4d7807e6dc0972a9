"""Structured proofs: a goal, what is known, and the steps of a textbook argument.

The examples take the real variables x and y, the integer variable n, and a new `proof` that knows
x > 1 and y > x and has the goal y > 0.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache, partial
from itertools import islice
from typing import TypeAlias

from formal import kernel as k
from formal.kernel import Term, Theorem, Value
from formal.render.notebook import displayed
from formal.render.text import text
from formal.tactics import derived, recalling
from formal.tactics.automation import DEPTH, Automation, Stuck, Unmet, origin_of, rules_of
from formal.tactics.failure import ProofError, explained
from formal.tactics.induction import Induction
from formal.tactics.inference import Inference
from formal.tactics.numerics import bounds, numeric_parts
from formal.tactics.rewriting import Rewriter
from formal.tactics.rules import Rule
from formal.tactics.statements import Definition, Fact, Lemma, Outline, Record, Step, unfold_once
from formal.tactics.syntax import Exists, ForAll, Implies, conjuncts, fresh, replace

#: Known facts, each as its claim or its theorem; None stands for all of them.
Only: TypeAlias = Sequence[Term | Theorem] | None
_UNNAMED = "the fact that is used"
_GUESSES = 4  # instances that `use` tries


def _says_nothing(claim: Term) -> bool:
    while claim.head is k.IMPLIES:
        claim = claim.args[1]
    return claim.head in (k.EQ, k.LE, k.SUBSET) and claim.args[0] is claim.args[1]


def _cut_if_used(fact: Theorem, theorem: Theorem) -> Theorem:
    return derived.cut(fact, theorem) if fact.conclusion in theorem.hypotheses else theorem


@displayed("proof")
class Proof:
    """Each step adds to what is `known`, or changes the `goal`. A goal left open is tried by `by()`.

    >>> x, y = k.Var("x", k.REAL), k.Var("y", k.REAL)
    >>> proof = Proof(2 * x * y <= x**2 + y**2)
    >>> square = proof.have((x - y) ** 2 >= 0)
    >>> proof.qed()
    ⊢ 2·x·y ≤ x² + y²
    """

    def __init__(self, goal: Term, automatic: Sequence[Rule] = (), record: Record | None = None) -> None:
        self.goal = k.to_term(goal, k.BOOL, "a goal")
        self.known: list[Theorem] = []
        self.hypothesis: Theorem  # set in the cases of an induction
        self._automatic, self._record, self._depth = automatic, record or Record(), 0
        self._outline: Outline = self._record.outline
        self._afterwards: list[Callable[[Theorem], Theorem]] = []
        self._finish: Callable[[], Theorem] | None = None
        self._theorem: Theorem | None = None
        self._blocked: list[Unmet] = []  # the conditions of lemmas that matched the goal, but rewrote nothing

    def __repr__(self) -> str:
        return "\n".join(
            [*(f"known  {text(each.conclusion)}" for each in self.known), f"goal   {text(self.goal)}"]
        )

    @property
    def is_open(self) -> bool:
        """Whether the goal has been neither closed nor split into cases.

        >>> Proof(x > 0).is_open
        True
        """
        return self._finish is None

    # What every tactic is built from.

    def subproof(self, goal: Term, known: Sequence[Theorem] | None = None) -> Proof:
        """A proof of another goal from what is known here.

        >>> Proof(x > 0).subproof(x > 1)
        goal   x > 1
        """
        inner = Proof(goal, self._automatic, self._record)
        inner.known, inner._depth = list(self.known if known is None else known), self._depth + 1
        inner._outline = []
        self._outline.append(inner._outline)
        return inner

    def note(self, verb: str, claim: Term | None = None, facts: Sequence[Fact] = ()) -> None:
        """Add a line to the outline.

        >>> Proof(x > 0, record=(record := Record())).note("consider", x)
        >>> record.outline[0].verb
        'consider'
        """
        self._outline.append(Step(self._depth, verb, claim, self._cite(facts)))

    def _cite(self, facts: Sequence[Fact]) -> tuple[str, ...]:
        origins = dict.fromkeys(filter(None, map(origin_of, facts)))
        self._record.uses |= origins
        return tuple(each.name for each in origins)

    def know(self, theorem: Theorem) -> Theorem:
        """Make a theorem known to all later steps.

        >>> Proof(x > 0).know(k.solve(x < x + 1))
        ⊢ x < x + 1
        """
        self._require_open()
        self.known.append(k.genuine(theorem))
        return theorem

    def fact(self, claim: Term | Theorem) -> Theorem:
        """The theorem of a claim that is known word for word, such as a hypothesis. A theorem is itself.

        >>> proof.fact(x > 1)
        x > 1 ∧ x < y ⊢ x > 1
        """
        if isinstance(claim, Theorem):
            return claim
        if found := next((each for each in reversed(self.known) if each.conclusion is claim), None):
            return found
        if k.to_term(claim, k.BOOL, "a known fact").head is k.AND:
            return derived.conjoin(*map(self.fact, claim.args))
        raise self.fail(f"{text(claim)} is not among the known facts")

    def keep(self, *only: Term | Theorem) -> None:
        """From here on, know only these facts.

        >>> proof.keep(y > x)
        >>> proof.known
        [x > 1 ∧ x < y ⊢ x < y]
        """
        self.known = [self.fact(each) for each in only]

    def forget(self, *facts: Term | Theorem) -> list[Theorem]:
        """Set facts aside that would only distract the solver, and return their theorems.

        Such a theorem serves in the cases of an induction too, unless it speaks of what varies there.

        >>> proof.forget(y > x), proof.known
        ([x < y ⊢ x < y], [x > 1 ∧ x < y ⊢ x > 1])
        """
        theorems = [self._apart(self.fact(each)) for each in facts]
        aside = {part for each in theorems for part in (each.conclusion, *conjuncts(each.conclusion))}
        self.known = [each for each in self.known if each.conclusion not in aside]
        return theorems

    def _apart(self, theorem: Theorem) -> Theorem:
        """An assumption made anew, without the others that it came with, which would tie their variables."""
        claim = theorem.conclusion
        if self.is_open and any(
            each is not claim and claim in set(conjuncts(each)) for each in theorem.hypotheses
        ):
            self.reduce(self.goal, partial(_cut_if_used, theorem))
            return k.assume(claim)
        return theorem

    def reduce(self, goal: Term, justify: Callable[[Theorem], Theorem]) -> None:
        """Go on with another goal, from whose theorem `justify` derives the present one.

        >>> proof.reduce(y > 1, lambda stronger: k.solve(y > 0, [stronger]))
        >>> proof.goal
        y > 1
        """
        self._require_open()
        self.goal = goal
        self._afterwards.append(justify)

    def close(self, finish: Callable[[], Theorem]) -> None:
        """End the proof; `finish` gives the goal's theorem once the cases are done.

        >>> proof.close(lambda: k.solve(y > 0, proof.known))
        >>> proof.is_open
        False
        """
        self._require_open()
        self._finish = finish

    def fail(self, reason: str, goal: Term | None = None) -> ProofError:
        """The error for a step that does not apply.

        >>> proof.fail("no rule applies").reason
        'no rule applies'
        """
        return ProofError(
            reason, self.goal if goal is None else goal, [each.conclusion for each in self.known]
        )

    def derive(
        self,
        claim: Term,
        *facts: Fact,
        depth: int = DEPTH,
        effort: int = 1,
        alone: bool = False,
        only: Only = None,
    ) -> Theorem:
        """Prove a claim as `have` does, but neither keep it nor list it in the outline.

        >>> proof.derive(y > 1)
        x > 1 ∧ x < y ⊢ y > 1
        """
        claim, known = k.to_term(claim, k.BOOL, "a claim"), [] if alone else self.known
        if only is not None:
            known = [self.fact(each) for each in only]
        given = [*known, *(fact for fact in facts if isinstance(fact, Theorem))]
        if ready := next((each for each in given if each.conclusion is claim), None):
            return ready
        if claim is k.TRUE:
            return derived.evident(claim)
        self._cite(facts)
        automation = Automation(self._automatic, facts, depth, effort)
        try:
            theorem = automation.prove(claim, known)
        except Stuck as stuck:
            raise explained(stuck, claim, [each.conclusion for each in known]) from None
        self._credit(automation.fired)
        return theorem

    def qed(self) -> Theorem:
        """The theorem of the goal that this proof began with.

        >>> proof.qed()
        ⊢ x > 1 ∧ x < y ⟹ y > 0
        """
        if self._theorem is None:
            if self._finish is None:
                self.by()
            assert self._finish is not None
            theorem = self._finish()
            for justify in reversed(self._afterwards):
                theorem = justify(theorem)
            self._theorem = theorem
        return self._theorem

    def _require_open(self) -> None:
        if self._finish is not None:
            raise self.fail("this goal is closed already, or has been split into cases")

    def _credit(self, rules: dict[Rule, None]) -> None:
        self._record.uses |= {
            each.origin: None for each in rules if isinstance(each.origin, Lemma | Definition)
        }

    # Steps forward.

    def by(
        self, *facts: Fact, depth: int = DEPTH, effort: int = 1, alone: bool = False, only: Only = None
    ) -> None:
        """Close the goal from what is known and from the facts.

        Lemmas are instantiated on the terms at hand, for `depth` rounds; `effort` multiplies the
        solver's budget. `only` names the known facts to go by, and `alone` leaves out them all, which
        helps with non-linear arithmetic.

        >>> proof.by()
        >>> proof.is_open
        False
        """
        try:
            theorem = self.derive(self.goal, *facts, depth=depth, effort=effort, alone=alone, only=only)
        except ProofError as error:
            raise self._blaming(error, self._blocked) from None
        last = self._outline[-1] if self._outline else None
        if isinstance(last, Step) and last.claim is self.goal and last.depth < self._depth:
            self.note("which follows", None, facts)  # a case's heading has just stated the goal
        else:
            self.note("conclude", self.goal, facts)
        self.close(lambda: theorem)

    def have(
        self,
        claim: Term,
        *facts: Fact,
        depth: int = DEPTH,
        effort: int = 1,
        alone: bool = False,
        only: Only = None,
    ) -> Theorem:
        """Prove a claim as `by` would, and know it from here on.

        >>> proof.have(x > 0, only=[x > 1])
        x > 1 ∧ x < y ⊢ x > 0
        """
        theorem = self.derive(claim, *facts, depth=depth, effort=effort, alone=alone, only=only)
        self.note("have", claim, facts)
        return self.know(theorem)

    def use(self, instance: Theorem | Lemma, *facts: Fact, only: Only = None, **values: Value) -> Theorem:
        """Know the conclusion of an instance of a lemma, proving its hypotheses one by one.

        Given the lemma itself, it infers the instance from the goal and from what is known. `values`
        settle those of the lemma's variables that would be inferred otherwise than is meant.

        >>> proof.use(k.solve(Implies(x > 1, x * x > 1)))
        x > 1 ∧ x < y ⊢ x² > 1
        """
        if not isinstance(instance, Lemma):
            if values:
                raise self.fail(f"a value for {min(values)} goes with a lemma, and not with an instance")
            return self._use(k.genuine(instance), facts, only)
        known = [each.conclusion for each in (*self.known, *facts) if isinstance(each, Theorem)]
        errors: list[ProofError] = []
        for guess in islice(Inference(instance, self.goal, known).instances(values), _GUESSES):
            if errors and _says_nothing(guess.conclusion):
                continue  # it would hide why the likelier instance failed
            try:
                return self._use(guess, facts, only)
            except ProofError as error:
                errors.append(error)
        raise errors[0]

    def _use(self, instance: Theorem, facts: Sequence[Fact], only: Only) -> Theorem:
        cited, origin = instance, origin_of(instance)
        while instance.conclusion.head is k.IMPLIES:
            try:
                premise = self._each_part(instance.conclusion.args[0], facts, only)
            except ProofError as error:
                raise error.lacking(origin.name if origin else _UNNAMED, error.goal) from None
            instance = k.modus_ponens(instance, premise)
        self.note("have", instance.conclusion, [cited, *facts])
        return self.know(instance)

    def _each_part(self, claim: Term, facts: Sequence[Fact], only: Only = None) -> Theorem:
        if claim.head is k.AND:
            return derived.conjoin(*[self._each_part(part, facts, only) for part in claim.args])
        return self.derive(claim, *facts, only=only)

    @contextmanager
    def claim(self, claim: Term, fixing: Sequence[Term] = (), given: Sequence[Term] = ()) -> Iterator[Proof]:
        """Prove "for all `fixing`, if `given` then `claim`" in a block; afterwards `block.qed()` is known.

        >>> with proof.claim(n * x >= 0, fixing=[n], given=[n >= 0]) as block:
        ...     block.by()
        >>> block.qed().conclusion
        ∀n ∈ ℤ. n ≥ 0 ⟹ n·x ≥ 0
        """
        whole = ForAll(fixing, Implies(given, claim))
        self.note("claim", whole)
        inner = self.subproof(whole)
        inner.fix(*fixing)
        if given:
            inner.assume()
        yield inner
        self.know(inner.qed())

    def obtain(self, variable: Term, claim: Term, *facts: Fact, depth: int = DEPTH) -> Theorem:
        """Prove that some value meets the claim, and let the new `variable` be one.

        >>> proof.obtain(n, n == k.FLOOR(x)).conclusion
        n = ⌊x⌋
        """
        self._require_new(variable)
        witnessed = k.obtain(self.derive(Exists(variable, claim), *facts, depth=depth))
        witness = k.CHOOSE(k.Lambda(variable, claim))
        self.note(f"obtain {text(variable)} with", claim, facts)

        def justify(theorem: Theorem) -> Theorem:
            return k.modus_ponens(k.instantiate(k.discharge(claim, theorem), {variable: witness}), witnessed)

        self.reduce(self.goal, justify)
        return self._suppose(claim)

    def let(self, variable: Term, value: Value) -> Theorem:
        """Name a term by a new variable.

        >>> proof.let(n, k.FLOOR(y)).conclusion
        n = ⌊y⌋
        """
        self._require_new(variable)
        term = k.to_term(value, variable.sort)
        self.note("let", variable == term)

        def justify(theorem: Theorem) -> Theorem:
            named = k.instantiate(k.discharge(variable == term, theorem), {variable: term})
            return k.modus_ponens(named, derived.reflexive(term))

        self.reduce(self.goal, justify)
        return self._suppose(variable == term)

    def choice(self, chosen: Term, witness: Value) -> Theorem:
        """Know that `Choose(x, P)` meets P if the witness does.

        >>> proof.choice(k.CHOOSE(k.Lambda(n, n > 0)), 1)
        ⊢ 0 < 1 ⟹ (some i ∈ ℤ. i > 0) > 0
        """
        predicate, point = chosen.args[0], k.to_term(witness, chosen.sort)
        exists = k.modus_ponens(derived.witnessed(predicate, point), k.assume(predicate(point)))
        return self.know(k.discharge(predicate(point), k.obtain(exists)))

    def unfolded(self, fact: Term) -> Theorem:
        """The definition's body for a fact that is known, such as `converges(s, l)`; use it with `at`.

        >>> from theories.prelude import X, p, random_variable
        >>> Proof(k.TRUE).subproof(k.TRUE, [k.assume(random_variable(p, X))]).unfolded(random_variable(p, X))
        random_variable(X) ⊢ ∀t. {X ≤ t} ∈ events
        """
        if (found := unfold_once(fact)) is None:
            raise self.fail("no equation of a definition applies to this", fact)
        rule, equation = found
        self._credit({rule: None})
        return derived.transport(equation, self.derive(fact))

    def calc(self, start: Value) -> Calculation:
        """A chain such as `calc(a).eq(b, lemma).le(c)`; each link becomes known.

        >>> _ = proof.calc(0).lt(x).lt(y)
        >>> proof.fact(x > 0).conclusion
        x > 0
        """
        return Calculation(self, k.to_term(start))

    # Steps back from the goal.

    def _require_new(self, variable: Term) -> None:
        terms = [term for each in self.known for term in (each.conclusion, *each.hypotheses)]
        if variable in k.free_variables(*terms, self.goal):
            raise self.fail(f"{text(variable)} is in use here: take a new variable")

    def _suppose(self, claim: Term) -> Theorem:
        theorem = k.assume(claim)
        self.known += [part for part in derived.split(theorem) if part.conclusion is not k.TRUE]
        return theorem

    def fix(self, *variables: Term) -> None:
        """To prove ∀x. P(x), take any x.

        >>> (proof := Proof(ForAll(x, x * x >= 0))).fix(y)
        >>> proof.goal
        y² ≥ 0
        """
        for variable in variables:
            if self.goal.head is not k.FORALL:
                raise self.fail(f"the goal has no ∀ to fix {text(variable)} for")
            self._require_new(variable)
            self.reduce(self.goal.args[0](variable), partial(self._for_any, variable))

    def _for_any(self, variable: Term, theorem: Theorem) -> Theorem:
        try:
            return k.generalise(variable, theorem)
        except k.KernelError:
            ties = sorted(text(each) for each in theorem.hypotheses if variable in k.free_variables(each))
            if not ties:
                raise
        raise self.fail(
            f"this must hold for any {text(variable)}, but a fact that it uses rests on the earlier"
            f" assumption {ties[0]}; before an induction, do not forget what is assumed of {text(variable)}"
        )

    def assume(self) -> Theorem:
        """To prove A ⟹ B, suppose A.

        >>> Proof(Implies(x > 1, x > 0)).assume()
        x > 1 ⊢ x > 1
        """
        if self.goal.head is not k.IMPLIES:
            raise self.fail("the goal is not an implication")
        condition, conclusion = self.goal.args
        self.reduce(conclusion, partial(k.discharge, condition))
        return self._suppose(condition)

    def witness(self, *values: Value) -> None:
        """To prove ∃x. P(x), prove P(value).

        >>> (proof := Proof(Exists(y, y > x))).witness(x + 1)
        >>> proof.goal
        x < x + 1
        """
        for value in values:
            if self.goal.head is not k.EXISTS:
                raise self.fail("the goal has no ∃ to give a witness for")
            predicate = self.goal.args[0]
            point = k.to_term(value, predicate.sort.args[0])
            self.note("take", point)
            self.reduce(predicate(point), partial(k.modus_ponens, derived.witnessed(predicate, point)))

    def ext(self, point: Term) -> None:
        """To prove two sets or functions equal, compare them at any point.

        >>> (proof := Proof(k.Lambda(x, x + x) == k.Lambda(x, 2 * x))).ext(y)
        >>> proof.goal
        y + y = 2·y
        """
        if self.goal.head is not k.EQ or self.goal.args[0].sort.name != "Fun":
            raise self.fail("the goal is not an equation of sets or functions")
        rule = derived.extensionality(*self.goal.args)
        self.note("compare at any", point)
        self.reduce(rule.conclusion.args[0], partial(k.modus_ponens, rule))
        self.fix(point)

    def suffices(self, claim: Term, *facts: Fact) -> None:
        """Go on with a claim from which the goal follows.

        >>> proof.suffices(x > 0)
        >>> proof.goal
        x > 0
        """
        rule = self.derive(k.IMPLIES(claim, self.goal), *facts)
        self.note("it suffices that", claim, facts)
        self.reduce(claim, partial(k.modus_ponens, rule))

    def contradiction(self) -> Theorem:
        """Suppose that the goal fails, and go on to prove false.

        >>> proof.contradiction().conclusion, proof.goal
        (¬(y > 0), false)
        """
        goal = self.goal
        self.note("suppose", ~goal)
        self.reduce(k.IMPLIES(~goal, k.FALSE), derived.by_contradiction)
        return self.assume()

    def _begin_case(self, verb: str, claim: Term) -> None:
        self.note(verb, claim)
        self._depth += 1

    def parts(self) -> list[Proof]:
        """One proof for each part of a conjunction, or for each direction of an equivalence.

        >>> [part.goal for part in Proof((x > 0) & (y > 0)).parts()]
        [x > 0, y > 0]
        """
        goal = self.goal
        if goal.head is k.EQ and goal.args[0].sort is k.BOOL:
            rule = derived.both_ways(*goal.args)
            self.reduce(rule.conclusion.args[0], partial(k.modus_ponens, rule))
        elif goal.head is not k.AND:
            raise self.fail("the goal is neither a conjunction nor an equivalence")
        parts = [self.subproof(part) for part in self.goal.args]
        self.close(lambda: derived.conjoin(*[part.qed() for part in parts]))
        return parts

    def cases(self, *conditions: Term) -> list[Proof]:
        """One proof under each condition; one condition alone is paired with its negation.

        >>> [case.known[-1].conclusion for case in proof.cases(y > 2)]
        [y > 2, ¬(y > 2)]
        """
        options = conditions if len(conditions) > 1 else (conditions[0], ~conditions[0])
        exhaustive, goal = self.derive(k.OR(*options)), self.goal
        self.note("split into cases", exhaustive.conclusion)
        cases = [self.subproof(k.IMPLIES(option, goal)) for option in options]
        for case in cases:
            case._begin_case("case", case.assume().conclusion)
        self.close(lambda: derived.by_cases(exhaustive, [case.qed() for case in cases]))
        return cases

    def induct(
        self,
        variable: Term,
        *names: Term,
        generalising: Sequence[Term] = (),
        alongside: Sequence[tuple[Term, Term]] = (),
    ) -> list[Proof]:
        """One proof for each constructor, or for 0 and n + 1. `names` name the constructors' fields.

        Assumptions about the variables become part of the claim; what was derived about them is
        forgotten. A case's `hypothesis` is its induction hypothesis. `alongside` holds a (variable,
        claim) for each datatype that this one recurs through, such as its lists.

        >>> [case.goal for case in Proof(k.TRUE).subproof(n * n >= n, [k.assume(n >= 0)]).induct(n)]
        [0² ≥ 0, n + 1 ≤ (n + 1)²]
        """
        plan = Induction(self.goal, self.known, variable, generalising, alongside)
        self.note("induction on", variable)
        cases = []
        for goal, fields, is_main in plan.cases(names):
            case = self.subproof(goal, plan.kept)
            case.fix(*fields)
            case.hypothesis = case.assume()
            if is_main:
                case.fix(*generalising)
                case.assume()
            case._begin_case("base case:" if case.hypothesis.conclusion is k.TRUE else "step:", case.goal)
            cases.append(case)
        try:
            natural = self.derive(variable >= 0) if variable.sort is k.INT else None
        except ProofError as error:
            raise error.lacking(f"induction on {text(variable)}", variable >= 0) from None
        self.close(lambda: plan.conclude([case.qed() for case in cases], natural))
        return cases

    def by_induction(
        self, variable: Term, *facts: Fact, generalising: Sequence[Term] = (), depth: int = DEPTH
    ) -> None:
        """Induct, and close every case by the same facts.

        >>> natural = (proof := Proof(Implies(n >= 0, n * n >= n))).assume()
        >>> proof.by_induction(n)
        >>> proof.qed()
        ⊢ n ≥ 0 ⟹ n ≤ n²
        """
        for case in self.induct(variable, generalising=generalising):
            case.by(*facts, depth=depth)

    # Calculation.

    def equation(self, term: Term, *facts: Fact, unfold: bool = False) -> Theorem:
        """⊢ term = what the facts rewrite it to; with `unfold`, all transparent definitions take part.

        >>> proof.equation(x + 1, k.assume(x + 1 == y))
        x + 1 = y ⊢ x + 1 = y
        """
        return self._rewriting(term, facts, unfold)[0]

    def _rewriting(self, term: Term, facts: Sequence[Fact], unfold: bool) -> tuple[Theorem, list[Unmet]]:
        """The equation, and the conditions of each lemma that matched but never applied."""

        def settle(condition: Term) -> Theorem | None:
            with suppress(ProofError):
                return self._each_part(condition, ())
            return None

        sources = [(rule, fact) for fact in facts for rule in rules_of(fact)]
        rewriter = Rewriter([rule for rule, _ in sources], cache(settle), unfold)
        theorem = rewriter(term)
        self._credit(rewriter.fired)
        blocked = []
        for rule, fact in sources:
            instance, origin = rewriter.blocked.get(rule, k.TRUE), origin_of(fact)
            while rule not in rewriter.fired and instance.head is k.IMPLIES:
                condition, instance = instance.args
                blocked += [Unmet(origin.name if origin else _UNNAMED, each) for each in conjuncts(condition)]
        return theorem, blocked

    def _blaming(self, error: ProofError, conditions: Sequence[Unmet]) -> ProofError:
        """The error, naming those of the conditions that do not follow from what is known now."""
        if not conditions:
            return error
        probe = Proof(self.goal, self._automatic)
        probe.known = list(self.known)

        def follows(condition: Unmet) -> bool:
            with suppress(ProofError):
                probe.derive(condition.hypothesis)
                return True
            return False

        return error.also_lacking(lambda: [each for each in conditions if not follows(each)])

    def evaluate(self, term: Term, *facts: Fact) -> Theorem:
        """Know what a term comes to by the definitions and the facts.

        >>> proof.evaluate(k.to_term(2) * 3 + 1)
        ⊢ 2·3 + 1 = 7
        """
        theorem = self.equation(term, *facts, unfold=True)
        self.note("evaluate", theorem.conclusion, facts)
        return self.know(theorem)

    def rewritten(self, theorem: Theorem, *facts: Fact, unfold: bool = False) -> Theorem:
        """A theorem, rewritten by the facts.

        >>> proof.rewritten(k.assume(x + x > 1), k.ring(x + x, 2 * x))
        x + x > 1 ⊢ 2·x > 1
        """
        self._cite([theorem, *facts])
        return derived.transport(self.equation(theorem.conclusion, *facts, unfold=unfold), theorem)

    def rewrite(self, *facts: Fact, unfold: bool = False) -> None:
        """Rewrite the goal with equations and definitions, from left to right.

        >>> (proof := Proof(x + x > 1)).rewrite(k.ring(x + x, 2 * x))
        >>> proof.goal
        2·x > 1
        """
        theorem, blocked = self._rewriting(self.goal, facts, unfold)
        new = theorem.conclusion.args[1]
        if new is self.goal:
            raise self._blaming(self.fail("nothing in the goal can be rewritten by these facts"), blocked)
        self._blocked += blocked
        self.note("rewrite the goal to", new, facts)
        self.reduce(new, partial(derived.transport, derived.symmetric(theorem)))

    def identity(self, left: Term, right: Term, *equations: Fact, unfold: bool = False) -> Theorem:
        """Know that two terms are equal as rational functions, once rewritten by the equations.

        >>> proof.identity(x * y / x, y).conclusion
        x·y/x = y
        """
        (first, blocked), (second, more) = (self._rewriting(t, equations, unfold) for t in (left, right))
        sides = first.conclusion.args[1], second.conclusion.args[1]
        try:
            theorem = recalling.ring(*sides)
        except k.KernelError as error:
            raise self._blaming(self.fail(str(error), sides[0] == sides[1]), blocked + more) from None
        if theorem.conclusion.head is k.IMPLIES:
            theorem = k.modus_ponens(theorem, self._each_part(theorem.conclusion.args[0], ()))
        self.note("by algebra", left == right, equations)
        return self.know(derived.transitive(first, theorem, derived.symmetric(second)))

    def by_algebra(self, *equations: Fact, unfold: bool = False) -> None:
        """Close an equation by `identity`. Each denominator must be known not to be zero.

        >>> (proof := Proof((x + y) * (x - y) == x**2 - y**2)).by_algebra()
        >>> proof.qed()
        ⊢ (x + y)·(x − y) = x² − y²
        """
        if self.goal.head is not k.EQ:
            raise self.fail("the goal is not an equation")
        theorem = self.identity(self.goal.args[0], self.goal.args[1], *equations, unfold=unfold)
        self.close(lambda: theorem)

    def by_numerics(self, *facts: Theorem, bits: int = 192) -> None:
        """Close the goal from the facts alone, and from enclosures of the closed terms in both.

        >>> (proof := Proof(k.EXP(1) < 3)).by_numerics()
        >>> proof.qed()
        ⊢ e¹ < 3
        """
        parts = numeric_parts(self.goal, *[fact.conclusion for fact in facts])
        given = [*facts, *(k.enclose(part, bits) for part in parts)]
        # The solver needs only the bounds, and would lose itself in the arithmetic inside the terms.
        names = {part: fresh(k.REAL) for part in parts}
        claim = replace(Implies([each.conclusion for each in given], self.goal), names)
        try:
            general = recalling.solve(claim)
        except k.Unproved:
            found = "; ".join(f"{text(part)} ≈ {float(bounds(k.enclose(part))[0]):.17g}" for part in parts)
            raise self.fail(f"the enclosures do not show it: {found}") from None
        theorem = k.instantiate(general, {name: part for part, name in names.items()})
        theorem = k.modus_ponens(theorem, derived.conjoin(*given)) if given else theorem
        self.note("by ball arithmetic", self.goal)
        self.close(lambda: theorem)


class Calculation:
    """A chain of equations and inequalities, each proved from what is known and from its own facts."""

    def __init__(self, proof: Proof, start: Term) -> None:
        self._proof, self._last = proof, start

    def _sides(self, value: Value) -> tuple[Term, ...]:
        return (self._last == value).args  # an integer, such as a first 0, turns real beside a real

    def _link(self, claim: Term, value: Value, facts: Sequence[Fact]) -> Calculation:
        self._proof.have(claim, *facts)
        return Calculation(self._proof, self._sides(value)[1])

    def eq(self, value: Value, *facts: Fact) -> Calculation:
        """The last term equals the value.

        >>> _ = proof.calc(x + x).eq(2 * x)
        >>> proof.known[-1].conclusion
        x + x = 2·x
        """
        return self._link(self._last == value, value, facts)

    def le(self, value: Value, *facts: Fact) -> Calculation:
        """The last term is at most the value.

        >>> _ = proof.calc(1).le(x)
        >>> proof.known[-1].conclusion
        x ≥ 1
        """
        return self._link(self._last <= value, value, facts)

    def lt(self, value: Value, *facts: Fact) -> Calculation:
        """The last term is less than the value.

        >>> _ = proof.calc(x).lt(y + 1)
        >>> proof.known[-1].conclusion
        x < y + 1
        """
        return self._link(self._last < value, value, facts)

    def ge(self, value: Value, *facts: Fact) -> Calculation:
        """The last term is at least the value.

        >>> _ = proof.calc(y).ge(x)
        >>> proof.known[-1].conclusion
        x ≤ y
        """
        return self._link(self._last >= value, value, facts)

    def algebra(self, value: Value, *equations: Fact) -> Calculation:
        """An equation of rational functions.

        >>> _ = proof.calc(x * y / x).algebra(y)
        >>> proof.known[-1].conclusion
        x·y/x = y
        """
        last, term = self._sides(value)
        self._proof.identity(last, term, *equations)
        return Calculation(self._proof, term)
