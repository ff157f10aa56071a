"""The interior-point method on problems whose answers are known, and on those that have none."""

import math
import random
import re

from random_models import infeasible_model, small_linear_program, solvable_model
from support import EXAMPLES, Case, parse

ANSWERS = {
    "curved valley": ("var x := -1.2; var y := 1; minimize f: 100 * (y - x^2)^2 + (1 - x)^2;",
                      {"variables": {"x": 1, "y": 1}, "class": "NLP", "global": False}),
    "duals of a maximum": ("var x >= 0; var y in [0, 1]; maximize f: 3 * x + 5 * y; c: x + y <= 4;",
                           {"objective": 14, "duals": {"c": 3}, "reduced_costs": {"x": 0, "y": 2}, "class": "LP"}),
    "a row that is a bound": ("var x; minimize f: x^2; c: -2 * x <= -6;",
                              {"variables": {"x": 3}, "duals": {"c": -3}, "reduced_costs": {"x": 0}}),
    "a fixed variable": ("var x in [2, 2]; var y; minimize f: x * y + y^2;",
                         {"variables": {"y": -1}, "reduced_costs": {"x": -1}}),
    "bounds that inputs close": ("input a default 1; var x in [a, 1]; var y; minimize f: (y - x)^2 + x;",
                                 {"variables": {"x": 1, "y": 1}}),
    "a range": ("var x; var y; minimize f: (x - 5)^2 + y^2; c: 1 <= x + y <= 3;",
                {"objective": 2, "duals": {"c": -2}, "global": True}),
    "surplus equalities": ("var x; var y; minimize f: x^2 + y^2; c {k in 1..5}: k * (x + y) = 2 * k;",
                           {"objective": 2}),
    "no interior": ("""var x {1..500} <= 1; var y {1..500}; minimize f: sum {i in 1..500} y[i]^2;
                       c {i in 1..500}: x[i] - y[i] = 1; d: sum {i in 1..500} (x[i] + y[i]) = 500;""",
                    {"objective": 0}),
    "a saddle at the start": ("var x; var y; minimize f: x^2 - y^2 + y^4 / 2;", {"objective": -0.5}),
    "a maximum on a circle": ("var x := 1; var y; minimize f: x; c: x^2 + y^2 = 1;", {"objective": -1}),
    "undefined at the start": ("var x; minimize f: x - log(x);", {"variables": {"x": 1}}),
    "undefined along the step": ("var x := 9; minimize f: x - 2 * sqrt(x);", {"variables": {"x": 1}}),
    "restoration": ("""var x := -2; var y >= 0, := 1; var z >= 0, := 1; minimize f: x;
                       a: x^2 - y - 1 = 0; b: x - z - 0.5 = 0;""", {"variables": {"x": 1}}),
    "huge scale": ("var x; var y; minimize f: 1e12 * ((x - 1)^2 + (y - 2)^2); c: 1e-6 * (x + y) = 5e-6;",
                   {"variables": {"x": 2, "y": 3}}),
    "tiny scale": ("var x := 5; minimize f: 1e-12 * (x - 1)^2;", {"variables": {"x": 1}}),
    "a gentle way to feasibility": ("var x >= 1; var y >= 0; minimize f: y; c: y >= 1e10 * x;", {"objective": 1e10}),
    "doubling": ("var x {0..34} >= 1; minimize f: x[34]; c {i in 1..34}: x[i] >= 2 * x[i-1];", {"objective": 2**34}),
    "a row in small units": ("var x >= 0; var y >= 0; minimize f: x + y; c: 1e-9 * (x + y) >= 5e-9;", {"objective": 5}),
    "a small product": ("var h >= 0; var k >= 0; var ph = -log10(h); w: h * k = 1e-14; e: h = k;",
                        {"expressions": {"ph": 7}}),
    "a small equation without a bound": ("var x in [-1e-5, 4e-5]; c: 0.1 * x - 5e-7 * sin(1e5 * x - 1) - 1e-6 = 0;"
                                         "var big = 1e5 * x;", {"expressions": {"big": 1}}),
    "a small objective that is steep": ("var x <= 5e-7, := 7e-7; var big = 1e6 * x;"
                                        "minimize f: 1e-6 * (cosh(big - 0.5) - big);", {"expressions": {"big": 0.5}}),
    "a floor and a fixed variable": ("var x := 5; var y in [1, 1]; minimize f: (x - 0.5)^2; c: floor(x) + y <= 3;",
                                           {"objective": 0}),
    "a trifle magnified": ("var x >= 0; var u >= 0; var y >= 0; maximize f: x; a: x <= 1e6 * y; b: y + u <= 0;",
                           {"objective": 0}),
    "a slow slide": ("var x >= 0.1; minimize f: 1 / x + 1e-12 * x;", {"objective": 2e-6}),
    "a flat maximum": ("var x in [-1, 1]; minimize f: -x^4;", {"objective": -1}),
    "a flat saddle": ("var x; var y; var z; maximize f: x * y * z; c: x^2 + y^2 + z^2 <= 3;", {"objective": 1}),
    "equations": ("var x := 1; var y := 1; a: x^2 + y^2 = 4; b: x = y;",
                  {"status": "solved", "class": "equations", "variables": {"x": math.sqrt(2)}}),
    "convex by factorising": ("var x; var y; minimize f: x^2 + 1.9 * x * y + y^2;", {"global": True}),
    "not convex": ("var x in [1, 2]; var y in [1, 2]; minimize f: x^2 + 2.1 * x * y + y^2;", {"global": False}),
}  # fmt: skip
NO_OPTIMUM = [
    "var x >= 1; minimize f: -log(x);",
    "var x := 1; minimize f: -sqrt(x);",
    "var x; minimize f: x^3;",
    "var x >= 0, := 1; var y; minimize f: -1e-6 / x + (y - 1)^2;",
    "var x in [0, 1e-4]; minimize f: -exp(0.01 / x);",
    "var x := -2; minimize f: x; c: x^2 >= 1;",
    "var x := 1; var y := 1; minimize f: x^3 + y^2;",
    "var x; var y; minimize f: x * y;",
    "var x; var y; minimize f: -x; a: x + y <= 0; b: x + y >= 1;",
]


