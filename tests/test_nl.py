""".nl files in both forms: what each part means, every message, and the answer in a .sol file."""

import gzip
import math
import random
import re
import signal
import subprocess

from nl_files import FREE, Row, as_binary, nl, read_sol
from support import BUILD, OPTGEN, Case, parse

# Maximise x0 + 3 x1 - x2 + 2, with 2 x0 + 3 x1 + x2 <= 17 and 1 <= x1 <= 3.
BLEND = nl(
    ["0 0 9", "2 0", "2 0"], [Row("n2", (1, 3, -1), "1")], [Row("n0", (2, 3, 1), "1 17"), Row("n0", (0, 1), "0 1 3")]
)
BLEND_ANSWER = {"objective": 15, "variables": {"x[0]": 4, "x[1]": 3}, "duals": {"C0": 0.5, "C1": 1.5}}

# Hock and Schittkowski's problem 71, with each kind of segment.
HS071 = nl(
    ["0 1 5"] * 4,
    [Row("o2 v4 v5", (0, 0, 1))],
    [Row("o2 v4 o2 v1 v2", (), "2 25"), Row("o54 4 o5 v0 s2 o76 v1 l2 o77 v2 o2 v3 v3", (), "4 40")],
    defined=[Row("o2 v0 v3"), Row("n0", (1, 1, 1))],
    start=(1, 5, 5, 1),
    nonlinear="4 4 4",
    first=["S0 1 priority", "2 7", "S5 2 scale", "0 0.5", "1 2.0", "d1", "1 -0.5"],
)
HS071_ANSWER = {"objective": 17.0140171, "duals": {"C0": 0.5522937, "C1": -0.1614686}}

U, V = 0.3, 1.7  # the values of v0 and v1
UNARY = {13: math.floor, 14: math.ceil, 15: abs, 37: math.tanh, 38: math.tan, 39: math.sqrt, 40: math.sinh}
UNARY |= {41: math.sin, 42: math.log10, 43: math.log, 44: math.exp, 45: math.cosh, 46: math.cos, 47: math.atanh}
UNARY |= {49: math.atan, 50: math.asinh, 51: math.asin, 53: math.acos}
YES, NO = "o22 v0 v1", "o29 v0 v1"
VALUES = {f"o{code} v0": function(U) for code, function in UNARY.items()} | {
    "o0 v0 v1": U + V,
    "o1 v0 v1": U - V,
    "o2 v0 v1": U * V,
    "o3 v0 v1": U / V,
    "o4 o16 v1 v0": math.fmod(-V, U),
    "o5 v0 v1": U**V,
    "o6 v1 v0": V - U,
    "o6 v0 v1": 0,
    "o11 3 v1 v0 n1": U,
    "o12 3 v0 v1 n1": V,
    "o15 o1 v0 v1": V - U,
    "o48 v0 v1": math.atan2(U, V),
    "o52 v1": math.acosh(V),
    "o54 0": 0,
    "o55 o16 v1 v0": -5,
    "o57 o3 v0 v1 n2": 0.18,
    "o58 o3 v0 v1 n2": 0.17,
    "o60 4 v0 n0.3 v1 n0.3": 2,
    "o64 3 n-1 n-2 n2 n1 n5 v1": 2 + 5 * (V - 1),
    "o78 n2 v0": 2**U,
    f"o35 {NO} v0 v1": V,
    f"o59 3 {YES} {NO} v1": 2,
}
TRUTHS = {YES: 1, NO: 0, "o23 v0 n0.3": 1, "o22 v0 n0.3": 0, "o28 v1 v0": 1, "o24 v0 v1": 0, "o30 v0 v1": 1}
TRUTHS |= {f"o20 {NO} {YES}": 1, f"o21 {YES} {NO}": 0, f"o34 {NO}": 1, f"o73 {YES} {NO}": 0, f"o73 {NO} o24 v0 v1": 1}
TRUTHS |= {f"o70 2 {YES} {NO}": 0, f"o71 2 {NO} {YES}": 1, "o70 0": 1, "o74 3 v0 v1 n0.3": 0, "o75 2 v0 v1": 0}
TRUTHS |= {f"o72 {YES} {NO} n1": 0, f"o72 {NO} {NO} n1": 1, f"o72 {NO} {YES} o24 v0 v1": 0}
for code, truths in {62: "110", 63: "011", 66: "010", 67: "001", 68: "100", 69: "101"}.items():
    TRUTHS |= {f"o{code} n{k} o59 2 {YES} {NO}": int(truth) for k, truth in enumerate(truths)}
    TRUTHS[f"o{code} o14 v1 o59 2 {YES} {NO}"] = int(truths[2])
