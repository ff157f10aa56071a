"""The classical methods through `solve`: what makes each itself, its bounds, and its failures."""

import itertools
import math
import random

import classical_marks as marks
from classical_marks import dot, plus, valley, valley_gradient
from classical_models import DISC, FIT, FREE, LINE, ROOT, SYSTEM, TEMPLATES
from support import Case, parse

BANANA = "var x := -1.2; var y := 1; minimize f: 100 * (y - x^2)^2 + (1 - x)^2;"


def passes(mark, trace):
    try:
        return mark(trace)
    except (KeyError, IndexError, ZeroDivisionError):
        return False


class Identity(Case):
    def trace(self, model, method, *options):
        return self.solve(model, "--method", method, "--trace", *options)["trace"]

    def test_each_mark_fits_its_own_method_alone(self):
        for family in marks.FAMILIES:
            for method in family.marks:
                with self.subTest(method):
                    trace = self.trace(family.model, method, *family.options)
                    self.assertEqual([name for name, mark in family.marks.items() if passes(mark, trace)], [method])

    def test_no_method_is_left_out(self):
        listed = parse(self.optgen("methods", "--json").stdout)
        classical = list(listed)[list(listed).index("bisection") :]
        self.assertEqual({method for family in marks.FAMILIES for method in family.marks}, set(classical))
        self.assertEqual(len(TEMPLATES), sum(len(listed[name]["forms"]) or 1 for name in classical))

    def test_the_hard_case(self):
        """The gradient has no part along x, where the curvature is negative."""
        first = self.trace("var x; var y; minimize f: x^4 / 8 - x^2 + y^2 + y;", "trust-region")[1]["x"]
        self.assert_near({"y": first[1], "x": abs(first[0])}, {"y": -0.25, "x": math.sqrt(15) / 4}, 0.03)

    def test_a_sum_of_squares_uses_its_jacobian(self):
        model = FIT.replace("{t in 1..4} (", "{t in 1..4} t * p * (")
        answer = self.solve(model, "--method", "levenberg-marquardt", "--trace", "--option", "damping=0.5")
        rows = [(t, [math.exp(t / 4), t / 4 * math.exp(t / 4)], math.exp(t / 4) - t) for t in range(1, 5)]
        normal = [[sum(w * j[a] * j[b] for w, j, _ in rows) * (1.5 if a == b else 1) for b in (0, 1)] for a in (0, 1)]
        step = marks.solved(normal, [-sum(w * j[a] * r for w, j, r in rows) for a in (0, 1)])
        self.assertTrue(marks.near(answer["trace"][1]["direction"], step))
        self.assertEqual((answer["form"], list(answer["duals"])), ("squares", []))
        self.assertEqual(self.solve(FREE, "--method", "levenberg-marquardt")["form"], "hessian")

    def test_line_searches(self):
        rules = {
            "armijo": lambda t, share, slope: share >= 1e-4 and t <= 1,
            "goldstein": lambda t, share, slope: 0.25 <= share <= 0.75,
            "wolfe": lambda t, share, slope: share >= 1e-4 and abs(slope) <= 0.9,
            "exact": lambda t, share, slope: abs(slope) <= 1e-8,
        }
        for (rule, holds), size in itertools.product(rules.items(), (0.05, 8)):
            model = marks.FIRST_ORDER.model.replace("f: ", f"f: {size} * (").replace("/ 3;", "/ 3);")
            for before, after in marks.steps(self.trace(model, "steepest-descent", "--line-search", rule), 5):
                x, d, t = before["x"], after["direction"], after["step"]
                first = dot(valley_gradient(x), d)
                share = (valley(plus(x, t, d)) - valley(x)) / (t * first)
                self.assertTrue(holds(t, share, dot(valley_gradient(after["x"]), d) / first), (rule, size, t))
                self.assertTrue(rule != "armijo" or (t == 1) == (size < 1))

    def test_constants(self):
        for model, method, options, key, wanted in [
            (DISC, "penalty", ["weight=3", "growth=2"], "weight", [3, 6]),
            (DISC, "barrier", ["shrink=0.5"], "weight", [1, 0.5]),
            (BANANA, "trust-region", ["radius=0.01"], "radius", [0.01, 0.02]),
            (BANANA, "fletcher-reeves", ["restart=1"], "beta", [0, 0]),
        ]:
            trace = self.trace(model, method, *(f"--option={option}" for option in options))
            self.assertTrue(marks.near([trace[1][key], trace[2][key]], wanted, 1e-3), method)


