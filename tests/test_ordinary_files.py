"""Files as editors, spreadsheets and PDFs leave them: the clean file's answer, or a message with the cause."""

import csv
import io
import unicodedata

from support import OPTGEN, Case, parse

FIXED_MPS = """NAME          CAFÉ
ROWS
 N  COÛT
 G  RÈG 1
COLUMNS
    BLÉ DURÉ  COÛT               1.5   RÈG 1              1.0
    RYE       COÛT               3.0   RÈG 1              1.0
RHS
    RHS       RÈG 1              4.0
BOUNDS
 UP BND       BLÉ DURÉ           3.0
ENDATA
"""
FIXED_ANSWER = {"objective": 7.5, "variables": {"BLÉ DURÉ": 3, "RYE": 1}}
FREE_MPS = "ROWS\n N f\n G r\nCOLUMNS\n blé f 2 r 1\nRHS\n b r 3\nENDATA\n"
NL = (
    "g3 1 1 0 # café\n 1 0 1 0 0\n 0 1\n 0 0\n 0 1 0\n 0 0 0 1\n 0 0 0 0 0\n 0 1\n 0 0\n 0 0 0 0 0\n"
    "O0 0\no5\no0\nv0\nn-1.5\nn2\nb\n3\nk0\nG0 1\n0 0\n"
)
# Each x takes the value of its y, whose table also gives the set.
ECHO = "set P; param y {P} default 0; var x {p in P} >= y[p]; minimize f: sum {p in P} x[p];"
ROWS = "param n; param y {1..n}; var x {i in 1..n} >= y[i]; minimize f: sum {i in 1..n} x[i];"
WHEAT = {"variables": {"x[blé]": 3}}
# A file's name, its text, the model that comes before it, and its answer.
SAMPLES = [
    ("m.opt", "var blé >= 3; # à vendre\nminimize f: blé;\n", None, {"variables": {"blé": 3}}),
    ("m.md", "Déjà.\n\n- ```opt\n  var blé >= 3;\n  minimize f: blé;\n  ```\n", None, {"variables": {"blé": 3}}),
    ("m.mps", FIXED_MPS, None, FIXED_ANSWER),
    ("m.lp", "min\n 2 blé\nst\n blé >= 3\nend\n", None, {"variables": {"blé": 3}}),
    ("m.nl", NL, None, {"variables": {"x[0]": 1.5}}),
    ("m.max", "c café\np max 2 1\nn 1 s\nn 2 t\na 1 2 5\n", None, {"objective": 5}),
    ("m.csv", "from,to,km\nOslo,Ås,3\n", None, {"distances": {"Ås": 3}}),
    ("d.dat", "set P := blé;\nparam y := blé 3;\n", ECHO, WHEAT),
    ("d.csv", "P,y\nblé,3\n", ECHO, WHEAT),
    ("d.json", '{"y":\n {"blé": 3}}\n', ECHO, WHEAT),
]
WAYS_TO_SAVE = {
    "old Macintosh": lambda text: text.replace("\n", "\r").encode(),
    "DOS": lambda text: text.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "decomposed, with a mark": lambda text: unicodedata.normalize("NFD", text).encode("utf-8-sig"),
    "from a web page": lambda text: text.replace(" ", "\xa0").encode(),
}


class Files(Case):
    def run_on(self, name, content, *options, model=None, exit=0):
        first = [self.write("model.opt", model).name] if model else []
        return self.optgen("solve", *first, self.write(name, content).name, "--json", *options, exit=exit)

    def check(self, name, content, wanted, *options, model=None, warning=None):
        done = self.run_on(name, content, *options, model=model)
        self.assert_near(parse(done.stdout), wanted)
        self.assertEqual(done.stderr.count("warning:"), bool(warning), done.stderr)
        self.assertIn(warning or "", done.stderr)

    def refuse(self, name, marked, message, model=None):
        """§ stands where the caret must point."""
        lines = marked.split("§")[0].split("\n")
        with self.subTest(marked):
            stderr = self.run_on(name, marked.replace("§", ""), model=model, exit=1).stderr
            self.assertIn(f"{name}:{len(lines)}:{len(lines[-1]) + 1}: error: ", stderr)
            self.assertIn(message, stderr)


