"""Seeded instances for the models in optimisation/, which say what each fact means.

Usage: python tests/benchmarks/instances.py FOLDER [--seed N]
"""

import argparse
import itertools
import math
import random
from pathlib import Path

MODELS = Path(__file__).with_name("optimisation")


def fact(name, *arguments):
    return f"{name}({', '.join(map(str, arguments))}).".replace("'", "")


def numbers(rng, count, low, high):
    return [rng.randint(low, high) for _ in range(count)]


def places(rng, count):
    return [numbers(rng, 2, 0, 100) for _ in range(count)]


def distances(points):
    return [[math.ceil(math.dist(a, b)) for b in points] for a in points]


def pairs(rng, count, density):
    return [p for p in itertools.combinations(range(1, count + 1), 2) if rng.random() < density]


def project(rng, jobs, capacity):
    for _ in range(jobs):
        uses = [use * (rng.random() < 0.75) for use in numbers(rng, 4, 1, 10)]
        yield fact("job", rng.randint(1, 10), uses)
    for job in range(4, jobs + 1):
        for earlier in rng.sample(range(max(1, job - jobs // 3), job), rng.randint(1, 2)):
            yield fact("before", earlier, job)
    yield fact("capacities", numbers(rng, 4, capacity - 2, capacity + 2))


def job_shop(rng, jobs, machines):
    for _ in range(jobs):
        route = rng.sample(range(machines), machines)
        yield fact("job", [f"{machine}-{rng.randint(1, 99)}" for machine in route])


def flexible_shop(rng, jobs, machines):
    def step():
        base = rng.randint(5, 60)
        able = rng.sample(range(machines), rng.randint(1, 3))
        return [f"{machine}-{base + rng.randint(0, 20)}" for machine in able]

    yield fact("horizon", 80 * jobs * machines)
    for _ in range(jobs):
        yield fact("job", [step() for _ in range(machines)])


def tardiness(rng, jobs):
    durations = numbers(rng, jobs, 1, 50)
    work = sum(durations)
    for duration in durations:
        release = rng.randint(0, work // 2)
        due = release + duration + rng.randint(0, work // 5)
        yield fact("job", release, duration, due, rng.randint(1, 10))


def roster(rng, nurses, days):
    for _ in range(nurses):
        most = days * rng.choice([4, 5, 5]) // 7
        yield fact("nurse", most - 4, most)
    for _ in range(days):
        yield fact("demand", [nurses // 4 + rng.randint(-1, 1), nurses // 5, nurses // 8])
    for nurse in range(1, nurses + 1):
        for day in rng.sample(range(1, days + 1), days // 2):
            yield fact("wish", nurse, day, rng.choice([0, 0, 0, 1, 1, 2, 3]), rng.randint(1, 5))


def bin_packing(rng, items):
    yield fact("sizes", numbers(rng, items, 20, 100))
    yield fact("bins", items * 3 // 5, 150)


def knapsack(rng, items, resources):
    rows = [numbers(rng, items, 1, 1000) for _ in range(resources)]
    columns = zip(*rows, strict=True)
    yield fact("profits", [sum(each) // resources + rng.randint(1, 500) for each in columns])
    for row in rows:
        yield fact("resource", row, sum(row) // 3)


def set_cover(rng, items, sets):
    yield fact("prices", numbers(rng, sets, 10, 40))
    for _ in range(items):
        yield fact("covered_by", sorted(rng.sample(range(1, sets + 1), rng.randint(6, 16))))


def facilities(rng, depots, customers):
    sites, demands = places(rng, depots), numbers(rng, customers, 5, 35)
    share = 3 * sum(demands) // depots
    for _ in sites:
        yield fact("depot", rng.randint(300, 700), rng.randint(share * 2 // 3, share * 4 // 3))
    for demand, home in zip(demands, places(rng, customers), strict=True):
        yield fact("customer", demand, [round(math.dist(home, s) * demand / 10) for s in sites])


def colouring(rng, vertices, percent):
    yield fact("vertices", vertices)
    for edge in pairs(rng, vertices, percent / 100):
        yield fact("edge", *edge)


def exams(rng, count, periods):
    sizes = numbers(rng, count, 10, 120)
    yield fact("periods", periods, sum(sizes) * 6 // (5 * periods))
    yield fact("entries", sizes)
    for pair in pairs(rng, count, 0.25):
        yield fact("share", *pair, rng.randint(1, 9))


def quadratic_assignment(rng, rows, columns):
    grid = list(itertools.product(range(rows), range(columns)))
    yield fact("distances", [[abs(a - c) + abs(b - d) for c, d in grid] for a, b in grid])
    for pair in pairs(rng, len(grid), 0.5):
        yield fact("flow", *pair, rng.randint(1, 10))


def tour(rng, count):
    yield fact("distances", distances(places(rng, count)))


def time_windows(rng, count, width):
    """The windows lie around the times of a random tour, so there is a solution."""
    table = distances(places(rng, count))
    order = [0, *rng.sample(range(1, count), count - 1), 0]
    legs = [table[a][b] for a, b in itertools.pairwise(order)]
    times = dict(zip(order[1:], itertools.accumulate(legs), strict=True))
    yield fact("distances", table)
    yield fact("opening", 0, times[0] + width)
    for place in range(1, count):
        early, late = numbers(rng, 2, 0, width)
        yield fact("opening", max(0, times[place] - early), times[place] + late)


def vehicles(rng, customers, vans):
    demands = numbers(rng, customers, 1, 25)
    yield fact("fleet", vans, sum(demands) * 8 // (7 * vans))
    yield fact("demands", demands)
    yield fact("distances", distances([[50, 50]] * vans + places(rng, customers)))


def strip_packing(rng, pieces, width):
    yield fact("strip", width)
    for _ in range(pieces):
        yield fact("piece", *numbers(rng, 2, 2, width // 2))


SIZES = {
    project: [(30, 15), (90, 22)],
    job_shop: [(12, 12), (20, 15)],
    flexible_shop: [(10, 6), (20, 10)],
    tardiness: [(16,), (50,)],
    roster: [(16, 14), (30, 28)],
    bin_packing: [(50,), (120,)],
    knapsack: [(40, 5), (100, 10)],
    set_cover: [(150, 200), (500, 600)],
    facilities: [(10, 30), (25, 80)],
    colouring: [(50, 50), (150, 30)],
    exams: [(30, 8), (90, 14)],
    quadratic_assignment: [(3, 3), (4, 5)],
    tour: [(30,), (80,)],
    time_windows: [(20, 200), (50, 250)],
    vehicles: [(15, 3), (40, 5)],
    strip_packing: [(12, 20), (30, 40)],
}


def instances(seed=0):
    """Each instance's family, its name and the text of its facts."""
    for generate, sizes in SIZES.items():
        for size in sizes:
            family = generate.__name__
            name = f"{family}.{'x'.join(map(str, size))}"
            yield family, name, "\n".join(generate(random.Random(f"{name}/{seed}"), *size)) + "\n"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for _, name, facts in instances(arguments.seed):
        (arguments.folder / f"{name}.pl").write_text(facts)
