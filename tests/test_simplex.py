"""The two simplex methods: seeded random LPs with every certificate checked, and known traps."""

import os
import random

import random_qps as qps
from support import ROOT, Case, parse

METHODS = ["simplex", "dual-simplex"]
SEED = int(os.environ.get("OPTGEN_SEED", "0"))
COUNT = int(os.environ.get("OPTGEN_COUNT", "300"))


def linear_programs(rng, n, m, equalities, spread):
    """Sparse ones give presolve work. Each matrix stays for a few solves."""
    programs = []
    while len(programs) < COUNT:
        qp = qps.matrices(rng, n, m, equalities, 0, rng.choice([0, spread]), rng.choice([0.1, 0.2, 0.3, 0.7]))
        if any(any(row) for row in qp.a):
            programs += [qps.with_vectors(rng, qp, qps.verdict_for(rng, qp)) for _ in range(rng.randint(1, 3))]
    return programs


class Generated(Case):
    def build(self, model, *options):
        self.optgen(self.write("model.opt", model), "--name", "solver", *options)
        return self.compile("-I.", ROOT / "tests/programs/sequence.c", "solver.c")

    def run_lines(self, program, lines, *words):
        text = "".join(" ".join(map(repr, line)) + "\n" for line in lines)
        return self.run_program(program, *words, stdin=text).stdout.splitlines()

    def test_random_programs_cold_and_warm(self):
        n, m = 13, 11
        pattern = qps.Qp([[0] * n] * n, [[1] * n] * m, 3, [])
        for method in METHODS:
            for options, spread, accuracy in ([], 10, 1e-7), (["--float"], 3, 2e-3):
                programs = linear_programs(random.Random(SEED), n, m, 3, spread)
                program = self.build(qps.model_text(pattern, open_matrices=True), "--method", method, *options)
                for start in [], ["cold"]:
                    with self.subTest(method=method, options=options, start=start):
                        lines = self.run_lines(program, [qps.inputs_for(qp, pattern) for qp in programs], 999, *start)
                        faults = [
                            qps.fault_of_line(qp, line, accuracy) for qp, line in zip(programs, lines, strict=True)
                        ]
                        self.assertEqual([(k, fault) for k, fault in enumerate(faults) if fault], [])
                        self.assertEqual(len({qp.verdict for qp in programs}), 3)

    def test_a_warm_start_takes_few_pivots(self):
        model = """set I := 1..12; input need default 1; input toll default 0; var ship {I, I} >= 0;
            minimize f: sum {i in I, j in I} ((7 * i + 11 * j + i * j) mod 17 + toll * (i * j mod 3)) * ship[i,j];
            supply {i in I}: sum {j in I} ship[i,j] <= 20 + i;
            demand {j in I}: sum {i in I} ship[i,j] >= need * (10 + j);"""
        program, inputs = self.build(model), [[1, 0], [1, 0], [1.02, 0], [1.02, 0.1]]
        warm, cold = (
            [line.split() for line in self.run_lines(program, inputs, 999, *start)] for start in ([], ["cold"])
        )
        self.assertEqual(warm[1][1], "0")
        for a, b in zip(warm[1:], cold[1:], strict=True):
            self.assertLess(3 * int(a[1]), int(b[1]))
            self.assert_near(float(a[2]), float(b[2]), 1e-12)

    def test_a_full_workspace_is_a_status(self):
        """A sparse matrix without structure fills its factor."""
        model = """param n := 1500; set I := 0..n-1; var x {I};
            c {i in I}: 9 * x[i] + sum {k in 1..7} x[(i * (2 * k + 5) * (k + 12) + 97 * k) mod n] / k = i mod 5;"""
        for options, exit in ([], 4), (["--option", "room=40"], 0):
            self.optgen(self.write("m.opt", model), "--main", "--method", "simplex", *options)
            done = self.run_program(self.compile("-O1", "m.c", "m_main.c"), "--json", exit=exit)
            self.assertEqual(parse(done.stdout)["status"], "workspace_full" if exit else "solved")


