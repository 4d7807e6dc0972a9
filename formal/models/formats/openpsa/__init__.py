"""The Open-PSA Model Exchange Format (.xml), with SCRAM's reading where the standard leaves room."""

from collections.abc import Sequence

from ..source import Draft, Source
from .conventions import note_conventions
from .document import parse
from .event_trees import EventTrees
from .fault_trees import FaultTrees
from .names import Definitions


def read(sources: Sequence[Source], draft: Draft) -> None:
    """Add the one model that these files make to the draft."""
    definitions = Definitions(draft)
    for source in sources:
        root = parse(source, definitions.notes)
        definitions.collect(root)
        note_conventions(root, definitions.notes)
        draft.name = draft.name or root.attributes.get("name", "")
    fault_trees = FaultTrees(definitions, draft)
    EventTrees(definitions, fault_trees, draft).read()
    fault_trees.settle()
    draft.notes += definitions.notes.sentences()
