"""Rotor models as engineers have them: everyday units, slips, distances, ROSS files and station tables."""
import json
import math
import re

from harness import ROOT, Test, rotordeck

SAMPLES = ROOT / "fuzz" / "found"
FAN = """material steel E=211e9 G=81.2e9 rho=7810
shaft length=1.5 od=0.05 elements=12
disk node=4 mass=32.5 Ip=0.33 Id=0.18
bearing node=0 k=1e6 c=3000
bearing node=12 k=1e6 c=3000
modes speeds=3000 count=4
"""
POUND, INCH = 0.45359237, 0.0254


class Decks(Test):
    def model(self, deck, *args, warning=None):
        """The JSON form of a deck, which must draw that warning or none."""
        path = self.write("deck", deck) if isinstance(deck, str) else deck
        run = self.expect(0, "convert", "--to", "json", path, *args)
        if warning:
            self.assertIn(warning, run.stderr)
        else:
            self.assertEqual(run.stderr, "")
        return json.loads(run.stdout)

    def refusal(self, text, *args):
        return self.expect(2, "check", self.write("deck", text), *args).stderr

    def frequencies(self, text):
        found = json.dumps(self.report(self.write("deck", text))["results"]["modes"])
        return [float(value) for value in re.findall(r'"(?:wd|frequency)": ([^,}]+)', found)]


class Typing(Decks):
    def test_everyday_units_give_the_same_model(self):
        typed = """material steel E=211 GPa G=81200 N/mm2 density=7810 kg/m3
            shaft L=1500 mm od=5 cm elements=12
            disc node=4 mass=32.5 kg Ip=0.33kg m^2 It=0.18
            bearing node=0 k=1000 N/mm c=3 N s/mm
            bearing node=12 k=1e6N/m c=3000
            modes speeds=3000 RPM count=4"""
        self.assertEqual(self.model(typed), self.model(FAN))

    def test_millimetres_survive_being_written(self):
        fan = ROOT / "examples" / "fan.rotor"
        model = self.model(fan)
        self.assertEqual((model["elements"][0]["od"], model["bearings"][0]["kxx"]), (0.06, 8e7))
        self.assertEqual(model["bearings"][0]["name"], "Brg#1")
        self.assertAlmostEqual(model["disks"][0]["mass"], 440 / 9.80665)
        self.assertAlmostEqual(model["materials"]["steel"]["G"] * 2.58 / 205e9, 1)
        self.assertEqual(self.model(self.expect(0, "convert", "--to", "deck", fan).stdout), model)

    def test_a_unit_after_a_list(self):
        def operating(text, **options):
            found = self.model(FAN + "campbell range=" + text, **options)["analyses"]["campbell"]["range"]
            return [round(speed / (2 * math.pi), 9) for speed in found]
        self.assertEqual(operating("30,40 Hz"), [30, 40])
        self.assertEqual(operating("0,40Hz"), [0, 40])
        self.assertEqual(operating("30,40Hz", warning="30 is read in rev/min"), [0.5, 40])

    def test_slips_draw_a_warning(self):
        for old, new, warning in [
                ("speeds=3000", "speeds=3,600", "two values"), ("k=1e6", "kxx=1e6", "without kyy"),
                ("k=1e6", "name=Brg #1 k=1e6", "this is a comment"), ("length=1.5", "length=1500", "1500 mm"),
                ("modes", "pedestal mass=40\nmodes", "no stiffness"), ("E=211e9", "E=211", "211 GPa"),
                ("E=211e9", "E=30e6", "psi"), ("rho=7810", "rho=7.81", "g/cm3")]:
            with self.subTest(new):
                self.model(FAN.replace(old, new, 1), warning=warning)

    def test_what_is_meant_stays_quiet(self):
        self.model(FAN + "material soft E=1 G=1 rho=7810\nshaft from=3 length=0.125 od=0.1 id=0.05")
        self.model(FAN.replace("rho=7810", "rho=0"))
        self.model(FAN.replace("k=1e6", "kxx=1e6 kyy=0"))
        self.assertEqual(self.model(FAN + "disk node=1 mass=1 name=\u201cfan hub\u201d")["disks"][1]["name"],
                         "fan hub")

    def test_thousands_are_refused(self):
        self.assertIn("write 3000", self.refusal(FAN.replace("speeds=3000", "speeds=3,000")))
        self.assertIn("write 2050", self.refusal(FAN + "seal node=1 speeds=0,900 c = 2,050"))

    def test_no_hint_changes_the_quantity(self):
        for card in ["disk node=1 mass=2 Iz=1", "seal node=1 mzz=1", "pedestal mass=1 mxx=1",
                     "shaft length=1 od=2km2", "disk node=1 mass=2 m"]:
            self.assertNotIn("did you mean", self.refusal(FAN + card))
        self.assertIn("did you mean 'Id'", self.refusal(FAN, "--set", "disks[0].It=1"))

    def test_a_section_by_its_second_moment_and_weight(self):
        for weight in 100, 400:
            text = FAN.replace("od=0.05", f"I=30 cm4 weight_per_length={weight} N/m")
            element = self.model(text)["elements"][0]
            outer, inner = element["od"], element["id"]
            self.assertAlmostEqual(math.pi / 64 * (outer**4 - inner**4) / 30e-8, 1)
            mass = 7810 * math.pi / 4 * (outer**2 - inner**2) + element["added_mass"]
            self.assertAlmostEqual(mass * 9.80665, weight)

    def test_set_is_si_unless_it_names_a_unit(self):
        path = self.write("fan", "units inch-pound\n" + FAN.replace("7810", "0.283")
                          .replace("211e9", "30e6").replace("81.2e9", "12e6"))
        for value, mass in ("22", 22), ("22 lb", 22 * POUND):
            self.assertEqual(self.model(path, "--set", "Disks[0].MASS=" + value)["disks"][0]["mass"], mass)

    def test_sweeps_take_units_and_what_spreadsheets_save(self):
        fan = self.write("fan", FAN)

        def results(*args):
            rows = self.expect(0, "sweep", fan, *args).stdout.splitlines()[-2:]
            return [re.findall(r"\d+\.\d+", row) for row in rows]
        clean = results("--vary", "disks[0].mass=30,40")
        self.assertNotEqual(clean[0], clean[1])
        self.assertEqual(results("--vary", "disks[0].mass=30000:40000g:2"), clean)
        for text in "disks[0].mass,\n30,\n40,\n", "sep=|\nDISKS[0].Mass (g)|Remarks\n30000|light\n40000|\n":
            self.assertEqual(results("--variants", self.write("v.csv", text)), clean)


