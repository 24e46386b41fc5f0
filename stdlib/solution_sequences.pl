% Limiting, ordering and grouping the solutions of a goal.
:- module(solution_sequences,
          [ call_nth/2, distinct/1, distinct/2, findnsols/4, findnsols/5, group_by/4, limit/2,
            offset/2, order_by/2, reduced/1, reduced/3
          ]).

:- meta_predicate
    call_nth(0, ?), distinct(0), distinct(?, 0), findnsols(+, ?, 0, -), findnsols(+, ?, 0, -, ?),
    group_by(?, ?, 0, -), limit(+, 0), offset(+, 0), order_by(+, 0), reduced(0), reduced(?, 0, +).

%! call_nth(:Goal, ?N): Goal has succeeded for the Nth time.
call_nth(Goal, N) :-
    (   var(N)
    ->  numbered(Goal, N)
    ;   must_be(integer, N),
        (   N < 1 -> domain_error(not_less_than_one, N) ; once(numbered(Goal, N)) )
    ).

numbered(Goal, N) :-
    State = count(_),
    nb_setarg(1, State, 0),
    call(Goal),
    arg(1, State, Before),
    Count is Before + 1,
    nb_setarg(1, State, Count),
    N = Count.

%! limit(+Count, :Goal): The first Count solutions of Goal. Count may be infinite.
limit(Count, Goal) :- Count == infinite, !, call(Goal).
limit(Count, Goal) :-
    Count > 0,
    numbered(Goal, N),
    (   N >= Count -> ! ; true ).

%! offset(+Count, :Goal): The solutions of Goal after the first Count.
offset(Count, Goal) :-
    (   Count < 0 -> domain_error(not_less_than_zero, Count) ; numbered(Goal, N), N > Count ).

%! distinct(:Goal): The solutions of Goal that are not variants of an earlier one.
distinct(Goal) :- distinct(Goal, Goal).

%! distinct(?Witness, :Goal): The solutions of Goal that give Witness a new value.
distinct(Witness, Goal) :-
    term_variables(Witness, Variables),
    empty_nb_set(Seen),
    call(Goal),
    add_nb_set(Variables, Seen, true).

%! reduced(:Goal): As distinct/1, in bounded memory, so a duplicate may get through.
reduced(Goal) :- reduced(Goal, Goal, []).

%! reduced(?Witness, :Goal, +Options): As distinct/2, remembering at most size_limit(N) solutions.
reduced(Witness, Goal, Options) :-
    option(size_limit(Limit), Options, 10000),
    empty_nb_set(Empty),
    State = seen(_),
    nb_setarg(1, State, Empty),
    call(Goal),
    arg(1, State, Seen),
    add_nb_set(Witness, Seen, true),
    (   size_nb_set(Seen, Size), Size > Limit -> nb_setarg(1, State, Empty) ; true ).

%! order_by(+Orders, :Goal): The solutions of Goal, sorted by a list of asc(Term) and desc(Term).
order_by(Orders, Goal) :-
    must_be(list, Orders),
    (   Orders == [] -> domain_error(non_empty_list, Orders) ; true ),
    maplist(direction, Orders, Directions, Keys),
    term_variables(Goal, Variables),
    Row =.. [row, Variables|Keys],
    findall(Row, Goal, Rows),
    sorted(Directions, 2, Rows, Sorted),
    member(Found, Sorted),
    arg(1, Found, Variables).

direction(Order, Direction, Key) :-
    (   var(Order) -> instantiation_error(Order)
    ;   Order = asc(Key) -> Direction = (@=<)
    ;   Order = desc(Key) -> Direction = (@>=)
    ;   domain_error(order_specifier, Order)
    ).

% Stable sorts, from the least significant key to the most.
sorted([], _, Rows, Rows).
sorted([Direction|Directions], Place, Rows, Sorted) :-
    Next is Place + 1,
    sorted(Directions, Next, Rows, Partly),
    sort(Place, Direction, Partly, Sorted).

%! group_by(+By, +Template, :Goal, -Bag): As bagof/3, grouping by the variables of By only.
group_by(By, Template, Goal, Bag) :-
    term_variables(By, Keys),
    findall(Keys-Template, Goal, Pairs),
    bagof(Item, Pairs^member(Keys-Item, Pairs), Bag).

%! findnsols(+N, ?Template, :Goal, -List): As findall/3, in chunks of N solutions on backtracking.
findnsols(N, Template, Goal, List) :- findnsols(N, Template, Goal, List, []).

%! findnsols(+N, ?Template, :Goal, -List, ?Tail): As findnsols/4, with List ending in Tail. N may
%  be count(N), which nb_setarg/3 can change between chunks.
findnsols(N, Template, Goal, List, Tail) :-
    (   compound(N), N = count(_) -> Size = N ; Size = count(N) ),
    arg(1, Size, First),
    must_be(integer, First),
    (   First < 0
    ->  domain_error(not_less_than_zero, First)
    ;   First =:= 0
    ->  List = Tail
    ;   copy_term(Template-Goal, Item-Copy),
        chunk(Size, Item, Copy, Reversed),
        reverse(Reversed, Items),
        append(Items, Tail, List)
    ).

chunk(Size, Item, Goal, Items) :-
    State = chunk(_, _),
    restart(State),
    (   call_cleanup(Goal, Last = true),
        push(State, Item, Count),
        (   Last == true -> ! ; arg(1, Size, Full), Count >= Full )
    ;   true
    ),
    arg(2, State, Items),
    restart(State).

restart(State) :- nb_setarg(1, State, 0), nb_setarg(2, State, []).

% Only the new cell is copied; the earlier ones are linked behind it.
push(State, Item, Count) :-
    State = chunk(Before, Items),
    Count is Before + 1,
    nb_setarg(1, State, Count),
    nb_setarg(2, State, [Item]),
    arg(2, State, Cell),
    nb_linkarg(2, Cell, Items).
