"""Convex models as people write them: kinks, slacks and inputs, through every form and way out."""

import random
import re

from natural_models import FORMS, LINKED, NaturalModel, controller, settings
from support import EXAMPLES, ROOT, Case, parse

# Each has a definite Hessian, so that all forms take it.
QUADRATIC = [
    ("var x; minimize f: (x - 3)^2 + 2 * abs(x);", {"objective": 5, "variables": {"x": 2}}),
    ("var x; minimize f: (x - 3)^2 + 8 * abs(x);", {"objective": 9, "variables": {"x": 0}}),
    ("var x; maximize f: 4 * min(x, 1) - x^2;", {"objective": 3, "variables": {"x": 1}}),
    ("var x; minimize f: (x - 3)^2 - min(0, 1 - x) / 0.5;", {"objective": 3, "variables": {"x": 2}}),
    ("var x; minimize f: (x + 3)^2; c: x >= 2 * x - 9; d: -2 * x <= 2;", {"duals": {"c": 0, "d": -2}}),
    ("var x <= 2; maximize f: -(x - 3)^2; c: 2 * x <= 5;", {"duals": {"c": 0}, "reduced_costs": {"x": 2}}),
    ("var x <= 2; maximize f: -(x - 3)^2; c: 2 * x <= 2;", {"duals": {"c": 2}, "reduced_costs": {"x": 0}}),
    (
        "var x; var y; var z >= 2, <= 2; minimize f: x^2 + (y - z)^2 + z; c: 4 * x = 4; d: x + y <= 2;",
        {"objective": 4, "duals": {"c": 1, "d": -2}, "reduced_costs": {"x": 0, "y": 0, "z": 3}},
    ),
    (
        "var x; var s >= 0; minimize f: (x - 5)^2 + 4 * s; c: x <= 1 + s;",
        {"objective": 12, "variables": {"x": 3, "s": 2}, "duals": {"c": -4}, "reduced_costs": {"s": 0}},
    ),
    (
        "var x; var s >= 0; maximize f: -(x - 5)^2 - 10 * s; c: x <= 1 + s;",
        {"objective": -16, "variables": {"x": 1, "s": 0}, "duals": {"c": 8}, "reduced_costs": {"s": -2}},
    ),
    (
        "var x; var y; minimize f: (x - 3)^2 + (y + 2)^2; c: abs(x + y) <= 0.5;",
        {"objective": 0.125, "variables": {"x": 2.75, "y": -2.25}, "duals": {"c": -0.5}},
    ),
]

SINGULAR = [
    ("var x; minimize f: abs(x - 1) + abs(x - 2) + abs(x - 7);", {"class": "LP", "objective": 6}),
    ("var x; minimize f: max {i in 1..4} abs(x - i^2);", {"objective": 7.5, "variables": {"x": 8.5}}),
    ("var x; maximize f: min(x, 6 - 2 * x, 5);", {"objective": 2, "variables": {"x": 2}}),
    ("var x; var e = abs(x - 4); minimize f: e + x / 2; c: e <= 9;", {"objective": 2, "expressions": {"e": 0}}),
    ("var x; var y; maximize f: x + 2 * y; c: abs(x) + abs(y) <= 3;", {"objective": 6, "duals": {"c": 2}}),
    ("var x; var y; minimize f: x + 2 * y; c: min(x, y) >= 3;", {"objective": 9, "duals": {"c": 3}}),
    ("var x; var y; minimize f: y - x / 2; c: y >= abs(x - 1);", {"objective": -0.5, "duals": {"c": 1}}),
    ("var x; minimize f: max(x - 1, 0)^2 - x;", {"class": "QP", "objective": -1.25}),
    ("var x; minimize f: (abs(x) + 1)^2 - x;", {"objective": 1, "variables": {"x": 0}}),
    ("input on default 1; var x; minimize f: if on > 0 then abs(x - 2) else x;", {"variables": {"x": 2}}),
    *(
        (f"input cap default {cap}; var x; maximize f: min(x, cap) - x^2 / 10;", {"variables": {"x": x}})
        for cap, x in [(3, 3), (1e12, 5), (1e20, 5), ("Infinity", 5)]
    ),
    ("input w default -2; var x; maximize f: w * abs(x - 2) + x;", {"objective": 2}),
    ("input w default 0; var x; minimize f: (x - 1)^2 + w * max(x, 2, -x);", {"objective": 0}),
]