class Solve(Case):
    def test_known_answers(self):
        for name, (model, wanted) in ANSWERS.items():
            with self.subTest(name):
                self.assert_near(self.solve(model), wanted, 1e-5)

    def test_examples(self):
        objectives = {"hs071": 17.0140173, "beam": 344.876140, "cartpole": 1124.47435, "car": 34.155054}
        objectives |= {"chain": -8.929747, "portfolio": 0.014839, "mpc": 110.877818, "reservoir": 264.770106}
        objectives |= {"transport": 1535, "lens": 1}
        for path in sorted([*EXAMPLES.glob("*.opt"), *EXAMPLES.glob("*.md")]):
            with self.subTest(path.name):
                answer = parse(self.optgen("solve", path, "--json").stdout)
                self.assert_near(answer["objective"], objectives[path.stem], 1e-5)

    def test_fine_grids_do_not_jam(self):
        answer = parse(self.optgen("solve", EXAMPLES / "beam.opt", "--set", "points=3000", "--json").stdout)
        self.assertLess(answer["iterations"], 200)

    def test_duals_are_rates_of_change(self):
        for seed in range(12):
            model = solvable_model(random.Random(seed)).replace("<= room;", "<= room + shift;")
            answer, above, below = (self.solve(f"param shift := {s};" + model) for s in (0, 1e-3, -1e-3))
            rate = sum(dual for name, dual in answer["duals"].items() if name.startswith("side"))
            self.assert_near((above["objective"] - below["objective"]) / 2e-3, rate, 2e-3, f"seed {seed}")

    def test_farkas_certificate(self):
        answer = self.solve("var x; var y; minimize f: x; a: x + y >= 3; b: 2*x + 2*y <= 1; c: x - y <= 9;", exit=3)
        self.assert_near(answer["certificate"], {"farkas": {"a": 1, "b": -0.5, "c": 0}, "conflict": ["a", "b"]})

    def test_infeasible(self):
        for model, conflict in [
            ("var x in [2, 1];", ["x"]),
            ("var x >= 2; c: 3 * x <= 1;", ["c"]),
            ("var x in [1, 1]; var y in [1, 1]; c: x * y = 2;", ["c", "x", "y"]),
            ("var x in [5e-6, 1e-5]; minimize f: exp(x); c: 10 * x <= 4.99e-5;", ["c"]),
            ("var x in [1, 1]; var y in [1, 1]; c: 1e-4 * x * y <= 0.999e-4;", ["c", "x", "y"]),
            ("var x; var y; a: x^2 + y^2 <= 1; b: x + y >= 2;", ["a", "b"]),
        ]:
            with self.subTest(model):
                self.assert_near(
                    self.solve(model, exit=3), {"status": "infeasible", "certificate": {"conflict": conflict}}
                )

    def test_random_infeasible_models(self):
        statuses = [self.solve(infeasible_model(random.Random(seed)), exit=None)["status"] for seed in range(200)]
        self.assertFalse({"optimal", "solved", "unbounded"} & set(statuses))
        self.assertGreaterEqual(statuses.count("infeasible"), 190)

    def test_local_infeasibility_is_no_proof(self):
        self.assertEqual(self.solve("var x := 1; c: x^2 + sin(x) = -5;", exit=4)["status"], "locally_infeasible")

    def test_unbounded(self):
        answer = self.solve("var x >= 0; var y; maximize f: x + y; c: y = 2 * x;", exit=3)
        self.assert_near(answer, {"status": "unbounded", "certificate": {"ray": {"x": 0.5, "y": 1}}})

    def test_no_optimum_is_claimed_where_there_is_none(self):
        for model in NO_OPTIMUM:
            with self.subTest(model):
                self.assertNotEqual(self.solve(model, exit=None)["status"], "optimal")

    def test_a_distant_bound_is_not_unbounded(self):
        model = "var x >= 0; var y >= 0; maximize f: x; c: 1e-10 * x + y <= 1e12;"
        self.assertNotEqual(self.solve(model, exit=None)["status"], "unbounded")

    def test_a_row_that_fades_short_of_its_bound_is_not_unbounded(self):
        self.assertNotEqual(
            self.solve("var x; minimize f: x; c: exp(x) - 1e-12 >= 0;", exit=None)["status"], "unbounded"
        )

    def test_a_gentle_slope_to_a_distant_bound_is_no_optimum(self):
        model = "var x in [0, 1e12]; var y in [0, 1]; minimize f: exp(y) - 1e-10 * x;"
        for answer in self.solve(model, "--method", "all", exit=None)["methods"]:
            if answer["status"] == "optimal":
                self.assert_near(answer["objective"], -99, 1e-3, answer["method"])
        model = "var x in [0, 1e9]; var k integer in [0, 3]; minimize f: (k - 1.2)^2 - 1e-9 * x;"
        self.assert_near(self.solve(model), {"objective": -0.96})

    def test_a_violation_next_to_a_pole_earns_nothing(self):
        model = """var x <= 3; var y <= 3; minimize f: (-3 * x + y) / (x + y) - 1; input k default 0;
            a: x >= k; b: y >= k; c: -x - y >= -5; d: -x - 3 * y >= -5; e: 0 <= 3 * y - x <= 6;"""
        answer = self.solve(model, "--method", "ipm", exit=None)
        self.assertTrue(answer["status"] != "optimal" or answer["objective"] > -3.001, answer)

    def test_a_tiny_cost_on_a_loose_variable_is_unbounded(self):
        model = "var x; var y in [1e-5, 9e-4]; minimize f: 2e-10 * x + 5000 * y^2 - y; c: 5e5 * y <= 150;"
        self.assertEqual(self.solve(model, exit=3)["status"], "unbounded")

    def test_extreme_coefficients(self):
        self.assert_near(self.solve("var x; var y <= 1; minimize f: x^2 - 1e-320 * y;")["objective"], 0)
        answer = self.solve("var x; var y; minimize f: x^2 - Infinity * y;", exit=4)
        self.assertEqual(answer["status"], "evaluation_error")

    def test_a_stall_is_explained(self):
        tip = "var x := 1; var y := 2; minimize f: sqrt(x^2 + y^2) + 0.1 * (x - 1)^2;"
        self.assertIn("square root", self.solve(tip, exit=4)["message"])
        self.assertIn("may be unbounded", self.solve("var x >= 1; maximize f: log(x);", exit=4)["message"])
        self.assertIn("kink", self.solve("var x; var y; minimize f: sqrt(abs(x - 3)) + (y - x)^2;", exit=4)["message"])

    def test_small_linear_programs_against_exact_simplex(self):
        """Degenerate, infeasible and unbounded ones among them. No verdict may be wrong, and few missing."""
        self.need("glpsol")
        missing = 0
        for seed in range(400):
            model = small_linear_program(random.Random(seed))
            self.run_program("glpsol", "--exact", "-m", self.write("m.mod", model), "-o", "peer.txt")
            report = (self.folder / "peer.txt").read_text()
            wanted = {"status": re.search(r"Status: +(\w+)", report)[1].lower()}
            if wanted["status"] == "optimal":
                wanted["objective"] = float(re.search(r"f = (\S+)", report)[1])
            answer = self.solve(model, exit=None)
            if answer["status"] in ("optimal", "infeasible", "unbounded"):
                self.assert_near(answer, wanted, 1e-5, model)
            else:
                missing += 1
        self.assertLessEqual(missing, 4)

    def test_undefined_operation_is_named(self):
        model = "var x {1..3} in [1, 2];\nminimize f: x[1];\nc {i in 1..3}: x[1] + log(8 - i^2 - x[i]) >= 0;"
        done = self.optgen("solve", self.write("m.opt", model), "--json", exit=4)
        self.assertEqual(parse(done.stdout)["status"], "evaluation_error")
        self.assertRegex(done.stderr, r"m.opt:3:23: error: the constraint c\[3\] is undefined .* log\(-2")
