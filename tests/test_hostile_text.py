"""Names, members, comments and paths stay text, on every way out."""

import csv
import io
import json
import os
import pty
import re
import subprocess
from html.parser import HTMLParser

from nl_files import Row, nl, read_sol
from support import BUILD, CC, OPTGEN, ROOT, STRICT, Case, parse

MEMBERS = [
    *("*/ x /*", "??/", "end\\", 'say "no"', "it's", "%s%n", "a,b", "a b", "a_b", "$(touch hacked)", "`x`", "]]>"),
    *("=1+1", "+x", "-x", "@SUM(1)", " =1", "\t1", "a;=1", "＝1", "-5"),
    *("\x1b[2J", "\x07", "\x7f", "\x9b2J", "\u202eevil", "é", "日本"),
    *("<script>alert(1)</script>", "</pre><img src=x onerror=y>", "[a](javascript:x)", "}$<img src=x>"),
]
QUOTED = ", ".join("'" + member.replace("'", "''") + "'" for member in MEMBERS)
MODEL = f"""# */ #error out /* ??/ \\
set S := {{{QUOTED}}};  # \x1b[2J </pre><script> \\
input aim {{S}} default 1;
var x {{S}} >= 0;  # ??/
minimize f: sum {{s in S}} (x[s] - aim[s])^2 + x['*/ x /*'] * x['end\\'];
s.t. c {{s in S}}: x[s] + x['\x1b[2J'] <= 1;
"""
FILE = "a*\\ ??\n'\"$(touch hacked);\x1b[2J<img src=x>é.opt"
COMMANDS = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202e]")
HEADERS = """assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdarg stdbool
    stddef stdint stdio stdlib stdnoreturn string time wchar dirent fcntl pthread unistd sys/param sys/stat sys/wait"""
INCLUDES = "".join(f"#include <{header}.h>\n" for header in HEADERS.split())
OWN_WORDS = set(re.findall(r'"([a-z]+)"', (ROOT / "grammar/tokens.re").read_text()))
OWN_WORDS |= {"Infinity", "sum", "prod", "min", "max", "forall", "exists", "setof"}


def without_repeats(pairs):
    assert len(dict(pairs)) == len(pairs), pairs
    return dict(pairs)


def strict_json(text):
    assert not COMMANDS.search(text)
    return json.loads(text, object_pairs_hook=without_repeats)


class Hostile(Case):
    def setUp(self):
        super().setUp()
        self.write(FILE, MODEL)

    def tearDown(self):
        self.assertFalse((self.folder / "hacked").exists())

    def check_syntax(self, *words, compiler=CC):
        self.run_program(compiler, "-fsyntax-only", "-Wall", "-Wextra", "-Werror", f"-I{BUILD}/include", *words)


