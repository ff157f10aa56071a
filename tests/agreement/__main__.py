"""Run from tests/ as `python3 -m agreement 0 100000 --jobs 8`. It exits with 1 if any answer is wrong."""

import argparse
import functools
import multiprocessing
import re
import sys
from pathlib import Path

from support import BUILD

from .judge import COARSE, UNANSWERED, WRONG
from .summary import Summary
from .trial import DEFAULT, KINDS, run_seed


def parse_arguments():
    parser = argparse.ArgumentParser(prog="python3 -m agreement", description=__doc__)
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("end", type=int, help="one more than the last seed")
    parser.add_argument("--jobs", type=int, default=1, help="how many processes")
    parser.add_argument("--kind", action="append", choices=[kind.__name__ for kind in KINDS], help="skip other seeds")
    parser.add_argument("--thorough", action="store_true", help="give every form to every method")
    parser.add_argument("--compile", type=int, default=1001, metavar="N", help="compile every Nth model; 0 for none")
    parser.add_argument("--save", type=Path, default=BUILD / "agreement", metavar="FOLDER", help="for failing models")
    parser.add_argument("--doubts", action="store_true", help="also save what the default leaves coarse or unanswered")
    return parser.parse_args()


def work(arguments, seed):
    return run_seed(seed, arguments.thorough, arguments.compile > 0 and seed % arguments.compile == 0)


def save(folder, result):
    name = (
        f"{result.grade}-{result.seed}-{result.form}-{result.way}-{'-'.join(re.findall(r'[a-z0-9]+', result.method))}"
    )
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.opt").write_text(result.text)
    print(f"{folder / name}.opt: {result.kind}: {result.status}: {result.reason}", flush=True)


def main():
    arguments, summary = parse_arguments(), Summary()
    seeds = range(arguments.first, arguments.end)
    seeds = [seed for seed in seeds if not arguments.kind or KINDS[seed % len(KINDS)].__name__ in arguments.kind]
    with multiprocessing.Pool(arguments.jobs) as pool:
        try:
            for results in pool.imap(functools.partial(work, arguments), seeds, 8):
                summary.add(results)
                for result in results:
                    is_doubt = result.grade in (COARSE, UNANSWERED) and result.method == DEFAULT
                    if result.grade == WRONG or (arguments.doubts and is_doubt):
                        save(arguments.save, result)
                if summary.seeds % 1000 == 0:
                    print(summary.totals(), file=sys.stderr, flush=True)
        finally:
            print(summary)
    return 1 if summary.grades[WRONG] else 0


if __name__ == "__main__":
    sys.exit(main())
