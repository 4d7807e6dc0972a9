import random

import pytest

from formal.models import ModelError, loads
from tests.tools.analysis.markov.oracle import Oracle, random_tree
from theories.analysis import analyze


def check(seed):
    tree = random_tree(random.Random(seed), repair=seed % 3 == 0)
    try:
        model = loads(tree.toml())
    except ModelError as error:
        assert "overlap" in error.cause
        return
    oracle = Oracle(tree)
    least, most = oracle.probability(0.4, min), oracle.probability(0.4, max)
    if most - least > 1e-9 * most + 1e-15:
        with pytest.raises(ModelError, match="a race changes the result"):
            analyze(model, 0.4)
    else:
        failure = analyze(model, 0.4).results[0].failure
        assert failure.assurance == "proved"
        assert float(failure) == pytest.approx(least, rel=1e-9, abs=1e-15)


@pytest.mark.parametrize("seed", [*range(70), 93])
def test_random_models_agree_with_every_order_of_the_oracle(seed):
    check(seed)
