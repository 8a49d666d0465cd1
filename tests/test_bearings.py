"""Computed bearings through the command line: their cards, their faults, sweeps and the examples."""
import csv
import json
import xml.etree.ElementTree as ElementTree

from harness import ROOT, Test, all_cases, deck

COMPRESSOR = ROOT / "examples" / "compressor-tilting-pads.rotor"
WHIRL = ROOT / "examples" / "oil-whirl.rotor"
BORE = "diameter=100mm length=60mm clearance=80um"
PLAIN = f"type=plain {BORE} viscosity=0.02"
PADS = f"type=tilting pads=5 arc_deg=58 {BORE}"
SHAFT = "material steel E=211GPa rho=7810\nshaft length=1 od=0.1 elements=5\n"
PERFORMANCE = "\nbearing_performance speeds=3000\n"


class Cards(Test):
    def model(self, source, **options):
        return json.loads(self.expect(0, "convert", "--to", "json", source, **options).stdout)

    def test_one_short_card_is_a_bearing_and_says_what_it_assumes(self):
        cards = SHAFT + "".join(f"bearing at={z}m type=tilting pads=5 {BORE} oil=VG32\n" for z in (0.2, 0.9))
        run = self.expect(0, "convert", "--to", "json", "-", stdin=cards + PERFORMANCE)
        film = json.loads(run.stdout)["bearings"][0]["film"]
        self.assertEqual((film["grade"], film["arc_deg"], film["supply_temperature_c"]), (32, 58, 45))
        self.assertIn("58 degrees", run.stderr)
        self.assertIn("supplied at 45 C", run.stderr)
        self.assertIn("campbell", self.report("-", stdin=cards)["results"])

    def test_units(self):
        cards = ("units inch-pound\nbearing load=1kN type=plain diameter=4 length=2 clearance=3mil "
                 'oil="ISO VG 46" supply_temperature=122F supply_flow=2')
        model = self.model("-", stdin=cards + PERFORMANCE)
        film = model["bearings"][0]["film"]
        self.assertEqual(film["grade"], 46)
        self.assertAlmostEqual(film["supply_temperature_c"], 50)
        self.assertAlmostEqual(film["supply_flow"], 2 * 3.785411784e-3 / 60, delta=1e-15)

    def test_cards_and_json_convert_into_each_other_exactly(self):
        damped = self.write("damped.rotor", "bearing load=5 type=ball count=9 ball_diameter=0.01\n"
                            f"pedestal mass=1 k=1e6 type=damper {BORE} oil=VG32 temperature_c=60 "
                            "cavitated=yes orbit=0.2" + PERFORMANCE)
        cases = [deck(name) for name in all_cases() if name.startswith("bearings/")]
        self.assertEqual(len(cases), 8)
        for source in [COMPRESSOR, damped, *cases]:
            with self.subTest(source):
                cards = self.expect(0, "convert", "--to", "deck", source).stdout
                self.assertEqual(self.model("-", stdin=cards), self.model(source))

    def test_faults_name_their_place(self):
        faults = [(f"type=tilted {BORE}", "tilted", "expected plain or"),
                  (BORE, "diameter", "needs a type"),
                  (f"{PLAIN} preload=0.3", "0.3", "only lobes and tilting pads"),
                  (f"{PLAIN} count=8", "count", "unknown key"),
                  (f"{PLAIN} temperature_c=50", "50", "either 'viscosity'"),
                  (f"{PLAIN} heat_share=1", "1", "heat balance"),
                  (f"type=plain {BORE}", "plain", "the oil is missing"),
                  (f"type=plain {BORE} oil=SAE30", "SAE30", "ISO grade"),
                  (f"type=plain {BORE} temperature_c=50 oil=VG10", "VG10", "needs 'nu100'"),
                  (f"type=plain {BORE} temperature_c=50 grade=10 nu100=11", "11", "less than the grade"),
                  ("type=plain diameter=0.1 length=0.05 viscosity=0.02 clearance=80", "80", "no thin film"),
                  (f"{PADS} viscosity=0.02 offset=0.4", "0.4", "from 0.5 to 0.7"),
                  (f"type=tilting {BORE} viscosity=0.02 arc_deg=58 pads=2", "2", "at least 3"),
                  (f"type=lobed {BORE} viscosity=0.02 pads=3 arc_deg=130", "130", "overlap"),
                  ("type=ball count=8", "ball", "'ball_diameter' is missing"),
                  (f"type=damper {BORE} viscosity=0.01", "900", "only a film or a rolling bearing")]
        for keys, word, message in faults:
            with self.subTest(keys):
                card = f"bearing load=900 {keys}"
                error = self.expect(2, "run", "--program", "rotor", "-", stdin=card + PERFORMANCE).stderr
                self.assertIn(message, error)
                self.assertRegex(error, rf":1:{card.rindex(word) + 1}\b")

    def test_what_a_deck_lacks(self):
        faults = [(f"bearing {PLAIN}" + PERFORMANCE, "needs its 'load'"),
                  (f"bearing load=9 {PLAIN}\nmodes" + PERFORMANCE, "only bearing_performance"),
                  (f"bearing load=9 {PLAIN}\n", "need bearing_performance"),
                  (SHAFT + f"bearing node=0 {PLAIN}\nmodes\n", "free to fall"),
                  (SHAFT + "bearing node=0 k=1e7\nstability_screen speed=900\n", "needs stages"),
                  (SHAFT + "bearing node=0 k=1e7\nprescribed_unbalance speed=900\n", "exactly two")]
        for cards, message in faults:
            with self.subTest(message):
                run = self.expect(2, "check", "--program", "rotor", "-", stdin=cards)
                self.assertIn(message, run.stderr)


class Studies(Test):
    def test_a_sweep_of_the_preload_of_a_bearing_without_a_shaft(self):
        source = self.write("pads.rotor", f"bearing load=500 {PADS} viscosity=0.02" + PERFORMANCE)
        out = self.folder / "out"
        self.expect(0, "sweep", source, "--vary", "bearings[0].film.preload=0.1,0.3,0.5", "--out", out)
        rows = csv.DictReader((out / "summary.csv").read_text(encoding="utf-8-sig").splitlines())
        sideways = [float(row[key]) for row in rows for key in row if key.startswith("kxx")]
        self.assertEqual(len(set(sideways)), 3)
        self.assertEqual(sideways, sorted(sideways))

    def test_plain_bearings_whirl_at_about_half_speed_and_tilting_pads_do_not(self):
        report = self.report(WHIRL)
        onset = report["results"]["instability_onset"]
        self.assertAlmostEqual(onset["frequency"] / onset["speed"], 0.5, delta=0.05)
        self.assertIn("unstable", report["danger"])
        pads = WHIRL.read_text().replace("type=plain", "type=tilting pads=5 arc_deg=58 preload=0.3")
        self.assertIsNone(self.report("-", stdin=pads)["results"]["instability_onset"])

    def test_the_compressor_opens_with_its_checks_and_has_its_figures(self):
        cards = COMPRESSOR.read_text().replace("drive end", "<b>&end")
        listing = self.expect(0, "run", "-", "--svg", self.folder, stdin=cards).stdout
        self.assertLess(listing.upper().index("WHAT WAS CHECKED"), listing.upper().index("MATERIALS"))
        self.assertNotIn("FAILS", listing)
        self.assertNotIn("not checked", listing)
        for name in "bearing-0-film", "bearing-0-stiffness", "bearing-1-damping", "stability-screen":
            words = "".join(ElementTree.parse(self.folder / f"{name}.svg").getroot().itertext())
            self.assertEqual("<b>&end" in words, name.startswith("bearing-0"))
