% Branch and bound around any goal.
:- module(optimisation, [maximize/2, minimize/2]).

:- meta_predicate minimize(0, ?), maximize(0, ?).

%! minimize(:Goal, ?Cost): Give one solution of Goal in which the integer expression Cost is least.
minimize(Goal, Cost) :-
    Value #= Cost,
    solution(Goal, Value, true, First),
    improve(First, 1, Goal, Value, Value-Goal).

%! maximize(:Goal, ?Profit): Give one solution of Goal in which Profit is greatest.
maximize(Goal, Profit) :- minimize(Goal, -Profit).

% The step doubles with each success, so that a wide range takes few runs of Goal.
improve(Best-Copy, Step, Goal, Value, Optimum) :-
    Target is Best - Step,
    (   solution(Goal, Value, Value #=< Target, Better)
    ->  Longer is 2 * Step,
        improve(Better, Longer, Goal, Value, Optimum)
    ;   Step > 1
    ->  Value #> Target,
        improve(Best-Copy, 1, Goal, Value, Optimum)
    ;   Optimum = Best-Copy
    ).

solution(Goal, Value, Bound, Solution) :-
    findall(Value-Goal, once((Bound, Goal)), [Solution]),
    (   Solution = Found-_, integer(Found)
    ->  true
    ;   throw(error(instantiation_error, context(minimize/2, 'the goal must fix the objective')))
    ).
