import pytest
from harness import check

from clp.fd.extensional.lexicographic import Lex


@pytest.mark.parametrize("strict", [False, True])
def test_lexicographic_order(strict):
    def make(draw):
        count, high = draw.randint(0, 4), draw.randint(1, 3)
        lists = [draw.variables(count, 0, high) for _ in range(2)]
        return Lex(*lists, strict)

    check(make, "domain", runs=300)
