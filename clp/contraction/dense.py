"""Gauss-Jordan elimination in plain floats. Its results are only ever used as guesses."""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from clp.simplex.sparse import floats


@final
class Tableau:
    def __init__(self, height: i64, width: i64) -> None:
        self.height = height
        self.width = width
        self._cells = floats(height * width)

    def clear(self, height: i64) -> None:
        """Go on with so many lines of zeros."""
        self.height = height
        for place in range(height * self.width):
            self._cells[place] = 0.0

    def get(self, line: i64, column: i64) -> float:
        return self._cells[line * self.width + column]

    def set(self, line: i64, column: i64, value: float) -> None:
        self._cells[line * self.width + column] = value

    def scale(self, line: i64, factor: float) -> None:
        cells = self._cells
        for place in range(line * self.width, (line + 1) * self.width):
            cells[place] = cells[place] * factor

    def largest(self, line: i64, columns: i64) -> i64:
        """Which of the first columns has the line's largest entry. -1 if all are next to 0."""
        best: i64 = -1
        size = 1e-14
        for column in range(columns):
            if abs(self.get(line, column)) > size:
                best, size = column, abs(self.get(line, column))
        return best

    def eliminate(self, line: i64, column: i64) -> None:
        """Make the entry 1 and the rest of its column 0. Nothing for column -1."""
        if column < 0 or not abs(self.get(line, column)) > 1e-200:
            return
        cells, width = self._cells, self.width
        self.scale(line, 1.0 / self.get(line, column))
        source = line * width
        for other in range(self.height):
            target = other * width
            factor = cells[target + column]
            if factor != 0.0 and other != line:
                for step in range(width):
                    cells[target + step] = cells[target + step] - factor * cells[source + step]
                cells[target + column] = 0.0
