"""Ratios and complementarity problems, decided in fractions from all vertices, rays or bases."""

from math import inf

import random_lcps
import random_ratios

from .functions import RATIO, affine, term
from .problem import Problem, Row, Variable


def ratio(rng):
    drawn = random_ratios.RandomRatio(rng)
    verdict, least = random_ratios.least_ratio(drawn.limits, drawn.numerator, drawn.denominator)
    if verdict == "evaluation_error":
        return ratio(rng)
    numerator, denominator = (affine(form[:-1], form[-1]) for form in (drawn.numerator, drawn.denominator))
    p = Problem([Variable() for _ in range(drawn.n)], [], term(RATIO, numerator, denominator) + drawn.shift, verdict)
    p.is_convex, p.optimum = False, float(least + drawn.shift) if verdict in ("optimal", "not_attained") else 0
    for *slopes, constant in drawn.limits:
        body = affine(slopes)
        if list(body.linear.values()) in ([1], [-1]) and rng.random() < 0.8:
            ((j, sign),) = body.linear.items()
            v = p.variables[j]
            v.lower, v.upper = (max(v.lower, -constant), v.upper) if sign > 0 else (v.lower, min(v.upper, constant))
        elif p.rows and p.rows[-1].body == -1 * body and p.rows[-1].upper == inf:
            p.rows[-1].upper = constant
        else:
            p.rows.append(Row(body, -constant))
    return p


def lcp(rng):
    """Those without a solution are kept only where the inequalities alone conflict, which is sure."""
    n = rng.randint(1, 5)
    matrix = rng.choice([random_lcps.semidefinite, random_lcps.sufficient, random_lcps.indefinite])(rng, n)
    matrix = [[int(a) for a in row] for row in matrix]
    drawn = (random_lcps.standard if n <= 3 else random_lcps.with_solution)(rng, matrix)
    rows = [Row(affine(a, q), partner=j) for j, (a, q) in enumerate(zip(matrix, drawn.q, strict=True))]
    p = Problem([Variable(0) for _ in matrix], rows, None)
    if n <= 3 and not random_lcps.has_solution(drawn):
        limits = [[*a, q] for a, q in zip(matrix, drawn.q, strict=True)]
        limits += [[int(k == j) for k in range(n + 1)] for j in range(n)]
        if any(edge[-1] for edge in random_ratios.generators(limits, n)):
            return lcp(rng)
        p.verdict = "infeasible"
    elif rng.random() < 0.4:
        z = [rng.randint(-3, 3) for _ in matrix]
        for v, row, at in zip(p.variables, rows, z, strict=True):
            below, above, w = rng.choice([(0, inf, 2), (0, 1, 0), (inf, inf, 0), (2, 0, -1), (1, 3, 0), (0, 0, 1)])
            v.lower, v.upper, row.body = at - below, at + above, row.body + (w - row.body(z))
    return p
