import math
import random
from fractions import Fraction

from clp.interval.rounding import divide_down, multiply_down, round_down


def test_products_and_quotients_are_tight_near_underflow_and_overflow():
    rng = random.Random(1)

    def draw():
        size = rng.choice([1.0, 1.5, 1.0 + rng.random()])
        return math.ldexp(
            size, rng.choice([-1074, -1050, -537, -20, 20, 500, 1003]) + rng.randint(0, 20)
        )

    for _ in range(5000):
        a, b = rng.choice([-1, 1]) * draw(), draw()
        assert multiply_down(a, b) == round_down(Fraction(a) * Fraction(b))
        assert divide_down(a, b) == round_down(Fraction(a) / Fraction(b))
