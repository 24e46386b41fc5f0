% Unit tests: test/1 and test/2 clauses between begin_tests/1 and end_tests/1.
:- module(plunit, [begin_tests/1, begin_tests/2, end_tests/1, run_tests/0, run_tests/1]).

:- dynamic unit/4.  % unit(Name, Module, EnclosingModule, Options)

%! begin_tests(+Unit): Start a unit of tests, in a module of its own.
begin_tests(Unit) :- begin_tests(Unit, []).

%! begin_tests(+Unit, +Options): The same, with setup(Goal), cleanup(Goal), condition(Goal) or
%  blocked(Reason).
begin_tests(Unit, Options) :-
    atom_concat(plunit_, Unit, Module),
    prolog_load_context(module, Outer),
    '$load_into'(Module, Outer),
    discontiguous(Module:test/2),
    (   retract(unit(Unit, _, _, _))
    ->  true
    ;   assertz(Module:term_expansion((test(Name) :- Body), (test(Name, []) :- Body))),
        assertz(Module:term_expansion(test(Name), test(Name, [])))
    ),
    assertz(unit(Unit, Module, Outer, Options)).

%! end_tests(+Unit): End the unit.
end_tests(Unit) :- known_unit(Unit, _, Outer, _), '$load_into'(Outer, _).

known_unit(Unit, Module, Outer, Options) :-
    (   unit(Unit, Module, Outer, Options)
    ->  true
    ;   throw(error(existence_error(unit_test, Unit), _))
    ).

%! run_tests: Run all tests and report on standard error. Fail if one of them does.
run_tests :- findall(Unit, unit(Unit, _, _, _), Units), run_tests(Units).

%! run_tests(+Which): Run a Unit, a Unit:Test or a list of them.
run_tests(Which) :-
    listed(Which, Parts),
    findall(Outcome, ( member(Part, Parts), part_outcome(Part, Outcome) ), Outcomes),
    partition(==(passed), Outcomes, Passed, Failed),
    length(Passed, Good),
    length(Failed, Bad),
    format(user_error, "% tests: ~d passed, ~d failed~n", [Good, Bad]),
    Bad =:= 0.

listed(Term, List) :- ( is_list(Term) -> List = Term ; List = [Term] ).

part_outcome(Part, Outcome) :-
    ( Part = Unit:Tests -> listed(Tests, Names) ; Unit = Part, Names = [_] ),
    known_unit(Unit, Module, _, Options),
    is_enabled(Module, Options),
    prepared(Module, Options, findall(Each, test_outcome(Unit, Module, Names, Each), Outcomes)),
    member(Outcome, Outcomes).

is_enabled(Module, Options) :-
    \+ memberchk(blocked(_), Options),
    \+ memberchk(fixme(_), Options),
    forall(member(condition(Condition), Options), Module:Condition).

prepared(Module, Options, Goal) :-
    ( memberchk(setup(Setup), Options) -> true ; Setup = true ),
    ( memberchk(cleanup(Cleanup), Options) -> true ; Cleanup = true ),
    setup_call_cleanup(Module:Setup, once(Goal), Module:Cleanup).

test_outcome(Unit, Module, Names, Outcome) :-
    member(Name, Names),
    clause(Module:test(Name, Given), Body),
    listed(Given, Options),
    ( memberchk(forall(Generator), Options) -> call(Module:Generator) ; true ),
    is_enabled(Module, Options),
    (   catch(prepared(Module, Options, outcome(Module:Body, Options, Found)), Ball,
              Found = raised(Ball))
    ->  Outcome = Found
    ;   Outcome = setup_failed
    ),
    (   Outcome == passed
    ->  true
    ;   print_message(error, format("test ~q: ~p", [Unit:Name, Outcome]))
    ).

outcome(Goal, Options, Outcome) :-
    member(Option, Options),
    expected_ball(Option, Expected),
    !,
    (   catch(( Goal -> Outcome = no_exception ; Outcome = failed ), Ball, true),
        nonvar(Ball)
    ->  ( subsumes_term(Expected, Ball) -> Outcome = passed ; Outcome = raised(Ball) )
    ;   Outcome = no_exception
    ).
outcome(Goal, Options, Outcome) :-
    ( memberchk(fail, Options) ; memberchk(false, Options) ),
    !,
    ( call(Goal) -> Outcome = succeeded ; Outcome = passed ).
outcome(Module:Body, Options, Outcome) :-
    member(Option, Options),
    Option =.. [Kind, Comparison],
    memberchk(Kind, [all, set]),
    !,
    Comparison =.. [Relation, Template, Expected],
    findall(Template, Module:Body, Found),
    ( Kind == set -> sort(Found, Left), sort(Expected, Right) ; Left = Found, Right = Expected ),
    Check =.. [Relation, Left, Right],
    ( call(Module:Check) -> Outcome = passed ; Outcome = wrong_answer(Check) ).
outcome(Module:Body, Options, Outcome) :-
    (   call(Module:Body)
    ->  (   member(Option, Options),
            check(Option, Check),
            \+ Module:Check
        ->  Outcome = wrong_answer(Check)
        ;   Outcome = passed
        )
    ;   Outcome = failed
    ).

expected_ball(throws(Ball), Ball).
expected_ball(error(Formal), error(Formal, _)).
expected_ball(error(Formal, Context), error(Formal, Context)).

check(true(Check), Check).
check(Check, Check) :- functor(Check, Name, 2), memberchk(Name, [=, ==, =:=, =@=]).
