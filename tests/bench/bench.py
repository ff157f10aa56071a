"""Measures optgen against its peers and prints the tables of docs/performance.md."""

import argparse
import json
import platform
import re
import statistics
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from pathlib import Path

import batch
import casadi
import casadi_side
import classical
import control
import convex
import large_qps
import linear
import networks
from common import BUILD, CORES, DATA, EXAMPLES, FLAGS, HERE, Result, run, show_table, show_time, sizes_of
from workloads import WORKLOADS

CUTE = DATA / "cute"
LONGEST_COMPILE = 150  # seconds, for a peer's generated code
LONGEST_SOLVE = 120  # seconds, for Ipopt on the beam


def outcome(command: list[object]) -> Result:
    if not command:
        return {"optgen": {"holds": True}, "peer": {"holds": False}}
    return dict(json.loads(run(*command).output.splitlines()[-1]))


def both_hold(result: Result) -> bool:
    return bool(result["optgen"]["holds"] and result["peer"]["holds"])


def comparison(label: str, results: list[Result]) -> list[str]:
    """Geometric means over the results in which both sides were right."""
    right = [r for r in results if both_hold(r)]
    if not right:
        return [label, "no answer", "", "", ""]
    mean = {
        (side, figure): statistics.geometric_mean(r[side][figure] for r in right)
        for side in ("optgen", "peer")
        for figure in ("median", "p99")
    }
    times = [f"{show_time(mean[s, 'median'])} / {show_time(mean[s, 'p99'])}" for s in ("optgen", "peer")]
    return [label, *times, *(f"{mean['peer', f] / mean['optgen', f]:.3g}" for f in ("median", "p99"))]


def heading_against(peer: str) -> list[str]:
    return ["Model", "optgen, median / 99%", f"{peer}, median / 99%", "Ratio", "Ratio at 99%"]


def speed_ratio(result: Result) -> float:
    return float(result["peer"]["median"] / result["optgen"]["median"])


def show_losses(results: dict[str, Result], peer: str) -> None:
    groups = {
        "No checked answer from optgen": [n for n, r in results.items() if not r["optgen"]["holds"]],
        f"No checked answer from {peer}": [n for n, r in results.items() if not r["peer"]["holds"]],
        "optgen is slower (ratio)": [
            f"{n} ({speed_ratio(r):.2f})" for n, r in results.items() if both_hold(r) and speed_ratio(r) < 1
        ],
    }
    print()
    for title, names in groups.items():
        print(f"- {title}, {len(names)}: {', '.join(names) or 'none'}.")


