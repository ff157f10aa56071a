"""Continuous models that are built around a point, with multipliers that prove it the optimum.

Each begins as a QP. Whatever is added keeps the proof: a cost that is least at the point, a row that the point
meets. All numbers are short binary fractions, so the proof holds exactly for the text.
"""

from math import inf

import random_qps

from . import functions as fn
from .functions import Function, affine, term, through, variable
from .problem import Problem, Row, Variable, variables_and_rows

CONVEX = [fn.SQUARE, fn.QUARTIC, fn.EXP, fn.COSH, fn.HYPERBOLA, fn.MINUS_LOG]
DIPS = [fn.WAVE, fn.WELLS, fn.FUNNEL]  # not convex, but nowhere below their value of zero at zero
NEAR = 2**-10


def planted_qp(rng, n, m, rank):
    qp = random_qps.matrices(rng, n, m, rng.randint(0, min(m, n) // 2), rank)
    verdict = random_qps.verdict_for(rng, qp)
    if verdict == "infeasible" and not any(map(any, qp.a)):
        verdict = "optimal"
    qp = random_qps.with_vectors(rng, qp, verdict)
    objective = affine(qp.g, rng.choice([0, 0, 3, -20]))
    for i in range(n):
        objective += qp.h[i][i] / 2 * term(fn.SQUARE, variable(i))
        for j in range(i):
            objective += qp.h[i][j] * term(fn.PRODUCT, variable(i), variable(j))
    ray = qp.ray if verdict == "unbounded" else None
    if ray and rng.random() < 0.3:
        objective -= (random_qps.dot(qp.g, ray) + NEAR) * variable(0)
    return Problem(*variables_and_rows(qp.a, qp.lower, qp.upper), objective, verdict, point=qp.point, ray=ray)


def level(rng, p):
    """An affine function that is zero at the point, and all along the ray."""
    slopes = [rng.choice([0, 0, 0.5, -0.5, 1, -1]) for _ in p.point]
    slopes[rng.randrange(len(slopes))] = rng.choice([0.5, -1, 1])
    if p.ray:
        slopes[0] -= random_qps.dot(slopes, p.ray)
    return through(slopes, p.point)


def convex_term(rng, p, shapes):
    shape, argument = rng.choice(shapes), level(rng, p)
    if shape in (fn.SQUARE, fn.QUARTIC):
        argument += rng.choice([0, 0.5, -1, 1])
    if shape is fn.MINUS_LOG:
        argument = 0.125 * argument
    return rng.choice([0.25, 1, 2]) * term(shape, argument)


def add_convex_costs(rng, p, shapes):
    for _ in range(rng.randint(1, 3)):
        cost = convex_term(rng, p, shapes)
        p.objective += cost - cost.tangent(p.point)


def add_convex_rows(rng, p, shapes):
    for _ in range(rng.randint(1, 2)):
        body = sum((convex_term(rng, p, shapes) for _ in range(rng.randint(1, 2))), rng.randint(0, 1) * level(rng, p))
        slope = body.tangent(p.point)
        gap, multiplier = rng.choice([(0, 0), (0, 0.5), (0, 2), (NEAR, 0), (2, 0)]) if slope.linear else (1, 0)
        p.rows.append(Row(body, upper=body(p.point) + gap))
        p.objective -= multiplier * slope


def add_dips(rng, p):
    for _ in range(rng.randint(1, 2)):
        p.objective += rng.choice([0.5, 2, 8]) * term(rng.choice(DIPS), rng.choice([1, 2]) * level(rng, p))
    p.is_convex = False


def add_kinks(rng, p):
    for _ in range(rng.randint(1, 2)):
        p.objective += rng.choice([0.5, 3]) * term(rng.choice([fn.ABS, fn.HINGE]), level(rng, p))


def add_bent_row(rng, p, shapes):
    """It only takes other points away."""
    shape = rng.choice(shapes)
    arguments = [level(rng, p) + (shape is fn.SQUARE) for _ in range(1 + (shape is fn.PRODUCT))]
    body = term(shape, *arguments) + level(rng, p)
    value = body(p.point)
    p.rows.append(Row(body, *rng.choice([(value, value), (value, inf), (value - 0.5, inf), (value - 1, value)])))
    p.is_convex = False


def maybe_cut_off(rng, p):
    """No feasible point lies downhill of a convex model's optimum, so a row that asks for one leaves none."""
    if p.verdict == "optimal" and rng.random() < 0.2:
        depth = rng.choice([0, NEAR, 0.5])
        p.rows.append(Row(p.objective.tangent(p.point), upper=-depth))
        p.verdict = "infeasible" if depth else "optimal"


def finished(rng, p):
    if rng.random() < 0.5:
        for v, at in zip(p.variables, p.point, strict=True):
            v.start = at + rng.randint(-6, 6) / 4
    p.optimum = p.objective(p.point) if p.objective else 0
    return p


def lp(rng):
    p = planted_qp(rng, rng.randint(1, 6), rng.randint(1, 6), 0)
    maybe_cut_off(rng, p)
    if rng.random() < 0.15:
        add_kinks(rng, p)
    return finished(rng, p)


def any_qp(rng, largest=5):
    n = rng.randint(1, largest)
    return planted_qp(rng, n, rng.randint(0, largest), rng.choice([n // 2, n - 1, n, n]))


def convex_qp(rng):
    p = any_qp(rng)
    if rng.random() < 0.4 or not p.objective.terms:
        add_convex_costs(rng, p, [fn.SQUARE])
    maybe_cut_off(rng, p)
    if rng.random() < 0.15:
        add_kinks(rng, p)
    return finished(rng, p)


def nonconvex_qp(rng):
    """A product of two slacks is never negative, and costs nothing where one of them is zero."""
    p = any_qp(rng, 4)
    p.is_convex = False
    if p.ray:
        p.objective -= 0.25 * term(fn.SQUARE, through(p.ray, p.point))
        return finished(rng, p)
    for _ in range(rng.randint(1, 2)):
        slacks = level(rng, p), level(rng, p) + rng.choice([0, 1, 2])
        p.rows += [Row(slack, lower=0) for slack in slacks]
        p.objective += rng.choice([1, 4, 16]) * term(fn.PRODUCT, *slacks)
    return finished(rng, p)


def qcqp(rng):
    p = any_qp(rng, 4)
    add_convex_rows(rng, p, [fn.SQUARE])
    maybe_cut_off(rng, p)
    if rng.random() < 0.3:
        add_bent_row(rng, p, [fn.SQUARE, fn.PRODUCT])
    return finished(rng, p)


def convex_nlp(rng):
    p = any_qp(rng, 4)
    add_convex_costs(rng, p, CONVEX[1:])
    if rng.random() < 0.7:
        add_convex_rows(rng, p, CONVEX)
    maybe_cut_off(rng, p)
    return finished(rng, p)


def nonconvex_nlp(rng):
    p = convex_nlp(rng)
    if rng.random() < 0.5:
        add_bent_row(rng, p, [fn.SINE, fn.CUBE, fn.PRODUCT, fn.EXP])
    if p.is_convex or rng.random() < 0.5:
        add_dips(rng, p)
    return p


def unconstrained(rng):
    n = rng.randint(2, 4)
    if rng.random() < 0.3:
        return least_squares(rng, n)
    p = planted_qp(rng, n, 0, rng.choice([n - 1, n, n]))
    if rng.random() < 0.6:
        p.variables = [Variable() for _ in range(n)]
        if not p.ray:
            p.objective -= p.objective.tangent(p.point)
    add_convex_costs(rng, p, CONVEX)
    if rng.random() < 0.4:
        add_dips(rng, p)
    return finished(rng, p)


def free_problem(rng, n):
    return Problem([Variable() for _ in range(n)], [], None, point=[rng.randint(-8, 8) / 4 for _ in range(n)])


def residual(rng, p):
    """A curved function that is zero at the point."""
    bend = rng.choice([0.25, -0.5, 1]) * term(rng.choice([fn.SINE, fn.CUBE, fn.EXP, fn.ARCTANGENT]), level(rng, p))
    return bend - bend(p.point)


def least_squares(rng, n):
    p = free_problem(rng, n)
    misfits = [level(rng, p) + rng.randint(0, 1) * residual(rng, p) for _ in range(n + rng.randint(-1, 2))]
    p.objective = sum((rng.choice([1, 4]) * term(fn.SQUARE, misfit) for misfit in misfits), Function())
    p.is_convex = False
    return finished(rng, p)


def one_variable(rng):
    p = free_problem(rng, 1)
    below, above = rng.choice([(0, 2), (3, 0), (NEAR, 1), (1, 2.5), (4, 0.75), (5, 6)])
    p.variables = [Variable(p.point[0] - below, p.point[0] + above)]
    p.objective = rng.choice([0, 0.5, 2]) * through([(below == 0) - (above == 0)], p.point)
    add_convex_costs(rng, p, CONVEX)
    rng.choice([add_dips, add_dips, add_kinks, lambda *_: None])(rng, p)
    return finished(rng, p)


def equations(rng):
    p = free_problem(rng, rng.choice([1, 1, 2, 3, 4]))
    n, is_linear = len(p.point), rng.random() < 0.2
    for j in range(n):
        body = level(rng, p) if is_linear or rng.random() < 0.3 else variable(j) - p.point[j]
        p.rows.append(Row(body if is_linear else body + residual(rng, p), 0, 0))
    if n == 1 or rng.random() < 0.2:
        p.variables = [Variable(at - rng.choice([0, 1, 2.5]), at + rng.choice([0.75, 3])) for at in p.point]
    if rng.random() < 0.2:
        miss = rng.choice([NEAR, 1])
        twin = 2 * p.rows[0].body if n > 1 and rng.random() < 0.5 else term(fn.SQUARE, level(rng, p))
        p.rows[-1], p.verdict = Row(twin, -miss, -miss), "infeasible"
    return finished(rng, p)
