"""What a page says: its formulas, its words, its pictures and its files."""

import math
import os
import random
import re
from xml.etree import ElementTree

from latex_reader import value_of
from random_models import Jet, RandomModel, random_formula
from support import EXAMPLES, Case, parse

SEEDS = int(os.environ.get("OPTGEN_SEEDS", 12))
WORKSHOP = """# A workshop makes doors & windows.
var doors >= 0;
var windows >= 0;
maximize profit: 3 * doors + 5 * windows;   # thousands
s.t. frames: doors <= 4;
s.t. wood: 2 * windows <= 12;
s.t. glass: 3 * doors + 2 * windows <= 18;
"""
CUBIC = "var x in [1, 3], := 3; s.t. cubic: x^3 - 2 * x - 5 = 0;"
FLOW = "p max 4 5\nn 1 s\nn 4 t\na 1 2 5\na 1 3 4\na 2 3 1\na 2 4 2\na 3 4 9\n"


def plain(latex):
    """Without what only concerns spacing and fonts."""
    latex = re.sub(r"\{\\(?:mathit|mathrm|text)\{([^}]*)\}\}", r"\1", latex)
    return re.sub(r"\\thinspace|\\left|\\right|\\quad|[~ ]", "", latex)


def spots(path):
    numbers = [float(word) for word in re.findall(r"-?[\d.]+", path.get("d"))]
    return list(zip(numbers[::2], numbers[1::2], strict=True))


class Page(Case):
    def page(self, model, *options, name="model.opt", output="page.md"):
        self.optgen("explain", self.write(name, model), "-o", output, *options)
        return (self.folder / output).read_text(encoding="utf-8")

    def formulas(self, model, *options):
        return [plain(formula) for formula in re.findall(r"^\$\$\n(.*)\n\$\$", self.page(model, *options), re.M)]

    def picture(self, key):
        (path,) = (self.folder / "page-pictures").glob(f"*-{key}.svg")
        return ElementTree.fromstring(path.read_text(encoding="utf-8").replace(" xmlns=", " was="))


