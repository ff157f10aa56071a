"""MPS and QPS files: what each section means, what other tools write, and every message."""

import gzip
import random
import re

from support import Case, parse

# Minimise x with x >= 0 by a row. The tests add sections to it.
HEAD = "NAME t\nROWS\n N obj\n G r\nCOLUMNS\n x obj 1 r 1\n"
TWO = HEAD + " y obj 1\n"

BLEND = """\
* Its optimum is -13 at (4, 3), with duals -1/2 and -3/2.
NAME          BLEND
ROWS
 N  COST
 L  OVEN
 L  STOCK
COLUMNS
    RYE       COST              -1.0   OVEN               2.0
    WHEAT     COST              -3.0   OVEN               3.0
    WHEAT     STOCK              1.0
RHS
    RHS       OVEN              17.0   STOCK              3.0
BOUNDS
 UP BND       RYE                9.0
ENDATA
"""
BLEND_ANSWER = {"objective": -13, "variables": {"RYE": 4, "WHEAT": 3}, "duals": {"OVEN": -0.5, "STOCK": -1.5}}

SPACED = """\
NAME          TWO WORDS
ROWS
 N  MY COST
 L  ROW 1     $ a comment
COLUMNS
    MARKER                 'MARKER'                 'INTORG'
    COL 1     MY COST           -1.0   ROW 1              1.0
    MARKER                 'MARKER'                 'INTEND'
    COL 2     MY COST           -1.0
              ROW 1              0.0
RHS
              ROW 1              7.0                                    00000012
BOUNDS
 UP MY BND    COL 1              3.0
QCMATRIX      ROW 1
    COL 2     COL 2              1.0
ENDATA
"""

