"""An override cannot bring in a tie that the reader would have refused."""

import pytest

from formal.models import ModelError, loads, override

EXCLUSIVE = "toplevel T;\nT pand-excl A B;\nA lambda=1;\nB lambda=2;\n"


def test_two_fixed_probabilities_under_a_priority_gate_are_refused():
    model = override(loads(EXCLUSIVE, "galileo"), ["A.probability=0.5"])
    with pytest.raises(ModelError, match="cannot set B to a fixed probability"):
        override(model, ["B.probability=0.5"])
