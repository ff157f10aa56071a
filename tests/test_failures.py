"""Whatever goes wrong, there is a message and the right exit code, and no file is lost or left behind."""

import gzip
import os
import resource
import signal
import stat
import subprocess
import time
from pathlib import Path

from support import CC, OPTGEN, ROOT, SANITIZERS, Case, parse

LP = "input a default 1; var x >= 0; var y >= 0; minimize f: x + 2 * y; s.t. c: x + y >= a;"
NLP = "input a default 1; var x; var y; minimize f: exp(x) + (y - a)^4 + y; s.t. c: x + y >= a;"
SOLVER = ["m.opt", "--main", "--python", "--depfile", "m.d"]
ROWS = "a\n" + "".join(f"{k}\n" for k in range(1, 3001))
BATCH = ["solve", "m.opt", "--batch", "rows.csv", "--jobs", "2"]
# Each compiler's last argument is its output. This one builds the solver once, and then copies it.
QUICK_COMPILER = """echo >> calls; for last; do :; done
[ -f built ] && exec cp built "$last"
cc "$@" -O0 && cp "$last" built"""


class Failing(Case):
    def setUp(self):
        super().setUp()
        self.write("m.opt", LP)
        self.write("rows.csv", ROWS)

    def files(self):
        return {
            str(path.relative_to(self.folder)): path.read_bytes() for path in self.folder.rglob("*") if path.is_file()
        }

    def assert_no_drafts(self):
        self.assertEqual(list(self.folder.rglob("*.tmp")), [])

    def start(self, *words, program=OPTGEN, **how):
        how = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | how
        process = subprocess.Popen([program, *words], cwd=self.folder, env=self.environment, **how)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def assert_ends(self, process, code, message):
        said = process.communicate(timeout=120)[1]
        self.assertEqual(process.returncode, code, said)
        self.assertIn(message, said)
        self.assert_no_drafts()

    def wait_until(self, process, condition):
        while not condition():
            self.assertIsNone(process.poll())
            time.sleep(0.005)

    def use_compiler(self, script):
        self.write("compiler", f"#!/bin/sh\n{script}\n").chmod(0o755)
        self.environment["CC"] = "./compiler"


class Outputs(Failing):
    EACH = [  # a command, and its file
        (["m.opt"], "m.c"),
        (["m.opt", "--depfile", "m.d"], "m.d"),
        (["export", "m.opt", "-o", "out.lp"], "out.lp"),
        (["dual", "m.opt", "-o", "out.opt"], "out.opt"),
        (["explain", "m.opt"], "m.html"),
        (["solve", "m.opt", "-o", "out.csv"], "out.csv"),
        ([*BATCH, "-o", "all.csv"], "all.csv"),
    ]

    def test_links_and_permissions_survive(self):
        (self.folder / "far").mkdir()
        for words, name in self.EACH:
            with self.subTest(name):
                link, target = self.folder / name, self.write(f"far/{name}", "precious")
                link.symlink_to(f"far/{name}")
                self.assertIn("did not write it", self.optgen(*words, exit=1).stderr)
                target.write_text("")
                target.chmod(0o440)
                self.assertIn("read-only", self.optgen(*words, exit=1).stderr)
                target.chmod(0o640)
                self.optgen(*words)
                self.assertTrue(link.is_symlink() and target.read_text())
                self.assertEqual(stat.S_IMODE(target.stat().st_mode), 0o640)
        self.assert_no_drafts()

    def test_only_plain_files_are_replaced(self):
        for words, name in self.EACH:
            with self.subTest(name):
                path = self.folder / name
                os.mkfifo(path)
                self.assertIn("not a plain file", self.optgen(*words, "--force", exit=1).stderr)
                path.unlink()
                path.symlink_to("nothing")
                self.assertIn("leads nowhere", self.optgen(*words, exit=1).stderr)
                path.unlink()
        (self.folder / "all.csv.part").symlink_to("m.opt")
        self.assertIn("made from", self.optgen(*BATCH, "-o", "all.csv", "--force", exit=2).stderr)
        os.mkfifo(self.folder / "other.csv.part")
        self.assertIn("not a plain file", self.optgen(*BATCH, "-o", "other.csv", exit=1).stderr)

    def test_what_is_read_is_not_replaced(self):
        self.optgen("export", "m.opt", "-o", "m.lp")
        self.assertIn("made from", self.optgen("export", "m.lp", "-o", "./m.lp", exit=2).stderr)
        self.optgen("export", "m.lp", "-o", "m.lp", "--force")
        with (self.folder / "rows.csv").open() as rows:
            run = self.start("solve", "m.opt", "--batch", "-", "-o", "rows.csv", "--force", stdin=rows)
            self.assert_ends(run, 2, "made from")
        self.assertIn("are one file", self.optgen("m.opt", "--depfile", "./m.c", exit=2).stderr)
        self.write("Makefile", "all: \\\n m.c\n")
        self.assertIn("did not write it", self.optgen("m.opt", "--depfile", "Makefile", exit=1).stderr)

    def test_a_missing_folder_is_noticed_before_the_solve(self):
        said = self.optgen("solve", "-", "-o", "no/out.csv", stdin="not even a model", exit=1).stderr
        self.assertIn("cannot write no/out.csv", said)

    def limited(self, size, *words):
        return self.start(*words, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))

    def test_a_full_disk_leaves_the_old_files(self):
        for words, _ in self.EACH[:-1]:
            self.optgen(*words)
        self.write("m.opt", LP.replace("y", "z"))
        before = self.files()
        for words, _ in self.EACH[:-1]:
            self.assert_ends(self.limited(20, *words), 1, "File too large")
        self.assert_ends(self.limited(20000, *SOLVER), 1, "cannot write m.c")  # there was room for the header
        self.assertEqual(self.files(), before)
        self.assertIn("optimal", self.limited(20, "solve", "m.opt", "-o", "out.csv").stdout.read())

    def test_a_batch_goes_on_after_a_full_disk(self):
        self.assert_ends(self.limited(30000, *BATCH, "-o", "all.csv"), 1, "cannot write all.csv.part")
        self.assertRegex(self.optgen(*BATCH, "-o", "all.csv").stderr, "resuming after row [1-9]")
        self.assertTrue((self.folder / "all.csv").read_text() == self.optgen(*BATCH).stdout)


