"""Installed from a package or from a fresh clone, the program works far from the checkout.

ROTORDECK_TEST_AS_ROOT=1 lets the .deb be installed into this system and removed again, and forbids skipping
the chroot.
"""
import csv
import gzip
import os
import platform
import re
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from harness import PROGRAM, ROOT, Test, all_cases, case, deck

BUILD = Path(PROGRAM).parent
BARE = {"PATH": "/usr/bin:/bin"}
AS_ROOT = os.environ.get("ROTORDECK_TEST_AS_ROOT") == "1"
SAMPLE = deck("shaft1/sample-run")
LIBRARIES = ["boost", "eigen", "fmt", "nlohmann-json", "nlopt", "gcc"]


def cached(name):
    """A setting of the build under test."""
    found = re.search(rf"^{name}:\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)
    return found[1] if found else ""


def manual_page(prefix):
    [page] = (prefix / "share/man/man1").glob("rotordeck.1*")
    return (gzip.decompress(page.read_bytes()) if page.suffix == ".gz" else page.read_bytes()).decode()


class Installed(Test):
    def tool(self, *command, **options):
        options.setdefault("cwd", self.folder)
        run = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
        self.assertEqual(run.returncode, 0, run.stdout[-3000:] + run.stderr[-3000:])
        return run

    def need(self, *tools):
        for tool in tools:
            if not shutil.which(tool):
                self.skipTest(f"{tool} is not installed")

    def assert_works(self, prefix):
        program, shared = prefix / "bin/rotordeck", prefix / "share/rotordeck"
        sample = shared / SAMPLE.relative_to(ROOT)
        listing = self.tool(program, "run", sample, env=BARE).stdout
        self.assertEqual(listing, self.expect(0, "run", sample).stdout)
        self.assertEqual(self.tool(prefix / "bin/shaft1", input=sample.read_text(), env=BARE).stdout, listing)
        self.tool(program, "verify", env=BARE)
        self.assertIn("0.00695", self.tool(shared / "examples/reddy-table-3-5.sh",
                                           env={"PATH": f"{prefix}/bin:{BARE['PATH']}"}).stdout)

        for name in {case(name)["program"] for name in all_cases()}:
            self.assertEqual(os.readlink(prefix / "bin" / name), "rotordeck")
        self.assertIn(r"\-\-shard", manual_page(prefix))
        self.assertIn("--shard", (prefix / "share/bash-completion/completions/rotordeck").read_text())
        self.assertIn("NLopt", (prefix / "share/doc/rotordeck/licences/NOTICES.md").read_text())

        # It was these cases that were verified, and not the checkout's.
        for family in {name.split("/")[0] for name in all_cases()} - {"shaft1"}:
            shutil.rmtree(shared / "testdecks" / family)
        table = shared / "reference_outputs/shaft1/sample-run/published.csv"
        table.write_text("pointer,value,tolerance,status,source,note\n/weight,1,0.1,match,falsified,\n")
        self.assertEqual(subprocess.run([program, "verify"], env=BARE, capture_output=True).returncode, 1)


class Packaged(Installed):
    """Has self.package, which CPack's `generator` makes once."""

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        subprocess.run(["cpack", "--config", BUILD / "CPackConfig.cmake", "-G", cls.generator,
                        "-B", scratch.name], check=True, stdout=subprocess.DEVNULL)
        [cls.package] = Path(scratch.name).glob(cls.pattern)


@unittest.skipUnless(platform.machine() == "x86_64", "elsewhere the tarball uses the system's C library")
class Tarball(Packaged):
    generator, pattern = "TGZ", "*.tar.gz"

    def unpack(self, place="some where: else"):
        """Unpacks the tarball, and then moves it."""
        self.tool("tar", "xzf", self.package)
        [unpacked] = self.folder.glob("rotordeck-*")
        (self.folder / place).parent.mkdir(exist_ok=True)
        return unpacked.rename(self.folder / place)

    def test_it_can_be_moved(self):
        self.assert_works(self.unpack("some where else"))

    def test_it_runs_in_a_chroot_that_holds_nothing_else(self):
        probe = subprocess.run(["unshare", "--mount", "chroot", "/", "true"], capture_output=True, text=True)
        if probe.returncode != 0 and not AS_ROOT:
            self.skipTest(f"a chroot needs root: {probe.stderr}")
        root = self.unpack("root/rotordeck").parent
        (root / "proc").mkdir()
        text = SAMPLE.read_text()
        for encoding in "cp037", "utf-16", "cp500":
            self.write(f"root/tmp/{encoding}.dat", text.encode(encoding))

        def inside(program, *args, **options):
            # The mount belongs to a namespace of its own, and ends with the command.
            script = 'mount -t proc proc "$1/proc" && exec chroot "$@"'
            return self.tool("unshare", "--mount", "sh", "-c", script, "sh", root,
                             f"/rotordeck/bin/{program}", *args,
                             env={"PATH": "/usr/sbin:/usr/bin:/sbin:/bin"}, **options).stdout

        self.assertEqual(inside("rotordeck", "verify"), self.expect(0, "verify").stdout)
        listing = self.expect(0, "run", SAMPLE).stdout
        self.assertEqual(inside("rotordeck", "run", "/tmp/cp037.dat"), listing)
        self.assertEqual(inside("rotordeck", "run", "/tmp/utf-16.dat"), listing)
        self.assertEqual(inside("shaft1", input=text), listing)
        # These load an iconv module and NLopt.
        self.assertEqual(inside("rotordeck", "run", "--encoding", "IBM500", "/tmp/cp500.dat"), listing)
        self.assertEqual(inside("rotordeck", "run", "--mode", "corrected", "/tmp/cp037.dat"),
                         self.expect(0, "run", "--mode", "corrected", SAMPLE).stdout)
        inside("rotordeck", "batch", "-j2", "--out", "/tmp/results", "/tmp/cp037.dat", "/tmp/utf-16.dat")
        self.assert_all_ok(root / "tmp/results", 2)

        # Without iconv's modules, as on a minimal Fedora, the detected encodings are still read.
        shutil.rmtree(root / "rotordeck/lib/rotordeck/gconv")
        self.assertEqual(inside("rotordeck", "run", "/tmp/cp037.dat"), listing)

    def assert_all_ok(self, results, count):
        with open(results / "summary.csv", newline="") as summary:
            self.assertEqual([row["status"] for row in csv.DictReader(summary)], ["ok"] * count)

    def test_job_scripts_start_it_again(self):
        link = self.folder / "linked"
        link.symlink_to(self.unpack() / "bin/rotordeck")
        decks = [self.write(name, SAMPLE.read_text()) for name in ("a.dat", "b.dat")]
        scripts = self.tool(link, "submit", "batch", "--out", "results", "--tasks", 2, "--dry-run", *decks,
                            env=BARE).stdout
        array, merge = scripts.split("#!/bin/sh")[1:]
        for task in "1", "2":
            self.tool("sh", "-c", array, env={**BARE, "SLURM_ARRAY_TASK_ID": task})
        self.tool("sh", "-c", merge, env=BARE)
        self.assert_all_ok(self.folder / "results", 2)

    def test_it_takes_no_library_from_the_environment(self):
        prefix = self.unpack()
        for name in "libc.so.6", "libm.so.6", "libnlopt.so.0":
            self.write(f"site/{name}", "built for another system")
        site = {"LD_LIBRARY_PATH": str(self.folder / "site"), "LD_PRELOAD": "libc.so.6", "LD_DEBUG": "libs"}
        log = self.tool(prefix / "bin/rotordeck", "run", "--mode", "corrected", SAMPLE, env=site).stderr
        loaded = re.findall(r"calling init: (.*)", log)
        self.assertIn("libnlopt", " ".join(loaded))
        self.assertEqual([path for path in loaded if not path.startswith(str(prefix))], [])

    def test_a_copy_of_the_launcher_alone_says_what_is_wrong(self):
        alone = shutil.copy(self.unpack() / "bin/rotordeck", self.folder)
        run = subprocess.run([alone, "--version"], capture_output=True, text=True)
        self.assertEqual(run.returncode, 127)
        self.assertIn("must be kept whole", run.stderr)

    def test_it_holds_the_terms_of_what_it_carries(self):
        self.need("dpkg-query")
        licences = self.unpack() / "share/doc/rotordeck/licences"
        for name in *LIBRARIES, "glibc":
            self.assertIn("Copyright", (licences / f"{name}.txt").read_text())
        self.assertIn("LESSER GENERAL PUBLIC LICENSE", (licences / "LGPL-2.1").read_text())
        for source in "glibc", "nlopt":
            self.assertRegex((licences / "SOURCES.txt").read_text(), rf"(?m)^{source}=\d")

    def test_the_module_file(self):
        start = Path("/usr/share/modules/init/bash")
        if not start.exists():
            self.skipTest("Environment Modules is not installed")
        prefix = self.unpack("apps/rotordeck")
        [module] = (prefix / "share/modulefiles/rotordeck").iterdir()
        (self.folder / "site/rotordeck").mkdir(parents=True)
        (self.folder / "site/rotordeck" / module.name).symlink_to(module)
        script = (f'. {start}; module use "$1"; module load rotordeck; command -v shaft1;'
                  'rotordeck --version; module unload rotordeck; echo "$PATH"')
        for modules in prefix / "share/modulefiles", self.folder / "site":
            said = self.tool("bash", "-c", script, "bash", modules, env=BARE).stdout.splitlines()
            self.assertEqual(said[:2], [f"{prefix}/bin/shaft1", f"rotordeck {module.name}"])
            self.assertNotIn(str(prefix), said[2])


@unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "dpkg-dev is not installed")
class DebianPackage(Packaged):
    generator, pattern = "DEB", "*.deb"

    def field(self, name):
        return self.tool("dpkg-deb", "--field", self.package, name).stdout

    def test_its_contents(self):
        self.assertRegex(self.field("Depends"), r"libc6 \(>= .*libnlopt\d")
        self.tool("dpkg-deb", "--extract", self.package, "root")
        files = [path for path in (self.folder / "root").rglob("*")
                 if path.is_file() and not path.is_symlink()]
        self.assertEqual([path for path in files if ".so" in path.suffixes], [])
        kilobytes = sum(path.stat().st_size for path in files) / 1024
        self.assertAlmostEqual(int(self.field("Installed-Size")) / kilobytes, 1, delta=0.2)
        licences = self.folder / "root/usr/share/doc/rotordeck/licences"
        for name in LIBRARIES:
            self.assertIn("Copyright", (licences / f"{name}.txt").read_text())
        self.assert_works(self.folder / "root/usr")

    def test_lintian_finds_no_error(self):
        self.need("lintian")
        self.tool("lintian", "--fail-on", "error", self.package)

    @unittest.skipUnless(AS_ROOT, "ROTORDECK_TEST_AS_ROOT=1 allows this to change the system")
    def test_it_is_installed_and_removed(self):
        def dpkg(*args):
            """Waits up to ten minutes for any other package manager."""
            for _ in range(300):
                run = subprocess.run(["dpkg", *args], capture_output=True, text=True,
                                     env={**os.environ, "LC_ALL": "C"})
                if "locked by another process" not in run.stderr:
                    break
                time.sleep(2)
            self.assertEqual(run.returncode, 0, run.stderr)
            return run.stdout

        self.assertFalse(os.path.lexists("/usr/bin/rotordeck"), "a rotordeck is installed already")
        try:
            dpkg("--install", self.package)
            ours = [path for path in dpkg("--listfiles", "rotordeck").splitlines()
                    if "rotordeck" in path or not os.path.isdir(path)]
            self.assertIn("/usr/bin/shaft1", ours)
            self.assertEqual(self.tool("shaft1", input=SAMPLE.read_text(), env=BARE).stdout,
                             self.expect(0, "run", SAMPLE).stdout)
            self.tool("rotordeck", "run", "--mode", "corrected", SAMPLE, env=BARE)
            self.tool("rotordeck", "verify", "/usr/share/rotordeck/testdecks/shaft1", env=BARE)
        finally:
            dpkg("--purge", "rotordeck")
        self.assertEqual([path for path in ours if os.path.lexists(path)], [])


