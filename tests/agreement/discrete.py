"""Models with integers or logic, whose optimum is found by trying every integer point."""

import itertools
from math import inf

import random_big_m
import random_milps
import random_minlps

from . import functions as fn
from .functions import Function, affine, term, variable
from .problem import Problem, Row, Variable, bound, holds, variables_and_rows


def with_optimum(rng, p, least):
    """Some get two more variables that can gain for ever, which must not hide that there is no point at all."""
    p.verdict, p.optimum = ("infeasible", 0) if least == inf else ("optimal", float(least))
    if rng.random() < 0.12:
        u, v = variable(len(p.variables)), variable(len(p.variables) + 1)
        p.ray = [0] * len(p.variables) + [2, 1]
        p.variables += [Variable(0, is_whole=rng.random() < 0.5), Variable(0)]
        p.rows.append(Row(u - 2 * v, rng.choice([-inf, 0.5]), 1.5))
        p.objective += v - u
        p.verdict = "infeasible" if least == inf else "unbounded"
    return p


def milp(rng):
    if rng.random() < 0.15:
        return big_m(rng)
    drawn = random_milps.draw(rng, rng.randint(2, 6), rng.randint(1, 4))
    p = Problem(*variables_and_rows(drawn.a, drawn.lower, drawn.upper), affine(drawn.g))
    for v in p.variables[:-1]:
        v.is_whole = True
    return with_optimum(rng, p, random_milps.optimum(drawn))


def big_m(rng):
    drawn = random_big_m.draw(rng, rng.choice([100, 10**4, 10**6]))
    variables = [Variable(0, 1, True) for _ in range(random_big_m.BINARIES)]
    variables += [Variable(0) for _ in range(random_big_m.AMOUNTS)]
    rows = [Row(affine(a), upper=bound(high)) for a, high in zip(drawn.a, drawn.high, strict=True)]
    return with_optimum(rng, Problem(variables, rows, affine(drawn.g)), random_big_m.optimum(drawn))


def convex_program(rng, is_quadratic):
    drawn = random_minlps.Program(rng.getrandbits(32), is_quadratic)
    drawn.sign = drawn.unit = 1
    exponential, quartic, square = random_minlps.CONVEX_TERMS
    costs = {
        exponential: lambda t: term(fn.EXP, 0.3 * t),
        quartic: lambda t: 0.1 * term(fn.QUARTIC, t),
        square: lambda t: term(fn.SQUARE, t),
    }
    rows = [Row(affine(a), b if sense == "=" else -inf, b) for a, sense, b in drawn.rows]
    p = Problem([Variable(*ends, True) for ends in drawn.ranges], rows, affine(drawn.costs))
    for part in drawn.parts:
        x = variable(len(p.variables))
        p.variables.append(Variable(-5, 5))
        p.objective += sum((costs[shape](x + affine(a, b)) for shape, a, b in part["terms"]), part["cost"] * x)
        rows.append(Row(x - affine(*part["above"]), lower=0))
        if part["kink"] is not None:
            p.objective += term(fn.ABS, x - part["kink"])
        if part["switch"]:
            rows.append(Row(x - part["switch"][1] * variable(part["switch"][0]), upper=0))
        if part["disc"]:
            rows.append(Row(term(fn.SQUARE, x) + term(fn.SQUARE, affine(part["disc"][0])), upper=part["disc"][1]))
    least = drawn.optimum()
    return with_optimum(rng, p, inf if least is None else least)


def miqp(rng):
    return convex_program(rng, True)


def minlp(rng):
    return convex_program(rng, False) if rng.random() < 0.7 else nonconvex_integers(rng)


def small_integers(rng):
    return [Variable(*rng.choice([(0, 1), (0, 1), (-1, 1), (0, 3)]), True) for _ in range(rng.randint(2, 3))]


def integer_points(variables):
    return itertools.product(*(range(v.lower, v.upper + 1) for v in variables if v.is_whole))


def small_affine(rng, count):
    slopes = [rng.choice([0, 0, 1, -1, 2]) for _ in range(count)]
    slopes[rng.randrange(count)] = rng.choice([1, -1, 3])
    return affine(slopes)


def least_among(p, points):
    def is_feasible(x):
        return all(holds(c, lambda row: row.lower <= row.body(x) <= row.upper) for c in p.rows + p.conditions)

    return min((p.objective(x) for x in points if is_feasible(x)), default=inf)


def nonconvex_integers(rng):
    variables = small_integers(rng)
    a, b, c, d, e = (small_affine(rng, len(variables)) for _ in range(5))
    objective = a + rng.choice([2, -1]) * term(rng.choice([fn.WAVE, fn.WELLS, fn.CUBE, fn.SQUARE]), b - 0.5)
    side = rng.randint(-2, 3)
    row = Row(term(fn.PRODUCT, c, d) + e, *rng.choice([(side, side), (side, inf), (-inf, side)]))
    p = Problem(variables, [row], objective, is_convex=False)
    return with_optimum(rng, p, least_among(p, integer_points(variables)))


def logic(rng):
    """The last variable is continuous. It is never under a negation, so its best value ends some comparison."""
    variables = [*small_integers(rng), Variable(-2, 4)]
    n, ends = len(variables) - 1, [Function(constant=-2), Function(constant=4)]

    def comparison(is_negated):
        body, side = small_affine(rng, n), rng.randint(-1, 3)
        if not is_negated and rng.random() < 0.5:
            slope = rng.choice([1, -1, 2, -0.5])
            ends.append(-1 / slope * (body - side))
            body += slope * variable(n)
        return Row(body, *rng.choice([(side, side), (side, inf), (side, inf), (-inf, side), (-inf, side)]))

    def condition(depth, is_negated):
        word = rng.choice(["or", "or", "==>", "==>", "and", "not", "<==>"])
        negations = {"not": [True], "==>": [True, is_negated], "<==>": [True, True]}.get(word, [is_negated] * 2)
        return word, *(condition(0, no) if depth and rng.random() < 0.4 else comparison(no) for no in negations)

    p = Problem(variables, [comparison(False) for _ in range(rng.randint(0, 1))], small_affine(rng, n + 1))
    p.conditions = [condition(1, False) for _ in range(rng.randint(1, 3))]
    if rng.random() < 0.3:
        p.objective += term(fn.SQUARE, small_affine(rng, n) - 0.75)
    points = [(*z, y) for z in integer_points(variables) for y in {end(z) for end in ends} if -2 <= y <= 4]
    return with_optimum(rng, p, least_among(p, points))
