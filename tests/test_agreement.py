"""A slice of the seeded whole models, proof that their judge can fail, and the faults that they have shown."""

import sys
from collections import Counter
from dataclasses import replace
from unittest import mock

from agreement import forms, ways
from agreement.judge import COARSE, RIGHT, UNANSWERED, WRONG, judge
from agreement.trial import DEFAULT, KINDS, Trial, problem_for, run_seed
from support import ROOT, SANITIZERS, Case

ROUNDS = 1 if SANITIZERS else 5


class Slice(Case):
    def assert_none_wrong(self, results):
        for result in results:
            self.assertNotEqual(result.grade, WRONG, f"seed {result.seed}: {result.reason}\n{result.text}")

    def test_every_kind_form_and_method(self):
        results = [result for seed in range(ROUNDS * len(KINDS)) for result in run_seed(seed)]
        self.assert_none_wrong(results)
        by_default = Counter(result.grade for result in results if result.method == DEFAULT)
        self.assertGreater(by_default[RIGHT], 0.85 * by_default.total())
        self.assertGreater(len({result.method for result in results if result.grade == RIGHT}), 30)

    def test_the_ways_out(self):
        trial = Trial(13, *problem_for(13), forms.scaled)
        for way in [ways.linked] if SANITIZERS else ways.COMPILED:
            trial.solve([], way)
            self.assertEqual(trial.results.pop().grade, RIGHT, way.__name__)

    def test_the_command_saves_what_is_wrong(self):
        liar = self.write("optgen", '#!/bin/sh\necho \'{"status": "unbounded"}\'\nexit 3\n')
        liar.chmod(0o755)
        self.environment |= {"OPTGEN_BUILD": str(self.folder), "PYTHONPATH": str(ROOT / "tests")}
        printed = self.run_program(sys.executable, "-B", "-m", "agreement", 7, 9, "--jobs", 2, exit=1).stdout
        self.assertIn("2 models, 8 solves: 0 right, 0 coarse, 0 unanswered, 8 wrong", printed)
        self.assertEqual(
            self.solve((self.folder / "agreement/wrong-7-scaled-jit-default.opt").read_text())["status"], "optimal"
        )


def first_trial(kind, is_wanted=lambda p: p.verdict == "optimal"):
    seeds = range([each.__name__ for each in KINDS].index(kind), 10**4, len(KINDS))
    seed = next(seed for seed in seeds if is_wanted(problem_for(seed)[1]))
    return Trial(seed, *problem_for(seed), forms.plain)


