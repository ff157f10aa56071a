"""Lemke's method and criss-cross: seeded problems whose answers are checked from their data alone."""

import os
import random

import random_lcps as lcps
import random_qps as qps
from support import BUILD, ROOT, Case, parse

METHODS = "lemke", "criss-cross"
SEED = int(os.environ.get("OPTGEN_SEED", "0"))
PRECISIONS = ([], 10, 1e-8), (["--float"], 2, 2e-3)  # options, the spread of the units, accuracy
BOWL = """var x >= 0; var y >= 0; minimize f: x^2 + y^2 - 6 * x - 8 * y;
    c1: 2 * x + y <= 20; c2: 3 * x + 4 * y <= 40;"""


def plain(m, q):
    return f"""set I := 1..{len(q)}; param M {{I, I}} := {m}; param q {{I}} := {q}; var z {{I}};
        pair {{i in I}}: z[i] >= 0 complements q[i] + sum {{j in I}} M[i,j] * z[j] >= 0;"""


class Generated(Case):
    def run_sequence(self, model, lines, *options):
        self.optgen(self.write("model.opt", model), "--name", "solver", *options)
        program = self.compile("-I.", ROOT / "tests/programs/sequence.c", "solver.c")
        text = "".join(" ".join(map(repr, line)) + "\n" for line in lines)
        return self.run_program(program, stdin=text).stdout.splitlines()

    def test_programs_with_known_verdicts(self):
        for options, spread, accuracy in PRECISIONS:
            pattern, programs = qps.open_sequence(random.Random(SEED), 7, 9, 2, 200, spread)
            self.assertEqual({qp.verdict for qp in programs}, {"optimal", "infeasible", "unbounded"})
            model, inputs = qps.model_text(pattern, True), [qps.inputs_for(qp, pattern) for qp in programs]
            for method in METHODS:
                with self.subTest(method=method, options=options):
                    lines = self.run_sequence(model, inputs, "--method", method, *options)
                    faults = [qps.fault_of_line(qp, line, accuracy) for qp, line in zip(programs, lines, strict=True)]
                    self.assertEqual([(k, fault) for k, fault in enumerate(faults) if fault], [])

    def check_verdicts(self, cases, method, verdicts):
        """A method must decide the classes that it is made for, and may give up on the others."""
        decided = lcps.semidefinite, lcps.copositive_plus if method == "lemke" else lcps.sufficient
        for k, ((kind, form, _, is_solvable), verdict) in enumerate(zip(cases, verdicts, strict=True)):
            allowed = {None: {"solved", "infeasible"}, True: {"solved"}, False: {"infeasible"}}[is_solvable]
            if kind not in decided or (kind is lcps.copositive_plus and form is lcps.mixed):
                allowed = allowed | {"ray_termination"}
            self.assertIn(verdict, allowed, f"case {k}: {kind.__name__}, {form.__name__}")
        self.assertEqual(set(verdicts), {"solved", "infeasible", "ray_termination"})

    def test_pairs_against_enumeration(self):
        rng, n, cases = random.Random(SEED), 5, []
        for kind in lcps.semidefinite, lcps.sufficient, lcps.copositive_plus, lcps.indefinite:
            for form in [lcps.standard, lcps.mixed] * 40:
                lcp = form(rng, kind(rng, n))
                cases.append((kind, form, lcp, lcps.has_solution(lcp) if form is lcps.standard else None))
        for options, spread, accuracy in PRECISIONS:
            problems = [lcps.in_other_units(rng, case[2], rng.choice([0, spread])) for case in cases]
            for method in METHODS:
                with self.subTest(method=method, options=options):
                    inputs = [lcp.inputs() for lcp in problems]
                    lines = self.run_sequence(lcps.model_text(n), inputs, "--method", method, *options)
                    verdicts = [lcps.judge_line(lcp, line, accuracy) for lcp, line in zip(problems, lines, strict=True)]
                    self.check_verdicts(cases, method, verdicts)

    def test_linked_with_the_runtime(self):
        model = "input a := 1; var x; c: x >= 0 complements a * x - 2 >= 0;"
        for method in METHODS:
            self.optgen(self.write("m.opt", model), "--method", method, "--link-runtime", "--main")
            program = self.compile(f"-I{BUILD}/include", "m.c", "m_main.c", BUILD / "lib/liboptgen.a")
            answer = parse(self.run_program(program, "--json", "--set", "a=4").stdout)
            self.assert_near(answer, {"status": "solved", "class": "LCP", "variables": {"x": 0.5}})


