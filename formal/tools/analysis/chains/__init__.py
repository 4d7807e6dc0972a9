"""Markov chains of guarded commands: their states, and theorems about a process that moves by them.

>>> from formal.tactics import real
>>> failed = variable(0)
>>> fails, is_mended = Command(failed == 0, real("1e-3"), {0: 1}), Command(failed == 1, 1, {0: 0})
>>> unit = Chain([fails, is_mended], down=failed == 1)
>>> round(float(explore(unit).long_run_probability().upper), 12)
0.000999000999
"""

from formal.tools.analysis.chains.chain import Chain, Command, variable
from formal.tools.analysis.chains.exploring import BadProposal, explore
from formal.tools.analysis.chains.formulas import Formula, long_run_formula, mean_time_formula
from formal.tools.analysis.chains.space import Enclosure, Incomplete, Infinite, StateSpace

__all__ = [
    "BadProposal", "Chain", "Command", "Enclosure", "Formula", "Incomplete", "Infinite", "StateSpace",
    "explore", "long_run_formula", "mean_time_formula", "variable",
]  # fmt: skip