class Judge(Case):
    def grade(self, trial, answer):
        return judge(trial.problem, trial.model, answer)[0]

    def test_lies_about_every_kind(self):
        for kind in KINDS:
            with self.subTest(kind.__name__):
                trial = first_trial(kind.__name__)
                answer = ways.jit(trial.model, [])
                self.assertEqual(self.grade(trial, answer), RIGHT)
                self.assertEqual(self.grade(trial, {"status": "iteration_limit"}), UNANSWERED)
                moved = {name: value - 3.01 for name, value in answer["variables"].items()}
                lies = [{"status": "infeasible"}, {"status": "unbounded"}, {"variables": moved}]
                lies += [{"variables": dict.fromkeys(moved)}]
                lies += [{"objective": answer["objective"] + 0.01}] if trial.problem.objective else []
                for lie in lies:
                    self.assertEqual(self.grade(trial, answer | lie), WRONG, lie)

    def test_a_true_point_with_a_false_claim(self):
        for kind in "lp", "convex_nlp", "milp", "logic", "network", "ratio":
            trial = first_trial(kind)
            answer, p = ways.jit(trial.model, []), trial.problem
            truths = [{"optimum": p.optimum - 0.05}, {"optimum": p.optimum + 1}]
            for truth in [*truths, {"verdict": "unbounded"}, {"verdict": "infeasible"}]:
                self.assertNotIn(judge(replace(p, **truth), trial.model, answer)[0], [RIGHT, UNANSWERED], (kind, truth))

    def test_a_local_optimum_needs_its_duals_and_is_not_global(self):
        trial = first_trial("nonconvex_nlp")
        answer = ways.jit(trial.model, [])
        trial.problem = replace(trial.problem, optimum=trial.problem.optimum - 1)
        self.assertEqual(self.grade(trial, answer | {"global": False}), RIGHT)
        self.assertEqual(self.grade(trial, answer | {"global": True}), WRONG)
        for key in "duals", "reduced_costs":
            self.assertEqual(self.grade(trial, answer | {key: {k: v + 1 for k, v in answer[key].items()}}), WRONG)

    def test_an_error_that_small_units_hide_is_coarse(self):
        trial = first_trial("lp")
        answer = ways.jit(trial.model, [])
        answer = {key: answer[key] for key in ("status", "variables")} | {"objective": answer["objective"] * 1e-9}
        trial.problem = replace(trial.problem, unit=1e-9, optimum=trial.problem.optimum - 1)
        self.assertEqual(self.grade(trial, answer), COARSE)

    def test_a_crash_or_a_hang_is_wrong(self):
        for script in "kill -SEGV $$", "exec sleep 5", "echo '{'":
            self.write("optgen", f"#!/bin/sh\n{script}\n").chmod(0o755)
            with mock.patch.multiple(ways, OPTGEN=self.folder / "optgen", SECONDS=0.2):
                trial = first_trial("lp")
                trial.solve([])
            self.assertEqual([result.grade for result in trial.results], [WRONG])


