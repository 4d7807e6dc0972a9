"""What the explore rule speaks of: guarded commands, and equations on the states that they reach.

A move is a triple (guard, weight, state). Commands C give each state its list of moves, whose weights
are rates. The starts M are a list of moves too, whose weights are probabilities. No probability space
occurs here: `theories/markov/` proves what these definitions imply for a process.
"""

from __future__ import annotations

from functools import reduce

from formal.kernel.datatypes import constructors
from formal.kernel.definitions import declare, define
from formal.kernel.enclose import EXP
from formal.kernel.sorts import ALPHA, BOOL, INT, REAL, Fun, List, Pair
from formal.kernel.terms import CONS, EXISTS, IMPLIES, ITE, And, ForAll, Lambda, Symbol, Term, Var, to_term
from formal.kernel.theorem import Theorem

#: The equations of each constant, in the order of definition.
CHAIN_EQUATIONS: dict[Symbol, tuple[Theorem, ...]] = {}
#: The rule explores states that give each numbered variable an integer. This one stands for any of them.
STATE, (_FST, _SND) = Var("s", Fun(INT, INT)), constructors(Pair(INT, INT))[0].selectors

_m, _u, _s = Var("m", Pair(BOOL, Pair(REAL, ALPHA))), Var("u", Pair(INT, INT)), Var("s", ALPHA)
_M, _U, _C = Var("M", List(_m.sort)), Var("U", List(_u.sort)), Var("C", Fun(ALPHA, List(_m.sort)))
_f, _g, _h, _S, _I = (Var(name, Fun(ALPHA, REAL if name in "fgh" else BOOL)) for name in "fghSI")
_x, _y, _t, _r, _c, _k, _n = (Var(name, INT if name in "kn" else REAL) for name in "xytrckn")
_a, _v, _ONE = Var("a", Fun(INT, REAL)), Var("v", Fun(INT, _f.sort)), Lambda(_s, to_term(1, REAL))


def _named(name: str, params: list[Term], body: Term, some: tuple[Term, ...] = ()) -> Symbol:
    symbol = declare(name, *[each.sort for each in (*params, body)])
    CHAIN_EQUATIONS[symbol] = define(symbol(*params) == reduce(lambda b, x: EXISTS(Lambda(x, b)), some, body))
    return symbol


# assign(s, [(i, value), ...]) is the state s with these variables changed.
ASSIGN = declare("assign", STATE.sort, _U.sort, STATE.sort)
_body = Lambda(_k, ITE(_k == _FST(_u), _SND(_u), ASSIGN(STATE, _U)(_k)))
CHAIN_EQUATIONS[ASSIGN] = define(ASSIGN(STATE, []) == STATE, ASSIGN(STATE, CONS(_u, _U)) == _body)
# weighted(M, f) sums weight·f(state) over the moves that are enabled.
SUM = declare("weighted", _M.sort, _f.sort, REAL)
_body = ITE(And(_FST(_m), _FST(_SND(_m)) >= 0), _FST(_SND(_m)) * _f(_SND(_SND(_m))), 0) + SUM(_M, _f)
CHAIN_EQUATIONS[SUM] = define(SUM([], _f) == 0, SUM(CONS(_m, _M), _f) == _body)
# exp_term(x, k) is x^k/k!, and exp_series(a, x, n) sums a(k)·x^k/k! over k < n.
TERM, SERIES = declare("exp_term", REAL, INT, REAL), declare("exp_series", _a.sort, REAL, INT, REAL)
CHAIN_EQUATIONS[TERM] = define(TERM(_x, 0) == 1, TERM(_x, _k + 1) == TERM(_x, _k) * _x / (_k + 1))
_body = SERIES(_a, _x, _k) + _a(_k) * TERM(_x, _k)
CHAIN_EQUATIONS[SERIES] = define(SERIES(_a, _x, 0) == 0, SERIES(_a, _x, _k + 1) == _body)

ONE_ON = _named("one_on", [_S], Lambda(_s, ITE(_S(_s), _ONE(_s), 0)))
# drift(C, f, s) is (Qf)(s), for the generator Q; entry_rate(C, S) is the rate at which each state enters S.
DRIFT = _named("drift", [_C, _f, _s], SUM(_C(_s), _f) - _f(_s) * SUM(_C(_s), _ONE))
ENTRY = _named("entry_rate", [_C, _S], Lambda(_s, ITE(_S(_s), 0, DRIFT(_C, ONE_ON(_S), _s))))
# invariant(C, M, S): S includes a set I that holds the starts, and that no command leaves.
_body = ForAll([_s], And(DRIFT(_C, ONE_ON(_I), _s) >= 0, IMPLIES(_I(_s), _S(_s))))
INVARIANT = _named("invariant", [_C, _M, _S], And(SUM(_M, ONE_ON(_I)) == SUM(_M, _ONE), _body), (_I,))

# uniformised(C, M, f, t, y): at some rate r, n terms of uniformisation take f at time t to y or more.
# There v(k) bounds k steps of 1 + Q/r on f + c from below, and c keeps every term from being negative.
_body = IMPLIES(_k >= 0, And(_v(_k)(_s) >= 0, _r * (_v(_k + 1)(_s) - _v(_k)(_s)) <= DRIFT(_C, _v(_k), _s)))
_body = INVARIANT(_C, _M, Lambda(_s, And(_v(0)(_s) <= _f(_s) + _c, ForAll([_k], _body))))
_sum = (_y + _c * SUM(_M, _ONE)) * EXP(_r * _t) <= SERIES(Lambda(_k, SUM(_M, _v(_k))), _r * _t, _n)
REACHES = _named("uniformised", [_C, _M, _f, _t, _y], And(_r > 0, _n >= 0, _body, _sum), (_n, _c, _r, _v))
# transient(C, M, f, t, x, y): uniformisation takes f to anything below x, and −f to anything below −y.
_body = And(REACHES(_C, _M, _f, _t, _x - _c), REACHES(_C, _M, Lambda(_s, -_f(_s)), _t, -_y - _c))
TRANSIENT = _named("transient", [_C, _M, _f, _t, _x, _y], And(_t >= 0, ForAll([_c], IMPLIES(_c > 0, _body))))
# hitting_time(C, M, S, x): Qh = −1 outside S, and h = Qh = 0 within it, for an h that is x at the start.
_body = Lambda(_s, And(IMPLIES(_S(_s), _h(_s) == 0), DRIFT(_C, _h, _s) == ONE_ON(_S)(_s) - 1))
HITTING = _named("hitting_time", [_C, _M, _S, _x], And(INVARIANT(_C, _M, _body), SUM(_M, _h) == _x), (_h,))
# gain(C, M, f, x): Poisson's equation f + Qh = g holds with Qg = 0, for a g that is x at the start.
_body = Lambda(_s, And(_f(_s) + DRIFT(_C, _h, _s) == _g(_s), DRIFT(_C, _g, _s) == 0))
GAIN = _named("gain", [_C, _M, _f, _x], And(INVARIANT(_C, _M, _body), SUM(_M, _g) == _x), (_h, _g))
