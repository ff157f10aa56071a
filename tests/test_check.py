"""`check` on models whose answers are known."""

import math

from support import Case, parse

FREE = "var x; var y; "
POSITIVE = "var x >= 0; var y >= 0; "
CUSP = FREE + "minimize f: -x; s.t. c: y <= (1 - x)^3; s.t. d: y >= 0;"
TOUCHING_DISCS = FREE + "minimize f: y; s.t. c: (x - 1)^2 + y^2 <= 1; s.t. d: (x + 1)^2 + y^2 <= 1;"
PRODUCT = POSITIVE + "maximize f: x * y; s.t. c: x + 2 * y <= 4;"


class CheckCase(Case):
    def check(self, model, *options):
        return parse(self.optgen("check", "-", "--json", *options, stdin=model).stdout)

    def assert_findings(self, question, table):
        """Each model has its verdict, or its verdict and a rule that it cites."""
        for model, wanted in table.items():
            with self.subTest(model=model):
                found = self.check(model)
                verdict, _, rule = wanted.partition(": ")
                self.assertEqual(found[question], verdict)
                if rule:
                    self.assertIn(rule, [r["rule"] for r in found["reasons"] if r["about"] == question])

    def assert_never_yes(self, question, models):
        for model in models:
            self.assertNotEqual(self.check(model)[question], "yes", model)


class Convexity(CheckCase):
    def test_rules(self):
        self.assert_findings(
            "convex",
            {
                FREE + "minimize f: 2 * x - y;": "yes: linear",
                FREE + "minimize f: exp(x + y) + abs(x) + max(x, y^2);": "yes: composition",
                POSITIVE + "maximize f: log(x) + sqrt(y);": "yes: composition",
                FREE + "minimize f: x^2 + 2 * x * y + y^2;": "yes: quadratic form",
                FREE + "minimize f: log(exp(x) + exp(y));": "yes: logarithm",
                FREE + "minimize f: sqrt(x^2 + y^2);": "yes: norm",
                POSITIVE + "minimize f: x^2 / y;": "yes: perspective",
                POSITIVE + "maximize f: x^0.3 * y^0.7;": "yes: geometric mean",
                POSITIVE + "minimize f: x * log(x / y);": "yes: entropy",
                "var x >= 1; minimize f: x^3 - 3 * x^2;": "yes: interval Hessian",
                "var x; minimize f: x^3; s.t. c: 2 * x >= 0;": "yes",
                "random r ~ normal(0, 1); var x; minimize f: x; s.t. c: prob(r <= x) >= 0.9;": "yes: Prékopa",
                "var x >= 0.9; minimize f: x^3 - 3 * x^2;": "no: witness",
                POSITIVE + "maximize f: x^0.4 * y^0.7;": "no: witness",
                FREE + "minimize f: x^2 + 2.000001 * x * y + y^2;": "no: quadratic form",
                FREE + "minimize f: x; s.t. c: x^2 + y^2 >= 1;": "no",
                FREE + "minimize f: x; s.t. c: x^2 + y^2 = 1;": "no",
                "var x integer; minimize f: x^2;": "no: integer",
                POSITIVE + "minimize f: x + y; s.t. c: x >= 1 or y >= 2;": "unknown",
            },
        )

    def test_a_domain_in_two_pieces_is_not_convex(self):
        self.assert_never_yes("convex", [f"var x; minimize f: {f};" for f in ("x^-2", "-log(x^2)", "(x^2 - 1)^1.5")])

    def test_rounded_coefficients_are_admitted(self):
        self.assert_findings("convex", {FREE + "minimize f: (x - y)^2 - 1e-17 * x^2;": "yes: rounded quadratic form"})
        self.assert_findings("strictly_convex", {FREE + "minimize f: (x - y)^2 + 1e-17 * x^2;": "unknown"})

    def test_relax_and_inputs(self):
        self.assertEqual(self.check("var x integer; minimize f: x^2;", "--relax")["convex"], "yes")
        model = "input a default 1; " + FREE + "minimize f: x^2 + a * x * y + y^2;"
        self.assertEqual([self.check(model, "--set", f"a={a}")["convex"] for a in (2, 3)], ["yes", "no"])

    def test_a_reason_cites_its_line(self):
        found = self.check("var x;\nvar y;\nminimize f: x^2;\ns.t. c: x^2\n  - y^2 <= 1;\n")
        self.assertEqual([r["line"] for r in found["reasons"] if r["about"] == "convex"], [5])
        self.assertEqual(found["witness"], {"direction": {"y": 1}})

    def test_strictness(self):
        self.assert_findings(
            "strictly_convex",
            {
                FREE + "minimize f: x^2 + x * y + y^2;": "yes",
                FREE + "minimize f: x^4 + exp(y);": "yes",
                FREE + "minimize f: (x - y)^2;": "no: quadratic form",
                FREE + "minimize f: x^2 + y;": "no: linear",
            },
        )
        flat = ["sqrt(x^2 + y^2)", "log(exp(x) + exp(y))", "exp(x + y)", "abs(x) + y^2", "(x^4 + y^4)^0.25"]
        self.assert_never_yes("strictly_convex", [f"{FREE}minimize f: {f};" for f in flat])

    def test_quasiconvexity(self):
        self.assert_findings(
            "quasiconvex",
            {
                POSITIVE + "minimize f: (x + 1) / (y + 2);": "yes: ratio",
                "var x; minimize f: -exp(-x^2);": "yes: monotone function",
                PRODUCT: "yes",
                POSITIVE + "minimize f: x + y; s.t. c: x * y >= 1;": "yes",
                "var x; minimize f: (x^2 - 1)^2;": "no: witness",
                "var x in [-1, 1]; minimize f: 1 / x;": "no: witness",
            },
        )

    def test_solve_is_global_only_with_a_proof(self):
        for model, is_global in {
            FREE + "minimize f: log(exp(x) + exp(y) + exp(-x - y));": True,
            PRODUCT: True,
            "var x := 1; minimize f: x^4 - 4 * x^2 + x;": False,
        }.items():
            self.assertEqual(self.solve(model)["global"], is_global, model)