VALUES |= {f"o35 {condition} n1 n0": truth for condition, truth in TRUTHS.items()}
EVERY_OPERATOR = nl([FREE] * 2, rows=[Row(expression, (), "1 9") for expression in VALUES], start=(U, V))

# A change to HS071, with § where the caret must point in the text form.
FAULTS = [
    ("S0 1 priority", "§F0 1 -1 gsl_erf\nS0 1 priority", "cannot call the imported function 'gsl_erf'"),
    ("S0 1 priority", "§S0 1 sosno", "cannot take special ordered sets"),
    ("S0 1 priority", "§S0 1 sos", "cannot take special ordered sets"),
    ("priority\n2 7", "priority\n§4 7", "expected what the value belongs to, from 0 to 3"),
    ("o77\nv2", "§f0 1\nv2", "cannot call an imported function"),
    ("o77\nv2", "§h1", "cannot take a string"),
    ("o77", "§o56", "cannot take the operator o56 (precision)"),
    ("o77", "§o7", "knows no operator o7"),
    ("o77", "§o2000000000", "knows no operator o2000000000"),
    ("o77", "§q", "expected an operator, a variable or a number"),
    ("o77\nv2", "§o39\nn-1.0", "'sqrt' is undefined"),
    ("o77\nv2", "o64\n§0", "expected the number of slopes"),
    ("o77\nv2", "§o74\n1500" + "\nv0" * 1500, "logic has more than 1000000 parts"),
    ("o77\nv2", "§o62\nn999.0\no59\n1500" + "\nv0" * 1500, "logic has more than 1000000 parts"),
    ("o77\nv2", "o62\nn1.0\n§v0", "expected the count, o59, of 'atleast'"),
    ("o77\nv2", "n§nan", "expected a number"),
    ("o77\nv2", "v§6", "expected a variable, from 0 to 5"),
    ("o54\n4", "o54\n§2000000000", "cannot hold so many"),
    ("o2\nv0\nv3", "o2\nv0\nv§4", "used before its V segment"),
    ("V5 3 0", "§V4 3 0", "for the second time"),
    ("V5 3 0", "§V3 3 0", "no such defined variable"),
    ("C1", "§C0", "for the second time"),
    ("C1", "C§-1", "expected a constraint, from 0 to 1"),
    ("C1", "L§0", "but the header announces none"),
    ("C1", "§Z1", "expected the letter that opens a segment"),
    ("O0 0", "O0 §2", "expected the objective's sense"),
    ("2 25.0", "§7 25.0", "a kind of bounds"),
    ("2 25.0", "§2 inf", "no number lies within"),
    ("2 25.0", "5 1 §0", "numbers its variable from 1"),
    ("k3", "§k2", "the sizes of 3 columns"),
    ("G0 1\n2 1.0", "G0 1\n2 §inf", "expected a finite number"),
    ("G0 1\n2 1.0", "G0 §0", "announces 1 entries in G segments, but the file has 0"),
    (" 4 2 1 0 0 0", "§ 2000000000 2000000000 1", "cannot hold all that its header announces"),
    (" 4 2 1 0 0 0", "§ 0 2 1", "the model has no variables"),
    (" 4 4 4", "§ 5 4 4", "announces only 4 variables"),
    (" 0 0 0 0 0\n", "§ 1 0 0 0 0\n", "do not fit those of nonlinear ones"),
]
TEXT_FAULTS = [
    ("g3", "§var x;", "begins with 'g'"),
    ("2 25.0", "2 §25,5", "expected a number"),
    ("2 25.0", "2 25.0 §30", "expected the end of the line"),
    ("s2", "s§2.5", "expected a whole number"),
    ("G0 1\n2 1.0\n", "G0 1\n2 1.§", "the file ends in the middle of a line"),
]