class Encodings(Files):
    def test_each_reader_takes_each_way_to_save(self):
        for name, text, model, wanted in SAMPLES:
            for way, save in WAYS_TO_SAVE.items():
                with self.subTest(name, way=way):
                    is_guess = way == "DOS" and name not in ("m.nl", "m.max")  # these have accents only in comments
                    self.check(name, save(text), wanted, model=model, warning="--encoding" * is_guess)

    def test_wide_text_that_begins_beyond_latin(self):
        for encoding in "utf-16-le", "utf-32-be":
            self.check("d.csv", "Πόλη,y\nΑθήνα,3\n".encode(encoding), {"variables": {"x[Αθήνα]": 3}}, model=ECHO)

    def test_a_code_page_is_named_or_guessed(self):
        table = "P,y\nGyőr,3\n".encode("cp1250")
        model = ECHO + "s.t. c: x['Győr'] >= 4;"
        self.check("d.csv", table, {"variables": {"x[Győr]": 4}}, "--encoding", "windows-1250", model=model)
        self.check(
            "d.csv", table, {"variables": {"x[Gyõr]": 3}}, model=ECHO, warning="d.csv:2:3: warning: this file is"
        )
        self.assertIn("read as Windows-1252", self.run_on("d.csv", table, model=model, exit=1).stderr)
        self.check(
            "m.lp", "min\n 東京\nst\n 東京 >= 2\nend".encode("sjis"), {"variables": {"東京": 2}}, "--encoding=sjis"
        )
        self.write("m.col", "Győr\n".encode("cp1250"))
        self.check("m.nl", NL, {"variables": {"Győr": 1.5}}, "--encoding", "cp1250")
        for name in "klingon", "latin1//IGNORE":
            self.assertIn("--encoding takes", self.run_on("m.nl", NL, "--encoding", name, exit=2).stderr)
        self.assertIn("as ascii, at byte 6", self.run_on("d.csv", table, "--encoding=ascii", model=ECHO, exit=1).stderr)

    def test_stray_bytes_in_comments_change_nothing(self):
        self.check("m.opt", "var α >= 2; minimize f: α; # caf".encode() + b"\xe9 \x81", {"variables": {"α": 2}})

    def test_names_match_however_their_accents_are_stored(self):
        apart = unicodedata.normalize("NFD", "ár")
        model = "set P := {'é'}; param ár {P}; param díj default 0; var x >= ár['é'] + díj; minimize f: x;"
        self.check(f"{apart}.csv", "2\n", {"objective": 5}, "--set", "di\u0301j=3", "--input", apart, model=model)
        self.check("d.json", '{"a\\u0301r": {"e\\u0301": 2}}', {"objective": 2}, model=model)
        self.check("d.csv", "p,ÁR\né,2\n", {"objective": 2}, model=model)
        roads = "from,to,km\nOslo,Ås,3\nA\u030as,Bø,4\n"
        self.check("m.csv", roads, {"distances": {"Bø": 9}}, "--source", "A\u030as", "--set", "cost[A\u030as,Bø]=9")

    def test_messages_are_utf8(self):
        """run_program() decodes strictly."""
        self.assertIn("cannot read café.opt", self.optgen("solve", "caf\udce9.opt", exit=1).stderr)
        self.assertIn("no option '--é'", self.optgen("solve", "--\udce9", exit=2).stderr)
        self.assertIn("expected a number", self.run_on("m.gr", "p sp 2 1\na 1 2 x" + "é" * 30, exit=1).stderr)

    def test_what_is_no_text_is_named(self):
        for content, message in [
            (b"PK\3\4\x14\0", "a workbook"),
            (b"%PDF-1.7\n", "a PDF"),
            ("P,y\n".encode("utf-16") + b"\x00\xd8a\x00", "as UTF-16LE, at byte 10"),
            (b"\r\n", "this table is empty"),
        ]:
            self.assertIn(message, self.run_on("d.csv", content, model=ECHO, exit=1).stderr)