class Existence(CheckCase):
    def test_attainment(self):
        self.assert_findings(
            "attained",
            {
                FREE + "minimize f: sin(x * y); s.t. c: x^2 + y^2 <= 9;": "yes: compact region",
                FREE + "minimize f: x^4 + y^4 - 3 * x * y;": "yes: coercive",
                FREE + "minimize f: 100 * (y - x^2)^2 + (1 - x)^2;": "yes: bounded level set",
                FREE + "minimize f: (x - y)^2 + x - y;": "yes: bounded objective",
                "var x >= 0; minimize f: x * log(x);": "yes: KKT point",
                FREE + "minimize f: x^2 - y^2;": "no: ray",
                FREE + "minimize f: y^2 + 1e-12 * x; s.t. c: x + y <= 1;": "no: ray",
                FREE + "minimize f: (x - y)^2 - 1e-13 * x^2;": "no: ray",
                "var x; minimize f: exp(x);": "no: monotone",
                "var x >= 0; minimize f: 1 / x;": "no",
            },
        )

    def test_bounds_that_are_not_attained(self):
        self.assert_never_yes(
            "attained",
            [
                FREE + "minimize f: x^2 + (x * y - 1)^2;",
                POSITIVE + "minimize f: y; s.t. c: x * y >= 1;",
                "var x in [0, 1]; minimize f: log(x);",
                "var x in [-1, 1]; minimize f: if x > 0 then x else 1;",
            ],
        )

    def test_uniqueness(self):
        self.assert_findings(
            "unique",
            {
                "var x; minimize f: cosh(x);": "yes: strict convexity",
                FREE + "minimize f: x + y; s.t. c: x^2 + y^2 <= 1;": "yes: isolated KKT point",
                POSITIVE + "minimize f: x + y; s.t. c: x + y >= 1;": "unknown",
                FREE + "minimize f: sqrt(x^2 + y^2) - x;": "unknown",
            },
        )

    def test_slater(self):
        point = self.check(FREE + "minimize f: y; s.t. c: (x - 3)^2 + y^2 <= 1; s.t. d: x + y = 4;")["slater_point"]
        self.assertLess((point["x"] - 3) ** 2 + point["y"] ** 2, 1)
        self.assert_near(point["x"] + point["y"], 4, 1e-9)
        self.assert_findings(
            "slater",
            {
                FREE + "minimize f: x; s.t. c: x + y <= 1; s.t. d: x + y >= 1;": "yes: linear",
                TOUCHING_DISCS: "no",
                FREE + "minimize f: x; s.t. c: x^2 + y^2 <= 2; s.t. d: x + y >= 2;": "no",
                FREE + "minimize f: x; s.t. c: x^2 + y^2 = 1;": "no: definition",
            },
        )

    def test_feasibility(self):
        self.assert_findings(
            "feasible",
            {
                FREE + "s.t. c: x^2 + y^2 = 4; s.t. d: x * y = 1;": "yes",
                FREE + "s.t. c: x - 0.1 = 0; s.t. d: y - 0.2 = 0; s.t. e: x + y - 0.3 = 0;": "yes",
                "var x >= 0; minimize f: 1 / x;": "yes",
                "var x <= 0; s.t. c: 1e-10 * x >= 1e-10;": "no",
                FREE + "s.t. c: x + y <= 0; s.t. d: x + y >= 1e-10;": "no",
                "var x >= 2, <= 1; minimize f: x;": "no",
            },
        )
        self.assertNotEqual(self.check("var x >= 0.1; s.t. c: x^7 <= 1e-7;")["feasible"], "no")

    def test_a_conflict_leaves_out_bystanders(self):
        for rows in "s.t. c: x^2 + y^2 <= 1; s.t. d: x + y >= 3;", "s.t. c: x^2 + y^2 = 1; s.t. d: x * y = 1;":
            found = self.check(f"{FREE}minimize f: y; s.t. b: x <= y^3 + 7; {rows}")
            self.assert_near(found, {"feasible": "no", "attained": "no", "slater": "no", "conflict": ["c", "d"]})