class Bounds(Case):
    def test_the_error_bound_holds_and_is_tight(self):
        root = self.solve(ROOT, "--tol", "1e-14")["variables"]["x"]
        cases = [(ROOT, root, "fixed-point")] + [(m, root, name) for m, name in TEMPLATES if m == ROOT]
        cases += [(LINE, math.log(2), name) for name in ("dichotomy", "golden", "fibonacci", "tangent")]
        for (model, true, method), tolerance in itertools.product(cases, (1e-4, 1e-10)):
            answer = self.solve(model, "--method", method, "--tol", tolerance)
            self.assertLessEqual(abs(answer["variables"]["x"] - true), answer["error_bound"] + 1e-15, method)
            self.assertLess(answer["error_bound"], max(50 * tolerance, 1e-6), method)

    def test_broken_line_against_a_grid(self):
        rng = random.Random(0)
        shapes = ["sin({})", "cos({})", "abs({})", "atan({})", "exp(-({})^2)", "tanh({})", "floor({})", "erf({})"]
        shapes += ["sqrt(1 + ({})^2)", "log(2 + sin({}))", "1 / (1 + ({})^2)", "max({}, 0.3)", "({})^3 / 300"]
        for _ in range(40):
            terms = [
                f"{rng.uniform(-2, 2):.2f} * " + shape.format(f"{rng.uniform(-6, 6):.2f} * x + {rng.random():.2f}")
                for shape in rng.sample(shapes, 3)
            ]
            formula = "{} + {} * {}".format(*terms)
            function = eval("lambda x: " + formula.replace("^", "**"), vars(math).copy())
            values = [function(-2 + k / 400) for k in range(2001)]
            for sense, best in ("minimize", min(values)), ("maximize", -max(values)):
                answer = self.solve(f"var x in [-2, 3]; {sense} f: {formula};", "--method", "broken-line")
                sign = 1 if sense == "minimize" else -1
                self.assertTrue(answer["global"], formula)
                self.assertLessEqual(sign * answer["bound"], best + 1e-12, formula)
                self.assert_near(answer["objective"], answer["bound"], 1e-7, formula)

    def test_broken_line_finds_a_needle(self):
        model = "var x in [-10, 10]; minimize f: x^2 / 100 - 2 * exp(-1e8 * (x - 7.123)^2);"
        self.assert_near(self.solve(model, "--method", "broken-line"), {"variables": {"x": 7.123}, "global": True})
        self.assertFalse(self.solve(model, "--method", "broken-line", "--option=lipschitz=1", "--tol=1e-4")["global"])

    def test_broken_line_sees_jumps_and_whole_exponents(self):
        for model, best in [
            ("var x in [0, 2]; minimize f: x + 3 * 0^max(0.01 - (x - 0.7)^2, 0);", 0.6),
            ("input p := 1; var x in [-1, 2]; minimize f: x^(p + 1) + x;", -0.25),
        ]:
            answer = self.solve(model, "--method", "broken-line", "--max-iter", "500")
            self.assert_near(answer, {"objective": best, "global": True})

    def test_no_bound_rests_on_underflow_or_rounding(self):
        for model, method, true in [
            ("var x in [-1, 100]; e: x * exp(-x^2) = 0;", "bisection", 0),
            ("var x in [0, 3]; e: x^3 - 3 * x^2 + 3 * x = 1;", "bisection", 1),
            ("var x in [0, 3]; e: x^3 - 3 * x^2 + 3 * x = 1;", "newton", 1),
            ("var x in [0, 100]; minimize f: -exp(-(x - 90)^2);", "golden", 90),
            ("var x in [-5, 100]; minimize f: -exp(-x^2);", "tangent", 0),
            ("var x in [0, 3]; minimize f: x^3 - 3 * x^2;", "tangent", 2),
        ]:
            answer = self.solve(model, "--method", method)
            bound = math.inf if answer["error_bound"] is None else answer["error_bound"]
            self.assertLessEqual(abs(answer["variables"]["x"] - true), bound, model)

    def test_bounds_and_saddles(self):
        for model, method, best in [
            ("var x >= 0; var y >= 0; minimize f: (x - 1)^2 + (y + 2)^2 + (x - y)^2;", "levenberg-marquardt", 4.5),
            ("var x; var y in [-1, 1]; minimize f: x^2 - y^2;", "barrier", -1),
            ("var x {1..3} >= 0; maximize f: x[1] * x[2] * x[3]; c: x[1] + 2 * (x[2] + x[3]) <= 72;", "penalty", 3456),
        ]:
            self.assert_near(self.solve(model, "--method", method)["objective"], best)

    def test_kinks_and_undefined_ends(self):
        for model, methods, x in [
            ("var x in [-1, 2]; maximize f: -abs(x - 0.3);", "dichotomy,golden,fibonacci,tangent,broken-line", 0.3),
            ("var x in [0, 3]; minimize f: x * log(x);", "golden,tangent,broken-line", 1 / math.e),
            ("var x; minimize f: -x^3; c: 1 <= x <= 2;", "golden,broken-line,bfgs,hooke-jeeves", 2),
            ("var x in [0, 10]; e: log(x) = 1;", "bisection,regula-falsi,secant,newton", math.e),
            ("var x in [0, 2]; e: 1e-9 * (x - 1.1)^3 = 0;", "bisection,secant,newton", 1.1),
        ]:
            for row in self.solve(model, "--method", methods)["methods"]:
                self.assertIn(row["status"], ("optimal", "solved"), row)
                self.assert_near(row["variables"]["x"], x, 1e-6, row["method"])


