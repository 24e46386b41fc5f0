include "circuit.mzn";
array[1..36] of var 1..36: next;
constraint forall(a in 0..35)(next[a + 1] in
  {b + 1 | b in 0..35 where abs((a div 3 - b div 3) * (a mod 3 - b mod 3)) = 2});
constraint circuit(next);
solve :: int_search(next, input_order, indomain_min) satisfy;
