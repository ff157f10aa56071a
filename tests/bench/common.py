"""What all benchmarks share: paths, processes, tables, and timed replays of a sequence of inputs."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
EXAMPLES = ROOT / "examples"
BUILD = ROOT / "build"
DATA = Path(os.environ.get("OPTGEN_DATA", ROOT.parent / "shared/data"))
FLAGS = ["-O2", "-march=native"]
CORES = len(os.sched_getaffinity(0))
ONE_THREAD = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
SOLVER_HEADING = ["Form", "Generation", "`cc -O2`", "Machine code", "Tables", "Workspace"]

Result = dict[str, Any]
Array = Any


@dataclass
class Run:
    """A finished process."""

    output: str
    seconds: float
    megabytes: float


def run(*command: object, check: bool = True) -> Run:
    with tempfile.NamedTemporaryFile("r") as usage:
        began = time.perf_counter()
        words = ["/usr/bin/time", "-qf", "%M", "-o", usage.name, *map(str, command)]
        done = subprocess.run(words, capture_output=True, text=True, env=ONE_THREAD, check=False)
        seconds = time.perf_counter() - began
        if check and done.returncode:
            sys.exit(f"{' '.join(words[5:])} failed:\n{done.stderr}")
        return Run(done.stdout, seconds, int(usage.read()) / 1024)


def show_time(seconds: float) -> str:
    scale, unit = next(p for p in [(1, "s"), (1e3, "ms"), (1e6, "µs"), (1e9, "ns")] if seconds * p[0] >= 1)
    return f"{seconds * scale:.3g} {unit}".replace("1e+03", "1000")


def show_table(title: str, heading: list[str], rows: list[list[str]]) -> None:
    print(f"\n### {title}\n")
    for cells in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(cells) + " |", flush=True)


@dataclass
class Replay:
    """Each solve's time and answer; None for one that reported a failure."""

    seconds: Array
    answers: list[Array]


@dataclass
class Score:
    """A solver's time for each solve of a sequence, and how many of its answers the harness refused."""

    how: str
    seconds: Array
    wrong: int

    @property
    def median(self) -> float:
        return float(numpy.median(self.seconds))

    @property
    def p99(self) -> float:
        return float(numpy.percentile(self.seconds, 99))

    def times(self) -> str:
        return f"{show_time(self.median)} / {show_time(self.p99)}" + (f", {self.wrong} wrong" if self.wrong else "")


def take_turns(
    entrants: list[Callable[[], Score]], margin: float = 2.5, rounds: int = 8, longest: float = 40
) -> list[Score]:
    """A machine's speed drifts, so the close rivals run again in turn, and each solve keeps its least time."""
    scores = [entrant() for entrant in entrants]
    began, fastest = time.perf_counter(), min(score.median for score in scores[1:])
    rivals = [k for k, score in enumerate(scores) if score.median < margin * fastest or k == 0]
    for _ in range(rounds):
        if time.perf_counter() - began > longest:
            break
        for k in rivals:
            scores[k].seconds = numpy.minimum(scores[k].seconds, entrants[k]().seconds)
    return scores


def replay_program(program: Path, set_up: Array, inputs: list[Array], width: int, passes: int = 5) -> Replay:
    """Run a program built on replay.h."""
    given, taken = program.with_suffix(".inputs"), program.with_suffix(".answers")
    numpy.concatenate([[len(set_up), len(inputs[0]), width, len(inputs), passes], set_up, *inputs]).tofile(given)
    run(program, given, taken)
    lines = numpy.fromfile(taken).reshape(len(inputs), -1)
    return Replay(lines[:, 0], [line[2:] if line[1] else None for line in lines])


def build_optgen(place: Path, *words: object) -> tuple[Path, list[str]]:
    """The replaying program for a model, and the cells that describe its solver."""
    made = run(BUILD / "optgen", *words, "--name", "solver", "-o", place)
    compiled = run("cc", "-O2", "-c", place / "solver.c", "-o", place / "plain.o")
    run("cc", *FLAGS, f"-I{place}", HERE / "replay_optgen.c", place / "solver.c", "-lm", "-o", place / "optgen")
    source = (place / "solver.c").read_text()
    form = source.split("#define OG_METHOD(part) og_")[1].split("_##")[0]
    how = {"active_set": "factored", "mehrotra": "convex", "ipm": "nonlinear"}.get(form, form)
    how = f"`{how}`" + ", stages" * ("#define OG_WITH_STAGES 1" in source)
    return place / "optgen", [how, show_time(made.seconds), show_time(compiled.seconds), *sizes_of(place, "plain.o")]


def sizes_of(place: Path, name: str) -> list[str]:
    """Machine code, tables and workspace."""
    sections = [line.split() for line in run("size", "-A", place / name).output.splitlines()]
    code, tables = (sum(int(s[1]) for s in sections if s and s[0].startswith(k)) for k in (".text", ".rodata"))
    workspace = (place / "solver.h").read_text().split("Workspace: ")[1].split()[0]
    return [f"{kilobytes:,} kB" for kilobytes in (code // 1000, tables // 1000, int(workspace))]
