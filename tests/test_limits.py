"""Each limit refuses what lies past it, under a cap on memory, and can be raised."""

import gzip
import re

from support import OPTGEN, ROOT, SANITIZERS, Case

X = "var x; minimize f: (x - 1)^2"
LONG = "var x {1..100000} := 1; var s = sum {i in 1..100000} x[i]; "

# Each would take minutes or gigabytes if it were not refused.
HUGE = [
    ("members", "var x {1..1e9}; minimize f: x[1]^2;"),
    ("members", f"param p {{i in 0..1e12}} := if i then p[i-1] + 1; {X} + p[1e12];"),
    ("steps", X + " + sum {i in 1..1e6, j in 1..1e6} i * j;"),
    ("steps", X + " + sum {i in 1..2e3} sum {j in 1..2e3} sum {k in 1..2e3} i * j * k;"),
    ("steps", X + " + sum {i in 1..1e6, j in i..2e5} j;"),
    ("steps", f"param p default 0; for {{i in 1..1e6}} for {{j in 1..1e6}} let p := p + 1; {X};"),
    ("listed", X + " + card(setof {i in 1..3e4, j in 1..3e4} (i, j));"),
    ("listed", X + " + card(1..9e7 union 1e8..19e7);"),
    ("string", f"param s {{i in 0..60}} symbolic := if i then s[i-1] & s[i-1]; {X} + s[60];"),
    ("operations", "var x {1..1e4}; minimize f: sum {i in 1..1e4, j in 1..1e4} sin(x[i] * x[j]);"),
    ("nonzeros", LONG + "minimize f: exp(s);"),
    ("nonzeros", LONG + "minimize f: s * (s + x[1]);"),
    ("nonzeros", LONG + "c {i in 1..100000}: s * x[i] = i;"),
    ("nesting", "var x; minimize f: " + "sin(" * 5000 + "x" + ")" * 5000 + ";"),
]

CHAIN = "var x {1..9} := 1; minimize f: exp(sum {i in 1..9} (x[i] - i)^2 / 300);"
BOX = "var x {1..9} >= 0; minimize f: sum {i in 1..9} (x[i] - i)^2; c {i in 1..8}: x[i] + x[9] <= 9;"
PATH = "var a >= 0; var b >= 0; minimize f: a + b; s: a = 1; m: b - a = 0; t: -b = -1;"
THIRDS = "var x >= 0; var y >= 0; minimize f: x + y; c: 3^40 * x + 2 * y >= 1; d: x - y <= 3;"

# A limit, a value that the model passes, one that it does not, the model and its options.
SMALL = [
    ("memory", 10**6, 10**9, "var x {1..20000}; minimize f: sum {i in 1..20000} (x[i] - i)^2;"),
    ("file", 40, 100, CHAIN),
    ("tableau", 5, 50, THIRDS, "--exact"),
    ("digits", 15, 30, THIRDS.replace("3^40", "1e25"), "--exact"),
    ("fractions", 100, 10**6, THIRDS, "--exact"),
    ("nesting", 600, 1500, "var x := 1; minimize f: x^2 + " + "sin(" * 700 + "x" + ")" * 700 + ";"),
    ("string", 5, 6, X + " + length('abc' & 'def');"),
    ("members", 8, 9, CHAIN),
    ("listed", 4, 5, X + " + card({i in 1..9: i >= 5});"),
    ("steps", 50, 200, X + " + sum {i in 1..9, j in 1..9} i * j;"),
    ("operations", 20, 1000, CHAIN),
    ("nonzeros", 30, 1000, CHAIN),
    ("dense", 8, 9, CHAIN, "--method", "bfgs"),
    ("dictionary", 5, 50, BOX, "--method", "lemke"),
    ("all-pairs", 2, 4, PATH, "--method", "floyd-warshall"),
    (
        "events",
        2,
        3,
        "random d {1..3} ~ normal(0, 1); var x; minimize f: x;c: prob {i in 1..3} (d[i] <= x) >= 0.9;",
    ),
]