class Bench:
    """Builds programs in a scratch folder, on all cores, and then times them one at a time."""

    def __init__(self, folder: Path, every: int) -> None:
        self.folder = folder
        self.cute = sorted(CUTE.glob("*.mod"))[::every]
        self.raw: dict[str, dict[str, Result]] = {}
        if not self.cute:
            print(f"\n{CUTE} is missing (set OPTGEN_DATA), so its rows are left out.")

    def solver(self, model: Path, *options: str) -> Path:
        """The folder with solver.h and solver.o."""
        place = self.folder / "_".join([model.parent.name, model.stem, *options[1::2]])
        if not (place / "solver.o").exists():
            run(BUILD / "optgen", model, "--relax", "--name", "solver", "-o", place, *options)
            run("cc", *FLAGS, "-c", place / "solver.c", "-o", place / "solver.o")
        return place

    def link(self, place: Path, harness: str, *more: object) -> Path:
        program = place / harness
        run("cc", *FLAGS, f"-I{place}", HERE / f"{harness}.c", place / "solver.o", *more, "-lm", "-o", program)
        return program

    def measure(self, models: list[Path], build: Callable[[Path], list[object]]) -> dict[str, Result]:
        with ThreadPoolExecutor(CORES) as pool:
            commands = list(pool.map(build, models))
        return {model.stem: outcome(command) for model, command in zip(models, commands, strict=True)}

    def ipopt_command(self, model: Path) -> list[object]:
        flags = run("pkg-config", "--cflags", "ipopt").output.split()
        sense = run(BUILD / "tests/dump_graph", model).output.split()[0]
        return [self.link(self.solver(model), "against_ipopt", *flags, "-lipopt"), sense]

    def casadi_command(self, place: Path) -> list[object]:
        """Empty if the compiler needs too long for CasADi's code."""
        (place / "peer.o").unlink(missing_ok=True)
        run("timeout", LONGEST_COMPILE, "cc", *FLAGS, "-c", place / "peer.c", "-o", place / "peer.o", check=False)
        return [self.link(place, "against_casadi", place / "peer.o")] if (place / "peer.o").exists() else []

    def solves(self) -> None:
        named = self.measure([EXAMPLES / f"{n}.opt" for n in ("hs071", "cartpole", "car")], self.ipopt_command)
        cute = self.raw["solves"] = self.measure(self.cute, self.ipopt_command)
        rows = [comparison(f"`{name}`", [result]) for name, result in named.items()]
        if cute:
            rows.append(comparison(f"CUTE, {sum(map(both_hold, cute.values()))} of {len(cute)}", list(cute.values())))
        report = self.folder / "process.json"
        command = f"{BUILD / 'optgen'} solve {EXAMPLES / 'hs071.opt'}"
        run("hyperfine", "-N", "--warmup", 20, "--runs", 500, "--export-json", report, command)
        times = sorted(json.loads(report.read_text())["results"][0]["times"])
        process = {"median": times[250], "p99": times[495], "holds": True}
        rows.append(comparison("`hs071`, the whole `optgen solve` process", [{**named["hs071"], "optgen": process}]))
        show_table("Cold solves", heading_against("Ipopt's solve call"), rows)
        show_losses(cute, "Ipopt")

    def derivatives(self) -> None:
        models = [EXAMPLES / "cartpole.opt", EXAMPLES / "car.opt"]
        with ThreadPoolExecutor(CORES) as pool:
            places = list(pool.map(self.solver, models + self.cute))
        for model, place in zip(models + self.cute, places, strict=True):  # CasADi is not thread-safe
            casadi_side.write_derivatives(casadi_side.from_graph(run(BUILD / "tests/dump_graph", model).output), place)
        named = self.measure(models, lambda model: self.casadi_command(self.solver(model)))
        cute = self.raw["derivatives"] = self.measure(self.cute, lambda model: self.casadi_command(self.solver(model)))
        rows = [comparison(f"`{name}`", [result]) for name, result in named.items()]
        if cute:
            rows.append(comparison(f"CUTE, {sum(map(both_hold, cute.values()))} of {len(cute)}", list(cute.values())))
        for points in (1000, 10000, 100000):
            place, tries = self.solver(EXAMPLES / "beam.opt", "--set", f"points={points}"), []
            for kind in (casadi.MX, casadi.SX) if points <= 1000 else (casadi.MX,):
                casadi_side.write_derivatives(casadi_side.beam(points, kind), place)
                tries.append(outcome(self.casadi_command(place)))
            rows.append(comparison(f"`beam`, {points:,} points", sorted(filter(both_hold, tries), key=speed_ratio)[:1]))
        show_table("Values, Jacobian and Hessian", heading_against("CasADi"), rows)
        show_losses(cute, "CasADi")

    def beam(self) -> None:
        rows = []
        for points in (1000, 10000, 100000):
            ours = run(BUILD / "optgen", "solve", EXAMPLES / "beam.opt", "--set", f"points={points}", "--json")
            answer = json.loads(ours.output)
            tries = [run(sys.executable, HERE / "casadi_side.py", points, kind, LONGEST_SOLVE) for kind in ("MX", "SX")]
            peer = min((json.loads(t.output) for t in tries), key=lambda r: (not r["holds"], r["seconds"]))
            seconds = peer["seconds"]
            rows.append([
                f"{points:,}",
                f"{show_time(ours.seconds)}, {ours.megabytes:.0f} MB, {answer['iterations']}",
                f"{show_time(seconds)}, {min(t.megabytes for t in tries):.0f} MB, {peer['iterations']}"
                + ("" if peer["holds"] else ", unfinished"),
                f"{seconds / ours.seconds:.3g}" if peer["holds"] else f"over {seconds / ours.seconds:.3g}",
                f"{answer['objective']:.6f}, {peer['objective']:.6f}",
            ])  # fmt: skip
        heading = ["Points", "optgen: time, memory, iterations", "CasADi with Ipopt", "Ratio", "Objectives"]
        show_table("The beam, from model to answer", heading, rows)

    def convex(self) -> None:
        convex.measure(self.folder, list(WORKLOADS))

    def control(self) -> None:
        control.measure(self.folder)

    def large(self) -> None:
        large_qps.measure(self.folder)

    def linear(self) -> None:
        linear.measure()

    def networks(self) -> None:
        networks.measure(self.folder)

    def batch(self) -> None:
        batch.measure(self.folder)

    def classical(self) -> None:
        classical.measure(self.folder)

    def sizes(self) -> None:
        cases: list[tuple[str, Path, list[str]]] = [
            (f"`{name}`", EXAMPLES / f"{name}.opt", []) for name in ("hs071", "cartpole", "car")
        ]
        cases += [
            (f"`beam`, {p:,} points", EXAMPLES / "beam.opt", ["--set", f"points={p}"]) for p in (1000, 10000, 100000)
        ]
        rows, place = [], self.folder / "sizes"
        for label, model, options in cases:
            made = run(BUILD / "optgen", model, "--name", "solver", "-o", place, *options)
            compiled = run("cc", "-O2", "-c", place / "solver.c", "-o", place / "solver.o")
            generation = f"{show_time(made.seconds)}, {made.megabytes:.0f} MB"
            rows.append([label, generation, show_time(compiled.seconds), *sizes_of(place, "solver.o")])
        show_table(
            "Generated solvers", ["Model", "Generation", "`cc -O2`", "Machine code", "Tables", "Workspace"], rows
        )


def main() -> None:
    parts = ["convex", "control", "large", "linear", "networks", "classical", "solves", "derivatives", "beam"]
    parts += ["sizes", "batch"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=parts, help="run this part alone")
    parser.add_argument("--every", type=int, default=1, metavar="K", help="take every K-th CUTE model")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep programs and results here; reuse its solvers")
    options = parser.parse_args()
    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()) or [platform.machine()]
    compiler = run("cc", "--version").output.splitlines()[0]
    ipopt = run("pkg-config", "--modversion", "ipopt").output.strip()
    peers = "; ".join(
        f"{name} {metadata.version(name)}" for name in ("CasADi", "DAQP", "OSQP", "PIQP", "QOCOGEN", "highspy")
    )
    print(f"{processor[0]}; {compiler}; Ipopt {ipopt}; {peers}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.keep or Path(scratch), options.every)
        for part in options.only or parts:
            getattr(bench, part)()
        (bench.folder / "results.json").write_text(json.dumps(bench.raw))


if __name__ == "__main__":
    main()
