"""A maker of small random instances for each kind of constraint that every engine must take."""

from clp.fd.arithmetic.boolean import Clause, Disjunction, Parity
from clp.fd.arithmetic.domain_sum import DomainSum
from clp.fd.arithmetic.extremum import Absolute, Extremum
from clp.fd.arithmetic.functions import Function, PartialFunction
from clp.fd.arithmetic.operations import BINARY, DIVISIONS, UNARY
from clp.fd.arithmetic.reified import ReifiedIn, ReifiedLinear
from clp.fd.arithmetic.relations import CONVERSE, Linear
from clp.fd.arithmetic.three_way import ThreeWay
from clp.fd.counting.all_different import AllDifferent, AllDifferentExcept0
from clp.fd.counting.bin_packing import BinCapacity, BinPacking
from clp.fd.counting.cardinality import GlobalCardinality
from clp.fd.counting.circuit import Circuit
from clp.fd.counting.count import Count
from clp.fd.counting.inverse import Assignment
from clp.fd.counting.nvalue import NValue
from clp.fd.domain import of_values
from clp.fd.extensional.automaton import Automaton
from clp.fd.extensional.element import Element, Lookup
from clp.fd.extensional.lexicographic import Lex
from clp.fd.extensional.table import ReifiedTable, Table
from clp.fd.scheduling.cumulative import Cumulative
from clp.fd.scheduling.disjunctive import Serialized
from clp.fd.scheduling.rectangles import Disjoint2
from clp.fd.scheduling.sequenced import Sequenced


def numbers(d, count, low, high):
    return tuple(d.randint(low, high) for _ in range(count))


def rows(d, count, width, low, high):
    return tuple(numbers(d, width, low, high) for _ in range(count))


def comparison(d):
    count = d.randint(1, 3)
    relation = d.choice(["=", "=<", "\\="])
    return numbers(d, count, -3, 3), d.variables(count, -2, 3), relation, d.randint(-3, 4)


def operation(d, names):
    return d.choice(names), d.variable(-5, 6), d.variable(-2, 3), d.variable(-6, 9)


def automaton(d):
    arcs = rows(d, d.randint(5, 14), 3, 0, 2)
    sources, sinks = numbers(d, d.randint(1, 2), 0, 2), numbers(d, 2, 0, 2)
    return Automaton(d.variables(d.randint(1, 4), 0, 2), sources, sinks, arcs)


def rectangles(d):
    count, least = d.randint(2, 3), d.randint(0, 1)
    xs, ys = d.variables(count, 0, 2), d.variables(count, 0, 2)
    return Disjoint2(xs, d.variables(count, least, 2), ys, d.variables(count, least, 2))


def sequenced(d):
    count, least = d.choice([2, 3, 3, 4]), d.randint(0, 1)
    presences = [d.among(d.choice([[0, 1], [0, 1], [1], [1], [1], [0]])) for _ in range(count)]
    setups = tuple(tuple(d.choices([0, 0, 1, 4], k=count)) for _ in range(count))
    starts, durations = d.variables(count, 0, 5), d.variables(count, least, 2)
    return Sequenced(starts, durations, presences, setups if d.random() < 0.7 else ())


SAMPLES = {
    Absolute: lambda d: Absolute(d.variable(-5, 5), d.variable(0, 5)),
    AllDifferent: lambda d: AllDifferent(d.variables(d.randint(2, 4), 1, 5), "value"),
    AllDifferentExcept0: lambda d: AllDifferentExcept0(d.variables(d.randint(2, 4), -1, 2)),
    Assignment: lambda d: Assignment(*[[d.among([1, 2, 3]) for _ in "123"] for _ in "xy"]),
    Automaton: automaton,
    BinCapacity: lambda d: BinCapacity(
        d.variables(4, 1, d.choice([3, 6])), numbers(d, 4, 0, 3), d.randint(3, 5)
    ),
    BinPacking: lambda d: BinPacking(
        d.variables(3, 1, 3), numbers(d, 3, 0, 2), [d.among(range(5)) for _ in "12"], (2, 1)
    ),
    Circuit: lambda d: Circuit([d.among(d.sample(range(1, 6), 4)) for _ in range(5)]),
    Clause: lambda d: Clause(d.variables(3, 0, 1), numbers(d, 3, 0, 1)),
    Count: lambda d: Count(
        d.variable(0, 2), d.variables(3, 0, 2), d.choice(list(CONVERSE)), d.variable(0, 3)
    ),
    Cumulative: lambda d: Cumulative(
        d.variables(3, 0, 4), d.variables(3, 0, 3), d.variables(3, 0, 2), d.variable(1, 3)
    ),
    Disjoint2: rectangles,
    Disjunction: lambda d: Disjunction(
        d.variables(3, 0, 1), numbers(d, 3, 0, 1), d.variable(0, 1), d.randint(0, 1)
    ),
    DomainSum: lambda d: DomainSum(numbers(d, 3, -3, 3), d.variables(3, -2, 3), d.randint(-2, 2)),
    Element: lambda d: Element(d.variable(0, 4), d.variables(3, 0, 3), d.variable(0, 4)),
    Extremum: lambda d: Extremum(d.variables(3, -2, 3), d.variable(-2, 3), d.random() < 0.5),
    Function: lambda d: Function(*operation(d, [*BINARY, *UNARY, "*", "*"])),
    GlobalCardinality: lambda d: GlobalCardinality(
        d.variables(3, 0, 3), (2, 0, 1), [d.among(range(3)) for _ in "123"], "domain"
    ),
    Lex: lambda d: Lex(d.variables(3, 0, 2), d.variables(3, 0, 2), d.random() < 0.5),
    Linear: lambda d: Linear(*comparison(d)),
    Lookup: lambda d: Lookup(d.variable(0, 6), numbers(d, 5, -2, 4), d.variable(-2, 4)),
    NValue: lambda d: NValue(d.variable(1, 3), d.variables(3, 0, d.choice([3, 9]))),
    Parity: lambda d: Parity(d.variables(d.randint(2, 4), 0, 1), d.randint(0, 1)),
    PartialFunction: lambda d: PartialFunction(
        *operation(d, [*DIVISIONS, "^", "msb", "lsb"]), d.variable(0, 1)
    ),
    ReifiedIn: lambda d: ReifiedIn(
        d.variable(-3, 4), of_values(d.subset(range(-3, 5))), d.variable(0, 1)
    ),
    ReifiedLinear: lambda d: ReifiedLinear(*comparison(d), d.variable(0, 1)),
    ReifiedTable: lambda d: ReifiedTable(
        d.variables(2, 0, 3), rows(d, 5, 2, 0, 3), d.variable(0, 1), d.randint(0, 1)
    ),
    Sequenced: sequenced,
    Serialized: lambda d: Serialized(d.variables(3, 0, 5), d.variables(3, 0, 2)),
    Table: lambda d: Table(d.variables(w := d.randint(1, 3), 0, 3), rows(d, 9, w, 0, 3)),
    ThreeWay: lambda d: ThreeWay(d.variable(0, 3), (2, 0, 1), d.variable(0, 3), d.variable(0, 3)),
}
