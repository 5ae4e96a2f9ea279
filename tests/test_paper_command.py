"""`delbench paper`: what it writes, and that a mismatch fails it."""
import csv
import json
import os
import pathlib
import subprocess
import tempfile
import unittest

DELBENCH = os.environ["DELBENCH"]


class Paper(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.scratch = pathlib.Path(scratch.name)
        self.out = self.scratch / "it's \"out\" `x`"

    def paper(self, *words):
        return subprocess.run([DELBENCH, "paper", "--quick", "--out", self.out, *words],
                              capture_output=True, encoding="utf-8")

    def sections(self):
        index = json.loads((self.out / "index.json").read_text(encoding="utf-8"))
        self.assertEqual(index["format"], 1)
        return index["sections"]

    def rows(self, name):
        with open(self.out / name, newline="", encoding="utf-8") as table:
            return list(csv.DictReader(table))

    def test_a_whole_run(self):
        done = self.paper()
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertEqual(len(self.sections()), 10)
        for section in self.sections():
            self.assertTrue(section["ok"] and section["checks"] and section["tables"], section)
            self.assertIn("ok        " + section["title"], done.stdout)
            for names, endings in ((section["tables"], (".csv", ".md", ".tex")),
                                   (section["plots"], (".svg", ".pdf"))):
                for name in names:
                    for ending in endings:
                        self.assertGreater((self.out / name).with_suffix(ending).stat().st_size, 0)
        self.assertEqual(list(self.out.glob(".*")), [])

        self.assertEqual(len({(row["logic"], row["models"]) for row in self.rows("overview.csv")}), 18)
        self.assertEqual(self.rows("bryant.csv")[-1]["nodes of tr"], "28664")
        self.assertEqual(self.rows("nested.csv")[-1]["copies of K a p"], "1024")
        largest = self.rows("conjecture.csv")[-1]
        self.assertEqual([largest[key] for key in ("BDD nodes", "length by tau", "length by halving")],
                         ["3202", "43205502474343498035", "1468800"])
        self.assertEqual(len({row["relation"].split(", with")[0] for row in self.rows("relations.csv")}), 10)
        self.assertTrue(any(row["misprinted Ω agrees"] != row["QBFs"] for row in self.rows("qbf.csv")))

    def assert_fails_with(self, script, section, message):
        checker = self.scratch / "checker"
        checker.write_text("#!/bin/sh\n" + script + "\n")
        checker.chmod(0o755)
        done = self.paper("--only", "example", "--only", section, "--checker", checker)
        self.assertEqual(done.returncode, 1, done.stdout + done.stderr)
        self.assertIn("MISMATCH", done.stdout)
        self.assertIn(message, done.stdout)
        self.assertEqual([section["ok"] for section in self.sections()], [True, False])

    def test_a_wrong_answer_fails_the_run(self):
        self.assert_fails_with("""echo '{"results": [{"matches_expect": false}]}'; exit 1""",
                               "overview", "gave a wrong answer")

    def test_a_crash_fails_the_run(self):
        self.assert_fails_with("kill -KILL $$", "nested", "pspace-paper on nested announcements")

    def test_a_figure_beyond_its_bound_fails_the_run(self):
        self.assert_fails_with(
            """echo '{"results": [{"matches_expect": true}], "stats": {"max_depth": 1000, "peak_bytes": 1}}'""",
            "nested", "depth 1000 for length 5")
        self.assertEqual({row["check"] for row in self.rows("nested.csv")}, {"MISMATCH"})

    def test_refusals_name_the_cause(self):
        done = self.paper("--only", "conjectur")
        self.assertEqual(done.returncode, 2)
        self.assertIn("did you mean 'conjecture'", done.stderr)
        self.out.write_text("a file")
        self.assertEqual(self.paper("--only", "example").returncode, 2)
        self.assertEqual(self.out.read_text(), "a file")


unittest.main()
