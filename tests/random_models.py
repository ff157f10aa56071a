"""Seeded random models, with their exact derivatives by second-order Taylor arithmetic.

That shares nothing with optgen's symbolic rules: each operation maps (value, gradient, Hessian).
"""

import math
from collections import defaultdict


class Jet:
    """A formula in the model's language, with its value and sparse derivatives at one point."""

    def __init__(self, text, value, gradient=None, hessian=None):
        self.text, self.value = text, value
        self.gradient, self.hessian = gradient or {}, hessian or {}

    def called(self, text):
        return Jet(text, self.value, self.gradient, self.hessian)


def chain(text, value, arguments, first, second):
    gradient, hessian = defaultdict(float), defaultdict(float)
    for a, u in enumerate(arguments):
        for i, slope in u.gradient.items():
            gradient[i] += first[a] * slope
        for pair, curve in u.hessian.items():
            hessian[pair] += first[a] * curve
        for b, v in enumerate(arguments if second else []):
            for i, u_slope in u.gradient.items():
                for j, v_slope in v.gradient.items():
                    hessian[i, j] += second[a][b] * u_slope * v_slope
    return Jet(text, value, gradient, hessian)


def total(text, terms):
    return chain(text, sum(t.value for t in terms), terms, [1] * len(terms), None)


def number(value):
    return Jet(f"({value})", value)


def add(u, v):
    return total(f"({u.text} + {v.text})", [u, v])


def subtract(u, v):
    return chain(f"({u.text} - {v.text})", u.value - v.value, [u, v], [1, -1], None)


def multiply(u, v):
    return chain(f"({u.text} * {v.text})", u.value * v.value, [u, v], [v.value, u.value], [[0, 1], [1, 0]])


def power(u, p):
    x = u.value
    return chain(f"({u.text}^({p}))", x**p, [u], [p * x ** (p - 1)], [[p * (p - 1) * x ** (p - 2)]])


def positive(u):
    return add(multiply(u, u), number(1.5))


def divide(u, v):
    v = positive(v)
    return multiply(u, power(v, -1)).called(f"({u.text} / {v.text})")


# Each with its first and second derivative, for an argument that inside() has put in its domain.
FUNCTIONS = {
    "sin": (math.cos, lambda x: -math.sin(x)),
    "cos": (lambda x: -math.sin(x), lambda x: -math.cos(x)),
    "tan": (lambda x: math.cos(x) ** -2, lambda x: 2 * math.sin(x) / math.cos(x) ** 3),
    "exp": (math.exp, math.exp),
    "sinh": (math.cosh, math.sinh),
    "cosh": (math.sinh, math.cosh),
    "tanh": (lambda x: 1 - math.tanh(x) ** 2, lambda x: -2 * math.tanh(x) * (1 - math.tanh(x) ** 2)),
    "asin": (lambda x: (1 - x * x) ** -0.5, lambda x: x * (1 - x * x) ** -1.5),
    "acos": (lambda x: -((1 - x * x) ** -0.5), lambda x: -x * (1 - x * x) ** -1.5),
    "atan": (lambda x: 1 / (1 + x * x), lambda x: -2 * x / (1 + x * x) ** 2),
    "asinh": (lambda x: (1 + x * x) ** -0.5, lambda x: -x * (1 + x * x) ** -1.5),
    "acosh": (lambda x: (x * x - 1) ** -0.5, lambda x: -x * (x * x - 1) ** -1.5),
    "atanh": (lambda x: 1 / (1 - x * x), lambda x: 2 * x / (1 - x * x) ** 2),
    "erf": (lambda x: 2 * math.exp(-x * x) / math.pi**0.5, lambda x: -4 * x * math.exp(-x * x) / math.pi**0.5),
    "sqrt": (lambda x: 0.5 * x**-0.5, lambda x: -0.25 * x**-1.5),
    "log": (lambda x: 1 / x, lambda x: -1 / x**2),
    "log10": (lambda x: 1 / (x * math.log(10)), lambda x: -1 / (x * x * math.log(10))),
}


def call(name, u):
    first, second = FUNCTIONS[name]
    return chain(f"{name}({u.text})", getattr(math, name)(u.value), [u], [first(u.value)], [[second(u.value)]])