class Formulas(Page):
    def test_shifted_subscripts_and_sums(self):
        formulas = self.formulas("""param T := 5; param A {i in 1..2, j in 1..2} := i / (i + j);
            var x {0..T, 1..2}; var u {0..T-1} >= -1;
            minimize f: sum {t in 0..T-1} u[t]^2;
            s.t. move {t in 0..T-1, i in 1..2}: x[t+1,i] = sum {j in 1..2} A[i,j] * x[t,j] + u[t];""")
        self.assertIn(
            r"\frac{\partial\mathcal{L}}{\partialx_{t,i}}=-[t-1\in\lbrace0,\dots,T-1\rbrace]\lambda_{t-1,i}^{move}"
            r"+[t\in\lbrace0,\dots,T-1\rbrace]\sum_{j=1}^{2}\lambda_{t,j}^{move}A_{j,i}=0fort=0,\dots,T,i=1,\dots,2",
            formulas,
        )
        self.assertIn(
            r"\frac{\partial\mathcal{L}}{\partialu_{t}}=2u_{t}+\sum_{i=1}^{2}\lambda_{t,i}^{move}=\mu_{t}^{u}"
            r"fort=0,\dots,T-1",
            formulas,
        )

    def test_sets_of_pairs_and_products(self):
        formulas = self.formulas("""set E := {(1, 2), (2, 3), (1, 3)}; var p {1..3} in [1, 2];
            minimize f: sum {(i, j) in E} p[i] / p[j] + prod {i in 1..3} p[i];""")
        self.assertIn(
            r"\frac{\partial\mathcal{L}}{\partialp_{i}}=\sum_{(i,j)\inE}\frac{1}{p_{j}}"
            r"-\sum_{(j,i)\inE}\frac{p_{j}}{p_{i}^{2}}+\prod_{\substack{{j=1,\dots,3}\cr{j\nei}}}p_{j}"
            r"=\mu_{i}^{p}fori=1,\dots,3",
            formulas,
        )

    def test_signs_of_multipliers_are_those_of_the_duals(self):
        for sense, relation in ("minimize f: x^2", ">="), ("minimize f: (x-4)^2", "<="), ("maximize f: -x^2", ">="):
            model = f"var x; var y; {sense} + 0 * y; s.t. c: x + y^4 * 0 {relation} 2;"
            sign = r"\ge" if self.solve(model)["duals"]["c"] > 0 else r"\le"
            self.assertIn(rf"\lambda^{{c}}{sign}0,\lambda^{{c}}(x-2)=0", self.formulas(model))

    def test_random_indexed_models_are_derived_and_confirmed(self):
        for seed in range(SEEDS):
            model = RandomModel(random.Random(seed))
            with self.subTest(seed=seed):
                page = self.page(model.text, "--max-iter", "0", "--time-limit", "0.01")
                self.assertIn(f"at {len(model.variables)} of the variables", page)

    def test_random_formulas_read_back_as_their_derivatives(self):
        point, compared = {"x": 0.3, "y": -0.7}, 0
        leaves = [lambda _, name=name: Jet(name, point[name], {name: 1}) for name in point]
        for seed in range(5 * SEEDS):
            f = random_formula(random.Random(seed), leaves, 3)(0)
            page = self.page(f"var x := 0.3; var y := -0.7; var z; s.t. f: {f.text} = z;", "--max-iter", "0")
            with self.subTest(seed=seed, formula=f.text):
                self.assert_near(value_of(re.search(r"^(.*)=z\n", page, re.M)[1], **point), f.value, 1e-9)
                if "max" in f.text or "if" in f.text or "abs" in f.text:
                    continue  # their derivatives are listed by cases
                lines = re.findall(r"^\\frac\{\\partial[^f]*f\}\{([^=z]*)\}=(.*)$", page, re.M)
                found = {tuple(re.findall("[xy]", by) * (2 if "^" in by else 1)): text for by, text in lines}
                wanted = {**{(name,): slope for name, slope in f.gradient.items()}, **f.hessian}
                for key, value in wanted.items():
                    text = found.get(key) or found.get(key[::-1]) or "0"
                    if r"\cdots" not in text and (text != "0" or "and more" not in page):
                        self.assert_near(value_of(text, **point), value, 1e-8, str(key))
                        compared += 1
        self.assertGreater(compared, 4 * SEEDS)

    def test_brackets_stand_where_they_are_needed(self):
        for written, wanted in {
            "a - (b - c)": "a-(b-c)",
            "(-a)^2 - a^2": "(-a)^{2}-a^{2}",
            "(a^b)^c * (a * -b)": "(a^{b})^{c}a(-b)",
            "(sum {i in 1..2} a) * b": r"(\sum_{i=1}^{2}a)b",
            "sum {i in 1..2} (a + b)": r"\sum_{i=1}^{2}(a+b)",
            "2 * 3e-7 * a": r"2\cdot3\times10^{-7}a",
        }.items():
            model = f"var a := 1; var b := 1; var c := 1; s.t. r: {written} = 1;"
            self.assertIn(f"{wanted}=1", self.formulas(model, "--max-iter", "0"))

    def test_a_term_of_a_derivative_is_not_given_as_the_whole(self):
        formulas = self.formulas("""set S := 1..2; param q := 1; var x {S}; var y; var z;
            minimize f: sum {i in S, j in S} x[i] * x[j] + (if q > 0 then y^2) + (if q > 1 then z * y);
            s.t. c {i in S: i > 1}: x[i] = x[i - 1] + 1;""")
        for wanted in (
            r"\frac{\partialf}{\partialx_{i}}+=x_{j}fori\inS,j\inS",
            r"\frac{\partial^{2}f}{\partialx_{i}\partialx_{j}}+=1fori\inS,j\inS",
            r"\frac{\partial^{2}f}{\partialx_{j}\partialx_{i}}+=1fori\inS,j\inS",
            r"\frac{\partial^{2}f}{\partialy\partialz}+=1forq\gt1",
            r"\frac{\partialc_{i}}{\partialx_{i-1}}=-1",
        ):
            self.assertIn(wanted, formulas)

    def test_what_is_dropped_is_no_condition(self):
        page = self.page("var x1; var x {1..2}; minimize f: x1^2; maximize g: x1; s.t. c: x[1] >= x1; drop c;")
        self.assertRegex(page, r"(?s)\*\*f\*\*\n.*\*\*g\*\* \(left out\).*\*\*c\*\* \(left out\)")
        self.assertNotIn(r"\lambda ^", page)
        self.assertIn(r"x_{1}\gex1", plain(page))

    def test_without_an_indexed_form_it_says_why(self):
        page = self.page("var x in [0, 5]; var y in [0, 5]; maximize f: x + y; s.t. c: x <= 1 or y <= 1;")
        self.assertIn("no indexed form, since 'c' is not an equation or an inequality", page)
        self.assertIn(r"x\le 1\lor y\le 1", page)

    def test_deep_nesting_is_given_up_in_time(self):
        page = self.page(f"var x := 1; minimize f: {'sin(' * 200}x{')' * 200};", "--max-iter", "0")
        self.assertIn("the formulas are too long", page)

    def test_a_formula_that_does_not_check_out_is_withheld(self):
        page = self.page("var x {1..3}; minimize f: sum {i in 1..3} Uniform(1, 2) * (x[i] - 1)^2;")
        self.assertIn("could not be confirmed", page)
        self.assertNotIn("KKT conditions\n\nA feasible", page)


