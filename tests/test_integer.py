"""Branch and bound for linear models: against enumeration and glpsol, and at its limits."""

import math
import os
import random
import re

import random_big_m as big_m
import random_milps as milps
from support import ROOT, Case, parse

SEED = int(os.environ.get("OPTGEN_SEED", "0"))
COUNT = int(os.environ.get("OPTGEN_COUNT", "250"))

# Cornuéjols and Dawande's market split, whose relaxation says next to nothing.
SPLIT = """param m := {}; set I := 1..m; set J := 1..10 * (m - 1);
    param a {{i in I, j in J}} := floor(Uniform(0, 100));
    var x {{J}} binary; var over {{I}} >= 0; var under {{I}} >= 0; minimize f: sum {{i in I}} (over[i] + under[i]);
    c {{i in I}}: sum {{j in J}} a[i,j] * x[j] + under[i] - over[i] = floor(sum {{j in J}} a[i,j] / 2);"""

LOT_SIZING = """set P := 1..3; set T := 1..7; param need {P, T} := floor(Uniform(0, 60));
    param setup {P} := floor(Uniform(80, 300)); var make {P, T} >= 0; var stock {P, 0..7} >= 0; var on {P, T} binary;
    minimize f: sum {p in P, t in T} (setup[p] * on[p,t] + p * stock[p,t]);
    s.t. none {p in P}: stock[p,0] = 0; s.t. flow {p in P, t in T}: stock[p,t-1] + make[p,t] = need[p,t] + stock[p,t];
    s.t. open {p in P, t in T}: make[p,t] <= 400 * on[p,t]; s.t. room {t in T}: sum {p in P} make[p,t] <= 180;"""


