include "cumulative.mzn";
array[1..7] of int: lengths = [4, 3, 3, 2, 2, 4, 1];
array[1..7] of var 0..10: s;
constraint forall(i in 1..7)(s[i] + lengths[i] <= 10);
constraint cumulative(s, lengths, [2, 3, 1, 2, 3, 1, 2], 4);
solve :: int_search(s, input_order, indomain_min) satisfy;