class Words(Page):
    def test_a_linear_program(self):
        page = self.page(WORKSHOP)
        for part in (
            "a global maximum, with **profit = 36**",
            r"A workshop makes doors \& windows.",
            "maximise **profit**: thousands",
            "Raising the right side of `wood` raises `profit` by **1.5** per unit.",
            "1 constraint has no price",
            "Convex: **yes**",
            "The reason for this choice: the model is a linear program",
            "glass   =  6  - [3 doors]",
        ):
            self.assertIn(part, page)

    def test_a_bound_has_its_price(self):
        page = self.page("var x >= 2; minimize f: x^2;")
        self.assertIn("`x` rests on its lower bound, 2. Raising that bound raises `f` by **4** per unit.", page)

    def test_a_price_names_the_limit_that_moves(self):
        page = self.page("""var x; var y; var z in [2, 2]; var w; var v; minimize f: x^2 + y^2 - z + w^2 + (v - 1)^2;
            s.t. a: 2 <= x; s.t. b: 1 <= y <= Infinity; s.t. c: 3 <= w <= 3; s.t. weak: v <= 1;""")
        self.assertEqual(
            re.findall(r"^- (.*) per unit", page, re.M),
            [
                "Raising both limits of `c` raises `f` by **6**",
                "Raising the left side of `a` raises `f` by **4**",
                "Raising the lower limit of `b` raises `f` by **2**",
                "`z` is fixed at 2. Raising that value lowers `f` by **1**",
            ],
        )

    def test_prices_that_may_mislead_say_so(self):
        page = self.page("var x >= 0; minimize f: x; s.t. out: x = 1; s.t. back: -x = -1;")
        self.assertIn("Here the active limits depend on each other", page)
        page = self.page("var x in [0, 5]; var y in [0, 5]; maximize f: x + 2 * y; s.t. c: x <= 1 or y <= 1;")
        self.assertNotIn("no price", page)

    def test_only_a_proved_minimum_is_called_one(self):
        page = self.page("var x; var y; minimize f: x^4 - x^6 + y^2;")
        self.assertIn("a stationary point, with **f = 0**, that is not proved to be a minimum", page)

    def test_dollars_in_addresses_and_formulas_over_lines(self):
        model = "[a](http://b/$c$/d) ![e](f.png)\n\n> $$g % note\n> + h$$\n\n```opt\nvar x /* # no */ >= 0;\n```\n"
        page = self.page(model, name="model.md")
        self.assertIn("[a](http://b/$c$/d) [e](f.png)\n\n> $$g   + h$$", page)
        self.assertIn("choose\n", page)

    def test_prose_keeps_its_place_and_its_mathematics(self):
        model = (
            "# My title\n\nFirst $a_1 * b_1 * c$, for $5 or $6, and `$x$`, $\\unknown{x}$.\n\n```opt\nvar x;\n```\n\n"
            "## Then\n\n| a | b |\n|---|---|\n| $\\frac12$ | 2 |\n\n"
            "- item\n  ```opt\n  minimize f: (x - 1)^2;\n  ```\nLast."
        )
        page = self.page(model, name="model.md", output="page.html")
        parts = ["<h1>My title</h1>", "<msub><mi>a</mi><mn>1</mn></msub>", "for $5 or $6, and <code>$x$</code>"]
        parts += [
            "<code>\\unknown{x}</code>",
            "choose",
            "<h3>Then</h3>",
            "<mfrac>",
            "</table>",
            "<li>",
            "minimise",
            "Last.",
        ]
        self.assertRegex(page, "(?s)" + ".*".join(map(re.escape, parts)))
        self.assertIn("First $a_1 * b_1 * c$", self.page(model, name="model.md"))

    def test_data_and_settings_are_shown(self):
        model = "set S; param c {S}; input k default 1; var x {S} >= k; minimize f: sum {i in S} c[i] * x[i];"
        formulas = self.formulas(model + "data; set S := a b; param c := a 2 b 3;", "--set", "k=7")
        self.assertLessEqual({r"S=\lbracea,b\rbrace", "c_{a}=2,c_{b}=3", "k=7"}, set(formulas))

    def test_verdicts_without_an_optimum(self):
        page = self.page("var x; var y; minimize f: x; s.t. a: x + y <= 1; s.t. b: x + y >= 2;")
        self.assertRegex(page, r"(?s)\*\*infeasible\*\*.*\| a \| -1 \|.*\| b \| 1 \|")
        self.assertIn("`f` can fall without end", self.page("var x; var y; minimize f: x; s.t. a: x <= y;"))
        self.assertIn("**iteration\\_limit**", self.page("var x := 9; minimize f: cosh(x);", "--max-iter", "1"))
        self.assertIn("**evaluation\\_error**", self.page("var x; minimize f: log(-1 - x^2);"))

    def test_kernels_stand_beside_their_statements(self):
        page = self.page((EXAMPLES / "car.opt").read_text()).split("## The generated code")[1]
        kernel = page.split("subject to **turn**")[1].split("subject to")[0]
        self.assertRegex(kernel, r"(?s)\\tan .*```c.*for \(int .*tan\(steering\[\w+\]\).*jacobian\[.*hessian\[")

    def test_every_method_explains_itself_in_known_latex(self):
        models = [
            CUBIC,
            "var x in [0, 4]; minimize f: exp(x) - 5 * x;",
            WORKSHOP,
            "var x; s.t. c: x = cos(x);",
            "var x; var y; minimize f: (x - 1)^2 + (x - y)^2;",
            "var x in [0, 1]; maximize f: (x + 1) / (x + 2);",
        ]
        files = [self.write(f"{k}.opt", model) for k, model in enumerate(models)]
        files += [self.write("a.max", FLOW), self.write("a.gr", "p sp 3 2\na 1 2 1\na 2 3 1\n")]
        files += [self.write("a.asn", "p asn 4 3\nn 1\nn 2\na 1 3 1\na 1 4 1\na 2 3 1\n")]
        for method in parse(self.optgen("methods", "--json").stdout):
            with self.subTest(method=method):
                options = ("--method", method, "-o", "page.html")
                self.assertTrue(any(not self.optgen("explain", file, *options, exit=None).returncode for file in files))
                theory = (self.folder / "page.html").read_text().split('id="method"')[1].split('id="code"')[0]
                self.assertRegex(theory, r"</h3>\s*<p>")
                self.assertNotRegex(theory, r"<code>[^<]*\\|\$")