class Programs(Case):
    def test_larger_programs_agree_with_the_interior_point(self):
        rng = random.Random(SEED)
        for rank, verdict in (0, "optimal"), (15, "optimal"), (40, "optimal"), (15, "infeasible"), (15, "unbounded"):
            qp = qps.with_vectors(rng, qps.matrices(rng, 40, 50, 8, rank, 4), verdict)
            model, exit = qps.model_text(qp, False, with_data=True), 0 if verdict == "optimal" else 3
            other = self.solve(model, "--method", "ipm", exit=exit)
            for method in METHODS:
                with self.subTest(method=method, rank=rank, verdict=verdict):
                    answer = self.solve(model, "--method", method, exit=exit)
                    proof = answer.get("certificate", {})
                    maps = answer["variables"], proof.get("farkas", answer["duals"])
                    x, duals, costs = (list(m.values()) for m in (*maps, proof.get("ray", answer["reduced_costs"])))
                    self.assertIsNone(qps.fault_of(qp, answer["status"], answer["objective"], x, duals, costs, 1e-9))
                    self.assert_near(answer, {key: other[key] for key in ["status"] + ["objective"] * (not exit)})

    def test_the_path_of_the_textbook(self):
        trace = self.solve(BOWL, "--method", "lemke", "--trace")["trace"]
        self.assertEqual([step["x"] for step in trace], [[0, 0], [0, 0], [0, 1], [3, 4]])
        self.assertEqual([step["entering"] for step in trace[1:]], ["(artificial)", "y", "x"])
        self.assertEqual([step["leaving"] for step in trace[1:]], ["dual(y)", "dual(x)", "(artificial)"])

    def test_an_exchange_is_two_pivots(self):
        trace = self.solve(
            "var x >= 0; var y >= 0; minimize f: x + 2 * y; c: x + y >= 1;", "--method", "criss-cross", "--trace"
        )["trace"]
        self.assertEqual(
            [(step["entering"], step["leaving"]) for step in trace[1:]], [("x", "c"), ("dual(c)", "dual(x)")]
        )

    def test_a_distant_bound_costs_no_digits(self):
        model = "var x >= -1e15, <= 1e16; var y >= -1e12; minimize f: (x - 0.1)^2 + (y - x)^2; c: x + y >= 1;"
        for method in METHODS:
            self.assert_near(self.solve(model, "--method", method)["variables"], {"x": 0.42, "y": 0.58}, 1e-12)

    def test_an_input_may_spoil_convexity(self):
        model = "input a := 1; var x >= 0, <= 1; var y >= 0, <= 1; minimize f: x^2 + a * x * y + y^2 - x;"
        self.optgen(self.write("m.opt", model), "--method", "lemke", "--main")
        program = self.compile("m.c", "m_main.c")
        self.assert_near(parse(self.run_program(program, "--json", "--set", "a=2").stdout)["objective"], -0.25)
        self.assertEqual(
            parse(self.run_program(program, "--json", "--set", "a=2.1", exit=4).stdout)["status"], "not_convex"
        )

    def test_the_iteration_limit(self):
        for method in METHODS:
            answer = self.solve(BOWL, "--method", method, "--max-iter", 1, exit=4)
            self.assert_near(answer, {"status": "iteration_limit", "iterations": 1})


