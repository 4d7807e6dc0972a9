"""Each public kernel function and proof step has an example, which pytest runs as a doctest."""

import doctest
import inspect

import pytest

from formal import kernel
from formal.tactics.proof import Calculation, Proof

FUNCTIONS = {name: each for name in kernel.__all__ if inspect.isfunction(each := getattr(kernel, name))}
STEPS = {name: each for cls in (Proof, Calculation) for name, each in vars(cls).items() if name[0] != "_"}


@pytest.mark.parametrize("public", [FUNCTIONS, STEPS], ids=["kernel", "proof"])
def test_each_has_an_example_that_names_it_and_shows_a_result(public):
    def is_shown(name):
        examples = doctest.DocTestParser().get_examples(public[name].__doc__ or "")
        return any(name in each.source for each in examples) and any(each.want for each in examples)

    assert public and [name for name in public if not is_shown(name)] == []
