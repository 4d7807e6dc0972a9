"""The after operator and spares with uniform lifetimes, whose densities jump.

Main results: `rel_after_of_uniform`, `rel_cold_spare_of_uniform`, `rel_warm_spare_of_uniform`.
"""

from theories.prelude import *
from theories.dynamic_diagrams import density_spares
from theories.dynamic_diagrams.density_spares import rel_after_of_pdf, rel_cold_spare_of_joint_pdf
from theories.dynamic_diagrams.density_spares import rel_inclusive_after_of_pdf, rel_real_spare_of_pdf
from theories.dynamic_diagrams.density_spares import rel_standby_of_pdf, rel_warm_spare_of_joint_pdf
from theories.dynamic_diagrams.exponential_spares import IN_TURN, A
from theories.dynamic_diagrams.failure_times import lifetime
from theories.dynamic_diagrams.operators import R_AFTER, R_CSP, Xd, Y
from theories.dynamic_diagrams.real_spares import naive_spare_density_is_wrong
from theories.dynamic_diagrams.reliability import Rel, indep_var
from theories.dynamic_diagrams.warm_spares import indep_three, warm_pair
from theories.foundations.calculus.gauge import evaluated
from theories.foundations.calculus.piecewise import integrate_pieces
from theories.foundations.densities import cdf_of_uniform_dist, has_pdf_of_uniform_dist, uniform_dist

theory = Theory("Spares with uniform lifetimes", uses=[density_spares.theory])

space = theory.section(prob_space(p), variables=[A])
_NIL = Lambda(y, real(0))


def _uniform(*times: Term, start: Value = 0, end: Value = 1) -> list[Term]:
    return [fact for each in times for fact in (lifetime(p, each), uniform_dist(p, each, start, end))]


def _densities(proof: Proof, *times: Term, start: Value = 0, end: Value = 1) -> Term:
    """Know that these lifetimes have the uniform density, and return it."""
    found = [proof.use(has_pdf_of_uniform_dist(X=each, a=start, b=end)) for each in times]
    return found[0].conclusion.args[2]


@space.theorem(
    given=[*_uniform(X, Y, start=a, end=b), indep_var(p, X, Y), a >= 0, a < t, t <= b],
    shows=Rel(p, R_AFTER(X, Y), t) == 1 - ((t - a) / (b - a)) ** 2 / 2,
)
def rel_after_of_uniform(proof: Proof) -> None:
    """Of two like parts that have both failed, either is as likely to have been the later."""
    general = proof.use(rel_after_of_pdf(f=_densities(proof, X, start=a, end=b)))
    proof.keep(uniform_dist(p, Y, a, b), a >= 0, a < t, t <= b, proof.derive(a < b))
    pieces = [_NIL, Lambda(y, 1 / (b - a) * ((y - a) / (b - a)))]
    found = integrate_pieces(
        proof, general.conclusion.args[0].args[0], [0, a, t], pieces, cdf_of_uniform_dist
    )
    proof.by_algebra(conjunct(general, 1), conjunct(evaluated(proof, found), 1))


_LATE = [t >= 1, t <= 2]


@space.theorem(
    given=[*_uniform(Y, A), indep_var(p, A, Y), *_LATE],
    shows=Rel(p, R_CSP(Y, IN_TURN), t) == (2 - t) ** 2 / 2,
)
def rel_cold_spare_of_uniform(proof: Proof) -> None:
    """Two lives in turn, each uniform on [0, 1], at a time that neither could reach alone."""
    density = _densities(proof, Y, A)
    general = proof.use(rel_standby_of_pdf(f=density, f_A=density))
    proof.keep(uniform_dist(p, A, 0, 1), *_LATE)
    integrand, pieces = general.conclusion.args[0].args[0], [Lambda(y, real(1)), Lambda(y, t - y), _NIL]
    found = integrate_pieces(proof, integrand, [0, t - 1, 1, t], pieces, cdf_of_uniform_dist)
    proof.by_algebra(conjunct(general, 1), conjunct(evaluated(proof, found), 1))


@space.theorem(
    given=[*_uniform(Y, Xd, A), indep_three(p, Xd, A, Y), *_LATE],
    shows=Rel(p, warm_pair(Y, Xd, A), t) == (2 - t) ** 3 / 6,
)
def rel_warm_spare_of_uniform(proof: Proof) -> None:
    """The same, if the spare has a uniform life while it waits, too."""
    density = _densities(proof, Y, A)
    general = proof.use(rel_real_spare_of_pdf(f=density, f_A=density))
    proof.keep(*[uniform_dist(p, each, 0, 1) for each in (Xd, A)], *_LATE)
    in_use, dormant = (each.args[0] for each in general.conclusion.args[:2])
    pieces = [Lambda(y, 1 - y), Lambda(y, (1 - y) * (t - y)), _NIL]
    found = (
        integrate_pieces(proof, in_use, [0, t - 1, 1, t], pieces, cdf_of_uniform_dist),
        integrate_pieces(proof, dormant, [0, 1, t], [Lambda(y, y), _NIL], cdf_of_uniform_dist),
    )
    proof.by_algebra(conjunct(general, 2), *[conjunct(evaluated(proof, each), 1) for each in found])


_GAUGE = "The paper's integral is Lebesgue's, which the gauge integral ∫* extends."
_JOINT = (
    f"{_GAUGE} The paper takes f > 0 and g = f_XY/f; here f_XY = f·g is enough, so f may vanish, as a "
    "uniform density does. Failure times may be ∞."
)
theory.result(
    "drbd.thm3.5",
    rel_after_of_pdf,
    rel_inclusive_after_of_pdf,
    rel_after_of_uniform,
    remark=f"{_GAUGE} The paper also asks that F_Y be continuous and the times finite; neither is needed.",
)
theory.result(
    "drbd.thm3.6",
    rel_warm_spare_of_joint_pdf,
    rel_real_spare_of_pdf,
    rel_warm_spare_of_uniform,
    naive_spare_density_is_wrong,
    remark=f"{_JOINT} They may tie, and F_Xd need not be continuous.",
    erratum=Erratum(
        "E10",
        printed="The reliability of a warm spare, for finite failure times and a conditional density g(x; y) "
        "of the active failure time. The text sets the time of the spare's unused state to ∞.",
        fault="The theorem is true, but has two traps. Times cannot be both finite and ∞. And g is not the "
        "density f(x − y) of the spare's active life: that counts some failures twice, and with all rates 1 "
        "at t = ln 2 gives 3/8 + (ln 2)/2 ≈ 0.7216 in place of 3/4.",
        correction="Failure times may be ∞ here. For a real spare g(x; y) = (1 − F_Xd(y))·f(x − y) beyond y, "
        "whose mass is less than 1.",
        origin="The paper. It gives the condition that the two ways to fail are disjoint only in words, and "
        "the formal reading of it is ours.",
    ),
)
theory.result(
    "drbd.thm3.7", rel_cold_spare_of_joint_pdf, rel_standby_of_pdf, rel_cold_spare_of_uniform, remark=_JOINT
)