class Failures(Case):
    def test_a_refusal_names_methods_that_can(self):
        for model, method, reason, other in [
            ("var x in [-1, 2]; e: x^2 = 0.25;", "bisection", "sign is the same", "secant"),
            ("var x >= 0, := 1; e: x^2 = 2;", "regula-falsi", "'x' has no upper bound", "newton"),
            ("input b := Infinity; var x in [0, b]; minimize f: (x - 1)^2;", "golden", "bound is missing", "bfgs"),
            ("var x in [-1, 2]; e: abs(x) = 1.5;", "tangent-parabola", "no bound on its second", "bisection"),
            ("var x in [0, 3]; e: x + round(x) = 2.2;", "tangent-parabola", "no bound on its second", "bisection"),
            ("var x in [0, 2]; var y in [0, 3]; minimize f: x^2 - floor(y);", "broken-line", "'y' counts", "golden"),
            (DISC, "bfgs", "'c' is a constraint", "penalty"),
            (FREE, "golden", "2 free variables", "trust-region"),
            (FREE, "secant", "has an objective", "dfp"),
            (SYSTEM, "bisection", "2 equations in 2 unknowns", "broyden"),
            (SYSTEM, "trust-region", "no objective", "newton"),
            ("var x := 1; var y; e: x^2 + y = 1;", "broyden", "1 equation in 2 unknowns", "newton"),
            ("var x := 1; e: x^2 = 2;", "fixed-point", "no side of 'e'", "secant"),
            (DISC.replace("<= 1", "= 1"), "zoutendijk", "'c' is a nonlinear equation", "augmented-lagrangian"),
            ("var x {1..6000}; minimize f: sum {j in 1..6000} (x[j] - j)^4;", "bfgs", "dense matrix", "trust-region"),
        ]:
            with self.subTest(method=method, reason=reason):
                error, note = self.optgen("solve", "-", "--method", method, stdin=model, exit=1).stderr.split("note:")
                self.assertIn(reason, error)
                self.assertIn(f" {other},", note)
                self.assertNotIn(f" {method},", note)
                self.solve(model, "--method", other)

    def test_a_violation_next_to_a_pole_earns_nothing(self):
        model = "var x in [0, 1]; var y <= 0; minimize f: (2 * x + y) / (x - y); c: y >= 0;"
        for method in "penalty", "augmented-lagrangian", "zoutendijk", "zoutendijk-p2":
            answer = self.solve(model, "--method", method, "--max-iter", 300, exit=None)
            self.assertTrue(answer["status"] != "optimal" or abs(answer["objective"] - 2) < 1e-5, method)

    def test_a_fall_that_rounding_earns_is_not_unbounded(self):
        model = """var x >= -1.75; var y := 1; minimize f: (-0.5 * x + 0.5 * y - 1.25) * (0.5 * y + 0.125);
            a: -2 * x <= 9.5; b: -0.5 * x + 0.5 * y >= 1.25; c: 0.5 * y >= -0.125;"""
        for method in "penalty", "augmented-lagrangian":
            self.assertNotEqual(self.solve(model, "--method", method, exit=None)["status"], "unbounded", method)

    def test_no_answer_is_a_status(self):
        for model, words, status, message in [
            ("var x := 2; e: atan(x) = 0;", "newton --line-search none", "numerical_error", "diverge"),
            ("var x := 2; e: x = x^2 + 1;", "fixed-point", "numerical_error", "diverge"),
            ("var x := 2; e: x = -x;", "fixed-point", "iteration_limit", "--max-iter"),
            ("var x in [-1, 50]; e: x * exp(-x) = 0;", "secant", "numerical_error", "fades"),
            ("var x >= 1; maximize f: log(x);", "bfgs", "numerical_error", "diverge"),
            ("var x := 1; minimize f: 1e-7 * x;", "newton", "numerical_error", "singular"),
            ("var x in [1, 2]; e: tan(x) = 0;", "bisection", "numerical_error", "pole"),
            ("var x in [-1, 1]; e: x^2 + 1 = 0;", "tangent-parabola", "locally_infeasible", "no root"),
            (
                "var x in [0, 1]; e: sqrt(x + 0.01) = 0.3;",
                "tangent-parabola --option curvature=0.001",
                "numerical_error",
                "",
            ),
            ("var x in [-1, 1.1]; minimize f: 1 / x;", "golden", "numerical_error", "pole"),
            ("var x in [0, 10 / 3]; maximize f: 0.01 / x;", "fibonacci", "numerical_error", "pole"),
            ("var x; var y; e: x^2 + y^2 = 1;", "newton", "numerical_error", "singular"),
            ("var x; minimize f: x; c: x^2 <= 0;", "barrier", "numerical_error", "strictly inside"),
        ]:
            answer = self.solve(model, "--method", *words.split(), exit=4)
            self.assertEqual(answer["status"], status, words)
            self.assertIn(message, answer["message"], words)

    def test_no_method_claims_a_false_optimum(self):
        for model, truth in [
            ("var x; minimize f: x^3;", "unbounded"),
            ("var x; var y; minimize f: x^2 - y^2;", "unbounded"),
            ("var x; var y; minimize f: x + y; c: x - y <= 1;", "unbounded"),
            ("var x; var y; minimize f: x + y; c: x^2 + y^2 <= 1; d: x + y >= 3;", "infeasible"),
            ("var x in [2, 1]; minimize f: x^2;", "infeasible"),
        ]:
            statuses = {row["status"] for row in self.solve(model, "--method", "all", exit=3)["methods"]}
            self.assertLessEqual(statuses, {truth, "refused", "numerical_error"}, model)

    def test_options_that_do_not_apply(self):
        for words, message in [
            ("--method bfgs --option radius=2", "only with --method trust-region"),
            ("--method penalty --option growth=1", "takes a number from"),
            ("--method golden --line-search wolfe", "--line-search goes only with"),
            ("--method bfgs --line-search best", "exact, armijo"),
            ("--method barrier --line-search none", "needs a line search"),
            ("--method bfgs,dfb", "did you mean 'dfp'"),
            ("--method bfgs,dfp --trace", "one method"),
        ]:
            self.assertIn(message, self.optgen("solve", "-", *words.split(), stdin=BANANA, exit=2).stderr)


class Comparison(Case):
    def test_rows_are_those_of_single_solves(self):
        rows = self.solve(BANANA, "--method", "bfgs,golden,hooke-jeeves,trust-region", "--option=radius=3")["methods"]
        self.assertEqual([row["status"] for row in rows], ["optimal", "refused", "optimal", "optimal"])
        for row, options in (rows[0], []), (rows[3], ["--option=radius=3"]):
            alone = self.solve(BANANA, "--method", row["method"], *options)
            self.assert_near(row, {key: alone[key] for key in ("objective", "iterations", "evaluations")}, 0)
        self.assertLess(100 * rows[2]["evaluations"]["gradients"], rows[2]["evaluations"]["values"])

    def test_the_table(self):
        lines = self.optgen("solve", "-", "--method", "all", stdin=BANANA).stdout.splitlines()
        self.assertEqual(lines[0].split()[:6], ["method", "result", "objective", "x", "y", "iterations"])
        self.assertGreater(len(lines), 15)
        for line in lines[1:]:
            self.assert_near(dict(enumerate(map(float, line.split()[2:5]))), {0: 0, 1: 1, 2: 1}, 1e-4, line)
