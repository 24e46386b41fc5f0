from harness import check

from clp.fd.counting.bin_packing import BinCapacity, BinPacking


def test_bin_packing_with_loads():
    def make(draw):
        names = tuple(draw.sample(range(4), draw.randint(1, 3)))
        bins = [draw.variable(0, 3) for _ in range(draw.randint(0, 4))]
        sizes = tuple(draw.randint(0, 3) for _ in bins)
        loads = [
            draw.variable(0, 5) if draw.random() < 0.4 else draw.among(range(5)) for _ in names
        ]
        return BinPacking(bins, sizes, loads, names)

    check(make, runs=200)


def test_bin_packing_with_a_capacity():
    def make(draw):
        bins = draw.variables(draw.randint(0, 5), 0, 4)
        sizes = tuple(draw.randint(0, 4) for _ in bins)
        return BinCapacity(bins, sizes, draw.randint(3, 6))

    check(make, runs=200)