class Prefix(Installed):
    def test_no_code_is_compiled_for_a_newer_processor(self):
        self.assertNotRegex((BUILD / "compile_commands.json").read_text(),
                            r" -m(arch|avx|fma|sse[34]|ssse3|bmi)")

    def test_the_manual_page_and_the_completion(self):
        self.need("groff", "bash")
        self.tool("cmake", "--install", BUILD, "--prefix", self.folder)
        page = self.tool("groff", "-man", "-Tascii", "-P-cbou", "-ww", "share/man/man1/shaft1.1")
        self.assertEqual(page.stderr, "")
        for words in "batch --out DIR", "-j, --jobs N", "--mode", "natfrq":
            self.assertIn(words, page.stdout)

        def offered(*words):
            script = ('. share/bash-completion/completions/rotordeck; COMP_WORDS=(rotordeck "$@");'
                      'COMP_CWORD=$#; _rotordeck; echo "${COMPREPLY[@]}"')
            return self.tool("bash", "-c", script, "bash", *words).stdout.split()
        self.assertEqual(offered("s"), ["sweep", "submit"])
        self.assertEqual(offered("batch", "--shar"), ["--shard"])
        self.assertEqual(offered("run", "--program", "fvib"), ["fviba", "fvibc"])
        self.assertEqual(offered("run", "--mode", "=", "c"), ["corrected"])
        self.assertEqual(offered("explain", "pi-"), ["pi-22-over-7"])

    def test_a_clone_builds_and_installs(self):
        self.need("git")
        if not (ROOT / ".git").exists():
            self.skipTest("the sources are not in a git repository")
        clone = self.folder / "clone"
        self.tool("git", "clone", "--quiet", ROOT.as_uri(), clone)
        # Compiled as the build under test was, so that ccache has every object already.
        settings = ["-DBUILD_TESTING=OFF", "-G", cached("CMAKE_GENERATOR")]
        settings += [f"-D{name}={cached(name)}" for name in ("ROTORDECK_WERROR", "CMAKE_CXX_COMPILER")]
        if shutil.which("ccache"):
            settings.append("-DCMAKE_CXX_COMPILER_LAUNCHER=ccache")
        environment = {**os.environ, "CCACHE_BASEDIR": str(clone), "CCACHE_NOHASHDIR": "1",
                       "CCACHE_SLOPPINESS": "pch_defines,time_macros"}
        self.tool("cmake", "-S", ".", "-B", "build", *settings, cwd=clone, env=environment)
        self.tool("cmake", "--build", "build", "--target", "rotordeck", "--parallel",
                  len(os.sched_getaffinity(0)),
                  cwd=clone, env=environment)
        self.tool("cmake", "--install", "build", "--prefix", self.folder / "prefix", cwd=clone)
        shutil.rmtree(clone)
        self.assert_works(self.folder / "prefix")


if __name__ == "__main__":
    unittest.main()
