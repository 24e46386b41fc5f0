"""Sparse vectors and matrices of floats."""

from __future__ import annotations

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i32, i64


def floats(size: i64, value: float = 0.0) -> vec[float]:
    return vec[float]([value] * size)


def integers(size: i64, value: i32 = 0) -> vec[i32]:
    return vec[i32]([value] * size)


def clear(dense: vec[float]) -> None:
    for i in range(len(dense)):
        dense[i] = 0.0


@final
class Entries:
    """The first `size` pairs of `index` and `value`, in no order. It keeps its memory."""

    def __init__(self) -> None:
        self.index = vec[i32]()
        self.value = vec[float]()
        self.size: i64 = 0

    def add(self, index: i64, value: float) -> None:
        size = self.size
        if size == len(self.index):
            self.index = append(self.index, i32(index))
            self.value = append(self.value, value)
        else:
            self.index[size] = i32(index)
            self.value[size] = value
        self.size = size + 1

    def remove_at(self, place: i64) -> None:
        """The last entry takes its place."""
        self.size -= 1
        self.index[place] = self.index[self.size]
        self.value[place] = self.value[self.size]


@final
class Matrix:
    """Lines, which are rows or columns. Line k is the entries from start[k] to start[k + 1]."""

    def __init__(self) -> None:
        self.entries = Entries()
        self.start = vec[i64]([0])
        self.lines: i64 = 0

    def reset(self) -> None:
        self.lines = 0
        self.entries.size = 0

    def end_line(self) -> None:
        """Make a line of the entries added since the last."""
        self.lines += 1
        if self.lines == len(self.start):
            self.start = append(self.start, self.entries.size)
        else:
            self.start[self.lines] = self.entries.size

    def dot(self, line: i64, dense: vec[float]) -> float:
        index, value = self.entries.index, self.entries.value
        total = 0.0
        for k in range(self.start[line], self.start[line + 1]):
            total += value[k] * dense[i64(index[k])]
        return total

    def add_to(self, dense: vec[float], line: i64, factor: float) -> None:
        index, value = self.entries.index, self.entries.value
        for k in range(self.start[line], self.start[line + 1]):
            i = i64(index[k])
            dense[i] = dense[i] + factor * value[k]

    def transposed(self, width: i64) -> Matrix:
        index, value, size = self.entries.index, self.entries.value, self.entries.size
        start = vec[i64]([0] * (width + 1))
        for k in range(size):
            start[i64(index[k]) + 1] += 1
        for j in range(width):
            start[j + 1] += start[j]
        free = vec[i64]([place for place in start])
        result = Matrix()
        result.start, result.lines = start, width
        entries = result.entries
        entries.index, entries.value, entries.size = integers(size), floats(size), size
        for line in range(self.lines):
            for k in range(self.start[line], self.start[line + 1]):
                j = i64(index[k])
                entries.index[free[j]] = i32(line)
                entries.value[free[j]] = value[k]
                free[j] += 1
        return result