def inside(name, u):
    if name in ("sqrt", "log", "log10", "acosh"):
        return positive(u)
    return u if name in ("sin", "cos", "atan", "asinh", "tanh") else multiply(number(0.8), call("sin", u))


def real_power(u, v):
    u, v = positive(u), call("cos", v)
    return call("exp", multiply(v, call("log", u))).called(f"({u.text}^{v.text})")


def angle(u, v):
    return call("atan", divide(u, v)).called(f"atan2({u.text}, {positive(v).text})")


def branch(u, v):
    """The branch that is not taken is undefined."""
    shifted = subtract(u, number(0.123))
    taken = call("sqrt", add(shifted, number(0.01))) if shifted.value > 0 else v
    return taken.called(f"(if {shifted.text} > 0 then sqrt({shifted.text} + 0.01) else {v.text})")


def larger(u, v):
    v = add(v, number(0.0137))  # never a tie, where there is no derivative
    return (u if u.value > v.value else v).called(f"max({u.text}, {v.text})")


def size(u, _):
    u = add(u, number(0.0171))
    return multiply(number(math.copysign(1, u.value)), u).called(f"abs({u.text})")


BINARY = [add, add, subtract, multiply, multiply, divide, real_power, angle, branch, larger, size]


def random_formula(rng, leaves, depth):
    """A function from an index to a Jet. Each of `leaves` is such a function too."""
    kind = rng.random()
    if depth == 0 or kind < 0.1:
        constant = number(rng.choice([-2, -1, 0, 0.5, 1, 3]))
        return rng.choice(leaves) if rng.random() < 0.85 else lambda _: constant
    u = random_formula(rng, leaves, depth - 1)
    if kind < 0.35:
        name = rng.choice(sorted(FUNCTIONS))
        return lambda i: call(name, inside(name, u(i)))
    if kind < 0.45:
        p = rng.choice([2, 3, -1, -2, 0.5, 1.5, -0.5, 2.3])
        return lambda i: power(u(i) if p in (2, 3) else positive(u(i)), p)
    v, operation = random_formula(rng, leaves, depth - 1), rng.choice(BINARY)
    return lambda i: operation(u(i), v(i))


class RandomModel:
    """Indexed rows over data, inputs, a long shared sum and a chain of named expressions."""

    def __init__(self, rng):
        n = rng.choice([1, 2, 5, 12, 30])
        members = range(1, n + 1)
        x, data, given = ([round(rng.uniform(-1, 1), 3) for _ in range(n + 1)] for _ in range(3))

        def variable(text, name, value):
            return Jet(text, value, {name: 1})

        leaves = [
            lambda i: variable("x[i]", f"x[{i}]", x[i]),
            lambda i: variable("x[i-1]", f"x[{i - 1}]", x[i - 1]),
            lambda i: variable(f"x[7 * i mod {n + 1}]", f"x[{7 * i % (n + 1)}]", x[7 * i % (n + 1)]),
            lambda _: variable("y", "y", 0.4),
            lambda i: Jet("a[i]", data[i]),
            lambda i: Jet("p[i]", given[i]),
            lambda i: Jet(f"(i / {n})", i / n),
        ]
        lines = [
            f"param a {{0..{n}}} := {data}; input p {{0..{n}}} default {given};",
            f"var x {{0..{n}}} := {x}; var y := 0.4;",
        ]

        term = random_formula(rng, leaves, 2)
        shared = total("", [term(i) for i in members])
        lines.append(f"var whole = sum {{i in 1..{n}}} {term(1).text};")
        step = random_formula(rng, leaves, 2)
        states = [variable("y", "y", 0.4)]
        for i in members:
            states.append(call("sin", add(states[-1].called("state[i-1]"), step(i))))
        lines.append(f"var state {{i in 0..{n}}} = if i = 0 then y else {states[1].text};")
        leaves = leaves + rng.sample(
            [lambda _: call("atan", shared.called("whole")), lambda i: states[i].called("state[i]")], rng.randint(0, 2)
        )

        term, outer = random_formula(rng, leaves, 3), rng.choice([lambda u: u, lambda u: call("asinh", u)])
        self.objective = outer(total(f"sum {{i in 1..{n}}} {term(1).text}", [term(i) for i in members]))
        lines.append(f"minimize f: {self.objective.text};")
        self.rows = {}
        for name in ("c", "d"):
            row = random_formula(rng, leaves, rng.randint(1, 3))
            lines.append(f"s.t. {name} {{i in 1..{n}}}: {row(1).text} <= 0;")
            self.rows.update({f"{name}[{i}]": row(i) for i in members})
        self.variables = [f"x[{i}]" for i in range(n + 1)] + ["y"]
        self.text = "\n".join(lines)


