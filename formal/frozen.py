"""Frozen dataclasses that are quick to define.

`dataclass(frozen=True)` compiles six methods for each class as its module is imported, and that was a seventh
of a small command's time. Here five of them need no compiling, and `__init__` is compiled on first use.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields, is_dataclass
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform, overload

__all__ = ["frozen"]

_Class = TypeVar("_Class", bound=type)


@overload
def frozen(cls: _Class, /) -> _Class: ...
@overload
def frozen(*, slots: bool = False, eq: bool = True, repr: bool = True) -> Callable[[_Class], _Class]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: Any = None, /, *, slots: bool = False, eq: bool = True, repr: bool = True) -> Any:
    """As `dataclass(frozen=True)`, with these of its options. It has no `InitVar` or `init=False`.

    >>> @frozen
    ... class Pump:
    ...     name: str
    ...     rate: float = 0.5
    >>> Pump("A"), Pump("A") == Pump("A", rate=0.5)
    (Pump(name='A', rate=0.5), True)
    """
    if cls is None:
        return lambda cls: _made(cls, slots, eq, repr)
    return _made(cls, slots, eq, repr)


def _made(cls: Any, slots: bool, eq: bool, repr: bool) -> Any:
    if is_dataclass(cls) or vars(cls).keys() & {"__init__", "__eq__", "__hash__"}:  # these have finer rules
        return dataclass(frozen=True, slots=slots, eq=eq, repr=repr)(cls)
    cls.__doc__ = cls.__doc__ or cls.__name__  # or else its signature is worked out, to stand in
    cls = dataclass(init=False, repr=False, eq=False, slots=slots)(cls)
    if not all(each.init for each in fields(cls)):
        raise TypeError(f"{cls.__name__} has a field that is no argument: make it a plain dataclass")
    options = cls.__dataclass_params__  # a subclass must agree with them
    options.frozen, options.init, options.eq, options.repr = True, True, eq, repr
    methods = {"__init__": _InitOnFirstUse(cls), **_freezing(cls)}
    methods |= _comparing(cls) if eq else {}
    methods |= {"__repr__": _showing(cls)} if repr else {}
    methods |= {"__getstate__": _state, "__setstate__": _restore} if slots else {}
    for name in methods.keys() - vars(cls).keys():
        setattr(cls, name, methods[name])
    return cls


class _InitOnFirstUse:
    def __init__(self, cls: type) -> None:
        self._cls = cls

    def __get__(self, instance: object, owner: type) -> Any:
        init = self._cls.__init__ = _initialising(self._cls)  # type: ignore[misc]
        return init.__get__(instance, owner)


class _Factory:
    """Stands for a default that is made anew for each object."""

    def __repr__(self) -> str:
        return "<factory>"


def _initialising(cls: type) -> Any:
    names: dict[str, Any] = {"__set": object.__setattr__, "__factory": _Factory(), "__name__": cls.__module__}
    by_place, by_keyword, body = ["self"], list[str](), list[str]()
    for each in fields(cls):
        name = value = parameter = each.name
        if each.default_factory is not MISSING:
            names[f"__make_{name}"], parameter = each.default_factory, f"{name}=__factory"
            value = f"__make_{name}() if {name} is __factory else {name}"
        elif each.default is not MISSING:
            names[f"__default_{name}"], parameter = each.default, f"{name}=__default_{name}"
        (by_keyword if each.kw_only else by_place).append(parameter)
        body.append(f"__set(self, {name!r}, {value})")
    body.append("self.__post_init__()" if hasattr(cls, "__post_init__") else "pass")
    parameters = [*by_place, *["*"] * bool(by_keyword), *by_keyword]
    exec(f"def __init__({', '.join(parameters)}): {'; '.join(body)}", names)
    init = names["__init__"]
    init.__qualname__ = f"{cls.__qualname__}.__init__"
    init.__annotations__ = {each.name: each.type for each in fields(cls)} | {"return": None}
    return init


def _freezing(cls: type) -> dict[str, Any]:
    names = {each.name for each in fields(cls)}

    def __setattr__(self: Any, name: str, value: object) -> None:
        if type(self) is cls or name in names:
            raise FrozenInstanceError(f"cannot assign to field {name!r}")
        object.__setattr__(self, name, value)

    def __delattr__(self: Any, name: str) -> None:
        if type(self) is cls or name in names:
            raise FrozenInstanceError(f"cannot delete field {name!r}")
        object.__delattr__(self, name)

    return {"__setattr__": __setattr__, "__delattr__": __delattr__}


def _comparing(cls: type) -> dict[str, Any]:
    compared = _tuple_of([each.name for each in fields(cls) if each.compare])
    hashed = _tuple_of([x.name for x in fields(cls) if (x.compare if x.hash is None else x.hash)])

    def __eq__(self: Any, other: Any) -> Any:
        return compared(self) == compared(other) if other.__class__ is self.__class__ else NotImplemented

    return {"__eq__": __eq__, "__hash__": lambda self: hash(hashed(self))}


def _tuple_of(names: Sequence[str]) -> Callable[[Any], tuple[Any, ...]]:
    if not names:
        return lambda _: ()
    get = attrgetter(*names)
    return get if len(names) > 1 else lambda self: (get(self),)


def _showing(cls: type) -> Callable[[Any], str]:
    def __repr__(self: Any) -> str:
        shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(cls) if each.repr)
        return f"{type(self).__qualname__}({', '.join(shown)})"

    return __repr__


def _state(self: Any) -> list[Any]:
    return [getattr(self, each.name) for each in fields(self)]


def _restore(self: Any, state: list[Any]) -> None:
    for each, value in zip(fields(self), state, strict=False):
        object.__setattr__(self, each.name, value)
