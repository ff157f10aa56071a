"""Functions of the variables, with values and slopes that owe nothing to optgen."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Shape:
    text: str
    value: Callable
    slopes: Callable | None  # by each argument; a kink has none


SQUARE = Shape("{}^2", lambda t: t * t, lambda t: [2 * t])
CUBE = Shape("{}^3", lambda t: t**3, lambda t: [3 * t * t])
QUARTIC = Shape("{}^4", lambda t: t**4, lambda t: [4 * t**3])
EXP = Shape("exp({})", math.exp, lambda t: [math.exp(t)])
COSH = Shape("cosh({})", math.cosh, lambda t: [math.sinh(t)])
HYPERBOLA = Shape("sqrt(1 + {}^2)", lambda t: math.hypot(1, t), lambda t: [t / math.hypot(1, t)])
MINUS_LOG = Shape("(-log(1 + {}))", lambda t: -math.log1p(t), lambda t: [-1 / (1 + t)])
SINE = Shape("sin({})", math.sin, lambda t: [math.cos(t)])
ARCTANGENT = Shape("atan({})", math.atan, lambda t: [1 / (1 + t * t)])
WAVE = Shape("(1 - cos({}))", lambda t: 1 - math.cos(t), lambda t: [math.sin(t)])
WELLS = Shape("({0}^2 * ({0} - 2)^2)", lambda t: (t * (t - 2)) ** 2, lambda t: [4 * t * (t - 1) * (t - 2)])
FUNNEL = Shape("log(1 + {}^2)", lambda t: math.log1p(t * t), lambda t: [2 * t / (1 + t * t)])
ABS = Shape("abs({})", abs, None)
HINGE = Shape("max(0, {})", lambda t: max(0, t), None)
PRODUCT = Shape("{} * {}", lambda s, t: s * t, lambda s, t: [t, s])
RATIO = Shape("{} / {}", lambda s, t: s / t, lambda s, t: [1 / t, -s / t / t])


@dataclass
class Function:
    """linear . x + constant + the sum of weight * shape(arguments) over the terms."""

    linear: dict = field(default_factory=dict)
    constant: float = 0
    terms: list = field(default_factory=list)  # of (weight, shape, functions)

    def __call__(self, x):
        value = self.constant + sum([a * x[j] for j, a in self.linear.items()])
        for weight, shape, arguments in self.terms:
            value += weight * shape.value(*[u(x) for u in arguments])
        return value

    def __add__(self, other):
        if not isinstance(other, Function):
            return Function(self.linear, self.constant + other, self.terms)
        linear = {j: a for j in self.linear | other.linear if (a := self.linear.get(j, 0) + other.linear.get(j, 0))}
        return Function(linear, self.constant + other.constant, self.terms + other.terms)

    def __sub__(self, other):
        return self + -1 * other

    def __rmul__(self, factor):
        if not factor:
            return Function()
        terms = [(factor * weight, shape, arguments) for weight, shape, arguments in self.terms]
        return Function({j: factor * a for j, a in self.linear.items()}, factor * self.constant, terms)

    def is_smooth(self):
        return all(shape.slopes and all(u.is_smooth() for u in arguments) for _, shape, arguments in self.terms)

    def magnitude(self, x):
        """What rounding is relative to."""
        size = abs(self.constant) + sum([abs(a * x[j]) for j, a in self.linear.items()])
        for weight, shape, arguments in self.terms:
            at = [u(x) for u in arguments]
            rates = shape.slopes(*at) if shape.slopes else [1]
            inner = sum(abs(rate) * u.magnitude(x) for rate, u in zip(rates, arguments, strict=True))
            size += abs(weight) * (abs(shape.value(*at)) + inner)
        return size

    def add_slopes(self, x, factor, slopes, sizes):
        """Adds factor * gradient to `slopes`, and the size of each part of that to `sizes`."""
        for j, a in self.linear.items():
            slopes[j] += factor * a
            sizes[j] += abs(factor * a)
        for weight, shape, arguments in self.terms:
            rates = shape.slopes(*[u(x) for u in arguments]) if shape.slopes else [1]
            for rate, u in zip(rates, arguments, strict=True):
                u.add_slopes(x, factor * weight * rate, slopes, sizes)

    def tangent(self, x):
        """The linear function that has this one's slopes at x, and is zero there."""
        slopes = [0] * len(x)
        self.add_slopes(x, 1, slopes, [0] * len(x))
        return through(slopes, x)

    def renumbered(self, place):
        terms = [(w, shape, [u.renumbered(place) for u in arguments]) for w, shape, arguments in self.terms]
        return Function(dict(sorted((place[j], a) for j, a in self.linear.items())), self.constant, terms[::-1])


def affine(coefficients, constant=0):
    return Function({j: a for j, a in enumerate(coefficients) if a}, constant)


def variable(j):
    return Function({j: 1})


def through(coefficients, x):
    """The affine function that is zero at x."""
    linear = affine(coefficients)
    return linear - linear(x)


def term(shape, *arguments):
    return Function(terms=[(1, shape, arguments)])
