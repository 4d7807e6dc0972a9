"""The exact text that the solver is given, for one formula of each kind."""

from fractions import Fraction

import pytest

from formal import kernel as k
from formal.kernel import INT, REAL, Lambda, Var

x, y, n = Var("x", REAL), Var("y", REAL), Var("n", INT)
A, f = Var("A", k.Set(k.ALPHA)), Var("f", k.Fun(REAL, INT))
L = Var("L", k.List(REAL))


@pytest.mark.parametrize(
    ("formula", "lines"),
    [
        (
            k.EXP(x) * Fraction(-1, 3) + 2 < k.TO_REAL(n - -4),
            [
                "(declare-fun x_0 () Real)",
                "(declare-fun exp_1 (Real) Real)",
                "(declare-fun n_2 () Int)",
                "(assert (< (+ (* (exp_1 x_0) (- (/ 1.0 3.0))) 2.0) (to_real (- n_2 (- 4)))))",
            ],
        ),
        (
            A - A == k.EMPTY(sort=A.sort),
            [
                "(declare-sort a_1 0)",
                "(declare-fun A_0 () (Array a_1 Bool))",
                "(assert (= (setminus A_0 A_0) ((as const (Array a_1 Bool)) false)))",
            ],
        ),
        (
            f == Lambda(x, k.FLOOR(x + y)),
            [
                "(declare-sort Fun_1 0)",
                "(declare-fun f_0 () Fun_1)",
                "(declare-fun y_2 () Real)",
                "(declare-fun lambda_3 (Real) Fun_1)",
                "(declare-fun apply_6 (Fun_1 Real) Int)",
                "(assert (forall ((x_4 Real) (x_5 Real)) (! (= (apply_6 (lambda_3 x_4) x_5)"
                " (to_int (+ x_5 x_4))) :pattern ((apply_6 (lambda_3 x_4) x_5)))))",
                "(assert (= f_0 (lambda_3 y_2)))",
            ],
        ),
        (
            k.ForAll([n], k.EXISTS(Lambda(x, f(x) == n))),
            [
                "(declare-sort Fun_3 0)",
                "(declare-fun f_2 () Fun_3)",
                "(declare-fun apply_4 (Fun_3 Real) Int)",
                "(assert (forall ((x_0 Int)) (exists ((x_1 Real)) (= (apply_4 f_2 x_1) x_0))))",
            ],
        ),
        (
            k.constructors(L.sort)[1].test(k.CONS(x, L)),
            [
                "(declare-datatypes ((List_2 0)) (((nil_3) (cons_7 (HD_5 Real) (TL_6 List_2)))))",
                "(declare-fun x_0 () Real)",
                "(declare-fun L_1 () List_2)",
                "(assert ((_ is cons_7) (cons_7 x_0 L_1)))",
            ],
        ),
        (
            L == Var("Ω 1", L.sort),
            [
                "(declare-sort List_1 0)",
                "(declare-fun L_0 () List_1)",
                "(declare-fun v_2 () List_1)",
                "(assert (= L_0 v_2))",
            ],
        ),
    ],
)
def test_script(formula, lines):
    assert k.Script([formula]).text.splitlines() == lines
