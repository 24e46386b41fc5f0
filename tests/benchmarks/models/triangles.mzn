var 1..400: a; var 1..400: b; var 1..400: c;
constraint a < b /\ a*a + b*b = c*c;
solve :: int_search([a, b, c], input_order, indomain_min) satisfy;
