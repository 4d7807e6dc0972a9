import math

import pytest

from formal.models import Exponential, ModelError, Repairable, Varying, Weibull, load, loads, override
from formal.models.nodes import ShiftedWeibull

from .oracle import outcome_values, probability

T = "<system-mission-time/>"
XINCLUDE = 'xmlns:xi="http://www.w3.org/2001/XInclude"'


def floats(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


def event(name, expression):
    return f'<define-basic-event name="{name}">{expression}</define-basic-event>'


def document(expression="<float value='0.5'/>", more="", formula='<event name="A"/>'):
    return f"""<opsa-mef {XINCLUDE}><define-fault-tree name="F">
<define-gate name="top">{formula}</define-gate>
{event("A", expression)}</define-fault-tree>
{more}</opsa-mef>"""


@pytest.mark.parametrize(
    ("expression", "law"),
    [
        (f"<exponential>{floats(1e-5)}{T}</exponential>", Exponential),
        (f"<Weibull>{floats(1e4, 2, 0)}{T}</Weibull>", Weibull),
        (f"<GLM>{floats(0, 1e-3, 0.1)}{T}</GLM>", Repairable),
        (f"<Weibull>{floats(1e4, 2, 5)}{T}</Weibull>", ShiftedWeibull),
        (f"<exponential><div>{T}{floats(1e9)}</div>{T}</exponential>", Varying),
    ],
)
def test_lifetimes_are_recognised(expression, law):
    assert type(loads(document(expression)).components["A"].law) is law


def test_a_lifetime_is_recognised_through_parameters():
    values = {
        "q": '<exponential><parameter name="rate"/><parameter name="mission"/></exponential>',
        "rate": floats(1),
        "mission": T,
    }
    more = "".join(f'<define-parameter name="{n}">{value}</define-parameter>' for n, value in values.items())
    model = loads(document('<parameter name="q"/>', more))
    assert type(model.components["A"].law) is Exponential
    assert probability(override(model, ["rate=2"]), t=1) == pytest.approx(1 - math.exp(-2))
    for name in ("q", "mission"):
        with pytest.raises(ModelError, match="change it in the file"):
            override(model, {name: 0.5})


def periodic(*values):
    return f"<periodic-test>{floats(*values)}{T}</periodic-test>"


# The values are SCRAM 0.16.2's, at 8760 hours.
SCRAM = [
    (periodic(1e-4, 700, 100), 0.0256649),
    (periodic(1e-3, 0.02, 700, 100), 0.211888),
    (periodic(2e-3, 2e-3, 700, 100), 0.601175),
    (periodic(1e-3, 2e-3, 0.02, 700, 100, 0.05, 10, 1, 0.9, 0.1), 0.290174),
    (periodic(1e-3, 2e-3, 1e-3, 700, 100, 0.05, 300, 0, 0.6, 0.1), 0.931855),
    (periodic(1e-3, 2e-3, 1e-3, 700, 100, 0.05, 300, 1, 1, 0), 0.690958),
    (periodic(1e-2, 1e-4, 2e-3, 3000, 100, 0.3, 20, 1, 0.8, 0.7), 0.999694),
    (periodic(1e-3, 0, 1e-3, 900, 8000, 0, 5, 1, 0.5, 0), 0.822473),
    (periodic(5e-4, 1e-4, 1e-3, 900, 0, 0.01, 5, 1, 0.5, 0), 0.541807),
    (f"<GLM>{floats(0.3, 1e-5, 1e-4)}{T}</GLM>", 0.170681),
    (f"<Weibull>{floats(2e4, 1.5, 500)}{T}</Weibull>", 0.233112),
    (f"<lognormal-deviate>{floats(-10, 1)}</lognormal-deviate>", 7.48518e-05),
    (f"<lognormal-deviate>{floats(2e-3, 2, 0.95)}</lognormal-deviate>", 0.002),
    (f"<gamma-deviate>{floats(2, 0.01)}</gamma-deviate>", 0.02),
    (f"<beta-deviate>{floats(3, 400)}</beta-deviate>", 0.00744417),
    (f"<histogram>{floats(0)}<bin>{floats(0.1, 2)}</bin><bin>{floats(0.5, 4)}</bin></histogram>", 0.216667),
    (f"<sub>{floats(0.9, 0.2, 0.1)}</sub>", 0.6),
    (f"<div>{floats(6, 4, 5)}</div>", 0.3),
    (f"<tanh><log10>{floats(3)}</log10></tanh>", 0.443935),
    (f"<switch><case>{floats(0, 0.1)}</case><case>{floats(1, 0.2)}</case>{floats(0.3)}</switch>", 0.2),
]


@pytest.mark.parametrize(("expression", "expected"), SCRAM, ids=range(len(SCRAM)))
def test_expressions_agree_with_scram(expression, expected):
    assert probability(loads(document(expression))) == pytest.approx(expected, rel=1e-5)


def test_a_periodic_test_before_and_at_a_test():
    model = loads(document(periodic(1e-3, 100, 50)))
    for time, exposed in ((20, 20), (50, 50), (60, 10), (250, 100)):
        assert probability(model, t=time) == pytest.approx(1 - math.exp(-1e-3 * exposed))


def test_ranges_hold_under_overrides():
    spread = f'<normal-deviate>{floats(0.5)}<parameter name="s"/></normal-deviate>'
    model = loads(document(spread, f'<define-parameter name="s">{floats(0.1)}</define-parameter>'))
    with pytest.raises(ModelError, match="line 3: the standard deviation -1 is not positive"):
        override(model, ["s=-1"])


def tree(start, more=""):
    return f"""<define-initiating-event name="I" event-tree="E"/><define-event-tree name="E">{more}
<define-functional-event name="F"/><define-sequence name="S"/><initial-state>{start}</initial-state>
</define-event-tree>"""


END = '<sequence name="S"/>'
COLLECT = '<collect-formula><gate name="top"/></collect-formula>'
LINK = '<define-sequence name="L"><event-tree name="E"/></define-sequence>'


def test_a_parameter_that_chose_an_instruction_cannot_be_overridden():
    values = '<define-parameter name="p"><parameter name="q"/></define-parameter>'
    values += f'<define-parameter name="q">{floats(1)}'
    model = loads(
        document(more=f"{values}</define-parameter>" + tree(f'<if><parameter name="p"/>{COLLECT}</if>{END}'))
    )
    assert outcome_values(model) == {("I", "S"): 0.5}
    with pytest.raises(ModelError, match="decides how"):
        override(model, ["q=0"])


def test_a_house_event_set_on_a_path_outlasts_an_override():
    setting = '<set-house-event name="H"><constant value="false"/></set-house-event>'
    more = '<define-house-event name="H"/>' + tree(setting + COLLECT + END)
    model = override(
        loads(document(more=more, formula='<or><event name="A"/><event name="H"/></or>')), {"H": True}
    )
    assert (probability(model), outcome_values(model)) == (1, {("I", "S"): 0.5})


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (document(floats("0,5")), 3, "decimals with a point"),
        (document(floats("1e-999999999")), 3, "past the limit"),
        (document("0.5"), 3, "stray text '0.5'"),
        (document('<float valeu="1"/>'), 3, "did you mean value?"),
        (document(floats(0.1, 0.2)), 3, "must hold 0 or 1"),
        (document(f"<exponential>{floats(1)}</exponential>"), 3, "must hold 2"),
        (document(f"<exponential>{floats(-1)}{T}</exponential>"), 3, "negative"),
        (document(f"<log>{floats(0)}</log>"), 3, "undefined"),
        (document('<extern-function name="f"/>'), 3, "external functions are not supported"),
        (document(formula='<gate name="A"/>'), 2, "used as a gate, but is a basic event"),
        (document(formula='<not><event name="A"/><event name="top"/></not>'), 2, "cycle"),
        (document(formula="<not>" * 150 + '<event name="A"/>' + "</not>" * 150), 2, "nested past the limit"),
        (
            document(formula="<not>" * 9000 + '<event name="A"/>' + "</not>" * 9000),
            2,
            "nested past the limit",
        ),
        (document(more='<define-alignment name="x"/>'), 4, "alignments and phases are not supported"),
        (document(more=tree('<set-gate name="top"/>' + END)), 5, "not supported: <set-gate>"),
        (document(more=tree('<sequence name="L"/>', LINK)), 4, "form a cycle"),
        (
            document(more=tree(f'<if><bool value="false"/><rule name="R"/></if>{END}')),
            5,
            "rule R is used but not",
        ),
        (document(more=tree(f"<if>{T}{COLLECT}</if>{END}")), 5, "depends on the time"),
        (document(more='<xi:include href="../other.xml"/>'), 4, "outside the model's folder"),
        (document(more='<xi:include href="file:other.xml"/>'), 4, "outside the model's folder"),
        (document(more='<xi:include href="m.xml"/>'), 4, "cycle"),
        (document(more='<xi:include href="absent.xml"/>'), 4, "does not exist"),
        (
            '<!DOCTYPE opsa-mef [\n<!ENTITY x "0.5">]>' + document(floats("&x;")),
            2,
            "entities are not supported",
        ),
        (
            '<!DOCTYPE opsa-mef [<!ENTITY x SYSTEM "m.xml">]>' + document(more="&x;"),
            1,
            "entities are not supported",
        ),
        ('<!DOCTYPE opsa-mef SYSTEM "m.dtd">' + document(floats("0.&x;5")), 1, "entities are not supported"),
        ("<html/>", 1, "not <opsa-mef>"),
        ("", 1, "not well-formed"),
    ],
    ids=lambda value: str(value)[-25:],
)
def test_errors(refusal, text, line, cause):
    found_line, found_cause = refusal("m.xml", text)
    assert cause in found_cause
    assert found_line == line


