"""Drive-by-wire and the shuffle-exchange network, with exponential lifetimes and their figures.

Each system's reliability is first proved for all rates, and then enclosed at the rates of its model
file. A warm spare has a dormant life (SCd, Ysd, Zsd) and an active life counted from the switch-over
(SC, Ys, Zs). The paper gives the network's rates and the dormancy factors; it shows its results as
plots only, so the times are ours, as are the rates of the drive-by-wire system.

Main results: `rel_drive_by_wire_of_exp_dist`, `rel_sen_between_of_exp_dist`,
`rel_shuffle_exchange_of_exp_dist`.
Reference: Y. Elderhalli, O. Hasan and S. Tahar, "A Formally Verified HOL Algebra for Dynamic
Reliability Block Diagrams", Concordia University, 2019.
"""

from collections.abc import Mapping
from fractions import Fraction
from functools import reduce
from operator import mul

from theories.prelude import *
from case_studies import drive_by_wire, models, shuffle_exchange
from case_studies.drive_by_wire import BCU, BS, EF, PC, Q_DBW, TF, TS, SCd, rel_drive_by_wire
from case_studies.shuffle_exchange import L1, L2, Q_SEN, SEN_between, Ysd, Zsd, rel_sen_between
from formal.kernel import free_variables
from formal.models import Exponential, Model, failure_logic
from theories.dynamic_diagrams import warm_spares
from theories.dynamic_diagrams.exponential_spares import A, alpha, exponential, lam, rel_of_exp_dist, survival
from theories.dynamic_diagrams.operators import TIME, Xd, Y, Z
from theories.dynamic_diagrams.reliability import DRBD_event, Rel
from theories.dynamic_diagrams.structures import all_work, independent_blocks
from theories.dynamic_diagrams.warm_spares import active_failure, rel_warm_spare_of_exp_dist, warm_hypotheses
from theories.dynamic_diagrams.warm_spares import warm_pair, warm_reliability

theory = Theory(
    "Systems with exponential spares",
    uses=[drive_by_wire.theory, shuffle_exchange.theory, warm_spares.theory],
)

SC, Ys, Zs = Vars("SC Ys Zs", TIME)


def _rate(model: Model, name: str, *, dormant: bool = False) -> Fraction:
    component = model.components[name]
    assert isinstance(component.law, Exponential)
    rate = (component.law.rate * component.dormancy if dormant else component.law.rate).value
    assert rate is not None
    return rate


def _figures(
    name: str, what: str, general: Lemma, values: Mapping[Term, Term], digits: Mapping[int, str]
) -> None:
    """State, for each time, that the reliability in a general theorem has these digits at these values."""
    for hours, figure in digits.items():
        _figure(
            f"{name}_at_{hours}_hours",
            f"{what} after {hours:,} hours.",
            general,
            {**values, t: real(hours)},
            figure,
        )


def _figure(name: str, doc: str, general: Lemma, values: Mapping[Term, Term], digits: str) -> None:
    def script(proof: Proof) -> None:
        proof.by_numerics(proof.use(general(**{each.data: value for each, value in values.items()})))

    script.__doc__ = doc
    given = [each for each in (substitute(each, values) for each in general.given) if free_variables(each)]
    shows = approximately(substitute(general.shows.args[0], values), digits)
    theory.theorem(name=name, given=given, shows=shows)(script)


_SINGLE = TF, EF, BCU, TS, BS
_SINGLE_RATES = Vars("tf ef bcu ts bs", REAL)
_CONTROL = warm_pair(PC, SCd, SC)
_SCA = active_failure(PC, SCd, SC)


@theory.theorem(
    given=[
        *independent_events(to_term([DRBD_event(p, block, t) for block in (TF, EF, BCU, _CONTROL, TS, BS)])),
        *(each for block in zip(_SINGLE, _SINGLE_RATES, strict=True) for each in exponential(*block)),
        *warm_hypotheses((PC, SCd, SC), (lam, delta, alpha)),
        alpha != lam + delta,
        t >= 0,
    ],
    shows=Rel(p, Q_DBW(TF, EF, BCU, PC, _SCA, SCd, TS, BS), t)
    == reduce(mul, map(survival, _SINGLE_RATES)) * warm_reliability(lam, alpha, delta),
)
def rel_drive_by_wire_of_exp_dist(proof: Proof) -> None:
    """Drive-by-wire for all rates: λ is the control unit's, and α and δ are its spare's."""
    blocks = [proof.use(rel_of_exp_dist(X=X, c=c)) for X, c in zip(_SINGLE, _SINGLE_RATES, strict=True)]
    control = proof.use(rel_warm_spare_of_exp_dist(Y=PC, Xd=SCd, A=SC))
    proof.by_algebra(proof.use(rel_drive_by_wire(SCa=_SCA)), control, *blocks)


def _all_exponential(blocks: Term, rate: Term) -> Term:
    return every(Lambda(X, And(*exponential(X, rate))), blocks)


