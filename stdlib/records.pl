% The recorded database: terms stored under keys.
:- module(records, [
    recorda/2, recorda/3, recordz/2, recordz/3, recorded/2, recorded/3, current_key/1, instance/2
]).

:- dynamic record/2.

%! recorda(+Key, +Term): Store Term before the others under Key.
recorda(Key, Term) :- stored_key(Key, Stored), asserta(record(Stored, Term)).

%! recorda(+Key, +Term, -Reference): As recorda/2, giving a reference for erase/1.
recorda(Key, Term, Reference) :- stored_key(Key, Stored), asserta(record(Stored, Term), Reference).

%! recordz(+Key, +Term): Store Term after the others under Key.
recordz(Key, Term) :- stored_key(Key, Stored), assertz(record(Stored, Term)).

%! recordz(+Key, +Term, -Reference): As recordz/2, giving a reference for erase/1.
recordz(Key, Term, Reference) :- stored_key(Key, Stored), assertz(record(Stored, Term), Reference).

%! recorded(?Key, ?Term): Term is stored under Key.
recorded(Key, Term) :- sought_key(Key, Stored), record(Stored, Term).

%! recorded(?Key, ?Term, ?Reference): As recorded/2, with the reference of the record.
recorded(Key, Term, Reference) :-
    sought_key(Key, Stored),
    clause(record(Stored, Term), true, Reference).

%! current_key(?Key): Something is stored under Key.
current_key(Key) :-
    findall(Stored, record(Stored, _), Keys),
    copy_term(Keys, Marks),
    maplist(mark, Marks),
    pairs_keys_values(Pairs, Marks, Keys),
    sort(1, @<, Pairs, Distinct),
    member(_-Key, Distinct).

mark(Key) :- numbervars(Key, 0, _).

%! instance(+Reference, -Term): Term is the record or the clause with this reference.
instance(Reference, Term) :-
    clause(Module:Head, Body, Reference),
    (   Module == records
    ->  Head = record(_, Term)
    ;   Term = (Head :- Body)
    ).

sought_key(Key, Stored) :- ( var(Key) -> Stored = Key ; stored_key(Key, Stored) ).

% Only the name and arity of a compound key count.
stored_key(Key, Stored) :-
    (   var(Key)
    ->  throw(error(instantiation_error, _))
    ;   compound(Key)
    ->  compound_name_arity(Key, Name, Arity),
        compound_name_arity(Stored, Name, Arity)
    ;   ( atom(Key) ; integer(Key) )
    ->  Stored = Key
    ;   throw(error(type_error(key, Key), _))
    ).