class Streams(Failing):
    PRINTING = [
        *(["solve", "m.opt", option] for option in ("--all", "--json", "--csv", "--trace", "--exact")),
        *([command, "m.opt"] for command in ("derive", "check", "dual")),
        ["solve", "m.opt", "--method", "simplex,ipm"],
        ["m.opt", "--json"],
        ["methods"],
        ["--help"],
        BATCH,
    ]

    def closed_pipe(self):
        reading, writing = os.pipe()
        os.close(reading)
        self.addCleanup(os.close, writing)
        return writing

    def assert_reports_each_fault(self, *words, **how):
        self.assert_ends(self.start(*words, stdout=self.closed_pipe(), **how), 1, "Broken pipe")
        self.assert_ends(self.start(*words, preexec_fn=lambda: os.close(1), **how), 1, "cannot write")
        with open("/dev/full", "w") as full:
            self.assert_ends(self.start(*words, stdout=full, **how), 1, "No space left")

    def test_every_command(self):
        for words in self.PRINTING:
            with self.subTest(words):
                self.assert_reports_each_fault(*words)
        self.assert_ends(self.start("solve", "m.opt", "--watch", stdout=self.closed_pipe()), 1, "nothing reads")

    def test_a_generated_program(self):
        self.optgen(self.write("m.opt", "var x {1..9000} in [0, 1]; c: x[1] = 1;"), "--main")
        self.run_program(CC, "-w", "m.c", "m_main.c", "-lm", "-o", "program")
        for option in "--json", "--help":
            self.assert_reports_each_fault(option, program="./program")
        run = self.start(program="./program")  # its answer fills the pipe
        run.stdout.read(1)
        run.terminate()
        self.assert_ends(run, -signal.SIGTERM, "interrupted")

    def test_messages_stay_out_of_files(self):
        def close_streams():
            os.close(0)
            os.close(2)

        self.write("rows.csv", "a\noops\n1\n")
        self.assertEqual(self.start(*BATCH, "-o", "all.csv", preexec_fn=close_streams).wait(), 1)
        self.assertEqual((self.folder / "all.csv").read_text(), self.optgen(*BATCH, exit=1).stdout)

    def test_a_pipe_that_does_not_block(self):
        self.write("m.opt", "var x {i in 1..20000} >= i; minimize f: x[1];")
        run = self.start("solve", "m.opt", "--json", preexec_fn=lambda: os.set_blocking(1, False))
        self.assertEqual(len(parse(run.communicate()[0])["variables"]), 20000)


