"""Replays the fuzzers' seeds, and the inputs that once broke something."""

import re

from support import BUILD, ROOT, Case

REPLAY = BUILD / "tests/fuzz/replay"
INPUTS = ROOT / "tests/fuzz/inputs"


class Replay(Case):
    def test_each_target_takes_its_good_inputs_and_refuses_its_bad_ones(self):
        for target in self.run_program(REPLAY, exit=2).stdout.split():
            with self.subTest(target):
                files = sorted((INPUTS / target).iterdir())
                said = self.run_program(REPLAY, target, *files).stderr
                is_refused = {name: code == "1" for name, code in re.findall(r"/([\w-]+) ends with (\d)", said)}
                self.assertEqual(is_refused, {file.name: file.name.startswith("bad-") for file in files})
