"""GRD, GMS and GRS from the command line: notices, refusals, units, options and the run-up."""
import json
import math
import os
import pty
import re
import subprocess
import unittest

import harness

SAMPLE = harness.deck("geared/sample-grd")
GRD = ("--program", "grd")
CORRECTED = ("--mode", "corrected")
GROUPS = ["left", "right", "lines", "spans", "shafts", "disks", "stiffness", "damping", "meshes", "gears",
          "tooth_errors", "gear_errors"]
ORIGINAL_LIST = (*CORRECTED, "--harmonics", "original")
OF_GMS = {"contact-area-radii", "error-force-signs"}
OF_GRS = {"sideband-column", "stiffness-harmonics-dropped", "rotation-sense-ignored", "ground-spring"}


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

    def sample_at(self, rpm, **records):
        return self.sample_with(lines=[f"1 {rpm} 1 2 0 0", f"2 {-rpm} 3 4 0 0"], **records)

    def messages(self, *args):
        return {notice["id"]: notice["message"] for notice in self.report(*args)["notices"]}

    def grs(self, *args):
        return self.report(*GRD, *args)["results"]["grs"]


class Notices(Geared):
    def test_the_sample(self):
        self.assertEqual(self.notices(SAMPLE), OF_GMS | OF_GRS)
        self.assertEqual(self.notices(harness.deck("geared/sample-gms")), OF_GMS)
        self.assertEqual(self.notices(harness.deck("geared/sample-grs")), OF_GRS)

    def test_a_line_without_a_mesh(self):
        self.assertEqual(self.notices(harness.deck("geared/single-line")),
                         {"disk-my-sign", "ground-spring", "small-bearing-terms-dropped"})

    def test_each_further_defect_has_its_own_cause(self):
        gear = "0.1875 4 20 28 30D6 11.5D6"
        for records, expected in [
                ({"left": "1 0.009"}, {"left-torque-dropped"}),
                ({"left": "1 0.01"}, set()),
                ({"damping": "1 9*0 0.0009"}, {"small-bearing-terms-dropped"}),
                ({"stiffness": "1 1e8 1e7 0 1e8 1e8 1e8 0 0 1e8 0"}, {"bearing-cross-terms-swapped"}),
                ({"gear_errors": "1 1 100 1e-6 0"}, {"error-axes"}),
                ({"gear_errors": "1 1 100 0 0"}, set()),
                ({"gear_errors": "1 2 100 1e-6 0"}, {"error-amplitudes-transposed"}),
                ({"gear_errors": "1 1 2000 1e-6 0"}, {"error-axes", "mesh-couplings-incomplete"}),
                ({"gear_errors": "1 1 423.9158 1e-6 0"}, {"error-axes", "mesh-couplings-incomplete"}),
                ({"tooth_errors": "1 1 1 1e-6 0"}, {"folded-rotation"}),
                ({"meshes": "1 1 1 2 1 1 45 15"}, {"folded-rotation"}),
                ({"meshes": "1 1 1 2 1 1 -90 15"}, set()),
                ({"meshes": "1 1 1 2 2 2 180 15", "gears": "2 0.1875 5 20 28 30D6 11.5D6"},
                 {"pitch-by-mesh-number"}),
                ({"gears": "1 0.1875 4 20 42 30D6 11.5D6"}, {"tooth-angle-unset"}),
                ({"gears": "1 0.1875 4 20 41 30D6 11.5D6"}, set()),
                ({"gears": f"4 {gear}"}, set()),
                ({"gears": f"5 {gear}"}, {"original-limits-exceeded"})]:
            with self.subTest(records):
                self.assertEqual(self.notices(*GRD, self.sample_with(**records)) - OF_GMS - OF_GRS, expected)

    def test_a_defect_that_changes_nothing_has_no_notice(self):
        """A disk in the middle of a shaft does not tilt, and only its unbalance strains the ground spring."""
        def jeffcott(rpm, eccentricity):
            return self.write("jeffcott.dat", typed({
                "lines": [f"1 {rpm} 1 0 0 0"], "spans": ["1 3 1 1 1 2 1 1 1 3 1 /"],
                "shafts": ["1 10 1 30e6 11.5e6"], "disks": [f"1 20 8 1 {eccentricity} 0 0"],
                "stiffness": ["1 1e5 0 0 1e5 1e5 5*0"]}).removesuffix("\n\n\n") + "1\n")

        self.assertEqual(self.notices(*GRD, jeffcott(900, 0.002)) - {"ground-spring"}, set())
        self.assertEqual(self.notices(*GRD, jeffcott(-900, 0)), set())
        self.assertEqual(self.notices(*GRD, jeffcott(-900, 0.002)) - {"ground-spring"},
                         {"rotation-sense-ignored"})

    def test_a_notice_gives_the_size_of_its_defect(self):
        messages = self.messages(harness.deck("geared/three-lines"))
        self.assertRegex(messages["pitch-by-mesh-number"], r"torsional stiffness 4[12]\.?\d? % too low")
        deck = self.sample_with(damping="1 9*0 0.0009")
        mended = re.search(r"torsional vibration is (\S+) rad", self.messages(*GRD, deck)[
            "small-bearing-terms-dropped"])
        self.assertAlmostEqual(float(mended[1]), 1698e-6 / 0.9, delta=2e-6)  # the damping alone limits it

    def test_each_array_of_the_originals_has_its_limit(self):
        for group, room, record, what in [
                ("disks", 8, "{} 4 6 1 0 0 0", "disks"), ("shafts", 8, "{} 12 0.25 30D6 11.5D6", "shafts"),
                ("stiffness", 4, "{} 10*0", "bearings"), ("spans", 15, "{} /", "spans"),
                ("tooth_errors", 3, "1 {} 1 1e-6 0", "tooth errors in a mesh")]:
            with self.subTest(group):
                self.assertNotIn("original-limits-exceeded",
                                 self.notices(*GRD, self.sample_with(**{group: record.format(room)})))
                messages = self.messages(*GRD, self.sample_with(**{group: record.format(room + 1)}))
                self.assertIn(f"{room + 1} {what} where it had room for {room}",
                              messages["original-limits-exceeded"])

    def test_corrected_grs_mends_the_error_loads_of_an_original_unit_9(self):
        deck = self.sample_at(300, tooth_errors="1 1 1 0.00001 0")
        original, balanced = self.folder / "original", self.folder / "balanced"
        self.expect(0, "run", *GRD, "--out", original, deck)
        self.expect(0, "run", *GRD, *ORIGINAL_LIST, "--out", balanced, deck)
        self.assertIn("error-force-signs", self.notices("--program", "grs", original))
        self.assertNotIn("error-force-signs", self.notices("--program", "grs", balanced))

        def force(folder, *options):
            run = self.expect(0, "run", "--program", "grs", "--json", "-", *options, folder)
            self.assertEqual("error-force-signs" in run.stderr, folder == original)
            self.assertEqual("folded-rotation" in run.stderr, folder == original)
            return json.loads(run.stdout)["results"]["meshes"][0]["largest_amplitude"]

        self.assertAlmostEqual(force(balanced, *CORRECTED), 0.0202, delta=1e-4)
        # At 180 degrees folded-rotation scales the error by cos 40 degrees, which the file cannot tell.
        scaled = self.sample_at(300, tooth_errors=f"1 1 1 {1e-5 * math.cos(math.radians(40))} 0")
        self.expect(0, "run", *GRD, *ORIGINAL_LIST, "--out", balanced, scaled)
        for options in CORRECTED, ORIGINAL_LIST:
            self.assertAlmostEqual(force(original, *options) / force(balanced, *options), 1, delta=1e-6)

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

    def test_an_absurd_value_draws_a_warning_at_its_record(self):
        for group, record, words in [
                ("left", "1 1e12", "a left torque"), ("right", "2 -1e12", "a right torque"),
                ("lines", "1 3e7 1 2 0 0", "a speed"),
                ("shafts", "1 12000 0.25 30D6 11.5D6", "a length"),
                ("shafts", "1 12 250 30D6 11.5D6", "a diameter"),
                ("shafts", "1 12 0.25 2.1e11 8e10", "a Young's modulus"),
                ("shafts", "1 12 0.25 11.5D6 30D6", "a ratio E/G"),
                ("disks", "1 1e8 6 1 0 0 0", "a weight"),
                ("disks", "1 0.01036 6 1 0 0 0", "for its size a density"),
                ("disks", "1 4 6 1 2 0 0", "an eccentricity"), ("disks", "1 4 6 1 0 45 0", "a wobble"),
                ("disks", "1 4 6 1 0 0 9000", "an unbalance angle"),
                ("stiffness", "1 -1e8 0 0 1e8 1e8 1e8 0 0 1e8 0", "a negative direct stiffness"),
                ("stiffness", "1 1e8 0 0 0.1 1e8 1e8 0 0 1e8 0", "a stiffness"),
                ("damping", "1 1e8 0 0 1e8 6*0", "a damping"),
                ("meshes", "1 1 1 2 1 1 1800 15", "an angle"),
                ("meshes", "1 1 1 2 1 1 180 1e5", "from its torque a bending stress"),
                ("gears", "1 1875 4 20 28 30D6 11.5D6", "a face width"),
                ("gears", "1 0.1875 0.04 20 28 30D6 11.5D6", "a diametral pitch"),
                ("tooth_errors", "1 1 1 0 5", "an error of 5 in"),
                ("gear_errors", "1 2 100 0.2 0", "an error of 0.2 in"),
                ("gear_errors", "1 1 1e9 1e-4 0", "an error frequency")]:
            with self.subTest(record):
                groups = sample_groups()
                groups[group] = [old for old in groups[group] if old[0] != record[0]] + [record]
                deck = self.write("answers.dat", typed(groups) + "1\n")
                line = deck.read_text().splitlines().index(record) + 1
                run = self.expect(0, "check", "--quiet", *GRD, deck)
                self.assertRegex(run.stderr, rf"answers\.dat:{line}:.* has {words}")

    def test_the_units_draw_such_warnings_too(self):
        unit9 = "meshes[0].directions[0].gears[0]."
        for case, change, words in [
                ("sample-gms", "gears[0].face=1875", "has a face width"),
                ("sample-grs", "disks[0].mass=4", "has for its size a density"),
                ("sample-grs", "disks[0].unbalance_angle=90", "has an unbalance angle"),
                ("sample-grs", unit9 + "columns[0].stiffness[0].dc=1e12", "has a mean stiffness"),
                ("sample-grs", unit9 + "columns[0].stiffness[0].c1=1e6", "varies by more than its mean"),
                ("sample-grs", unit9 + "error.s2=1e6", "has loads from a tooth error")]:
            with self.subTest(change):
                run = self.expect(0, "check", "--quiet", "--set", change, harness.deck(f"geared/{case}"))
                self.assertIn(words, run.stderr)
                self.assertIn(change.split("=")[0], run.stderr)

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
    def test_the_default_finds_the_force_at_the_gears_own_mode(self):
        deck = harness.deck("geared/reversed-drive")
        grs = self.grs(*CORRECTED, deck)
        mesh, = grs["meshes"]
        omega = grs["frequencies"][mesh["frequency"]]["omega"]
        self.assertAlmostEqual(omega / grs["stability"][0]["tooth_passing"], 10)
        self.assertLess(abs(mesh["largest_amplitude"] / 51.225 - 1), grs["truncation"]["overall"])
        self.assertLess(grs["truncation"]["overall"], 2e-3)
        self.assertEqual(grs, self.grs(*CORRECTED, "--harmonics", "auto", deck))
        plain = self.grs(*ORIGINAL_LIST, deck)["frequencies"]
        self.assertEqual(grs["frequencies"][:len(plain)], plain)

    def test_a_list_that_is_cut_short_counts_what_it_drops(self):
        """At 855 rpm the original's list gives 0.0623 lb for 0.7359."""
        deck = self.sample_at(855)
        run = self.expect(0, "run", *GRD, *ORIGINAL_LIST, "--json", "-", deck)
        self.assertIn("response-truncated", run.stderr)
        self.assertGreater(json.loads(run.stdout)["results"]["grs"]["truncation"]["overall"], 0.91)
        four = self.grs(*CORRECTED, "--stiffness-harmonics", "4", harness.deck("geared/reversed-drive"))
        self.assertGreater(four["truncation"]["overall"], 1 - 16.6 / 51.2)

    def test_more_harmonics_of_the_stiffness_extend_the_same_series(self):
        deck = self.sample_at(855)
        four, twelve = (self.grs(*CORRECTED, "--stiffness-harmonics", n, deck) for n in (4, 12))
        short, long = (grs["meshes"][0]["t"]["stiffness"] for grs in (four, twelve))
        self.assertEqual((len(short), len(long)), (9, 25))
        self.assertAlmostEqual(long["s4"][2][2] / short["s4"][2][2], 1, delta=1e-5)
        self.assertLess(twelve["truncation"]["overall"], four["truncation"]["overall"])

    def test_the_listing_has_the_original_rows_and_a_few_more_all_in_their_columns(self):
        listing = self.expect(0, "run", *CORRECTED, harness.deck("geared/reversed-drive")).stdout
        rows = listing.split("LINE 1 RESPONSES,")[1].split("\n\n")[1].splitlines()
        self.assertEqual([row.split()[1] for row in rows[:4]], ["DC", "RS", "RS", "TPF"])
        self.assertLessEqual(len(rows), 9 + 12)
        self.assertTrue(any(row.startswith("31416 N*TP") for row in rows))
        self.assertEqual({len(row) for row in rows[1:]}, {130})

    def test_the_sample_rests_on_undamped_resonances(self):
        report = self.report(*CORRECTED, SAMPLE)
        grs = report["results"]["grs"]
        self.assertAlmostEqual(torsion(grs, 2), 1764.9e-6, delta=1e-6)
        self.assertAlmostEqual(grs["stability"][0]["multiplier"], 1.207, delta=0.002)
        self.assertIn("This rests on an undamped mesh: with --mesh-damping 0.05", report["danger"])
        notice, = report["notices"]
        self.assertEqual(notice["id"], "undamped-resonance")
        self.assertIn("half a percent off its frequency", notice["message"])
        damped = self.report(*CORRECTED, "--mesh-damping", "0.05", SAMPLE)
        self.assertNotIn("danger", damped)
        force = damped["results"]["grs"]["meshes"][0]["largest_amplitude"]
        self.assertAlmostEqual(grs["with_mesh_damping"]["largest_mesh_force"] / force, 1, delta=0.01)

    def test_the_jumps_make_an_instability_that_four_harmonics_miss(self):
        deck = self.sample_at(847.83)
        self.assertAlmostEqual(self.grs(*CORRECTED, deck)["stability"][0]["multiplier"], 1.047, delta=0.001)
        self.assertTrue(self.grs(*ORIGINAL_LIST, deck)["stability"][0]["stable"])

    def test_an_undamped_mesh_at_twice_its_natural_frequency_is_unstable(self):
        fast = self.sample_at(10700)
        self.assertIn("parametrically unstable", self.report(*GRD, *CORRECTED, fast)["danger"])
        self.assertNotIn("danger", self.report(*GRD, *CORRECTED, "--mesh-damping", "0.1", fast))

    def test_separation_is_judged_from_the_force_in_time(self):
        damped = (*GRD, *CORRECTED, "--mesh-damping", "0.05")
        mesh, = self.grs(*damped[2:], self.sample_at(300))["meshes"]
        self.assertGreater(mesh["sum_of_amplitudes"], mesh["mean_force"])
        self.assertFalse(mesh["may_separate"])
        rough = self.report(*damped, self.sample_at(300, gear_errors="1 1 100000 1e-4 0"))
        self.assertIn("The teeth of mesh 1 separate", rough["danger"])

    def test_what_is_out_of_reach_is_told(self):
        run = self.expect(0, "run", *GRD, *CORRECTED, "--json", self.folder / "out.json", self.sample_at(0.1))
        self.assertIn("harmonics-not-settled", run.stderr)
        self.assertIn("stability-not-tested", run.stderr)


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
        fine, = self.peaks(*ORIGINAL_LIST, "--run-up", "28.7:855")
        coarse, = self.peaks(*ORIGINAL_LIST, "--run-up", "30:35:2")
        self.assertEqual(fine["id"], "TPF")
        self.assertAlmostEqual(coarse["torsion"] / fine["torsion"], 1, delta=1e-6)

    def test_an_undamped_resonance_has_a_speed_but_no_height(self):
        undamped = self.sample_with(damping="1 10*0")
        peaks = self.grs(*ORIGINAL_LIST, "--run-up", "29:32:9", undamped)["run_up"]["peaks"]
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
        options = (*ORIGINAL_LIST, "--mesh-dashpot", "40")
        point, = self.grs(*options, "--run-up", "2700", "--station", "3", deck)["run_up"]["points"]
        faster = ["lines[0].rpm=2700", "lines[1].rpm=-1800", "gear_errors[0].rpm=2700",
                  "gear_errors[1].rpm=9000"]
        alone = self.grs(*options, *(word for change in faster for word in ("--set", change)), deck)
        self.assertAlmostEqual(point["multiplier"], alone["stability"][0]["multiplier"], delta=1e-9)
        for response in point["responses"]:
            expected = torsion(alone, response["frequency"], 3)
            self.assertAlmostEqual(response["torsion"] / expected, 1, delta=1e-8)

    def test_a_run_up_says_how_far_it_is_from_converged(self):
        deck = harness.deck("geared/reversed-drive")
        for options in (), ("--harmonics", "auto"):
            messages = self.messages(*CORRECTED, *options, "--run-up", "900:1100:3", deck)
            self.assertRegex(messages["run-up-not-converged"], r"at \d+.* rpm.* and the converged one")


class Pages(Geared):
    def test_the_page_opens_with_the_largest_responses(self):
        page = self.folder / "page.html"
        self.expect(0, "run", *GRD, *CORRECTED, "--run-up", "800:900:5", "--html", page, self.sample_at(855))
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
        grs = self.grs(*ORIGINAL_LIST, self.write("long.dat", typed(groups) + "1\n"))
        self.assertAlmostEqual(grs["datum_torque"], 0, delta=1e-9)
        for mesh in grs["meshes"]:
            self.assertAlmostEqual(mesh["mean_force"], 15 / (3.5 * math.cos(math.radians(20))), delta=1e-8)


if __name__ == "__main__":
    unittest.main()