class InC(Hostile):
    def test_members_comments_and_paths(self):
        wanted = strict_json(self.optgen("solve", FILE, "--json").stdout)["variables"]
        self.assertEqual(len(wanted), len(MEMBERS))
        self.optgen(FILE, "--name", "m", "--main", "--python", "--link-runtime", "--method", "sqp")
        self.check_syntax(*STRICT, "m.c")
        compile((self.folder / "m.py").read_text(), "m.py", "exec")
        self.optgen(FILE, "--name", "m", "--main")
        self.run_program(CC, *STRICT, "m.c", "m_main.c", "-lm", "-o", "program")
        self.assert_near(parse(self.run_program("./program", "--json").stdout)["variables"], wanted, 1e-4)
        self.assertNotRegex(self.run_program("./program").stdout, COMMANDS)
        for name in "m.c", "m.h", "m_main.c":
            self.assertNotRegex((self.folder / name).read_text(), COMMANDS)

    def test_every_word_that_a_compiler_knows(self):
        """The macros of this system's headers, and the words of the templates, as fields and as locals."""
        self.need("c++")
        user = self.write("user.c", INCLUDES)
        macros = self.run_program(CC, "-D_GNU_SOURCE", "-dM", "-E", user).stdout
        words = set(re.findall(r"#define ([A-Za-z]\w*) ", macros))
        for name in "solver.h", "solver.c", "main.c":
            code = re.sub(r'/\*.*?\*/|".*?"', "", (ROOT / "templates/interface" / name).read_text(), flags=re.S)
            words |= set(re.findall(r"\b[A-Za-z_]\w*", code.replace("solver_", "m_").replace("SOLVER_", "M_")))
        words |= {"y0", "j1", "gamma", "strtod", "strtof", "sinf", "class", "co_await", "requires", "I_", "vI", "__x"}
        words = sorted(words - OWN_WORDS)
        model = "".join(f"input {word} default 1;\n" for word in words) + "var unknown; minimize aim: "
        self.write("m.opt", model + " + ".join(f"sin({word} * unknown + {k})" for k, word in enumerate(words)) + ";")
        self.write("user.c", INCLUDES + '#include "m.h"\nint first(const m_inputs *in) { return in->I__2 > in->y0; }\n')
        for option in "--float", "--link-runtime":
            self.optgen("m.opt", "--main", option)
            self.check_syntax("-D_GNU_SOURCE", "m.c", "m_main.c", "user.c")
        self.check_syntax(*STRICT, "m.c", "m_main.c")
        self.check_syntax(
            "-xc++",
            "-std=gnu++20",
            "-I.",
            self.write("user.cpp", INCLUDES.replace("stdnoreturn", "math") + '#include "m.h"\n'),
            compiler="c++",
        )

    def test_locals_hide_nothing(self):
        names = "I", "SNAN", "M_PIl", "table_data", "table_x_index", "memset", "exp_x", "x_here", "reals", "t1", "i"
        model = "var x {1..9}; param w {k in 1..9} := sqrt(k + 0.5);\n"
        model += "".join(f"var {name} {{k in 1..9}} = exp(x[k] / {n + 2});\n" for n, name in enumerate(names))
        terms = " + ".join(f"{name}[k]^2" for name in names)
        self.write("m.opt", model + f"minimize f: sum {{k in 1..9}} ({terms} - x[k * k mod 7 + 1] + k^1.5)^2;")
        self.optgen("m.opt", "--link-runtime")
        self.check_syntax("-D_GNU_SOURCE", "-Wshadow", "-include", "complex.h", "m.c")

    def test_names_beyond_ascii_have_two_spellings(self):
        self.need("c++")
        names = {
            "Δt": "Delta_t",
            "α": "alpha_2",
            "größe": "grosse",
            "κόστος": "kostos",
            "цена": "tsena",
            "xβ2": "x_beta2",
        }
        self.write("m.opt", "".join(f"var {name};" for name in names) + "var alpha; var I; minimize f: α^4;")
        self.optgen("m.opt", "--link-runtime")
        fields = [*names.values(), "alpha", "I"]
        places = [f"offsetof(m_point, {field}) == {k} * sizeof(double)" for k, field in enumerate(fields)]
        places.append("offsetof(m_solution, uceb1) == offsetof(m_solution, alpha_2)")
        self.write(
            "user.c", f'#include "m.h"\n#include <stddef.h>\ntypedef char holds[{" && ".join(places)} ? 1 : -1];\n'
        )
        self.check_syntax(*STRICT, "user.c", "m.c")
        self.check_syntax("-xc++", "-std=c++11", "-pedantic", "user.c", compiler="c++")
        self.check_syntax(*STRICT, "-U__GNUC__", self.write("plain.c", '#include "m.h"\nm_point p = {.uceb1 = 1};\n'))

    def test_names_from_other_formats(self):
        columns = ["a.b", "a-b", "a_b", "*/", "??/", "x\\", "1", "int", "reduced-costs", "error.bound", "mro", "é", "e"]
        lines = "".join(f" {name} cost 1 */ 1\n" for name in columns)
        self.write("m.mps", f"NAME */\nROWS\n N cost\n G */\nCOLUMNS\n{lines}RHS\n rhs */ 1\nENDATA\n")
        self.write("m.csv", 'from,to,length\n*/,"a""b",1\n"a""b",??/,2\n??/,x\\,3\n')
        for file, options in ("m.csv", ["--source", "*/"]), ("m.mps", []):
            self.optgen(file, "--main", "--python", "--link-runtime", *options)
            self.check_syntax(*STRICT, "m.c", "m_main.c")
        module = (self.folder / "m.py").read_text()
        fields = re.findall(r"(?m)^    (\w+): ", module[module.index("class Point") : module.index("class Duals")])
        self.assertEqual(len(set(fields) - {"reduced_costs", "error_bound"}), len(columns))
        self.assertIn("mro", fields)

    def test_a_solver_may_be_named_like_the_templates_words(self):
        self.write("m.opt", "var x in [0, 4]; var y >= 0; minimize f: x + 2 * y; c: x + y >= 1; d: x - y <= 3;")
        for name, options in ("print", ["--ranging"]), ("has", ["--method", "sqp"]), ("dbl", ["--float"]):
            self.optgen("m.opt", "--main", "--name", name, *options)
            self.check_syntax(*STRICT, "-I.", f"{name}.c", f"{name}_main.c")
        self.assertIn("DBL_OPTIMAL", (self.folder / "dbl.h").read_text())
        self.optgen("m.opt", "--name", "m")
        self.optgen("m.opt", "--name", "most")
        sizes = [re.findall(r"og_size_\w+ = (\S+)", (self.folder / name).read_text()) for name in ("m.c", "most.c")]
        self.assertEqual(*sizes)
        self.check_syntax(*STRICT, "most.c")
        self.assertIn("sem_init", self.optgen("m.opt", "--name", "sem").stderr)

    def test_a_depfile_holds_no_commands(self):
        for name in "a;touch hacked;.opt", "a!=touch hacked;.opt", "a\\":
            self.write(name, "var x;")
            self.assertIn("depfile cannot name", self.optgen(name, "--name", "m", "--depfile", "d", exit=1).stderr)
        self.optgen(self.write("SHELL=x", "var x;").name, "--name", "m", "--depfile", "d")
        self.assertNotRegex((self.folder / "d").read_text(), r"(?m)^ ?SHELL")


