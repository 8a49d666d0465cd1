"""GRD, GMS and GRS from the command line: notices, refusals, units, options and the run-up."""
import math
import os
import pty
import subprocess
import unittest

import harness

SAMPLE = harness.deck("geared/sample-grd")
GRD = ("--program", "grd")
CORRECTED = ("--mode", "corrected")
GROUPS = ["left", "right", "lines", "spans", "shafts", "disks", "stiffness", "damping", "meshes", "gears",
          "tooth_errors", "gear_errors"]
ANY_MESH = {"sideband-column", "stiffness-harmonics-dropped", "disk-my-sign", "rotation-sense-ignored",
            "ground-spring", "contact-area-radii"}


def sample_groups():
    groups, records = [], []
    for line in SAMPLE.read_text().splitlines():
        if line:
            records.append(line)
        else:
            groups.append(records)
            records = []
    return dict(zip(GROUPS, groups))


def typed(groups):
    return "".join("".join(record + "\n" for record in groups.get(name, [])) + "\n" for name in GROUPS)


def torsion(grs, frequency, station=-1):
    return grs["stations"][station]["lines"][0]["theta_z"][frequency]["amplitude"]


class Geared(harness.Test):
    def sample_with(self, **records):
        """The sample with more records, which overwrite those of the same number."""
        groups = sample_groups()
        for name, more in records.items():
            groups[name] += [more] if isinstance(more, str) else more
        return self.write("answers.dat", typed(groups) + "1\n")

    def grs(self, *args):
        return self.report(*GRD, *args)["results"]["grs"]


class Notices(Geared):
    def test_the_sample(self):
        self.assertEqual(self.notices(SAMPLE), ANY_MESH)
        self.assertEqual(self.notices(harness.deck("geared/sample-gms")), {"contact-area-radii"})
        self.assertEqual(self.notices(harness.deck("geared/sample-grs")), ANY_MESH - {"contact-area-radii"})
        self.assertEqual(self.notices(*CORRECTED, SAMPLE), set())

    def test_a_line_without_a_mesh(self):
        self.assertEqual(self.notices(harness.deck("geared/single-line")),
                         {"disk-my-sign", "ground-spring", "small-bearing-terms-dropped"})

    def test_each_further_defect_has_its_own_cause(self):
        error = {"error-axes", "error-force-signs"}
        gear = "0.1875 4 20 28 30D6 11.5D6"
        for records, expected in [
                ({"left": "1 0.009"}, {"left-torque-dropped"}),
                ({"left": "1 0.01"}, set()),
                ({"damping": "1 9*0 0.0009"}, {"small-bearing-terms-dropped"}),
                ({"damping": "1 0 1 2 6*0 0.001"}, {"bearing-cross-terms-swapped"}),
                ({"gear_errors": "1 1 100 1e-6 0"}, error),
                ({"gear_errors": "1 2 100 1e-6 0"}, error | {"error-amplitudes-transposed"}),
                ({"gear_errors": "1 1 2000 1e-6 0"}, error | {"mesh-couplings-incomplete"}),
                ({"gear_errors": "1 1 423.9158 1e-6 0"}, error | {"mesh-couplings-incomplete"}),
                ({"tooth_errors": "1 1 1 1e-6 0"}, {"error-force-signs", "folded-rotation"}),
                ({"meshes": "1 1 1 2 1 1 45 15"}, {"folded-rotation"}),
                ({"meshes": "1 1 1 2 1 1 -90 15"}, set()),
                ({"meshes": "1 1 1 2 2 2 180 15", "gears": "2 0.1875 5 20 28 30D6 11.5D6"},
                 {"pitch-by-mesh-number"}),
                ({"gears": "1 0.1875 4 20 42 30D6 11.5D6"}, {"tooth-angle-unset"}),
                ({"gears": "1 0.1875 4 20 41 30D6 11.5D6"}, set()),
                ({"gears": f"4 {gear}"}, set()),
                ({"gears": f"5 {gear}"}, {"original-limits-exceeded"})]:
            with self.subTest(records):
                self.assertEqual(self.notices(*GRD, self.sample_with(**records)), ANY_MESH | expected)

    def test_audit_calls_the_published_sidebands_spurious(self):
        text = " ".join(self.expect(0, "audit", SAMPLE).stdout.split())
        self.assertIn("at running speed and at the sidebands", text)
        self.assertIn("are spurious: nothing in this train excites", text)
        self.assertIn("published sideband and running-speed responses", text)
        unbalanced = self.expect(0, "audit", harness.deck("geared/unequal-gears")).stdout
        self.assertNotIn("nothing in this train", " ".join(unbalanced.split()))