def solvable_model(rng):
    """A smooth, strictly convex model that x = 0 satisfies, whatever its inputs."""
    n, m = rng.choice([(2, 1), (6, 4), (25, 12), (60, 30)])

    def numbers(count, share=1.0):
        return [round(rng.uniform(-2, 2), 2) if rng.random() < share else 0 for _ in range(count)]

    cost = rng.choice(["exp(x[j] / 2)", "sqrt(1 + (x[j] - y)^2)", "x[j]^4", "log(1 + exp(x[j]))"])
    return f"""
        param A {{1..{m}, 1..{n}}} := {[numbers(n, rng.choice([0.2, 1])) for _ in range(m)]};
        input aim {{1..{n}}} default {numbers(n)}; input room > 0, default 1;
        var x {{1..{n}}} >= -room, <= {rng.choice(["Infinity", "room / 2"])}; var y;
        var mean = sum {{j in 1..{n}}} x[j] / {n};
        minimize f: sum {{j in 1..{n}}} ((x[j] - aim[j])^2 + {cost}) + cosh(mean - y);
        s.t. flat {{i in 1..{m}: i mod 3 = 0}}: sum {{j in 1..{n}}} A[i,j] * x[j] = 0;
        s.t. side {{i in 1..{m}: i mod 3 != 0}}: sum {{j in 1..{n}}} A[i,j] * x[j] + y^2 <= room;
    """


def infeasible_model(rng):
    """Convex sets that a hidden plane separates, among constraints that do no harm."""
    n, gap = rng.choice([2, 3, 8, 30]), rng.choice([1e-3, 0.3, 5])
    normal = [rng.gauss(0, 1) for _ in range(n)]
    normal = [round(a / math.hypot(*normal), 6) for a in normal]
    height = f"sum {{j in 1..{n}}} a[j] * x[j]"
    below = rng.choice([
        f"sum {{j in 1..{n}}} x[j]^2 <= 1",
        f"{height} <= 1",
        f"{height} = 1",
        f"exp({height} - 1) + x[1]^2 <= 1",
    ])  # fmt: skip
    above = rng.choice([
        f"sum {{j in 1..{n}}} (x[j] - (2 + {gap}) * a[j])^2 <= 1",
        f"{rng.choice([1, 50])} * ({height} - 1 - {gap}) >= 0",
        f"{height} = 1 + {gap}",
    ])  # fmt: skip
    objective = rng.choice(["", "minimize f: x[1];", f"minimize f: sum {{j in 1..{n}}} (x[j] - j)^2;"])
    return f"""param a {{1..{n}}} := {normal}; var x {{1..{n}}} {rng.choice(["", ">= -10", "in [-5, 20]"])};
        {objective} s.t. below: {below}; s.t. above: {above}; s.t. order: x[1] - x[2] <= 30;"""


def small_linear_program(rng):
    """Few distinct coefficients make ties, dependent rows and regions without an interior common."""
    n, scales = rng.randint(2, 5), rng.choice([[1], [0.01, 1, 1, 100]])

    def form():
        factors = [rng.choice([-2, -1, 1, 3]), *(rng.choice([-2, -1, 0, 0, 1, 2]) for _ in range(n - 1))]
        rng.shuffle(factors)
        return " + ".join(f"({a * rng.choice(scales)}) * x{j}" for j, a in enumerate(factors))

    lines = [f"var x{j} {rng.choice(['', '>= 0', '>= 0', '<= 2', '>= -1, <= 3'])};" for j in range(n)]
    lines.append(f"{rng.choice(['minimize', 'maximize'])} f: {form()};")
    lines += [f"c{i}: {form()} {rng.choice(['<=', '>=', '='])} {rng.randint(-2, 2)};" for i in range(rng.randint(1, 5))]
    return "\n".join([*lines, "end;", ""])
