"""Drive trains through the command line: their cards, refusals, pages and lifted decks."""
import cmath
import csv
import json
import math
import re
import xml.etree.ElementTree as ElementTree

from harness import ROOT, Test, all_cases, deck

EXAMPLES = [ROOT / "examples" / name for name in ("engine-generator.rotor", "geared-compressor.rotor")]
RPM = math.pi / 30

PAIR = """motions torsional
disk node=0 Ip=2
coupling k_torsion=3e4
disk node=1 Ip=6
"""
SHAFTS = """motions lateral torsional
material steel E=211GPa G=81.2GPa rho=7810
shaft length=1 od=0.1 elements=2
shaft_line
shaft length=1 od=0.1 elements=2
bearing node=0 k=1e8 c=1e4
bearing node=2 k=1e8 c=1e4
bearing node=3 k=1e8 c=1e4
bearing node=5 k=1e8 c=1e4
"""
GEARS = "gears from=1 to=4 teeth=60,20 pitch_diameter=0.3"


class TrainTest(Test):
    def results(self, cards, *args):
        return self.report(*args, "-", stdin=cards)["results"]

    def assertClose(self, found, expected, tolerance=1e-9):
        self.assertAlmostEqual(found / expected, 1, delta=tolerance)


class Cards(TrainTest):
    def test_the_table_in_the_manual_runs(self):
        cards = re.search(r"```text\n(.*?)```", (ROOT / "docs" / "trains.md").read_text(), re.S).group(1)
        self.assertLessEqual(len(cards.splitlines()), 10)
        self.assertEqual(self.results(cards)["critical_speeds"]["orders"], [1, 2])

    def test_two_inertias(self):
        found = self.results(PAIR + "excitation node=0 torque=5 order=2\nmodes count=1 shapes=yes\n"
                             "harmonic_response speeds=50rad/s sections=0\n")
        mode = found["modes"][0]["modes"][0]
        self.assertClose(mode["frequency"], math.sqrt(2e4))
        self.assertEqual((mode["kind"], mode["whirl"], mode["forward_share"]), ("torsional", None, None))
        self.assertClose(mode["shape"][1]["theta"], 1 / 3)
        section = found["harmonic_response"][0]["total"]["sections"][0]
        self.assertClose(section["torque"], 5 * 6 / 8 / (1 - 1e4 / 2e4))
        self.assertIsNone(section["shear_stress"])

    def test_one_disk_on_a_spring(self):
        found = self.results("motions torsional\ndisk node=0 Ip=2\nbearing node=0 k_torsion=800\nmodes\n")
        self.assertClose(found["modes"][0]["modes"][0]["frequency"], 20)

    def test_a_deck_without_analyses_gets_its_harmonic_response(self):
        self.assertIn("harmonic_response", self.results(PAIR + "excitation node=0 torque=5\n"))

    def test_an_amplitude_has_the_unit_of_what_it_acts_on(self):
        cards = ("units inch-pound\n" + SHAFTS + GEARS + "\nexcitation node=1 on=x amplitude=1\n"
                 "excitation amplitude=1 node=1 on=y_slope\nexcitation mesh=0 amplitude=1\n")
        model = json.loads(self.expect(0, "convert", "--to", "json", "-", stdin=cards).stdout)
        for load, size in zip(model["excitations"], (4.4482216152605, 0.1129848290276167, 0.0254)):
            self.assertClose(load["amplitude"], size)

    def test_a_cone_stays_a_cone_however_it_is_cut(self):
        cone = "material steel E=2e11 rho=8000\nshaft length=1 od=0.1 od_right=0.05 {}\nmodes count=1\n"
        for cut in "", "elements=7", "\nbearing at=0.3 k=1e6", "\nmesh":
            self.assertClose(self.results(cone.format(cut))["rotor"]["mass"], 8000 * math.pi / 12 * 0.0175)

    def test_cards_and_json_convert_into_each_other_exactly(self):
        for source in EXAMPLES + [deck(name) for name in all_cases() if name.startswith("trains/")]:
            with self.subTest(source):
                cards = self.expect(0, "convert", "--to", "deck", source).stdout
                if source in EXAMPLES:
                    self.assertEqual(self.expect(0, "convert", "--to", "json", "-", stdin=cards).stdout,
                                     self.expect(0, "convert", "--to", "json", source).stdout)
                else:
                    self.assertEqual(self.report("-", stdin=cards), self.report(source))

    def test_refusals_name_their_place(self):
        for cards, place in [
            (SHAFTS.replace("shaft_line", "shaft_line speed_ratio=0"), "shafts[1].speed_ratio"),
            (SHAFTS.replace("shaft_line", "shaft_line speed_ratio=3").replace(
                "material", "shaft_line speed_ratio=1\nmaterial") + GEARS, "shafts[1].speed_ratio"),
            (SHAFTS + GEARS.replace("to=4", "to=2"), "meshes[0].to"),
            (SHAFTS + GEARS + " damping=5", "meshes[0].damping"),
            (SHAFTS + GEARS + "\n" + GEARS, "meshes[1]"),
            (SHAFTS.replace("lateral torsional", "axial") + GEARS, "meshes[0]"),
            (SHAFTS + "coupling from=2", "couplings[0].from"),
            (SHAFTS + "coupling from=0 length=2", "couplings[0].length"),
            (SHAFTS + "bow node=0 amount=0\nbow node=1 amount=1e-5", "bows[0]"),
            (SHAFTS + "excitation mesh=0 amplitude=1", "excitations[0].mesh"),
            (SHAFTS + "excitation node=0 on=w amplitude=1", "excitations[0].on"),
            (SHAFTS + "disk at=0.2 mass=1", "disks[0].at"),
            (SHAFTS + "critical_speed_map stiffness=1e5,1e9", "analyses.critical_speed_map"),
            (SHAFTS + "unbalance_response shaft=2 nodes=1 speeds=5", "analyses.unbalance_response.shaft"),
            (SHAFTS + "bearing node=1 to_node=4 k=1\npedestal mass=1 k=1", "bearings[4].pedestal"),
            (PAIR + "excitation node=0 torque=1\nharmonic_response range=0,5", "harmonic_response.range[0]"),
            (PAIR + "excitation node=0 torque=1\nharmonic_response speeds=5 sections=1", "sections[0]"),
            (PAIR + "coupling", "'theta' of node 2"),
        ]:
            with self.subTest(place):
                refusal = self.expect(2, "check", "--program", "rotor", "-", stdin=cards + "\n")
                self.assertIn(place, refusal.stderr)