def test_a_tree_whose_paths_double_at_each_branch_is_refused(refusal, monkeypatch):
    monkeypatch.setattr("formal.models.formats.openpsa.event_trees.MAX_PATHS", 1000)
    branches = "".join(
        f'<define-functional-event name="F{i}"/><define-branch name="B{i}"><fork functional-event="F{i}">'
        + "".join(f'<path state="{state}"><branch name="B{i + 1}"/></path>' for state in "ab")
        + "</fork></define-branch>"
        for i in range(60)
    )
    text = document(
        more=tree('<branch name="B0"/>', f'{branches}<define-branch name="B60">{END}</define-branch>')
    )
    assert "past the limit of 1,000 paths" in refusal("m.xml", text)[1]


@pytest.mark.parametrize(
    "include",
    [
        '<xi:include href="data/b.xml" xpointer="xpointer(/opsa-mef/*)"/>',
        '<xi:include href="data/b.xml"/>',
        '<include file="data/b.xml"/>',
    ],
)
def test_includes_keep_their_own_file_and_line(write, include):
    data = write(
        "data/b.xml", f"<opsa-mef>\n\n<model-data>{event('B', floats(0.25))}</model-data></opsa-mef>"
    )
    model = load(write("m.xml", document(more=include, formula='<event name="B"/>')))
    assert (probability(model), model.components["B"].place) == (0.25, (str(data), 3))


def test_a_link_out_of_the_folder_is_not_included(write, tmp_path):
    main = write("model/m.xml", document(more='<xi:include href="link.xml"/>'))
    (tmp_path / "model/link.xml").symlink_to(write("outside.xml", "<opsa-mef/>"))
    with pytest.raises(ModelError, match="outside the model's folder"):
        load(main)


@pytest.mark.parametrize(
    ("declared", "saved"),
    [("UTF-8", "utf-8-sig"), ("UTF-8", "utf-16"), ("ISO-8859-1", "latin-1"), ("UTF-16", "utf-16")],
)
def test_encodings(write, declared, saved):
    text = f'<?xml version="1.0" encoding="{declared}"?><!DOCTYPE opsa-mef>' + document().replace(
        '"A"', '"Kühler"'
    )
    assert (
        list(load(write("m.xml", text.encode(saved))).components)
        == list(loads(text).components)
        == ["Kühler"]
    )


def test_lines_past_65535_are_counted(refusal):
    assert refusal("m.xml", document(more="\n" * 70_000 + "<wrong/>\n"))[0] == 70_004
