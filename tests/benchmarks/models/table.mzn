include "table.mzn";
array[int] of int: flat = [[a, b, c][i] | a, b, c in 0..9, i in 1..3
  where (a*a*31 + b*b*b*17 + c*c*7 + a*b*c*13 + a*c*5 + b*3) mod 101 < 13];
array[int, int] of int: rows = array2d(1..length(flat) div 3, 1..3, flat);
array[1..4, 1..4] of var 0..9: x;
constraint forall(i in 1..4, j in 0..1)(
  table([x[i, j + k] | k in 1..3], rows) /\ table([x[j + k, i] | k in 1..3], rows));
solve :: int_search(array1d(x), input_order, indomain_min) satisfy;
