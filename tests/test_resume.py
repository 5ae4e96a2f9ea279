"""Nothing is lost, torn, doubled or left running, however a run is stopped."""
import os
import random
import resource
import shutil
import signal
import time
import unittest

from support import runs
from support.runs import INSTANCE, RunCase, marked, on_instances, tool, wait_until

# Leaves a process outside its group and session, and hangs on the given call.
HANG = on_instances("echo >>calls; [ $(wc -l <calls) = %d ] && "
                    "{ setsid sleep 600 & touch hanging; sleep 600; }; echo yes")


class Stale(RunCase):
    def test_a_change_sets_the_old_rows_aside(self):
        def suite(**keys):
            self.write_suite([tool("mock", "", command=["sh", "mock.sh", "{file}"])],
                             [{"name": "made", "command": ["cat", "data"], "n": [1]},
                              {"name": "read", "files": ["case"]}], **keys)
        self.write("mock.sh", "echo yes")
        self.write("data", INSTANCE)
        self.write("case", INSTANCE)
        suite()
        self.run_suite()
        history = self.rows()
        for change, stale in ((lambda: self.write("data", {**INSTANCE, "name": "x"}), [0]),
                              (lambda: self.write("case", {**INSTANCE, "name": "x"}), [1]),
                              (lambda: self.write("mock.sh", "echo yes #"), [0, 1]),
                              (lambda: suite(timeout=59), [0, 1]),
                              (lambda: suite(memory=999), [0, 1])):
            before = self.rows()
            change()
            self.assertIn("superseded.csv", self.run_suite().stderr)
            now = self.rows()
            self.assertEqual([i for i in (0, 1) if now[i] != before[i]], stale)
            history += [now[i] for i in stale]
            self.assertCountEqual(now + self.rows("superseded.csv"), history)
        suite(timeout=59)
        self.run_suite()
        self.assertEqual(self.rows(), before)

    def test_another_build_measures_again(self):
        self.write_suite(["bdd-paper"], [{"family": "muddy", "n": [2]}])
        self.run_suite()
        before = self.rows()
        self.run_suite()
        self.assertEqual(self.rows(), before)
        other = shutil.copy(runs.DELBENCH, self.folder)
        with open(other, "ab") as file:
            file.write(b"x")
        self.addCleanup(setattr, runs, "DELBENCH", runs.DELBENCH)
        runs.DELBENCH = other
        self.run_suite()
        self.assertEqual(self.rows("superseded.csv"), before)

    def test_a_tool_that_changes_during_the_run_stops_it(self):
        self.write("mock.sh", 'echo yes; ! grep -q marked "$1" || echo >>mock.sh')
        self.write_suite([tool("mock", "", command=["sh", "mock.sh", "{file}"])], [marked([1])])
        self.assertIn("changed during the run", self.run_suite(status=2).stderr)
        self.assertEqual(self.rows(), [])

    def test_edited_results_are_kept(self):
        self.write_suite([tool("mock", "echo yes")], [marked([1])])
        for number in (1, 2):
            self.write("out/results.csv", f"mine {number}")
            self.assertIn(f"saved-{number}.csv", self.run_suite().stderr)
            self.assertEqual((self.out / f"saved-{number}.csv").read_text(), f"mine {number}")
            self.assertEqual(self.cells("status"), ["ok"])


class Stops(RunCase):
    def surviving_rows(self, before):
        rows = self.rows() if (self.out / "results.csv").exists() else []
        self.assertEqual([row for row in before if row not in rows], [])
        self.assertEqual(len({row["key"] for row in rows}), len(rows))
        self.assertLessEqual({row["status"] for row in rows}, {"ok"})
        return rows

    def test_signals_leave_no_process_and_the_folder_is_locked(self):
        # The first call is the supervised run, the second is under hyperfine.
        for call, stop in ((1, signal.SIGKILL), (2, signal.SIGKILL), (2, signal.SIGINT)):
            for name in ("calls", "hanging"):
                (self.folder / name).unlink(missing_ok=True)
            self.write_suite([tool("mock", HANG % call)], [marked([1])])
            process = self.start_suite()
            wait_until((self.folder / "hanging").exists, "the tool hangs")
            self.assertIn("another run", self.run_suite(status=2).stderr)
            self.assertGreater(len(self.processes()), 3)
            os.killpg(process.pid, stop)
            self.assertEqual(process.wait(), -stop)
            wait_until(lambda: not self.processes(), "no process is left", 10)
            self.assertEqual(self.rows(), [])
        self.assertIn("run the same command to continue", process.stderr.read())
        self.run_suite()
        self.assertEqual(self.cells("status"), ["ok"])

    def test_kills_at_seeded_moments(self):
        seed = int(os.environ.get("DELBENCH_SEED", 1))
        kills = int(os.environ.get("DELBENCH_KILLS", 16))
        print("seed", seed)
        moments = random.Random(seed)
        self.write_suite([tool("a", "echo yes"), tool("b", "echo yes")],
                         [marked([1, 2], f"family {i}") for i in range(kills // 4)])
        jobs = str(min(2, len(os.sched_getaffinity(0))))
        rows, shown = [], []
        for _ in range(kills):
            process = self.start_suite("--jobs", moments.choice(["1", jobs]))
            # Counting from a line of output reaches every phase on a machine of any speed.
            said = "".join(process.stderr.readline() for _ in range(moments.randrange(3)))
            time.sleep(moments.uniform(0, 0.02))
            process.send_signal(moments.choice([signal.SIGKILL] * 3 + [signal.SIGINT]))
            process.wait()
            shown += [line.partition("] ")[2] for line in said.splitlines() if line[:1] == "["]
            rows = self.surviving_rows(rows)
        wait_until(lambda: not self.processes(), "no process is left", 10)
        said = self.run_suite().stderr
        self.assertEqual(len(self.surviving_rows(rows)), kills // 4 * 4)
        self.assertTrue(shown)
        self.assertEqual([line for line in shown if line.partition(":")[0] in said], [])
        self.assertEqual(sorted(os.listdir(self.out)),
                         ["journal.jsonl", "machine.json", "results.csv"])

    def test_a_disk_that_fills_up(self):
        self.write_suite([tool("mock", "echo yes")], [marked([1, 2, 3, 4])])
        rows = []
        for size in (10, 300, 1200, 2300, 3400):
            done = self.run_suite(status=2, preexec_fn=lambda size=size: resource.setrlimit(
                resource.RLIMIT_FSIZE, (size, size)))
            self.assertIn("cannot write", done.stderr)
            rows = self.surviving_rows(rows)
        self.assertTrue(rows)
        self.assertNotIn("warning", self.run_suite().stderr)
        self.assertEqual(len(self.surviving_rows(rows)), 4)

    def test_a_damaged_line_costs_only_its_row(self):
        self.write_suite([tool("mock", "echo yes")], [marked([1, 2])])
        self.run_suite()
        second = self.rows()[1]
        journal = self.out / "journal.jsonl"
        journal.write_bytes(journal.read_bytes().replace(b'"n=1"', b"\0\0"))
        said = self.run_suite().stderr
        self.assertRegex(said, r"journal.jsonl:\d+: this line is damaged")
        self.assertIn("1 rows to go", said)
        self.assertEqual(self.rows()[1], second)


unittest.main()
