"""What an Open-PSA model defines, and which definition a name refers to from within a container."""

from dataclasses import dataclass, field
from functools import cached_property

from ...deviates import Deviate
from ...errors import ModelError, excerpt, suggestion
from ...expr import Expr
from ...graph import cycle_error, inputs_first
from ...nodes import Gate, Parameter
from ..source import Draft
from .document import Element
from .notes import Notes

Scope = tuple[str, ...]
_DATA = ("define-basic-event", "define-house-event", "define-parameter")
_CONTENTS = {
    "opsa-mef": (
        *("define-fault-tree", "model-data", "define-CCF-group"),
        *("define-event-tree", "define-initiating-event", "define-rule"),
        *("define-initiating-event-group", "define-consequence", "define-consequence-group"),
        *_DATA,
        "define-gate",
    ),
    "model-data": _DATA,
    **dict.fromkeys(
        ("define-fault-tree", "define-component"),
        ("define-gate", "define-component", "define-CCF-group", *_DATA),
    ),
}


@dataclass(frozen=True, slots=True)
class Definition:
    """`name` is the name in the model: a private element's has its containers in front."""

    name: str
    kind: str  # the tag that refers to it, such as basic-event
    element: Element
    scope: Scope


@dataclass
class _Namespace:
    by_name: dict[str, Definition] = field(default_factory=dict)
    by_path: dict[str, Definition] = field(default_factory=dict)
    foreign: dict[str, str] = field(default_factory=dict)  # the kinds of what files of other formats define


class Definitions:
    """Every definition of all the files, so that a use may come before it."""

    def __init__(self, draft: Draft) -> None:
        self.notes = Notes()
        self.undefined = draft.undefined
        self.events, self.parameters = _Namespace(), _Namespace()
        self.events.foreign = {
            node.name: "gate" if isinstance(node, Gate) else "basic-event" for node in draft.nodes
        }
        self.parameters.foreign = {entry.name: "parameter" for entry in draft.parameters}
        #: Each parameter's value so far, in terms of the symbols and the time.
        self.values: dict[str, Expr] = {}
        self._draft, self._lifted = draft, dict[tuple[int, Deviate], str]()
        self.groups: list[tuple[Definition, list[str]]] = []
        self.others: dict[str, dict[str, Element]] = {tag: {} for tag in _CONTENTS["opsa-mef"]}

    def uncertain(self, element: Element, deviate: Deviate) -> str:
        """The name of a parameter for a deviate within an expression: one, however often it is read."""
        key = id(element), deviate
        if key not in self._lifted:
            name = f"deviate_{len(self._lifted) + 1}"
            while (
                name in self.parameters.by_name
                or name in self.parameters.foreign
                or name in self.events.by_name
            ):
                name += "_"
            self._lifted[key], self.values[name] = name, deviate.mean.substitute(self.values)
            self._draft.parameters.append(Parameter(name, deviate.mean, element.place, deviate=deviate))
        return self._lifted[key]

    def collect(self, container: Element, scope: Scope = (), private: bool = False) -> None:
        for element in container.children:
            element.require(_CONTENTS[container.tag], f"in <{container.tag}>")
            role = element.attributes.get("role", "private" if private else "public")
            if role not in ("private", "public"):
                raise ModelError(f"the role must be public or private, not {role}", element.place)
            hidden = role == "private"
            kind = element.tag.removeprefix("define-")
            if kind == "model-data":
                self.collect(element)
            elif kind in ("fault-tree", "component"):
                self.collect(element, (*scope, element["name"]), hidden)
            elif kind == "CCF-group":
                members = [m for part in element.children if part.tag == "members" for m in part.children]
                for member in members:
                    member.require(["basic-event"], "among the members of a group")
                names = [self._define(member, "basic-event", scope, hidden) for member in members]
                self.groups.append((Definition(element["name"], kind, element, scope), names))
            elif kind in ("gate", "basic-event", "house-event", "parameter"):
                self._define(element, kind, scope, hidden)
            else:
                define(self.others[element.tag], element)

    def _define(self, element: Element, kind: str, scope: Scope, private: bool) -> str:
        space = self.parameters if kind == "parameter" else self.events
        path = ".".join((*scope, element["name"]))
        new = Definition(path if private else element["name"], kind, element, scope)
        if old := space.by_name.get(new.name) or space.by_path.get(path):
            both = "" if old.kind == kind else f", as a {_noun(old.kind)} and as a {_noun(kind)}"
            subject = new.name if both else f"the {_noun(kind)} {new.name}"
            raise ModelError(
                f"{subject} is defined twice{both} (first at {old.element.place})", element.place
            )
        space.by_name[new.name] = space.by_path[path] = new
        return new.name

    @cached_property
    def _has_no_basic_event(self) -> bool:
        kinds = [*self.events.foreign.values(), *(each.kind for each in self.events.by_name.values())]
        return "basic-event" not in kinds

    def find(self, reference: Element, kind: str, scope: Scope) -> str:
        """The name in the model of what a reference means. The kind `event` stands for any event."""
        space = self.parameters if kind == "parameter" else self.events
        name = reference["name"]
        found = space.by_path.get(".".join((*scope, name))) or space.by_name.get(name)
        for length in range(len(scope)):
            found = found or space.by_path.get(".".join((*scope[:length], name)))
        if found and kind not in ("event", found.kind):
            found = space.by_name.get(name, found)
        actual = found.kind if found else space.foreign.get(name)
        if actual is None and (kind == "basic-event" or (kind == "event" and self._has_no_basic_event)):
            self.undefined.setdefault(name, reference.place)
            return name
        if actual is None:
            cause = f"the {_noun(kind)} {name} is used but not defined{suggestion(name, space.by_name)}"
            raise ModelError(cause, reference.place)
        if found and kind not in ("event", actual):
            raise ModelError(f"{name} is used as a {_noun(kind)}, but is a {_noun(actual)}", reference.place)
        if found and kind == "parameter":
            _check_unit(reference, found)
        return found.name if found else name


