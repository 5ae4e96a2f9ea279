"""What the tests of run, merge and submit share: a scratch folder, suites and mock tools."""
import csv
import json
import os
import pathlib
import subprocess
import tempfile
import time
import unittest

DELBENCH = os.environ["DELBENCH"]
SOURCE = pathlib.Path(os.environ["DELBENCH_SOURCE"])
# One `valid` query, which holds, with no expectation.
INSTANCE = {"vars": ["p"], "agents": {}, "queries": [{"ask": "valid", "formula": "p | ~p"}]}


def tool(name, script, **keys):
    """A mock tool: a shell script that gets the instance as $0 and prints yes or no."""
    return {"name": name, "command": ["sh", "-c", script, "{file}"], "input": "original",
            "answer": {"true": "^yes$", "false": "^no$"}, **keys}


def on_instances(script):
    """Acts on marked() instances only, and not on the trivial one that measures start-up."""
    return f'if grep -q marked "$0"; then {script}; else echo yes; fi'


def marked(sizes, name="marked"):
    text = json.dumps({**INSTANCE, "name": "marked {n}"})
    return {"name": name, "command": ["echo", text], "n": sizes}


def wait_until(condition, what, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting until {what}"
        time.sleep(0.005)


class RunCase(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = pathlib.Path(scratch.name) / "it's \"a\" $folder [x] `id` %j"
        self.folder.mkdir()
        self.out = self.folder / "out"
        self.suite = self.folder / "suite.json"
        self.environment = {**os.environ, "TEST_FOLDER": str(self.folder)}

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        path.chmod(0o755)
        return path

    def write_suite(self, engines, families, **keys):
        self.write("suite.json", {"engines": engines, "families": families, "runs": 1,
                                  "timeout": 60, **keys})

    def delbench(self, *words, status=0, **options):
        done = subprocess.run([DELBENCH, *words], capture_output=True, text=True,
                              errors="replace", env=self.environment, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def run_suite(self, *words, out=None, **options):
        return self.delbench("run", self.suite, "--out", out or self.out, *words, **options)

    def start_suite(self, *words):
        process = subprocess.Popen([DELBENCH, "run", self.suite, "--out", self.out, *words],
                                   stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True,
                                   env=self.environment, start_new_session=True)
        self.addCleanup(process.stderr.close)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def rows(self, name="results.csv", out=None):
        with open((out or self.out) / name, newline="", encoding="utf-8") as file:
            rows = list(csv.DictReader(file, strict=True))
        for row in rows:
            self.assertNotIn(None, [*row, *row.values()], "a torn row")
        return rows

    def cells(self, *columns, **options):
        return [" ".join(row[column] for column in columns).strip() for row in self.rows(**options)]

    def processes(self):
        """The processes that this test has started, directly or not."""
        mark = f"TEST_FOLDER={self.folder}".encode()
        found = []
        for path in pathlib.Path("/proc").glob("[0-9]*"):
            try:
                if mark in (path / "environ").read_bytes():
                    found.append(int(path.name))
            except OSError:
                continue
        return found
