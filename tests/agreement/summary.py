"""Counts of results, as tables."""

from collections import Counter, defaultdict

from .judge import COARSE, RIGHT, UNANSWERED, WRONG

COLUMNS = ["optimal", "infeasible", "unbounded", COARSE, UNANSWERED, WRONG]
SAME_COLUMN = {"solved": "optimal", "not_attained": "unbounded"}


class Summary:
    def __init__(self):
        self.seeds, self.grades = 0, Counter()
        self.tables = {heading: defaultdict(Counter) for heading in ("kind", "form", "way", "method")}

    def add(self, results):
        self.seeds += 1
        for result in results:
            self.grades[result.grade] += 1
            column = SAME_COLUMN.get(result.status, result.status) if result.grade == RIGHT else result.grade
            for heading, table in self.tables.items():
                table[getattr(result, heading)][column] += 1

    def totals(self):
        grades = ", ".join(f"{self.grades[grade]} {grade}" for grade in (RIGHT, COARSE, UNANSWERED, WRONG))
        return f"{self.seeds} models, {self.grades.total()} solves: {grades}"

    def __str__(self):
        lines = []
        for heading, table in self.tables.items():
            lines.append(f"{heading:34}" + "".join(f"{column:>12}" for column in COLUMNS))
            for name, counts in sorted(table.items()):
                lines.append(f"{name:34}" + "".join(f"{counts[column]:12}" for column in COLUMNS))
            lines.append("")
        return "\n".join([*lines, self.totals()])