class PastedText(Files):
    def test_what_has_one_meaning(self):
        for text, wanted in [
            ("var x ≥ −2, ≤ ∞; minimize f: 3·x × 2 ÷ 4 – 1e−1;", {"objective": -3.1}),
            ("set S ≔ {1…3} ∪ {7}; var x ⩾ ∑{i ∈ S: i ≠ 2 ∧ ¬(i = 3)}∏{1…1} i; minimize f: x;", {"objective": 8}),
            ("var proﬁt\u2009≥\u202f1, ≤ Inﬁnity; mini\xadmize f: pro\u200bfit;", {"variables": {"profit": 1}}),
            ("var x {{“a b”, ‘it’s’, ’c’}} >= 1; minimize f: x['a b'];", {"variables": {"x[a b]": 1}}),
            ("param s symbolic := ‘it’s’; var x {{s & '“−”'}} >= 1; # “", {"variables": {"x[it’s“−”]": 1}}),
            (
                "var Việt >= 1; var ∆ϑ₁ >= 2; var 量 >= 3; var µ >= 4; minimize f: Việt + ∆ϑ₁ + 量 + µ;",
                {"objective": 10},
            ),
            (ECHO + "data; set P := “a b” 東京; param y := „a b“ −1.5e−1 東京 2;", {"objective": 1.85}),
        ]:
            with self.subTest(text):
                self.check("m.opt", text, wanted)
        self.check("m.md", "From −1 to ∞.\n```opt\nvar x ≥ −1, ≤ ∞; minimize f: x;\n```\n", {"objective": -1})
        self.check("m.opt", "input a; var x >= a; minimize f: x;", {"objective": -2}, "--set", "a=−2")
        lp = "min\n 2·x − 1e−1 y\nst\n x ⩾ −1\nbounds\n −∞ ≤ x ≤ ∞\n y ≤ 10\nend\n"
        self.check("m.lp", lp, {"objective": -3})
        self.check(
            "m.mps", FREE_MPS.replace("r 1", "r −1").replace("r 3", "r −3").replace("f 2", "f −2"), {"objective": -6}
        )
        self.check("m.gr", "p sp 2 1\na 1 2 −4\n", {"distances": {"2": -4}})

    def test_what_has_not(self):
        for marked, message in [
            ("var x; minimize f: x§²;", "a power is written x^2"),
            ("var x; minimize f: x §— 1;", "a minus is written '-'"),
            ("var x >= §\xad5;", "a soft hyphen (U+00AD)"),
            ("var x; minimize f: 2§\u2062x;", "an invisible character (U+2062)"),
            ("var x >= 1§\u202f000;", "no spaces between its thousands"),
            ("var x >= §2·5;", "a product or a decimal"),
            ("var x; s.t. c: x§＝1;", "'＝' (U+FF1D)"),
            ("var x; param s symbolic := §“open;", "between two quotes"),
            (ECHO + "data; set P := a§€;", "needs quotes"),
            (ECHO + "data; param y := a 5§%;", "a percentage"),
        ]:
            self.refuse("m.opt", marked, message)
        self.refuse("m.md", "−\n```opt\nvar x ≥ −1; minimize f: §y;\n```\n", "'y' is not declared")
        self.refuse("m.gr", "p sp 2 1\na 1 2 §1\u2009000\n", "holds a typeset space (U+2009)")

    def test_no_sign_joins_a_name_in_silence(self):
        self.check("m.opt", "var xˆ >= 2; minimize f: xˆ;", {"objective": 2}, warning="1:6: warning: 'ˆ' (U+02C6)")
        self.check("m.lp", "min\n x²\nst\n x² >= 2\nend", {"objective": 2}, warning="2:3: warning: '²' (U+00B2)")
        joined = {"variables": {"a\xa0b": 3}}
        self.check("m.mps", FREE_MPS.replace("blé", "a\xa0b"), joined, warning="5:3: warning: a no-break space")
        data = "set P := 1; param y := 1\xa0200;"
        self.check("d.dat", data, {"objective": 200}, model=ECHO, warning="parts two numbers")

    def test_a_comma_in_data_parts_items(self):
        for data, warning in ("1 2,5 3", "1:28: warning: this is two items"), ("1 2, 5 3", None), ("1,2,5,3", None):
            self.check("d.dat", f"set P := 1 5; param y := {data};", {"objective": 5}, model=ECHO, warning=warning)

    def test_blocks_that_markdown_hides(self):
        model = "```opt\nvar x >= 1; minimize f: x;\n```\n\n"
        for rest, warning in [
            ("\t```opt\n\ts.t. c: x >= 2;\n\t```\n", "m.md:5:1: warning: this block is no part"),
            ("<details>\n```opt\ns.t. c: x >= 2;\n```\n", "m.md:6:1: warning: this block is no part"),
            ("```OPT\ns.t. c: x >= 2;\n```\n", "in small letters"),
            ("<!--\n```opt\ns.t. c: x >= 2;\n```\n-->\n", None),
        ]:
            self.check("m.md", model + rest, {"objective": 1}, warning=warning)


