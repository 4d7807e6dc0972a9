"""The probability of a consequence path: one theorem for any answers over any diagrams.

The paper's fifteen cases (types A, B and C) choose among four kinds of box: a series or a parallel
subsystem, answered YES or NO. Each kind has its own list of subsystems, of any length. All blocks of
all subsystems on the path are assumed independent, so no block is shared. Theorems 13 and 24 were
not legible in the text used, and are read from the paper's equations and the authors' script.

Main definitions: `answered_boxes`, `path_formula`, `SS_series_YES` and its three siblings.
Main results: `prob_path_of_indep`, `prob_path_of_all_four_kinds`.
Reference: M. Abdelghany and S. Tahar, "Formalization of RBD-based Cause Consequence Analysis in HOL", 2021.
"""

from collections.abc import Callable
from functools import reduce
from operator import mul
from typing import NamedTuple

from theories.prelude import *
from formal.kernel import constructors
from theories.block_diagrams.diagrams import RBD, in_parallel, rbd_blocks, rbd_formula, rbd_list_meaning
from theories.block_diagrams.diagrams import rbd_struct
from theories.block_diagrams.structures import LL, parallel_of, series_of
from theories.cause_consequence import boxes
from theories.cause_consequence.boxes import CONSEQ_PATH, DECISION_BOX, NO, YES, answer_weight
from theories.cause_consequence.boxes import prob_decision_box_of_indep
from theories.foundations.event_lists import EVENTS
from theories.foundations.grouping import prob_of_stands_for, stands_for, stands_for_inter, stands_for_space

theory = Theory("Consequence paths", uses=[boxes.theory])

E13 = Erratum(
    "E13",
    printed="The blocks of all the subsystems on the path are independent. The paper's statement is right.",
    fault="The authors' script proves it under a stronger hypothesis: that the blocks together with their "
    "complements are independent. That holds only if those blocks have reliability 0 or 1, so the script's "
    "form does not cover the case study. Theorems 10 and 13 are not affected.",
    correction="None to the paper: its statement is proved here as printed.",
    origin="The script only, which was read and not run.",
)

QUESTION = datatype("Answered", lambda _: {"answered": {"answer_given": INT, "subsystem": RBD}})
answered, _, (answer_given, subsystem) = constructors(QUESTION)[0]
b, (bs, cs) = Var("b", QUESTION), Vars("bs cs", List(QUESTION))  # a decision box, and lists of them
_box = DECISION_BOX(p, answer_given(b), rbd_struct(p, subsystem(b)))

answered_boxes = theory.recursive(
    "answered_boxes",
    [SPACE, bs.sort, EVENTS],
    lambda each: [each(p, []) == [], each(p, cons(b, bs)) == cons(_box, each(p, bs))],
    "The decision box of each subsystem, with its answer.",
)
path_blocks = theory.recursive(
    "path_blocks",
    [bs.sort, EVENTS],
    lambda each: [each([]) == [], each(cons(b, bs)) == append(rbd_blocks(subsystem(b)), each(bs))],
    "The blocks of all the subsystems on a path.",
)
path_formula = theory.recursive(
    "path_formula",
    [SPACE, bs.sort, REAL],
    lambda each: [
        each(p, []) == 1,
        each(p, cons(b, bs)) == answer_weight(answer_given(b), rbd_formula(p, subsystem(b))) * each(p, bs),
    ],
    "The product of r for each YES and 1 − r for each NO, where r is the subsystem's formula.",
)
_path = CONSEQ_PATH(p, answered_boxes(p, bs))


@theory.theorem(
    given=independent_events(path_blocks(bs)),
    shows=And(stands_for(p, _path, path_blocks(bs)), prob(p, _path) == path_formula(p, bs)),
)
def path_stands_for_blocks(proof: Proof) -> None:
    """A path stands for its blocks in any independent list, and has the probability of its formula."""
    empty, step = proof.induct(bs, b)
    empty.by(stands_for_space)
    groups = {"L": rbd_blocks(subsystem(b)), "M": path_blocks(bs)}
    step.use(mutual_indep_of_append(**groups))
    step.use(prob_decision_box_of_indep, k=answer_given(b))
    step.use(stands_for_inter(A=_box, B=inter_list(p, answered_boxes(p, bs)), **groups))
    step.use(prob_of_stands_for(A=_box, B=inter_list(p, answered_boxes(p, bs)), **groups))


@theory.theorem(given=independent_events(path_blocks(bs)), shows=prob(p, _path) == path_formula(p, bs))
def prob_path_of_indep(proof: Proof) -> None:
    """A path of any answers, over any diagrams of independent blocks, has the product of their weights."""
    proof.by(path_stands_for_blocks)


@theory.theorem(
    shows=And(
        answered_boxes(p, append(bs, cs)) == append(answered_boxes(p, bs), answered_boxes(p, cs)),
        path_blocks(append(bs, cs)) == append(path_blocks(bs), path_blocks(cs)),
        path_formula(p, append(bs, cs)) == path_formula(p, bs) * path_formula(p, cs),
    )
)
def path_of_append(proof: Proof) -> None:
    """One stretch of a path after another."""
    proof.by_induction(bs, append_assoc, depth=1)


class _Kind(NamedTuple):
    """The subsystems of one kind: their variable, their boxes as data and as events, and their factor."""

    groups: Term
    data: Term
    boxes: Term
    factor: Term
    meaning: Lemma


