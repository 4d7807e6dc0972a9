"""The standard SMT-LIB text of an obligation, and what cvc5 makes of it."""

from contextlib import closing
from fractions import Fraction
from itertools import combinations

import pytest
import z3

from formal import kernel as k
from formal.audit.obligations import Obligation
from formal.audit.replay import replay
from formal.audit.second_solver import SecondSolver
from formal.audit.smtlib import smtlib
from formal.tactics import (
    HD,
    INT,
    REAL,
    TL,
    And,
    Exists,
    ForAll,
    Fun,
    Implies,
    Lambda,
    List,
    Or,
    Set,
    Var,
    Vars,
    cons,
    empty,
)

pytest.importorskip("cvc5")

x, y = Vars("x y", REAL)
i, j = Vars("i j", INT)
A, B, C = Vars("A B C", Set(INT))
F, G = Vars("F G", Set(Set(INT)))
L = Var("L", List(REAL))
size, twice = Var("size", Fun(Set(INT), REAL)), Var("twice", Fun(Fun(REAL, REAL), REAL))

VALID = [
    Implies(x > 1, x * x > x),
    size(A & (B | C)) == size((C & A) | (A & B)),
    Implies([A & B == empty(INT), A(i)], ~B(i)),
    Implies([A <= B, B <= A], A == B),
    Implies([F <= G, F(A)], G(A | A)),
    F & G == G & F,
    Implies(
        x == y,
        twice(Lambda(Var("z", REAL), Var("z", REAL) + x))
        == twice(Lambda(Var("z", REAL), Var("z", REAL) + y)),
    ),
    Implies(ForAll(i, Exists(j, And(j > i, A(j)))), A != empty(INT)),
    And(HD(cons(x, L)) == x, TL(cons(x, L)) == L),
    k.TO_REAL(k.FLOOR(x)) - Fraction(1, 3) < x,
]
INVALID = [
    Implies(x > 0, x * x > x),
    A - B == B - A,
    Implies(A <= B, size(A) <= size(B)),
    F | G == F,
    HD(L) == x,
]


@pytest.fixture(scope="module")
def solver():
    with closing(SecondSolver()) as made:
        yield made


def obligation(goal, *premises):
    formulas = (*premises, ~goal)
    return Obligation(formulas, smtlib(formulas))


@pytest.mark.parametrize("goal", VALID, ids=str)
def test_a_valid_goal_is_confirmed_and_its_file_is_strictly_standard(goal, solver):
    claim = obligation(goal)
    assert replay(claim, solver).verdict == "confirmed"
    assert solver.check(claim.script, {"strict-parsing": "true", "rlimit-per": "1"}, 5) in (
        "unknown",
        "unsat",
    )
    assert "set." not in claim.script and "as const" not in claim.script
    other = z3.Solver(ctx=z3.Context())
    other.from_string(claim.script)
    other.set(rlimit=1_000_000)
    assert other.check() == z3.unsat


@pytest.mark.parametrize("goal", INVALID, ids=str)
def test_a_false_obligation_is_contradicted(goal, solver):
    assert replay(obligation(goal), solver).verdict == "contradicted"


def test_an_infinite_set_is_not_taken_for_a_finite_one(solver):
    endless = obligation(k.FALSE, ForAll(i, A(i)))
    assert replay(endless, solver).verdict != "confirmed"
    with pytest.raises(ValueError, match="infinite"):
        smtlib(endless.formulas, finite_sets=True)


def test_that_some_premises_are_satisfiable_contradicts_nothing(solver, monkeypatch):
    class Slow:
        def check(self, script, options, seconds):
            return "unknown" if script == claim.script else solver.check(script, options, seconds)

    claim = obligation(x > 0, x > 1)
    monkeypatch.setattr("formal.audit.replay._needed", lambda formulas: formulas[1:])
    assert replay(claim, Slow()).verdict == "undecided"


def test_a_query_that_overruns_is_stopped_and_the_next_is_answered(solver):
    nests = [[Var(f"in_{bird}_{hole}", k.BOOL) for hole in range(14)] for bird in range(15)]
    apart = [~And(one[hole], other[hole]) for one, other in combinations(nests, 2) for hole in range(14)]
    assert solver.check(smtlib([*(Or(*each) for each in nests), *apart]), {}, 0.2) == "unknown"
    assert solver.check(smtlib([x < x]), {}, 5) == "unsat"


def test_names_are_only_names(solver):
    names = ['x) (assert false) ("', "x0", "a0", "t1_0", "bound 1", "bound 2", "λ", "true", "A"]
    variables = [Var(name, REAL) for name in names]
    claim = Exists(x, And(*(x < one for one in variables), *(a < b for a, b in combinations(variables, 2))))
    assert solver.check(smtlib([claim]), {}, 5) == "sat"


def test_a_number_of_many_digits_is_written_out():
    assert "1" + "0" * 5000 + ".0" in smtlib([x == 10**5000])