# § is where the caret must point.
ERRORS = [
    ("§", "the file ends here, without ENDATA"),
    (HEAD + "§RHS\n", "is it cut short?"),
    ("§var x;\n", "expected a section of an MPS file"),
    ("ROWS\n N obj\n§ENDATA\n", "the file has no columns"),
    (HEAD + "§RHSS\n b r 1\n", "'RHSS' is not a section"),
    (HEAD + "RHS\n§RANGE\n", "'RANGE' is not a section"),
    *[(f"{HEAD}§{word}\n", f"the section {word} is not supported") for word in ("SOS", "INDICATORS", "CSECTION")],
    ("OBJSENSE\n §UP\n", "expected MIN or MAX"),
    ("OBJSENSE\n §MAX MIN\n", "expected MIN or MAX on this line"),
    ("OBJNAME\n §a b\n", "expected a row's name on this line"),
    ("OBJNAME §cost\n" + HEAD, "the row 'cost' is not listed under ROWS"),
    ("OBJNAME §r\n" + HEAD, "the objective must be a row of type N"),
    ("ROWS\n §N a b\n", "only the fixed format allows blanks in a name"),
    ("ROWS\n §N\n", "expected a row's type and its name"),
    ("ROWS\n §X r\n", "a row's type is N, E, L or G"),
    ("ROWS\n N r\n E §r\n", "a row has this name already"),
    (HEAD + " §y obj 1 r\n", "expected a column, then one or two rows"),
    (HEAD + " §y obj 1 r 1 r 1\n", "expected a column, then one or two rows"),
    ("ROWS\n N 1\n G 2\n G 3\nCOLUMNS\n    1 1 5\n    §2 2 3 3\n", "expected a column, then one or two rows"),
    ("ROWS\n N r\nCOLUMNS\n              §r 1\n", "expected a column, then one or two rows"),
    (HEAD + " y §s 1\n", "the row 's' is not listed under ROWS"),
    *[(f"{HEAD} y r §{word}\n", f"expected a number, not '{word}'") for word in ("1,5", "nan", "0x10", "1e", "-")],
    (HEAD + " y r §1e30\n", "a coefficient must be finite"),
    (HEAD + " x r §2\n", "this coefficient is given twice"),
    (HEAD + " m 'MARKER' §'SOSORG'\n", "expected 'INTORG' or 'INTEND'"),
    (HEAD + "RHS\n §b r 1 r 1 r\n", "expected a set's name, then one or two rows"),
    (HEAD + "RHS\n b r 1 §r 2\n", "this row has a right side already"),
    (HEAD + "RANGES\n b r 1 §r 2\n", "this row has a range already"),
    (HEAD + "RHS\n b obj §-Inf\n", "a row of type N cannot have the right side -infinity"),
    (HEAD + "RHS\n b r §1e30\n", "a row of type G cannot have the right side +infinity"),
    (HEAD + "RHS\n b r -1e30\nRANGES\n b r §1\n", "a row of type G with a range cannot"),
    (HEAD + "BOUNDS\n §XX b x 1\n", "a bound's type is UP, LO"),
    (HEAD + "BOUNDS\n §UP x\n", "expected a type, a set's name, a column and a number"),
    (HEAD + "BOUNDS\n §FR\n", "expected a type, a set's name and a column"),
    (HEAD + "BOUNDS\n UP b §y 1\n", "the column 'y' is not listed under COLUMNS"),
    (HEAD + "BOUNDS\n LO b x §1e30\n", "leaves the column no value"),
    (HEAD + "BOUNDS\n FX b x §-1e30\n", "leaves the column no value"),
    (HEAD + " §y r 1\nBOUNDS\n SC b y 1e30\nENDATA\n", "the semi-continuous column y needs two finite bounds"),
    (HEAD + " y r 1\n x r §2\n", "this coefficient is given twice"),
    (HEAD + "QUADOBJ\n §x 1\n", "expected two columns and a number"),
    ("ROWS\n E r\nCOLUMNS\n x r 1\nQUADOBJ\n §x x 1\n", "the objective needs a row of type N"),
    (TWO + "QUADOBJ\n x y 1\n y x §1\n", "QUADOBJ takes one triangle of the matrix, and QMATRIX both"),
    (TWO + "QMATRIX\n x y §1\nENDATA\n", "the matrix is not symmetric"),
    (TWO + "QCMATRIX r\n x y §1\n y x 2\nENDATA\n", "the matrix is not symmetric"),
    (HEAD + "§QCMATRIX\n", "expected QCMATRIX and a row's name"),
    (HEAD + "QSECTION §s\n", "the row 's' is not listed"),
]

# With the optimum that the warning's reading gives.
WARNINGS = [
    (HEAD + "RHS\n a r 2\n §b r 5\n c r 6\nENDATA\n", "only the first set in this section, 'a', is used", 2),
    (HEAD + "BOUNDS\n LO a x 2\n LO §b x 5\nENDATA\n", "only the first set", 2),
    (HEAD + "RANGES\n a §obj 2\nENDATA\n", "a row of type N has no range", 0),
    (HEAD + "RHS\n a r -5\nBOUNDS\n §UP a x -1\nENDATA\n", "a negative upper bound and no lower one", -5),
    (HEAD + " m 'MARKER' 'INTORG'\n §y obj -1\n z obj -1\nENDATA\n", "is taken to be binary", -2),
    (HEAD + "ENDATA\n§written by someone\n", "what follows ENDATA is ignored", 0),
    ("§*SENSE:Maximize\n" + HEAD + "ENDATA\n", "the objective is minimised", 0),
]


def place_of_mark(text):
    lines = text[: text.index("§")].split("\n")
    return f"m.mps:{len(lines)}:{len(lines[-1]) + 1}"


