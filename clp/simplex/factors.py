"""The inverse of a basis: a sparse LU factorisation, and product-form updates after it.

Pivots are chosen for sparsity, after Markowitz, "The elimination form of the inverse and its
application to linear programming" (1957). We take the shortest row of the shortest column, without
searching for the least product of the two lengths.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from clp.kernel.stop import Stop
from clp.simplex.sparse import Entries, Matrix, integers

NEGLIGIBLE: Final = 1e-14
SINGULAR: Final = 1e-11
THRESHOLD: Final = 0.1
"""A pivot that causes fill must be this share of the largest entry in its column."""
MAX_UPDATES: Final = 100


@final
class Factors:
    """Pivots on singleton columns and rows, and then on the shortest row of the shortest column
    (after Markowitz 1957). Each basic variable takes the place of its pivot's row."""

    def __init__(self, height: i64, stop: Stop) -> None:
        self.height = height
        self.stop = stop
        self.lower = Matrix()  # by columns, without the empty ones
        self.lower_rows = Entries()
        self.upper = Matrix()  # by rows
        self.pivots = Entries()
        self.updates = Matrix()
        self.update_pivots = Entries()
        # The part that is still to be eliminated. A row may list columns that have left it.
        self._columns = [Entries() for _ in range(height)]
        self._rows = [Entries() for _ in range(height)]
        self._row_counts = integers(height)
        self._column_counts = integers(height)  # -1 once it has left
        self._short_columns = Entries()
        self._short_rows = Entries()
        self._places = integers(height, -1)

    def size(self) -> i64:
        """The work of one solve."""
        return self.height + self._factored() + self.updates.entries.size

    def _factored(self) -> i64:
        return self.lower.entries.size + self.upper.entries.size

    def is_worn(self) -> bool:
        limit = 12 * self.height + 4 * self._factored()
        return self.updates.lines >= MAX_UPDATES or self.updates.entries.size > limit

    def factorise(self, columns: Matrix, basis: vec[i32]) -> vec[i32]:
        """The basis in its new order, with rows' variables for any dependent columns."""
        height = self.height
        self._load(columns, basis)
        row_of = integers(height, -1)
        ordered = integers(height, -1)
        for _ in range(height):
            column, row = self._singleton()
            if column < 0:
                column, row = self._sparsest()
            self._column_counts[column] = -1
            if row >= 0:
                row_of[column] = i32(row)
                ordered[row] = basis[column]
                self._eliminate(column, row)
        entries = self.upper.entries
        for k in range(entries.size):
            place = row_of[i64(entries.index[k])]
            entries.index[k] = place if place >= 0 else 0
            if place < 0:
                entries.value[k] = 0.0
        for row in range(height):
            if ordered[row] < 0:
                ordered[row] = i32(columns.lines - height + row)
                self.pivots.add(row, -1.0)
                self.upper.end_line()
        return ordered

    def _load(self, columns: Matrix, basis: vec[i32]) -> None:
        self.lower.reset()
        self.upper.reset()
        self.updates.reset()
        self.lower_rows.size = self.pivots.size = self.update_pivots.size = 0
        self._short_columns.size = self._short_rows.size = 0
        for row in self._rows:
            row.size = 0
        index, value = columns.entries.index, columns.entries.value
        for j in range(self.height):
            column, variable = self._columns[j], i64(basis[j])
            column.size = 0
            for k in range(columns.start[variable], columns.start[variable + 1]):
                column.add(i64(index[k]), value[k])
                self._rows[i64(index[k])].add(j, 0.0)
            self._count_column(j)
            self.stop.spend(1 + (column.size >> 2))
        for i in range(self.height):
            self._count_row(i, self._rows[i].size)

    def _count_column(self, j: i64) -> None:
        size = self._columns[j].size
        self._column_counts[j] = i32(size)
        if size == 1:
            self._short_columns.add(j, 0.0)

    def _count_row(self, i: i64, count: i64) -> None:
        self._row_counts[i] = i32(count)
        if count == 1:
            self._short_rows.add(i, 0.0)

    def _singleton(self) -> tuple[i64, i64]:
        """A column and a row whose pivot causes no fill, or -1."""
        short = self._short_columns
        while short.size > 0:
            short.size -= 1
            j = i64(short.index[short.size])
            if self._column_counts[j] == 1 and abs(self._columns[j].value[0]) > SINGULAR:
                return j, i64(self._columns[j].index[0])
        short = self._short_rows
        while short.size > 0:
            short.size -= 1
            i = i64(short.index[short.size])
            if self._row_counts[i] == 1:
                row = self._rows[i]
                for k in range(row.size):
                    j = i64(row.index[k])
                    column = self._columns[j]
                    if self._column_counts[j] > 0 and abs(column.value[_find(column, i)]) > 1e-4:
                        return j, i
        return -1, -1

    def _sparsest(self) -> tuple[i64, i64]:
        """A column, and the row for its pivot, which is -1 if the column is dependent."""
        counts = self._column_counts
        best: i64 = -1
        shortest = i32(self.height + 1)
        for j in range(self.height):
            if 0 <= counts[j] < shortest:
                best, shortest = j, counts[j]
                if shortest <= 2:
                    break
        self.stop.spend(self.height >> 5)
        column = self._columns[best]
        largest = 0.0
        for k in range(column.size):
            largest = max(largest, abs(column.value[k]))
        row: i64 = -1
        for k in range(column.size):
            i = i64(column.index[k])
            if abs(column.value[k]) > max(THRESHOLD * largest, SINGULAR):
                if row < 0 or self._row_counts[i] < self._row_counts[row]:
                    row = i
        return best, row

    def _eliminate(self, pivot_column: i64, pivot_row: i64) -> None:
        column, row = self._columns[pivot_column], self._rows[pivot_row]
        pivot = _take(column, pivot_row)
        self.pivots.add(pivot_row, pivot)
        self._row_counts[pivot_row] = -1
        for k in range(row.size):
            j = i64(row.index[k])
            if self._column_counts[j] > 0:
                other = self._columns[j]
                entry = _take(other, pivot_row)
                if abs(entry) > NEGLIGIBLE:
                    self.upper.entries.add(j, entry)
                    if column.size > 0:
                        self._subtract(j, column, entry / pivot)
                self._count_column(j)
                self.stop.spend(1 + (other.size >> 3))
        self.upper.end_line()
        if column.size > 0:
            for k in range(column.size):
                i = i64(column.index[k])
                self.lower.entries.add(i, column.value[k] / pivot)
                self._count_row(i, i64(self._row_counts[i]) - 1)
            self.lower.end_line()
            self.lower_rows.add(pivot_row, 0.0)

    def _subtract(self, j: i64, column: Entries, factor: float) -> None:
        target, places = self._columns[j], self._places
        size = target.size
        for k in range(size):
            places[i64(target.index[k])] = i32(k)
        for k in range(column.size):
            i = i64(column.index[k])
            place = i64(places[i])
            if place >= 0:
                target.value[place] = target.value[place] - factor * column.value[k]
            else:
                target.add(i, -factor * column.value[k])
                self._rows[i].add(j, 0.0)
                self._row_counts[i] += 1
        for k in range(size):
            places[i64(target.index[k])] = -1

    def update(self, place: i64, solved: vec[float]) -> None:
        """Put a column in the basis at this place, given the result of `solve` for it."""
        for i in range(self.height):
            if abs(solved[i]) > NEGLIGIBLE and i != place:
                self.updates.entries.add(i, solved[i])
        self.updates.end_line()
        self.update_pivots.add(place, solved[place])

    def solve(self, x: vec[float]) -> None:
        """Multiply a column by the inverse, in place."""
        for k in range(self.lower.lines):
            entry = x[i64(self.lower_rows.index[k])]
            if entry != 0.0:
                self.lower.add_to(x, k, -entry)
        rows, pivots = self.pivots.index, self.pivots.value
        for k in range(self.height - 1, -1, -1):
            i = i64(rows[k])
            x[i] = (x[i] - self.upper.dot(k, x)) / pivots[k]
        rows, pivots = self.update_pivots.index, self.update_pivots.value
        for k in range(self.updates.lines):
            i = i64(rows[k])
            if x[i] != 0.0:
                x[i] = x[i] / pivots[k]
                self.updates.add_to(x, k, -x[i])

    def solve_transposed(self, y: vec[float]) -> None:
        """Multiply a row by the inverse, in place."""
        rows, pivots = self.update_pivots.index, self.update_pivots.value
        for k in range(self.updates.lines - 1, -1, -1):
            i = i64(rows[k])
            y[i] = (y[i] - self.updates.dot(k, y)) / pivots[k]
        rows, pivots = self.pivots.index, self.pivots.value
        for k in range(self.height):
            i = i64(rows[k])
            if y[i] != 0.0:
                y[i] = y[i] / pivots[k]
                self.upper.add_to(y, k, -y[i])
        for k in range(self.lower.lines - 1, -1, -1):
            i = i64(self.lower_rows.index[k])
            y[i] = y[i] - self.lower.dot(k, y)


def _find(column: Entries, row: i64) -> i64:
    place: i64 = 0
    while i64(column.index[place]) != row:
        place += 1
    return place


def _take(column: Entries, row: i64) -> float:
    place = _find(column, row)
    value = column.value[place]
    column.remove_at(place)
    return value
