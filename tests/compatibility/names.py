"""What Python callers and the command line's parser see. Nothing is proved here."""

import ast
import dataclasses
import inspect
import pkgutil
import re
import sys
import textwrap
from fractions import Fraction
from functools import cache
from importlib import import_module
from pathlib import Path

import click

import formal
from formal.kernel import Sort, Symbol, Term
from formal.tactics import Lemma, Theory

from .digests import digest

PACKAGES = ("formal", "theories", "case_studies")
FACES = (
    "formal",
    "formal.kernel",
    "formal.tactics",
    "formal.models",
    "theories.analysis",
    "theories.foundations.calculus.tactics",
)
_OPERATORS = re.compile(
    r"__(r?(add|sub|mul|truediv|pow|and|or|xor)|neg|invert|call|bool|len|iter|getitem|contains|enter|exit)__"
)


def _is_ours(thing):
    return getattr(thing, "__module__", "").split(".")[0] in PACKAGES


def resolved(path):
    """What `from module import name` gives, for `module:name`. None if that fails."""
    module, name = path.split(":")
    try:
        return getattr(__import__(module, fromlist=[name]), name)
    except (ImportError, AttributeError):
        return None


def public_paths():
    """The names of the public modules, all that the manual imports or names, and the terms beside those."""
    paths = {f"{face}:{name}" for face in FACES for name in import_module(face).__all__}
    root = Path(formal.__file__).parent.parent
    manual = "\n".join(each.read_text("utf-8") for each in [root / "README.md", *root.glob("docs/**/*.md")])
    ours = rf"(?:{'|'.join(PACKAGES)})"
    for module, names in re.findall(rf"from ({ours}[\w.]*) import (\([^)]*\)|[\w, ]+)", manual):
        paths |= {f"{module}:{name}" for name in re.findall(r"(\w+)(?: as \w+)?", names)}
    for dotted in re.findall(rf"(?:`|import )({ours}(?:\.\w+)+)", manual):
        cuts = [f"{dotted[: dot.start()]}:{dotted[dot.end() :]}" for dot in re.finditer(r"\.", dotted)]
        paths |= {each for each in cuts if resolved(each) is not None}
    modules = {path.split(":")[0] for path in paths}
    modules |= {each.__name__ for each in map(resolved, paths) if inspect.ismodule(each)}
    for module in map(import_module, modules):
        if isinstance(getattr(module, "theory", None), Theory):
            own = {name for name in _assigned(ast.parse(inspect.getsource(module))) if name[0] != "_"}
            paths |= {f"{module.__name__}:{name}" for name in own if isinstance(vars(module)[name], Term)}
    return sorted(paths)


def _assigned(tree):
    targets = [target for line in tree.body if isinstance(line, ast.Assign) for target in line.targets]
    return [node.id for target in targets for node in ast.walk(target) if _is_stored(node, ast.Name)]


def _is_stored(node, kind):
    return isinstance(node, kind) and isinstance(node.ctx, ast.Store)


def _value(value):
    if isinstance(value, Term | Symbol):
        return f"{type(value).__name__} {digest(value)}"
    if isinstance(value, Lemma):
        return f"Lemma {digest(value.statement)}"
    if isinstance(value, tuple | list):
        return f"({', '.join(map(_value, value))})"
    if value is None or isinstance(value, str | int | float | Fraction | Sort):
        return repr(value)
    return "<callable>" if callable(value) else f"<{type(value).__name__}>"


def parameters(function):
    """As in a `def`: `name`, `name=default`, and the marks `/`, `*`, `*name` and `**name`."""
    listed = []
    all_of_them = inspect.signature(function).parameters.values()
    for each in all_of_them:
        if each.kind is each.KEYWORD_ONLY and not any(word.startswith("*") for word in listed):
            listed.append("*")
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        listed.append(stars + each.name + ("" if each.default is each.empty else f"={_value(each.default)}"))
    if unnamed := sum(each.kind is each.POSITIONAL_ONLY for each in all_of_them):
        listed.insert(unnamed, "/")
    return listed


@cache
def _members(cls):
    """Methods as functions; fields, properties and what `__init__` sets as None."""
    found = {}
    for base in filter(_is_ours, reversed(cls.__mro__)):
        found |= dict.fromkeys(inspect.get_annotations(base))
        start = vars(base).get("__init__")
        if inspect.isfunction(start) and not start.__code__.co_filename.startswith("<"):
            nodes = ast.walk(ast.parse(textwrap.dedent(inspect.getsource(start))))
            stored = [node for node in nodes if _is_stored(node, ast.Attribute)]
            found |= {node.attr: None for node in stored if getattr(node.value, "id", "") == "self"}
        for name, member in vars(base).items():
            member = inspect.unwrap(member) if callable(member) else getattr(member, "__func__", member)
            found[name] = member if inspect.isfunction(member) else None
    return {name: each for name, each in found.items() if name[0] != "_" or _OPERATORS.fullmatch(name)}