class ByHand(Case):
    def test_beales_example_does_not_cycle(self):
        model = """var x {1..4} >= 0; minimize f: -3/4 * x[1] + 150 * x[2] - x[3] / 50 + 6 * x[4];
            a: x[1] / 4 - 60 * x[2] - x[3] / 25 + 9 * x[4] <= 0; b: x[1] / 2 - 90 * x[2] - x[3] / 50 + 3 * x[4] <= 0;
            c: x[3] <= 1;"""
        for method in METHODS:
            for trace in [], ["--trace"]:
                self.assert_near(self.solve(model, "--method", method, *trace), {"objective": -0.05}, 1e-12)

    def test_steepest_edges_cross_the_klee_minty_cube(self):
        model = """set I := 1..12; var x {I} >= 0; maximize f: sum {j in I} 2^(12 - j) * x[j];
            c {i in I}: sum {j in 1..i-1} 2^(i - j + 1) * x[j] + x[i] <= 5^i;"""
        answer = self.solve(model, "--method", "simplex", "--trace")
        self.assert_near(answer["objective"], 5**12, 1e-12)
        self.assertLess(answer["iterations"], 100)

    def test_traces(self):
        """The primal method stays feasible and improves; the dual one stays too good and worsens."""
        rows = "a: x + 2 * y {0} 4; b: 3 * x + y {0} 6;"
        primal = self.solve(
            "var x >= 0; var y >= 0; maximize f: x + y;" + rows.format("<="), "--trace", "--method", "simplex"
        )
        dual = self.solve("var x >= 0; var y >= 0; minimize f: x + y;" + rows.format(">="), "--trace")
        for answer in primal, dual:
            first, second, last = answer["trace"]
            self.assertEqual((first["x"], first["f"], "entering" in first), ([0, 0], 0, False))
            self.assert_near(dict(zip("xyf", [*last["x"], last["f"]], strict=True)), {"x": 1.6, "y": 1.2, "f": 2.8})
            self.assertEqual([{second[k], last[k]} for k in ("entering", "leaving")], [{"x", "y"}, {"a", "b"}])
        self.assertEqual([step["primal"] > 1e-9 for step in primal["trace"]], [False, False, False])
        self.assertEqual([step["primal"] > 1e-9 for step in dual["trace"]], [True, True, False])

    def test_presolve_alone_gives_an_optimal_basis(self):
        """Each rule has a row or column here. A wrong way back would cost pivots."""
        model = """var a >= 0; var b >= 1, <= 4; var c; var s >= 0, <= 9; var u >= 0; var v >= 0; var w >= 0, <= 5;
            minimize f: 2 * a + b + 3 * c + s - u - 2 * v - 5 * w;
            single: 2 * a >= 3; tie: a - b = -1; defined: c - a - b - w = 2; slack: s + w = 4;
            forcing: u + v <= 0; twice: 2 * a + 2 * w <= 10; once: a + w <= 7; idle: w + b <= 100;"""
        for method in METHODS:
            answer = self.solve(model, "--method", method)
            other = self.solve(model, "--method", "ipm")
            self.assertEqual(answer["iterations"], 0)
            self.assert_near(answer, {"objective": other["objective"], "duals": {"single": other["duals"]["single"]}})

    def test_a_tiny_entry_that_is_no_rounding_is_a_pivot(self):
        """The only way to a feasible point has the slope 5e-10."""
        model = """var x >= 0; var y >= 2, <= 8; var z >= -4; minimize f: -0.02 * x - 0.4 * y - 0.1 * z;
            c: -40000 * x + 0.0005 * y + 20 * z = 0; d: -0.03 * x + 30000 * y <= 6;"""
        for method in METHODS:
            for trace in [], ["--trace"]:
                self.solve(model, "--method", method, *trace, exit=3)

    def test_a_row_of_fixed_variables_is_judged_in_its_own_units(self):
        fixed = "var x in [1.75, 1.75]; var y in [1.5, 1.5]; minimize f: x + y;"
        for row, status in [
            ("-5e-5 * x + 1.5e-4 * y <= 1.374e-4", "infeasible"),
            ("-5e-5 * x + 1.5e-4 * y = 1.375e-4", "optimal"),
            ("cos(2 * atan(1)) * x = 0", "optimal"),
        ]:
            self.assertEqual(self.solve(f"{fixed} c: {row};", exit=None)["status"], status, row)

    def test_a_small_cost_counts_beside_a_large_one(self):
        model = """var k integer in [0, 1]; var u in [-2e-6, 4e-6]; var x >= 0; var y >= 0;
            minimize f: -0.001 * k - 1000 * u - 1e-5 * x + 1e-9 * y; c: 5000 <= 100 * x - 0.02 * y <= 15000;"""
        for more in "", "d: k >= 1 ==> 1e6 * u <= 3;":
            for options in [], ["--relax"]:
                self.assertEqual(self.solve(model + more, *options, exit=3)["status"], "unbounded")
                self.assert_near(self.solve(model + "e: y <= 1e9;", *options)["objective"], -1.0065)

    def test_a_ray_that_only_the_polish_finds_counts(self):
        model = """var a >= 0; var b in [0, 0.0049]; var c >= 0; var d in [0, 0.0023]; var e >= 0;
            minimize f: -1e-6 * a + 1e4 * (b + d) - 1e6 * e; p: -1e6 * e = 0; q: 1e4 * b + 0.1 * c + 1e4 * d = 0;"""
        self.assertEqual(self.solve(model, exit=3)["status"], "unbounded")

    def test_limits_and_refusals(self):
        model = """set I := 1..30; var x {I} >= 0; maximize f: sum {j in I} x[j];
            c {i in I}: sum {j in I} ((i * j * j + i * i) mod 13) * x[j] <= 100;"""
        for method in METHODS:
            answer = self.solve(model, "--method", method, "--max-iter", "2", exit=4)
            self.assert_near(answer, {"status": "iteration_limit", "iterations": 2})
            done = self.optgen("solve", "-", "--method", method, stdin="var x; minimize f: x^2;", exit=1)
            self.assertIn("takes an LP", done.stderr)