class Enumeration(Case):
    def test_generated_solvers(self):
        rng = random.Random(SEED)
        programs = [milps.draw(rng, 8, 4) for _ in range(COUNT)]
        optima = [milps.optimum(p) for p in programs]
        text = "".join(" ".join(map(repr, p.inputs())) + "\n" for p in programs)
        for options, accuracy in ([], 1e-7), (["--float"], 2e-3):
            self.optgen(self.write("m.opt", milps.model_text(8, 4)), "--name", "solver", *options)
            program = self.compile("-I.", ROOT / "tests/programs/sequence.c", "solver.c")
            for start in [], ["cold"]:
                with self.subTest(options=options, start=start):
                    lines = self.run_program(program, 99999, *start, stdin=text).stdout.splitlines()
                    faults = [milps.fault_of_line(*one, accuracy) for one in zip(programs, optima, lines, strict=True)]
                    self.assertEqual([(k, fault) for k, fault in enumerate(faults) if fault], [])
                    self.assertEqual({line.split()[0] for line in lines}, {"optimal", "infeasible"})

    def test_huge_coefficients(self):
        rng = random.Random(SEED)
        programs = [big_m.draw(rng, 10 ** rng.randint(6, 10)) for _ in range(2 * COUNT)]
        text = "".join(" ".join(map(repr, p.inputs())) + "\n" for p in programs)
        self.optgen(self.write("m.opt", big_m.MODEL), "--name", "solver")
        program = self.compile("-I.", ROOT / "tests/programs/sequence.c", "solver.c")
        for start in [], ["cold"]:
            lines = self.run_program(program, 99999, *start, stdin=text).stdout.splitlines()
            for p, line in zip(programs, lines, strict=True):
                best, (status, _, objective, *_) = big_m.optimum(p), line.split()
                self.assertEqual(status, "optimal" if best < math.inf else "infeasible", p)
                if best < math.inf:
                    self.assert_near(float(objective), float(best), where=str(p))

    def test_knapsacks_against_dynamic_programming(self):
        rng = random.Random(SEED)
        for _ in range(6):
            weights = [rng.randint(20, 90) for _ in range(30)]
            values = [w + rng.randint(0, 12) for w in weights]
            best = [0] * (sum(weights) // 2 + 1)
            for w, v in zip(weights, values, strict=True):
                best = [max(old, best[c - w] + v) if c >= w else old for c, old in enumerate(best)]
            model = f"""set J := 1..30; param w {{J}} := {weights}; param v {{J}} := {values}; var x {{J}} binary;
                maximize f: sum {{j in J}} v[j] * x[j]; c: sum {{j in J}} w[j] * x[j] <= {len(best) - 1};"""
            for trace in [], ["--trace"]:
                wanted = {"objective": best[-1], "bound": best[-1], "class": "MILP", "global": True}
                self.assert_near(self.solve(model, *trace), wanted, 1e-12)

    def test_fixed_charges_against_glpsol(self):
        self.need("glpsol")
        for skipped in range(4):
            model = self.write("m.mod", f"param r {{1..{skipped}}} := Uniform01(); display r; {LOT_SIZING} end;")
            values = re.findall(r"mip = +([\d.e+]+)", self.run_program("glpsol", "-m", model, "--cuts").stdout)
            answer = parse(self.optgen("solve", model, "--json").stdout)
            self.assert_near(answer["objective"], float(values[-1]), 1e-8)
            self.assertLess(answer["iterations"], 60, "the cuts should close most of the gap")


class ByHand(Case):
    def test_a_huge_big_m_gives_no_free_ride(self):
        for big in "1e6", "1e9", "1e12", "1e15":
            model = f"""set J := 1..3; var on {{J}} binary; var x {{J}} >= 0; var spill >= 0;
                minimize f: sum {{j in J}} (100 * j * on[j] + (4 - j) * x[j]) + spill;
                need: sum {{j in J}} x[j] - spill = 1 / 8; c {{j in J}}: x[j] <= {big} * on[j];"""
            for trace in [], ["--trace"]:
                with self.subTest(big=big, trace=trace):
                    self.assert_near(
                        self.solve(model, *trace), {"objective": 100.375, "variables": {"on[1]": 1}}, 1e-12
                    )

    def test_a_huge_coefficient_does_not_round_a_bound_away(self):
        for model, best in [
            ("var x >= 0; var b binary; minimize f: 10 * b + x; c: x <= 1e7 * b; d: x >= 1;", 11),
            ("var a binary; maximize f: a; c: 1e7 * a <= 9999999;", 0),
            ("var x integer in [0, 4]; minimize f: x; c: 1e9 * x >= 1;", 1),
            ("var a binary; var b binary; minimize f: 3 * a + 2 * b; c: 1e12 * a + 1e12 * b >= 1;", 2),
        ]:
            self.assertEqual(self.solve(model)["objective"], best, model)

    def test_a_form_of_the_search_asks_for_the_search(self):
        for model, form in ("exp(x) - 2 * x", "smooth"), ("x", "linear"):
            answer = self.solve(f"var x >= 0; minimize f: {model};", "--option", f"form={form}")
            self.assert_near(answer, {"method": "branch-and-bound", "form": form})

    def test_no_answer(self):
        for model, status, certificate in [
            ("var x integer; var y integer; c: 2 * x - 4 * y = 1;", "infeasible", None),
            ("var x integer >= 0.2, <= 0.8; minimize f: x;", "infeasible", None),
            ("var x binary; var y binary; c: x + y >= 1.5; d: x + y <= 1.2; e: x >= y;", "infeasible", "farkas"),
            ("var x integer >= 0; var y integer; maximize f: x; c: 2 * x - 3 * y = 1;", "unbounded", "ray"),
            ("var x >= 0; var y integer; maximize f: x; c: 1 <= 3 * y <= 2;", "infeasible", None),
        ]:
            with self.subTest(model):
                answer = self.solve(model, exit=3)
                self.assertEqual(answer["status"], status)
                self.assertTrue(certificate in answer["certificate"] if certificate else answer["message"])

    def test_duals_are_those_with_the_integers_fixed(self):
        model = "var n integer >= 0; var x >= 0; minimize f: 3 * n + 5 * x; c: 2 * n + x >= 4.5;"
        self.assert_near(self.solve(model), {"objective": 8.5, "duals": {"c": 5}, "reduced_costs": {"n": -7}})
        self.assert_near(self.solve(model, "--relax"), {"objective": 6.75, "class": "LP", "method": "dual-simplex"})

    def test_limits_leave_the_best_point_and_a_bound(self):
        for limit, status in (["--max-iter", "50"], "iteration_limit"), (["--time-limit", "0.5"], "time_limit"):
            answer = self.solve(SPLIT.format(6), *limit, exit=4)
            self.assert_near(answer, {"status": status, "global": False, "residuals": {"primal": 0}})
            self.assertLess(answer["bound"], answer["objective"])
            self.assertEqual({v for name, v in answer["variables"].items() if name[0] == "x"}, {0, 1})
        hopeless = SPLIT.format(6).replace("{I} >= 0", "{I} >= 0, <= 0")
        answer = self.solve(hopeless, "--max-iter", "5", exit=4)
        self.assertEqual((answer["objective"], answer["variables"]["x[1]"]), (None, None))

    def test_a_gap_that_is_allowed_is_no_proof(self):
        model = SPLIT.format(6).replace("minimize f:", "minimize f: 1000 +")
        answer = self.solve(model, "--option", "gap=0.1")
        self.assert_near(answer, {"status": "optimal", "global": False, "bound": 1000})
        self.assertTrue(0 < answer["gap"] <= 0.1)

    def test_a_search_that_is_short_of_memory_goes_depth_first(self):
        self.optgen(self.write("m.opt", SPLIT.format(3)), "--main")
        answer = parse(self.run_program(self.compile("m.c", "m_main.c"), "--json").stdout)
        self.assertGreater(answer["iterations"], 1200, "more nodes than the solver has room for")
        wanted = self.solve(SPLIT.format(3))["objective"]
        self.assert_near(answer, {"objective": wanted, "bound": wanted})

    def test_a_trace_shows_the_tree(self):
        model = (
            "var x integer >= 0; var y integer >= 0; maximize f: 5 * x + 8 * y; a: x + y <= 6; b: 5 * x + 9 * y <= 45;"
        )
        answer = self.solve(model, "--trace")
        self.assert_near(answer["trace"][0], {"f": 41.25, "depth": 0, "bound": 41.25})
        self.assertEqual((answer["objective"], len(answer["trace"])), (40, answer["iterations"]))
        self.assertRegex(self.optgen("solve", "-", "--trace", stdin=model).stdout, r"depth +best +bound +x +y\n")
