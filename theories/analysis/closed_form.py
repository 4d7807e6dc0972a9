"""A released way to import the closed forms, which live with the calculus."""

from theories.foundations.calculus.closed_form import expand, mttf

__all__ = ["expand", "mttf"]
