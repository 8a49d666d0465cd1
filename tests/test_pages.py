"""The pages, as headless Chromium lays them out."""
import html
import json
import os
import re
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

from harness import Test, deck, first_cases

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
TITLE = "<script>document.title='ran'</script> =1+1"

# Opens the page in a frame and writes down what the browser made of it.
PROBE = """<iframe id=f src="page.html" width=1000 height=800></iframe><pre id=out></pre><script>
onload = () => {
  const page = f.contentDocument, all = query => [...page.querySelectorAll(query)];
  const spills = text => {
    const box = text.getBoundingClientRect(), frame = text.closest('svg').getBoundingClientRect();
    return box.left < frame.left - 1 || box.right > frame.right + 1 ||
           box.top < frame.top - 1 || box.bottom > frame.bottom + 1;
  };
  out.textContent = JSON.stringify({
    title: page.title, heading: page.querySelector('h1').textContent, text: page.body.innerText,
    outside: all('script, link, img, iframe, object, [src], [href]').length,
    fetched: f.contentWindow.performance.getEntriesByType('resource').length,
    figures: all('figure svg').map(svg => svg.getBoundingClientRect().height),
    spilt: all('svg text').filter(spills).map(text => text.textContent),
    too_wide: page.documentElement.scrollWidth > 1000});
};
</script>"""


@unittest.skipUnless(CHROMIUM, "SKIPPED: Chromium is not installed")
class InChromium(Test):
    def seen(self, *command):
        self.expect(0, *command, "--html", self.folder / "page.html")
        flags = [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-sync",
            "--disable-background-networking",
            "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--allow-file-access-from-files",
            f"--user-data-dir={self.folder / 'profile'}",
            *(["--no-sandbox"] if os.geteuid() == 0 else []),
        ]
        dom = subprocess.run(
            [CHROMIUM, *flags, "--dump-dom", self.write("probe.html", PROBE).as_uri()],
            capture_output=True,
            text=True,
            timeout=300,
        ).stdout
        page = json.loads(html.unescape(re.search(r'<pre id="out">(.*?)</pre>', dom, re.DOTALL)[1]))
        self.assertEqual(
            (page["outside"], page["fetched"], page["spilt"], page["too_wide"]), (0, 0, [], False)
        )
        return page

    def test_the_shaft_page_has_its_figures_and_notices_and_its_title_stays_text(self):
        page = self.seen("run", self.write("deck.dat", TITLE + "\n" + deck("shaft1/sample-run").read_text()))
        self.assertEqual((page["title"], page["heading"]), (TITLE, TITLE))
        self.assertGreaterEqual(len(page["figures"]), 5)
        self.assertIn("distributed-load-dropped", page["text"])

    def test_every_program_has_a_page_with_figures(self):
        for name in first_cases().values():
            with self.subTest(name):
                figures = self.seen("run", deck(name))["figures"]
                self.assertTrue(figures and min(figures) > 100, figures)

    def test_a_publication_has_its_tables_and_figures(self):
        page = self.seen("reproduce", "reddy")
        self.assertGreaterEqual(len(page["figures"]), 18)
        self.assertRegex(page["text"], r"Table 3\.5\. [^~]*1\.00\s+9\.4723~\s+9\.4690")

    def test_verify_sets_published_beside_computed(self):
        self.assertRegex(self.seen("verify", "shaft1")["text"], r"figure\s+published\s+computed\s+difference")


class Drawings(Test):
    def test_every_svg_file_is_well_formed(self):
        for name in first_cases().values():
            folder = self.folder / name
            self.expect(0, "run", deck(name), "--svg", folder)
            for path in folder.iterdir():
                with self.subTest(f"{name} {path.name}"):
                    self.assertTrue(ElementTree.parse(path).getroot().tag.endswith("}svg"))
                    self.assertNotRegex(path.read_text(), r"\b(nan|inf)\b")