class Reading(Case):
    def answer(self, content, *options, command="solve", exit=0):
        return parse(self.optgen(command, self.write("m.nl", content), "--json", *options, exit=exit).stdout)

    def test_each_form(self):
        for text, wanted in (BLEND, BLEND_ANSWER), (HS071, HS071_ANSWER):
            commented = text.replace("\n", "\t# a remark\r\n")
            for content in text, commented, as_binary(text), as_binary(text, ">"), gzip.compress(as_binary(text)):
                self.assert_near(self.answer(content), wanted)
        self.assert_near(self.solve(BLEND.replace("k2\n1\n3", "K2\n1\n2"), "--format", "nl"), BLEND_ANSWER)

    def test_every_operator(self):
        wanted = {f"C{i}": value - 9 for i, value in enumerate(VALUES.values())}
        for content in EVERY_OPERATOR, as_binary(EVERY_OPERATOR, ">"):
            self.assert_near(self.answer(content, command="derive")["constraints"], wanted, 1e-12)

    def test_exact_numbers(self):
        text = nl(["2 0"], [Row("n0.1", (1,), "1")], [Row("n0", (0.3,), "1 0.1")])
        for content in text, as_binary(text):
            self.assertEqual(self.answer(content, "--exact")["exact"]["objective"], "13/30")

    def test_integers_by_their_positions(self):
        """Each variable is drawn to 2.25. The second count is the format's, or JuMP's."""
        squares = [f"o77 o1 v{j} n2.25" for j in range(6)]
        objective = Row(f"o54 4 {' '.join(squares[:2] + squares[4:])}", (0, 0, -1, -1, 0, 0, -1, -1, -1))
        rows = [Row(f"o54 4 {' '.join(squares[:4])}", (), "1 50")]
        for nonlinear in "4 6 2", "4 4 2":
            text = nl(
                ["0 0 2.25"] * 2 + ["0 1.5 2.25"] * 4 + ["0 0 2.25"] * 3,
                [objective],
                rows,
                nonlinear=nonlinear,
                whole="1 1 1 1 1",
            )
            got = self.answer(text)["variables"]
            self.assertEqual([round(x, 2) for x in got.values()], [2.25, 2, 2.25, 2, 2.25, 2, 2.25, 1, 2])

    def test_logic(self):
        logic = ["o20 o23 v0 n2 o28 v0 n7", "o72 o28 v0 n6 o23 v1 n1 n1", "o23 v1 n4"]
        text = nl(["0 0 9"] * 2, [Row("n0", (1, 3), "1")], logic=logic)
        self.assert_near(self.answer(text), {"objective": 14, "variables": {"x[0]": 2, "x[1]": 4}})

    def test_counting(self):
        def whole(logic):
            return nl(["0 0 3"] * 4, [Row("n0", (1, 2, 3, 4), "1")], logic=logic, whole="0 4 0 0 0")

        small = "o59 4 " + " ".join(f"o23 v{j} n1" for j in range(4))
        for logic, best in ([f"o62 n2 {small}"], 24), ([f"o66 n3 {small}"], 18), (["o74 4 v0 v1 v2 v3"], 20):
            self.assert_near(self.answer(whole(logic)), {"objective": best, "global": True})
        error = self.optgen("solve", self.write("m.nl", whole([f"o28 {small} n2"])), exit=1).stderr
        self.assertIn("a condition in a logical constraint must be linear", error)

    def test_kinks(self):
        text = nl([FREE] * 2, [Row("o0 o64 3 n-1 n2 n1 n5 n3 v0 o12 2 o15 o1 v1 n4 v1")], nonlinear="0 2 0")
        self.assert_near(self.answer(text), {"objective": 0, "variables": {"x[0]": 2, "x[1]": 2}})

    def test_complementarity(self):
        rows = [Row("n-8", (2, 1), "5 1 1"), Row("n-9", (0, 1), "5 3 2"), Row("n-1", (0, 0, 1), "5 2 3")]
        text = nl(["2 1", "0 0 2", "1 5"], rows=rows)
        for content in text, as_binary(text):
            self.assert_near(self.answer(content), {"class": "LCP", "variables": {"x[0]": 3, "x[1]": 2, "x[2]": 1}})

    def test_names(self):
        self.write("m.col", "rye\r\nwheat['durum, hard']\r\nwaste")
        self.write("m.row", "oven\nstock\nprofit\n")
        wanted = {"variables": {"rye": 4, "wheat['durum, hard']": 3}, "duals": {"oven": 0.5}}
        self.assert_near(self.answer(as_binary(BLEND)), wanted)
        self.write("m.col", "rye\nwheat\n")
        self.write("m.row", "oven\noven\nprofit\n")
        done = self.optgen("solve", "m.nl", "--json")
        self.assert_near(parse(done.stdout), BLEND_ANSWER)
        self.assertIn("m.col has 2 names where the model needs 3", done.stderr)
        self.assertIn("m.row:2:1: warning: this name comes twice", done.stderr)

    def test_other_commands(self):
        self.assertEqual(self.answer(BLEND, "--at", "x[1]=2", command="derive")["objective"], 8)
        self.assertEqual(self.answer(as_binary(BLEND), command="check")["convex"], "yes")
        for command, output in ("export", "m.lp"), ("export", "m.mps"), ("dual", "dual.opt"):
            self.optgen(command, "m.nl", "-o", output)
            self.assert_near(parse(self.optgen("solve", output, "--json").stdout)["objective"], 15)
        self.assertIn("takes no data file", self.optgen("solve", "m.nl", "m.dat", exit=2).stderr)

    def test_generated_solver(self):
        self.optgen(self.write("m.nl", as_binary(HS071)), "--main", "--link-runtime")
        program = self.compile("m.c", "m_main.c", f"-I{BUILD}/include", BUILD / "lib/liboptgen.a")
        self.assert_near(parse(self.run_program(program, "--json").stdout), HS071_ANSWER)

    def test_faults(self):
        for old, new, message in FAULTS + TEXT_FAULTS:
            with self.subTest(new[:30]):
                before, after = HS071.replace(old, new, 1).split("§")
                error = self.optgen("solve", self.write("m.nl", before + after), exit=1).stderr
                lines = before.split("\n")
                self.assertRegex(error, f"m.nl:{len(lines)}:{len(lines[-1]) + 1}: error: .*{re.escape(message)}")
        for old, new, message in FAULTS:
            with self.subTest(new[:30], form="binary"):
                content = as_binary(HS071.replace(old, new.replace("§", ""), 1))
                self.assertIn(message, self.optgen("solve", self.write("m.nl", content), exit=1).stderr)

    def test_faults_without_a_line(self):
        binary = as_binary(BLEND)
        for content, message in [
            (binary[:-1], f"m.nl, at byte {len(binary) - 1}: the file ends too soon"),
            (binary + b"Z", f"m.nl, at byte {len(binary)}: expected the letter"),
            (binary.replace(b" 0 0 1 1", b" 0 0 5 1"), "not IEEE doubles"),
            (BLEND.replace("k2\n1", "k2\n2"), "disagree about variable 0"),
        ]:
            self.assertIn(message, self.optgen("solve", self.write("m.nl", content), exit=1).stderr)

    def test_a_file_cut_short_is_never_taken_for_whole(self):
        ends = [match.end() for match in re.finditer("\n(?=[A-Zrbxk])", HS071)]
        binary = as_binary(HS071)
        for content in [HS071[:end] for end in ends] + [binary[:end] for end in range(0, len(binary), 29)]:
            self.optgen("derive", self.write("m.nl", content), exit=1)

    def test_damage_ends_in_an_answer_or_a_message(self):
        chance = random.Random(1)
        for content in [HS071.encode(), as_binary(HS071)] * 12:
            damaged = bytearray(content)
            damaged[chance.randrange(len(damaged))] = chance.choice(b"\0\x7f09-o\n")
            self.assertIn(self.optgen("derive", self.write("m.nl", bytes(damaged)), exit=None).returncode, (0, 1))

    def test_deep_nesting(self):
        text = nl([FREE], [Row("o16 " * 200000 + "o77 o1 v0 n3")])
        self.assert_near(self.answer(text)["variables"], {"x[0]": 3})