class Pairs(Case):
    def check_solution(self, model, variables):
        for method in METHODS:
            with self.subTest(method=method, model=model):
                answer = self.solve(model, "--method", method)
                self.assert_near(answer, {"status": "solved", "class": "LCP", "variables": variables}, 1e-12)

    def test_lemke_is_the_default(self):
        self.assertEqual(self.solve(plain([[1]], [-1]))["method"], "lemke")

    def test_forms_of_pairs(self):
        for model, variables in {
            "var x; var y; a: x + y >= 2 complements x - y >= 1; b: x = 2 * y;": {"x": 2, "y": 1},
            "var x; a: x <= 3 complements 2 * x <= 10;": {"x": 3},
            "var x; a: 1 <= 2 * x <= 4 complements x - 7;": {"x": 2},
            "var x; var y; a: x = 2 complements y; b: y >= 0 complements y - x >= 0;": {"x": 2, "y": 2},
            "var z >= 0; var w >= 0; d: w = 2 * z - 3; a: w >= 0 complements z >= 0;": {"z": 1.5, "w": 0},
            "var z; var w; d: w = z - 3; e: 2 * w = 2 * z - 6; a: z >= 0 complements w >= 0;": {"z": 3, "w": 0},
            "var z >= -5, <= 9; var idle >= 4; a: z >= 1 complements z - 2 >= 0;": {"z": 2, "idle": 4},
            "var x; var y; a: x >= 0 complements y - 2 >= 0; b: y >= 0 complements y - 2 * x >= 0; fix x := 1;": {
                "y": 2
            },
        }.items():
            self.check_solution(model, variables)

    def test_a_degenerate_problem_that_cycles_without_the_rule(self):
        """Kostreva's example."""
        self.check_solution(
            plain([[1, 2, 0], [0, 1, 2], [2, 0, 1]], [-1, -1, -1]), {f"z[{i}]": 1 / 3 for i in (1, 2, 3)}
        )

    def test_hundreds_of_pairs(self):
        rng = random.Random(SEED)
        lcp = lcps.in_other_units(rng, lcps.with_solution(rng, lcps.semidefinite(rng, 200, 150)), 5)
        for method in METHODS:
            z = list(self.solve(lcps.model_text(200, lcp), "--method", method)["variables"].values())
            self.assertIsNone(lcps.fault_of_solution(lcp, z, 1e-12))

    def test_what_a_ray_proves(self):
        for m, q, status, words in (
            ([[1, -1], [-1, 1]], [-1, -1], "infeasible", "is positive semidefinite"),
            ([[1, 5, 1], [5, 1, 0], [-1, 0, 0]], [1, 1, -1], "infeasible", "as a copositive-plus one does"),
            ([[0, 1], [1, 0]], [-1, -1], "ray_termination", "neither semidefinite nor copositive-plus"),
        ):
            answer = self.solve(plain(m, q), exit=3 if status == "infeasible" else 4)
            self.assertEqual(answer["status"], status)
            self.assertIn(words, answer["message"])
            if status == "infeasible":
                lcp, proof = lcps.Lcp(m, q, [0] * len(q), [qps.NONE] * len(q)), answer["certificate"]
                y = list(proof["farkas"].values())
                self.assertIsNone(lcps.fault_of_farkas(lcp, y, 1e-12))
                for j, column in enumerate(qps.columns(m, len(q))):
                    self.assert_near(proof["sides"][f"pair[{j + 1}]"], -qps.dot(y, column))

    def test_a_matrix_that_is_not_sufficient(self):
        for m, q in ([[0, 1], [1, 0]], [-1, -1]), ([[-1, 2], [2, -1]], [-1, -1]):
            answer = self.solve(plain(m, q), "--method", "criss-cross", exit=4)
            self.assertEqual(answer["status"], "ray_termination")
            self.assertIn("not sufficient", answer["message"])

    def test_a_bound_outside_the_pairs_is_tested(self):
        answer = self.solve("var z <= 1; a: z >= 0 complements z - 2 >= 0;", exit=4)
        self.assertIn("in no pair", answer["message"])

    def test_equations_that_contradict(self):
        answer = self.solve("var x; var y; a: x >= 0 complements y >= 0; b: x + y = 1; c: x + y = 2;", exit=3)
        self.assertEqual(sorted(answer["certificate"]["conflict"]), ["b", "c"])

    def test_refusals(self):
        pair = "var x; a: x >= 0 complements x - 1 >= 0;"
        for model, options, words in (
            (pair + " minimize f: x;", [], "1:42: error: a model with 'complements' must be an LCP, but 'f' is an"),
            ("var x; a: x >= 0 complements x^2 >= 1;", [], "'a' is not linear"),
            ("var x; a: abs(x) <= 1 complements x >= 0;", [], "'a' is not linear"),
            (pair.replace("var x", "var x integer"), [], "'x' is an integer variable"),
            (pair + " b: x <= 1 or x >= 2;", [], "'b' holds logic"),
            ("var x; var y; a: x >= 0 complements y >= 0;", [], "this model has 1 for 2"),
            *(
                (pair, ["--method", m], f"'{m}' cannot take 'complements'")
                for m in ("ipm", "sqp", "simplex", "active-set", "branch-and-bound")
            ),
            ("var x; var y; minimize f: x^2 + 3 * x * y + y^2;", ["--method", "lemke"], "not convex"),
            ("var x; minimize f: exp(x);", ["--method", "criss-cross"], "the model is nonlinear"),
            ("var z {1..4001}; p {i in 1..4001}: z[i] >= 0 complements z[i] >= 1;", [], "the limit is 4000"),
        ):
            with self.subTest(words):
                self.assertIn(words, self.optgen("solve", "-", *options, stdin=model, exit=1).stderr)