class Faults(Case):
    def test_far_along_an_endless_valley_is_no_optimum(self):
        slope = "var x >= -9.5; var y <= 0.5; minimize f: 2 * y - x / 4 + 2 * cosh(x + y + 1.25);"
        pinched = """var x := -2.5; var y >= 0; maximize f: 0.375 * x + 1.875 * y; a: 1.5 * x - 1.5 * y = -3.375;
            b: (x - y + 3.25)^2 <= 1; c: 0 <= x - y + 3.25 <= 1;"""
        for model, method in (slope, "sqp"), (pinched, "ipm"):
            answer = self.solve(model, "--method", method, exit=None)
            self.assertNotEqual(answer["status"], "optimal")
            self.assertNotIn("fails the check", answer.get("message", ""))  # a generated solver has none

    def test_rounding_far_out_does_not_make_a_model_feasible(self):
        model = """var x {1..5} >= 0; maximize f: x[1] + x[3];
            a: x[4] - x[2] - x[3] - x[5] = 1; b: x[4] - x[2] - x[3] - x[5] = 0;"""
        for answer in self.solve(model, "--method", "all", exit=3)["methods"]:
            self.assertNotIn(answer["status"], ["optimal", "unbounded"], answer["method"])

    def test_rounding_far_out_does_not_make_a_model_infeasible(self):
        model = """var x {0..10} >= 0; input minus default -1; input zero default 0;
            maximize f: x[2] + x[3] - x[4] + x[5] + minus * x[6] + minus * x[7] - x[8] + x[9];
            a: x[4] = 2; b: x[6] - x[7] + minus * x[10] = -1; c: x[0] + x[2] + x[7] - x[9] = 0;
            d: x[1] + x[3] + x[5] = zero; e: -x[0] + minus * x[2] - x[3] - x[5] - x[6] + x[9] = -1;
            g: -x[1] - x[4] + x[10] = 0;"""
        self.assertNotIn(self.solve(model, "--method", "sqp", exit=None)["status"], ["infeasible", "optimal"])

    def test_a_dip_between_two_doubles_does_not_make_a_model_infeasible(self):
        model = """var x >= -1.5, := -2; var y in [0.5, 0.5]; var z <= -2, := -3.25;
            minimize f: 9.125 * x - 14.625 * y + 9.625 * z + 1.125 * x^2 + 3.125 * y^2 - 3 * y * x + 1.125 * z^2
                + 2.25 * z * x - 3 * z * y + 3;
            a: -2 * x + y - z <= 5.5; b: 0.25 * (-x + y - z - 3.5)^2 + (-0.5 * x + y - 0.5 * z - 2.25)^2 <= 0.0625;
            c: 0.25 * (x + 0.5 * y + z + 2.25)^2 <= 0.25;"""
        for method in "ipm", "branch-and-bound":
            self.assertNotIn(self.solve(model, "--method", method, exit=None)["status"], ["infeasible", "optimal"])

    def test_the_rounding_of_fixed_terms_is_no_conflict(self):
        model = """var x in [-2000, 6000]; var y in [-2500, -2500]; var z >= 0; minimize f: (x + z)^2;
            a: -1e-8 * x = 2e-5; b: -500 * x + 50 * y = 875000; c: 0.01 * y + 25 >= 0;"""
        self.assertNotEqual(self.solve(model, exit=None)["status"], "infeasible")

    def test_a_tolerated_violation_does_not_make_a_model_unbounded(self):
        model = """var x <= 0.25, := -0.5; var y := 1; input minus default -1;
            minimize f: 4 * (1.25 - y) * (0.5 * y - x + 1.625);
            a: minus * y + 1.25 >= 0; b: minus * x + 0.5 * y + 1.625 >= 0;"""
        self.assertNotEqual(self.solve(model, exit=None)["status"], "unbounded")

    def test_no_method_stops_at_a_pole(self):
        model = "var x <= 1; var y >= 1; minimize f: (2 * y - 3) / (2 * x + y + 9);"
        for answer in self.solve(model, "--method", "all", exit=None)["methods"]:
            self.assertNotIn("fails the check", answer.get("message", ""), answer["method"])
            self.assertFalse(answer["status"] == "optimal" and answer["objective"] < -1e6, answer["method"])

    def test_a_pinned_variable_in_small_units(self):
        model = "var x <= 1e-5; maximize f: 2e5 * x / (1e5 * x - 4); c: 1e5 * x >= 1;"
        self.assert_near(self.solve(model, "--method", "ipm"), {"objective": -2 / 3})

    def test_the_barrier_does_not_drift_along_a_valley(self):
        model = "var x >= 0; var y >= 1; minimize f: 0.3 * x^2 - 0.6 * x * y + 0.3 * y^2 + 0.6 * x - 0.6 * y;"
        self.assert_near(self.solve(model, "--method", "barrier"), {"objective": -0.3})

    def test_a_start_on_the_bound_of_a_variable_in_small_units(self):
        self.assert_near(self.solve("var x >= 0; minimize f: exp(1e6 * x) - 2e6 * x;"), {"objective": 0.6137056})

    def test_a_gentle_slope_with_far_to_go(self):
        model = """var z {0..3} binary; var u in [-0.5, 0.5]; var v in [-5e5, 5e5]; var w in [-5e-6, 5e-6];
            minimize f: 150 * w + 1e-4 * (-z[0] - 0.6 * z[3] + (10 * u + 1.7 * z[0] + 2.1 * z[1] - 1.63)^2
                + (10 * u - 2.8 * z[1] - 0.5 * z[2] - 0.3 * z[3] - 2.75)^2 + (10 * u - 1.5 * z[3] - 2.36)^2
                + abs(1e-5 * v + 0.9) + (1e6 * w + 1.2 * z[3] - 2.17)^2 + (1e6 * w + 2.2 * z[0] + 2.46)^2
                + abs(1e6 * w - 0.7));
            a: 0.028 * z[0] + 0.021 * z[2] + 0.1 * u >= 0.0087;
            b: 6e5 * z[0] - 2.1e6 * z[2] + 1.5e6 * z[3] + 10 * v >= -2.84e6;
            c: -0.13 * z[0] + 0.16 * z[1] + 0.13 * z[3] + 1e5 * w >= 0.032;
            d: 0.01 * u <= 0.01 * z[0];"""
        self.assert_near(self.solve(model), {"objective": 0.00309599}, 1e-9)