class InReports(Hostile):
    def test_no_terminal_is_commanded(self):
        self.write("bad.opt", "set S := {'a'}; var x {S}; c: x['\x1b[2J\x9b'] = 1;")
        self.write("never.opt", "var x {{'\x1b[2J'}} >= 1; c {s in {'\x1b[2J'}}: log(-x[s]) = 1;")
        for words in [
            *([command, FILE, "--all"] for command in ("solve", "derive", "check")),
            ["solve", FILE, "--trace", "--exact", "--method", "lemke"],
            ["explain", FILE],
            ["solve", "bad.opt"],
            ["solve", "never.opt"],
            ["solve", "\x1b[2J.opt"],
            ["solve", FILE, "--\x1b[2J"],
        ]:
            with self.subTest(words):
                done = self.optgen(*words, exit=None)
                self.assertNotRegex(done.stdout + done.stderr, COMMANDS)
                self.assertIn("␛[2J", done.stdout + done.stderr)

    def test_data_is_changed_only_for_a_terminal(self):
        self.write("m.opt", "input a; var x {{'\x1b[2J'}} >= a; minimize f: x['\x1b[2J'];")
        for options in ["--csv", "--set", "a=1"], ["--batch", self.write("rows.csv", "a\n1\n")]:
            self.assertIn("\x1b[2J", self.optgen("solve", "m.opt", *options).stdout)
            ours, theirs = pty.openpty()
            command = [OPTGEN, "solve", "m.opt", *options]
            subprocess.run(command, cwd=self.folder, stdout=theirs, stderr=subprocess.DEVNULL, check=True)
            shown = b""
            while b"[2J" not in shown:
                shown += os.read(ours, 1000)
            self.assertNotIn(b"\x1b", shown)
            os.close(ours)
            os.close(theirs)

    def test_json(self):
        for words in ["solve", "--sensitivities"], ["solve", "--exact"], ["derive"], ["check"], ["dual"]:
            strict_json(self.optgen(*words, FILE, "--json").stdout)
        files = strict_json(self.optgen(FILE, "--name", "m", "--json", "-o", os.fsdecode(b'\xff"\xc2\x9b\xc0')).stdout)
        self.assertEqual(files["files"][0], 'ÿ"\x9bÀ/m.h')

    def test_members_that_read_the_same_get_keys_of_their_own(self):
        model = """set S := {0.3, 0.1 + 0.2, 1e20, '1e+20'}; input a default 1; var x {S} >= 0;
            minimize f: sum {s in S} x[s]; c {s in S}: x[s] >= a;"""
        self.write("m.opt", model)
        for words in ["solve", "--ranging"], ["solve", "--sensitivities"], ["derive"], ["check", "--at", "x[0.3]=1"]:
            strict_json(self.optgen(*words, "m.opt", "--json").stdout)
        for options in [], ["--batch", self.write("rows.csv", "a\n1\n")]:
            variables = strict_json(self.optgen("solve", "m.opt", "--json", *options).stdout)["variables"]
            self.assertEqual(list(variables), ["x[0.3]", "x[0.3]_2", "x[1e+20]", "x[1e+20]_2"])

    def assert_no_formulas(self, text):
        for separator in ",;":
            for row in csv.reader(io.StringIO(text), delimiter=separator):
                for cell in row:
                    self.assertNotRegex(cell, r"^(\t|\s*[=+@＝]|\s*-\D)")

    def test_spreadsheets(self):
        text = self.optgen("solve", FILE, "--csv").stdout
        self.assert_no_formulas(text)
        cells = {row["index1"] for row in csv.DictReader(io.StringIO(text))}
        self.assertLessEqual({"'=1+1", "-5", 'say "no"', "a,b"}, cells)

    def test_batches(self):
        self.write("m.opt", "input a; var objective >= a; var note >= 0; minimize f: objective + note;")
        self.write("rows.csv", "a,status,=x,tag,tag\n-2,=1+1,-7,@x,+y\n=oops,1,2,3,4\n")
        text = self.optgen("solve", "m.opt", "--batch", "rows.csv", exit=1).stdout
        self.assert_no_formulas(text)
        headings, first, _ = csv.reader(io.StringIO(text))
        row = without_repeats(list(zip(headings, first, strict=True)))
        self.assert_near(row, {"status": "optimal", "status_2": "'=1+1", "'=x": "-7", "objective_2": "-2"})
        line = self.optgen("solve", "m.opt", "--batch", "rows.csv", "--json", exit=1).stdout.splitlines()[0]
        self.assertEqual(strict_json(line)["labels"], {"status": "=1+1", "=x": "-7", "tag": "@x", "tag_2": "+y"})

    def test_written_models_read_back(self):
        wanted = parse(self.optgen("solve", FILE, "--json").stdout)["objective"]
        for command, file in ("export", "m.mps"), ("export", "m.lp"), ("dual", "m.opt"):
            self.optgen(command, FILE, "-o", file)
            self.assert_near(parse(self.optgen("solve", file, "--json").stdout)["objective"], wanted)
        self.write("m.opt", "set S; var x {S} >= 1; minimize f: sum {s in S} x[s];")
        self.assertIn(
            "line break", self.optgen("dual", "m.opt", self.write("s.json", '{"S": ["a\\nb"]}'), exit=1).stderr
        )

    def test_a_path_cannot_end_the_message_of_a_solution(self):
        stub = "a\n\nOptions\n0\n"
        self.write(f"{stub}.nl", nl(["3"], [Row("o999 v0")]))
        self.optgen(stub, "-AMPL")
        self.assertEqual(read_sol((self.folder / f"{stub}.sol").read_text())["result"], 510)


