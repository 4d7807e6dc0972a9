"""`frozen` makes what `dataclass(frozen=True)` makes."""

import copy
import inspect
import pickle
from dataclasses import KW_ONLY, FrozenInstanceError, asdict, dataclass, field, replace
from functools import partial

import pytest

from formal.frozen import frozen
from formal.models import Component, Exponential, expression

OPTIONS = [{}, {"slots": True}, {"eq": False}, {"repr": False}]


def pump(decorate):
    @decorate
    class Pump:
        name: str
        rate: int = 1
        place: int = field(default=0, compare=False)
        notes: list = field(default_factory=list, hash=False, repr=False)
        _: KW_ONLY
        label: str = ""

        def __post_init__(self):
            object.__setattr__(self, "rate", abs(self.rate))

    return Pump


def behaviour(Pump):
    one, same, other = Pump("A", -2), Pump("A", 2, place=3), Pump("A", 2, notes=[1], label="")
    return (
        str(inspect.signature(Pump)),
        Pump.__match_args__,
        repr(one).partition(" at 0x")[0],
        [one == each for each in (one, same, other, Pump("B"), ("A", 2))],
        [hash(one) == hash(each) for each in (same, other, ("A", 2, ""))],
        asdict(replace(copy.deepcopy(other), rate=-5)),
        hasattr(one, "__dict__"),
    )


@pytest.mark.parametrize("options", OPTIONS)
def test_a_frozen_class_behaves_as_the_dataclass(options):
    assert behaviour(pump(frozen(**options))) == behaviour(pump(dataclass(frozen=True, **options)))


@pytest.mark.parametrize("options", OPTIONS)
def test_a_frozen_class_cannot_change(options):
    one = pump(frozen(**options))("A")
    for change in (
        partial(setattr, one, "rate", 2),
        partial(setattr, one, "new", 2),
        partial(delattr, one, "name"),
    ):
        with pytest.raises(FrozenInstanceError):
            change()


def test_the_signature_is_there_before_the_first_object():
    assert list(inspect.signature(pump(frozen)).parameters) == ["name", "rate", "place", "notes", "label"]


@pytest.mark.parametrize("decorate", [frozen, dataclass(frozen=True)])
def test_a_frozen_class_can_be_extended(decorate):
    @decorate
    class Spare(pump(frozen)):
        dormancy: int = 0

    assert asdict(Spare("A", -2, 0, [], 7)).items() >= {"rate": 2, "dormancy": 7}.items()


def test_a_plain_subclass_may_be_the_first_to_be_made():
    Pump = pump(frozen)

    class Spare(Pump):
        pass

    spare = Spare("A")
    spare.extra = 1
    assert spare != Pump("A") and (spare.name, spare.extra) == ("A", 1)


def test_a_frozen_class_with_slots_is_pickled():
    part = Component("A", Exponential(expression("2")))
    assert pickle.loads(pickle.dumps(part)) == part
