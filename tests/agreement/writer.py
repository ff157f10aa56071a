"""A problem as the text of a model, written out or with sets and tables."""

from dataclasses import dataclass
from math import inf

from .functions import Function
from .problem import Row


@dataclass
class Model:
    text: str
    settings: list  # the --set options without which it is another model
    variables: list  # the names, in the problem's order
    rows: list


def number(value):
    """Fifteen digits undo the rounding of a change of units."""
    if isinstance(value, list):
        return f"[{', '.join(map(number, value))}]"
    return f"{value + 0:.15g}".replace("inf", "Infinity")


def relation(body, lower, upper, spell=number):
    if lower == upper:
        return f"{body} = {spell(upper)}"
    if lower == -inf:
        return f"{body} <= {spell(upper)}"
    return f"{body} >= {spell(lower)}" if upper == inf else f"{spell(lower)} <= {body} <= {spell(upper)}"


class WrittenOut:
    """A statement for each variable and row. Some numbers are inputs, and some arguments have names."""

    def __init__(self, rng, p):
        self.rng, self.p, self.lines, self.settings = rng, p, [], []
        self.input_share, self.named_share = rng.choice([0, 0, 0.3]), rng.choice([0, 0.5])
        self.names, self.row_names = [""] * len(p.variables), [""] * len(p.rows)

    def datum(self, value):
        if abs(value) == inf or self.rng.random() >= self.input_share:
            return number(value)
        name = f"p{len(self.lines)}"
        self.lines.append(f"input {name} default {number(value)};")
        return name

    def linear(self, f, unit, spell=number):
        slopes = [(a * unit / self.p.variables[j].unit, self.names[j]) for j, a in f.linear.items()]
        return [name if a == 1 else f"{spell(a)} * {name}" for a, name in slopes]

    def argument(self, f):
        text = self.function(f, 1)
        if text in self.names:
            return text
        if self.rng.random() >= self.named_share:
            return f"({text})"
        name = f"e{len(self.lines)}"
        self.lines.append(f"var {name} = {text};")
        return name

    def function(self, f, unit, spell=number):
        parts = self.linear(f, unit, spell)
        for weight, shape, arguments in f.terms:
            parts.append(f"{number(weight * unit)} * {shape.text.format(*map(self.argument, arguments))}")
        parts += [number(f.constant * unit)] if f.constant else []
        return " + ".join(parts or [f"0 * {self.names[0]}"]).replace("+ -", "- ")

    def condition(self, c):
        if isinstance(c, Row):
            return relation(self.function(c.body, 1), c.lower, c.upper)
        parts = [f"({self.condition(part)})" for part in c[1:]]
        return f"not {parts[0]}" if c[0] == "not" else f" {c[0]} ".join(parts)

    def declare_variables(self):
        for j, v in enumerate(self.p.variables):
            self.names[j], words = f"x{j}", ["integer"] * v.is_whole
            if not self.p.has_pairs():
                words += [f"{s} {number(b * v.unit)}" for s, b in ((">=", v.lower), ("<=", v.upper)) if abs(b) < inf]
            words += [] if v.start is None else [f":= {number(v.start * v.unit)}"]
            self.lines.append(f"var x{j} {', '.join(words)};")

    def row_text(self, i, row):
        if row.partner is not None:
            v, body = self.p.variables[row.partner], self.function(row.body, row.unit, self.datum)
            if (v.lower, v.upper) == (0, inf):
                return f"{self.names[row.partner]} >= 0 complements {body} >= 0"
            ends = number(v.lower * v.unit), number(v.upper * v.unit)
            return f"{ends[0]} <= {self.names[row.partner]} <= {ends[1]} complements {body}"
        if not self.p.objective and row.lower == row.upper and row.body.linear.get(i) == 1 == row.unit:
            rest = Function({i: 1}, row.upper) - row.body  # as fixed-point wants it
            return f"{self.function(Function({i: 1}), 1)} = {self.function(rest, 1)}"
        body = self.function(row.body, row.unit, self.datum)
        return relation(body, row.lower * row.unit, row.upper * row.unit, self.datum)

    def declare_rows(self):
        for i, row in enumerate(self.p.rows):
            if not self.row_names[i]:
                self.row_names[i] = f"c{i}"
                self.lines.append(f"s.t. c{i}: {self.row_text(i, row)};")

    def objective(self, unit):
        return self.function(self.p.objective, unit, self.datum)

    def model(self):
        p = self.p
        self.declare_variables()
        if p.objective:
            text = self.objective(-p.unit if p.maximizes else p.unit)
            self.lines.append(f"{'maximize' if p.maximizes else 'minimize'} f: {text};")
        self.declare_rows()
        for k, condition in enumerate(p.conditions):
            self.lines.append(f"s.t. rule{k}: {self.condition(condition)};")
        return Model("\n".join(self.lines) + "\n", self.settings, self.names, self.row_names)


