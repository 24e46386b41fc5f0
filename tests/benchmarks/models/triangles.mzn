var 1..600: a; var 1..600: b; var 1..600: c;
constraint a < b /\ a*a + b*b = c*c;
solve :: int_search([a, b, c], input_order, indomain_min) satisfy;
