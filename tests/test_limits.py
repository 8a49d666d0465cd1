"""What is no deck, or too much of one, is refused clearly within 1 GB."""
import gzip
import random
import resource
import subprocess

from harness import PROGRAM, ROOT, Test, deck, rotordeck


def one_gigabyte():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


class Limits(Test):
    def refusal(self, content, *options):
        return self.expect(2, "run", *options, self.write("deck", content), preexec_fn=one_gigabyte).stderr

    def test_endless_input(self):
        self.assertIn("limit of 32 MiB", self.expect(2, "run", "/dev/zero", preexec_fn=one_gigabyte).stderr)
        with subprocess.Popen(["yes", "1"], stdout=subprocess.PIPE) as endless:
            run = subprocess.run(
                [PROGRAM, "run", "-"],
                stdin=endless.stdout,
                capture_output=True,
                text=True,
                preexec_fn=one_gigabyte,
                timeout=60,
            )
            endless.kill()
        self.assertEqual((run.returncode, "limit of 32 MiB" in run.stderr), (2, True))

    def test_binary_input(self):
        for content in (
            random.Random(1).randbytes(5000),
            gzip.compress(deck("shaft1/sample-run").read_bytes()),
        ):
            self.assertIn("binary file", self.refusal(content))

    def test_nothing_and_prose(self):
        self.assertIn("empty", self.refusal(""))
        self.assertIn(
            "no deck that rotordeck knows", self.refusal("Dear Ann,\n\nthe deck follows by post.\n")
        )

    def test_lines(self):
        self.assertIn("longer than the limit", self.refusal("1 2\n" + "1" * 200_000 + "\n"))
        self.assertIn("1000000 lines", self.refusal("1\n" * 1_000_001))

    def test_as_many_lines_as_are_allowed(self):
        for line in ("1\n", "\n", "1 1 1 1 1 1 1 1 1 1 1 1 1\n", "x\n"):
            with self.subTest(line):
                run = rotordeck("check", "-q", self.write("deck", line * 999_999), preexec_fn=one_gigabyte)
                self.assertIn(run.returncode, (0, 2), run.stderr)
                self.assertLess(len(run.stderr), 50_000)

    def test_counts_and_repeats(self):
        self.assertIn("200000", self.refusal("   226.375\n2000000000\n", "--program", "shaft1"))
        self.assertIn("repeat count", self.refusal("99999999999*1\n", "--program", "optm"))
        self.assertIn("error", self.refusal("7*9999\n" + "999999*1\n" * 20, "--program", "grs"))

    def test_stacked_jobs(self):
        self.assertIn("limit of 10000 jobs", self.refusal("*JOB\n1\n" * 400_000))

    def test_json(self):
        self.assertIn("nested deeper", self.refusal('{"a":' + "[" * 1_000_000))
        self.assertIn("1000000 values", self.refusal('{"a":[' + "1," * 2_000_000 + "1]}"))

    def test_inputs_that_once_broke_a_reader(self):
        programs = [
            line.split()[0] for line in self.expect(0, "explain").stdout.splitlines() if line[:2] == "  "
        ]
        inputs = sorted((ROOT / "fuzz" / "found").iterdir())
        self.assertTrue(inputs)
        for path in inputs:
            for program in programs:
                with self.subTest(input=path.name, program=program):
                    run = rotordeck("convert", "--program", program, path, preexec_fn=one_gigabyte)
                    self.assertIn(run.returncode, (0, 2), run.stderr)
                    if run.returncode == 0:
                        again = self.expect(0, "convert", "--program", program, "-", stdin=run.stdout)
                        self.assertEqual(again.stdout, run.stdout)