class Points(CheckCase):
    def at(self, model, x, y=None, *options):
        return self.check(model, "--at", f"x={x}", *(() if y is None else ("--at", f"y={y}")), *options)["point"]

    def assert_verdicts_at_origin(self, table):
        for model, verdict in table.items():
            with self.subTest(model=model):
                self.assertEqual(self.at(model, 0)["verdict"], verdict)

    def test_multipliers_and_inertia(self):
        model = FREE + "minimize f: x + y; s.t. c: x^2 + y^2 = 2;"
        self.assert_near(
            self.at(model, -1, -1),
            {"verdict": "minimum", "licq": True, "active": ["c"], "duals": {"c": -0.5}, "inertia": {"positive": 2}},
        )
        self.assert_near(self.at(model, 1, 1), {"verdict": "maximum", "duals": {"c": 0.5}, "inertia": {"negative": 2}})
        self.assert_near(self.at(model, 1, -1), {"verdict": "not_stationary", "direction": {"x": -1, "y": -1}})
        self.assert_near(self.at(model, 1, 2), {"feasible": False, "violated": ["c"]})
        self.assert_near(self.at(PRODUCT, 2, 1), {"verdict": "maximum", "global": True, "duals": {"c": 1}})

    def test_second_order(self):
        self.assert_verdicts_at_origin(
            {
                FREE + "minimize f: x^2 - y^2;": "saddle",
                FREE + "minimize f: cos(x) + cos(y);": "maximum",
                FREE + "minimize f: x^4 + y^4;": "minimum",
                FREE + "minimize f: x^3 + y^2;": "inconclusive",
                FREE + "minimize f: (y - x^2) * (y - 2 * x^2);": "inconclusive",
                POSITIVE + "minimize f: x^2 + 4 * x * y + y^2;": "minimum",
                POSITIVE + "minimize f: x^2 - 4 * x * y + y^2;": "saddle",
                FREE + "minimize f: y - x^2; s.t. c: y >= 2 * x^2;": "minimum",
                FREE + "minimize f: y - x^2; s.t. c: y >= x^2 / 2;": "saddle",
            }
        )
        self.assert_near(abs(self.at(FREE + "minimize f: x^2 - y^2;", 0)["direction"]["y"]), 1)

    def test_dependent_gradients(self):
        only_fritz_john = {"licq": False, "kkt": False, "fritz_john": True, "objective_weight": 0}
        self.assert_near(self.at(CUSP, 1, 0), {**only_fritz_john, "verdict": "inconclusive"})
        self.assert_near(self.at(TOUCHING_DISCS, 0, 0), {**only_fritz_john, "verdict": "inconclusive"})
        twice = FREE + "minimize f: x^2 + y^2; s.t. c: x + y = 1; s.t. d: 2 * x + 2 * y = 2;"
        self.assert_near(self.at(twice, 0.5, 0.5), {"licq": False, "verdict": "minimum"})
        self.assert_verdicts_at_origin(
            {
                FREE + "minimize f: x^2 - y^2; s.t. c: y^2 <= 0;": "inconclusive",
                FREE + "minimize f: x + y; s.t. c: x^2 + y^2 = 0;": "inconclusive",
                "var x >= 0; var y; minimize f: x - y^2; s.t. c: x <= 0;": "inconclusive",
            }
        )

    def test_kinks_jumps_and_edges(self):
        self.assert_verdicts_at_origin(
            {
                FREE + "minimize f: abs(x) + abs(y) + x / 2;": "minimum",
                FREE + "minimize f: abs(x) + abs(y) + 2 * x;": "not_stationary",
                FREE + "minimize f: sqrt(x^2 + y^2);": "minimum",
                FREE + "minimize f: x - y - abs(x + y);": "inconclusive",
                "var x in [-1, 0]; minimize f: -abs(x);": "inconclusive",
                "var x; minimize f: x^1.5 + x;": "inconclusive",
                "var x >= 0; minimize f: x^1.5 - x;": "not_stationary",
                "var x; minimize f: x; s.t. c: floor(x) >= -0.5;": "inconclusive",
            }
        )

    def test_steep_walls_hide_no_slope(self):
        valley = self.at(FREE + "minimize f: 1e8 * (x + y)^2 + x - y;", 1e-7, 0)
        self.assert_near(valley, {"verdict": "not_stationary", "direction": {"x": -1, "y": 1}})
        self.assertFalse(self.at("var x; minimize f: sqrt(x^2 + 1e-20) + 1.5 * x;", 0)["kkt"])
        self.assertFalse(self.at("var x >= 0; minimize f: -log(x);", 1e-7)["kkt"])
        self.assertFalse(self.at("var x; minimize f: log(x);", 1e-7)["kkt"])
        self.assertFalse(self.at("var x; minimize f: 1 / x^2;", 1e-7)["kkt"])

    def test_accuracy(self):
        model = FREE + "minimize f: x; s.t. c: x^2 + y^2 <= 2;"
        self.assertEqual(self.at(model, -1.414213, 0)["verdict"], "minimum")
        self.assertEqual(self.at(model, -1.414, 0)["verdict"], "not_stationary")
        self.assertEqual(self.at(model, -1.414, 0, "--tol", 1e-3)["verdict"], "minimum")
        self.assertIn("a larger --tol", self.optgen("check", "-", "--at", "x=-1.414", stdin=model).stdout)

    def test_a_larger_tolerance_accepts_no_less(self):
        model = FREE + "minimize f: x^2 / 2 + 1e4 * x^3 + y^2;"
        for tolerance in 1e-6, 1e-5, 1e-4, 1e-3, 1e-2:
            self.assertTrue(self.at(model, 1e-7, 0, "--tol", tolerance)["kkt"], tolerance)

    def test_it_says_where_little_is_left_to_gain(self):
        def last_reason(model, *at):
            point = self.at(model, *at)
            self.assertEqual(point["verdict"], "not_stationary")
            return point["reasons"][-1]["text"]

        self.assertIn("gains at most 8e-07", last_reason("var x; minimize f: x^8;", 0.1))
        self.assertIn("gains at most 2e-08", last_reason(FREE + "minimize f: x^2 + y; c: x >= y; d: y >= 0;", 1e-4, 0))
        self.assertNotIn("gains at most", last_reason("var x; minimize f: x^8;", 0.5))
        self.assertNotIn("gains at most", last_reason("var x >= 0; maximize f: x;", 0))

    def test_integers_and_logic(self):
        model = "var x integer; var y; minimize f: (x - y)^2 + x;"
        self.assert_near(self.at(model, 3, 3), {"verdict": "minimum", "global": False})
        self.assert_near(self.at(model, 0.5, 0.5), {"feasible": False, "violated_bounds": ["x"]})
        either = POSITIVE + "minimize f: x + y; s.t. c: x >= 1 or y >= 2;"
        self.assert_near(self.at(either, 1, 0), {"feasible": True, "verdict": "inconclusive"})

    def test_a_large_model_has_only_the_sufficient_condition(self):
        for weight, verdict in (0.5, "minimum"), (3, "inconclusive"):
            terms = f"sum {{i in 1..299}} (1 - cos(x[i]) + {weight} * x[i] * x[i + 1]) + x[300]^2"
            found = self.check(f"var x {{1..300}}; minimize f: {terms};", "--at", "x[1]=0")
            self.assertEqual(found["point"]["verdict"], verdict)