class Distances(Decks):
    def test_a_cut_shaft_is_the_one_typed_node_by_node(self):
        steel = "material steel E=211e9 rho=7810\n"
        cut = steel + """shaft length=1 od=0.05
            shaft at=0.25 length=0.5 od=0.08 id=0.05
            disk at=600 mm mass=30
            bearing node=0 k=1e6
            bearing node=1 k=2e6
            modes count=4"""
        counted = steel + "".join(f"shaft length={span} od=0.05\n" for span in (0.25, 0.35, 0.15, 0.25)) + """
            shaft from=1 length=0.35 od=0.08 id=0.05
            shaft from=2 length=0.15 od=0.08 id=0.05
            disk node=2 mass=30
            bearing node=0 k=1e6
            bearing node=4 k=2e6
            modes count=4"""
        self.model(cut, warning="node 1 of the deck, at 1 m, is node 4 in the results")
        expected = self.frequencies(counted)
        self.assertEqual(len(expected), 4)
        for found, right in zip(self.frequencies(cut), expected, strict=True):
            self.assertAlmostEqual(found / right, 1, 8)

    def test_faults_name_the_card_as_it_was_typed(self):
        self.assertRegex(self.refusal(FAN + "disk at=1.6 mass=1"), r"deck:7:9-11.*beyond the end")
        self.assertIn("either", self.refusal(FAN + "disk at=1 node=1 mass=1"))
        self.assertIn("nodes 0 to 12", self.refusal(FAN + "disk at=0.01 mass=1\ndisk node=13 mass=1"))
        self.assertIn("deck:8:", self.refusal(FAN + "disk at=0.01 mass=1\nshaft length=1 od=0.1 id=0.2"))


