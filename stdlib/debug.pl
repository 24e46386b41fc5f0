% Assertions, and messages that are switched on by topic.
:- module(prolog_debug,
          [ assertion/1, debug/1, debug/3, debugging/1, debugging/2, list_debug_topics/0, nodebug/1
          ]).

:- meta_predicate assertion(0), debug(+, +, :).
:- dynamic topic/2.

%! assertion(:Goal): Throw assertion_error(Reason, Goal) if Goal fails or throws. Binds nothing.
assertion(Goal) :-
    (   \+ catch(Goal, Ball, broken(Ball, Goal)) -> broken(fail, Goal) ; true ).

broken(Ball, _) :- is_interruption(Ball), !, throw(Ball).
broken(Reason, Goal) :-
    print_message(error, format("Assertion failed: ~q", [Goal])),
    throw(error(assertion_error(Reason, Goal), _)).

is_interruption('$aborted').
is_interruption(time_limit_exceeded).
is_interruption(unwind(_)).

%! debug(+Topic): Print the messages of Topic.
debug(Topic) :- switch(Topic, true).

%! nodebug(+Topic): Stop printing the messages of Topic.
nodebug(Topic) :- switch(Topic, false).

switch(Topic, State) :-
    findall(Topic, retract(topic(Topic, _)), Known),
    (   member(Same, Known), Same =@= Topic -> Topics = Known ; Topics = [Topic|Known] ),
    forall(member(Each, Topics), asserta(topic(Each, State))).

%! debugging(?Topic): The messages of Topic are printed.
debugging(Topic) :- debugging(Topic, true).

%! debugging(?Topic, ?State): State is true or false for a Topic that was switched on or off.
debugging(Topic, State) :-
    (   ground(Topic) -> once(topic(Topic, Found)), State = Found ; topic(Topic, State) ).

%! debug(+Topic, +Format, :Arguments): Print a line to standard error if Topic is switched on.
debug(Topic, Format, Arguments) :-
    (   \+ debugging(Topic)
    ->  true
    ;   strip_module(Arguments, Module, Plain),
        Module:format(string(Text), Format, Plain),
        format(user_error, "% ~s~n", [Text])
    ).

%! list_debug_topics: Print each topic that was switched on or off.
list_debug_topics :- forall(topic(Topic, State), format("~q~t~40| ~w~n", [Topic, State])).
