"""A repairable component that is up fails at its failure rate, whatever the time.

Main result: `fails_at_rate_of_exp_cycles`.
"""

from theories.prelude import *
from formal.tactics import derived
from theories.analysis import frequencies
from theories.analysis.frequencies import SOON, entering, failing_soon, fails_at_rate
from theories.availability import breakdowns
from theories.availability.alternation import exp_cycles, up_is_event
from theories.availability.breakdowns import prob_breakdown_bounds
from theories.availability.cycles import X, down, union_avail_events, up
from theories.availability.renewal import prob_down_of_exp_cycles
from theories.foundations.calculus.definitions import tends_to
from theories.foundations.calculus.limit_algebra import by_limit_algebra
from theories.foundations.calculus.limits import have_eventually, tends_to_squeeze
from theories.foundations.calculus.steps import show_body
from theories.foundations.calculus.tactics import take_limit
from theories.foundations.inequalities import quotient_le_quotient

theory = Theory("The frequency of a repairable component", uses=[frequencies.theory, breakdowns.theory])

_DOWN = Lambda(t, down)


@theory.theorem(
    given=[prob_space(p), exp_cycles(p, X, pair(c, r)), c + r > 0], shows=fails_at_rate(p, _DOWN, c)
)
def fails_at_rate_of_exp_cycles(proof: Proof) -> None:
    """The chance of failing within x, and that of not being mended again by then, squeeze the frequency."""
    show_body(proof)
    proof.fix(t)
    proof.assume()
    show_body(proof)
    entered, continuous = proof.parts()
    fails, stays, rate = 1 - exp(-(c * x)), exp(-(r * x)), entering(_DOWN) / x
    low, high = fails / x * stays * prob(p, up), fails / x * prob(p, up)
    with entered.claim(And(low <= rate, rate <= high), fixing=[x], given=[x > 0]) as each:
        later = union_avail_events(p, X, t + x)
        found = each.use(prob_breakdown_bounds(m=pair(c, r)))
        same = each.derive(up - later == _DOWN(t + x) - down, up <= p_space(p), only=[])
        rates = [each.derive(pick(pair(c, r)) == value, alone=True) for pick, value in ((FST, c), (SND, r))]
        least, most = (
            bound.conclusion.args for bound in derived.split(each.know(each.rewritten(found, same, *rates)))
        )
        each.rewrite(each.identity(low, least[0] / x), each.identity(high, most[1] / x))
        each.by(
            *(each.use(quotient_le_quotient(d=x, r=a, x=b)) for a, b in (least, most)), alone=True, depth=0
        )
    (between,) = entered.forget(each.qed())
    entered.use(up_is_event(m=pair(c, r)))
    entered.rewrite(entered.derive(1 - prob(p, down) == prob(p, up), prob_compl(A=up)))
    entered.know(failing_soon())
    take_limit(entered, Lambda(x, stays), SOON, equals=1)
    for bound in low, high:
        with entered.claim(tends_to(Lambda(x, bound), SOON, c * prob(p, up))) as block:
            by_limit_algebra(block, Lambda(x, bound))
    have_eventually(entered, x, SOON, And(low <= rate, rate <= high), at(between, x))
    entered.use(
        tends_to_squeeze(f=Lambda(x, low), g=Lambda(x, high), h=Lambda(x, rate), F=SOON, l=c * prob(p, up))
    )
    formula = prob_down_of_exp_cycles(t=t + x)
    model = Lambda(x, formula.conclusion.args[1].args[1])
    continuous.rewrite(continuous.use(prob_down_of_exp_cycles()))
    take_limit(continuous, model, SOON, equals=continuous.goal.args[2])
    by_limit_algebra(continuous, model, formula)