class Faults(Geared):
    def test_what_both_modes_refuse(self):
        for records, words in [
                ({"stiffness": "1 1e8 0 0 1e8 0 1e8 0 0 1e8 0"}, "nothing holds line 1 against axial motion"),
                ({"lines": "3 100 2 0 0 0"}, "nothing holds line 3 against rotation"),
                ({"gears": "1 0.1875 4 20 10 30D6 11.5D6"}, "gears 1 and 1 of mesh 1 cannot mesh"),
                ({"gears": "1 0.1875 4 14.5 80 30D6 11.5D6"}, "contact ratio"),
                ({"lines": "2 0.05 3 4 0 0"}, "line 2 turns at 0.05 rpm"),
                ({"lines": "1 1e300 1 2 0 0"}, "frequency above"),
                ({"gear_errors": "1 1 0 1e-6 0"}, "an error of mesh 1 is at 0 rpm"),
                ({"meshes": "2 1 1 2 1 1 0 15"}, "both of level 1 on line 1"),
                ({"meshes": "1 1 1 2 1 7 0 15"}, "there is no gear 7"),
                ({"meshes": "1 1 1 1 1 1 0 15"}, "joins line 1 to itself"),
                ({"meshes": "1 1 1 2 1 1 0 0"}, "carries no torque"),
                ({"spans": "1 1 2 /"}, "there is no shaft 2"),
                ({"lines": "1 30.2797 1 9 0 0"}, "there is no span 9"),
                ({"right": "3 1"}, "there is no line 3"),
                ({"tooth_errors": "2 1 1 0 0"}, "there is no mesh 2"),
                ({"shafts": "1 12 0 30D6 11.5D6"}, "diameter must be above 0"),
                ({"shafts": "1 12 1e-300 30D6 11.5D6"}, "shaft 1 on line 1")]:
            for mode in "historical", "corrected":
                with self.subTest(records, mode=mode):
                    run = self.expect(2, "run", *GRD, "--mode", mode, self.sample_with(**records))
                    self.assertIn(words, run.stderr)
                    self.assertRegex(run.stderr, r"answers\.dat:\d+")

    def test_a_fault_points_at_the_record_of_its_number(self):
        groups = sample_groups()
        groups["lines"] = ["2 0 3 4 0 0", groups["lines"][0]]
        run = self.expect(2, "check", *GRD, self.write("answers.dat", typed(groups) + "1\n"))
        self.assertIn("answers.dat:7:3", run.stderr)

    def test_what_the_original_would_run_draws_a_warning(self):
        for records, words in [
                ({"lines": "2 -31 3 4 0 0"}, "line 2, -31 rpm, contradicts the tooth ratio of mesh 1"),
                ({"lines": "2 30.2797 3 4 0 0"}, "contradicts the tooth ratio"),
                ({"meshes": "1 1 1 2 1 2 180 15", "gears": "2 0.1875 5 20 28 30D6 11.5D6"}, "cannot mesh"),
                ({"lines": "2 -30.2797 3 4 2 0"}, "span 2 is left out of line 2"),
                ({"spans": "1 0 0 2 1 /"}, "span 1 is left out from slot 2")]:
            with self.subTest(records):
                self.assertIn(words, self.expect(0, "run", *GRD, self.sample_with(**records)).stderr)

    def test_bad_options(self):
        for option in [("--harmonics", "0"), ("--harmonics", "many"), ("--run-up", "9:3"),
                       ("--run-up", "1:2:1"), ("--mesh-damping", "-1"), ("--line", "3"), ("--station", "8")]:
            with self.subTest(option):
                self.assertIn(option[0], self.expect(2, "run", *CORRECTED, *option, SAMPLE).stderr)
        self.expect(2, "run", "--harmonics", "4", SAMPLE)
        massless = self.sample_with(spans="2 3 1 1 1 3 1 2 1 0 0 /")
        run = self.expect(2, "run", *GRD, *CORRECTED, "--mesh-damping", "0.1", massless)
        self.assertIn("line 1 has no disk at mesh 1", run.stderr)


