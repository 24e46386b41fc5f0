% The entry point of a script, and its command-line options.
:- module(prolog_main, [argv_options/3, argv_options/4, argv_usage/1, main/0]).

:- meta_predicate argv_options(:, -, -), argv_options(:, -, -, +), argv_usage(:).

%! main: Call the program's main/1 with the command-line arguments.
main :-
    current_prolog_flag(argv, Words),
    (   Words = [_|Arguments] -> true ; Arguments = [] ),
    (   \+ current_predicate(user:main/1), current_module(Module), current_predicate(Module:main/1)
    ->  true
    ;   current_predicate(user:main/1)
    ->  Module = user
    ;   throw(error(existence_error(procedure, main/0), context(main/0, _)))
    ),
    Module:main(Arguments).

%! argv_options(:Words, -Positional, -Options): Split command-line arguments. --name=value gives
%  name(value), --name gives name(true) and --no-name gives name(false). If the program defines
%  opt_type(Flag, Name, Type), only those flags are taken, short ones too, and values are checked.
argv_options(Words, Positional, Options) :- argv_options(Words, Positional, Options, []).

%! argv_options(:Words, -Positional, -Options, +Settings): As argv_options/3, with
%  on_error(halt(Status) or error) and options_after_arguments(Bool).
argv_options(Qualified, Positional, Options, Settings) :-
    strip_module(Qualified, Module, Words),
    option(options_after_arguments(Mixed), Settings, true),
    (   declared(Module, opt_type(_, _, _))
    ->  option(on_error(Action), Settings, halt(1)),
        catch(split(Words, typed(Module), Mixed, Positional0, Options0),
              error(opt_error(Cause), _),
              refuse(Action, Cause))
    ;   split(Words, untyped, Mixed, Positional0, Options0)
    ),
    Positional-Options = Positional0-Options0.

declared(Module, Fact) :-
    functor(Fact, Name, Arity),
    functor(General, Name, Arity),
    once(predicate_property(Module:General, defined)),
    Module:Fact.

split([], _, _, [], []).
split([Word|Words], Style, Mixed, Positional, Options) :-
    (   Word == '--'
    ->  Positional = Words, Options = []
    ;   flags(Style, Word, Words, Rest, Options, More)
    ->  split(Rest, Style, Mixed, Positional, More)
    ;   Mixed == false
    ->  Positional = [Word|Words], Options = []
    ;   Positional = [Word|Others],
        split(Words, Style, Mixed, Others, Options)
    ).

flags(untyped, Word, Words, Words, [Option|Options], Options) :-
    long(Word, Flag, Given),
    (   Given = [Text] -> Name = Flag, ( atom_number(Text, Value) -> true ; Value = Text )
    ;   sub_atom(Word, 0, _, _, '--no-') -> atom_concat(no_, Name, Flag), Value = false
    ;   Name = Flag, Value = true
    ),
    Option =.. [Name, Value].
flags(typed(Module), Word, Words, Rest, Options, Tail) :-
    (   memberchk(Word, ['-h', '-?', '--help']),
        \+ ( member(Flag, [h, ?, help]), sub_atom(Word, _, _, 0, Flag),
             Module:opt_type(Flag, _, _)
           )
    ->  argv_usage(Module:debug),
        halt(0)
    ;   long(Word, Flag, Given)
    ->  Options = [Option|Tail],
        typed(Module, Flag, Given, Words, Rest, Option)
    ;   atom_chars(Word, [-, Letter|Letters]),
        short([Letter|Letters], Module, Words, Rest, Options, Tail)
    ).

% Given is [Text] if the word has a value after an equals sign, and [] if not.
long(Word, Flag, Given) :-
    atom_concat('--', Body, Word),
    atomic_list_concat([Spelled|Parts], =, Body),
    (   Parts == [] -> Given = [] ; atomic_list_concat(Parts, =, Text), Given = [Text] ),
    atomic_list_concat(Pieces, -, Spelled),
    atomic_list_concat(Pieces, '_', Flag).

short([], _, Words, Words, Options, Options).
short([Flag|Letters], Module, Words, Rest, [Option|Options], Tail) :-
    (   Module:opt_type(Flag, _, Type), switch(Type, _)
    ->  typed(Module, Flag, [], Words, _, Option),
        short(Letters, Module, Words, Rest, Options, Tail)
    ;   (   Letters == [] -> Given = [] ; atom_chars(Text, Letters), Given = [Text] ),
        typed(Module, Flag, Given, Words, Rest, Option),
        Options = Tail
    ).