def random_lp(rng):
    """In MathProg, with every kind of row and bound around a point. One in four is shifted off it."""
    x = [rng.randint(-4, 4) for _ in range(rng.randint(2, 9))]
    lines = []
    for j, value in enumerate(x):
        lower, upper = f">= {value - rng.randint(0, 3)}", f"<= {value + rng.randint(0, 3)}"
        bounds = rng.choice([f"{lower}, {upper}"] * 4 + [lower, upper, "", f"= {value}"])
        lines.append(f"var x{j} {bounds};")

    def total(row):
        return " + ".join(f"{a} * x{j}" for j, a in enumerate(row))

    lines.append(f"minimize f: {total([rng.randint(1, 999) / rng.choice([-100, 100]) for _ in x])};")
    shift = rng.choice([0, 0, 0, 9])
    for i in range(rng.randint(1, 8)):
        row = [rng.choice([0, rng.randint(-20, 20) / 4]) for _ in x]
        value = sum(a * v for a, v in zip(row, x, strict=True)) + shift
        low, body, high = value - rng.randint(0, 5), total(row), value + rng.randint(1, 5)
        forms = [f"{body} <= {high}", f"{body} >= {low}", f"{body} = {value}", f"{low} <= {body} <= {high}"]
        lines.append(f"s.t. c{i}: {rng.choice(forms)};")
    return "\n".join([*lines, "end;\n"])


class MpsCase(Case):
    def read(self, text, *options, exit=0):
        """Solves a file that must give no warning."""
        done = self.optgen("solve", self.write("m.mps", text), "--json", *options, exit=exit)
        self.assertEqual(done.stderr, "")
        return parse(done.stdout)

    def extremes(self, text, *options):
        """The least and the greatest objective, where None is unbounded."""
        answers = [self.read(sense + text, *options, exit=None) for sense in ("", "OBJSENSE MAX\n")]
        self.assertLessEqual({answer["status"] for answer in answers}, {"optimal", "unbounded"})
        return [round(answer["objective"], 5) if answer["status"] == "optimal" else None for answer in answers]


