"""The benchmark's models in CasADi. Run as a script, it solves the beam and reports the time."""

import json
import operator
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import casadi
import numpy

OPERATIONS: dict[str, Callable[..., Any]] = {
    "name": lambda u: u,
    "+": operator.add,
    "-": lambda u, v=None: -u if v is None else u - v,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    "if": casadi.if_else,
    "and": casadi.logic_and,
    "or": casadi.logic_or,
    "not": casadi.logic_not,
    "min": casadi.fmin,
    "max": casadi.fmax,
    "abs": casadi.fabs,
    "erfc": lambda u: 1 - casadi.erf(u),
}


@dataclass
class Problem:
    """Symbols for the variables and inputs, and expressions for the objective and constraints."""

    x: Any
    p: Any
    f: Any
    c: Any


def from_graph(dump: str) -> Problem:
    """The scalar expressions that dump_graph printed."""
    head, roots, *lines = dump.splitlines()
    x, p = casadi.SX.sym("x", int(head.split()[1])), casadi.SX.sym("p", int(head.split()[2]))
    nodes: list[Any] = []
    for line in lines:
        name, *words = line.split()
        if name == "number":
            nodes.append(casadi.SX(float(words[0])))
        elif name in ("variable", "input"):
            nodes.append((x if name == "variable" else p)[int(words[0])])
        else:
            operation = OPERATIONS.get(name) or getattr(casadi, name)
            nodes.append(operation(*(nodes[int(word)] for word in words)))
    f, *rows = (nodes[int(word)] for word in roots.split())
    return Problem(x, p, f, casadi.vertcat(casadi.SX(0, 1), *rows))


def beam(points: int, kind: Any) -> Problem:
    """examples/beam.opt in whole vectors; `kind` is casadi.SX or casadi.MX."""
    x, h = kind.sym("x", 3 * (points + 1)), 1 / points
    angle, sag, bend = casadi.vertsplit(x, points + 1)

    def ends(v: Any) -> Any:
        return v[1:] + v[:-1]

    f = h / 2 * casadi.sum1(ends(bend**2 + 350 * casadi.cos(angle)))
    rise = sag[1:] - sag[:-1] - h / 2 * ends(casadi.sin(angle))
    curve = angle[1:] - angle[:-1] - h / 2 * ends(bend)
    return Problem(x, kind.sym("p", 0), f, casadi.vertcat(rise, curve))


def write_derivatives(problem: Problem, folder: Path) -> None:
    """Write peer.c, with the three functions that against_casadi.c calls."""
    x, f, c, kind = problem.x, problem.f, problem.c, type(problem.x)
    weight, weights = kind.sym("w"), kind.sym("y", c.shape[0])
    hessian = casadi.triu(casadi.hessian(weight * f + casadi.dot(weights, c), x)[0])
    results = {
        "peer_values": [casadi.densify(f), casadi.densify(c)],
        "peer_first": [casadi.densify(casadi.gradient(f, x)), casadi.jacobian(c, x)],
        "peer_second": [hessian],
    }
    generator = casadi.CodeGenerator("peer.c")
    for name, outputs in results.items():
        generator.add(casadi.Function(name, [x, problem.p, weight, weights], outputs, {"cse": True}))
    generator.generate(f"{folder}/")


def solve_beam(points: int, kind: Any, limit: float) -> dict[str, Any]:
    """Build and solve, on CasADi's own clock: Python's start and the imports are not counted."""
    began = time.perf_counter()
    problem = beam(points, kind)
    inner = numpy.r_[0, numpy.ones(points - 1), 0]
    upper = numpy.r_[inner, 0.05 * inner, numpy.full(points + 1, numpy.inf)]
    wave = 0.05 * numpy.cos(numpy.arange(points + 1) / points)
    options: dict[str, Any] = {
        "print_time": False,
        "ipopt.print_level": 0,
        "ipopt.sb": "yes",
        "ipopt.max_wall_time": limit,
    }
    solver = casadi.nlpsol("beam", "ipopt", {"x": problem.x, "f": problem.f, "g": problem.c}, options)
    answer = solver(x0=numpy.r_[wave, wave, 0 * wave], lbx=-upper, ubx=upper, lbg=0, ubg=0)
    return {
        "seconds": time.perf_counter() - began,
        "objective": float(answer["f"]),
        "iterations": solver.stats()["iter_count"],
        "holds": solver.stats()["success"] and float(casadi.norm_inf(answer["g"])) <= 1e-6,
    }


if __name__ == "__main__":
    print(json.dumps(solve_beam(int(sys.argv[1]), getattr(casadi, sys.argv[2]), float(sys.argv[3]))))
