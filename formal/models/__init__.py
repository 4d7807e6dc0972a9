"""Systems as plain immutable data, a way to write them in Python, and a reader for each file format.

>>> pumps = [component(name, rate="1e-3") for name in ("A", "B")]
>>> build(component("valve", probability=0.01) | and_(*pumps), time=100)
<Model top: 3 components, 2 gates>
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .deviates import Deviate, deviate
from .errors import ModelError, Place
from .expr import TIME, Expr, expression, failed, parameter
from .files import load, loads
from .logic import Outcome, class_paths, failure_logic, modules, outcomes
from .model import Model
from .nodes import (
    Chain,
    Component,
    ConsequenceDiagram,
    Coupling,
    Crew,
    Dependency,
    Erlang,
    EventTree,
    Exponential,
    Fixed,
    Gamma,
    Gate,
    Law,
    LogNormal,
    Move,
    Node,
    OutcomeClass,
    Parameter,
    Path,
    ProofTested,
    Repairable,
    Restriction,
    ShiftedWeibull,
    Varying,
    Weibull,
)
from .numbers import exact

if TYPE_CHECKING:
    from .builder import (
        Part,
        after,
        and_,
        atleast,
        build,
        chain,
        common_cause,
        component,
        consequence_diagram,
        crew,
        event_tree,
        gate,
        kofn,
        mutex,
        network,
        not_,
        or_,
        parallel,
        pdep,
        seq,
        series,
        spare,
    )
    from .formats.toml_writer import dumps
    from .overrides import override
else:

    def __getattr__(name):
        """What builds, changes or writes a model is imported on first use: reading needs none of it."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = {"dumps": "formats.toml_writer", "override": "overrides"}.get(name, "builder")
        return globals().setdefault(name, getattr(import_module(f"{__name__}.{home}"), name))

    def __dir__():
        return sorted({*globals(), *__all__})


__all__ = [
    "TIME",
    "Chain",
    "Component",
    "ConsequenceDiagram",
    "Coupling",
    "Crew",
    "Dependency",
    "Deviate",
    "Erlang",
    "EventTree",
    "Exponential",
    "Expr",
    "Fixed",
    "Gamma",
    "Gate",
    "Law",
    "LogNormal",
    "Model",
    "ModelError",
    "Move",
    "Node",
    "Outcome",
    "OutcomeClass",
    "Parameter",
    "Part",
    "Path",
    "Place",
    "ProofTested",
    "Repairable",
    "Restriction",
    "ShiftedWeibull",
    "Varying",
    "Weibull",
    "after",
    "and_",
    "atleast",
    "build",
    "chain",
    "class_paths",
    "common_cause",
    "component",
    "consequence_diagram",
    "crew",
    "deviate",
    "dumps",
    "event_tree",
    "exact",
    "expression",
    "failed",
    "failure_logic",
    "gate",
    "kofn",
    "load",
    "loads",
    "modules",
    "mutex",
    "network",
    "not_",
    "or_",
    "outcomes",
    "override",
    "parallel",
    "parameter",
    "pdep",
    "seq",
    "series",
    "spare",
]