class Explaining(Case):
    def formulas(self, *expressions, **more):
        """Those of the constraints, without their spacing, sizing and fonts."""
        text = nl(["0 1 2"] * 30, rows=[Row(expression, (), "1 99") for expression in expressions], **more)
        self.optgen("explain", self.write("m.nl", text), "-o", "m.md", "--max-iter", "0", exit=None)
        page = (self.folder / "m.md").read_text(encoding="utf-8")
        found = re.findall(r"subject to \S+\n\n\$\$\n(.*)\\le 99", page)
        return [re.sub(r"\\(left|right|thinspace|mathop|mathrm|text)\b|[{}_ ]", "", formula) for formula in found]

    def test_conditions_and_functions(self):
        wanted = {
            "o35 o21 o23 v0 v1 o34 o24 v0 v2 v0 o48 v0 v1": r"x0&ifx0\lex1\landx0\nex2\cratan2(x0,x1)&otherwise",
            "o59 2 o22 v0 v1 o20 o30 v1 v2 o28 v1 v3": r"[x0\ltx1]+[x1\nex2\lorx3\lex1]",
            "o11 3 v0 v1 o13 v2": r"min(x0,x1,\lfloorx2\rfloor)",
            "o1 v0 o5 o0 v1 v2 o16 v3": "x0-(x1+x2)^-x3",
        }
        for got, part in zip(self.formulas(*wanted), wanted.values(), strict=True):
            self.assertIn(part, got)

    def test_omissions_never_cancel(self):
        deep = "o41 " * 1000
        waves, product = self.formulas(f"o1 {deep} v0 {deep} v1", "o2 " * 29 + " ".join(f"v{j}" for j in range(30)))
        self.assertRegex(waves, r"^((\\sin\()+\\cdots\)+)-\1$")
        self.assertEqual(product, r"x0x1x2x3x4x5x6x7x8x9\cdotsx29")

    def test_sharing_is_not_written_out(self):
        (formula,) = self.formulas("v129", defined=[Row(f"o0 o2 n0.5 v{j} o2 n0.25 v{j - 1}") for j in range(29, 129)])
        self.assertLess(len(formula), 3000)


