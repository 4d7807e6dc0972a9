"""Systems as plain immutable data, a way to write them in Python, and a reader for each file format.

>>> pumps = [component(name, rate="1e-3") for name in ("A", "B")]
>>> build(component("valve", probability=0.01) | and_(*pumps), time=100)
<Model top: 3 components, 2 gates>
"""

from .builder import (
    Part,
    after,
    and_,
    atleast,
    build,
    component,
    consequence_diagram,
    event_tree,
    gate,
    kofn,
    not_,
    or_,
    parallel,
    series,
    spare,
)
from .errors import ModelError, Place
from .expr import TIME, Expr, expression, parameter
from .files import load, loads
from .formats.toml_writer import dumps
from .logic import Outcome, class_paths, failure_logic, modules, outcomes
from .model import Model
from .nodes import (
    Component,
    ConsequenceDiagram,
    Erlang,
    EventTree,
    Exponential,
    Fixed,
    Gate,
    Law,
    Node,
    OutcomeClass,
    Parameter,
    Path,
    Repairable,
    Varying,
    Weibull,
)
from .numbers import exact
from .overrides import override

__all__ = [
    "TIME",
    "Component",
    "ConsequenceDiagram",
    "Erlang",
    "EventTree",
    "Exponential",
    "Expr",
    "Fixed",
    "Gate",
    "Law",
    "Model",
    "ModelError",
    "Node",
    "Outcome",
    "OutcomeClass",
    "Parameter",
    "Part",
    "Path",
    "Place",
    "Repairable",
    "Varying",
    "Weibull",
    "after",
    "and_",
    "atleast",
    "build",
    "class_paths",
    "component",
    "consequence_diagram",
    "dumps",
    "event_tree",
    "exact",
    "expression",
    "failure_logic",
    "gate",
    "kofn",
    "load",
    "loads",
    "modules",
    "not_",
    "or_",
    "outcomes",
    "override",
    "parallel",
    "parameter",
    "series",
    "spare",
]
