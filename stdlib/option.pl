% Lists of options, written Name(Value) or Name = Value.
:- module(swi_option,
          [ merge_options/3, meta_options/3, option/2, option/3, select_option/3, select_option/4
          ]).

:- meta_predicate meta_options(1, :, -).

%! option(?Option, +Options): The first option of that name in Options unifies with Option.
option(Option, Options) :- first_named(Option, Options, _, Found), Option = Found.

%! option(?Option, +Options, +Default): As option/2, with Default as the value if there is none.
option(Option, Options, Default) :-
    (   first_named(Option, Options, _, Found) -> Option = Found ; arg(1, Option, Default) ).

%! select_option(?Option, +Options, -Rest): As option/2; Rest is the other options.
select_option(Option, Options, Rest) :-
    first_named(Option, Options, Written, Found),
    selectchk(Written, Options, Rest),
    Option = Found.

%! select_option(?Option, +Options, -Rest, +Default): As option/3; Rest is the other options.
select_option(Option, Options, Rest, Default) :-
    (   first_named(Option, Options, _, _)
    ->  select_option(Option, Options, Rest)
    ;   Rest = Options,
        arg(1, Option, Default)
    ).

first_named(Option, Options, Written, Found) :-
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    (   memberchk(Found, Options)
    ->  Written = Found
    ;   Arity =:= 1,
        arg(1, Found, Value),
        Written = (Name = Value),
        memberchk(Written, Options)
    ).

%! merge_options(+New, +Old, -Merged): Merged has New, and the options of Old with other names.
merge_options(New, Old, Merged) :-
    maplist(canonical, New, Preferred),
    maplist(canonical, Old, Defaults),
    (   Preferred == [] -> Merged = Defaults
    ;   Defaults == [] -> Merged = Preferred
    ;   exclude(is_named_in(Preferred), Defaults, Kept),
        append(Preferred, Kept, All),
        sort(All, Merged)
    ).

canonical(Written, Option) :-
    (   Written = (Name = Value) -> Option =.. [Name, Value] ; Option = Written ).

is_named_in(Options, Option) :- \+ \+ first_named(Option, Options, _, _).

%! meta_options(:IsMeta, :Options, -Qualified): Add the caller's module to the value of each option
%  whose name satisfies IsMeta.
meta_options(IsMeta, Options, Qualified) :-
    strip_module(Options, Module, Plain),
    maplist(qualified(IsMeta, Module), Plain, Qualified).

qualified(IsMeta, Module, Written, Option) :-
    (   canonical(Written, Canonical), Canonical =.. [Name, Value], call(IsMeta, Name)
    ->  strip_module(Module:Value, Owner, Goal),
        (   Written = (_ = _) -> Option = (Name = Owner:Goal) ; Option =.. [Name, Owner:Goal] )
    ;   Option = Written
    ).
