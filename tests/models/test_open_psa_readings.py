"""What the Open-PSA reader decides, says, and reads beyond SCRAM."""

import itertools
import math
import re

import pytest

from formal.models import ModelError, dumps, loads, override
from theories.analysis import analyze

from .oracle import outcome_values, probability
from .test_open_psa import COLLECT, END, T, document, event, floats, tree

A, B = '<basic-event name="A"/>', '<basic-event name="B"/>'
EVENT_B = event("B", floats(0.2))


def collect(formula):
    return f"<collect-formula>{formula}</collect-formula>"


def factor(*values):
    return "".join(f"<collect-expression>{floats(value)}</collect-expression>" for value in values)


def fork(*bodies):
    paths = "".join(f'<path state="s{i}">{body}</path>' for i, body in enumerate(bodies))
    return f'<fork functional-event="F">{paths}</fork>'


def parameter(value, unit=""):
    return f'<define-parameter name="p" unit="{unit}">{floats(value)}</define-parameter>'


def started(name, held=""):
    return f'<define-initiating-event name="{name}" event-tree="E">{held}</define-initiating-event>'


def consequence(name, initiator, sequence):
    ends = f'<initiating-event name="{initiator}"/><sequence name="{sequence}"/>'
    return f'<define-consequence name="{name}">{ends}</define-consequence>'


def group(name, *members):
    held = "".join(f'<consequence{"-group" * m.isupper()} name="{m}"/>' for m in members)
    return f'<define-consequence-group name="{name}">{held}</define-consequence-group>'


def common_cause(model, *factors):
    members = "".join(f'<basic-event name="{name}"/>' for name in "XYZ")
    held = "".join(f"<factor>{floats(value)}</factor>" for value in factors)
    return f"""<define-CCF-group name="G" model="{model}"><members>{members}</members>
<distribution>{floats(0.1)}</distribution><factors>{held}</factors></define-CCF-group>"""


def when(test):
    return document(more=tree(f"<if>{test}{COLLECT}</if>{END}"))


@pytest.mark.parametrize(("factors", "expected"), [((), 0.6), ((1,), 0.7), ((2, 0.5), 0.7)])
def test_a_factor_of_one_makes_a_sum_like_any_other(factors, expected):
    start = fork(factor(*factors) + collect(A) + END, collect(B) + END)
    model = loads(document(more=EVENT_B + tree(start)))
    for same in (model, loads(dumps(model))):
        assert outcome_values(same) == pytest.approx({("I", "S"): expected})


@pytest.mark.parametrize(
    ("held", "expected"),
    [
        ('<parameter name="p"/>', 1.5),
        (f"<frequency>{floats(3)}</frequency>", 1.5),
        ('<frequency value="3"/>', 1.5),
        (B, 0.1),
        ('<gate name="top"/>', 0.5),  # the same event as the path collects
    ],
)
def test_initiator_frequencies(held, expected):
    model = loads(document(more=EVENT_B + parameter(3) + started("J", held) + tree(COLLECT + END)))
    assert outcome_values(model) == pytest.approx({("I", "S"): 0.5, ("J", "S"): expected})
    assert len(model.notes) == 1


def test_a_group_of_initiators_starts_a_tree_and_can_be_tested():
    more = """<define-initiating-event name="J"/>
<define-initiating-event-group name="in"><initiating-event name="J"/></define-initiating-event-group>
<define-initiating-event-group name="out" event-tree="E"><initiating-event-group name="in"/>
</define-initiating-event-group>"""
    start = f'<if><test-initiating-event name="in"/>{COLLECT}</if>{END}'
    assert outcome_values(loads(document(more=more + tree(start)))) == {("I", "S"): 1, ("J", "S"): 0.5}


def test_consequences_and_groups_are_proved_sums():
    start = fork(collect(A) + END, collect(B) + END, factor(0.25) + '<sequence name="R"/>')
    more = [
        *(EVENT_B, parameter(3), started("J", '<parameter name="p"/>')),
        tree(start, '<define-sequence name="R"/><define-sequence name="U"/>'),
        *(consequence(*each) for each in ("aIS", "bJS", "cJR", "dJR", "eJU")),
        *(group("G", "a", "b"), group("H", "G", "b", "c", "d", "e")),
    ]
    model = loads(document(more="".join(more)))
    expected = {"a": 0.6, "b": 1.8, "c": 0.75, "d": 0.75, "e": 0, "G": 2.4, "H": 3.15}
    rows = [row for row in analyze(model).sequences if row.initiating_event.startswith("consequence")]
    assert {row.sequence: float(row.probability) for row in rows} == pytest.approx(expected)
    assert all(row.probability.theorem for row in rows)
    assert outcome_values(loads(dumps(model))) == pytest.approx(outcome_values(model))
    assert outcome_values(override(model, ["p=1"]))["consequence groups", "H"] == pytest.approx(1.45)
    assert any("without a frequency counts as 1 (I)" in note for note in model.notes)


