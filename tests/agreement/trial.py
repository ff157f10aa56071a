"""All that is done with one seed: a problem, its forms, their solves and the grade of each."""

import random
import shlex
from dataclasses import dataclass

from . import discrete, networks, polyhedral, smooth, ways
from .forms import FORMS, plain
from .judge import NEEDS_DUALS, UNANSWERED, WRONG, judge
from .writer import write

KINDS = [smooth.lp, smooth.convex_qp, smooth.nonconvex_qp, smooth.qcqp, smooth.convex_nlp, smooth.nonconvex_nlp,
         smooth.unconstrained, smooth.one_variable, smooth.equations, discrete.milp, discrete.miqp, discrete.minlp,
         discrete.logic, polyhedral.lcp, polyhedral.ratio, networks.network]  # fmt: skip
# What `--method all` leaves to optgen's choice.
VARIANTS = {
    "ipm": ["form=nonlinear", "factor=fronts"],
    "active-set": ["form=factored", "form=exchange", "form=condensed"],
    "branch-and-bound": ["form=quadratic", "form=smooth"],
    "levenberg-marquardt": ["form=hessian"],
}
# A classical method may otherwise crawl for a million iterations.
BUDGET = ["--max-iter", "300"]
DEFAULT = "(default)"


@dataclass
class Result:
    seed: int
    kind: str
    form: str
    way: str
    method: str
    status: str
    grade: str
    reason: str | None
    options: list
    text: str  # the model, below comments that say how to run it and what is true


def problem_for(seed):
    rng, kind = random.Random(seed), KINDS[seed % len(KINDS)]
    p = kind(rng)
    p.maximizes = rng.random() < 0.4
    return kind.__name__, p


class Trial:
    """One form of one seed's problem."""

    def __init__(self, seed, kind, problem, form):
        self.seed, self.kind, self.form, self.results = seed, kind, form.__name__, []
        self.rng = random.Random(f"{seed} {self.form}")
        self.problem = form(self.rng, problem)
        self.model = write(self.rng, self.problem)

    def record(self, way, method, options, status, grade, reason):
        p = self.problem
        value = f", at {p.optimum * (-p.unit if p.maximizes else p.unit):.15g}" * (p.verdict == "optimal")
        text = f"# {way.__name__}: {shlex.join(self.model.settings + options)}\n# It is {p.verdict}{value}.\n"
        where = self.seed, self.kind, self.form, way.__name__
        self.results.append(Result(*where, method, status, grade, reason, options, text + self.model.text))

    def ask(self, way, method, options):
        try:
            return way(self.model, options)
        except ways.Failure as failure:
            self.record(way, method, options, "failure", WRONG, str(failure))
            return None

    def solve(self, options, way=ways.jit):
        method = " ".join(word for word in options[1:4:2] if not word.isdigit()) or DEFAULT
        answer = self.ask(way, method, options)
        if answer and answer["status"] != "refused":
            self.record(way, method, options, answer["status"], *judge(self.problem, self.model, answer))
        elif answer and not options:
            self.record(way, method, options, "refused", WRONG, answer["message"])

    def compare(self):
        """Solves by every method in one process, and returns those that took the model."""
        answers = (self.ask(ways.jit, "all", ["--method", "all", *BUDGET]) or {}).get("methods", [])
        answers = [answer for answer in answers if answer["status"] != "refused"]
        local_optima = {}
        for answer in answers:
            options = ["--method", answer["method"], *BUDGET]
            grade, reason = judge(self.problem, self.model, answer)
            if reason == NEEDS_DUALS:
                place = tuple(round(value, 5) for value in answer["variables"].values())
                if place not in local_optima or local_optima[place].grade in (WRONG, UNANSWERED):
                    self.solve(options)
                    local_optima[place] = self.results[-1]
                    continue
                grade, reason = local_optima[place].grade, local_optima[place].reason
            self.record(ways.jit, answer["method"], options, answer["status"], grade, reason)
        return [answer["method"] for answer in answers]

    def solve_without_check(self):
        """A generated solver has no second check, so what that has refused it must refuse by itself."""
        for result in [result for result in self.results if "fails the check" in (result.reason or "")]:
            self.solve(result.options, ways.linked)


def choices_among(methods):
    variants = [["--method", method, "--option", word] for method in methods for word in VARIANTS.get(method, [])]
    return [["--method", method] for method in methods], variants


def run_seed(seed, is_thorough=False, is_compiled=False):
    """The plain form gets every method. Another gets the default, and unless `is_thorough` only sometimes more."""
    kind, problem = problem_for(seed)
    trials = [Trial(seed, kind, problem, form) for form in FORMS]
    rng = random.Random(f"{seed} runs")
    named, variants = choices_among(trials[FORMS.index(plain)].compare())
    for trial in trials:
        trial.solve([])
        if is_thorough:
            for options in variants if trial is trials[0] else choices_among(trial.compare())[1]:
                trial.solve(options + BUDGET)
            trial.solve_without_check()
    if not is_thorough and named:
        rng.choice(trials).solve(rng.choice(named + variants * 2) + BUDGET)
    if is_compiled:
        trial, options = rng.choice(trials), rng.choice([[], rng.choice(named + variants or [[]])])
        for way in ways.COMPILED:
            trial.solve(options, way)
    return [result for trial in trials for result in trial.results]
