"""Reading frames, arrays and iterables as rows of terms, without importing their libraries."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from clp.embed.conversion import Importer, brief, holds_times
from clp.kernel.stop import poll_limits
from clp.terms.term import String, Term

_PLAIN = frozenset([str, int, float])
_MISSING_TYPES = ("NoneType", "NAType", "NaTType", "MaskedConstant")
_MISSING = "the value is missing; fill it in or drop the row"


class Rows:
    """All the rows of a source, checked. An error names the row and the column."""

    def __init__(self, source: Any, arity: int | None) -> None:
        self.arity = arity  # None while nothing has shown it
        self.terms: list[Sequence[Term]] = []
        self.first_with_domain: int | None = None  # the row that has such a variable
        self._columns: list[Any] = []
        self._keys: list[Any] | None = None  # of the first row that has any
        self._floatless: set[int] = set()  # the columns whose type makes a NaN a missing value
        self._standard = "the first row has" if arity is None else "the arity asks for"
        rows = self._opened(source)
        if self._columns and arity not in (None, len(self._columns)):
            raise ValueError(f"the arity is {arity}, but the columns are {brief(self._columns)}")
        self._read(rows)
        self._refuse_gaps()
        if self.arity is None and self._columns:
            self.arity = len(self._columns)

    def _opened(self, source: Any) -> Iterable[Any]:
        """A frame itself iterates over its columns, or their names."""
        if hasattr(source, "collect_schema") and hasattr(source, "collect"):  # a Polars LazyFrame
            source = source.collect()
        rows: Iterable[Any] = source
        types: Iterable[Any] = ()
        if hasattr(source, "itertuples"):  # pandas
            self._columns = list(getattr(source, "columns", ()))
            rows, types = source.itertuples(index=False, name=None), getattr(source, "dtypes", ())
        elif hasattr(source, "iter_rows") and hasattr(source, "schema"):  # Polars
            self._columns, rows = list(source.columns), source.iter_rows()
        elif hasattr(source, "column_names") and hasattr(source, "to_pylist"):  # Arrow
            self._columns = list(source.column_names)
            rows = zip(*(column.to_pylist() for column in source.columns), strict=True)
        elif hasattr(source, "iloc"):  # a pandas Series
            types = [source.dtype] if source.dtype != object else []
        elif _fields(source) and source.ndim == 1:
            self._columns = _fields(source)
            rows = source if holds_times(source.dtype) else source.tolist()
        self._floatless = {at for at, each in enumerate(types) if getattr(each, "kind", "") != "f"}
        return rows

    def _read(self, rows: Iterable[Any]) -> None:
        terms = self.terms
        for row in rows:
            is_plain = type(row) is tuple and _PLAIN.issuperset(map(type, row))
            args = row if is_plain else self._converted(self._cells(row))
            if len(args) != self.arity:
                if self.arity is not None:
                    raise ValueError(
                        f"row {len(terms)}: {self._standard} {self.arity} values,"
                        f" unlike {brief(row)}"
                    )
                self.arity = len(args)
            terms.append(args)
            if not len(terms) & 1023:
                poll_limits(1 << 14)

    def _cells(self, row: Any) -> Iterable[Any]:
        if _fields(row) and row.ndim == 0:
            return self._by_key(row, _fields(row))
        if isinstance(row, str | bytes) or getattr(row, "ndim", 1) == 0:
            return [row]
        if not hasattr(row, "__iter__"):
            return [row]
        if hasattr(row, "keys"):
            keys = list(row.keys())
            if isinstance(row, Mapping) or _are_names(keys):
                return self._by_key(row, keys)
        self._columns = self._columns or list(getattr(row, "_fields", ()))
        cells: Iterable[Any] = row
        return cells

    def _by_key(self, row: Any, keys: list[Any]) -> list[Any]:
        if self._keys is None:
            self._keys = self._columns = keys
        elif keys != self._keys and set(keys) != set(self._keys):
            odd = next(key for key in self._keys + keys if (key in keys) != (key in self._keys))
            fault = "the rows before it have no such column" if odd in keys else _MISSING
            raise ValueError(f"row {len(self.terms)}, column {odd!r}: {fault}")
        return [row[key] for key in self._keys]

    def _converted(self, cells: Iterable[Any]) -> list[Term]:
        importer = Importer()
        args: list[Term] = []
        for cell in cells:
            try:
                args.append(importer.term(cell))
            except (TypeError, ValueError) as failure:
                fault = _MISSING if type(cell).__name__ in _MISSING_TYPES else failure
                kind = TypeError if isinstance(failure, TypeError) else ValueError
                raise kind(f"{self._cell(len(self.terms), len(args))}: {fault}") from None
        if importer.declarations and self.first_with_domain is None:
            self.first_with_domain = len(self.terms)
        return args

    def _refuse_gaps(self) -> None:
        """A NaN among text is how pandas writes a missing value. Among numbers it is a float."""
        for column in range(len(self.terms[0]) if self.terms else 0):
            cell_of = operator.itemgetter(column)
            types = set(map(type, map(cell_of, self.terms)))
            if float in types and (column in self._floatless or types & {str, String}):
                for index, cell in enumerate(map(cell_of, self.terms)):
                    if isinstance(cell, float) and math.isnan(cell):
                        raise ValueError(f"{self._cell(index, column)}: {_MISSING}")

    def _cell(self, index: int, column: int) -> str:
        label = self._columns[column] if column < len(self._columns) else column
        return f"row {index}, column {label!r}"


def _fields(value: Any) -> list[str]:
    """Those of a NumPy record, or of an array of records."""
    return list(getattr(getattr(value, "dtype", None), "names", None) or ())


def _are_names(keys: list[Any]) -> bool:
    """Whether the labels of a Series or a database row tell its values apart, as places do not."""
    return all(isinstance(key, str) for key in keys) and len(set(keys)) == len(keys)
