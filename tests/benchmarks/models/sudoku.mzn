include "all_different.mzn";
array[1..9, 1..9] of var 1..9: x = [|
  8,_,_,_,_,_,_,_,_ | _,_,3,6,_,_,_,_,_ | _,7,_,_,9,_,2,_,_ |
  _,5,_,_,_,7,_,_,_ | _,_,_,_,4,5,7,_,_ | _,_,_,1,_,_,_,3,_ |
  _,_,1,_,_,_,_,6,8 | _,_,8,5,_,_,_,1,_ | _,9,_,_,_,_,_,_,_ |];
constraint forall(i in 1..9)(all_different(x[i, ..]) :: domain /\ all_different(x[.., i]) :: domain);
constraint forall(i, j in 0..2)(all_different([x[3*i + a, 3*j + b] | a, b in 1..3]) :: domain);
solve :: int_search(array1d(x), input_order, indomain_min) satisfy;
