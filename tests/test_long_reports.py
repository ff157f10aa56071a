"""The time of a report grows as its model does, and long chains of named expressions need no deep stack."""

import resource

from support import OPTGEN, Case, parse

ROWS = """param n; var x {1..n} >= 0;
minimize f: sum {i in 1..n} x[i];
c {i in 2..n}: x[i-1] + 2 * x[i] >= 1;"""
CHAIN = """param n; var x in [0, 1]; var y in [0, 1];
var e {i in 0..n} = if i = 0 then x else e[i-1] + y;
maximize f: e[n];"""


class LongReports(Case):
    def timed(self, *words):
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        output = self.optgen(*words).stdout
        return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before, output

    def at_ten_times(self, size, words_for):
        """Quadratic growth would take a hundred times as long."""
        (short, _), (long, output) = self.timed(*words_for(size)), self.timed(*words_for(10 * size))
        self.assertLess(long, 30 * short + 0.5)
        return output

    def test_a_jacobian_with_many_rows(self):
        self.write("rows.opt", ROWS)
        output = self.at_ten_times(3000, lambda n: ["derive", "rows.opt", "--set", f"n={n}"])
        self.assertIn(f"  d c[13] / d x[13] = 2\n  ... {2 * 29999 - 24} more;", output)
        output = self.at_ten_times(2000, lambda n: ["derive", "rows.opt", "--set", f"n={n}", "--all"])
        self.assertIn("d c[20000] / d x[20000] = 2\n", output)

    def test_exact_values_of_a_chain(self):
        self.write("chain.opt", CHAIN)
        output = self.at_ten_times(1000, lambda n: ["solve", "chain.opt", "--set", f"n={n}", "--exact", "--json"])
        self.assertEqual(parse(output)["exact"]["expressions"]["e[9998]"], "9999")

    def test_a_long_comment(self):
        def explain(lines):
            comment = "# a remark that is too long to have been broken on purpose\n" * lines
            return ["explain", self.write("long.opt", f"# short\n{comment}var x; minimize f: x^2;"), "-o", "long.md"]

        self.optgen(*explain(2))
        self.assertRegex((self.folder / "long.md").read_text(), "short +a remark.*purpose a remark")
        self.at_ten_times(2000, explain)

    def test_a_deep_chain_on_a_small_stack(self):
        self.write("chain.opt", CHAIN)
        for command, words in (
            ("derive", "d f / d y = 30000"),
            ("check", "an optimum exists: yes"),
            ("explain", "wrote"),
        ):
            limited = ["sh", "-c", 'ulimit -s 1024 && exec "$@"', "sh", OPTGEN]
            done = self.run_program(*limited, command, "chain.opt", "--set", "n=30000")
            self.assertIn(words, done.stdout + done.stderr)
