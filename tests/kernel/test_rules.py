"""Each rule refuses what would let it derive a falsehood, and keeps the record of what it used."""

import ast
import copy
import pickle
import subprocess
import sys
from pathlib import Path
from uuid import uuid4

import pytest

from formal import kernel as k
from formal.kernel import BOOL, INT, REAL, KernelError, Lambda, Theorem, Unproved, Var

x, y = Var("x", REAL), Var("y", REAL)
n, P, Q = Var("n", INT), Var("P", BOOL), Var("Q", BOOL)


def test_hypotheses_come_and_go():
    both = k.solve(P & Q, [k.assume(P), k.assume(Q)])
    assert both.hypotheses == {P, Q}
    one = k.discharge(P, both)
    assert one.hypotheses == {Q} and one.conclusion is k.IMPLIES(P, P & Q)
    again = k.modus_ponens(one, k.assume(P))
    assert again.hypotheses == {P, Q} and again.conclusion is (P & Q)
    assert (again.rule, one.rule, one.premises) == ("modus_ponens", "discharge", (both,))


def test_modus_ponens_needs_the_very_premise():
    with pytest.raises(KernelError, match="premise"):
        k.modus_ponens(k.assume(k.IMPLIES(P, Q)), k.assume(Q))
    with pytest.raises(KernelError, match="form"):
        k.modus_ponens(k.assume(P | Q), k.assume(P))


def test_instantiation_reaches_the_hypotheses():
    instance = k.instantiate(k.assume(x > 0), {x: y - 1})
    assert instance.hypotheses == {y - 1 > 0} and instance.conclusion is (y - 1 > 0)
    a, b = Var("a", k.ALPHA), Var("b", k.ALPHA)
    instance = k.instantiate(k.assume(a == b), {}, {k.ALPHA: REAL})
    assert instance.hypotheses == {instance.conclusion} == {Var("a", REAL) == Var("b", REAL)}


def test_nothing_free_in_a_hypothesis_is_generalised():
    with pytest.raises(KernelError, match="free in a hypothesis"):
        k.generalise(x, k.assume(x > 0))
    general = k.generalise(y, k.solve(x + y > y, [k.assume(x > 0)]))
    assert general.conclusion is k.ForAll([y], x + y > y) and general.hypotheses == {x > 0}
    special = k.specialise(general, x)
    assert special.conclusion is (x + x > x) and special.hypotheses == {x > 0}


def test_only_a_universal_is_specialised_and_only_an_existential_has_a_witness():
    with pytest.raises(KernelError):
        k.specialise(k.assume(k.EXISTS(Lambda(x, x > 0))), y)
    with pytest.raises(KernelError):
        k.obtain(k.assume(k.ForAll([x], x > 0)))


def test_a_witness_depends_on_the_free_variables(monkeypatch):
    monkeypatch.setattr("formal.kernel.solver.RESOURCE_LIMIT", 100_000)
    larger = k.obtain(k.solve(k.EXISTS(Lambda(y, x < y))))
    witness = k.CHOOSE(Lambda(y, x < y))
    assert larger.conclusion is (x < witness)
    everywhere = k.generalise(x, larger)
    with pytest.raises(Unproved):
        k.solve(k.FALSE, [k.specialise(everywhere, witness), larger])
    assert k.obtain(k.assume(k.EXISTS(Lambda(y, y < y)))).hypotheses


def test_extensionality_is_what_it_says():
    f, g = (Var(name, k.Fun(k.ALPHA, k.BETA)) for name in "fg")
    a = Var("a", k.ALPHA)
    assert k.extensionality().conclusion is k.ForAll([f, g], k.IMPLIES(k.ForAll([a], f(a) == g(a)), f == g))


