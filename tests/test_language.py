"""What the language's forms mean, read off the values that `derive` and `solve` report."""

import gzip
import math

from support import Case, parse

PRELUDE = """
set S := 1..10 by 3; set T ordered := {'a', 'b', 'c'}; set P := {(1, 'a'), (2, 'b'), (2, 'c')};
set Below {i in 1..3} := 1..i;
param fib {i in 0..20} := if i < 2 then i else fib[i-1] + fib[i-2];
param A {1..2, T} := [[1, 2, 3], [4, 5, 6]]; param name symbolic := 'b'; param wide := 3;
"""

VALUES = {
    "-2^2": -4, "2^3^2": 512, "2**-1": 0.5, "7 div 2": 3, "-7 mod 3": 2, "3 less 5": 0,
    "7 mod 0": 7, "ord(prev(last(T)))": 2,
    "1.5D-3": 0.0015, "8 / 4 / 2": 1, "if 1 > 2 then 5": 0, "round(2.567, 1)": 2.6,
    "trunc(-2.7) + floor(-2.7) + ceil(2.2)": -2, "atan2(1, -1)": 0.75 * math.pi,
    "normcdf(-10) * 1e24": 7.619853024160527, "erf(0.5)": math.erf(0.5), "min(3, 1, 2)": 1,
    "sum {i in S} i + 1": 23, "prod {i in 1..5} i": 120, "max {i in S: i < 9} i": 7,
    "card(S union 1..3)": 6, "card(S inter 1..4)": 2, "card(S diff {1})": 3,
    "card(S symdiff 1..4)": 4, "card(S cross T)": 12, "card(setof {(i, t) in P} i)": 2,
    "sum {(2, t) in P} A[2, t]": 11, "card(Below[2])": 2, "fib[20]": 6765, "A[1, name]": 2,
    "A[1, next(first(T), T)] + A[2, prev(last(T), T)]": 7, "ord('c', T)": 3,
    "if forall {i in S} i > 0 and not exists {i in S} i = 2 then 1": 1,
    "if {1, 4} within S and (2, 'a') not in P then 1": 1, "if 1e300 < Infinity then 1": 1,
    "card({i in 1..100, j in 1..100: i - wide <= j < min(i + 2, 90)})": 444,
    "card({i in 1..50, j in 1..50: j = 2 * i or j = 1})": 75,
    "card({j in 1..100: j > 200})": 0, "card({j in 1..100: 2.5 <= j and j <= 4.5})": 2,
    "'12' * 2 + substr('a1.5', 2)": 25.5, "length('' & 0.1 * 3)": 3,
    "str2time('2000-03-01 01:02:03', '%Y-%m-%d %H:%M:%S')": 951872523,
    "str2time('2 January 70 01:00+01:00', '%d %b %y %H:%M%z')": 86400,
    "0 + time2str(951872523, '%Y%j%w')": 20000613, "if gmtime() > 1.7e9 then 1": 1,
    "if time2str(str2time('987', '%Y'), '%F %a%%') = '0987-01-01 Mon%' then 1": 1,
    "sum {i in 1..3} i * Irand224()": 7112045 + 2 * 3831487 + 3 * 13420418,
}  # fmt: skip

TRANSPORT = """
set FROM; set TO; param supply {FROM}; param need {TO}; param cost {FROM, TO};
var ship {FROM, TO} >= 0;
minimize bill: sum {f in FROM, t in TO} cost[f,t] * ship[f,t];
leave {f in FROM}: sum {t in TO} ship[f,t] <= supply[f];
arrive {t in TO}: sum {f in FROM} ship[f,t] >= need[t];
"""
PLACES = "param : FROM : supply := Oslo 5 Győr 9; set TO := 1 2; param need := 1 4, 2 6;"


