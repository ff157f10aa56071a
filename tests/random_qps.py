"""Seeded quadratic programs whose verdict is known by construction, and a check of their answers.

All numbers are small multiples of powers of two, so that a float holds them exactly.
"""

import math
from dataclasses import dataclass, field, replace

NONE = 1e20  # a bound that is absent, as an input


def dot(a, b):
    return math.fsum(p * q for p, q in zip(a, b, strict=True))


def size(a, b):
    return math.fsum(abs(p * q) for p, q in zip(a, b, strict=True))


def columns(matrix, count):
    return [[row[j] for row in matrix] for j in range(count)]


@dataclass
class Qp:
    """Minimise x'hx / 2 + g'x with lower <= (x, ax) <= upper. The first `equalities` rows are such."""

    h: list
    a: list
    equalities: int
    unit: list  # of the variables and rows, then of the objective
    ray: list | None = None  # a direction that h and the equalities ignore
    g: list = field(default_factory=list)
    lower: list = field(default_factory=list)
    upper: list = field(default_factory=list)
    verdict: str = "optimal"
    optimum: float = 0
    point: list = field(default_factory=list)  # around which the vectors were chosen

    def normals(self):
        n = len(self.h)
        return [[float(i == j) for j in range(n)] for i in range(n)] + self.a

    def scaled(self):
        """The same program in other units."""
        n, unit = len(self.h), self.unit

        def bounds(side):
            return [b if abs(b) == NONE else b * u for b, u in zip(side, unit, strict=False)]

        return replace(
            self,
            h=[[self.h[i][j] * unit[-1] / unit[i] / unit[j] for j in range(n)] for i in range(n)],
            a=[[row[j] * unit[n + i] / unit[j] for j in range(n)] for i, row in enumerate(self.a)],
            g=[self.g[j] * unit[-1] / unit[j] for j in range(len(self.g))],
            lower=bounds(self.lower),
            upper=bounds(self.upper),
            optimum=self.optimum * unit[-1],
            point=[v * u for v, u in zip(self.point, unit, strict=False)],
        )


def units(rng, count, spread):
    return [2.0 ** rng.randint(-spread, spread) for _ in range(count + 1)]


def matrices(rng, n, m, equalities, rank, spread=0, density=0.6):
    """A rank below n leaves a ray. Some rows repeat or add up others, and the last one always does."""
    ray = [1] + [rng.choice([0, 0, 1, -1]) for _ in range(n - 1)] if rank < n else None

    def row(ignores_ray):
        entries = [rng.randint(-4, 4) / 2 if rng.random() < density else 0 for _ in range(n)]
        if ray and ignores_ray:
            entries[0] -= dot(entries, ray)
        return entries

    factor = columns([row(True) for _ in range(rank)], n)
    h = [[dot(factor[i], factor[j]) + (i == j and not ray) for j in range(n)] for i in range(n)]
    a = []
    for i in range(m):
        if i > 1 and (rng.random() < 0.2 or i == m - 1):
            first, second = rng.sample(a, 2)
            weight = rng.choice([0, 1, -2])
            a.append([p + weight * q for p, q in zip(first, second, strict=True)])
        else:
            a.append(row(i < equalities))
    return Qp(h, a, equalities, units(rng, n + m, spread), ray)


def stage_matrices(rng, states, controls, steps, spread=0):
    """A linear system from a first state of zero, with one row on each stage's variables."""
    width = states + controls
    n, a = steps * width, []
    for k in range(steps):
        for i in range(states):
            a.append([0.0] * n)
            for j in range(max(k * width - states, 0), k * width + controls):
                a[-1][j] = rng.choice([-2, -1, 1, 2]) / 4
            a[-1][k * width + controls + i] = -1
    for k in range(steps):
        a.append([rng.choice([-2, 1, 2]) if k * width - states <= j < k * width + controls else 0 for j in range(n)])
    h = [[rng.choice([1, 2, 4]) * (i == j) for j in range(n)] for i in range(n)]
    return Qp(h, a, steps * states, units(rng, n + len(a), spread))


