"""The unavailability of a periodically tested component, in closed form.

The component is up, failed unnoticed, or under repair. One period maps the probabilities of these states
affinely, so the state after n periods is a power of that map, and no formula grows with n.
"""

from typing import NamedTuple

from ...expr import ONE, ZERO, Expr, apply, exp


def _by_schedule(rate: Expr, first: Expr, time: Expr, once_tested: Expr) -> Expr:
    return apply("ite", apply("leq", time, first), 1 - exp(-rate * time), once_tested)


def _periods(interval: Expr, first: Expr, time: Expr) -> tuple[Expr, Expr]:
    """The number of whole periods since the first test, and the time since the last one."""
    count = apply("floor", (time - first) / interval)
    return count, time - first - count * interval


def _repaired_and_up(rate: Expr, repair: Expr, span: Expr) -> Expr:
    """The probability that a component under repair is up after this span."""
    distinct = repair / (repair - rate) * (exp(-rate * span) - exp(-repair * span))
    return apply("ite", repair - rate, distinct, rate * span * exp(-rate * span))


def instant_repair(rate: Expr, interval: Expr, first: Expr, time: Expr) -> Expr:
    """Tests and repairs take no time. At the instant of a test, the value is the one just before it."""
    _, since = _periods(interval, first, time)
    return _by_schedule(rate, first, time, 1 - exp(-rate * apply("ite", since, since, interval)))


def instant_test(rate: Expr, repair: Expr, interval: Expr, first: Expr, time: Expr) -> Expr:
    """Tests take no time and find every failure, whose repair then starts."""

    def carried(span: Expr) -> Expr:
        return exp(-rate * span) - _repaired_and_up(rate, repair, span)

    count, since = _periods(interval, first, time)
    limit = (1 - exp(-rate * interval)) / (1 - carried(interval))
    at_test = limit + (1 - exp(-rate * first) - limit) * carried(interval) ** count
    return apply(
        "ite", rate, _by_schedule(rate, first, time, 1 - exp(-rate * since) + at_test * carried(since)), ZERO
    )


class _Form(NamedTuple):
    """constant + failed·F + repairing·R, where F and R are the probabilities of those two states."""

    constant: Expr
    failed: Expr
    repairing: Expr

    def after(self, step: tuple["_Form", "_Form"]) -> "_Form":
        """The same quantity, in terms of the state before the step."""
        own = (self.constant, ZERO, ZERO)
        return _Form(*(c + self.failed * f + self.repairing * r for c, f, r in zip(own, *step, strict=True)))

    def at(self, failed: Expr, repairing: Expr) -> Expr:
        return self.constant + self.failed * failed + self.repairing * repairing


def complete(
    rate: Expr,
    rate_in_test: Expr,
    repair: Expr,
    interval: Expr,
    first: Expr,
    broken_by_test: Expr,
    duration: Expr,
    available_in_test: Expr,
    detected: Expr,
    bad_restart: Expr,
    time: Expr,
) -> Expr:
    """Tests take time, may break the component and may miss a failure; a restart may fail."""

    def relapsed(span: Expr) -> Expr:
        return 1 - exp(-repair * span) - (1 - bad_restart) * _repaired_and_up(rate, repair, span)

    def survives_test(span: Expr) -> Expr:
        return (1 - broken_by_test) * exp(-rate_in_test * span)

    def test(span: Expr) -> tuple[_Form, _Form]:
        survives = survives_test(span)
        down = (1 - survives, survives, survives - 1)
        unnoticed, found = ([share * term for term in down] for share in (1 - detected, detected))
        return (
            _Form(unnoticed[0], unnoticed[1], unnoticed[2] + relapsed(span)),
            _Form(found[0], found[1], found[2] + exp(-repair * span)),
        )

    def service(span: Expr) -> tuple[_Form, _Form]:
        survives = exp(-rate * span)
        return _Form(1 - survives, survives, survives - 1 + relapsed(span)), _Form(
            ZERO, ZERO, exp(-repair * span)
        )

    count, since = _periods(interval, first, time)
    failed, repairing = (form.after(test(duration)) for form in service(interval - duration))
    state = _iterated(failed, repairing, 1 - exp(-rate * first), count)
    down = _Form(ZERO, ONE, ONE)
    taken_out = apply("ite", available_in_test, ZERO, survives_test(since))
    in_test = down.after(test(since))
    in_test = _Form(in_test.constant + taken_out, in_test.failed - taken_out, in_test.repairing - taken_out)
    in_service = down.after(service(since - duration)).after(test(duration))
    testing = apply("leq", since, duration)
    now = _Form(*(apply("ite", testing, a, b) for a, b in zip(in_test, in_service, strict=True)))
    return _by_schedule(rate, first, time, now.at(*state))


def _iterated(failed: _Form, repairing: _Form, failed_at_first: Expr, count: Expr) -> tuple[Expr, Expr]:
    """The state after `count` periods. By Cayley and Hamilton, M^n = u(n)·M − det·u(n − 1)·I."""
    (p, a, b), (q, c, d) = failed, repairing
    half_trace, determinant = (a + d) / 2, a * d - b * c
    discriminant = ((a - d) / 2) ** 2 + b * c
    root, modulus = discriminant ** (ONE / 2), determinant ** (ONE / 2)
    angle = apply("acos", half_trace / modulus)

    def u(n: Expr) -> Expr:
        real = ((half_trace + root) ** n - (half_trace - root) ** n) / (2 * root)
        oscillating = modulus ** (n - 1) * apply("sin", n * angle) / apply("sin", angle)
        distinct = apply("ite", apply("lt", ZERO, discriminant), real, oscillating)
        return apply("ite", n, apply("ite", discriminant, distinct, n * half_trace ** (n - 1)), ZERO)

    pivot = (1 - a) * (1 - d) - b * c
    limit = (((1 - d) * p + b * q) / pivot, ((1 - a) * q + c * p) / pivot)
    start = (failed_at_first, ZERO)
    second = (p + a * failed_at_first, q + c * failed_at_first)
    later = [
        end + u(count) * (one - end) - determinant * u(count - 1) * (zero - end)
        for end, zero, one in zip(limit, start, second, strict=True)
    ]
    return apply("ite", count, later[0], start[0]), apply("ite", count, later[1], start[1])
