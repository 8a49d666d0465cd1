"""The shipped cases: their figures, their approved listings, and `verify` itself."""
import collections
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
        published = collections.Counter()
        second_hand = collections.Counter()
        others = collections.Counter()
        for path in EXPECTED.glob("*/*/*.csv"):
            own = case(f"{path.parent.parent.name}/{path.parent.name}")["program"] == "rotor"
            tally = others if path.name != "published.csv" else second_hand if own else published
            tally.update(row["status"] for row in rows(path))
        output = self.expect(0, "verify", cwd=self.folder, timeout=600).stdout
        self.assertLessEqual(len(output.splitlines()), 50)
        counts = {words[0]: [int(word.replace(",", "")) for word in words[1:]]
                  for words in map(str.split, output.split("by kind of evidence")[1].splitlines())
                  if len(words) == 9 and words[-1].isdigit()}
        everything = published + second_hand + others
        as_printed, round_off, *rest = counts["all"]
        self.assertEqual(as_printed + round_off, published["match"])
        self.assertEqual(rest, [published["misread"], second_hand["match"] + second_hand["misread"],
                                everything["erratum"], everything["open"],
                                others["match"] + others["misread"], 0])
        self.assertEqual(counts["publications"][:6],
                         [as_printed, round_off, published["misread"], 0, published["erratum"],
                          published["open"]])
        self.assertEqual(set(counts) - {"all", "publications"}, {name.split("/")[0] for name in all_cases()})

        # The lines of the tables add up to the same, and the README and the manual say no more.
        lines = [line.split()[-6:] for line in output.split("\n\n")[0].splitlines()[2:]]
        sums = [sum(map(int, column)) for column in zip(*lines)]
        self.assertEqual(sums[:5], [counts["publications"][i] for i in (0, 1, 2, 4, 5)])
        figures = [f"{count:,}" for count in sums[:5]]
        self.assertIn("| all five | " + " | ".join(figures), (ROOT / "docs/verification.md").read_text())
        self.assertRegex((ROOT / "README.md").read_text(), r"\D+".join(figures))

    def test_a_family_has_its_tables_laid_out(self):
        output = self.expect(0, "verify", "tension", cwd=self.folder).stdout
        self.assertRegex(output,
                         r"(?s)Prodonoff, Table 1\. .*L = 800 ft.*\n  8 +\[1\] 39\.608 +39\.424 +39\.307")
        self.assertNotIn("/runs/0/modes/7/rpm", output)
        self.assertRegex(output, r"/g +1510 +1509\.07")  # a figure that is in no table

    def test_no_figure_cites_a_line_of_a_scan(self):
        for path in EXPECTED.glob("*/*/published.csv"):
            self.assertNotRegex(path.read_text(encoding="utf-8"), r"source line|\bline \d{3}", path)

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

    def test_only_the_last_printed_digit_makes_a_figure_as_printed(self):
        # The weight is 25701.825.
        for value, verdict in (("25702", "matched"), ("25701.9", "matched"), ("2.570e4", "matched"),
                               ("25703", "round-off"), ("25702.0", "round-off"), ("2.57000e4", "round-off")):
            with self.subTest(value):
                self.assertRegex(self.verify(0, f"/weight,{value},5,match,Table 1,"), rf"{verdict} +Table 1")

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


class SecondHand(Test):
    def test_published_figures_of_rotor_are_counted_apart_under_their_folder(self):
        name = next(name for name in all_cases() if case(name)["program"] == "rotor")
        shutil.copytree(DECKS / name, self.folder / "testdecks/trains/mine")
        expected = next(EXPECTED.glob(f"{name}/*.csv"))
        shutil.copy(expected, self.folder / "testdecks/trains/mine/published.csv")
        held = sum(row["status"] == "match" for row in rows(expected))
        self.assertRegex(self.expect(0, "verify", "-q", self.folder).stdout, rf"trains +0 +0 +0 +{held} ")


class CaseAsDeck(Test):
    FIXED = DECKS / "shaft1/sample-at-printed-optimum"

    def test_each_command_takes_the_folder_for_its_deck_program_and_options(self):
        for name in ("geared/sample-grs", "shaft1/sample-at-printed-optimum"):
            options = ["--program", case(name)["program"], *case(name)["args"]]
            for command in ("run", "check"):
                with self.subTest(name=name, command=command):
                    self.assertEqual(self.expect(0, command, DECKS / name).stdout,
                                     self.expect(0, command, deck(name), *options).stdout)
        for command in (["audit"], ["convert", "--to", "rotor"]):
            self.assertEqual(self.expect(0, *command, self.FIXED).stdout,
                             self.expect(0, *command, deck(name), *options).stdout)
        self.assertEqual(self.expect(0, "convert", self.FIXED).stdout,
                         self.expect(0, "convert", deck(name)).stdout)

    def own_case(self, **stated):
        shutil.copy(self.FIXED / "sample.dat", self.folder)
        self.write("case.json", json.dumps({"program": "shaft1", "deck": "sample.dat", **stated}))
        return self.folder

    def test_the_users_options_prevail(self):
        results = self.report(self.FIXED, "--diameters", "20,25,26,24,20")["results"]
        self.assertEqual(results["free_diameters"], [20, 25, 26, 24, 20])
        folder = self.own_case(args=["--set", "limits.stress=9000", "--set", "limits.twist=0.02"])
        limits = self.report(folder, "--set", "limits.stress=9500")["results"]["limits"]
        self.assertEqual((limits["stress"], limits["twist"]), (9500, 0.02))

    def test_corrected_args_are_for_verify_alone(self):
        folder = self.own_case(corrected_args=["--set", "limits.stress=9000"])
        self.assertEqual(self.report(folder, "--mode", "corrected")["results"]["limits"]["stress"], 8000)

    def test_a_case_cannot_name_a_file_to_write_and_its_deck_is_protected(self):
        folder = self.own_case(args=["--html", str(self.folder / "page.html")])
        self.assertIn("--html", self.expect(2, "run", folder).stderr)
        self.assertFalse((folder / "page.html").exists())
        self.assertIn("deck itself",
                      self.expect(2, "run", self.own_case(), "--json", folder / "sample.dat").stderr)
