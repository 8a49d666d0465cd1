"""The shipped cases: their figures, their approved listings, and `verify` itself."""
import csv
import json
import runpy
import shutil
from concurrent.futures import ThreadPoolExecutor

from harness import DECKS, ROOT, Test, all_cases, case, deck, rotordeck

EXPECTED = ROOT / "reference_outputs"


def rows(path):
    with open(path, newline="", encoding="utf-8") as table:
        return list(csv.DictReader(table))


class Shipped(Test):
    def test_every_figure_holds_and_each_kind_is_counted_apart(self):
        published = [row["status"] for path in EXPECTED.glob("*/*/published.csv") for row in rows(path)]
        others = [
            row["status"]
            for name in ("historical", "corrected")
            for path in EXPECTED.glob(f"*/*/{name}.csv")
            for row in rows(path)
        ]
        counts = [
            published.count("match"),
            published.count("misread"),
            (published + others).count("erratum"),
            (published + others).count("open"),
            others.count("match") + others.count("misread"),
            0,
        ]
        output = self.expect(0, "verify", "--quiet", cwd=self.folder, timeout=600).stdout
        total = next(line.split() for line in output.splitlines() if line.startswith("  all "))
        self.assertEqual(total[1:], [f"{count:,}" for count in counts])

    def test_listings_and_card_tables_are_as_approved(self):
        for path, content in runpy.run_path(str(ROOT / "scripts" / "approve"))["approved_files"]([]).items():
            with self.subTest(path=str(path.relative_to(ROOT))):
                self.assertTrue(
                    path.read_bytes() == content, "it differs: run scripts/approve, and read the diff"
                )

    def test_every_deck_is_recognised_and_needs_no_repair(self):
        with ThreadPoolExecutor(2) as pool:
            runs = pool.map(lambda name: rotordeck("check", "--quiet", deck(name)), all_cases())
        for name, run in zip(all_cases(), runs):
            with self.subTest(name):
                self.assertIn(f"a valid {case(name)['program']} deck", run.stdout)
                self.assertEqual(run.stderr, "")
                self.expect(0, "check", "--quiet", "--strict", deck(name))


class OwnCases(Test):
    def setUp(self):
        super().setUp()
        self.case = self.folder / "mine"
        shutil.copytree(DECKS / "shaft1/sample-run", self.case)

    def verify(self, status, *figures):
        self.write(
            "mine/published.csv", "\n".join(["pointer,value,tolerance,status,source,note", *figures, ""])
        )
        run = self.expect(status, "verify", self.folder)
        return run.stdout + run.stderr

    def test_a_true_figure_holds(self):
        self.assertIn(
            "1 of 1 checked figures hold", self.verify(0, '/weight,25702,1,match,"Table 1, row 2",')
        )

    def test_a_falsified_figure_fails(self):
        self.assertRegex(
            self.verify(1, "/weight,25704,1,match,Table 1,"), r"/weight +25704 +25701\.\d+ +-2\.2 +OFF"
        )

    def test_a_figure_that_is_not_computed_fails(self):
        self.assertIn("nothing", self.verify(1, "/wieght,25702,1,match,Table 1,"))

    def test_an_erratum_is_reported_but_cannot_fail(self):
        output = self.verify(0, "/weight,25702,1,match,,", "/weight,99,1,erratum,Table 1,a misprint")
        self.assertRegex(output, r"erratum +Table 1; a misprint")

    def test_corrected_args_apply_to_corrected_mode_alone(self):
        stated = {**case("shaft1/sample-run"), "corrected_args": ["--set", "no_such_field=1"]}
        self.write("mine/case.json", json.dumps(stated))
        self.verify(0, "/weight,25702,1,match,,")
        shutil.copy(self.case / "published.csv", self.case / "corrected.csv")
        output = self.verify(1, "/weight,25702,1,match,,")
        self.assertRegex(output, "corrected mode gave no results.*no_such_field")

    def test_a_deck_that_does_not_run_fails(self):
        self.write("mine/sample.dat", "   226.375\n")
        self.assertIn("gave no results", self.verify(1, "/weight,25702,1,match,,"))

    def test_a_faulty_table_is_named_by_line(self):
        self.assertIn("published.csv:2:", self.verify(2, "/weight,25702,1,macth,,"))
        self.assertIn("tolerance", self.verify(2, "/weight,25702,,match,,"))

    def test_a_folder_without_figures_is_no_pass(self):
        self.assertIn("no expected figures", self.expect(2, "verify", self.case).stderr)
        (self.case / "case.json").unlink()
        self.assertIn("no case.json", self.expect(2, "verify", self.case).stderr)