class Lists(CheckCase):
    def census(self, model, *options):
        return self.check(model, "--stationary", *options)["stationary"]

    def assert_roots(self, model, roots, is_complete=True):
        found = self.census(model)
        self.assertEqual((found["complete"], len(found["points"])), (is_complete, len(roots)), model)
        for point, root in zip(found["points"], roots, strict=True):
            self.assertTrue(math.isclose(point["variables"]["x"], root, rel_tol=1e-9), model)

    def test_himmelblau(self):
        found = self.census("var x in [-5, 5]; var y in [-5, 5]; minimize f: (x^2 + y - 11)^2 + (x + y^2 - 7)^2;")
        self.assertTrue(found["complete"])
        self.assertEqual([p["verdict"] for p in found["points"]], ["minimum"] * 4 + ["saddle"] * 4 + ["maximum"])

    def test_free_variables(self):
        self.assert_roots(FREE + "minimize f: x^3 - 3 * x + y^3 - 3 * y;", [1, -1, 1, -1])
        self.assert_roots(FREE + "minimize f: x + y; s.t. c: x^2 + y^2 = 2;", [-1, 1])

    def test_degenerate_points(self):
        self.assert_roots("var x; minimize f: x^3;", [0])
        self.assert_roots(PRODUCT, [2, 0])
        self.assert_roots(CUSP, [1])

    def test_roots(self):
        self.assert_roots("var x in [-7, 7]; s.t. c: sin(x) = 0;", [k * math.pi for k in range(-2, 3)])
        self.assert_roots("var x; s.t. c: (x - 1)^2 * (x + 2) = 0;", [-2, 1])
        self.assert_roots("var x; s.t. c: (x^2 - 1e-22) * exp(x) = 0;", [-1e-11, 1e-11])
        self.assert_roots("var x; s.t. c: x^2 + 1 = 0;", [])
        self.assert_roots(FREE + "s.t. c: x^2 + y^2 = 5; s.t. d: x * y = 2; s.t. e: x <= 1.5;", [-2, -1, 1])

    def test_a_pole_is_no_root(self):
        self.assert_roots("var x in [0, 3]; s.t. c: tan(x) = x + 1;", [1.1322677252728852], is_complete=False)

    def test_crossed_bounds(self):
        self.assert_roots("var x >= 2, <= 1; minimize f: x^2;", [])

    def test_what_is_not_complete(self):
        for model, words in {
            "var x >= 0; var y; minimize f: sqrt(x) + (y - 1)^2;": "'sqrt' has no derivative",
            "var x in [0, 2]; minimize f: x - 2 * floor(x);": "'floor' has no derivative",
            FREE + "s.t. c: x^2 + y^2 = 1;": "fewer equations",
            "var x integer; minimize f: x^2;": "--relax",
            "var x {1..21}; minimize f: sum {i in 1..21} x[i]^2;": "at most 20 variables",
        }.items():
            found = self.census(model)
            self.assertFalse(found["complete"], model)
            self.assertIn(words, found["reason"])


