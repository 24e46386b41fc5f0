array[1..22] of var 0..1: x;
function var int: weighted(int: seed) = sum(i in 1..22)(((i*i*seed + i*11) mod 97 + 3) * x[i]);
constraint weighted(37) <= 420 /\ weighted(59) <= 430;
var int: gain = weighted(83);
solve :: int_search(x, input_order, indomain_min) maximize gain;