class Sections(MpsCase):
    def test_ranges(self):
        for kind, width, wanted in [
            ("G", None, [5, None]),
            ("L", None, [None, 5]),
            ("E", None, [5, 5]),
            *[("G", width, [5, 7]) for width in (2, -2)],
            *[("L", width, [3, 5]) for width in (2, -2)],
            ("E", 2, [5, 7]),
            ("E", -2, [3, 5]),
            *[(kind, 0, [5, 5]) for kind in "GLE"],
            ("E", 1e30, [5, None]),
            ("E", -1e30, [None, 5]),
        ]:
            with self.subTest(kind=kind, width=width):
                ranges = "" if width is None else f"RANGES\n a r {width}\n"
                text = HEAD.replace(" G ", f" {kind} ") + f"RHS\n a r 5\n{ranges}BOUNDS\n FR a x\nENDATA\n"
                self.assertEqual(self.extremes(text), wanted)

    def test_bounds(self):
        for bounds, wanted in [
            ([], [0, None]),
            (["UP b x 4"], [0, 4]),
            (["UP x 4"], [0, 4]),
            (["up b x 0"], [0, 0]),
            (["LO b x -3"], [-3, None]),
            (["UP b x -1", "LO b x -3"], [-3, -1]),
            (["UP b x -1", "UP b x 2"], [0, 2]),
            (["FX b x -2"], [-2, -2]),
            (["FR b x"], [None, None]),
            (["FR x 0"], [None, None]),
            (["MI b x"], [None, None]),
            (["UP b x 4", "MI b x 0"], [None, 4]),
            (["UP b x 4", "PL b x"], [0, None]),
            (["LO b x -1e30", "UP b x Infinity"], [None, None]),
            (["BV b x"], [0, 1]),
            (["LI b x 2", "UI b x 5"], [2, 5]),
            (["LO b x 2", "SC b x 5"], [0, 5]),
            (["LO b x -4", "SI b x -2"], [-4, 0]),
        ]:
            with self.subTest(bounds):
                lines = "".join(f" {bound}\n" for bound in bounds)
                text = f"{HEAD}RHS\n b r -1e30\nBOUNDS\n{lines}ENDATA\n"
                self.assertEqual(self.extremes(text, "--relax"), wanted)
                is_integer = any(bound[:2] in ("BV", "LI", "UI", "SC", "SI") for bound in bounds)
                refusal = self.optgen("solve", "m.mps", "--method", "simplex", exit=None).stderr
                self.assertEqual("integer variable" in refusal, is_integer)

    def test_crossed_bounds_are_infeasible(self):
        done = self.optgen("solve", self.write("m.mps", HEAD + "BOUNDS\n LO b x 0\n UP b x -1\nENDATA\n"), exit=3)
        self.assertIn("the bounds of x", done.stdout)

    def test_markers_end(self):
        text = "ROWS\n N o\nCOLUMNS\n m MARKER INTORG\n x o -1\n m MARKER INTEND\n y o -1\nENDATA\n"
        answer = parse(self.optgen("solve", self.write("m.mps", text), "--relax", "--json", exit=3).stdout)
        self.assert_near(answer["certificate"]["ray"], {"x": 0, "y": 1})

    def test_sense_and_constant(self):
        rest = HEAD + "RHS\n b obj -10\nBOUNDS\n UP b x 3\nENDATA\n"
        for sense, wanted in [
            ("OBJSENSE\n    MAX\n", 13),
            ("OBJSENSE\nMAXIMIZE\n", 13),
            ("objsense maximise\n", 13),
            ("*SENSE:Maximize\nOBJSENSE MAX\n", 13),
            ("OBJSENSE\n MIN\n", 10),
        ]:
            with self.subTest(sense):
                self.assert_near(self.read(sense + rest)["objective"], wanted)

    def test_which_row_is_the_objective(self):
        rest = "ROWS\n N a\n N b\nCOLUMNS\n x a 1 b -1\nRHS\n s a 10 b 20\nBOUNDS\n UP s x 3\nENDATA\n"
        self.assert_near(self.read(rest)["objective"], -10)
        self.assert_near(self.read("OBJNAME\n b\n" + rest)["objective"], -23)
        answer = self.read("ROWS\n E r\nCOLUMNS\n x r 2\nRHS\n s r 3\nENDATA\n")
        self.assert_near(answer, {"status": "solved", "variables": {"x": 1.5}})

    def test_lazy_rows_and_cuts_are_rows(self):
        text = "ROWS\n N o\nLAZYCONS\n G a\nUSERCUTS\n G b\nCOLUMNS\n x o 1 a 1\n y o 1 b 1\nRHS\n s a 1 b 2\nENDATA\n"
        self.assert_near(self.read(text)["objective"], 3)

    def test_quadratic_objectives(self):
        """x^2 + xy + 2y^2 - 4x - 9y is least at (1, 2)."""
        linear = "ROWS\n N obj\nCOLUMNS\n x obj -4\n y obj -9\n"
        for quadratic in [
            "QUADOBJ\n x x 2\n x y 1\n y y 4\n",
            "QUADOBJ\n x x 2\n y x 1 y 4\n",
            "QSECTION obj\n x x 2\n y x 1\n y y 4\n",
            "QMATRIX\n x x 2\n x y 1\n y x 1\n y y 4\n",
            "ENDATA\nNAME again\nQUADOBJ\n x x 2\n x y 1\n y y 4\n",
        ]:
            with self.subTest(quadratic):
                wanted = {"class": "QP", "objective": -11, "variables": {"x": 1, "y": 2}}
                self.assert_near(self.read(f"{linear}{quadratic}ENDATA\n"), wanted)
        concave = "OBJSENSE MAX\nROWS\n N obj\nCOLUMNS\n x obj 4\nQUADOBJ\n x x -2\nENDATA\n"
        self.assert_near(self.read(concave), {"objective": 4, "global": True})

    def test_quadratic_rows(self):
        """x^2 + xy + y^2 <= 12 lets x + y reach 4."""
        linear = "ROWS\n N obj\n L r\nCOLUMNS\n x obj -1\n y obj -1\nRHS\n b r 12\n"
        for quadratic in ["QCMATRIX r\n x x 1\n x y .5\n y x .5\n y y 1\n", "QSECTION r\n x x 2\n y x 1\n y y 2\n"]:
            with self.subTest(quadratic):
                wanted = {"class": "QCQP", "objective": -4, "duals": {"r": -1 / 6}}
                self.assert_near(self.read(f"{linear}{quadratic}ENDATA\n"), wanted)


