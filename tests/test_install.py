"""Installed from a package or from a fresh clone, the program works far from the checkout."""
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import PROGRAM, ROOT, Test, all_cases, case, deck

BUILD = Path(PROGRAM).parent
BARE = {"PATH": "/usr/bin:/bin"}


def cached(name):
    """A setting of the build under test."""
    found = re.search(rf"^{name}:\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)
    return found[1] if found else ""


class Install(Test):
    def tool(self, *command, **options):
        options.setdefault("cwd", self.folder)
        run = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
        self.assertEqual(run.returncode, 0, run.stdout[-3000:] + run.stderr[-3000:])
        return run

    def need(self, *tools):
        for tool in tools:
            if not shutil.which(tool):
                self.skipTest(f"{tool} is not installed")

    def package(self, generator, pattern):
        self.tool("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B",
                  self.folder / "packed")
        [package] = (self.folder / "packed").glob(pattern)
        return package

    def assert_works(self, prefix):
        program, shared = prefix / "bin/rotordeck", prefix / "share/rotordeck"
        sample = shared / deck("shaft1/sample-run").relative_to(ROOT)
        listing = self.tool(program, "run", sample, env=BARE).stdout
        self.assertEqual(listing, self.expect(0, "run", sample).stdout)
        self.assertEqual(self.tool(prefix / "bin/shaft1", input=sample.read_text(), env=BARE).stdout, listing)
        self.tool(program, "verify", env=BARE)
        self.assertIn("0.00695", self.tool(shared / "examples/reddy-table-3-5.sh",
                                           env={"PATH": f"{prefix}/bin:{BARE['PATH']}"}).stdout)

        for name in {case(name)["program"] for name in all_cases()}:
            self.assertEqual(os.readlink(prefix / "bin" / name), "rotordeck")
        self.assertIn(r"\-\-shard", (prefix / "share/man/man1/rotordeck.1").read_text())
        self.assertIn("--shard", (prefix / "share/bash-completion/completions/rotordeck").read_text())
        self.assertIn("NLopt", (prefix / "share/doc/rotordeck/licences/NOTICES.md").read_text())

        # It was these cases that were verified, and not the checkout's.
        for family in {name.split("/")[0] for name in all_cases()} - {"shaft1"}:
            shutil.rmtree(shared / "testdecks" / family)
        table = shared / "reference_outputs/shaft1/sample-run/published.csv"
        table.write_text("pointer,value,tolerance,status,source,note\n/weight,1,0.1,match,falsified,\n")
        self.assertEqual(subprocess.run([program, "verify"], env=BARE, capture_output=True).returncode, 1)

    def test_the_tarball_can_be_moved_and_needs_only_the_c_library(self):
        self.tool("tar", "xzf", self.package("TGZ", "*.tar.gz"))
        [unpacked] = self.folder.glob("rotordeck-*")
        prefix = unpacked.rename(self.folder / "some where else")
        loaded = dict(re.findall(r"(\S+) => (.*) \(",
                                 self.tool("ldd", prefix / "bin/rotordeck", env=BARE).stdout))
        self.assertEqual(Path(loaded.pop("libnlopt.so.0")).resolve().parent,
                         (prefix / "lib/rotordeck").resolve())
        self.assertLessEqual(set(loaded), {"libc.so.6", "libm.so.6"})
        self.assert_works(prefix)

    def test_no_code_is_compiled_for_a_newer_processor(self):
        self.assertNotRegex((BUILD / "compile_commands.json").read_text(),
                            r" -m(arch|avx|fma|sse[34]|ssse3|bmi)")

    def test_the_debian_package(self):
        self.need("dpkg-deb", "dpkg-shlibdeps", "file")
        package = self.package("DEB", "*.deb")
        depends = self.tool("dpkg-deb", "--field", package, "Depends").stdout
        self.assertEqual(re.findall(r"lib[^ ,]*", depends), ["libc6", "libnlopt0"])
        self.tool("dpkg-deb", "--extract", package, "root")
        self.assertEqual(list((self.folder / "root").rglob("libnlopt*")), [])
        licences = self.folder / "root/usr/share/doc/rotordeck/licences"
        for name in "boost", "eigen", "fmt", "nlohmann-json", "nlopt", "gcc":
            self.assertIn("Copyright", (licences / f"{name}.txt").read_text())
        self.assert_works(self.folder / "root/usr")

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
        environment = {**os.environ, "CCACHE_BASEDIR": str(clone), "CCACHE_NOHASHDIR": "1"}
        self.tool("cmake", "-S", ".", "-B", "build", *settings, cwd=clone, env=environment)
        self.tool("cmake", "--build", "build", "--target", "rotordeck", "--parallel",
                  len(os.sched_getaffinity(0)),
                  cwd=clone, env=environment)
        self.tool("cmake", "--install", "build", "--prefix", self.folder / "prefix", cwd=clone)
        shutil.rmtree(clone)
        self.assert_works(self.folder / "prefix")


if __name__ == "__main__":
    unittest.main()