def _check_unit(reference: Element, definition: Definition) -> None:
    used, defined = reference.attributes.get("unit"), definition.element.attributes.get("unit")
    if used and defined and used != defined:
        cause = f"the parameter {definition.name} is in {excerpt(defined)}, but is used as {excerpt(used)}"
        raise ModelError(f"{cause}; units are not converted", reference.place)


def lookup(table: dict[str, Element], reference: Element, noun: str, key: str = "name") -> Element:
    """The definition that an attribute of the reference names."""
    name = reference[key]
    if name not in table:
        raise ModelError(
            f"the {noun} {name} is used but not defined{suggestion(name, table)}", reference.place
        )
    return table[name]


def members_of(definitions: Definitions, kind: str) -> dict[Element, list[str]]:
    """Each group of consequences or of initiating events, with its members and those of its subgroups."""
    groups = definitions.others[f"define-{kind}-group"]
    for name, group in groups.items():
        if not group.children:
            raise ModelError(f"the group {name} has no member", group.place)
        for member in group.children:
            member.require([kind, f"{kind}-group"], f"in <{group.tag}>")
            member.holding(0)
            lookup(definitions.others[f"define-{member.tag}"], member, _noun(member.tag))
    found: dict[str, dict[str, None]] = {}
    for name in inputs_first(
        groups,
        lambda name: [member["name"] for member in groups[name].children if member.tag != kind],
        lambda cycle: cycle_error("groups", cycle, groups[cycle[0]].place),
    ):
        found[name] = {}
        for member in groups[name].children:
            found[name].update({member["name"]: None} if member.tag == kind else found[member["name"]])
    return {group: list(found[name]) for name, group in groups.items()}


def define(table: dict[str, Element], element: Element) -> None:
    """Enter an element under its name, which must be new."""
    if old := table.get(element["name"]):
        subject = f"the {_noun(element.tag.removeprefix('define-'))} {element['name']}"
        raise ModelError(f"{subject} is defined twice (first at {old.place})", element.place)
    table[element["name"]] = element


def _noun(kind: str) -> str:
    return kind.replace("-", " ")