def _kind(shape: str, answer: int, variable: str) -> _Kind:
    name, groups, blocks = f"SS_{shape}_{'YES' if answer else 'NO'}", Var(variable, LL.sort), list_prob(p, L)
    diagram, r = (
        (series_of(L), list_prod(blocks)) if shape == "series" else (parallel_of(L), in_parallel(blocks))
    )
    symbol = theory.definition(
        name,
        [p, LL],
        list_map(Lambda(L, DECISION_BOX(p, answer, rbd_struct(p, diagram))), LL),
        f"For each list of blocks, the box that their {shape} {'works' if answer else 'has failed'}.",
    )
    data = list_map(Lambda(L, answered(answer, diagram)), groups)
    factor = prod_over(Lambda(L, r if answer == YES else 1 - r), groups)
    facts = And(
        answered_boxes(p, data) == symbol(p, groups),
        path_blocks(data) == flat(groups),
        path_formula(p, data) == factor,
    )

    @theory.theorem(shows=facts, name=f"{name.lower()}_meaning")
    def meaning(proof: Proof) -> None:
        """The boxes, the blocks and the factor of this kind of subsystem."""
        _, step = proof.induct(groups, L)
        step.by(rbd_list_meaning)

    return _Kind(groups, data, symbol(p, groups), factor, meaning)


SY, SN = _kind("series", YES, "SY"), _kind("series", NO, "SN")
PY, PN = _kind("parallel", YES, "PY"), _kind("parallel", NO, "PN")


def _joined(lists: list[Term]) -> Term:
    return reduce(lambda rest, first: append(first, rest), reversed(lists))


def _corollary(number: int, *kinds: _Kind) -> Callable[[Callable[[], None]], Lemma]:
    """Theorem `number` of the paper: the general theorem, for a path of these kinds of boxes in turn."""

    def state(described: Callable[[], None]) -> Lemma:
        def script(proof: Proof) -> None:
            data, rules = _joined([kind.data for kind in kinds]), [kind.meaning for kind in kinds]
            for term in answered_boxes(p, data), path_blocks(data), path_formula(p, data):
                proof.know(proof.equation(term, path_of_append, *rules))
            proof.use(prob_path_of_indep(bs=data))

        script.__doc__ = described.__doc__
        lemma = theory.theorem(
            given=independent_events(_joined([flat(kind.groups) for kind in kinds])),
            shows=prob(p, CONSEQ_PATH(p, _joined([kind.boxes for kind in kinds])))
            == reduce(mul, [kind.factor for kind in kinds]),
            name=described.__name__,
        )(script)
        theory.result(f"ccd.thm{number}", lemma, erratum=E13 if number not in (10, 13) else None)
        return lemma

    return state


@_corollary(10, SY)
def prob_path_of_series_yes() -> None:
    """Type A1: a path of series subsystems that work."""


@_corollary(11, SN)
def prob_path_of_series_no() -> None:
    """Type A2: a path of series subsystems that have failed."""


@_corollary(12, SY, SN)
def prob_path_of_series_yes_no() -> None:
    """Type A3: a path of series subsystems with either answer."""


@_corollary(13, PY)
def prob_path_of_parallel_yes() -> None:
    """Type B1: a path of parallel subsystems that work."""


@_corollary(14, PN)
def prob_path_of_parallel_no() -> None:
    """Type B2: a path of parallel subsystems that have failed."""


@_corollary(15, PY, PN)
def prob_path_of_parallel_yes_no() -> None:
    """Type B3: a path of parallel subsystems with either answer."""


@_corollary(16, SY, PY)
def prob_path_of_series_yes_parallel_yes() -> None:
    """Type C1: a path of series subsystems that work, and parallel subsystems that work."""


@_corollary(17, SN, PN)
def prob_path_of_series_no_parallel_no() -> None:
    """Type C2: a path of series subsystems that have failed, and parallel subsystems that have failed."""


@_corollary(18, SY, PN)
def prob_path_of_series_yes_parallel_no() -> None:
    """Type C3: a path of series subsystems that work, and parallel subsystems that have failed."""


@_corollary(19, SN, PY)
def prob_path_of_series_no_parallel_yes() -> None:
    """Type C4: a path of series subsystems that have failed, and parallel subsystems that work."""


@_corollary(20, SY, SN, PY)
def prob_path_of_series_yes_no_parallel_yes() -> None:
    """Type C5: a path of series subsystems with either answer, and parallel subsystems that work."""


@_corollary(21, SY, SN, PN)
def prob_path_of_series_yes_no_parallel_no() -> None:
    """Type C6: a path of series subsystems with either answer, and parallel subsystems that have failed."""


@_corollary(22, SY, PY, PN)
def prob_path_of_series_yes_parallel_yes_no() -> None:
    """Type C7: a path of series subsystems that work, and parallel subsystems with either answer."""


@_corollary(23, SN, PY, PN)
def prob_path_of_series_no_parallel_yes_no() -> None:
    """Type C8: a path of series subsystems that have failed, and parallel subsystems with either answer."""


@_corollary(24, SY, SN, PY, PN)
def prob_path_of_all_four_kinds() -> None:
    """Type C9: a path of series subsystems with either answer, and parallel subsystems with either answer."""
