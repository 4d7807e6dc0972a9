"""Models as SVG drawings: fault trees, block diagrams, event trees and cause-consequence diagrams."""

from typing import Any

from formal.models import EventTree, Model, ModelError
from formal.models.coupling import is_coupled
from formal.models.errors import suggestion
from formal.models.nodes import tree_inputs

from .blocks import BlockDiagram
from .consequence import ConsequenceDrawing
from .couplings import beside, related
from .event_tree import event_tree_figure
from .fault_tree import FaultTree
from .figure import HEADING, NOTE, Figure, flowed, text_figure, wrapped
from .network import network_figure, with_networks_folded

__all__ = ["STYLES", "draw"]

_MOST_DIAGRAMS = 12
STYLES = ("auto", "tree", "blocks")


class Drawing(str):
    """SVG text, which a notebook shows as a picture."""

    def _repr_svg_(self) -> str:
        return str(self)

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(f"<a drawing of {len(self):,} characters of SVG; print it to see them>")


def draw(
    model: Model, top: str | None = None, *, style: str = "auto", max_nodes: int = 200, max_inputs: int = 12
) -> str:
    """An SVG drawing of one gate, event tree or consequence diagram, or of all that the model has.

    `style` is `tree` for a fault tree, `blocks` for a block diagram, or `auto` for what was written.
    A drawing folds where it would show more than about `max_nodes` nodes, or `max_inputs` of one gate.

    >>> from formal.models import build, component
    >>> svg = draw(build(component("pump") | component("a <b> valve")))
    >>> svg.startswith("<svg"), "a &lt;b&gt; valve" in svg
    (True, True)
    """
    if style not in STYLES:
        raise ModelError(f"unknown style {style}; the styles are {', '.join(STYLES)}")
    if max_nodes < 1 or max_inputs < 3:
        raise ModelError("a drawing needs room for at least 1 node, and for 3 inputs of a gate")
    if top is not None and top not in model.nodes and top not in model.trees:
        hint = suggestion(top, [*model.trees, *model.nodes])
        raise ModelError(f"no gate, component or tree is named {top}{hint}", model.place)

    whole, (model, networks) = model, with_networks_folded(model)

    def figure(name: str, is_tree: bool) -> Figure:
        if not is_tree and name in networks:
            return network_figure(whole, whole.gates[name])
        if not is_coupled(model):
            return alone(name, is_tree)
        roots = list(dict.fromkeys(n for n, _ in tree_inputs(model.trees[name]))) if is_tree else [name]
        couplings, others = related(model, roots)
        gates = [FaultTree(model, each, max_nodes, max_inputs).figure() for each in others[:_MOST_DIAGRAMS]]
        extras = [*gates, *beside(model, [*roots, *others], couplings, max_inputs)]
        return flowed([alone(name, is_tree), flowed(extras, 1000, 36)], 0, 30)

    def alone(name: str, is_tree: bool) -> Figure:
        if not is_tree and (style == "blocks" or (style == "auto" and model.is_block_diagram(name))):
            blocks = BlockDiagram(model, name, max_nodes, max_inputs).figure()
            heading = text_figure(wrapped(name, HEADING, 600, 1), "start")
            return flowed([heading, blocks], 0, 10) if len(subjects) > 1 else blocks
        if not is_tree:
            return FaultTree(model, name, max_nodes, max_inputs).figure()
        tree = model.trees[name]
        if isinstance(tree, EventTree):
            return event_tree_figure(model, tree, max_nodes)
        return ConsequenceDrawing(model, tree, max_nodes).figure()

    subjects = [*((name, True) for name in model.trees), *((name, False) for name in model.tops)]
    if top is not None:
        subjects = [(top, top in model.trees and top not in model.tops)]
    shown = model.in_use() if top is None else model.below(top) if top in model.nodes else []
    for node in reversed(shown if networks else []):  # a network's links may be gates or networks too
        pending = [node.name] * (node.name in networks)
        for name in pending:  # grows as it is read
            subjects += [(name, False)] * ((name, False) not in subjects)
            for link in networks.get(name, ()):
                inner = [
                    each.name for each in model.below(link) if each.name in networks or each.name == link
                ]
                pending += [each for each in inner if each in whole.gates and each not in pending]
    figures = [figure(*subject) for subject in subjects[:_MOST_DIAGRAMS]]
    if left_out := len(subjects) - len(figures):
        figures.append(
            text_figure([(f"{left_out:,} more top events or trees are not drawn.", NOTE)], "start")
        )
    title = top or model.name or ", ".join(name for name, _ in subjects[:3])
    return Drawing(flowed(figures, 1100, 44).svg(f"Diagram of {title}"))