class Tags(HTMLParser):
    def handle_starttag(self, tag, attributes):
        assert tag not in ("script", "img"), tag
        for name, value in attributes:
            assert not name.startswith("on") and not (name == "href" and "script:" in value), (name, value)


class InPages(Hostile):
    PROSE = """[a](javascript&amp;colon;x) [b](javascript&amp;#58;x) [c](java&#9;script:x) [kept](a?b=1&c=2)

[http:x&gt;&lt;script&gt;](http:x&gt;&lt;script&gt;)

~~~ a&#10;~~~&#10;`<script>
code
~~~

~~~~ `
~~~
<script>
~~~~

> ```opt
> var x; minimize f: x^2; /*\r> <script> */
> ```
"""

    def models(self):
        """The second and third have pictures."""
        plane = """set S := {'<script>$', '"><img src=x>'}; var x {S} in [0, 2];
            maximize f: sum {s in S} x[s]; c {s in S}: x[s] + sum {t in S} x[t] <= 3;"""
        graph = 'from,to,length\n<script>,"""><img src=x>",1\n"""><img src=x>",`$<script>,2\n'
        return FILE, self.write("plane.opt", plane), self.write("graph.csv", graph), self.write("m.md", self.PROSE)

    def test_html(self):
        for file in self.models():
            self.optgen("explain", file, "-o", "page.html")
            Tags().feed((self.folder / "page.html").read_text())

    def test_markdown(self):
        for file in self.models():
            self.optgen("explain", file, "-o", "page.md")
            page = (self.folder / "page.md").read_text()
            bare = re.sub(
                r"(?ms)^((?:> )?)(```+|~~~+)[^\n]*\n(\1[^\n]*\n|>\n)*?\1\2$|^    [^\n]*|`[^`\n]+`|\\.", "", page
            )
            self.assertNotRegex(bare, r"<(script|img)|\]\(java")
        for picture in self.folder.glob("page-pictures/*"):
            Tags().feed(picture.read_text())
        self.assertIn("[kept](a?b=1&c=2)", page)


class Statements(Hostile):
    def test_a_model_touches_no_file(self):
        self.write("secret", "param p := 42;")
        before = sorted(os.listdir(self.folder))
        for statement in [
            *(f"{verb} 'hacked';" for verb in ("printf 'a' >", "printf 'a' >>", "display x >", "write", "solution")),
            *("shell 'touch hacked';", "option log_file 'hacked';", "option solver 'touch hacked'; solve;"),
            *(f"{verb} secret;" for verb in ("include", "model", "data", "commands", "load", "remove", "cd")),
            *("read p < secret;", "function system;", "table t {i in 1..2} OUT 'CSV' 'hacked': i;"),
        ]:
            with self.subTest(statement):
                model = f"param p default 1; var x >= p; minimize f: x; {statement}"
                done = self.optgen("solve", "-", "--json", stdin=model, exit=None)
                if done.returncode:
                    self.assertRegex(done.stderr, r"<stdin>:1:\d+: error")
                else:
                    self.assert_near(parse(done.stdout)["objective"], 1)
                self.assertNotIn("42", done.stderr)
                self.assertEqual(sorted(os.listdir(self.folder)), before)