class Cards(Files):
    def test_columns_in_bytes_and_tab_stops(self):
        in_bytes = FIXED_MPS.replace("BLÉ DURÉ  ", "BLÉ D    ").replace("COÛT ", "COÛT").replace("RÈG 1 ", "RÈG 1")
        self.check("m.mps", in_bytes, {"variables": {"BLÉ D": 3}})
        tabs = FIXED_MPS.replace("COÛT               ", "COÛT\t\t ").replace("RYE       ", "RYE\t      ")
        self.assertEqual(tabs.expandtabs(), FIXED_MPS)
        self.check("m.mps", tabs, FIXED_ANSWER)

    def test_a_line_without_a_set_goes_on_with_the_last(self):
        text = FREE_MPS.replace("ENDATA", "BOUNDS\n UP first blé 9\n UP second blé 8\n LO blé 5\nENDATA")
        self.check("m.mps", text, {"objective": 6}, warning="only the first set")


class Tables(Files):
    def test_numbers_as_spreadsheets_show_them(self):
        for table, a, b in [
            ('P,y\na,"1,234.5"\nb,"-1,234,567"\n', 1234.5, -1234567),
            ("P;y\na;1.234,5\nb;1,234\n", 1234.5, 1.234),
            ("P;y\na;1\u202f234,5\nb;12\xa0000\n", 1234.5, 12000),
            ("P;y\na;1'234.5\nb;−1e−1\n", 1234.5, -0.1),
            ('P,y\na,"$1,234.50"\nb,-$3\n', 1234.5, -3),
            ("P;y\na;12,50 €\nb;7 €\n", 12.5, 7),
            ("P\ty\na\t1,234\nb\t0,5\n", 1.234, 0.5),
            ("P;y\na;1.234\nb;2.5\n", 1.234, 2.5),
            ("sep=;;;\nP;y;;\na;1,5;;\nb;2;;\n;;;\n", 1.5, 2),
            ('"sep=|"\nP|y\na|1\nb|2\n', 1, 2),
            ('Pipes of 5" and more\nP;y\na;1\nb;2\n', 1, 2),
            (",,,\n,,y[a],1\n,,y[b],2\n", 1, 2),
        ]:
            with self.subTest(table):
                self.check("d.csv", table, {"variables": {"x[a]": a, "x[b]": b}}, model=ECHO)
        exact = {"exact": {"objective": "12341/10"}}
        self.check("d.csv", "P;y\na;1.234,10 €\n", exact, "--exact", model=ECHO)

    def test_numbers_that_could_be_two(self):
        for marked, message in [
            ('P,y\na,§"1,234"\nb,2.5\n', "decimals or thousands"),
            ("P;y\na;§1.234\nb;2,5\n", "decimals or thousands"),
            ("P,y\na,§€1.234\n", "decimals or thousands"),
            ("P\ty\na\t1.234\nb\t§1.234.567\n", "use one decimal mark"),
            ("P,y\na,§5%\n", "may mean 5 or 0.05"),
            ("P,y\na,$5\nb,§€5\n", "another currency"),
            ("P,y\na,§(5)\n", "with a minus before it"),
            ('P,y\na,§"12,34.5"\n', "is not a number"),
            ("y[a],§n/a\ny[b],2\n", "is not a number"),
        ]:
            self.refuse("d.csv", marked, message, model=ECHO)
        self.refuse("y.csv", "§1 200\n2 300\n", "one number or several", model=ROWS)
        self.refuse("y.csv", "§1,5\n2,5\n", "decimals or columns", model=ROWS)
        self.refuse("m.csv", "a,b,§5%\nb,c,2\n", "may mean")
        self.refuse("d.json", '{"y": {"a": Na§N}}', "write null", model=ECHO)

    def test_one_column(self):
        self.check("d.csv", "y\n1,5\n2\n3,25\n", {"objective": 6.75}, model=ROWS, warning="taken as decimal marks")
        self.check("y.csv", "y\n1,5\n", {"objective": 6}, model=ROWS)
        for first in 0, 2024:
            wanted = {"objective": first + 3}
            self.check(
                "y.csv", f"{first}\n1\n2\n", wanted, model=ROWS, warning="1:1: warning: this is taken as a value"
            )
        self.check("y.csv", "0\n1\n2\n", {"objective": 3}, "--set", "n=3", model=ROWS)
        self.check("y.csv", "2024\n2025\n", {"objective": 4049}, model=ROWS)

    def test_rows_that_may_not_be_meant(self):
        for table, objective, warning in [
            ("P,y\na,1\nb,2\nTotal,3\n", 6, "d.csv:4:7: warning: 'Total' is taken for a member"),
            ("P,y\nGyőr,1\nGYOR,2\n", 3, "'GYOR' and 'Győr' are taken for two members"),
            ("P,y\n\x1b[32ma,1\n", 1, "(U+001B) is taken as part of the member '␛[32ma'"),
            ("P,remark\na,new\n", 0, "no use for the column 'remark'"),
        ]:
            self.check("d.csv", table, {"objective": objective}, model=ECHO, warning=warning)
        self.check("d.csv", "P,y\n", {"objective": 0}, model=ECHO + "data; set P := a;", warning="has no rows")
        model = "param c {1..2, 1..2} default 0; var x >= c[1,2]; minimize f: x;"
        self.check("d.csv", "to,from,c\n1,2,5\n", {"objective": 5}, model=model, warning="the first subscript of 'c'")

    def test_a_wide_table_has_few_warnings(self):
        done = self.run_on("d.csv", "P,y" + "".join(f",note{k}" for k in range(500)) + "\na,1\n", model=ECHO)
        self.assertEqual(done.stderr.count("warning:"), 20)
        self.assertIn("further warnings about d.csv are left out", done.stderr)


