"""Terms multiplied out within the limits of a claim, past which the claim is undecided."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction

from formal.algebra.rational_functions import Field, Limits, NoNormalForm, ZeroDenominator
from formal.kernel import Term
from formal.tools.claims.deciding.solving import Undecided

MAX_MONOMIALS = 70_000
LIMITS = Limits(
    MAX_MONOMIALS, 3_000_000, f"multiplied out, this has more than the limit of {MAX_MONOMIALS:,} terms"
)


@contextmanager
def _undecided_if_too_large() -> Iterator[None]:
    try:
        yield
    except NoNormalForm as error:
        raise Undecided(str(error)) from None


class Expansion(Field):
    """The terms as ratios, unless one `divides_by_zero`. Raises `Undecided` if one grows too large."""

    def __init__(self, *terms: Term) -> None:
        super().__init__(*terms, limits=LIMITS)
        self.divides_by_zero = False
        with _undecided_if_too_large():
            try:
                for term in terms:
                    self.ratio(term)
            except ZeroDenominator:
                self.divides_by_zero = True

    def is_zero(self, term: Term) -> bool:
        return not self.divides_by_zero and not self.ratio(term)

    def coordinates(self, terms: Sequence[Term]) -> list[dict[int, Fraction]]:
        with _undecided_if_too_large():
            return super().coordinates(terms)