class Limits(Case):
    def capped(self, model):
        """The sanitizers reserve more address space than any cap allows."""
        cap = "" if SANITIZERS else "ulimit -v 2097152; "
        words = ["sh", "-c", cap + 'exec "$0" solve - --limit memory=2e10', OPTGEN]
        return self.run_program(*words, stdin=model, exit=1).stderr

    def test_what_is_too_large_is_refused_before_it_is_built(self):
        for limit, model in HUGE:
            with self.subTest(model[:80]):
                self.assertIn(f"--limit {limit}=N raises", self.capped(model))

    def test_memory_is_what_the_process_can_have(self):
        cap = "export OPTGEN_LIMITS=memory=1.024e9" if SANITIZERS else "ulimit -v 1000000"
        done = self.run_program(
            *["sh", "-c", cap + '; exec "$0" solve -', OPTGEN],
            stdin="var x {1..9e7}; minimize f: x[1]^2;",
            exit=1,
        )
        self.assertRegex(done.stderr, r"<stdin>:1:5: error: .* memory .* the limit is 1.02 GB")

    def test_each_limit_can_be_set(self):
        for limit, low, high, model, *options in SMALL:
            with self.subTest(limit):
                words = ["solve", "-", *options, "--limit"]
                refusal = self.optgen(*words, f"{limit}={low}", stdin=model, exit=1)
                self.assertIn(f"--limit {limit}=", refusal.stderr)
                self.optgen(*words, f"{limit}={high}", stdin=model)

    def test_generated_size(self):
        self.write("m.opt", CHAIN)
        self.assertIn("m.c would have", self.optgen("m.opt", "--limit", "code=50000", exit=1).stderr)
        self.assertEqual(list(self.folder.glob("m.[ch]")), [])

    def test_a_packed_file_is_counted_before_it_is_kept(self):
        comment = gzip.compress(b"#" + b" " * (1 << 24))
        self.write("m.opt.gz", comment * 9 + gzip.compress(f"\n{X};".encode()))
        self.optgen("solve", "m.opt.gz")
        words = ["solve", "m.opt.gz", "--limit", "file=1.4e8"]
        self.assertIn("m.opt.gz has too many bytes", self.optgen(*words, exit=1).stderr)

    def test_the_nodes_of_a_graph_file(self):
        self.write("g.gr", "p sp 2000000000 0\n")
        self.assertIn("g.gr:1:6: error: these are too many nodes", self.optgen("solve", "g.gr", exit=1).stderr)

    def test_the_environment_sets_limits_and_the_command_line_overrules_it(self):
        self.environment["OPTGEN_LIMITS"] = "steps=1e6,members=8"
        self.assertIn("limit is 8", self.optgen("solve", "-", stdin=CHAIN, exit=1).stderr)
        self.optgen("solve", "-", "--limit", "members=9", stdin=CHAIN)

    def test_bad_settings(self):
        for setting, message in [
            ("member=5", "there is no limit 'member'"),
            ("members", "as in members=1e9"),
            ("members=many", "not 'many'"),
            ("nesting=1e6", "from 1 to 6000"),
        ]:
            done = self.optgen("solve", "-", "--limit", setting, stdin=CHAIN, exit=2)
            self.assertIn(message, done.stderr)

    def test_the_manual_states_each_limit(self):
        said = self.optgen("solve", "-", "--limit", "?=1", stdin="", exit=2).stderr
        names = re.search("there are (.*)", said)[1].split(", ")
        stated = re.findall(r"^\| `([a-z-]+)` \|", (ROOT / "docs/limits.md").read_text(), re.M)
        self.assertEqual(stated, names)

    def test_one_dear_turn_is_not_taken_for_the_pace_of_a_loop(self):
        model = """param mean {j in 1..100} := sum {t in 1..8000} t * j / 8000;
            var x; minimize f: x^2 + sum {i in 1..3000, j in 1..100} if i <= 2 then mean[j];"""
        answer = self.solve(model, "--limit", "steps=2e6")
        self.assert_near(answer, {"objective": 2 * 4000.5 * 5050})

    def test_a_search_that_stops_early_is_not_charged_for_all_members(self):
        for claim in "{i in 1..1e6, j in 1..1e6} i + j >= 2", "{i in 1..1e6} (sum {j in 1..1e6} (i + j) >= 2)":
            self.assert_near(self.solve(f"{X} + (if exists {claim} then 3);"), {"objective": 3})

    def test_a_linear_program_that_is_too_large_is_not_called_nonlinear(self):
        model = "var x {1..30} >= 0; minimize f: x[1]; c {i in 1..10}: sum {j in 1..30} (i + j) * x[j] >= 1;"
        done = self.optgen("solve", "-", "--method", "simplex", "--limit", "nonzeros=1000", stdin=model, exit=1)
        self.assertIn("--limit nonzeros=", done.stderr)


class Work(Case):
    """Common ways of writing must take steps in proportion to the model, not to its square."""

    def value(self, declarations, expression):
        model = f"param n := 2000; {declarations} {X} + {expression};"
        return self.solve(model, "--limit", "steps=50000")["objective"]

    def test_a_sum_that_uses_no_outer_index_is_computed_once(self):
        self.assert_near(self.value("", "sum {i in 1..n} i / sum {j in 1..n} j"), 1)

    def test_a_condition_on_membership_reads_only_the_members(self):
        arcs = "set V := 1..n; set E := setof {i in V, k in {3, 1}} (i, (i + k) mod n + 1);"
        near = "set N {v in V} := {v mod n + 1, 1};"
        self.assert_near(self.value(arcs, "sum {v in V, i in V: (i, v) in E} i"), 2000 * 2001)
        self.assert_near(self.value(arcs + near, "sum {v in V, i in V: i in N[v]} 1"), 3999)
        first = "sum {v in 1..5} first({i in V: (v, i) in E and i > 3})"
        self.assert_near(self.value(arcs, first), 5 + 4 + 5 + 6 + 7)

    def test_a_recursion_may_use_such_a_condition(self):
        depth = """set V := 1..n; set E := setof {i in 3..n, k in 1..2} (i - k, i);
            param d {v in V} := if v > 2 then 1 + min {u in V: (u, v) in E} d[u];"""
        self.assert_near(self.value(depth, "d[n]"), 999)

    def test_a_set_grows_by_unions_and_its_earlier_states_stay(self):
        grown = """set S default {}; set T; set U;
            for {i in 1..n} {let S := S union {i}; if i = 11 then let T := S;}
            let U := T union {-1, 3};"""
        sizes = "1e6 * card(S) + 1e3 * card(T) + card(U) + (if 12 in T union U then 0.5)"
        self.assertEqual(self.value(grown, sizes), 2000_011_012)

    def test_the_middle_of_a_chain_is_evaluated_once(self):
        self.assert_near(self.value("", "(0 < " * 40 + "1" + " < 5)" * 40), 1)