def numbers_of(answer, model=None):
    """What two correct answers share. With a model, only the names that its answer has."""
    parts = ("variables", "duals", "reduced_costs")
    return {
        "objective": answer["objective"],
        **{part: {name: answer[part][name] for name in (model or answer)[part]} for part in parts},
    }


class ConvexCase(Case):
    def by_form(self, model, form, *options, exit=0):
        answer = self.solve(model, "--option", f"form={form}", *options, exit=exit)
        self.assertEqual(answer["form"], form)
        return answer

    def program(self, model, *options):
        self.optgen(self.write("m.opt", model), "--main", *options)
        return self.compile("m.c", "m_main.c", *(LINKED if "--link-runtime" in options else []))

    def header(self, model, *options):
        self.optgen(self.write("m.opt", model), *options)
        text = (self.folder / "m.h").read_text()
        return re.sub(r"\n \* (?![A-Z]\w+:)", " ", text[: text.index("*/")])


class ByHand(ConvexCase):
    def test_known_answers(self):
        for cases, forms in (QUADRATIC, FORMS), (SINGULAR, FORMS[:-1]):
            for model, wanted in cases:
                for form in forms:
                    with self.subTest(model, form=form):
                        self.assert_near(self.by_form(model, form), {"global": True, **wanted})

    def test_kinks_in_curved_models(self):
        for model, x in [
            ("var x; minimize f: exp(abs(x - 2)) + x / 2;", 2),
            ("var x; maximize f: x; c: abs(x)^1.5 <= 8;", 4),
            ("var x := 3; minimize f: max(x^2, (x - 2)^2);", 1),
            ("var x >= 0.1; maximize f: min(log(x), 1 - x);", 1),
        ]:
            with self.subTest(model):
                self.assert_near(self.solve(model), {"form": "nonlinear", "variables": {"x": x}})

    def test_a_kink_in_a_branch_that_is_not_taken_restricts_nothing(self):
        for term in "if p > 0 then abs(log(x))", "if p > 0 then abs(x / p)", "if x > 0 then max(-log(x), 0)":
            with self.subTest(term):
                answer = self.solve(f"input p default 0; var x := 1; minimize f: (x + 3)^2 + ({term});")
                self.assert_near(answer["variables"], {"x": -3})

    def test_other_kinks_are_not_rewritten(self):
        """A variable in the kink's place would have another optimum, or none."""
        for model, x in [
            ("var x >= -1, <= 3, := 1; maximize f: abs(x);", 3),
            ("var x := 3; minimize f: x^2; c: abs(x) >= 2;", 2),
            ("var x := 3; minimize f: x^2; c: 2 <= abs(x) <= 5;", 2),
            ("var x := 3; minimize f: (x - 1)^2; c: max(x, 0) = 2;", 2),
            ("var x := 3; minimize f: (abs(x) - 2)^2 + x^2;", 1),
            ("var x := 3; minimize f: x^2 + abs(x); c: abs(x) >= 2;", 2),
            ("input w default -2; var x := 3; minimize f: x^2 + w * abs(x);", 1),
        ]:
            with self.subTest(model):
                self.assert_near(self.solve(model), {"global": False, "variables": {"x": x}})
                refusal = self.optgen("solve", "-", "--method", "active-set", stdin=model, exit=1)
                self.assertIn("'active-set' takes a convex QP or an LP", refusal.stderr)

    def test_no_answer(self):
        for form in FORMS[:-1]:
            with self.subTest(form):
                answer = self.by_form("var x >= 2; var y; minimize f: y^2; c: abs(x) + abs(y) <= 1;", form, exit=3)
                self.assertEqual((answer["status"], list(answer["certificate"]["farkas"])), ("infeasible", ["c"]))
                answer = self.by_form("var x; minimize f: abs(x) - 2 * x;", form, exit=3)
                self.assertEqual((answer["status"], list(answer["certificate"]["ray"])), ("unbounded", ["x"]))
                self.assertGreater(answer["certificate"]["ray"]["x"], 0)

    def test_trace_of_an_active_set(self):
        model = "var x <= 1; var y; minimize f: (x - 9)^2 + (y - 3)^2; c: x + y <= 2;"
        trace = self.solve(model, "--method", "active-set", "--trace")["trace"]
        self.assertEqual(sorted(step["entering"] for step in trace if "entering" in step), ["c", "x"])
        self.assert_near(dict(enumerate(trace[-1]["x"] + [trace[-1]["f"]])), {0: 1, 1: 1, 2: 68})
        text = self.optgen("solve", "-", "--method", "active-set", "--trace", stdin=model).stdout
        self.assertRegex(text, r"(?s)entering +leaving +x +y\n.* c .*optimal: f = 68")


