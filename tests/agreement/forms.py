"""Changes to a problem that must change no answer."""

from dataclasses import replace
from math import inf

from .functions import Function, variable
from .problem import Row


def plain(rng, p):
    return p


def scaled(rng, p):
    """Powers of ten keep the text exact, and its doubles inexact."""
    spread = rng.choice([1, 3, 6])
    columns, rows, objective = rng.choice([(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)])

    def unit(is_scaled):
        return 10.0 ** rng.randint(-spread, spread) if is_scaled else 1

    return replace(
        p,
        variables=[replace(v, unit=unit(columns and not v.is_whole)) for v in p.variables],
        rows=[replace(row, unit=unit(rows)) for row in p.rows],
        unit=unit(objective),
    )


def turned(row):
    return Row(-1 * row.body, -row.upper, -row.lower)


def reordered(rng, p):
    """Also turns rows round, and the objective."""
    order = rng.sample(range(len(p.variables)), len(p.variables))
    place = {j: k for k, j in enumerate(order)}

    def moved(condition):
        if not isinstance(condition, Row):
            return condition[0], *map(moved, condition[1:])
        row = replace(condition, body=condition.body.renumbered(place), partner=place.get(condition.partner))
        return turned(row) if row.partner is None and rng.random() < 0.3 else row

    return replace(
        p,
        variables=[p.variables[j] for j in order],
        rows=[moved(row) for row in rng.sample(p.rows, len(p.rows))],
        conditions=[moved(condition) for condition in p.conditions[::-1]],
        objective=p.objective and p.objective.renumbered(place),
        point=p.point and [p.point[j] for j in order],
        ray=p.ray and [p.ray[j] for j in order],
        maximizes=not p.maximizes,
    )


def implied_row(rng, p):
    """A positive sum of rows and bounds, perhaps with room to spare. The sum of none is 0 <= 0."""
    known = [row for row in p.rows if row.partner is None]
    known += [
        Row(variable(j), v.lower, v.upper) for j, v in enumerate(p.variables) if (v.lower, v.upper) != (-inf, inf)
    ]
    total = Row(Function(), 0, 0)
    for row in rng.sample(known, min(len(known), rng.choice([0, 1, 1, 1, 2, 2, 3]))):
        weight = rng.choice([1, 1, 2, 0.5])
        row = turned(row) if row.upper == inf else row
        total = Row(total.body + weight * row.body, total.lower + weight * row.lower, total.upper + weight * row.upper)
    # An LCP may have no more equations than it had.
    if p.has_pairs() or rng.random() < 0.3:
        total.lower, total.upper = -inf, total.upper + rng.choice([0, 1])
    return total


def redundant(rng, p):
    rows = list(p.rows)
    for _ in range(rng.randint(1, 3)):
        rows.insert(rng.randint(0, len(rows)), implied_row(rng, p))
    return replace(p, rows=rows)


FORMS = [plain, scaled, reordered, redundant]