class Analyses(TrainTest):
    def test_held_gears_draw_a_notice(self):
        for motions, noted in ("lateral", True), ("lateral torsional", False):
            cards = SHAFTS.replace("lateral torsional", motions) + GEARS + " stiffness=1e8\nmodes count=2\n"
            self.assertEqual("gears-held" in self.expect(0, "run", "-", stdin=cards).stderr, noted)

    def test_an_unstable_shaft_of_a_train_is_a_danger(self):
        cards = SHAFTS + GEARS + "\nseal node=4 kxy=1e8 kyx=-1e8\nexcitation node=0 torque=1\n"
        self.assertIn("unstable", self.report("-", stdin=cards + "harmonic_response speeds=100\n")["danger"])

    def test_many_rigid_body_motions_are_neither_modes_nor_a_danger(self):
        floating = SHAFTS.split("bearing")[0].replace("torsional", "torsional axial") + GEARS + " helix=20"
        found = self.report("-", stdin=floating + "\nmodes speeds=0 count=2\ncritical_speeds range=0,9000\n")
        self.assertIsNone(found.get("danger"))
        self.assertGreater(found["results"]["modes"][0]["modes"][0]["frequency"], 1000)

    def test_a_computed_bearing_turns_with_its_own_shaft(self):
        rotor = ("material steel E=211GPa G=81.2GPa rho=7810\n{0}shaft length=1.5 od=0.05 elements=6\n"
                 "disk node={2} mass=50 Ip=0.8 Id=0.4\n"
                 "bearing node={1} {4}\nbearing node={3} {4}\n")
        film = "type=plain diameter=0.1 length=0.03 clearance=0.1mm viscosity=0.1"
        alone = "rotation clockwise\n" + rotor.format("", 0, 2, 6, film) + "modes speeds=3000 count=3\n"
        idle = "disk node=0 mass=1 Id=1\nbearing node=0 k=1e12 k_tilt=1e12\n"
        second = "shaft_line\nshaft_line speed_ratio=-3\n"
        train = rotor.format(second, 1, 3, 7, film) + idle + "modes speeds=1000 count=3\n"
        expected, found = (self.results(cards)["modes"][0]["modes"] for cards in (alone, train))
        self.assertEqual(len(found), 3)
        for mode, reference in zip(found, expected):
            self.assertClose(mode["frequency"], reference["frequency"], 1e-6)
            self.assertClose(mode["log_dec"], reference["log_dec"], 1e-5)
            self.assertAlmostEqual(mode["forward_share"], 1 - reference["forward_share"], 5)

    def test_a_refined_mesh_keeps_the_nodes_of_the_deck(self):
        loads = ("excitation node={1} torque=9 order=7\nunbalance node={0} amount=1e-3\n"
                 "harmonic_response speeds=4000 nodes={0},{1}\n")
        coarse = SHAFTS + GEARS + "\nmesh tolerance=0.01\n" + loads.format(1, 5)
        fine = SHAFTS.replace("elements=2", "elements=80")
        for node, finer in (2, 80), (3, 81), (5, 161):
            fine = fine.replace(f"node={node} ", f"node={finer} ")
        fine += GEARS.replace("from=1 to=4", "from=40 to=121") + "\n" + loads.format(40, 161)
        found, expected = (self.results(cards)["harmonic_response"][0]["total"] for cards in (coarse, fine))
        self.assertClose(found["meshes"][0]["force"], expected["meshes"][0]["force"], 2e-3)
        self.assertClose(found["nodes"][1]["theta"], expected["nodes"][1]["theta"], 2e-3)

    def test_the_examples_draw_their_figures(self):
        for example in EXAMPLES:
            folder = self.folder / example.stem
            self.assertNotIn("warning", self.expect(0, "run", example, "--svg", folder).stderr)
            for name in "section", "mode-1", "campbell", "harmonic-torque", "harmonic-shear-stress":
                picture = (folder / f"{name}.svg").read_text()
                ElementTree.fromstring(picture)
                self.assertNotIn("nan", picture)