class RandomModels(ConvexCase):
    def check(self, forms, factors, **kind):
        for seed in range(20):
            model = NaturalModel(random.Random(seed), **kind)
            twin = self.by_form(model.smooth, "nonlinear", "--tol", "1e-11")
            for form in forms:
                for factor in ["fronts"] if form == "nonlinear" else factors:
                    with self.subTest(seed=seed, form=form, factor=factor):
                        answer = self.by_form(model.text, form, "--option", f"factor={factor}", "--tol", "1e-10")
                        self.assert_near(numbers_of(answer), numbers_of(twin, answer), 1e-5)

    def test_fixed_matrices(self):
        self.check(FORMS, ["columns"], kinks_in_rows=False, most_pieces=2)

    def test_inputs_in_matrices(self):
        self.check(FORMS[:-1], ["columns", "fronts"], open_matrices=True)

    def test_linear(self):
        self.check(FORMS[:-1], ["columns", "fronts"], open_matrices=True, curve="{w} * {x} * {aim}")

    def test_inputs_change_after_generation(self):
        for seed, (form, way) in enumerate(
            [("convex", []), ("factored", []), ("condensed", []), *((form, ["--link-runtime"]) for form in FORMS)]
        ):
            rng, is_open = random.Random(seed), form != "condensed"
            model = NaturalModel(rng, open_matrices=is_open, kinks_in_rows=is_open, most_pieces=3 if is_open else 2)
            program = self.program(model.text, "--option", f"form={form}", *way)
            for trial in range(5):
                with self.subTest(form=form, way=way, trial=trial):
                    moved = settings({name: value * rng.uniform(0.8, 1.3) for name, value in model.inputs.items()})
                    answer = parse(self.run_program(program, "--json", "--tol", "1e-10", *moved).stdout)
                    twin = self.by_form(model.smooth, "nonlinear", "--tol", "1e-11", *moved)
                    self.assert_near(numbers_of(answer), numbers_of(twin, answer), 1e-5)

    def test_system_compiler(self):
        model = NaturalModel(random.Random(0), kinks_in_rows=False, most_pieces=2).text
        for form in FORMS[1:]:
            with self.subTest(form):
                self.assert_near(self.by_form(model, form, "--cc"), numbers_of(self.by_form(model, form)))