def with_vectors(rng, qp, verdict):
    """Bounds and costs around a chosen point. Many bounds pass through it without a multiplier."""
    n, normals = len(qp.h), qp.normals()
    x = [rng.randint(-8, 8) / 4 for _ in range(n)]
    crowding = rng.choice([0.1, 0.3, 0.8])
    lower, upper, pulls = [], [], []
    for k, normal in enumerate(normals):
        value, rate = dot(normal, x), dot(normal, qp.ray) if verdict == "unbounded" else 0
        gaps = [0 if rng.random() < crowding else rng.choice([0.25, 1, 8, NONE, NONE]) for _ in range(2)]
        if n <= k < n + qp.equalities:
            gaps = [0, 0]
        if rate:
            gaps[rate > 0] = NONE
        lower.append(-NONE if gaps[0] == NONE else value - gaps[0])
        upper.append(NONE if gaps[1] == NONE else value + gaps[1])
        pulls.append(rng.choice([0, 0.5, 1, 3]) * (not rate) * rng.choice([-(gaps[0] == 0), gaps[1] == 0]))
    g = [-dot(qp.h[j], x) - dot(column, pulls) for j, column in enumerate(columns(normals, n))]
    if verdict == "unbounded":
        g = [p - rng.choice([0.25, 2]) * d for p, d in zip(g, qp.ray, strict=True)]
    if verdict == "infeasible":
        contradict(rng, qp, x, lower, upper)
    optimum = dot(x, [dot(row, x) for row in qp.h]) / 2 + dot(g, x)
    return replace(qp, g=g, lower=lower, upper=upper, verdict=verdict, optimum=optimum, point=x).scaled()


def contradict(rng, qp, x, lower, upper):
    """Add up some rows with their bounds, and give the variables bounds that cannot reach the sum."""
    n = len(x)
    weights = [0.0] * len(qp.a)
    while not any(slope := [dot(column, weights) for column in columns(qp.a, n)]):
        for i in rng.sample(range(len(qp.a)), min(3, len(qp.a))):
            weights[i] = rng.choice([-1, 1, 2])
    for i, weight in enumerate(weights):
        if weight and i >= qp.equalities:
            (upper if weight > 0 else lower)[n + i] = dot(qp.a[i], x)
    shift = rng.choice([0.125, 1])
    for j in range(n):
        if slope[j]:
            lower[j], upper[j] = (x[j] + shift, NONE) if slope[j] > 0 else (-NONE, x[j] - shift)


def model_text(qp, open_matrices, with_data=False):
    """Vectors are inputs. With `open_matrices`, so is each entry of h and a but those that are 0 or -1."""
    n, m = len(qp.h), len(qp.a)
    count = 0

    def coefficient(value):
        nonlocal count
        count += (is_open := open_matrices and value != -1)
        return f"entry[{count}]" if is_open else repr(value)

    def total(terms):
        return " + ".join(terms) or "0"

    curve = total(f"{coefficient(qp.h[i][j])} * x[{i}] * x[{j}]" for i in range(n) for j in range(n) if qp.h[i][j])
    rows = [total(f"{coefficient(v)} * x[{j}]" for j, v in enumerate(row) if v) for row in qp.a]
    data = [f" := {values}" if with_data else "" for values in (qp.g, qp.lower, qp.upper)]
    lines = [
        f"input g {{0..{n - 1}}}{data[0]};",
        f"input low {{0..{n + m - 1}}}{data[1]}; input high {{0..{n + m - 1}}}{data[2]};",
        f"input entry {{1..{count}}};" if count else "",
        f"var x {{j in 0..{n - 1}}} >= low[j], <= high[j];",
        f"minimize f: ({curve}) / 2 + sum {{j in 0..{n - 1}}} g[j] * x[j];",
    ]
    for i, row in enumerate(rows):
        sides = f"{row} = low[{n + i}]" if i < qp.equalities else f"low[{n + i}] <= {row} <= high[{n + i}]"
        lines.append(f"c{i}: {sides};")
    return "\n".join(lines)


def inputs_for(qp, pattern=None):
    """In the order of model_text(pattern, open_matrices=True), or without a pattern the vectors alone."""
    rows = zip(qp.h + qp.a, pattern.h + pattern.a, strict=True) if pattern else []
    entries = [v for row, shape in rows for v, kind in zip(row, shape, strict=True) if kind not in (0, -1)]
    return qp.g + qp.lower + qp.upper + entries


def bound_for(qp, k, multiplier):
    return qp.lower[k] if multiplier > 0 else qp.upper[k]


def fault_of_point(qp, x, accuracy):
    for k, normal in enumerate(qp.normals()):
        value = dot(normal, x)
        if not max(qp.lower[k] - value, value - qp.upper[k]) <= accuracy * max(1, size(normal, x)):
            return f"entry {k} is out of bounds"
    return None


