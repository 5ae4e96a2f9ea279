#!/usr/bin/env python3
"""usage: whispers.py N

A secret is whispered along a line of N agents. The last one learns it, and the eavesdropper,
who sees every whisper happen but hears none, does not.
"""
import json
import sys


def instance(n: int) -> dict[str, object]:
    agents: dict[str, dict[str, list[str]]] = {f"a{i}": {"observes": []} for i in range(1, n + 1)}
    agents["a1"] = {"observes": ["secret"]}
    agents["eve"] = {"observes": []}
    whispers = "".join(f"[a{i + 1} ?! K a{i} secret] " for i in range(1, n))
    return {
        "vars": ["secret"],
        "agents": agents,
        "queries": [
            {"ask": "valid", "formula": f"{whispers} Kw a{n} secret", "expect": True},
            {"ask": "valid", "formula": f"{whispers} Kw eve secret", "expect": False},
        ],
    }


json.dump(instance(int(sys.argv[1])), sys.stdout)
