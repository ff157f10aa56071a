"""Generated derivatives against an independent method, and the places where naive rules give NaN."""

import os
import random

from random_models import RandomModel, total
from support import Case

SEEDS = int(os.environ.get("OPTGEN_SEEDS", "150"))

PRINT_HESSIAN = r"""
#include "m.h"
#include <stdio.h>
int main(void) {
    static m_workspace work;
    static double x[M_VARIABLES], weights[M_CONSTRAINTS], entries[M_HESSIAN_ENTRIES + 1];
    static int row[M_HESSIAN_ENTRIES + 1], column[M_HESSIAN_ENTRIES + 1];
    m_init(&work, NULL);
    m_bounds(&work, NULL, NULL, x, NULL, NULL);
    for (int i = 0; i < M_CONSTRAINTS; i++) weights[i] = 1;
    m_hessian(&work, x, 1, weights, entries);
    m_hessian_sparsity(&work, row, column);
    for (int p = 0; p < M_HESSIAN_ENTRIES; p++) printf("%d %d %.17g\n", row[p], column[p], entries[p]);
    return 0;
}
"""


class Derivatives(Case):
    def test_random_models(self):
        for seed in range(SEEDS):
            model = RandomModel(random.Random(seed))
            f, names = model.objective, model.variables
            wanted = {
                "objective": f.value,
                "gradient": {i: f.gradient.get(i, 0) for i in names},
                "hessian": {i: {j: f.hessian.get((i, j), 0) for j in names} for i in names},
                "constraints": {name: row.value for name, row in model.rows.items()},
                "jacobian": {name: {j: row.gradient.get(j, 0) for j in names} for name, row in model.rows.items()},
            }
            with self.subTest(seed=seed):
                self.assert_near(self.derive(model.text), wanted, 1e-8)

    def test_lagrangian_hessian_of_vendored_code(self):
        self.need("tcc")
        for seed in range(SEEDS // 2):
            model = RandomModel(random.Random(1000 + seed))
            with self.subTest(seed=seed):
                self.optgen(self.write("m.opt", model.text))
                self.run_program("tcc", "-Wall", "-Werror", "m.c", self.write("h.c", PRINT_HESSIAN), "-lm", "-o", "h")
                lines = (line.split() for line in self.run_program("./h").stdout.splitlines())
                got = {(int(i), int(j)): float(value) for i, j, value in lines}
                wanted = total("", [model.objective, *model.rows.values()]).hessian
                for i, a in enumerate(model.variables):
                    for j, b in enumerate(model.variables[: i + 1]):
                        self.assert_near(got.get((i, j), 0), wanted.get((a, b), 0), 1e-8, f"{a} {b}")

    def test_no_needless_nan(self):
        for formula, start, wanted in [
            ("x^p", -3, (9, -6, 2)),
            ("x^(p - 1)", 0, (0, 1, 0)),
            ("x^(p - 2)", 0, (1, 0, 0)),
            ("sum {k in 0..30} x^k", 0, (1, 1, 2)),
            ("x^2.5", 0, (0, 0, 0)),
            ("if x > 0 then x * log(x) else x^2", -1, (1, -2, 2)),
            ("if x > 0 then sqrt(x) else 3 * x", 0, (0, 3, 0)),
        ]:
            with self.subTest(formula):
                got = self.derive(f"input p default 2; var x := {start}; minimize f: {formula};")
                self.assertEqual((got["objective"], got["gradient"]["x"], got["hessian"]["x"]["x"]), wanted)

    def test_sparsity_is_exact(self):
        got = self.derive("""input p default 0; var x {1..200};
            minimize f: sum {i in 2..200} x[i] * x[i-1] + 0 * x[1] * x[9] + p * x[1] * x[5];""")
        self.assertEqual(got["hessian"]["x[1]"], {"x[2]": 1, "x[5]": 0})

    def test_formulas(self):
        model = "var x := 4; var y >= 0, := 3; minimize f: x^2 * y; s.t. c: exp(y) <= x;"
        text = self.optgen("derive", "-", "--at", "y=0", stdin=model).stdout
        for line in ["d f / d y = x^2   -> 16", "d c / d y = exp(y)   -> 1", "d2 f / d y d x = 2 * x   -> 8"]:
            self.assertIn(line, text)
        self.assertRegex(text, r"z\.y = d L / d y = .* -> 16 - y\.c\n")
        self.assertIn("c <= 0,  y.c <= 0", text)
