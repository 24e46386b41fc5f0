% MiniZinc 2.6 looks for this name, which the library of Gecode 6.2 predates.
predicate all_different_int(array[int] of var int: x);
predicate fzn_all_different_int(array[int] of var int: x) = all_different_int(x);