class Indexed(WrittenOut):
    """Families of variables and of linear rows, over tables. Costs and right sides may be set at run time."""

    def table(self, name, over, values, may_be_set=False):
        kind = "input" if may_be_set and self.rng.random() < self.input_share * 2 else "param"
        if kind == "input" and not isinstance(values[0], list):
            self.settings += ["--set", f"{name}={number(values)}"]
            values = [1] * len(values)
        self.lines.append(f"{kind} {name} {{{over}}} default {number(values)};")

    def declare_variables(self):
        p, self.families = self.p, {}
        for j, v in enumerate(p.variables):
            self.families.setdefault("z" if v.is_whole else "x", []).append(j)
        for name, members in self.families.items():
            over, chosen = name.upper(), [p.variables[j] for j in members]
            self.lines.append(f"set {over} := {{{', '.join(repr(f'v{j}') for j in members)}}};")
            self.table(f"{name}_low", over, [v.lower * v.unit for v in chosen])
            self.table(f"{name}_high", over, [v.upper * v.unit for v in chosen])
            words = ["integer"] * (name == "z") + [f">= {name}_low[j], <= {name}_high[j]"] * (not p.has_pairs())
            self.lines.append(f"var {name} {{j in {over}}} {', '.join(words)};")
            for j, v in zip(members, chosen, strict=True):
                self.names[j] = f"{name}['v{j}']"
                self.lines += [] if v.start is None else [f"let {self.names[j]} := {number(v.start * v.unit)};"]

    def slopes(self, f, unit, members):
        return [f.linear.get(j, 0) * unit / self.p.variables[j].unit for j in members]

    def objective(self, unit):
        f, sums = self.p.objective, []
        for name, members in self.families.items() if f.linear else []:
            self.table(f"{name}_cost", name.upper(), self.slopes(f, unit, members), True)
            sums.append(f"sum {{j in {name.upper()}}} {name}_cost[j] * {name}[j]")
        return " + ".join([*sums, self.function(Function({}, f.constant, f.terms), unit)])

    def declare_family(self, family, places):
        rows, over, sums = [self.p.rows[i] for i in places], family.upper(), []
        self.lines.append(f"set {over} := 1..{len(rows)};")
        for name, members in self.families.items():
            matrix = [self.slopes(row.body, row.unit, members) for row in rows]
            self.table(f"{family}_{name}", f"{over}, {name.upper()}", matrix, self.rng.random() < 0.4)
            sums.append(f"sum {{j in {name.upper()}}} {family}_{name}[i,j] * {name}[j]")
        body = " + ".join(sums)
        floors = [(row.lower - row.body.constant) * row.unit for row in rows]
        self.table(f"{family}_low", over, floors, family != "range")
        if family == "range":
            self.table("range_high", over, [(row.upper - row.body.constant) * row.unit for row in rows])
        sides = {"equal": "{} = equal_low[i]", "above": "{} >= above_low[i]"}
        text = sides.get(family, "range_low[i] <= {} <= range_high[i]").format(body)
        self.lines.append(f"subject to {family} {{i in {over}}}: {text};")
        for k, i in enumerate(places):
            self.row_names[i] = f"{family}[{k + 1}]"

    def declare_rows(self):
        families = {}
        for i, row in enumerate(self.p.rows):
            if not row.body.terms and row.partner is None:
                is_floor = row.lower > -inf and row.upper == inf
                family = "equal" if row.lower == row.upper else "above" if is_floor else "range"
                families.setdefault(family, []).append(i)
        for family, places in families.items():
            self.declare_family(family, places)
        super().declare_rows()


def write(rng, p):
    model = rng.choice([WrittenOut, Indexed])(rng, p).model()
    model.variables = [name.replace("'", "") for name in model.variables]
    return model