class Layouts(MpsCase):
    def test_one_model_in_many_spellings(self):
        free = re.sub(" +", " ", BLEND)
        for name, text in {
            "fixed": BLEND,
            "free": free,
            "tabs": free.replace(" ", "\t"),
            "not indented": free.replace("\n ", "\n"),
            "Windows": b"\xef\xbb\xbf" + BLEND.replace("\n", "\r\n").encode() + b"\x1a",
            "UTF-16": BLEND.encode("utf-16"),
            "gzip": gzip.compress(BLEND.encode()),
            "blank lines and no last one": BLEND.replace("\n", "  \n\n").rstrip(),
            "no names of sets": BLEND.replace("    RHS ", "        ").replace("BND", "   "),
            "a column goes on": BLEND.replace("WHEAT     STOCK", "          STOCK"),
            "a column comes back": free.replace(" OVEN 2.0", "").replace("\nRHS\n", "\n RYE OVEN 2\nRHS\n"),
            "Fortran": free.replace("17.0", "+1.7D+01").replace("-3.0", "-.3e1"),
            "comments": free.replace("STOCK 1.0", "STOCK 1.0 $ in tonnes\n* a remark"),
        }.items():
            with self.subTest(name):
                self.assert_near(self.read(text), BLEND_ANSWER)

    def test_blanks_in_names(self):
        for before, after in (4, 17), (10, 7), (17, 17):
            with self.subTest(marker_at=10 + before):
                text = re.sub(" +'MARKER' +", " " * before + "'MARKER'" + " " * after, SPACED)
                answer = self.read(text, "--relax")
                self.assert_near(answer, {"variables": {"COL 1": 3, "COL 2": 2}, "duals": {"ROW 1": -0.25}})

    def test_the_format_is_told_by_name_or_option(self):
        for name in ("m.MPS", "m.qps", "m.mps.gz"):
            path = self.write(name, gzip.compress(BLEND.encode()) if name.endswith("gz") else BLEND)
            self.assert_near(parse(self.optgen("solve", path, "--json").stdout), BLEND_ANSWER)
        self.assert_near(self.solve(BLEND, "--format", "mps"), BLEND_ANSWER)

    def test_start_values(self):
        answer = self.derive(BLEND, "--format", "mps", "--at", "RYE=2", "--set", "WHEAT=1")
        self.assert_near(answer["objective"], -5)

    def test_odd_names_give_a_solver(self):
        words = 'int double sqrt NULL 1 1e5 a*/b /*c a??/ a\\ "q" %s é objective duals x[1] x(1) x_1_ __LINE__ # $a RHS'
        names = [word.encode() for word in words.split()] + [b"caf\xe9", b"L" * 255, b"L" * 256]
        text = b"ROWS\n N o*/\n" + b"".join(b" G %s\n" % name for name in names)
        text += b"COLUMNS\n" + b"".join(b" %s o*/ 1\n %s %s 1\n" % (name, name, name) for name in names)
        text += b"RHS\n" + b"".join(b" b %s %d\n" % (name, k + 1) for k, name in enumerate(names)) + b"ENDATA\n"
        wanted = {name.decode("latin-1" if b"\xe9" in name else "utf-8"): k + 1 for k, name in enumerate(names)}
        done = self.optgen("solve", self.write("m.mps", text), "--json")
        self.assert_near(parse(done.stdout)["variables"], wanted)
        self.assertEqual(re.findall("warning: (.*?),", done.stderr), ["this file is not UTF-8"])
        self.optgen(self.write("2 odd-names.mps.gz", gzip.compress(text)), "--main", "-o", "out")
        program = self.compile(*self.folder.glob("out/*.c"))
        self.assert_near(parse(self.run_program(program, "--json").stdout)["variables"], wanted)

    def test_what_glpsol_writes(self):
        self.need("glpsol")
        seen = set()
        for seed in range(60):
            self.write("m.mod", random_lp(random.Random(seed)))
            files = ["--wmps", "fixed.mps", "--wfreemps", "free.mps", "-w", "solution"]
            self.run_program("glpsol", "--math", "m.mod", "--nopresol", *files)
            solution = (self.folder / "solution").read_text()
            primal, dual, objective = re.search(r"^s bas \d+ \d+ (\w) (\w) (\S+)", solution, re.M).groups()
            status = "infeasible" if primal != "f" else "optimal" if dual == "f" else "unbounded"
            seen.add(status)
            for name in ("fixed.mps", "free.mps"):
                with self.subTest(seed=seed, file=name):
                    answer = parse(self.optgen("solve", name, "--json", exit=None).stdout)
                    self.assertEqual(answer["status"], status)
                    if status == "optimal":
                        self.assert_near(answer["objective"], float(objective))
        self.assertEqual(seen, {"optimal", "infeasible", "unbounded"})


