"""The summary of a batch or a sweep: that it is never out of date, and that every figure has its own unit."""
import html
import math
import re
import shutil
import subprocess
import sys
import unittest

from batch_support import BatchTest, lines, rows, shaft, stack, statuses, wait_until
from harness import ROOT, deck

INCH_ROTOR = ROOT / "tests/released/1.0.0/decks/compressor.rotor"
SI_ROTOR = ROOT / "tests/released/1.0.0/decks/rotor.json"


def python_with_pandas():
    """A distribution's pandas is installed for the distribution's Python."""
    for python in sys.executable, "/usr/bin/python3":
        probe = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('pandas'))"
        if shutil.which(python) and subprocess.run([python, "-c", probe]).returncode == 0:
            return python
    raise unittest.SkipTest("pandas is not installed")


class NothingStale(BatchTest):
    def test_a_changed_deck_is_missing_until_it_is_run_again(self):
        decks = self.shafts(3)
        self.write("decks/night.dat", stack(("pump", shaft(20000)), ("fan", shaft(21000))))
        lathe = shutil.copytree(deck("spindle/fvibc-decay-diameter-200"), decks / "lathe")
        command = ["batch", "--out", self.out, decks]
        self.expect(0, *command)
        self.write("decks/s001.dat", shaft().replace(" 8000.", " 4000."))
        self.write("decks/night.dat", stack(("pump", shaft(20000)), ("fan", shaft(22000)), ("mill", shaft())))
        (lathe / "FOR011.DAT").write_text("2.\n")

        self.assertIn("missing: 3 decks: changed since", self.expect(1, *command, "--merge").stderr)
        self.assertEqual(statuses(self.out), {"lathe": "missing", "night@1-pump": "ok", "night@2": "missing",
                                              "night@3": "missing", "s000": "ok", "s001": "missing",
                                              "s002": "ok"})
        self.assertEqual([line["figures"] for line in lines(self.out) if line["status"] != "ok"], [{}] * 4)
        self.assertIn("4 run, 3 kept", self.expect(1, *command).stderr)
        self.assertEqual(statuses(self.out)["s001"], "failed")

    def test_a_deck_that_changes_while_the_batch_runs(self):
        slow = self.endless_deck("slow")
        batch = self.start("batch", "--out", self.out, "--jobs", 1, self.shafts(2), slow)
        wait_until((self.out / "s001.lst").exists)
        self.write("decks/s000.dat", shaft(31000) + "\n")
        slow.write_text(shaft())
        self.assertEqual(batch.wait(120), 1)
        self.assertEqual(statuses(self.out), {"s000": "missing", "s001": "ok", "slow": "ok"})

    def test_a_table_that_a_deck_includes_is_part_of_it(self):
        def set_diameter(diameter):
            self.write("shaft.csv", "length [mm],od [mm]\n" + f"250,{diameter}\n" * 4)
        model = self.write("pump.rotor", "material steel E=2.1e11 nu=0.3 rho=7800\n"
                                         "table file=shaft.csv\n"
                                         "bearing node=0 k=1e8\nbearing node=4 k=1e8\nmodes count=2\n")
        for command in ["batch", model], ["sweep", model, "--vary", "report_units=si"]:
            out = self.folder / command[0]
            set_diameter(50)
            self.expect(0, *command, "--out", out)
            self.assertIn("0 run, 1 kept", self.expect(0, *command, "--out", out).stderr)
            set_diameter(100)
            self.expect(1, *command, "--out", out, "--merge")
            self.assertEqual(rows(out)[0]["status"], "missing")
            self.expect(0, *command, "--out", out)
            self.assertAlmostEqual(float(rows(out)[0]["mass"]), 7800 * math.pi * 0.05**2, 6)

    def test_a_merge_with_other_options_says_so(self):
        command = ["batch", "--out", self.out, self.shafts(2)]
        self.expect(0, *command, "--json", "--no-merge")
        self.assertIn("2 decks: in the folder, but run with other options",
                      self.expect(1, *command, "--merge").stderr)

    def test_a_danger_is_told_whatever_comes_before_it(self):
        self.write("decks/a.dat", "//JOB1 JOB\n" + shaft())
        run = self.expect(0, "batch", "--out", self.out, "--index", self.shafts(1))
        self.assertIn("DANGER: 2 decks, such as a: ", run.stderr)
        self.assertIn("Dangers", (self.out / "index.html").read_text())


class Units(BatchTest):
    MASSES = {"lb": 629.513, "kg": 107.117}

    def test_a_batch_keeps_each_figure_with_its_unit(self):
        self.expect(0, "batch", "--out", self.out, "--index", INCH_ROTOR, SI_ROTOR, deck("shaft1/sample-run"))
        inch, si, sample = rows(self.out)
        self.assertEqual({row["units.mass"]: round(float(row["mass"]), 3) for row in (inch, si)}, self.MASSES)
        self.assertEqual((sample["units.mass"], sample["units.weight"]), ("", "lb"))
        self.assertEqual([line["units"].get("length") for line in lines(self.out)], ["in", "m", None])
        names = list(inch)
        self.assertEqual([name for name in names if name.startswith("units.")],
                         names[names.index("message") + 1:])

        [table] = [table for table in (self.out / "index.html").read_text().split("<table")[1:]
                   if "629.513" in table]
        heading, *body = [[html.unescape(re.sub("<[^>]*>", " ", cell)).split()
                           for cell in re.split(r"<t[hd](?: [^>]*)?>", row)[1:]]
                          for row in table.split("</table>")[0].split("<tr")[1:]]
        shown = {name[-1]: float(cell[0]) for row in body for name, cell in zip(heading, row)
                 if name[0] == "mass" and cell}
        self.assertEqual(shown, self.MASSES)

    def test_a_sweep_over_the_units_has_a_column_and_a_plot_for_each(self):
        run = self.expect(0, "sweep", SI_ROTOR, "--vary", "report_units=si,inch-pound", "--result", "mass",
                          "--out", self.out)
        self.assertEqual([row["units.mass"] for row in rows(self.out)], ["kg", "lb"])
        self.assertRegex(run.stdout, r"kg +lb")
        self.assertIn("mass, kg", (self.out / "plot.svg").read_text())
        self.assertIn("mass, lb", (self.out / "plot-2.svg").read_text())

    def test_the_manuals_lines_of_pandas(self):
        self.expect(0, "batch", "--out", self.folder / "results", self.shafts(2), INCH_ROTOR)
        [code] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/batch.md").read_text(), re.DOTALL)
        shown = subprocess.run([python_with_pandas(), "-c", code], cwd=self.folder, check=True,
                               capture_output=True, text=True).stdout
        self.assertRegex(shown, rf"s001 +{int(float(rows(self.folder / 'results')[1]['weight']))}\.\d+ +lb")
        self.assertNotIn("compressor", shown)


if __name__ == "__main__":
    unittest.main()
