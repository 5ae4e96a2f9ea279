"""`delbench compare`."""
import unittest

from support.reports import ReportCase, delbench, row


class Compare(ReportCase):
    def compare(self, pairs, *options):
        old, new = (self.save([pair[side] for pair in pairs if pair[side]], self.scratch / str(side))
                    for side in (0, 1))
        return delbench("compare", old, new / "results.csv", *options)

    def test_changes_beyond_noise(self):
        pairs = [(row("slow", 1), row("slow", 2)), (row("fast", 1), row("fast", 0.5)),
                 (row("steady", 1), row("steady", 1.05)),
                 (row("jumpy", 1, stddev_s=0.4), row("jumpy", 1.5)),
                 (row("fat", 1), row("fat", 1, peak_rss_kb=40960)),
                 (row("stuck", 1), row("stuck", "timeout")), (row("gone", 1), None)]
        done = self.compare(pairs)
        self.assertEqual(done.returncode, 0)
        for pattern in (r"Slower \(1\)\n.*\n.* slow +1.00 s +2.00 s +2.00×",
                        r"Faster \(1\)\n.*\n.* fast +1.00 s +500 ms +2.00×",
                        r"More memory \(1\)\n.*\n.* fat +4.00 MB +40.0 MB",
                        r"Changed status \(1\)\n.*\n.* stuck +ok \(1.00 s\) +timeout",
                        r"6 rows matched; 1 only in the old results and 0 only in the new",
                        r"1 slower, 1 faster, 3 within noise"):
            self.assertRegex(done.stdout, pattern)
        self.assertRegex(self.compare(pairs, "--threshold", "1").stdout, "steady")

    def test_a_changed_answer_fails(self):
        count = "53644737765488792839237440000"
        for old, new, status in [("true", "false", 1), ("true", "TRUE", 0), (count, count[:-1] + "1", 1),
                                 (count, "5,36447E+28", 0), ("5.37E+28", count, 1),
                                 ("true " * 40 + "1", "true " * 40 + "2", 1)]:
            done = self.compare([(row("a", 1, answer=old), row("a", 1, answer=new))])
            self.assertEqual(done.returncode, status, (old, new))
        self.assertIn("from query 41: 2", done.stdout)

    def test_another_instance_is_not_a_changed_answer(self):
        done = self.compare([(row("a", 1, instance_hash="ab"),
                              row("a", 5, instance_hash="cd", answer="false"))])
        self.assertEqual(done.returncode, 0)
        self.assertIn("the instance itself changed (1)", done.stdout)
        self.assertNotIn("Slower", done.stdout)

    def test_nothing_in_common_is_an_error(self):
        done = self.compare([(row("a", 1), row("b", 1))])
        self.assertEqual(done.returncode, 2)
        self.assertIn("in common", done.stderr)


if __name__ == "__main__":
    unittest.main()