class Batches(Files):
    MODEL = "input ár; var x >= ár; minimize f: x;"

    def batch(self, name, model, rows, *options, exit=0):
        self.write(name, model)
        self.write("rows", rows)
        piped = 'cat rows | "$@"'
        done = self.run_program("sh", "-c", piped, "sh", OPTGEN, "solve", name, "--batch", "-", *options, exit=exit)
        return list(csv.DictReader(io.StringIO(done.stdout))), done.stderr

    def test_rows_from_a_pipe(self):
        """They fill several buffers."""
        text = "name,ÁR\n" + "".join(f"Pécs és környéke {k},{k}\n" for k in range(4000))
        for way, save in WAYS_TO_SAVE.items():
            with self.subTest(way):
                rows, stderr = self.batch("m.opt", self.MODEL, save(text))
                wanted = [(f"Pécs és környéke {k}", str(k)) for k in range(4000)]
                self.assertTrue([(row["name"], row["x"]) for row in rows] == wanted)
                self.assertEqual(stderr.count("--encoding"), way == "DOS")
        rows, _ = self.batch("m.opt", self.MODEL, "name,ár\nGyőr,1\n".encode("cp1250"), "--encoding", "cp1250")
        self.assertEqual(rows[0]["name"], "Győr")

    def test_numbers_and_sums(self):
        rows, stderr = self.batch("m.opt", self.MODEL, "id;ár\n1.2;1.000,5\n1.3;2,5 €\nTotal;1.003,0\n")
        self.assertEqual([row["x"] for row in rows], ["1000.5", "2.5", "1003"])
        self.assertIn("<stdin>:4: 'Total' is solved as a row", stderr)
        rows, stderr = self.batch("m.opt", self.MODEL, "ár\n1,5\n2\n")
        self.assertEqual([row["x"] for row in rows], ["1.5", "2"])
        self.assertIn("taken as decimal marks", stderr)

    def test_a_graph_takes_what_set_takes(self):
        rows, _ = self.batch("m.gr", "p sp 2 1\na 1 2 5\n", '"Cost[1,2]"\n7\n')
        self.assertEqual(rows[0]["objective"], "7")
        rows, _ = self.batch("m.max", "p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n", "capacity[1,2]\n-1\n4\n", exit=1)
        self.assertEqual([(row["status"], row["objective"]) for row in rows], [("invalid_input", ""), ("optimal", "4")])
        self.assertIn("a capacity cannot be negative", rows[0]["message"])
        flow = "p min 2 1\nn 1 2\nn 2 -2\na 1 2 2 5 1\n"
        rows, _ = self.batch("m.min", flow, "capacity[1,2]\n1\n", exit=1)
        self.assertIn("below the arc's lower bound", rows[0]["message"])