def fault_of_optimum(qp, x, multipliers, objective, accuracy):
    n, normals = len(x), qp.normals()
    scale = max(1, size(qp.g, x) + size(x, [size(row, x) for row in qp.h]))
    for j, column in enumerate(columns(normals, n)):
        slope = qp.g[j] + dot(qp.h[j], x) - dot(column, multipliers)
        if not abs(slope) <= accuracy * max(1, abs(qp.g[j]) + size(qp.h[j], x) + size(column, multipliers)):
            return f"variable {j} is not stationary"
    for k, (normal, y) in enumerate(zip(normals, multipliers, strict=True)):
        if y and not abs(y * (dot(normal, x) - bound_for(qp, k, y))) <= accuracy * (scale + abs(y) * size(normal, x)):
            return f"entry {k} has a multiplier and slack"
    value = dot(x, [dot(row, x) for row in qp.h]) / 2 + dot(qp.g, x)
    if not max(abs(value - qp.optimum), abs(objective - qp.optimum)) <= accuracy * scale:
        return f"the objective is {objective} or {value}, not {qp.optimum}"
    return fault_of_point(qp, x, accuracy)


def fault_of_farkas(qp, duals, accuracy):
    """The rows' combination cannot be reached within the variables' bounds."""
    n = len(qp.h)
    if any(y and abs(bound_for(qp, n + i, y)) == NONE for i, y in enumerate(duals)):
        return "a multiplier has no bound"
    least = math.fsum(y * bound_for(qp, n + i, y) for i, y in enumerate(duals))
    largest = max(abs(y) * unit for y, unit in zip(duals, qp.unit[n:], strict=False))
    for j, column in enumerate(columns(qp.a, n)):
        slope = dot(column, duals)
        if abs(bound_for(qp, j, -slope)) < NONE:
            least -= slope * bound_for(qp, j, -slope)
        elif not abs(slope) * qp.unit[j] <= accuracy * largest:
            return f"variable {j} does not cancel"
    return None if least > 0 else "the combination can be met"


def fault_of_ray(qp, x, ray, accuracy):
    largest = max(abs(d) / unit for d, unit in zip(ray, qp.unit, strict=False))
    for k, normal in enumerate(qp.normals()):
        rate = dot(normal, ray)
        if abs(bound_for(qp, k, -rate)) < NONE and not abs(rate) <= accuracy * largest * qp.unit[k]:
            return f"entry {k} meets a bound"
    if any(abs(dot(row, ray)) * qp.unit[j] > 10 * accuracy * largest * qp.unit[-1] for j, row in enumerate(qp.h)):
        return "the objective curves"
    return fault_of_point(qp, x, accuracy) if dot(qp.g, ray) < 0 else "the objective does not fall"


def fault_of(qp, status, objective, x, duals, costs, accuracy):
    """Why an answer or its certificate is not accepted, or None. A ray comes in place of the costs."""
    if status != qp.verdict:
        return f"{status}, not {qp.verdict}"
    if status == "optimal":
        return fault_of_optimum(qp, x, costs + duals, objective, accuracy)
    return fault_of_farkas(qp, duals, accuracy) if status == "infeasible" else fault_of_ray(qp, x, costs, accuracy)


def fault_of_line(qp, line, accuracy):
    """For a line that tests/programs/sequence.c printed."""
    status, _, objective, *rest = line.split()
    n, m, numbers = len(qp.h), len(qp.a), [float(word) for word in rest]
    return fault_of(qp, status, float(objective), numbers[:n], numbers[n : n + m], numbers[n + m :], accuracy)


def verdict_for(rng, qp):
    return rng.choice(["optimal"] * 3 + ["infeasible"] + ["unbounded"] * bool(qp.ray))


def open_sequence(rng, n, m, equalities, count, spread):
    """A full pattern, and programs that keep their matrices for a few solves at a time."""
    pattern = Qp([[1] * n] * n, [[1] * n] * m, equalities, [])
    programs = []
    while len(programs) < count:
        qp = matrices(rng, n, m, equalities, rng.choice([0, n // 2, n - 1, n, n]), rng.choice([0, spread]))
        programs += [with_vectors(rng, qp, verdict_for(rng, qp)) for _ in range(rng.randint(1, 4))]
    return pattern, programs