class Mistakes(CheckCase):
    def test_each_kind(self):
        for model, kinds in {
            FREE + "minimize f: x^2;": ["unused variable"],
            POSITIVE + "minimize f: 1e7 * x + y; s.t. c: 1e-3 * x + y >= 1;": ["bad scaling"],
            "var x; minimize f: x - log(x);": ["undefined at the start", "undefined within the bounds"],
            "var x := 2; minimize f: x - sqrt(x - 1);": ["undefined within the bounds"],
            "var x in [-1, 2]; minimize f: -abs(x);": ["kink"],
            "var x in [0, 2]; minimize f: x^2 - floor(x);": ["jump"],
            "var x; minimize f: abs(x - 1);": [],
            "var x >= 1; minimize f: x - log(x);": [],
            "var x; minimize f: x^2 + (if 1 > 0 then exp(x) else log(x));": [],
        }.items():
            self.assertEqual([mistake["rule"] for mistake in self.check(model)["mistakes"]], kinds, model)

    def test_bad_input(self):
        self.assertIn("'y' is not declared", self.optgen("check", "-", stdin="var x; minimize f: y;", exit=1).stderr)
        for options in ["--at", "z=1"], ["--at", "x=nan"], ["--tol", "-1"], ["--method", "ipm"]:
            self.optgen("check", "-", *options, stdin="var x; minimize f: x^2;", exit=2)
        self.assertFalse(self.check("var x; minimize f: x^2;", "--at", "x=1e300")["point"]["feasible"])