class OthersFiles(Decks):
    def test_a_ross_model(self):
        model = self.model(SAMPLES / "ross.json", warning="'torque' is left out")
        self.assertEqual([(e["length"], e["od"]) for e in model["elements"]], [(0.4, 0.05), (0.6, 0.04)])
        inboard, outboard = model["bearings"]
        self.assertEqual((inboard["speeds"], inboard["kyy"], inboard["cyy"]), ([0, 1000], [1e6, 2e6], 500))
        self.assertEqual((outboard["pedestal"]["mass"], outboard["pedestal"]["kyy"]), (12, 2e7))
        if "without toml++" in rotordeck("check", SAMPLES / "ross.toml").stderr:
            self.skipTest("built without toml++")
        self.assertEqual(self.model(SAMPLES / "ross.toml", warning="splines"), model)
        text = (SAMPLES / "ross.toml").read_text()
        self.assertRegex(self.refusal(text.replace("m = 30", "m = -30")), r"deck:23:5-7.*at least 0")
        self.assertRegex(self.refusal(text.replace("m = 30", "m = = 30")), r"deck:23:.*not valid TOML")
        self.assertIn("limit", self.refusal(text + "[" + "a." * 20000 + "a]"))
        cone = self.model(text.replace("odr = 0.04", "odr = 0.03"), warning="splines")["elements"][1]
        self.assertEqual((cone["od"], cone["od_right"]), (0.04, 0.03))

    def test_a_plain_table_with_commas_tabs_or_semicolons(self):
        text = (SAMPLES / "stations.csv").read_text()
        model = self.model(text, warning="steel")
        self.assertEqual([(e["length"], e["od"]) for e in model["elements"]], [(0.4, 0.05), (0.6, 0.04)])
        self.assertEqual(model["disks"], [{"node": 1, "mass": 30, "Ip": 0.3, "Id": 0.17}])
        self.assertEqual([(b["node"], b["kyy"]) for b in model["bearings"]], [(0, 1e6), (2, 1e6)])
        for other in text.replace(",", "\t"), text.replace(",", ";").replace(".", ","):
            self.assertEqual(self.model(other, warning="steel"), model)
        self.assertIn("thousands", self.refusal(text.replace(",", "\t").replace("1000", "1,000")))
        self.assertRegex(self.refusal(text.replace("600", "six")), r"deck:5:3-5.*not a number")

    def test_xltrc_sheets_in_a_deck(self):
        self.write("sheets.csv", (SAMPLES / "sheets.csv").read_text())
        self.write("journal.csv", "Speed,Kxx,Kyy\nrpm,lb/in,lb/in\n3000,1e5,2e5\n6000,3e5,4e5\n")
        text = "table file=sheets.csv\nbearing node=0 table=journal.csv\nbearing node=3 table=journal.csv\n"
        model = self.model(text)
        self.assertEqual([e["from"] for e in model["elements"]], [0, 1, 1, 2])
        self.assertEqual(model["disks"][0]["node"], 3)
        self.assertAlmostEqual(model["bearings"][1]["kyy"][1] * INCH / POUND / 9.80665, 4e5, 6)
        mass = self.report(self.write("deck", text + "modes count=2"))["results"]["rotor"]["mass"]
        self.assertAlmostEqual(mass / POUND, 0.283 * math.pi * (25 + 3 * 5) + 20)
        self.assertIn("no file", self.refusal("table file=absent.csv"))

    def test_a_batch_reruns_a_deck_whose_table_has_changed(self):
        path = self.write("deck.rotor", FAN + "table file=disks.csv\n")
        summaries = set()
        for mass in 1, 2:
            self.write("disks.csv", f"node,mass\n6,{mass}\n")
            self.expect(0, "batch", path, "--out", self.folder / "out")
            summaries.add((self.folder / "out" / "summary.csv").read_text())
        self.assertEqual(len(summaries), 2)

    def test_a_workbook_is_refused_with_the_remedy(self):
        for start in b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", b"PK\x03\x04\x14\x00xl/workbook.xml":
            self.assertIn("as CSV", self.refusal(start))

    def test_json_in_an_old_code_page_draws_a_warning(self):
        text = json.dumps({**self.model(FAN), "title": "L\u00fcfter"}, ensure_ascii=False)
        self.model(self.write("old.json", text.encode("cp1252")), warning="not UTF-8")