class Signals(Failing):
    def test_while_reading(self):
        os.mkfifo(self.folder / "slow.opt")
        for number, word in (signal.SIGINT, "interrupted"), (signal.SIGTERM, "terminated"):
            for command in "generate", "solve", "check", "explain":
                run = self.start(command, "slow.opt")
                with (self.folder / "slow.opt").open("w"):
                    run.send_signal(number)
                    self.assert_ends(run, -number, f"optgen: {word}")

    def test_while_compiling(self):
        """The compiler's own child holds the pipes open, so the run ends only if that does."""
        self.use_compiler("(touch begun; exec sleep 600) & wait")
        begun = self.folder / "begun"
        for options, number, code, message in [
            ([], signal.SIGINT, -signal.SIGINT, "interrupted"),
            (["--batch", "rows.csv"], signal.SIGTERM, -signal.SIGTERM, "terminated"),
            (["--watch"], signal.SIGTERM, 0, ""),
        ]:
            run = self.start("solve", "m.opt", "--cc", *options)
            self.wait_until(run, begun.exists)
            run.send_signal(number)
            self.assert_ends(run, code, message)
            begun.unlink()

    def test_a_batch_that_waits_for_rows(self):
        run = self.start("solve", "m.opt", "--batch", "-", "--jobs", "1", "-o", "all.csv", stdin=subprocess.PIPE)
        run.stdin.write("a\n" + "1.00000000\n" * 20000)
        run.stdin.flush()
        part = self.folder / "all.csv.part"
        self.wait_until(run, lambda: part.exists() and part.stat().st_size > 1000)
        run.terminate()
        self.assert_ends(run, 4, "the same command goes on")
        self.assertFalse((self.folder / "all.csv").exists())

    def test_a_worker_that_dies(self):
        self.environment["CC"] = "no-such-compiler"
        run = self.start("solve", self.write("m.opt", NLP), "--starts", "5000000", "--jobs", "1", "-o", "all.csv")
        part = self.folder / "all.csv.part"
        self.wait_until(run, lambda: part.exists() and part.stat().st_size > 1000)
        children = Path(f"/proc/{run.pid}/task/{run.pid}/children")
        if not children.exists():
            self.skipTest("this kernel does not list a process's children")
        os.kill(int(children.read_text()), signal.SIGKILL)
        self.assert_ends(run, 1, "a worker has died")
        self.assertIn("resuming after row", self.start(*run.args[1:]).stderr.readline())

    def test_while_solving(self):
        """Only a solve has a use for its best point, and only Ctrl-C asks for that."""
        self.write("m.opt", "var x; var y; minimize f: 1e6 * (y - x^2)^2 + (1 - x)^2;")
        words = ["solve", "m.opt", "--trace", "--method", "steepest-descent"]  # it fills the pipe
        for number, code, message in (
            (signal.SIGINT, 4, "the best point"),
            (signal.SIGTERM, -signal.SIGTERM, "terminated"),
        ):
            run = self.start(*words)
            run.stdout.readline()
            run.send_signal(number)
            self.assert_ends(run, code, message)


class Injected(Failing):
    def setUp(self):
        super().setUp()
        self.run_program(CC, "-shared", "-fPIC", ROOT / "tests/programs/faults.c", "-o", "faults.so")

    def faulty(self, words, **faults):
        settings = [f"FAULT_{name}={value}" for name, value in faults.items()]
        return self.run_program("env", "LD_PRELOAD=./faults.so", *settings, OPTGEN, *words, exit=None)

    def test_a_solver_changes_as_a_whole(self):
        self.optgen("m.opt")
        self.write("m.opt", NLP)
        before = self.files()
        for call in range(1, 6):
            done = self.faulty(SOLVER, rename=call)
            self.assertEqual((done.returncode, self.files()), (1, before))
            self.assertIn("cannot write m", done.stderr)
        self.assertEqual(self.faulty(SOLVER, rename=2, SIGNAL=int(signal.SIGINT)).returncode, -signal.SIGINT)
        interrupted = self.files()
        self.optgen(*SOLVER)
        self.assertEqual(interrupted, self.files())

    def test_allocations(self):
        """OPTGEN_EVERY_ALLOCATION=1 lets each one fail, instead of a few dozen for each command."""
        self.write("m.md.gz", gzip.compress(f"# A *page* with $x$\n```opt\n{NLP}\n```\n".encode()))
        self.write("a.json", '{"a": 2}')
        self.write("rows.csv", "a\n1\n2\n")
        for words in [
            ["solve", "m.md.gz", "a.json", "--csv", "--option", "factor=fronts"],
            ["solve", "m.opt", "--exact", "--trace", "--json"],
            ["check", "m.md.gz"],
            ["explain", "m.md.gz"],
            BATCH,
            SOLVER,
        ]:
            wanted, call, refusals = self.optgen(*words).stdout.split('"seconds"')[0], 1, 0
            while "(fault)" in (done := self.faulty(words, malloc=call)).stderr:
                with self.subTest(words=words, call=call):
                    if done.returncode:
                        self.assertEqual(done.returncode, 1)
                        self.assertRegex(done.stderr, "error: .*memory")
                    else:  # the C library has done without
                        self.assertEqual(done.stdout.split('"seconds"')[0], wanted)
                refusals += done.returncode != 0
                call += 1 if os.environ.get("OPTGEN_EVERY_ALLOCATION") else 1 + call // 7
            self.assertGreater(refusals, 15)
            self.assert_no_drafts()

    def test_no_executable_memory(self):
        done = self.faulty(["solve", self.write("m.opt", NLP)], mprotect=1)
        self.assertEqual(done.returncode, 1)
        self.assertIn("libtcc cannot load the model's code; --cc", done.stderr)


