include "regular.mzn";
include "global_cardinality.mzn";
array[1..3, 1..9] of var 1..3: x;
constraint forall(p in 1..3)(regular(x[p, ..], 5, 3, [|1,2,4|1,3,4|1,0,4|1,0,5|1,0,0|], 1, 1..5));
constraint forall(d in 1..9)(global_cardinality(x[.., d], [1, 2, 3], [1, 1, 1]));
solve :: int_search(array1d(x), input_order, indomain_min) satisfy;
