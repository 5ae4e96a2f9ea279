"""`delbench translate`, as a user runs it."""
import json
import os
import subprocess
import unittest

COIN = {
    "vars": ["heads", "lit"],
    "law": "heads -> lit",
    "agents": {
        "sees": {"observes": ["heads"]},
        "related": {"relation": "heads iff heads'"},
        "runs": {"program": "change(lit)"},
        "odd": {"program": "inv(heads <- lit) ; ?heads cup lit <- Bot"},
    },
    "events": {"peek": {"vars": ["up"], "agents": {"sees": {"observes": ["up"]}}}},
    "queries": [],
}


def delbench(instance, *words):
    return subprocess.run([os.environ["DELBENCH"], words[0], "-", *words[1:]],
                          input=json.dumps(instance), capture_output=True, encoding="utf-8")


def translate(instance, agent, *words):
    done = delbench(instance, "translate", "--agent", agent, "--json", *words)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def one_agent(names, access):
    return {"vars": names, "agents": {"a": access}, "queries": []}


class Translate(unittest.TestCase):
    def test_the_three_kinds_of_agent_give_one_answer(self):
        for agent in ("sees", "related", "runs"):
            bdd = translate(COIN, agent, "--to", "bdd")
            self.assertEqual((bdd["nodes"], bdd["pairs"]), (5, "8"))
            self.assertEqual(translate(COIN, agent, "--to", "program")["length"], "15")
            simple = translate(COIN, agent, "--to", "program", "--simplify")
            self.assertEqual(simple["program"], "lit <- Bot cup lit <- Top")

    def test_printed_programs_parse_back(self):
        drawing = translate(COIN, "odd", "--to", "dot")["dot"]
        for words in ([], ["--method", "halving"], ["--method", "halving", "--simplify"]):
            program = translate(COIN, "odd", "--to", "program", *words)["program"]
            again = one_agent(COIN["vars"], {"program": program})
            self.assertEqual(translate(again, "a", "--to", "dot")["dot"], drawing)

    def test_bryants_formula_as_a_test(self):
        for n in (2, 12):
            test = "?(%s)" % " | ".join(f"{i} & {n + i}" for i in range(n))
            found = translate(one_agent(list(range(2 * n)), {"program": test}), "a", "--to", "bdd")
            self.assertEqual(found["nodes"], 7 * 2**n - 8)

    def test_a_long_program_is_left_out_but_measured(self):
        identity = one_agent(list(range(200)), {"program": "?Top"})
        found = translate(identity, "a", "--to", "program")
        self.assertEqual(found["length"], str(10 * 2**200 - 9))
        self.assertNotIn("program", found)
        self.assertIn("program", translate(COIN, "sees", "--to", "program", "--max-length", "15"))
        self.assertNotIn("program", translate(COIN, "sees", "--to", "program", "--max-length", "14"))

    def test_an_events_relation(self):
        self.assertEqual(translate(COIN, "sees", "--event", "peek", "--to", "bdd")["pairs"], "2")
        self.assertEqual(translate(COIN, "runs", "--event", "peek", "--to", "bdd")["pairs"], "4")

    def test_plain_output(self):
        done = delbench(COIN, "translate", "--agent", "sees", "--to", "program", "--simplify")
        self.assertEqual(done.stdout, "length: 2\nprogram: lit <- Bot cup lit <- Top\n")

    def test_refusals_name_the_cause(self):
        for words, part in (
            (["--agent", "seez", "--to", "bdd"], "did you mean 'sees'"),
            (["--agent", "sees"], "--to"),
            (["--agent", "sees", "--to", "bdd", "--method", "halving"], "needs --to program"),
            (["--agent", "sees", "--to", "bdd", "--event", "peak"], "did you mean 'peek'"),
        ):
            done = delbench(COIN, "translate", *words)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(part, done.stderr)

    def test_the_memory_limit(self):
        relation = " | ".join(f"{i} & {30 + i}" for i in range(30))
        done = delbench(one_agent(list(range(60)), {"relation": relation}),
                        "translate", "--agent", "a", "--to", "bdd", "--memory", "4")
        self.assertEqual(done.returncode, 3, done.stderr)


unittest.main()
