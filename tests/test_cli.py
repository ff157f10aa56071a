"""The command line: options, exit codes, text for people, and files that must not be lost."""

import os
import pty
import signal
import subprocess

from support import EXAMPLES, OPTGEN, Case, parse

HS071 = EXAMPLES / "hs071.opt"
ENDLESS = "var x {1..2000} := 1; minimize f: sum {i in 1..2000} (sin(x[i]) - x[i] / (1.5 + i));"


class CommandLine(Case):
    def test_bad_commands(self):
        for words, message in [
            ([], "no model was given"),
            (["slove", HS071], "did you mean 'solve'?"),
            (["solve", HS071, "--jsno"], "did you mean '--json'?"),
            (["solve", HS071, "--tol"], "needs a value"),
            (["solve", HS071, "--tol", "small"], "between 0 and 1"),
            (["solve", HS071, "--max-iter", "1.5"], "a whole number"),
            (["solve", HS071, "--time-limit", "-1"], "a number of seconds"),
            (["solve", HS071, "--json=1"], "takes no value"),
            (["solve", HS071, "--main"], "does not go with 'solve'"),
            (["solve", HS071, "--method", "magic"], "no method 'magic'"),
            (["solve", HS071, "--format", "doc"], "--format takes"),
            (["solve", HS071, "--set", "y=1"], "'y' is not declared"),
            (["solve", HS071, "--set", "x"], "expected a setting"),
            (["solve", HS071, "--input", "x"], "only a numeric parameter"),
            (["derive", EXAMPLES / "beam.opt", "--at", "points=3"], "give it with --set"),
            ([HS071, "--name", "a-b"], "'a_b' can"),
        ]:
            with self.subTest(words):
                self.assertIn(message, self.optgen(*words, exit=2).stderr)

    def test_help_example_works(self):
        model = self.optgen("--help").stdout.split("echo '")[1].split("'")[0]
        self.assertEqual(self.solve(model)["status"], "optimal")
        self.assertRegex(self.optgen("--version").stdout, r"^optgen \d+\.\d+\.\d+\n$")
        self.assertIn("ipm", parse(self.optgen("methods", "--json").stdout))

    def test_tables(self):
        model = """var x {i in 1..40} >= 0; var m {1..2, {'a', 'b'}};
            minimize f: sum {i in 1..40} (x[i] + 1)^2 + sum {i in 1..2} ((m[i,'a'] - i)^2 + (m[i,'b'] - 7)^2);"""
        text = self.optgen("solve", "-", stdin=model).stdout
        self.assertRegex(text, r"^optimal: f = 40(\.0+\d)? \(a global minimum\)")
        self.assertRegex(text, r"\nx\[1\] +0 +0 +2\n(.*\n)+\.\.\. 25 more\n(.*\n)+x\[40\]")
        self.assertIn("\nm   a   b\n1   1   7\n2   2   7\n", text)
        self.assertIn("x[20]", self.optgen("solve", "-", "--all", stdin=model).stdout)

    def test_the_verdict_claims_only_what_was_shown(self):
        for model, options, claim in (
            ("var x := 2; maximize f: -cosh(x);", [], "a global maximum"),
            ("var x := 1; var y := 1; minimize f: cos(x) + y^2;", [], "a stationary point"),
            ("var x in [-1, 2]; minimize f: abs(sin(x));", ["--method", "golden"], "the best point found"),
            ("var x integer in [0, 5]; minimize f: sin(x);", [], "the best point found"),
        ):
            self.assertIn(f" ({claim})\n", self.optgen("solve", "-", *options, stdin=model).stdout)

    def test_trace(self):
        answer = parse(self.optgen("solve", HS071, "--trace", "--json").stdout)
        self.assertEqual(len(answer["trace"]), answer["iterations"] + 1)
        self.assert_near(answer["trace"][-1]["f"], answer["objective"])
        self.assertEqual([round(x) for x in answer["trace"][0]["x"]], [1, 5, 5, 1])
        self.assertRegex(self.optgen("solve", HS071, "--trace").stdout, r"objective +primal.*x\[4\]\n +0 +16\.1")

    def test_limits(self):
        self.assert_near(self.solve(ENDLESS, "--max-iter", "3", exit=4), {"status": "iteration_limit", "iterations": 3})
        self.assertEqual(self.solve(ENDLESS, "--time-limit", "0", exit=4)["status"], "time_limit")

    def test_progress_line_and_interrupt(self):
        ours, theirs = pty.openpty()
        words = [OPTGEN, "solve", EXAMPLES / "beam.opt", "--set", "points=40000", "--json"]
        with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=theirs) as process:
            os.close(theirs)
            shown = b""
            while b"Ctrl-C stops" not in shown:  # the line may come in pieces; reading fails at the end
                shown += os.read(ours, 1000)
            process.send_signal(signal.SIGINT)
            answer = parse(process.communicate()[0])
        os.close(ours)
        self.assertEqual((answer["status"], process.returncode), ("interrupted", 4))
        self.assertEqual(len(answer["variables"]), 120003)

    def test_only_generated_files_are_replaced(self):
        own = self.write("hs071.c", "int precious;")
        self.assertIn("optgen did not write it", self.optgen(HS071, exit=1).stderr)
        self.assertEqual((own.read_text(), os.listdir(self.folder)), ("int precious;", ["hs071.c"]))
        self.optgen(HS071, "--force")
        self.assertEqual(parse(self.optgen(HS071, "--json").stdout), {"files": ["hs071.h", "hs071.c"]})
        self.assertIn("cannot make the folder", self.optgen(HS071, "-o", "hs071.c/below", exit=1).stderr)

    def test_full_disk(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([OPTGEN, "solve", HS071], stdout=full, stderr=subprocess.PIPE, text=True)
        self.assertEqual((done.returncode, "cannot write the answer" in done.stderr), (1, True))

    def test_cache(self):
        counter = self.write("count", '#!/bin/sh\necho >> calls\nexec cc "$@" -O0\n')
        counter.chmod(0o755)
        self.environment["CC"] = str(counter)
        for aim in (1, 2):
            answer = self.solve("input a; var x; minimize f: (x - a)^2;", "--cc", "--set", f"a={aim}")
            self.assert_near(answer["variables"], {"x": aim})
        self.assertEqual((self.folder / "calls").read_text(), "\n")
        for compiler, message in [("no-such-compiler", "cannot run the compiler"), ("false", "failed on")]:
            self.environment["CC"] = compiler
            self.assertIn(message, self.optgen("solve", HS071, "--cc", exit=1).stderr)
        (self.folder / "cache").chmod(0o777)
        self.assertIn("written by other users", self.optgen("solve", HS071, "--cc", exit=1).stderr)