class Pictures(Page):
    def test_the_graphical_solution(self):
        self.page(WORKSHOP)
        svg = self.picture("plane")
        start, corner, end = spots(svg.find(".//path[@class='line c1']"))
        scale = (start[1] - corner[1]) / 6
        self.assert_near((end[0] - corner[0]) / scale, 2, 0.01)
        for x, y in spots(svg.find(".//path[@class='line c4']")):
            self.assert_near((3 * (x - start[0]) + 2 * (start[1] - y)) / scale, 18, 0.003)
        for x, y in spots(svg.find(".//path[@class='line dashed']")):
            self.assert_near((3 * (x - start[0]) + 5 * (start[1] - y)) / scale, 36, 0.003)
        _, arrow = spots(svg.find(".//path[@class='line ']"))
        self.assert_near(-arrow[1] / arrow[0], 5 / 3, 0.02)
        self.assertEqual(len(svg.findall(".//clipPath")), 3)

    def test_contours_are_round(self):
        self.page("var x := 3; var y := 1; minimize f: (x - 1)^2 + (y + 1)^2;")
        svg = self.picture("plane")
        answer = svg.find(".//circle[@r='4']")
        centre = float(answer.get("cx")), float(answer.get("cy"))
        levels = [spots(path) for path in svg.findall("./svg/path[@class='thin faint']")]
        self.assertGreater(len(levels), 8)
        for level in levels:
            radii = [math.dist(spot, centre) for spot in level]
            self.assertLess(max(radii) - min(radii), 0.6)

    def test_each_tangent_ends_under_the_next_iterate(self):
        self.page(CUBIC, "--method", "newton")
        tangents = [spots(path) for path in self.picture("graph").findall("./svg/path[@class='thin c1']")]
        self.assertGreater(len(tangents), 2)
        for this, following in zip(tangents, tangents[1:], strict=False):
            self.assertAlmostEqual(this[1][0], following[0][0], delta=0.2)

    def test_a_caption_names_what_is_drawn(self):
        self.assertIn("The middle of `a`", self.page("var x := 3; s.t. a: 1 <= x^3 <= 2;"))
        self.assertIn("Not all of the curve is feasible", self.page("var x := 2; minimize f: x; s.t. c: x^2 = 2;"))
        self.page("var x in [0, 3] integer; var y in [0, 3]; maximize f: x + y; s.t. c: 2 * x + y <= 4.5;")
        self.assertNotIn("feasible", [text.text for text in self.picture("plane").iter("text")])

    def test_brackets_halve(self):
        self.page(CUBIC, "--method", "bisection")
        ends = [spots(path) for path in self.picture("graph").findall("./svg/path[@class='thick c2']")]
        self.assert_near((ends[0][1][0] - ends[0][0][0]) / (ends[3][1][0] - ends[3][0][0]), 8, 0.01)

    def test_the_broken_line_stays_under_the_curve(self):
        self.page("var x in [0, 10]; minimize f: sin(x) + sin(10 * x / 3);", "--method", "broken-line")
        svg = self.picture("graph")
        curve = spots(svg.find("./svg/path[@class='line c0']"))
        pieces = [spots(path) for path in svg.findall("./svg/path[@class='line c1']")]
        self.assertGreater(len(pieces), 3)
        for a, tip, b in pieces:
            for (x0, y0), (x1, y1) in (a, tip), (tip, b):
                for x, y in curve:
                    self.assertTrue(not x0 < x < x1 or y <= y0 + (y1 - y0) * (x - x0) / (x1 - x0) + 1.5)

    def test_a_flow_and_its_cut(self):
        self.page(FLOW, name="flow.max")
        svg = self.picture("network")
        self.assertEqual(sorted(text.text for text in svg.findall("./text[@class='halo c1']")), ["1/1", "2/2", "4/4"])
        self.assertEqual(len(svg.findall("./circle[@class='line solid c1']")), 2)

    def test_fill_is_counted(self):
        ring = "var x {0..11} := 1; minimize f: sum {i in 0..11} exp(x[i] - x[(i + 1) mod 12]) + x[0]^2;"
        self.assertIn("24 entries of the matrix (blue), and 9 that fill in", self.page(ring))

    def test_a_large_model_makes_a_small_page(self):
        model = """param n := 100000; var x {1..n} >= 0;
            minimize f: sum {i in 1..n} (x[i] - if i = 77777 then 50 else sin(i))^2;"""
        self.assertLess(len(self.page(model, output="page.html")), 80000)
        self.assertRegex((self.folder / "page.html").read_text(), r'class="values".*>40</text>')