def _of_class(path, cls):
    return {f"{path}.{name}": parameters(each) if each else "field" for name, each in _members(cls).items()}


def _classes_in(annotation, module):
    for word in re.findall(r"\w+", str(annotation)):
        found = getattr(sys.modules[module], word, None)
        if inspect.isclass(found) and _is_ours(found):
            yield found


def _returned(thing):
    """The classes that a function or a class's methods return, and those of their records' fields."""
    functions = filter(None, _members(thing).values()) if inspect.isclass(thing) else [inspect.unwrap(thing)]
    waiting = [thing] * inspect.isclass(thing)
    for function in functions:
        waiting += _classes_in(function.__annotations__.get("return"), function.__module__)
    found = {}
    while waiting:
        cls = waiting.pop()
        if cls not in found and (cls is thing or cls.__name__[0] != "_"):
            found[cls] = None
            if dataclasses.is_dataclass(cls) or issubclass(cls, tuple):
                for base in filter(_is_ours, cls.__mro__):
                    for name, annotation in inspect.get_annotations(base).items():
                        waiting += _classes_in(annotation, base.__module__) if name[0] != "_" else ()
    return list(found)


def python_names(paths):
    """Each name that resolves, with its parameters or value, and the members of the classes behind it."""
    things = {path: thing for path in paths if (thing := resolved(path)) is not None}
    classes = {}
    for path, thing in things.items():
        if inspect.isclass(thing):
            classes.setdefault(thing, path)
    found = {}
    for path, thing in things.items():
        if inspect.isclass(thing):
            found[path] = f"class {thing.__name__}"
            if classes[thing] != path:
                continue
            found |= _of_class(path, thing)
            found |= {
                f"{path} is a {base.__name__}": "base" for base in thing.__mro__[1:] if _is_caught(base)
            }
            if inspect.isfunction(thing.__init__) or issubclass(thing, tuple):
                found[f"{path}()"] = parameters(thing)
        elif callable(thing) and inspect.isfunction(inspect.unwrap(thing)):
            found[path] = parameters(thing)
        else:
            found[path] = _value(thing)
            continue
        # A class with no public name goes by the name that returns it, so that it is free to move.
        for cls in _returned(thing):
            if cls not in classes:
                found |= _of_class(f"{path} -> {cls.__name__}", cls)
    return found


def _is_caught(base):
    return issubclass(base, Exception) and base is not Exception


def statements():
    """Every theorem, axiom and definition under its module, and the ids of the papers' results."""
    found = {}
    for package in PACKAGES[1:]:
        for each in pkgutil.walk_packages(import_module(package).__path__, f"{package}."):
            if not each.name.startswith("formal.tools.library.instances"):
                import_module(each.name)
    listed = {each.name: each.theory for each in formal.search("")}
    for module in map(import_module, sorted(set(listed.values()))):
        for entry in module.theory.entries:
            is_lemma = isinstance(entry, Lemma)
            terms = [entry.statement] if is_lemma else [each.conclusion for each in entry.equations]
            path = f"{listed[entry.name]}:{entry.name}"
            found[path] = digest(*terms)
            # Most are variables of their module; a family made in a loop is reached through its theory.
            if getattr(module, entry.name, None) is not (entry if is_lemma else entry.symbol):
                found[path] += " (no variable)"
        found |= {f"results:{result.id}": "id" for result in module.theory.results}
    return found


def flags():
    """Each command's arguments by position, and its options by every spelling."""
    from formal.cli import main

    context = click.Context(main)
    commands = {f"formal {name}": main.get_command(context, name) for name in main.list_commands(context)}
    found = {}
    for name, command in ({"formal": main} | commands).items():
        arguments = [each for each in command.params if isinstance(each, click.Argument)]
        found[f"{name}:arguments"] = [
            f"*{at}" if each.nargs < 0 else f"{at}{'' if each.required else '=None'}"
            for at, each in enumerate(arguments)
        ]
        for each in command.params:
            if isinstance(each, click.Option):
                plain = isinstance(each.default, str | int | float) and not each.is_flag
                shape = "flag" if each.is_flag else "values" if each.multiple else "value"
                shape += f"={each.default}" * plain + ", required" * each.required
                for spelling in (*each.opts, *each.secondary_opts):
                    found[f"{name}:{spelling}"] = shape
                    found |= {
                        f"{name}:{spelling} {word}": "choice" for word in getattr(each.type, "choices", ())
                    }
    return found
