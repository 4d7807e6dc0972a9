"""The textbook notation: what is accepted as it is first typed, and what an error offers."""

import pytest

import formal
from formal.tools.claims.language.notation import restated, typed
from formal.tools.claims.language.reader import read_question


def question_of(text):
    claim, *assumptions = text.split("; ")
    return read_question(claim, assumptions)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("AND(A, OR(B, C)) == A", "AND(A, OR(B, C)) = A"),
        ("P(AND(A, Or(B, NOT(C)))) <= 1", "P(A ∩ (B ∪ ¬C)) ≤ 1"),
        ("not(and(A, B)) == or(not(A), not(B))", "¬(A ∩ B) = ¬A ∪ ¬B"),
        ("Pr(A and not B) == P[VOTE(2, A, B, C)]", "P(A ∩ ¬B) = P(atleast(2, A, B, C))"),
        ("P(A ^ B)^2 <= 1; independent(A, B)", "indep(A, B) ⟹ P(A ⊕ B)² ≤ 1"),
        ("3*R^2 - 2*R^3 >= R", "3·R² − 2·R³ ≥ R"),
        ("1 - (1-p)^n <= n*p; integer(n)", "n ∈ ℤ ⟹ 1 − (1 − p)^n ≤ n·p"),
        ("e^(-x) <= e**y", "exp(−x) ≤ exp(y)"),
        ("E(X) == MTTF(max(X, Y)); X ~ Exp(a)", "X ~ exponential(a) ⟹ mean(X) = mean(max(X, Y))"),
        ("Var[X] > 0; X ~ Erlang(k, a)", "k ∈ ℤ ∧ X ~ erlang(k, a) ⟹ variance(X) > 0"),
        ("P(X > s given X > t and not Y < X) < 1", "P(X > s given X > t ∧ ¬(Y < X)) < 1"),
        ("hazard(X, t) > 0; indep(X, Y)", "indep(X, Y) ⟹ hazard(X, t) > 0"),
        ("prod(R[i], i, 1, N) <= 1; R[i] < 1", "N ∈ ℤ ∧ (∀i. R[i] < 1) ⟹ prod(R[i], i, 1, N) ≤ 1"),
        ("sum(a[i], i, 1, 3) == 6; a[i] == i", "all(a[i] = i, i, 1, 3) ⟹ sum(a[i], i, 1, 3) = 6"),
        ("P(union(A[i], i, 1, 2)) < 1", "P(union(A[i], i, 1, 2)) < 1"),
        ("integral(t, t, 0, t) == diff(t, t)", "integral(t, t, 0, t) = diff(t, t)"),
        ("lim(sum(x**i, i, 0, n), n, oo) == 1", "limit(sum(x^i, i, 0, n), n, ∞) = 1"),
        ("gamma * gamma(mean) == min(sum, 1)", "gamma·gamma(mean) = min(sum, 1)"),
    ],
)
def test_a_first_try_is_read_and_reads_back(text, meaning):
    question = question_of(text)
    assert restated(question) == meaning
    assert read_question(typed(question.claim), list(map(typed, question.assumptions))) == question


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        ("2x(1 - x) =< 0.5", "2*x*(1 - x) <= 0.5"),
        ("P(A)P(B) == P(A, B)", "P(A)*P(B) == P(A & B)"),
        ("P(A + B*C) <= 1", "P(A | B & C) <= 1"),
        ("A AND (B OR NOT C) == A'", "A & (B | ~C) == ~A"),
        ("A and B == B and A", "A & B == B & A"),
        ("P(X > s + t | X > s) == P(X > t)", "P(X > s + t given X > s) == P(X > t)"),
        ("P(X > t, Y > t) <= 1", "P(X > t and Y > t) <= 1"),
        ("E(X^2) > 0", "(variance(X) + mean(X)**2) > 0"),
        ("E(X) == E(Y); X, Y ~ Exp(a)", "X ~ Exp(a) and Y ~ Exp(a)"),
        ("a*b > 0; a, b > 0", "a > 0 and b > 0"),
        ("log(x) <= n!", "ln(x) <= factorial(n)"),
        ("e^{-lambda t} <= 5%", "e^(-lambda*t) <= (5/100)"),
        ("sum(i, (i, 1, n)) > 0", "sum(i, i, 1, n) > 0"),
        ("standby(X, Y) >= X", "standby(X, Y, 0) >= X"),
    ],
)
def test_an_error_offers_the_line_as_it_should_be_typed(text, offered):
    with pytest.raises(formal.ClaimError) as caught:
        question_of(text)
    assert caught.value.cause.endswith(f'Did you mean "{offered}"?')


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sum(i, i, 1, n/2) > 0", "needs an integer"),
        ("sum(i, 1, n) > 0", "write sum(expression, i, from, to)"),
        ("integral(t, t) > 0", "write integral(expression, t, from, to)"),
        ("integer(n)", "assumptions of their own"),
        ("x > 0; integer(x) or x > 1", "assumptions of their own"),
        ("mean(X) > 0; X ~ normal(0, 1)", "one of exponential(rate)"),
        ("mean(X) > 0; X ~ weibull(k)", "weibull(shape, scale)"),
        ("P(series(A, B)) > 0", "series is A | B"),
        ("diff(n**2, n) > 0; integer(n)", "integer"),
        ("integral(a[t], t, 0, 1) > 0", "needs an integer"),
    ],
)
def test_a_new_form_that_is_misused_says_how_it_goes(text, cause):
    with pytest.raises(formal.ClaimError) as caught:
        question_of(text)
    assert cause in caught.value.cause


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("AND(A, OR(B, C)) == OR(AND(A, B), AND(A, C))", "proved"),
        ("PAND(A, B, C) == pand(pand(A, B), C)", "proved"),
        ("POR(A, B) == incl_before(A, B)", "proved"),
        ("por(A, B) == before(A, B)", "refuted"),
        ("VOTE(2, A, B, C, D) <= vote(3, A, B, C, D)", "proved"),
        ("vote(1, A, B) == parallel(A, B)", "refuted"),
        ("standby(Y, X, 1) == max(X, Y)", "proved"),
        ("standby(Y * Z, X, 0) >= standby(Y * Z, X, d); 0 <= d <= 1", "proved"),
        ("standby(Y, X, 0.5) == standby(X, Y, 0.5)", "refuted"),
        ("3*R^2 - 2*R^3 >= R; 0.5 <= R <= 1", "proved"),
    ],
)
def test_gates_are_decided(text, status):
    claim, *assumptions = text.split("; ")
    assert formal.prove(claim, assumptions).status == status