class Dialogue(Geared):
    def test_the_menu_goes_through_the_groups_again(self):
        change = typed({"shafts": ["1,,0.3 /"]})
        again = self.write("again.dat", typed(sample_groups()) + "2\n3\n" + change + "1\n")
        self.assertEqual(self.grs(again), self.grs("--set", "shafts[0].diameter=0.3", SAMPLE))

    def test_it_asks_at_a_terminal(self):
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        os.write(keyboard, (typed(sample_groups()) + "2\n1\n").encode())
        run = subprocess.run([harness.PROGRAM, "run", *GRD, "-"], stdin=terminal, capture_output=True,
                             text=True, timeout=60)
        self.assertEqual(run.returncode, 0, run.stderr)
        shown = run.stdout + run.stderr
        self.assertEqual(shown.count("INDICATE BY NO."), 2)
        self.assertEqual(shown.count("SHAFT PARAMETERS"), 3)  # the prompt, the look and the listing
        self.assertIn("FINAL STATE VECTOR", run.stdout)


class Units(Geared):
    def test_the_sample_writes_the_units_of_its_cases(self):
        self.expect(0, "run", "--out", self.folder, SAMPLE)
        unit1 = harness.deck("geared/sample-gms")
        self.assertEqual((self.folder / "unit1.dat").read_text(), unit1.read_text())
        given = harness.deck("geared/sample-grs")
        self.assertEqual((self.folder / "unit3.dat").read_text(), (given / "unit3.dat").read_text())
        written = (self.folder / "unit9.dat").read_text().splitlines()
        self.assertEqual([len(line) for line in written], [42] * 174)
        for ours, theirs in zip(written, (given / "unit9.dat").read_text().splitlines()):
            self.assertAlmostEqual(float(ours.replace("D", "E")), float(theirs.replace("D", "E")), delta=1e-5)

    def test_gms_and_grs_carry_on_from_the_units_of_grd(self):
        for name in "three-lines", "reversed-drive", "single-line":
            with self.subTest(name):
                out, deck = self.folder / name, harness.deck(f"geared/{name}")
                chain = self.report("--out", out, deck)["results"]
                (out / "unit9.dat").unlink(missing_ok=True)
                gms = self.report("--program", "gms", "--out", out, out / "unit1.dat")["results"]
                self.assertEqual(gms, chain["gms"])
                grs = self.report("--program", "grs", out)["results"]
                for f in range(1, len(grs["frequencies"])):
                    expected = torsion(chain["grs"], f)
                    self.assertAlmostEqual(torsion(grs, f), expected, delta=1e-6 * expected + 1e-20)

    def test_every_series_has_the_nine_rows_of_the_t_table(self):
        mesh, = self.report(harness.deck("geared/sample-gms"))["results"]["meshes"]
        for terms in mesh["t"].values():
            self.assertEqual(list(terms), ["dc", "s1", "c1", "s2", "c2", "s3", "c3", "s4", "c4"])
        self.assertEqual(mesh["t"]["friction"]["s3"], [0] * 6)

    def test_huge_counts_in_a_short_unit_are_refused(self):
        for program, name, text in [("gms", "unit1.dat", "9999 9999 9999\n1 2 3\n"),
                                    ("grs", "unit3.dat", "1 1 9999 9999 0 0 0\n0 0 100\n4*0\n1 1\n")]:
            with self.subTest(program):
                deck = self.write(name, text)
                run = self.expect(2, "run", "--program", program, deck if program == "gms" else self.folder)
                self.assertIn("a count above may be too high", run.stderr)

    def test_numbers_of_three_digits_stay_apart(self):
        deck = self.sample_with(shafts="120 12 0.25 30D6 11.5D6", spans="2 2 1 3 1 1 120 3 1 2 1 /")
        self.assertNotIn("**", self.expect(0, "run", *GRD, "--out", self.folder / "out", deck).stdout)
        again = self.report("--program", "grs", self.folder / "out")["results"]
        self.assertAlmostEqual(torsion(again, 2), 1698e-6, delta=1e-6)


