"""The explanation of a chain says what each variable of its state stands for."""

import formal
from formal.tools.reports.explain import derivations

SHARED_SPARE = """toplevel T; T and G H; G wsp Left Spare; H wsp Right Spare; F pdep=0.5 Left Right;
Left lambda=1 dorm=1; Right lambda=2 dorm=1; Spare lambda=3 dorm=0.5;"""


def test_a_variable_is_named_by_its_component_or_gate():
    (found,) = derivations(formal.analyze(formal.loads(SHARED_SPARE), 1))
    titles = " ".join(step.title for step in found.steps)
    assert "Left is down" in titles and "the input that G uses" in titles and " at 0x" not in titles
