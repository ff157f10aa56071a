"""Generated QP solvers against their peers, on sequences of warm-started solves."""

import statistics
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy
import qp_peers
from common import (
    CORES,
    HERE,
    SOLVER_HEADING,
    Array,
    Replay,
    Score,
    build_optgen,
    replay_program,
    show_table,
    take_turns,
)
from workloads import WORKLOADS, Form, Workload

ACCURACY = 1e-6
TRIAL = 25  # solves, by which a peer's ways are compared
PEERS = {
    "DAQP": qp_peers.daqp_ways,
    "OSQP": qp_peers.osqp_ways,
    "PIQP": qp_peers.piqp_ways,
    "QOCOGEN": qp_peers.qocogen_ways,
}


class Contest:
    """One workload, with a close answer to each of its inputs."""

    def __init__(self, name: str, folder: Path) -> None:
        self.load: Workload = WORKLOADS[name]()
        self.folder, self.place = folder, folder / name
        self.place.mkdir(parents=True, exist_ok=True)
        references = [self.load.reference(inputs) for inputs in self.load.inputs]
        self.best = [self.load.judge(*pair)[0] for pair in zip(self.load.inputs, references, strict=True)]
        self.width = len(references[0])

    def is_right(self, k: int, variables: Array) -> bool:
        if variables is None:
            return False
        objective, violation = self.load.judge(self.load.inputs[k], variables)
        return violation <= ACCURACY and abs(objective - self.best[k]) <= ACCURACY * max(1, abs(self.best[k]))

    def build_peer(self) -> None:
        form = self.load.forms[0]
        qp_peers.build_qocogen(form, form.drivers(self.load.inputs[0]), self.place)

    def optgen(self) -> tuple[Callable[[], Score], list[str]]:
        (self.place / "model.dat").write_text(self.load.data_file())
        model = HERE / f"models/{self.load.model}.opt"
        program, cells = build_optgen(self.place, model, self.place / "model.dat", *self.load.options)

        def entrant() -> Score:
            replay = replay_program(program, [], [numpy.r_[inputs, 0] for inputs in self.load.inputs], self.width)
            return Score("", replay.seconds, sum(not self.is_right(k, x) for k, x in enumerate(replay.answers)))

        return entrant, cells

    def attempt(self, form: Form, way: qp_peers.Way, count: int, tolerance: float) -> Score:
        drivers = [form.drivers(inputs) for inputs in self.load.inputs[:count]]
        replay: Replay = way[1](drivers, tolerance)
        answers = [x if x is None else form.answer(d, x) for d, x in zip(drivers, replay.answers, strict=True)]
        return Score(way[0], replay.seconds, sum(not self.is_right(k, x) for k, x in enumerate(answers)))

    def peer(self, name: str) -> Callable[[], Score] | None:
        """Its fastest way, at the loosest tolerance that makes all of its answers right."""
        folder = self.place if name == "QOCOGEN" else self.folder
        ways = [(form, way) for form in self.load.forms for way in PEERS[name](form, folder)]
        if not ways:
            return None
        form, way = min(ways, key=lambda pair: self.attempt(pair[0], pair[1], TRIAL, ACCURACY).median)
        for tolerance in ACCURACY / 10.0 ** numpy.arange(4):
            if not self.attempt(form, way, len(self.best), tolerance).wrong:
                break
        return lambda: self.attempt(form, way, len(self.best), tolerance)


def measure(folder: Path, names: list[str]) -> None:
    contests = [Contest(name, folder) for name in names]
    with ThreadPoolExecutor(CORES) as pool:
        list(pool.map(Contest.build_peer, contests))
    rows, sizes, ratios = [], [], []
    for contest in contests:
        entrant, cells = contest.optgen()
        entered = {name: peer for name in PEERS if (peer := contest.peer(name))}
        ours, *scores = take_turns([entrant, *entered.values()])
        peers = dict(zip(entered, scores, strict=True))
        right = [peer for peer in scores if not peer.wrong] or scores
        ratios.append((min(p.median for p in right) / ours.median, min(p.p99 for p in right) / ours.p99))
        others = [f"{peers[name].times()} ({peers[name].how})" if name in peers else "not built" for name in PEERS]
        rows.append([contest.load.label, ours.times(), *others, "{:.2f} / {:.2f}".format(*ratios[-1])])
        sizes.append([contest.load.label, *cells])
    means = [statistics.geometric_mean(column) for column in zip(*ratios, strict=True)]
    rows.append(["geometric mean", *[""] * 5, "{:.2f} / {:.2f}".format(*means)])
    show_table("Convex workloads, median / 99%", ["Workload", "optgen", *PEERS, "Ratio to the fastest"], rows)
    show_table("Their solvers", ["Workload", *SOLVER_HEADING], sizes)
