"""Whether an answer is true, by the tolerances of docs/command-line.md and this package's own arithmetic.

Those tolerances have floors in the units of the text. An answer that needs the floors of a scaled text, and would
be far off in the problem's own units, is not wrong, but it is told apart as coarse.
"""

from dataclasses import dataclass, replace
from math import inf

from .problem import holds

ACCURACY = 1e-6
ROUNDING = 2e-13  # optgen's allowance for its own sums, and as much for ours
RIGHT, COARSE, UNANSWERED, WRONG = "right", "coarse", "unanswered", "wrong"
NO_ANSWER = {"locally_infeasible", "ray_termination", "workspace_full", "iteration_limit", "time_limit",
             "evaluation_error", "not_convex", "numerical_error", "invalid_input"}  # fmt: skip
NEEDS_DUALS = "a local optimum cannot be judged without its duals"


@dataclass
class Claim:
    """An optimum, in the problem's own units and sense."""

    x: list
    objective: float | None
    is_global: bool
    duals: list | None
    reduced_costs: list | None
    error_bound: float | None = None  # of a method in one variable


def claim_of(p, model, answer):
    sense = -p.unit if p.maximizes else p.unit
    x = [answer["variables"][name] / v.unit for name, v in zip(model.variables, p.variables, strict=True)]
    claim = Claim(x, answer["objective"] / sense if p.objective else None, answer.get("global", False), None, None)
    if p.objective and "duals" in answer:
        claim.duals = [answer["duals"][name] * row.unit / sense for name, row in zip(model.rows, p.rows, strict=True)]
        costs = [answer["reduced_costs"][name] or 0 for name in model.variables]
        claim.reduced_costs = [cost * v.unit / sense for cost, v in zip(costs, p.variables, strict=True)]
    if answer.get("error_bound") is not None and len(x) == 1:
        claim.error_bound = answer["error_bound"] / p.variables[0].unit
    return claim


def meets(p, row, x, accuracy):
    value, room = row.body(x), accuracy / row.unit
    if row.partner is None and row.lower - room <= value <= row.upper + room:
        return True
    room += ROUNDING * row.body.magnitude(x)
    if row.partner is None:
        return row.lower - room <= value <= row.upper + room
    v = p.variables[row.partner]
    return abs(value) <= room or abs(x[row.partner] - (v.lower if value > 0 else v.upper)) <= accuracy / v.unit


def fault_of_point(p, x, accuracy):
    for j, (v, at) in enumerate(zip(p.variables, x, strict=True)):
        if not max(v.lower - at, at - v.upper) <= accuracy / v.unit + ROUNDING * abs(at):
            return f"variable {j} is out of bounds"
        if v.is_whole and at != round(at):
            return f"variable {j} is not whole"
    for i, row in enumerate(p.rows):
        if not meets(p, row, x, accuracy):
            return f"row {i} is violated"
    if not all(holds(c, lambda row: meets(p, row, x, accuracy)) for c in p.conditions):
        return "the logic does not hold"
    return None


def slopes_at(p, x, duals):
    slopes, sizes = [0] * len(x), [0] * len(x)
    p.objective.add_slopes(x, 1, slopes, sizes)
    for row, dual in zip(p.rows, duals or [], strict=False):
        row.body.add_slopes(x, -dual, slopes, sizes)
    return slopes, sizes


def slope_limits(p, sizes, accuracy):
    return [10 * accuracy * max(size, v.unit / p.unit) for size, v in zip(sizes, p.variables, strict=True)]


def brackets_a_minimum(p, claim):
    """A method that compares values promises a short interval, and no small slope."""
    if claim.error_bound is None or claim.error_bound > ACCURACY * max(abs(claim.x[0]), 1 / p.variables[0].unit):
        return False
    left, right = (slopes_at(p, [claim.x[0] + side * claim.error_bound], None)[0][0] for side in (-1, 1))
    return left <= 0 <= right


def fault_of_multipliers(p, claim, accuracy):
    if brackets_a_minimum(p, claim):
        return None
    x, (slopes, sizes) = claim.x, slopes_at(p, claim.x, claim.duals)
    gradient = zip(slopes_at(p, x, None)[0], p.variables, strict=True)
    most = 1e3 * max(1 / p.unit, *(abs(slope) / v.unit for slope, v in gradient))  # whatever the multipliers
    capped = [min(size, max(most * v.unit, 1e-4 * size)) for size, v in zip(sizes, p.variables, strict=True)]
    for j, limit in enumerate(slope_limits(p, capped, accuracy)):
        if abs(slopes[j] - claim.reduced_costs[j]) > limit + rounding_noise(p, claim, slopes, j, limit):
            return f"variable {j} is not stationary"
    steepness = sum(abs((slope - cost) * at) for slope, cost, at in zip(slopes, claim.reduced_costs, x, strict=True))
    if 1e-15 * steepness > 1e-3 * max(abs(claim.objective), 1 / p.unit):
        return "the last digit of the point decides the objective"
    pulls = [(y, row.body(x), row, row.body.magnitude(x)) for y, row in zip(claim.duals, p.rows, strict=True) if y]
    pulls += [(y, at, v, abs(at)) for y, at, v in zip(claim.reduced_costs, x, p.variables, strict=True) if y]
    steepest = max(1, *(size * p.unit / v.unit for size, v in zip(sizes, p.variables, strict=True)))
    for y, value, limits, size in pulls:
        slack = value - limits.lower if y > 0 else limits.upper - value
        if slack == inf and abs(y) * p.unit / limits.unit > 10 * accuracy * steepest:
            return "a multiplier has no bound"
        if (
            limits.lower < limits.upper
            and slack < inf
            and abs(y) * (slack - ROUNDING * size) > 10 * accuracy * max(abs(claim.objective), 1 / p.unit)
        ):
            return "a multiplier's bound is not met"
    return None


