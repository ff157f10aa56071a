"""The ways to get an answer out of optgen. Each gives its JSON, or raises Failure."""

import os
import subprocess
import tempfile
from pathlib import Path

from support import BUILD, CC, OPTGEN, SANITIZERS, STRICT, parse

SECONDS = 120
REFUSED = {"status": "refused"}


class Failure(Exception):
    """A crash, a hang, or anything else that is no answer in JSON."""


def run(words, exits, **how):
    try:
        done = subprocess.run(words, capture_output=True, encoding="utf-8", timeout=SECONDS, **how)
    except subprocess.TimeoutExpired:
        raise Failure(f"no end after {SECONDS} s") from None
    if done.returncode not in exits or "Sanitizer" in done.stderr or "runtime error" in done.stderr:
        raise Failure(f"exit {done.returncode}: {done.stderr[:300]}")
    return done


def answer_of(done):
    if done.returncode in (1, 2):
        return REFUSED | {"message": done.stderr}
    try:
        answer = parse(done.stdout)
    except ValueError as error:
        raise Failure(f"bad JSON: {error}") from None
    exits = {"optimal": 0, "solved": 0, "infeasible": 3, "unbounded": 3, "not_attained": 3}
    if "status" in answer and done.returncode != exits.get(answer["status"], 4):
        raise Failure(f"exit {done.returncode} for {answer['status']}")
    return answer


def jit(model, options, **how):
    return answer_of(
        run([OPTGEN, "solve", "-", "--json", *model.settings, *options], range(5), input=model.text, **how)
    )


def cc(model, options):
    with tempfile.TemporaryDirectory() as cache:
        return jit(model, [*options, "--cc"], env={**os.environ, "OPTGEN_CACHE": cache})


def vendored(model, options, libraries=()):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "m.opt").write_text(model.text)
        written = run([OPTGEN, "m.opt", "--main", *options], range(3), cwd=folder)
        if written.returncode:
            return answer_of(written)
        run([CC, *STRICT, *SANITIZERS, "m.c", "m_main.c", *libraries, "-lm", "-o", "m"], [0], cwd=folder)
        return answer_of(run([Path(folder, "m"), "--json", *model.settings], range(5)))


def linked(model, options):
    return vendored(model, [*options, "--link-runtime"], [f"-I{BUILD}/include", f"{BUILD}/lib/liboptgen.a"])


COMPILED = [cc, vendored, linked]
