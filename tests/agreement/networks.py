"""Flows, matchings and paths as models, solved in whole numbers by cancelling cycles."""

from math import inf

from random_networks import random_graph

from .functions import affine
from .problem import Problem, Row, Variable

PENALTY = 10**6  # for each unit outside an arc's bounds: more than any path can save


def negative_cycle(nodes, steps):
    """Among steps (tail, head, cost, ...), by Bellman and Ford's rounds."""
    label, before = [0] * nodes, [None] * nodes
    for _ in range(nodes + 1):
        last = None
        for step in steps:
            if label[step[0]] + step[2] < label[step[1]]:
                label[step[1]], before[step[1]], last = label[step[0]] + step[2], step, step[1]
        if last is None:
            return None
    for _ in range(nodes):
        last = before[last][0]
    cycle = [before[last]]
    while cycle[-1][0] != last:
        cycle.append(before[cycle[-1][0]])
    return cycle


def cheapest_circulation(nodes, arcs):
    """For arcs (tail, head, cost, lower, upper): the flow, None if there is none, or inf if none is cheapest."""
    flow = [0] * len(arcs)
    while True:
        steps = []
        for k, (tail, head, cost, lower, upper) in enumerate(arcs):
            if flow[k] < upper:
                is_short = flow[k] < lower
                steps.append((tail, head, cost - PENALTY * is_short, (lower if is_short else upper) - flow[k], k, 1))
            if flow[k] > lower:
                is_over = flow[k] > upper
                steps.append((head, tail, -cost - PENALTY * is_over, flow[k] - (upper if is_over else lower), k, -1))
        cycle = negative_cycle(nodes, steps)
        if not cycle:
            return flow if all(a[3] <= f <= a[4] for a, f in zip(arcs, flow, strict=True)) else None
        amount = min(step[3] for step in cycle)
        if amount == inf:
            return cheapest_circulation(nodes, [(u, v, 0, *ends) for u, v, _, *ends in arcs]) and inf
        for *_, k, way in cycle:
            flow[k] += way * amount


def outflow_limits(rng, graph, is_matching):
    """By node, the least and the most that may leave it, less what enters."""
    nodes = graph.all_nodes()
    if graph.kind == "asn":
        least = [0, 0] if is_matching else rng.choice([[1, 1], [1, 0], [0, 1]])
        return {v: (least[0], 1) if v in graph.left else (-1, -least[1]) for v in nodes}
    if graph.kind == "max":
        return {v: (-inf, inf) if v in (graph.source, graph.sink) else (0, 0) for v in nodes}
    supply = {v: int(graph.supply.get(v, 0)) for v in nodes}
    if graph.kind == "sp":
        for v in rng.sample(nodes, 2):
            supply[v] -= 1
            supply[graph.source] += 1
    kinds = [(0, 0)] * 3 + [(inf, 0), (0, inf)] * (graph.kind == "min" and rng.random() < 0.3)
    return {v: (amount - less, amount + more) for v, amount in supply.items() for less, more in [rng.choice(kinds)]}


def network(rng):
    graph = random_graph(rng.choice(["min", "min", "max", "asn", "sp", "sp"]), 3 * rng.getrandbits(32) + 1, 6)
    if not 3 <= len(graph.arcs) <= 14:
        return network(rng)
    is_matching, are_whole = graph.kind == "asn" and rng.random() < 0.4, rng.random() < 0.2
    limits, arcs = outflow_limits(rng, graph, is_matching), []
    for a in graph.arcs:
        cost = (a.head == graph.source) - (a.tail == graph.source) if graph.kind == "max" else int(a.cost)
        arcs.append(
            (a.tail, a.head, -1 if is_matching else cost, int(a.lower), a.upper if a.upper == inf else int(a.upper))
        )
    p = Problem([Variable(*a[3:], are_whole) for a in arcs], [], affine([a[2] for a in arcs]))
    for v, (least, most) in limits.items():
        body = affine([(a[0] == v) - (a[1] == v) for a in arcs])
        if not body.linear:
            limits[v] = 0, 0
        elif graph.kind == "asn":
            is_forced = least == most
            p.rows.append(Row((1 if v in graph.left else -1) * body, 1 if is_forced else -inf, 1))
        elif (least, most) != (-inf, inf):
            p.rows.append(Row(body, least, most))
    flow = cheapest_circulation(graph.nodes + 1, arcs + [(0, v, 0, *ends) for v, ends in limits.items()])
    if flow is None or flow == inf:
        p.verdict = "unbounded" if flow else "infeasible"
    else:
        p.point = flow[: len(arcs)]
        p.optimum = p.objective(p.point)
    return p