@theory.theorem(
    given=[prob_space(p), _all_exponential(Xs, lam), t >= 0], shows=all_work(Xs) == survival(length(Xs) * lam)
)
def all_work_of_exp_dist(proof: Proof) -> None:
    """The rates of blocks in series add up."""
    empty, step = proof.induct(Xs, X)
    empty.by(exp_zero)
    rest = -(length(Xs) * lam * t)
    step.by(rel_of_exp_dist, exp_of_sum(z=-(length(cons(X, Xs)) * lam * t), x=-(lam * t), y=rest))


def _network(source: Term, destination: Term) -> list[Term]:
    paths = [each for path in (L1, L2) for each in (length(path) == n, _all_exponential(path, lam))]
    return [*independent_blocks(cons(source, cons(destination, append(L1, L2)))), *paths, t >= 0]


def _by_paths(proof: Proof, source: Term, destination: Term, *ends: Theorem) -> None:
    paths = [proof.use(all_work_of_exp_dist(Xs=path)) for path in (L1, L2)]
    lengths = [proof.derive(length(path) == n) for path in (L1, L2)]
    network = proof.use(rel_sen_between(Y=source, Z=destination))
    proof.by_algebra(Q_SEN, network, *ends, *paths, *lengths)


_SOME_PATH = 1 - (1 - survival(n * lam)) ** 2


@theory.theorem(
    given=[*_network(Y, Z), *exponential(Y, lam), *exponential(Z, lam)],
    shows=Rel(p, SEN_between(Y, L1, L2, Z), t) == survival(lam) ** 2 * _SOME_PATH,
)
def rel_sen_between_of_exp_dist(proof: Proof) -> None:
    """The network without spares, for paths of n switches and a common rate λ."""
    _by_paths(proof, Y, Z, *[proof.use(rel_of_exp_dist, X=end) for end in (Y, Z)])


_ENDS = (Y, Ysd, Ys), (Z, Zsd, Zs)
_SOURCE, _DESTINATION = (warm_pair(*end) for end in _ENDS)


@theory.theorem(
    given=[
        *_network(_SOURCE, _DESTINATION),
        *(each for end in _ENDS for each in warm_hypotheses(end, (lam, delta, alpha))),
        alpha != lam + delta,
    ],
    shows=Rel(p, Q_SEN(Y, active_failure(*_ENDS[0]), Ysd, L1, L2, Z, active_failure(*_ENDS[1]), Zsd), t)
    == warm_reliability(lam, alpha, delta) ** 2 * _SOME_PATH,
)
def rel_shuffle_exchange_of_exp_dist(proof: Proof) -> None:
    """The network with spares, whose rates are α when active and δ when dormant."""
    ends = [proof.use(rel_warm_spare_of_exp_dist(Y=Y, Xd=Xd, A=A)) for Y, Xd, A in _ENDS]
    _by_paths(proof, _SOURCE, _DESTINATION, *ends)


def _spare_rates(model: Model, main: str, spare: str) -> dict[Term, Term]:
    rates = _rate(model, main), _rate(model, spare), _rate(model, spare, dormant=True)
    return dict(zip((lam, alpha, delta), map(real, rates), strict=True))


def _path(model: Model) -> dict[Term, Term]:
    return {n: to_term(len(model.gates["L1"].inputs)), lam: real(_rate(model, "A1"))}


_dbw, _sen, _bare = (
    failure_logic(models.load(each)) for each in ("drive_by_wire", "sen_plus", "sen_plus_no_spares")
)
_control, _switch = _spare_rates(_dbw, "PC", "SC"), _spare_rates(_sen, "Y", "Ys")
_others = {rate: real(_rate(_dbw, block.data)) for block, rate in zip(_SINGLE, _SINGLE_RATES, strict=True)}

_figures(
    "spared_control_unit",
    "The reliability of the control unit with its spare",
    rel_warm_spare_of_exp_dist,
    {**_control, Y: PC, Xd: SCd, A: SC},
    {1000: "0.998555456578006", 10_000: "0.896088563453016"},
)
_figures(
    "drive_by_wire",
    "The reliability of the drive-by-wire system",
    rel_drive_by_wire_of_exp_dist,
    _control | _others,
    {1000: "0.937587129070591", 10_000: "0.477249421871125"},
)
_figures(
    "spared_switch",
    "The reliability of an end switch with its spare",
    rel_warm_spare_of_exp_dist,
    {**_switch, Xd: Ysd, A: Ys},
    {
        1000: "0.999945383487162",
        10_000: "0.994870245430273",
        50_000: "0.902339153034101",
        100_000: "0.717963015905070",
    },
)
_figures(
    "sen_without_spares",
    "The reliability of the network without spares",
    rel_sen_between_of_exp_dist,
    _path(_bare),
    {
        1000: "0.958770100059934",
        10_000: "0.297224506482847",
        50_000: "2.46778208796171e-4",
        100_000: "3.04599577755168e-8",
    },
)
_figures(
    "sen_with_spares",
    "The reliability of the network with spares",
    rel_shuffle_exchange_of_exp_dist,
    _switch | _path(_sen),
    {
        1000: "0.978031698744134",
        10_000: "0.359315866803996",
        50_000: "5.46186414653589e-4",
        100_000: "1.16017207306519e-7",
    },
)