class Stages(ConvexCase):
    def test_found_in_any_order(self):
        for seed, extras in enumerate([[], ["rates"], ["terminal"], ["soft"], ["fuel"], ["rates", "terminal", "soft"]]):
            model = controller(random.Random(seed), extras=extras)
            wanted = numbers_of(self.by_form(model, "nonlinear", "--option", "factor=fronts", "--tol", "1e-11"))
            for form in FORMS:
                for factor in ["stages"] if form == "nonlinear" else ["stages", "columns", "fronts"]:
                    with self.subTest(extras=extras, form=form, factor=factor):
                        answer = self.by_form(model, form, "--option", f"factor={factor}", "--tol", "1e-10")
                        self.assert_near(answer, wanted, 1e-5)

    def test_a_kink_does_not_widen_the_stages(self):
        for seed, extras in enumerate([["fuel"], ["fuel", "terminal"], ["fuel", "terminal", "rates", "soft"]] * 3):
            with self.subTest(seed=seed):
                header = self.header(
                    controller(random.Random(seed), 40, extras), "--option", "form=convex", "--option", "factor=stages"
                )
                self.assertRegex(header, r"4\d stages of [2-5] states and [1-4] controls?")

    def test_generated(self):
        model = controller(random.Random(0), extras=["rates", "terminal", "soft"])
        wanted = numbers_of(self.solve(model, "--option", "factor=fronts", "--tol", "1e-11", "--set", "start=-2.3"))
        for form, way in ("convex", []), ("factored", ["--link-runtime"]):
            with self.subTest(form):
                program = self.program(model, "--option", f"form={form}", "--option", "factor=stages", *way)
                self.assertRegex((self.folder / "m.h").read_text(), r"KKT: order \d+; \d+ stages")
                answer = parse(self.run_program(program, "--json", "--tol", "1e-10", "--set", "start=-2.3").stdout)
                self.assert_near(answer, wanted, 1e-5)

    def test_forms_that_do_not_fit(self):
        for model, option, message, exit in [
            ("var x; minimize f: x^2;", "factor=stages", "has no stages", 2),
            ("var x; minimize f: cosh(x);", "factor=columns", "only a convex QP or an LP", 2),
            ("var x; minimize f: cosh(x);", "form=convex", "but the model is nonlinear", 1),
            ("var x; minimize f: -x^2;", "form=factored", "but the objective is not convex", 1),
            ("input w default 1; var x; minimize f: w * x^2;", "form=condensed", "an input scales the Hessian", 1),
            ("input w default 1; var x; var y; minimize f: w * x^2 + y^2;", "form=condensed", "inputs change", 1),
            ("var x >= 0; minimize f: x;", "form=condensed", "too near to singular", 1),
        ]:
            with self.subTest(model, option=option):
                self.assertIn(message, self.optgen("solve", "-", "--option", option, stdin=model, exit=exit).stderr)

    def test_tables_have_no_trace(self):
        done = self.optgen("solve", EXAMPLES / "mpc.opt", "--trace", "--option", "form=condensed", exit=2)
        self.assertIn("form=factored takes the same steps", done.stderr)


class Weights(ConvexCase):
    MODEL = """input curve default 1; input cross default 0; input price default 1; input share default 1;
        var x >= -9, <= 9; var y >= -9, <= 9;
        minimize f: curve * (x - 3)^2 + y^2 + cross * x * y + price * abs(x); c: abs(y - 4) / share <= 3;"""

    def test_a_generated_solver_says_not_convex(self):
        for form in FORMS[:-1]:
            program = self.program(self.MODEL, "--option", f"form={form}", "--link-runtime")
            faults = ["price=-1", "share=-1"] + ["curve=-1", "cross=2.5"] * (form != "nonlinear")
            for fault in faults:
                with self.subTest(form=form, fault=fault):
                    answer = parse(self.run_program(program, "--json", "--set", fault, exit=4).stdout)
                    self.assertEqual((answer["status"], answer["objective"]), ("not_convex", None))
                    self.assertNotIn("variables", answer)
                    done = self.run_program(program, "--set", fault, exit=4)
                    self.assertEqual(done.stdout, "not_convex\n")
                    self.assertIn("with these inputs the model is not convex", done.stderr)
            for setting, objective in ("price=0", 1), ("price=2", 6), ("curve=0", 1), ("share=2", 2.75):
                with self.subTest(form=form, setting=setting):
                    answer = parse(self.run_program(program, "--json", "--set", setting).stdout)
                    self.assert_near(answer["objective"], objective)

    def test_solve_turns_to_the_general_method(self):
        self.assert_near(self.solve(self.MODEL, "--set", "curve=-1"), {"form": "nonlinear", "global": False})
        answer = self.by_form(self.MODEL, "factored", "--set", "cross=2.5", exit=4)
        self.assertEqual(answer["status"], "not_convex")