class Language(Case):
    def test_expressions(self):
        for text, value in VALUES.items():
            with self.subTest(text):
                self.assert_near(self.derive(f"{PRELUDE} var x; minimize f: {text};")["objective"], value, 1e-12)

    def test_ways_to_give_a_table(self):
        for cost in [
            "param cost := Oslo 1 1  Oslo 2 2  Győr 1 4  Győr 2 3;",
            "param cost : 1 2 := Oslo 1 2  Győr 4 3;",
            "param cost (tr) : Oslo Győr := 1 1 4  2 2 3;",
            "param cost := [Oslo, *] 1 1 2 2  [Győr, *] 1 4 2 3;",
            "param cost default 3 : 1 2 := Oslo 1 2  Győr 4 .;",
        ]:
            with self.subTest(cost):
                answer = self.solve(TRANSPORT, self.write("d.dat", PLACES + cost))
                self.assert_near(answer, {"objective": 21, "variables": {"ship[Oslo,1]": 4, "ship[Győr,2]": 5}})

    def test_a_data_file_replaces_the_sample_data_or_adds_to_it(self):
        model = """param a {1..2} default 0; param b default 0; param c default 0;
                   var x; s.t. sum_up: x = a[1] + a[2] + b + c; data; param a := 1 1; param b := 10;"""
        for data, wanted in [("param c := 100;", 111), ("param c := 100; param a := 2 5;", 105)]:
            self.assert_near(self.solve(model, self.write("d.dat", data))["variables"]["x"], wanted)

    def test_a_model_that_only_prints(self):
        self.assert_near(self.solve("param p := 1; display p;"), {"status": "solved"})

    def test_random_data_is_drawn_once(self):
        answer = self.derive("""param a := Uniform(1, 2); var x; let x := a; display _varname, x.lb, a;
                                display {i in 1..2} (a, i) >> out; minimize f: x - a;""")
        self.assertEqual(answer["objective"], 0)

    def test_bad_times(self):
        for text, message in [
            ("str2time('2023-02-29', '%Y-%m-%d')", "not a day of the calendar"),
            ("str2time('13', '%m')", "not a time in the format"),
            ("str2time('', 'a%%')", "not a time in the format"),
            ("time2str(0, '%')", "must be followed by"),
            ("time2str(1e300, '%Y')", "outside the years"),
        ]:
            self.assertIn(message, self.optgen("derive", "-", stdin=f"var x; minimize f: {text};", exit=1).stderr)

    def test_commands(self):
        answer = self.solve("""
            param n default 1; var x {1..2}; var y; var z;
            minimize f: sum {i in 1..2} (x[i] - n)^2 + (y - 9)^2 + (z - 1)^2;
            s.t. low := 0.5: y <= 2; s.t. lower: y <= 1;
            let n := 4; fix x[1] := 3; fix z := 7; unfix z; drop lower;
            option solver any; solve; display x; printf "%d;", n; for {i in 1..2} { display i; } end;
        """)
        self.assert_near(answer["variables"], {"x[1]": 3, "x[2]": 4, "y": 2, "z": 1})

    def test_settings(self):
        model = """param n default 2; input v {1..n} default 1; param twice := 2 * v[1]; param k := 1;
                   var x {1..n}; minimize f: sum {i in 1..n} (x[i] - k * v[i] - twice)^2;"""
        for options, wanted in [
            ([], {"x[2]": 3}),
            (["--set", "v=[2,5]"], {"x[1]": 6, "x[2]": 9}),
            (["--set", "n=3", "--set", "v[3]=-1"], {"x[3]": 1}),
            (["--input", "k", "--set", "k=5"], {"x[1]": 7}),
        ]:
            self.assert_near(self.solve(model, *options)["variables"], wanted)

    def test_named_expressions_in_any_order(self):
        answer = self.solve("""
            var x := 1; var a {i in 1..3} = if i = 1 then x else b[i-1] + 1; var b {i in 1..3} = 2 * a[i];
            s.t. c: b[3] = 22;""")
        self.assert_near(answer, {"status": "solved", "variables": {"x": 2}, "expressions": {"a[2]": 5}})

    def test_two_deep_recursions_may_use_each_other(self):
        answer = self.solve("""
            var x;
            var a {i in 0..200} = if i = 0 then x else 0.5 * b[i-1] + 0.5 * a[i-1];
            var b {i in 0..200} = if i = 0 then x else 0.5 * a[i-1] + 0.5 * b[i-1];
            minimize f: (a[200] - 1)^2;""")
        self.assert_near(answer["variables"], {"x": 1})

    def test_a_default_may_use_later_inputs(self):
        answer = self.solve("""
            input a {i in 1..3} default if i < 3 then 1 + max(a[i+1], 0) else 5;
            var x; minimize f: (x - a[1])^2;""")
        self.assert_near(answer["variables"], {"x": 7})

    def test_files_as_they_are_saved(self):
        text = "# Árvíztűrő\nvar x;\nminimize f: (x - 3)^2;"
        for name, content in [
            ("crlf.opt", text.replace("\n", "\r\n").encode()),
            ("bom.opt", text.encode("utf-8-sig")),
            ("wide.opt", text.encode("utf-16")),
            ("packed.opt.gz", gzip.compress(text.encode())),
            ("page.md", f"Prose; var y.\n\n```c\nint x;\n```\n\n> ```opt\n> var z;\n> ```\n\n```opt\n{text}\n```\n"),
        ]:
            with self.subTest(name):
                answer = parse(self.optgen("solve", self.write(name, content), "--json").stdout)
                self.assert_near(answer["variables"], {"x": 3})
