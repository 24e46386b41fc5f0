% All right triangles with whole sides up to 400: products.
:- use_module(library(clpfd)).

bench(Count) :- findall(x, triangle(_), Xs), length(Xs, Count).

triangle([A,B,C]) :- [A,B,C] ins 1..400, A #< B, A*A + B*B #= C*C, label([A,B,C]).
