"""The dynamic parts of a model: spares, priority gates and the after operator.

Each part is independent of the rest of the model, and so enters its analysis as one event. Where the
inputs of every gate in it are independent, its probability is a theorem. With a Weibull lifetime it is
computed by quadrature, and the part says why. All others are left to `markov`.
"""

from formal.tools.analysis.dynamic.part import Part, TooLarge
from formal.tools.analysis.dynamic.solving import dynamic_parts

__all__ = ["Part", "TooLarge", "dynamic_parts"]