class Harmonics(Geared):
    def test_the_estimate_is_the_distance_to_the_settled_response(self):
        plain = self.grs(*CORRECTED, SAMPLE)
        settled = self.grs(*CORRECTED, "--harmonics", "auto", SAMPLE)
        many = self.grs(*CORRECTED, "--harmonics", "40", SAMPLE)
        self.assertEqual(settled["frequencies"][:6], plain["frequencies"])
        self.assertLess(settled["truncation"]["estimated_error"], 1e-4)
        for f, station in (2, -1), (5, 0):
            exact = torsion(many, f, station)
            self.assertAlmostEqual(torsion(settled, f, station) / exact, 1, delta=2e-4)
            miss = abs(torsion(plain, f, station) / exact - 1)
            self.assertGreater(miss, 0.01)
            self.assertGreater(plain["truncation"]["errors"][f], 0.95 * miss)
        self.assertIn("Estimated truncation error", self.expect(0, "run", *CORRECTED, SAMPLE).stdout)

    def test_more_harmonics_of_the_stiffness_extend_the_same_series(self):
        four, twelve = (self.grs(*CORRECTED, "--stiffness-harmonics", n, SAMPLE) for n in (4, 12))
        self.assertEqual(four, self.grs(*CORRECTED, "--harmonics", "auto", SAMPLE))
        short, long = (grs["meshes"][0]["t"]["stiffness"] for grs in (four, twelve))
        self.assertEqual((len(short), len(long)), (9, 25))
        self.assertAlmostEqual(long["s4"][2][2] / short["s4"][2][2], 1, delta=1e-5)
        self.assertGreater(torsion(twelve, 2), 1.005 * torsion(four, 2))

    def test_an_undamped_mesh_at_twice_its_natural_frequency_is_unstable(self):
        fast = self.sample_with(lines=["1 10700 1 2 0 0", "2 -10700 3 4 0 0"])
        report = self.report(*GRD, *CORRECTED, fast)
        self.assertIn("parametrically unstable", report["danger"])
        self.assertEqual(report["notices"], [])
        self.assertNotIn("danger", self.report(*GRD, *CORRECTED, "--mesh-damping", "0.1", fast))


