% All right triangles with whole sides up to 600: products.
:- use_module(library(clpfd)).

bench(Count) :- findall(x, triangle(_), Xs), length(Xs, Count).

triangle([A,B,C]) :- [A,B,C] ins 1..600, A #< B, A*A + B*B #= C*C, label([A,B,C]).
