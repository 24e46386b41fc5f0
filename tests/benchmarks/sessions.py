"""CPU time of a session on 50 features and 100 rules: python tests/benchmarks/sessions.py"""

import random
import statistics
import time

from clp import Prolog

NAMES = [f"F{i}" for i in range(50)]


def model(draw):
    """Features of 2 to 6 values, half of them symbols; rules that require or exclude a value."""
    domains = {
        name: [f"v{k}" if i % 2 else k for k in range(draw.randint(2, 6))]
        for i, name in enumerate(NAMES)
    }
    goals = [f"{name} :: [{','.join(map(str, values))}]" for name, values in domains.items()]
    for _ in range(100):
        a, b = draw.sample(NAMES, 2)
        relation = draw.choice(["#=", "#\\=", "#\\="])
        goals.append(
            f"{a} #= {draw.choice(domains[a])} #==> {b} {relation} {draw.choice(domains[b])}"
        )
    return ", ".join(goals), domains


clicks, explanations = [], []
for seed in range(10):
    draw = random.Random(seed)
    text, domains = model(draw)
    with Prolog().session(text) as session:
        offered = {name: session.choices(name) for name in NAMES}
        while undecided := [name for name in NAMES if len(offered[name]) > 1]:
            name = draw.choice(undecided)
            began = time.process_time()
            assert session.post(f"{name} #= V", V=draw.choice(offered[name]))
            offered = {name: session.choices(name) for name in NAMES}
            clicks.append(time.process_time() - began)
            name, value = draw.choice(
                [(n, v) for n in NAMES for v in domains[n] if v not in offered[n]]
            )
            began = time.process_time()
            assert session.why_not(f"{name} #= V", V=value) is not None
            explanations.append(time.process_time() - began)

for label, seconds in [("a post and all the choices", clicks), ("why_not", explanations)]:
    median, worst = statistics.median(seconds), max(seconds)
    print(f"{label:28}median {median * 1e3:5.1f} ms, worst {worst * 1e3:5.1f} ms of {len(seconds)}")
