"""Sets of small naturals as the bits of an integer. Up to 62 bits they allocate nothing."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

WORD: Final = 62
_WORD_MAX: Final = (1 << 62) - 1


def ones(count: int) -> int:
    return _WORD_MAX >> (WORD - count) if count <= WORD else (1 << count) - 1


def lowest_bit(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def count_bits(bits: int) -> int:
    if bits > _WORD_MAX:
        return bits.bit_count()
    word = i64(bits)
    word -= (word >> 1) & 0x1555555555555555
    word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333)
    word = (word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F
    word += word >> 8
    word += word >> 16
    return int((word + (word >> 32)) & 0x7F)


def reverse_bits(bits: int) -> int:
    """The mirror image, with the highest bit moved to place 0."""
    if bits > _WORD_MAX:
        return int(bin(bits)[:1:-1], 2)
    word = i64(bits)
    mirrored: i64 = 0
    while word != 0:
        mirrored = (mirrored << 1) | (word & 1)
        word >>= 1
    return int(mirrored)