def test_axioms_and_definitions_pass_through_every_rule():
    marker, stated = k.declare(f"marker_{uuid4().hex}", REAL), uuid4().hex
    (defined,) = k.define(marker() == 1)
    theorem = k.solve(k.EXISTS(Lambda(y, y > x)), [k.axiom(stated, x == x), defined])
    theorem = k.instantiate(k.specialise(k.generalise(x, k.obtain(theorem)), y), {y: x})
    theorem = k.modus_ponens(k.discharge(P, theorem), k.assume(P))
    other_way = k.modus_ponens(k.discharge(theorem.conclusion, k.assume(Q)), theorem)
    for each in (theorem, other_way):
        assert each.rests_on("axiom") == [stated]
        assert each.rests_on("definition") == [marker.name]
        rules = "assume axiom define discharge generalise instantiate modus_ponens obtain solver"
        assert each.rests_on("rule") == rules.split()
    assert k.axioms()[stated].conclusion is (x == x)


def test_an_axiom_cannot_hide_behind_another_s_name():
    once = uuid4().hex
    k.axiom(once, x == x)
    k.axioms().clear()
    with pytest.raises(KernelError, match="exists already"):
        k.axiom(once, k.FALSE)


def test_a_theorem_cannot_be_built_changed_or_copied():
    theorem = k.solve(x == x)
    attempts = [
        lambda: Theorem(),
        lambda: Theorem(conclusion=k.FALSE),
        lambda: setattr(theorem, "conclusion", k.FALSE),
        lambda: delattr(theorem, "hypotheses"),
        lambda: setattr(theorem.conclusion, "head", k.LT),
        lambda: setattr(REAL, "name", "Int"),
        lambda: copy.copy(theorem),
        lambda: copy.deepcopy(theorem),
        lambda: pickle.dumps(theorem),
        lambda: pickle.dumps(x),
    ]
    for attempt in attempts:
        with pytest.raises(KernelError, match="only from the kernel"):
            attempt()


@pytest.mark.parametrize("sealed", [Theorem, k.Term, k.Symbol, k.Sort])
def test_no_subclass_can_stand_in(sealed):
    with pytest.raises(KernelError, match="subclass"):
        type("Lookalike", (sealed,), {"__module__": "formal.kernel.terms"})


def _forged():
    class Lookalike:
        conclusion, hypotheses, basis = k.FALSE, frozenset(), frozenset()

    unpickled = pickle.loads(b"ccopyreg\n__newobj__\n(cformal.kernel.theorem\nTheorem\ntR.")
    for name in ("conclusion", "hypotheses", "basis"):
        object.__setattr__(unpickled, name, getattr(Lookalike, name))
    return [Lookalike(), unpickled, k.FALSE, True]


@pytest.mark.parametrize(
    "rule",
    [
        lambda t: k.solve(k.FALSE, [t]),
        lambda t: k.discharge(P, t),
        lambda t: k.instantiate(t, {}),
        lambda t: k.generalise(x, t),
        lambda t: k.specialise(t, x),
        lambda t: k.modus_ponens(k.solve(k.IMPLIES(k.FALSE, P)), t),
        lambda t: k.modus_ponens(t, k.assume(P)),
        k.obtain,
    ],
)
def test_a_forged_theorem_enters_no_rule(rule):
    for forged in _forged():
        with pytest.raises(KernelError, match="expected a theorem"):
            rule(forged)


@pytest.mark.slow
def test_the_refusals_hold_without_assert_statements():
    program = (
        "from formal import kernel as k\n"
        "x = k.Var('x', k.REAL); f = k.declare('f', k.REAL)\n"
        "for attempt in (lambda: k.generalise(x, k.assume(x > 0)), lambda: k.define(f() == f() + 1),\n"
        "                lambda: k.solve(x > 0), lambda: k.ring(x, x + 1), k.Theorem,\n"
        "                lambda: k.assume(True)):\n"
        "    try: attempt()\n"
        "    except k.KernelError: print('refused')\n"
    )
    root = Path(k.__file__).parents[2]
    done = subprocess.run([sys.executable, "-O", "-c", program], capture_output=True, text=True, cwd=root)
    assert done.stdout.split() == ["refused"] * 6
    trees = [ast.parse(path.read_text(encoding="utf-8")) for path in (root / "formal/kernel").glob("*.py")]
    assert trees and not any(isinstance(node, ast.Assert) for tree in trees for node in ast.walk(tree))