switch(boolean, true).
switch(boolean(Value), Value).

typed(Module, Flag, Given, Words, Rest, Option) :-
    (   Module:opt_type(Flag, Name, Type)
    ->  (   Given == [], switch(Type, Value) -> Rest = Words
        ;   append(Given, Words, [Text|Rest]) -> checked(Flag, Type, Text, Value)
        ;   wrong(missing_value(Flag, Type))
        )
    ;   Given == [],
        ( atom_concat(no_, Positive, Flag) ; atom_concat(no, Positive, Flag) ),
        Module:opt_type(Positive, Name, Type),
        switch(Type, On)
    ->  Rest = Words,
        (   On == true -> Value = false ; Value = true )
    ;   wrong(unknown_option(Module:Flag))
    ),
    Option =.. [Name, Value].

checked(Flag, Type, Text, Value) :-
    (   converted(Type, Text, Value) -> true ; wrong(value_type(Flag, Type, Text)) ).

converted((A | B), Text, Value) :- ( converted(A, Text, Value) ; converted(B, Text, Value) ).
converted(atom, Text, Text).
converted(between(Low, High), Text, N) :- atom_number(Text, N), is_of_type(between(Low, High), N).
converted(boolean, Text, Value) :-
    downcase_atom(Text, Word),
    (   memberchk(Word, [true, yes, on, '1']) -> Value = true
    ;   memberchk(Word, [false, no, off, '0']) -> Value = false
    ).
converted(boolean(_), Text, Value) :- converted(boolean, Text, Value).
converted(directory, Text, Text) :- exists_directory(Text).
converted(file, Text, Text).
converted(file(Access), Text, Text) :- ( Text == (-) ; access_file(Text, Access) ).
converted(float, Text, X) :- atom_number(Text, N), X is float(N).
converted(integer, Text, N) :- atom_number(Text, N), integer(N).
converted(natural, Text, N) :- converted(integer, Text, N), N >= 1.
converted(nonneg, Text, N) :- converted(integer, Text, N), N >= 0.
converted(number, Text, N) :- atom_number(Text, N).
converted(oneof(Atoms), Text, Text) :- memberchk(Text, Atoms).
converted(string, Text, String) :- atom_string(Text, String).
converted(term, Text, Term) :- catch(term_to_atom(Term, Text), error(syntax_error(_), _), fail).

wrong(Cause) :- throw(error(opt_error(Cause), _)).

refuse(error, Cause) :- wrong(Cause).
refuse(halt(Status), Cause) :-
    complaint(Cause, Flag, Format, Arguments),
    spelled(Flag, Word),
    print_message(error, format(Format, [Word|Arguments])),
    halt(Status).

complaint(unknown_option(_:Flag), Flag, "unknown option ~w (--help lists the options)", []).
complaint(missing_value(Flag, Type), Flag, "option ~w needs a value of type ~w", [Type]).
complaint(value_type(Flag, Type, Text), Flag, "option ~w takes ~w, not ~q", [Type, Text]).

spelled(Flag, Word) :-
    (   atom_length(Flag, 1)
    ->  atom_concat(-, Flag, Word)
    ;   atomic_list_concat(Pieces, '_', Flag),
        atomic_list_concat([-|Pieces], -, Word)
    ).

%! argv_usage(:Level): Print to standard error the options that opt_type/3 declares, with the texts
%  of opt_help(Name, Text) and the names for values of opt_meta(Name, Meta).
argv_usage(Qualified) :-
    strip_module(Qualified, Module, _),
    help_line(Module, header),
    (   declared(Module, opt_help(help(usage), Usage)) -> true ; Usage = " [options]" ),
    format(user_error, "Usage:~w~n~nOptions:~n", [Usage]),
    forall(distinct(Name, declared(Module, opt_type(_, Name, Type))), describe(Module, Name, Type)),
    help_line(Module, footer).

help_line(Module, Part) :-
    forall(declared(Module, opt_help(help(Part), Text)), format(user_error, "~w~n", [Text])).

describe(Module, Name, Type) :-
    findall(Word, (Module:opt_type(Flag, Name, _), spelled(Flag, Word)), Words),
    atomic_list_concat(Words, ', ', Flags),
    (   switch(Type, _) -> Meta = ''
    ;   declared(Module, opt_meta(Name, Meta)) -> true
    ;   Meta = Type
    ),
    (   declared(Module, opt_help(Name, Help)) -> true ; Help = '' ),
    format(user_error, "  ~w ~w~t~30| ~w~n", [Flags, Meta, Help]).