class Choice(ConvexCase):
    def test_the_header_says_which_method_and_why(self):
        mpc = controller(random.Random(0), extras=["fuel"])
        weighed = "input p default 1; var x >= 1; var y; minimize f: p * x^2 + y^2;"
        for model, options, lines in [
            (mpc, [], r"Kinks: .* 24 more variables\n.*Method: active-set .*tables.*\n.*Why: started warm"),
            (mpc, ["--method", "ipm"], r"Method: ipm .*Mehrotra.*\n.*Why: it was asked for"),
            (mpc.replace("input", "param"), [], r"Method: ipm .*\n.*Why: with no inputs"),
            ("input p default 1; var x >= p; var y; minimize f: x + y^2;", [], "Why: the Hessian is singular"),
            ("input p default 1; var x >= p; minimize f: x;", [], r"Method: dual-simplex .*\n.*Why: .*linear program"),
            (weighed, ["--method", "active-set"], "not condensed, since inputs change"),
            (weighed, [], r"Method: active-set .primal-dual.*\n.*Why: .*as fast as the dual active set"),
            ("var x >= 0, <= 1; minimize f: -x^2;", [], r"filter.*\n.*Why: the objective is not convex"),
            ("var x; minimize f: cosh(x);", [], "Why: the model is nonlinear"),
            ("var x; c: 2 * x = 1;", [], "Why: the model is a system of equations"),
        ]:
            with self.subTest(lines):
                self.assertRegex(self.header(model, *options), lines)

    def test_a_slack_whose_price_is_a_nonnegative_input_needs_no_variable(self):
        model = "input price {} default 1; var x; var s >= 0; minimize f: (x - 3)^2 + price * s; c: x <= 1 + s;"
        self.assertIn("the Hessian is singular", self.header(model.format("")))
        self.assertIn("Method: active-set (dual", self.header(model.format(">= 0,")))
        program = self.program(model.format(">= 0,"))
        for price, x, objective in (0, 3, 0), (1, 2.5, 1.75), (9, 1, 4):
            answer = parse(self.run_program(program, "--json", "--set", f"price={price}").stdout)
            self.assert_near(answer, {"objective": objective, "variables": {"x": x}, "duals": {"c": 2 * (x - 3)}})


class Blas(ConvexCase):
    # Scattered couplings fill the factor, so that a small model has a large dense front.
    MODEL = """param n := 2600; var x {0..n-1};
        minimize f: sum {i in 0..n-1} ((x[i] - sin(i))^2
            + sum {k in 1..6} (x[i] - x[(i * i * k + 37 * k * i + 101 * k) mod 2591])^2);"""

    def solve_with(self, library):
        self.environment["OPTGEN_BLAS"] = str(library)
        done = self.optgen("solve", "-", "--json", "--option", "factor=fronts", stdin=self.MODEL)
        return parse(done.stdout), done.stderr

    def test_any_library_gives_the_same_answer(self):
        self.run_program("cc", "-O3", "-shared", "-fPIC", ROOT / "tests/programs/counting_blas.c", "-o", "blas.so")
        own, _ = self.solve_with("none")
        warning = "optgen: warning: OPTGEN_BLAS names missing.so, from which dgemm_ cannot be loaded"
        for library, remarks in (self.folder / "blas.so", {"dgemm NN"}), ("", set()), ("missing.so", {warning}):
            with self.subTest(library=library):
                answer, printed = self.solve_with(library)
                self.assertEqual(set(printed.splitlines()), remarks)
                self.assert_near(answer, {"iterations": own["iterations"], **numbers_of(own)}, 1e-9)