def rounding_noise(p, claim, slopes, j, limit):
    """What the last digits of the variables do to a slope. It is dear, so only where it could matter."""
    if abs(slopes[j] - claim.reduced_costs[j]) <= limit:
        return 0
    moves = ([at * (1 + 1e-13 * (i == k)) for i, at in enumerate(claim.x)] for k in range(len(claim.x)))
    return sum(abs(slopes_at(p, moved, claim.duals)[0][j] - slopes[j]) for moved in moves)


def fault_of_value(p, claim, accuracy):
    """Against the truth, with the room that the tolerances on slopes and slacks leave on the way to it."""
    x, limits = claim.x, slope_limits(p, slopes_at(p, claim.x, None)[1], accuracy)
    if p.verdict == "unbounded":
        if not p.ray:
            return "the objective has no bound" if sum(limits) < 0.1 else None  # whole data fall faster than that
        slopes = slopes_at(p, [at + 1000 * d for at, d in zip(x, p.ray, strict=True)], None)[0]
        fall = -sum(slope * d + limit * abs(d) for slope, limit, d in zip(slopes, limits, p.ray, strict=True))
        return "the objective has no bound" if fall > 0 else None
    ways = [abs(a - b) for a, b in zip(x, p.point, strict=True)] if p.point else [1 + abs(a) for a in x]
    room = sum(limit * way for limit, way, v in zip(limits, ways, p.variables, strict=True) if not v.is_whole)
    room += 10 * accuracy * max(abs(p.optimum), 1 / p.unit) * (1 if p.is_discrete() else len(x) + len(p.rows))
    if claim.objective > p.optimum + room + ROUNDING * p.objective.magnitude(x):
        return f"the optimum is {p.optimum}, not {claim.objective}"
    return None


def fault_of_optimum(p, claim, accuracy):
    if fault := fault_of_point(p, claim.x, accuracy):
        return fault
    if not p.objective or p.verdict == "infeasible":
        return None
    if abs(p.objective(claim.x) - claim.objective) > accuracy / p.unit + 1e-9 * p.objective.magnitude(claim.x):
        return "the objective is not that of the point"
    has_slopes = not p.is_discrete() and p.objective.is_smooth()
    if has_slopes and claim.duals is not None and (fault := fault_of_multipliers(p, claim, accuracy)):
        return fault
    fault = fault_of_value(p, claim, accuracy)
    if p.is_convex or claim.is_global:
        return fault
    return NEEDS_DUALS if fault and has_slopes and claim.duals is None else None


def in_own_units(p):
    variables, rows = [replace(v, unit=1) for v in p.variables], [replace(row, unit=1) for row in p.rows]
    return replace(p, variables=variables, rows=rows, unit=1)


def judge_optimum(p, claim):
    if fault := fault_of_optimum(p, claim, ACCURACY):
        return WRONG, fault
    is_better = p.verdict == "infeasible" or (
        p.objective and p.verdict != "unbounded" and claim.objective < p.optimum - 1e-3 * max(1, abs(p.optimum))
    )
    is_scaled = p.unit != 1 or any(item.unit != 1 for item in p.variables + p.rows)
    if is_better:
        is_excused = is_scaled and fault_of_point(in_own_units(p), claim.x, 0)
        return COARSE if is_excused else WRONG, "the point is too good to be true"
    if is_scaled:
        own = in_own_units(p)
        fault = fault_of_optimum(own, replace(claim, duals=None), 100 * ACCURACY)
        if fault and p.is_discrete() and not fault_of_point(own, claim.x, 100 * ACCURACY):
            return WRONG, fault  # a search has the objective's size, and so no excuse
    return (COARSE, fault) if fault and fault != NEEDS_DUALS else (RIGHT, None)


def judge(p, model, answer):
    """The grade of an answer in JSON, and the reason unless it is right."""
    status = answer["status"]
    if status in NO_ANSWER:
        return UNANSWERED, answer.get("message")
    if status == ("optimal" if p.objective else "solved"):
        try:
            return judge_optimum(p, claim_of(p, model, answer))
        except (ArithmeticError, TypeError, ValueError):
            return WRONG, "the model is undefined at the point"
    if status != p.verdict:
        return WRONG, f"the truth is {p.verdict}"
    if status == "not_attained":
        value = answer["objective"] / (-p.unit if p.maximizes else p.unit)
        if abs(value - p.optimum) > 10 * ACCURACY * max(abs(p.optimum), 1 / p.unit):
            return WRONG, f"the limit is {p.optimum}, not {value}"
    return RIGHT, None
