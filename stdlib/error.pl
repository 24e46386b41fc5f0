% Checking types, and throwing the standard errors.
:- module(error,
          [ current_type/3, domain_error/2, existence_error/2, existence_error/3,
            instantiation_error/1, is_of_type/2, must_be/2, permission_error/3,
            representation_error/1, resource_error/1, syntax_error/1, type_error/2,
            uninstantiation_error/1
          ]).

% A program adds a type by giving clauses for error:has_type(Type, Term).
:- multifile has_type/2.
:- dynamic has_type/2.

%! type_error(+Type, +Culprit): Throw the error that Culprit is not of Type.
type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).

%! domain_error(+Domain, +Culprit): Throw the error that Culprit is not in Domain.
domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).

%! existence_error(+Kind, +Culprit): Throw the error that Culprit does not exist.
existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).

%! existence_error(+Kind, +Culprit, +Set): Throw the error that Culprit is not in Set.
existence_error(Kind, Culprit, Set) :- throw(error(existence_error(Kind, Culprit, Set), _)).

%! permission_error(+Action, +Kind, +Culprit): Throw the error that Action is not allowed.
permission_error(Action, Kind, Culprit) :- throw(error(permission_error(Action, Kind, Culprit), _)).

%! instantiation_error(+Culprit): Throw the error that a term is not bound enough.
instantiation_error(_) :- throw(error(instantiation_error, _)).

%! uninstantiation_error(+Culprit): Throw the error that Culprit should be unbound.
uninstantiation_error(Culprit) :- throw(error(uninstantiation_error(Culprit), _)).

%! representation_error(+Limit): Throw the error that Limit was passed.
representation_error(Limit) :- throw(error(representation_error(Limit), _)).

%! resource_error(+Resource): Throw the error that Resource has run out.
resource_error(Resource) :- throw(error(resource_error(Resource), _)).

%! syntax_error(+Cause): Throw a syntax error.
syntax_error(Cause) :- throw(error(syntax_error(Cause), _)).

%! must_be(+Type, @Term): Throw a type or instantiation error unless is_of_type(Type, Term).
must_be(Type, Term) :-
    (   is_of_type(Type, Term)
    ->  true
    ;   \+ clause(has_type(Type, _), _)
    ->  existence_error(type, Type)
    ;   reject(Type, Term)
    ).

%! is_of_type(+Type, @Term): Term has Type, such as atom, nonneg, positive_integer, boolean, list,
%  list(Type), between(Low, High), oneof(Terms), pair, text, chars or codes.
is_of_type(Type, Term) :-
    (   var(Type)
    ->  instantiation_error(Type)
    ;   has_type(Type, Term)
    ->  true
    ).

%! current_type(?Type, ?Term, -Test): Test is the goal that checks that Term has Type.
current_type(Type, Term, error:Test) :- clause(has_type(Type, Term), Test).

has_type(any, _).
has_type(acyclic, X) :- acyclic_term(X).
has_type(atom, X) :- atom(X).
has_type(atomic, X) :- atomic(X).
has_type(between(Low, High), X) :-
    (   integer(Low), ( integer(High) ; High == inf ; High == infinite )
    ->  integer(X), between(Low, High, X)
    ;   number(X), X >= Low, X =< High
    ).
has_type(boolean, X) :- ( X == true ; X == false ).
has_type(callable, X) :- callable(X).
has_type(char, X) :- atom(X), atom_length(X, 1).
has_type(chars, X) :- has_type(list(char), X).
has_type(code, X) :- integer(X), between(0, 0x10ffff, X).
has_type(codes, X) :- has_type(list(code), X).
has_type(compound, X) :- compound(X).
has_type(constant, X) :- atomic(X).
has_type(cyclic, X) :- cyclic_term(X).
has_type(encoding, X) :-
    atom(X),
    memberchk(X, [ascii, iso_latin_1, octet, text, unicode_be, unicode_le, utf8, utf16be, utf16le]).
has_type(float, X) :- float(X).
has_type(ground, X) :- ground(X).
has_type(integer, X) :- integer(X).
has_type(list, X) :- is_list(X).
has_type(list(Type), X) :- is_list(X), all_of_type(X, Type).
has_type(list_or_partial_list, X) :- list_end(X, End), ( var(End) ; End == [] ).
has_type(negative_integer, X) :- integer(X), X < 0.
has_type(nonneg, X) :- integer(X), X >= 0.
has_type(nonvar, X) :- nonvar(X).
has_type(number, X) :- number(X).
has_type(oneof(Terms), X) :- ground(X), \+ \+ memberchk(X, Terms).
has_type(pair, X) :- nonvar(X), X = _-_.
has_type(positive_integer, X) :- integer(X), X > 0.
has_type(proper_list, X) :- is_list(X).
has_type(rational, X) :- rational(X).
has_type(stream, X) :- nonvar(X), is_stream(X).
has_type(string, X) :- string(X).
has_type(symbol, X) :- atom(X).
has_type(text, X) :- ( atom(X) ; string(X) ; has_type(chars, X) ; has_type(codes, X) ).
has_type(type, X) :- nonvar(X), \+ \+ clause(has_type(X, _), _).
has_type(var, X) :- var(X).

all_of_type([], _).
all_of_type([X|Xs], Type) :-
    is_of_type(Type, X),
    all_of_type(Xs, Type).

% A cyclic list is its own end.
list_end(List, End) :-
    (   is_list(List) -> End = []
    ;   cyclic_term(List) -> End = List
    ;   last_tail(List, End)
    ).

last_tail(List, End) :-
    (   nonvar(List), List = [_|Tail] -> last_tail(Tail, End) ; End = List ).

reject(var, X) :- !, uninstantiation_error(X).
reject(_, X) :- var(X), !, instantiation_error(X).
reject(chars, X) :- !, reject(list(char), X).
reject(codes, X) :- !, reject(list(code), X).
reject(cyclic, X) :- !, domain_error(cyclic_term, X).
reject(acyclic, X) :- !, domain_error(acyclic_term, X).
reject(list_or_partial_list, X) :- !, type_error(list, X).
reject(list(Type), Xs) :-
    is_list(Xs),
    member(X, Xs),
    must_be(Type, X),
    fail.
reject(Type, X) :- is_incomplete(Type, X), !, instantiation_error(X).
reject(Type, X) :- type_error(Type, X).

is_incomplete(Type, X) :-
    memberchk(Type, [list, list(_), proper_list]),
    list_end(X, End),
    var(End).
is_incomplete(Type, X) :-
    memberchk(Type, [ground, oneof(_), rational, stream, string, text]),
    \+ ground(X).
