"""Event trees: a column for each functional event, and a row for each path."""

from collections import deque
from dataclasses import dataclass, field
from itertools import accumulate

from formal.models import EventTree, Model, Path
from formal.models.expr import ONE

from .captions import shortened, value_text
from .figure import EVENT, GATE, NAME, NOTE, PLAIN, Figure, Line, box, size_of, wrapped

_ROW = 30
_COLUMNS = 24
_RULE = "#d5dae1"


@dataclass
class _Branch:
    paths: list[Path]
    depth: int = 0
    step: tuple[str, str] = ("", "")
    column: int = 0
    children: list["_Branch"] = field(default_factory=list)


def _forks(tree: EventTree, most_rows: int) -> tuple[_Branch, list[_Branch]]:
    """Split the paths level by level while there are rows to spare. Gives the root and all the branches."""
    order = {name: index for index, name in enumerate(tree.functional_events, 1)}
    root = _Branch(list(tree.paths))
    branches, waiting, rows = [root], deque([root]), 1
    while waiting:
        branch = waiting.popleft()
        groups: dict[tuple[str, str], list[Path]] = {}
        for path in branch.paths:
            groups.setdefault(
                path.steps[branch.depth] if branch.depth < len(path.steps) else ("", ""), []
            ).append(path)
        if list(groups) == [("", "")] or branch.depth >= _COLUMNS or rows + len(groups) - 1 > most_rows:
            continue
        rows += len(groups) - 1
        for step, paths in groups.items():
            branch.children.append(_Branch(paths, branch.depth + 1, step, order.get(step[0], 0)))
        branches += branch.children
        waiting += [child for child in branch.children if child.column]
    return root, branches


def event_tree_figure(model: Model, tree: EventTree, max_nodes: int) -> Figure:
    root, branches = _forks(tree, max(4, max_nodes // 4))
    used = sorted({branch.column for branch in branches} - {0})
    if len(tree.functional_events) <= _COLUMNS:
        used = list(range(1, len(tree.functional_events) + 1))
    position = {column: index for index, column in enumerate(used, 1)}
    frequency = (
        []
        if tree.frequency == ONE
        else wrapped(f"frequency {value_text(model, tree.frequency)}", NOTE, 120, 2)
    )
    headings = [wrapped(tree.name, NAME, 120, 3) + wrapped(tree.label, PLAIN, 120, 3) + frequency]
    headings += [wrapped(tree.functional_events[column - 1], NAME, 110, 3) for column in used]
    labels = {id(branch): wrapped(branch.step[1], PLAIN, 160, 1) for branch in branches}
    places: dict[int, int] = {id(root): 0}
    for branch in branches:
        for child in branch.children:
            # A fork against the order of the headings stands further right, and its label names it.
            places[id(child)] = max(position.get(child.column, 0), places[id(branch)] + 1)
            if child.column and places[id(child)] != position[child.column]:
                labels[id(child)] = wrapped(f"{child.step[0]}: {child.step[1]}", PLAIN, 160, 1)
    headings += [[]] * (max(places.values()) + 1 - len(headings))
    widths = [max(64, size_of(heading)[0] + 16) for heading in headings]
    for branch in branches:
        widths[places[id(branch)]] = max(widths[places[id(branch)]], size_of(labels[id(branch)])[0] + 16)
    edges = [0.0, *accumulate(widths)]
    head = max(size_of(heading)[1] for heading in headings) + 12
    body = Figure()

    def drawn(branch: _Branch) -> float:
        """Draws the branch and all after it, and gives the height of its line."""
        left = edges[places[id(branch)]]
        if branch.children:
            heights = [drawn(child) for child in branch.children]
            right = min(edges[places[id(child)]] for child in branch.children)
            y = (heights[0] + heights[-1]) / 2
            body.line((right, heights[0]), (right, heights[-1]))
            for child, height in zip(branch.children, heights, strict=True):
                if edges[places[id(child)]] > right:
                    body.line((right, height), (edges[places[id(child)]], height))
            body.line((left, y), (right, y))
        else:
            y = body.height + _ROW * 0.75
            ending = _ending(model, branch)
            body.line((left, y), (edges[-1], y), dashed=len(branch.paths) > 1)
            body.write_centred(edges[-1] + 8, y, ending, "start")
            body.width, body.height = max(body.width, size_of(ending)[0] + 16), body.height + _ROW
        body.write(left + 7, y - PLAIN.height - 1, labels[id(branch)], "start")
        return y

    drawn(root)
    figure = Figure()
    for edge in edges[1:]:
        figure.line((edge, head), (edge, head + body.height + 6), stroke=_RULE, dashed=True)
    figure.place(body, 0, head)
    for index, (heading, width) in enumerate(
        zip([*headings, [("Sequence", NAME)]], [*widths, body.width], strict=True)
    ):
        fill = GATE if 0 < index < len(widths) else EVENT
        figure.place(box(heading, fill, least=(width, head)), edges[index], 0)
    figure.height += 6
    return figure


def _ending(model: Model, branch: _Branch) -> list[Line]:
    [first, *others] = branch.paths
    if not others:
        factor = [] if first.factor == ONE else wrapped(f"× {value_text(model, first.factor)}", NOTE, 240, 1)
        return wrapped(first.sequence, NAME, 240, 1) + factor
    names = shortened(list(dict.fromkeys(path.sequence for path in branch.paths)), 4)
    listed = ", ".join(name if isinstance(name, str) else "…" for name in names)
    return wrapped(f"{len(branch.paths):,} paths to {listed}", NOTE, 240, 1)
