"""A model together with the truth about it."""

from dataclasses import dataclass, field
from math import inf

from random_qps import NONE

from .functions import Function, affine


@dataclass
class Variable:
    lower: float = -inf
    upper: float = inf
    is_whole: bool = False
    start: float | None = None
    unit: float = 1  # the text's variable is this many times the problem's


@dataclass
class Row:
    body: Function
    lower: float = -inf
    upper: float = inf
    partner: int | None = None  # the variable whose bounds the body complements
    unit: float = 1


@dataclass
class Problem:
    """Minimise the objective. Units and `maximizes` change the text alone, and so never the truth."""

    variables: list
    rows: list
    objective: Function | None
    verdict: str = "optimal"
    optimum: float = 0
    point: list | None = None  # an optimum, where one is known
    ray: list | None = None  # along which an unbounded objective falls, where one is known
    is_convex: bool = True  # so that every optimum must be the global one
    conditions: list = field(default_factory=list)  # each a Row, or a word of logic with its conditions
    unit: float = 1
    maximizes: bool = False

    def has_pairs(self):
        return any(row.partner is not None for row in self.rows)

    def is_discrete(self):
        return bool(self.conditions) or any(v.is_whole for v in self.variables)


def bound(number):
    return number * inf if abs(number) == NONE else number


def variables_and_rows(matrix, lower, upper):
    """For the layout of the other seeded tests: the variables' bounds, and then the rows'."""
    ends = [(bound(low), bound(high)) for low, high in zip(lower, upper, strict=True)]
    n = len(ends) - len(matrix)
    return [Variable(*pair) for pair in ends[:n]], [Row(affine(a), *ends[n + i]) for i, a in enumerate(matrix)]


def holds(condition, meets):
    """`meets` tells whether a Row is satisfied."""
    if isinstance(condition, Row):
        return meets(condition)
    word, first, *others = condition
    if word == "not":
        return not holds(first, meets)
    if word == "and":
        return holds(first, meets) and holds(others[0], meets)
    if word == "<==>":
        return holds(first, meets) == holds(others[0], meets)
    return holds(first, meets) != (word == "==>") or holds(others[0], meets)