class Compilers(Failing):
    def setUp(self):
        super().setUp()
        self.write("m.opt", "var x in [0, 2]; c: x^2 = 2;")  # bisection is quick to compile
        self.words = ["solve", "m.opt", "--cc", "--method", "bisection", "--json"]

    def compilations(self, **settings):
        self.environment |= settings
        calls = self.write("calls", "")
        self.assert_near(parse(self.optgen(*self.words).stdout)["variables"], {"x": 2**0.5})
        return len(calls.read_text())

    def test_each_way_to_fail(self):
        for script, message in [
            ("exit 3", "failed on"),
            ("kill -KILL $$", "was ended"),
            ("true", "wrote no library"),
            ('for last; do :; done; echo rubbish > "$last"', "cannot load"),
        ]:
            self.use_compiler(script)
            self.assert_ends(self.start(*self.words), 1, message)
            self.assertEqual([path.suffix for path in (self.folder / "cache").iterdir() if path.suffix != ".c"], [])
        self.environment["CC"] = "true; touch hacked"
        self.assert_ends(self.start(*self.words), 1, "cannot run the compiler 'true;'")

    def test_a_batch_does_without_a_compiler_that_nobody_asked_for(self):
        self.use_compiler("exit 1")
        self.write("m.opt", NLP)
        run = self.start("solve", "m.opt", "--starts", "1000000000")
        self.assertIn("going on with libtcc", run.stderr.readline())

    def test_what_the_cache_trusts(self):
        self.use_compiler(QUICK_COMPILER)
        self.assertEqual([self.compilations(), self.compilations()], [1, 0])
        cache = self.folder / "cache"
        self.assertEqual({path.stat().st_mode & 0o077 for path in (cache, *cache.iterdir())}, {0})
        for path in list(cache.iterdir()):
            os.truncate(path, path.stat().st_size // 3)
            self.assertEqual([self.compilations(), self.compilations()], [1, 0], path.suffix)
        (library,) = cache.glob("*.so")
        library.chmod(0o666)
        self.assertEqual(self.compilations(), 1)
        library.unlink()
        library.symlink_to(self.folder / "built")
        self.assertEqual(self.compilations(), 1)
        self.assertEqual(self.compilations(CC="./compiler -g"), 1)
        self.assertEqual(self.compilations(CPATH="include"), 1)
        self.assertEqual(self.compilations(CC="sh ./compiler"), 1)
        self.write("compiler", f"#!/bin/sh\n{QUICK_COMPILER}\n# a later version\n")
        self.assertEqual([self.compilations(), self.compilations()], [1, 0])

    def test_concurrent_runs(self):
        self.use_compiler(QUICK_COMPILER)
        self.compilations()
        self.environment["OPTGEN_CACHE"] = "new/cache"
        for run in [self.start(*self.words) for _ in range(8)]:
            self.assert_near(parse(run.communicate()[0])["variables"], {"x": 2**0.5})
        self.assertEqual(sorted(path.suffix for path in (self.folder / "new/cache").iterdir()), [".c", ".so", ".sum"])
        self.assertEqual(self.compilations(), 0)

    def test_places(self):
        self.use_compiler(QUICK_COMPILER)
        self.environment |= {"OPTGEN_CACHE": "", "XDG_CACHE_HOME": "", "TMPDIR": str(self.folder)}
        self.assertEqual([self.compilations(HOME=home) for home in ("", "missing", "m.opt", ".")], [1, 0, 0, 1])
        self.assertFalse((self.folder / "missing").exists())
        self.assertTrue((self.folder / ".cache/optgen").is_dir())
        (self.folder / ".cache").chmod(0o777)
        self.assertIn("any user can replace the cache", self.optgen(*self.words).stderr)
        (self.folder / f"optgen-{os.geteuid()}").chmod(0o770)
        self.environment["HOME"] = ""
        self.assertIn("written by other users", self.optgen(*self.words, exit=1).stderr)
        self.environment["OPTGEN_CACHE"] = "m.opt/cache"
        self.assertIn("cannot use the cache", self.optgen(*self.words, exit=1).stderr)


if SANITIZERS:
    del Injected  # nothing can be loaded before the sanitizers