class Lifting(TrainTest):
    def lifted(self, name):
        return json.loads(self.expect(0, "convert", "--to", "rotor", "--format", "json", deck(name)).stdout)

    def test_the_lift_of_the_sample_meets_the_figures_of_its_case(self):
        model = self.lifted("geared/sample-grs")
        model["analyses"] = json.loads(deck("trains/blanding-sample").read_text())["analyses"]
        results = self.results(json.dumps(model))
        for table in "published.csv", "corrected.csv":
            with open(ROOT / "reference_outputs" / "trains" / "blanding-sample" / table) as rows:
                for row in csv.DictReader(rows):
                    found = results
                    for key in row["pointer"].split("/")[1:]:
                        found = found[int(key) if isinstance(found, list) else key]
                    if isinstance(found, (int, float)):
                        self.assertAlmostEqual(found, float(row["value"]), delta=float(row["tolerance"]),
                                               msg=row["pointer"])

    def test_lifted_decks_respond_as_grs_does(self):
        # At tooth passing the lift is an approximation, and its series has the original's 20 increments.
        tolerances = {"RS": 0.01, "ER": 0.01, "TPF": 0.1}
        for name in "geared/unequal-gears", "geared/three-lines", "geared/reversed-drive":
            grs = self.report("--mode", "corrected", "--harmonics", "12", deck(name))["results"]["grs"]
            lines = self.results(json.dumps(self.lifted(name)))["harmonic_response"][0]["lines"]
            for k, frequency in enumerate(grs["frequencies"]):
                if frequency["id"] not in tolerances or frequency["omega"] == 0:
                    continue
                line = next(line for line in lines if abs(line["frequency"] - frequency["omega"]) < 0.01)
                for node, state in zip(line["nodes"], grs["stations"][-1]["lines"]):
                    for ours, theirs, unit in ("x", "wx", 0.0254), ("theta", "theta_z", 1):
                        expected = unit * complex(state[theirs][k]["cos"], -state[theirs][k]["sin"])
                        found = cmath.rect(node[ours], math.radians(node[ours + "_phase_deg"]))
                        self.assertLess(abs(found / expected - 1), tolerances[frequency["id"]], (name, k))
