"""`sweep`: grids and tables of variants, against single runs and the published tables."""
import csv
import json
import os
import re
import subprocess
import unittest
from pathlib import Path
from xml.etree import ElementTree

from batch_support import BatchTest, contents, lines, rows, statuses
from harness import PROGRAM, ROOT, deck, first_cases

SHAFT = deck("shaft1/sample-run")
LATHE = deck("spindle/fvibc-decay-diameter-200")


def published(name):
    with open(ROOT / "reference_outputs" / name / "published.csv", newline="") as file:
        return [row for row in csv.DictReader(file) if row["status"] in ("match", "misread")]


def leaves(tree, name=""):
    """The names and values of a JSON tree."""
    if not isinstance(tree, (dict, list)):
        return [(name, tree)]
    children = tree.items() if isinstance(tree, dict) else enumerate(tree)
    return [leaf for key, child in children for leaf in leaves(child, f"{name}/{key}")]


class Sweep(BatchTest):
    def plot_text(self, name="plot.svg"):
        return " ".join(ElementTree.parse(self.out / name).getroot().itertext())

    def test_a_grid_gives_what_single_runs_give(self):
        self.expect(0, "sweep", LATHE, "--vary", "workpiece_diameter=1:2:3", "--vary", "damper=0,352",
                    "--set",
                    "fit_weight=2", "--result", "modes[0].frequency_hz", "--result", "/decay_time", "--out",
                    self.out)
        table = rows(self.out)
        self.assertEqual([(row["workpiece_diameter"], row["damper"]) for row in table],
                         [(diameter, damper) for diameter in ("1", "1.5", "2") for damper in ("0", "352")])
        for row in table:
            results = self.report(LATHE, "--set", "fit_weight=2", "--set", f"damper={row['damper']}", "--set",
                                  f"workpiece_diameter={row['workpiece_diameter']}")["results"]
            self.assertEqual(float(row["modes[0].frequency_hz"]), results["modes"][0]["frequency_hz"])
            self.assertEqual(float(row["decay_time"]), results["decay_time"])
        self.assertEqual(sorted(contents(self.out)),
                         ["plot-2.svg", "plot.svg", "summary.csv", "summary.jsonl"])
        for words in "workpiece_diameter, in", "damper = 352", "frequency_hz":
            self.assertIn(words, self.plot_text())

    def test_every_program_can_be_swept(self):
        for program, name in first_cases().items():
            with self.subTest(program):
                tree = json.loads(self.expect(0, "convert", "--to", "json", deck(name)).stdout)
                field, value = next((field, value) for field, value in leaves(tree.get("deck", tree))
                                    if isinstance(value, float) and value > 0)
                out = self.folder / program
                self.expect(0, "sweep", deck(name), "--vary", f"{field}={value}", "--json", "--out", out)
                [line] = lines(out)
                self.assertEqual(list(line["fields"].values()), [value])
                self.assertEqual(json.loads((out / f"{line['name']}.json").read_text())["results"],
                                 self.report(deck(name))["results"])

    def test_without_a_folder_it_prints_the_table_and_leaves_nothing(self):
        run = self.expect(0, "sweep", SHAFT, "--vary", "limits.stress=8000,9000", cwd=self.folder,
                          env={"TMPDIR": str(self.folder)})
        self.assertIn("25,701.8", run.stdout)
        self.assertIn("distributed-load-dropped (2)", run.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_table_of_variants_from_a_spreadsheet(self):
        table = self.write("v.csv", "\ufeffworkpiece_diameter;damper\r\n1,25;352\r\n;0\r\n")
        self.expect(0, "sweep", LATHE, "--variants", table, "--listings", "--out", self.out)
        self.assertEqual([line["fields"] for line in lines(self.out)],
                         [{"workpiece_diameter": 1.25, "damper": 352},
                          {"workpiece_diameter": None, "damper": 0}])
        self.assertEqual((self.out / "damper=0.lst").read_text(), self.expect(0, "run", LATHE).stdout)
        for text, place in ("damper\n1\n2,3\n", "v.csv:3"), ("1,2\n3,4\n", "v.csv:1"), ("damper\n", "v.csv"):
            self.assertIn(place,
                          self.expect(2, "sweep", LATHE, "--variants", self.write("v.csv", text)).stderr)

    def test_a_bad_value_costs_only_its_variant(self):
        self.expect(1, "sweep", LATHE, "--vary", "workpiece_diameter=-1,2,../<b>", "--index", "--out",
                    self.out)
        self.assertEqual(list(statuses(self.out).values()), ["invalid", "ok", "invalid"])
        self.assertNotIn("../<b>", (self.out / "index.html").read_text())

    def test_a_wrong_name_is_an_error_that_offers_the_right_one(self):
        run = self.expect(2, "sweep", LATHE, "--vary", "workpiece_diametre=1,2", "--out", self.out)
        self.assertIn("did you mean 'workpiece_diameter'", run.stderr)
        self.assertFalse(self.out.exists())
        run = self.expect(2, "sweep", LATHE, "--vary", "damper=0", "--result", "modes[*].hz")
        self.assertIn("modes[0] has frequency_hz", run.stderr)

    def test_too_much_is_refused_at_once(self):
        axes = [word for field in ("span", "overhang", "limits.stress")
                for word in ("--vary", f"{field}=1:2:1000")]
        self.assertIn("variants", self.expect(2, "sweep", SHAFT, *axes, "--out", self.out).stderr)
        self.assertIn("--out", self.expect(2, "sweep", SHAFT, *axes[:4]).stderr)

    def test_it_shards_and_resumes(self):
        def sweep(out, count, *more, path=SHAFT):
            return self.expect(0, "sweep", path, "--vary", f"limits.stress=8000:9000:{count}", "--index",
                               "--out",
                               out, *more).stderr
        sweep(self.folder / "whole", 9, "--jobs", 1)
        sweep(self.out, 5)
        self.assertIn("4 run, 5 kept", sweep(self.out, 9))
        self.assert_same(contents(self.out), contents(self.folder / "whole"))
        for shard in "3/3", "1/3", "2/3":
            sweep(self.folder / "shared", 9, "--shard", shard)
        self.assert_same(contents(self.folder / "shared"), contents(self.folder / "whole"))

        edited = self.write("shaft.dat", SHAFT.read_text())
        sweep(self.out, 3, path=edited)
        edited.write_text(SHAFT.read_text().replace("26500.", "36500."))
        self.assertNotIn("kept", sweep(self.out, 3, path=edited))


class PublishedTables(BatchTest):
    def example(self, name):
        environment = {"PATH": f"{Path(PROGRAM).parent}:{os.environ['PATH']}"}
        subprocess.run([ROOT / "examples" / name, "--out", self.out], env=environment, cwd=self.folder,
                       check=True,
                       capture_output=True)
        self.assertTrue((self.out / "plot.svg").exists())
        return rows(self.out)

    def assert_as_printed(self, cell, figure):
        self.assertAlmostEqual(float(cell), float(figure["value"]), delta=float(figure["tolerance"]),
                               msg=figure["source"])

    def test_reddy_table_3_5(self):
        table = self.example("reddy-table-3-5.sh")
        self.assertEqual(len(table), 10)
        for row in table:
            [figure] = published(f"spindle/fvibc-decay-diameter-{float(row['workpiece_diameter']) * 100:.0f}")
            self.assert_as_printed(row["decay_time"], figure)

    def test_prodonoff_table_1(self):
        compared = 0
        for row in self.example("prodonoff-table-1.sh"):
            for figure in published(f"tension/table-1-{row['length']}ft"):
                if figure["source"].startswith("Table 1"):
                    column = re.sub(r"/(\d+)/", r"[\1].", figure["pointer"][1:])
                    self.assert_as_printed(row[column], figure)
                    compared += 1
        self.assertEqual(compared, 65)  # of 72; the others are errata


if __name__ == "__main__":
    unittest.main()