class Protocol(Case):
    def call(self, content, *keywords):
        self.write("m.nl", content)
        self.optgen("m", "-AMPL", *keywords)
        return read_sol((self.folder / "m.sol").read_text(encoding="utf-8"))

    def test_answer(self):
        wanted = {"options": [1, 1, 0], "sizes": [2, 2, 3, 3], "objno": 0, "result": 0}
        wanted |= {"x": {0: 4, 1: 3, 2: 0}, "duals": {0: 0.5, 1: 1.5}, "rc": {0: 0, 1: 0, 2: -1.5}}
        for content in BLEND, as_binary(BLEND, ">"):
            sol = self.call(content)
            self.assert_near(sol, wanted)
            self.assertRegex(sol["message"], r"^optgen [\d.]+: optimal \(global\); objective 15\nLP, by")
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["m.nl", "m.sol"])

    def test_the_header_is_heeded(self):
        sol = self.call(BLEND.replace("g3 1 1 0", "g4 7 3 0 2 1e-6").replace(" 0 0 0 1", " 0 0 0 0"))
        self.assert_near(sol, {"options": [7, 3, 0, 2, 1e-6], "x": {0: 4}})
        self.assertNotIn("rc", sol)

    def test_logic_has_no_duals(self):
        text = nl(["0 0 9"], [Row("n0", (1,))], [Row("n0", (1,), "2 3")], ["o20 o23 v0 n2 o28 v0 n7"])
        self.assert_near(self.call(text), {"sizes": [1, 1, 1, 1], "x": {0: 7}})

    def test_results(self):
        gain = [Row("n0", (1,), "1")]
        for text, keywords, result, has_point in [
            (nl([FREE], rows=[Row("o44 v0", (), "4 2")]), [], 0, True),
            (nl(["1 1"], gain, [Row("n0", (1,), "2 2")]), [], 200, False),
            (nl([FREE], gain, [Row("o41 v0", (), "4 2")]), [], 201, True),
            (nl(["2 0"], gain), [], 300, False),
            (HS071, ["max_iter=1"], 400, True),
            (HS071, ["time_limit=0"], 401, True),
            (nl(["0 1 2"], rows=[Row("o38 v0", (), "4 0")]), ["method=bisection"], 500, True),
            (nl(["0 -2 -1"], [Row("o43 v0")]), [], 501, True),
            (nl(["2 0"] * 2, rows=[Row("n-1", (0, 1), "5 1 1"), Row("n-1", (1, 0), "5 1 2")]), [], 502, True),
            (nl(["2 1"], [Row("o3 n1 v0")]), [], 503, False),
            (HS071, ["method=simplex"], 510, False),
            (HS071[:-9], [], 510, False),
            ("", [], 510, False),
        ]:
            with self.subTest(result):
                sol = self.call(text, *keywords)
                self.assertEqual((sol["result"], bool(sol["x"])), (result, has_point), sol["message"])
                self.assertEqual((sol["duals"] != {}, "rc" in sol), (result == 0, result == 0))

    def test_an_interrupt_gives_the_point_reached(self):
        """Newton's steps for x^3 - 2 x = -2 go round in a circle. The first iterate shows that the solve has begun."""
        self.write("m.nl", nl([FREE], rows=[Row("o0 o5 v0 n3 o2 n-2 v0", (), "4 -2")]))
        words = [OPTGEN, "m", "-AMPL", "method=newton", "line_search=none", "max_iter=2e9", "trace=1"]
        with subprocess.Popen(words, cwd=self.folder, stdout=subprocess.PIPE) as run:
            run.stdout.readline()
            run.send_signal(signal.SIGINT)
            run.communicate()
        sol = read_sol((self.folder / "m.sol").read_text(encoding="utf-8"))
        self.assertEqual((run.returncode, sol["result"], len(sol["x"])), (0, 402, 1), sol["message"])
        self.assertIn("interrupted", sol["message"])

    def test_a_failure_has_its_message(self):
        sol = self.call(HS071.replace("o77", "o56"))
        self.assertRegex(sol["message"], r"^m.nl:\d+:1: error: optgen cannot take the operator o56")
        self.assertEqual(sol["sizes"], [2, 0, 4, 0])

    def test_objectives(self):
        text = nl(["0 1 5"], [Row("n0", (1,)), Row("n0", (1,), "1")])
        self.assert_near(self.call(text), {"objno": 0, "x": {0: 1}})
        self.assert_near(self.call(text, "objno=2"), {"objno": 1, "x": {0: 5}})
        self.assertIn("solved", self.call(text, "objno=0")["message"])

    def test_keywords(self):
        whole = nl(["0 0 2.5"], [Row("n0", (1,), "1")], whole="0 1 0 0 0")
        self.environment["optgen_options"] = "Relax 1  method = 'ipm'\n tol=1e-9"
        sol = self.call(whole)
        self.assert_near(sol["x"], {0: 2.5})
        self.assertIn("by ipm", sol["message"])
        self.assertEqual(self.call(whole, "relax=False", "method=branch-and-bound", "gap", "0.01")["x"], {0: 2})
        bowl = nl([FREE], [Row("o77 o1 v0 n3")])
        self.assert_near(self.call(bowl, "method=trust-region", "radius=2")["x"], {0: 3})
        self.assertIn("objective", self.optgen("m.nl", "-AMPL", "trace=1").stdout)

    def test_bad_keywords(self):
        for keyword, message in [
            ("maxiter=3", "there is no keyword 'maxiter'; did you mean 'max_iter'?"),
            ("tol", "'tol' needs a value"),
            ("tol=2", "takes a number between 0 and 1"),
            ("relax=2", "from 0 to 1"),
            ("objno=2", "from 0 to 1"),
            ("method=ipm,sqp", "one name"),
        ]:
            sol = self.call(BLEND, keyword)
            self.assertEqual(sol["result"], 511)
            self.assertIn(message, sol["message"])

    def test_without_files(self):
        self.assertRegex(self.optgen("-v").stdout, r"^optgen \d+\.\d+\.\d+\n$")
        self.assertIn("cannot read none.nl", self.optgen("none", "-AMPL", exit=1).stderr)
        self.write("m.nl", BLEND)
        (self.folder / "m.sol").mkdir()
        self.assertIn("cannot write m.sol", self.optgen("m", "-AMPL", exit=1).stderr)
        self.assertEqual(len(list(self.folder.iterdir())), 2)