class RunUp(Geared):
    def peaks(self, *args):
        return [peak for peak in self.grs(*args, SAMPLE)["run_up"]["peaks"] if peak["peak_of"] == "torsion"]

    def test_one_command_gives_the_resonances_of_table_5_3(self):
        peaks = self.peaks("--run-up", "28.7:855")
        for name, rpm, angle, shear, von_mises in [("T+R", 29.2, 6.59e-6, 0.79, 1.37),
                                                   ("TPF", 30.3, 1700e-6, 203.6, 352.6),
                                                   ("T-R", 31.4, 6.59e-6, 0.79, 1.37),
                                                   ("RS", 847.8, 47.5e-6, 5.69, 9.85)]:
            with self.subTest(name):
                peak = max((peak for peak in peaks if peak["id"] == name), key=lambda peak: peak["torsion"])
                self.assertAlmostEqual(peak["rpm"], rpm, delta=0.05)
                # The table's speeds were not quite those of the peaks.
                table = {"torsion": angle, "shear_stress": shear, "von_mises_stress": von_mises}
                for key, printed in table.items():
                    self.assertAlmostEqual(peak[key] / printed, 1, delta=0.01)

    def test_corrected_only_tooth_passing_resonates_and_a_coarse_grid_finds_it(self):
        fine, = self.peaks(*CORRECTED, "--run-up", "28.7:855")
        coarse, = self.peaks(*CORRECTED, "--run-up", "30:35:2")
        self.assertEqual(fine["id"], "TPF")
        self.assertAlmostEqual(coarse["torsion"] / fine["torsion"], 1, delta=1e-6)

    def test_an_undamped_resonance_has_a_speed_but_no_height(self):
        undamped = self.sample_with(damping="1 10*0")
        peaks = self.grs(*CORRECTED, "--run-up", "29:32:9", undamped)["run_up"]["peaks"]
        self.assertEqual(sorted(peak["peak_of"] for peak in peaks), ["lateral", "torsion"])
        for peak in peaks:
            self.assertAlmostEqual(peak["rpm"], 30.28, delta=0.01)
            self.assertFalse(peak["bounded"])
            self.assertNotIn("torsion", peak)

    def test_the_harmonic_balance_has_its_pole_where_the_floquet_test_turns_unstable(self):
        run_up = self.grs(*CORRECTED, "--harmonics", "8", "--run-up", "14800:15500:4", "--line", "2",
                          harness.deck("geared/unequal-gears"))["run_up"]
        pole = next(peak for peak in run_up["peaks"] if not peak["bounded"])
        self.assertAlmostEqual(run_up["unstable"][0]["from_rpm"] / pole["rpm"], 1, delta=1e-4)

    def test_a_point_of_the_run_up_is_the_run_at_that_speed(self):
        deck = harness.deck("geared/unequal-gears")
        options = (*CORRECTED, "--mesh-dashpot", "40")
        point, = self.grs(*options, "--run-up", "2700", "--station", "3", deck)["run_up"]["points"]
        faster = ["lines[0].rpm=2700", "lines[1].rpm=-1800", "gear_errors[0].rpm=2700",
                  "gear_errors[1].rpm=9000"]
        alone = self.grs(*options, *(word for change in faster for word in ("--set", change)), deck)
        self.assertAlmostEqual(point["multiplier"], alone["stability"][0]["multiplier"], delta=1e-9)
        for response in point["responses"]:
            expected = torsion(alone, response["frequency"], 3)
            self.assertAlmostEqual(response["torsion"] / expected, 1, delta=1e-8)


class Pages(Geared):
    def test_the_page_opens_with_the_largest_responses(self):
        page = self.folder / "page.html"
        self.expect(0, "run", *CORRECTED, "--run-up", "28:33:20", "--html", page, SAMPLE)
        text = page.read_text()
        titles = ["Largest responses and loads", "The train", "Run-up of the torsional", "Spectrum of the",
                  "Orbit at", "Stiffness of mesh 1"]
        places = [text.index(title) for title in titles]
        self.assertEqual(places, sorted(places))

    def test_a_train_of_forty_lines_carries_its_torque_through(self):
        groups = sample_groups()
        groups["right"] = ["1 15", "40 15"]
        groups["damping"] = []
        groups["lines"] = [f"{n} {100 if n % 2 else -100} 2 0 0 0" for n in range(1, 41)]
        groups["meshes"] = [f"{n} {n} {n} {n + 1} 1 1 180 15" for n in range(1, 40)]
        grs = self.grs(*CORRECTED, self.write("long.dat", typed(groups) + "1\n"))
        self.assertAlmostEqual(grs["datum_torque"], 0, delta=1e-9)
        for mesh in grs["meshes"]:
            self.assertAlmostEqual(mesh["mean_force"], 15 / (3.5 * math.cos(math.radians(20))), delta=1e-8)


if __name__ == "__main__":
    unittest.main()