@pytest.mark.parametrize("count", range(1, 6))
def test_iff_is_a_chain_and_atleast_may_ask_for_all(count):
    chances = [0.1, 0.2, 0.3, 0.45, 0.85][:count]
    more = "".join(event(f"E{i}", floats(p)) for i, p in enumerate(chances))
    inputs = "".join(f'<event name="E{i}"/>' for i in range(count))
    chained = sum(
        math.prod(p if holds else 1 - p for p, holds in zip(chances, state, strict=True))
        for state in itertools.product([False, True], repeat=count)
        if [*itertools.accumulate(state, lambda a, b: a == b)][-1]
    )
    assert probability(loads(document(more=more, formula=f"<iff>{inputs}</iff>"))) == pytest.approx(chained)
    vote = loads(document(more=more, formula=f'<atleast min="{count}">{inputs}</atleast>'))
    assert probability(vote) == pytest.approx(math.prod(chances))


def test_other_spellings():
    text = document(f"<GLM>{floats(0.3, 1e-5, 1e-4)}{T}</GLM>")
    other = text.replace("opsa-mef", "open-psa").replace("system-", "").replace("GLM", "exponential")
    assert loads(other) == loads(text)
    assert loads(other).notes == ()


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (document(f"<histogram>{floats(0)}<bin>{floats(1, 2)}</bin></histogram>"), 3, "standard's formula"),
        (document(f"<beta-deviate>{floats(1, 2)}</beta-deviate>"), 3, "stands for its mean"),
        (document(f"<lognormal-deviate>{floats(-9, 1)}</lognormal-deviate>"), 3, "of the logarithm"),
        (document(f"<periodic-test>{floats(1, 2, 3)}{T}</periodic-test>"), 3, "just before"),
        (document(f"<mod>{floats(2.5, 2)}</mod>"), 3, "none is rounded"),
        (document(more=parameter(1, "fit")), 4, "unit fit is not converted"),
        (document(more=parameter(1, "days")), 4, "(p in days)"),
        (document('<parameter name="p" unit="years-1"/>', parameter(1)), 3, "unit years-1 is not"),
        (document(f'<abs unit="fit">{floats(1)}</abs>'), 3, "ignored (unit of <abs>)"),
        (document(f'<attributes><attribute name="q" value="1"/></attributes>{floats(1)}'), 3, "no effect"),
        (document(more='<define-house-event name="H"/>'), 4, "is false (H)"),
        (document(more='<define-initiating-event name="J"/>'), 4, "no sequences (J)"),
        (document(more=common_cause("MGL", 0.1)), 4, "last level"),
        (document(more=common_cause("alpha-factor", 0.8, 0.1, 0.1)), 4, "non-staggered"),
        (document(more=tree(fork(END, COLLECT + END))), 5, "other paths (s0 of F)"),
        (document(more=tree(END, '<define-sequence name="U"/>')), 4, "left out (U)"),
        (when('<not><test-initiating-event name="X"/></not>'), 5, "not defined is false (X)"),
        (when('<test-functional-event name="F" state="down"/>'), 5, "always false (down of F)"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_notes(text, line, words):
    assert any(re.match(rf"\D*{line}: ", note) and words in note for note in loads(text).notes)


def test_repeats_are_one_note():
    more = "".join(event(f"E{i}", f"<beta-deviate>{floats(1, 2)}</beta-deviate>") for i in range(50))
    [note] = loads(document(more=more)).notes
    assert note.endswith("(E0, E1, E2 and 47 more)")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (document('<parameter name="p" unit="hours-1"/>', parameter(1, "years-1")), "is used as 'hours-1'"),
        (when('<test-functional-event name="X" state="s0"/>'), "functional event X is used but not"),
        (when('<test-initiating-event name="X"/>'), "initiating event X is used but not"),
        (document(more=tree(END) + consequence("c", "I", "X")), "sequence X is used but not"),
        (document(more=group("G", "x")), "consequence x is used but not"),
        (document(more=group("G", "H") + group("H", "G")), "cycle"),
        (document(more=tree(END) + started("J", '<consequence name="c"/>')), "not supported"),
        (document(more=tree(END) + started("J", '<frequency value="-1"/>')), "negative"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_refusals(text, cause):
    with pytest.raises(ModelError, match=cause) as caught:
        loads(text)
    assert caught.value.line