class Messages(Case):
    def test_errors(self):
        for text, message in ERRORS:
            with self.subTest(text):
                self.write("m.mps", text.replace("§", ""))
                done = self.optgen("solve", "m.mps", exit=1)
                self.assertRegex(done.stderr, f"^{place_of_mark(text)}: error: .*{re.escape(message)}")
                self.assertEqual((done.stderr.count("error:"), done.stdout), (1, ""))

    def test_the_line_that_spoils_the_fixed_format(self):
        self.write("m.mps", SPACED.replace(" UP MY", " UP    MY"))
        self.assertIn("m.mps:14:2: note: this line does not keep", self.optgen("solve", "m.mps", exit=1).stderr)

    def test_warnings(self):
        for text, message, objective in WARNINGS:
            with self.subTest(text):
                self.write("m.mps", text.replace("§", ""))
                done = self.optgen("solve", "m.mps", "--relax", "--json")
                self.assertRegex(done.stderr, f"^{place_of_mark(text)}: warning: .*{re.escape(message)}")
                self.assertEqual(done.stderr.count("warning:"), 1)
                self.assert_near(parse(done.stdout)["objective"], objective)

    def test_command_lines(self):
        self.write("m.mps", BLEND)
        self.write("m.opt", "var x;")
        for words, message in [
            (["m.mps", "m.opt"], "takes no data file"),
            (["m.mps", "--input", "p"], "takes no --input"),
            (["m.opt", "m.mps"], "holds a whole model"),
            (["m.mps", "--set", "RYE=much"], "--set takes COLUMN=NUMBER"),
            (["m.mps", "--set", "OAT=1"], "the model has no column 'OAT'"),
        ]:
            with self.subTest(words):
                self.assertIn(message, self.optgen("solve", *words, exit=2).stderr)

    def test_damaged_files_get_an_answer_or_a_place(self):
        rng = random.Random(0)
        for _ in range(200):
            pieces = re.findall(r"\s+|\S+", rng.choice([BLEND, SPACED]))
            for _ in range(rng.randint(1, 3)):
                pieces[rng.randrange(len(pieces))] = rng.choice(["", "\n", "$", "-1e30", rng.choice(pieces)])
            self.write("m.mps", "".join(pieces))
            done = self.optgen("solve", "m.mps", "--relax", "--max-iter", "50", exit=None)
            self.assertIn(done.returncode, (0, 1, 3, 4), "".join(pieces))
            self.assertEqual(done.returncode == 1, bool(re.search(r"m.mps:\d+:\d+: error", done.stderr)))
