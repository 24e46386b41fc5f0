% MiniZinc 2.6 looks for this name, which the library of Gecode 6.2 predates.
predicate gecode_table_int(array[int] of var int: x, array[int] of int: t);
predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
  gecode_table_int(x, array1d(t));
