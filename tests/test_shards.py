"""--shard, merge, and what submit asks of Slurm. tests/slurm/run has the real Slurm."""
import json
import shlex
import shutil
import unittest

from support.runs import INSTANCE, RunCase, marked, on_instances, tool


class Shards(RunCase):
    def run_shards(self, count, *which, **options):
        folders = [self.out / f"shards/{index}" for index in range(1, count + 1)]
        for index in which or range(1, count + 1):
            self.run_suite("--shard", f"{index}/{count}", out=folders[index - 1], **options)
        return folders

    def merge(self, folders, status=0):
        return self.delbench("merge", *folders, "--out", self.out, status=status).stderr

    def edit(self, folder, change):
        shard = json.loads((folder / "shard.json").read_text())
        change(shard)
        (folder / "shard.json").write_text(json.dumps(shard))

    def test_merged_shards_are_the_whole_run(self):
        self.write_suite([tool("a", "echo yes"), tool("slow", on_instances("sleep 60"))],
                         [{**marked([1, 2]), "memory": 100000, "timeout": 1e-6},
                          {"name": "file", "files": [str(self.write("case", INSTANCE))]}])
        folders = self.run_shards(5)
        self.assertEqual([len(self.rows(out=folder)) for folder in folders], [2, 2, 1, 1, 0])
        self.assertEqual(self.merge(reversed(folders)), "")
        merged = self.rows()
        self.run_suite(out=self.folder / "whole")
        self.assertEqual(self.cells("key", "status"),
                         self.cells("key", "status", out=self.folder / "whole"))
        self.assertEqual(self.merge(folders), "")
        self.assertEqual(self.run_suite().stderr, "")
        self.assertEqual(self.rows(), merged)

    def test_answers_are_compared_across_shards(self):
        self.write_suite([tool("a", "echo yes"), tool("b", "echo no")], [marked([1])])
        self.assertIn("b answers 'false' instead", self.merge(self.run_shards(2), status=1))
        self.assertEqual(self.cells("status"), ["wrong", "wrong"])

    def test_refusals_and_warnings(self):
        self.write("data", INSTANCE)
        engines = [tool("a", "echo yes"), tool("b", "echo yes")]
        families = [{"name": "f", "command": ["cat", "data"], "n": [1]}]
        self.write_suite(engines, families)
        first, second = folders = self.run_shards(2)
        self.assertIn("missing: 2/2", self.merge([first], status=2))
        self.assertIn("both shard 1/2", self.merge([first, first], status=2))
        self.assertIn("no shard.json", self.merge([first, self.folder], status=2))
        self.assertIn("holds shard 1/2", self.run_suite("--shard=2/2", out=first, status=2).stderr)
        for shard in ("0/2", "3/2", "2", "a/b"):
            self.assertIn("takes I/N", self.run_suite("--shard", shard, status=2).stderr)
        original = (second / "shard.json").read_text()
        for change, status, said in (
                (lambda shard: shard.pop("rows"), 2, "not finished"),
                (lambda shard: shard.update(build="other"), 2, "different builds"),
                (lambda shard: shard["engines"].update(a="other"), 2, "another version of 'a'"),
                (lambda shard: shard["machine"].update(cpu="Z80"), 0, "different CPUs")):
            self.edit(second, change)
            self.assertIn(said, self.merge(folders, status=status))
            (second / "shard.json").write_text(original)
        self.assertIn("Z80", json.loads((self.out / "machine.json").read_text())["warnings"][0])
        self.write("data", {**INSTANCE, "name": "changed"})
        self.assertIn("differs between the shards", self.merge(self.run_shards(2, 2), status=2))
        self.write_suite(engines, families, timeout=59)
        self.assertIn("different suites", self.merge(self.run_shards(2, 2), status=2))

    def test_submit_sends_only_what_is_lost_or_stale(self):
        def array():
            said = self.delbench("submit", self.suite, "--out", self.out, "--shards", "3",
                                 "--sbatch=--comment=a b", "--dry-run").stdout
            words = shlex.split(said)
            self.assertEqual(words.count("--comment=a b"), 2 if said else 0)
            return next((word for word in words if word.startswith("--array=")), None)

        for name in "abc":
            self.write(f"cases/{name}", INSTANCE)
        self.write_suite([tool("mock", "echo yes")], [{"name": "f", "files": ["cases/*"]}])
        self.assertEqual(array(), "--array=1-3")
        folders = self.run_shards(3)
        self.assertIsNone(array())
        shutil.rmtree(folders[2])
        self.assertEqual(array(), "--array=3")
        self.write("cases/a", {**INSTANCE, "name": "changed"})
        self.assertEqual(array(), "--array=1,3")


unittest.main()
