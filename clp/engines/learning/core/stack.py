"""Packed integers."""

from __future__ import annotations

from typing import final

from librt.vecs import extend, vec
from mypy_extensions import i64


def filled(size: i64, value: i64 = 0) -> vec[i64]:
    return vec[i64]([value] * size)


def grown(items: vec[i64], size: i64, value: i64 = 0) -> vec[i64]:
    """With at least that many items. It at least doubles, so growing by steps takes linear time."""
    if size <= len(items):
        return items
    return extend(items, filled(max(size - len(items), len(items)), value))


@final
class Stack:
    """The first `size` of `items`. Pushing may replace `items`."""

    def __init__(self) -> None:
        self.items = vec[i64]()
        self.size: i64 = 0

    def push(self, item: i64) -> None:
        size = self.size
        if size == len(self.items):
            self.items = grown(self.items, size + 4)
        self.items[size] = item
        self.size = size + 1

    def pop(self) -> i64:
        self.size -= 1
        return self.items[self.size]

    def listed(self) -> list[int]:
        return [int(self.items[index]) for index in range(self.size)]


@final
class Stacks:
    """A stack for each small natural. Those that were never used are one shared, empty stack."""

    def __init__(self) -> None:
        self.empty = Stack()
        self.all = vec[Stack]()

    def of(self, key: i64) -> Stack:
        """To read."""
        return self.all[key] if key < len(self.all) else self.empty

    def own(self, key: i64) -> Stack:
        """To push on."""
        if key >= len(self.all):
            self.all = extend(self.all, vec[Stack]([self.empty] * (key + 16)))
        stack = self.all[key]
        if stack is self.empty:
            stack = Stack()
            self.all[key] = stack
        return stack