class Files(Page):
    def test_the_usual_name_and_a_pipe(self):
        self.assertEqual(parse(self.optgen("explain", EXAMPLES / "lens.md", "--json").stdout), {"files": ["lens.html"]})
        self.optgen("explain", "-", stdin=WORKSHOP)
        self.assertIn("profit = 36", (self.folder / "model.html").read_text())

    def test_only_its_own_pages_are_replaced(self):
        model = self.write("model.md", "```opt\nvar x; minimize f: x^2;\n```\n")
        self.write("mine.html", "<!DOCTYPE html>\nmine")
        self.assertIn("did not write it", self.optgen("explain", model, "-o", "mine.html", exit=1).stderr)
        self.assertIn("made from", self.optgen("explain", model, "-o", "model.md", "--force", exit=2).stderr)
        self.assertIn("FILE.html or FILE.md", self.optgen("explain", model, "-o", "page.pdf", exit=2).stderr)
        for _ in range(2):
            self.optgen("explain", model, "-o", "new/page.md")
        self.assertTrue((self.folder / "new/page-pictures/1-graph.svg").exists())

    def test_a_flat_model_is_typeset(self):
        page = self.page("Minimize\n f: x1 + 2 x2\nSubject To\n c: x1 - x2 >= 1\nGeneral\n x2\nEnd\n", name="m.lp")
        self.assertIn("x_{1}-x_{2}\\ge 1", page)
        self.assertIn("x_{2}\\ge0,whole", plain(page))
