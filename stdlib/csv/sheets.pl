% The options separator(auto) and header(Columns) of library(csv): tables as spreadsheets save them.
%
% A cell is cell(String, At), where At is the text from the cell onwards, which places an error.
:- module(csv_sheets, ['$sheet_body'/5, '$sheet_rows'/5, '$sheet_heading'/2]).

% '$sheet_body'(+Source, +Text, +Options, -Separator, -Body): Body is Text less its sep= line.
'$sheet_body'(Source, Text, Options, Separator, Body) :-
    placed(Source, Text, body(Text, Options, Separator, Body)).

% '$sheet_rows'(+Source, +Text, +Columns, +Options, -Rows): Each row is a list of values.
'$sheet_rows'(Source, Text, Given, Options, Rows) :-
    maplist(column, Given, Columns),
    (   Columns == [] -> domain_error(non_empty_list, Given) ; true ),
    option(decimal(Mark), Options, auto),
    must_be(oneof([auto, point, comma]), Mark),
    placed(Source, Text, table_rows(Text, Columns, Mark, Options, Rows)),
    warn_of_total(Source, Rows).

warn_of_total(Source, Rows) :-
    (   Rows = [_, _|_], last(Rows, Row), member(Value, Row), atom(Value),
        key(Value, Key), memberchk(Key, [total, 'total:', totals, grand_total, sum])
    ->  print_message(warning, format("~w: the last row says ~w, and was read as data; \c
                                       delete it if it is a sum", [Source, Value]))
    ;   true
    ).

'$sheet_heading'(Given, Name) :- column(Given, column(Name, _, _)).

placed(Source, Text, Goal) :-
    catch(Goal, bad_sheet(Message, Left), raise_at(Source, Text, Left, Message)).

bad(At, Format, Arguments) :-
    format(atom(Message), Format, Arguments),
    length(At, Left),
    throw(bad_sheet(Message, Left)).

raise_at(Source, Text, Left, Message) :-
    string_codes(Whole, Text),
    sub_string(Whole, 0, _, Left, Before),
    split_string(Before, "\n", "", Passed),
    length(Passed, Line),
    last(Passed, Start),
    string_length(Start, Offset),
    Column is Offset + 1,
    split_string(Whole, "\n", "", Lines),
    nth1(Line, Lines, Shown),
    string_codes(Shown, Codes),
    maplist(printable, Codes, Printable),
    atom_codes(Excerpt, Printable),
    throw(error(syntax_error(Message), place(Source, Line, Column, Excerpt))).

printable(C, Shown) :- ( ( C < 32 ; between(127, 159, C) ) -> Shown = 32 ; Shown = C ).

% Separators

body(Text, Options, Separator, Body) :-
    separators(Text, Options, Candidates, Body),
    option(ignore_quotes(Plain), Options, false),
    (   Candidates = [Separator]
    ->  true
    ;   option(skip_header(Comment), Options)
    ->  atom_codes(Comment, Start),
        comments(Start, Body, Data),
        evident_separator(Candidates, Plain, Data, Separator)
    ;   evident_separator(Candidates, Plain, Body, Separator)
    ).

comments(Start, Text, Rest) :-
    (   Text \== [], append(Start, _, Text)
    ->  line(Text, Next), comments(Start, Next, Rest)
    ;   Rest = Text
    ).

separators(Text, Options, Candidates, Body) :-
    (   ( Text = [0'P, 0'K, 3, 4|_] ; Text = [0xD0, 0xCF, 0x11, 0xE0|_] )
    ->  bad(Text, "this is a workbook, not text; save the sheet as CSV", [])
    ;   true
    ),
    option(separator(Given), Options, auto),
    (   Given \== auto
    ->  ( integer(Given) -> Code = Given ; char_code(Given, Code) ),
        Candidates = [Code],
        Body = Text
    ;   declaration(Code, Text, Body)
    ->  Candidates = [Code]
    ;   Candidates = [0',, 0';, 0'\t, 0'|],
        Body = Text
    ).

declaration(Code) -->
    ( "\"" -> [] ; [] ), ( "sep=" -> [] ; "SEP=" ), [Code], { \+ memberchk(Code, `\r\n"`) }, line.

% The separator is the only one that occurs, or else the only one that makes all rows equally long.
evident_separator(Candidates, Plain, Text, Separator) :-
    findall(Code-Widths,
            ( member(Code, Candidates),
              memberchk(Code, Text),
              widths(Code-Plain, All, Text, []),
              sort(All, Widths),
              Widths \== [], Widths \== [1]
            ),
            Splitting),
    (   Splitting == []
    ->  Separator = 0',
    ;   ( Splitting = [Only-_] ; findall(Code, member(Code-[_], Splitting), [Only]) )
    ->  Separator = Only
    ;   findall(Char, ( member(Code-_, Splitting), char_code(Char, Code) ), Chars),
        bad(Text, "the separator could be any of ~q; give it as separator(Char)", [Chars])
    ).

widths(Syntax, Widths) -->
    (   \+ [_] -> { Widths = [] }
    ;   line_end -> widths(Syntax, Widths)
    ;   cells(Syntax, Cells), { length(Cells, Width), Widths = [Width|More] }, widths(Syntax, More)
    ).

% Cells

line --> ( line_end -> [] ; [_], line ).

line_end --> ( "\n" -> [] ; "\r" -> ( "\n" -> [] ; [] ) ; \+ [_] ).

here(At, At, At).

cells(Separator-Plain, [cell(Text, At)|Cells]) -->
    here(At),
    (   { Plain == false }, spaces(Separator), "\""
    ->  csv:quoted(Codes), spaces(Separator)
    ;   csv:bare(Separator, Codes)
    ),
    { string_codes(Text, Codes) },
    (   [Separator] -> cells(Separator-Plain, Cells) ; line_end, { Cells = [] } ).

spaces(Separator) -->
    (   [C], { C \== Separator, memberchk(C, `\s\t\u00a0`) } -> spaces(Separator) ; [] ).

trimmed(Raw, Text) :- split_string(Raw, "", " \t\r\n\u00a0\u202f\u200b\ufeff", [Text]).

is_empty(cell(Text, _)) :- trimmed(Text, "").

% The header

column(Given, column(Name, Key, Type)) :-
    (   nonvar(Given), Given = Name:Type
    ->  must_be(ground, Type),
        ( is_type(Type) -> true ; domain_error(csv_column_type, Type) )
    ;   Name = Given,
        Type = any
    ),
    must_be(atomic, Name),
    key(Name, Key).

is_type(Type) :- memberchk(Type, [any, atom, number, integer, nonneg, positive_integer]).
is_type(oneof(Values)) :- is_list(Values), maplist(atomic, Values).
is_type(list(Type)) :- is_type(Type).
is_type(default(Type, _)) :- is_type(Type).

% "Max shifts", "max-shifts" and max_shifts have one key.
key(Text, Key) :-
    string_lower(Text, Lower),
    split_string(Lower, " _-\t\r\n\u00a0\u200b\ufeff", "", Parts),
    exclude(==(""), Parts, Words),
    atomic_list_concat(Words, '_', Key).

cell_key(cell(Text, _), Key) :- key(Text, Key).

is_among(Keys, column(_, Key, _)) :- memberchk(Key, Keys).

% header(+Text, +Syntaxes, +Columns, +Nearest, -Syntax, -Cells, -Rest): The first line that has all
% Columns. Nearest is Missing-At for the line so far that lacks the fewest.
header([], _, _, Missing-At, _, _, _) :-
    !,
    findall(Name, member(column(Name, _, _), Missing), Names),
    atomic_list_concat(Names, ', ', List),
    (   Names = [_] -> Noun = column ; Noun = columns ),
    bad(At, "the header lacks the ~w ~w", [Noun, List]).
header(Text, Syntaxes, Columns, Nearest, Syntax, Cells, Rest) :-
    convlist(header_reading(Text, Columns), Syntaxes, Readings),
    (   memberchk([]-reading(Syntax, Cells, Rest), Readings)
    ->  true
    ;   foldl(nearer(Text), Readings, Nearest, Nearer),
        line(Text, Next),
        header(Next, Syntaxes, Columns, Nearer, Syntax, Cells, Rest)
    ).

header_reading(Text, Columns, Syntax, Missing-reading(Syntax, Cells, Rest)) :-
    cells(Syntax, Cells, Text, Rest),
    maplist(cell_key, Cells, Keys),
    exclude(is_among(Keys), Columns, Missing).

nearer(At, Missing-_, Fewest-Where, Nearer) :-
    length(Missing, Count),
    length(Fewest, Least),
    (   Count < Least -> Nearer = Missing-At ; Nearer = Fewest-Where ).

position(Cells, Keys, column(Name, Key, _), Position) :-
    findall(N, nth1(N, Keys, Key), [Position|Others]),
    (   Others = [Again|_]
    ->  nth1(Again, Cells, cell(_, At)),
        bad(At, "two columns are called ~w", [Name])
    ;   true
    ).

% Rows

table_rows(Text, Columns, Mark, Options, Rows) :-
    separators(Text, Options, Candidates, Body),
    (   memberchk(0xFFFD, Body), append(_, At, Body), At = [0xFFFD|_]
    ->  bad(At, "a character is damaged; save the file as UTF-8", [])
    ;   true
    ),
    option(ignore_quotes(Plain), Options, false),
    findall(Code-Plain, member(Code, Candidates), Syntaxes),
    (   option(skip_header(Comment), Options)
    ->  atom_codes(Comment, Start), comments(Start, Body, Data)
    ;   Data = Body
    ),
    header(Data, Syntaxes, Columns, Columns-Data, Syntax, Cells, Rest),
    maplist(cell_key, Cells, Keys),
    maplist(position(Cells, Keys), Columns, Positions),
    option(strip(Strip), Options, true),
    option(convert(Convert), Options, true),
    option(case(Case), Options, preserve),
    option(match_arity(Match), Options, true),
    Syntax = Separator-_,
    Reading = reading(Strip, Convert, Case, Mark-Separator),
    rows(Rest, table(Syntax, Keys, Match, Columns, Positions, Reading), Rows).

rows([], _, []) :- !.
rows(Text, Table, Rows) :-
    Table = table(Syntax, Keys, Match, Columns, Positions, Reading),
    (   cells(Syntax, Cells, Text, Rest)
    ->  true
    ;   bad(Text, "a quoted cell is not closed, or has text after its closing quote", [])
    ),
    (   ( maplist(is_empty, Cells) ; maplist(cell_key, Cells, Keys) )
    ->  Rows = More
    ;   ( Match == true -> within_header(Keys, Cells) ; true ),
        maplist(column_value(Cells, Text, Reading), Columns, Positions, Values),
        Rows = [Values|More]
    ),
    rows(Rest, Table, More).

within_header(Keys, Cells) :-
    (   same_length(Keys, Named), append(Named, Beyond, Cells),
        member(Cell, Beyond), \+ is_empty(Cell)
    ->  Cell = cell(_, At),
        bad(At, "this cell is beyond the last column; quote a cell that holds the separator", [])
    ;   true
    ).

column_value(Cells, Row, Reading, column(Name, _, Type), Position, Value) :-
    (   nth1(Position, Cells, cell(Raw, At)) -> true ; Raw = "", At = Row ),
    (   arg(1, Reading, true) -> trimmed(Raw, Text) ; Text = Raw ),
    value(Type, Text, Reading, Name-At, Value).

value(default(Type, Default), Text, Reading, Place, Value) :-
    !,
    (   Text == "" -> Value = Default ; value(Type, Text, Reading, Place, Value) ).
value(list(Type), Text, Reading, Place, Values) :-
    !,
    split_string(Text, " ,;\t\n\u00a0", "", Parts),
    exclude(==(""), Parts, Words),
    maplist(word_value(Type, Reading, Place), Words, Values).
value(Type, Text, Reading, Name-At, Value) :-
    (   typed(Type, Text, Reading, Name-At, Found)
    ->  Value = Found
    ;   wanted(Type, Wanted),
        (   Text == ""
        ->  bad(At, "~w is empty, and needs ~w", [Name, Wanted])
        ;   bad(At, "~w needs ~w, found ~q", [Name, Wanted, Text])
        )
    ).

word_value(Type, Reading, Place, Word, Value) :- value(Type, Word, Reading, Place, Value).

wanted(atom, text).
wanted(number, 'a number').
wanted(integer, 'a whole number').
wanted(nonneg, 'a whole number, 0 or more').
wanted(positive_integer, 'a whole number, 1 or more').
wanted(oneof(Values), Wanted) :-
    atomic_list_concat(Values, ', ', List),
    atom_concat('one of ', List, Wanted).

% With no type, "1,2" or "1 200" may be a list, so it is a number only if decimal/1 is given.
typed(any, Text, Reading, Place, Value) :-
    (   Reading = reading(_, true, _, Mark-_),
        ( Mark == auto -> split_string(Text, ", '\u00a0\u202f\u2019", "", [_]) ; true ),
        typed(number, Text, Reading, Place, Value)
    ->  true
    ;   cased(Reading, Text, Value)
    ).
typed(atom, Text, Reading, _, Atom) :- Text \== "", cased(Reading, Text, Atom).
typed(oneof(Values), Text, _, _, Value) :-
    (   member(Value, Values), atom_string(Value, Text)
    ->  true
    ;   string_lower(Text, Lower),
        findall(V, ( member(V, Values), string_lower(V, Lower) ), [Value])
    ).
typed(integer, Text, Reading, Place, N) :- typed(number, Text, Reading, Place, N), integer(N).
typed(nonneg, Text, Reading, Place, N) :- typed(integer, Text, Reading, Place, N), N >= 0.
typed(positive_integer, Text, Reading, Place, N) :- typed(integer, Text, Reading, Place, N), N > 0.
typed(number, Text, reading(_, _, _, Mark-Separator), Name-At, Number) :-
    trimmed(Text, Trimmed),
    string_codes(Trimmed, Codes),
    (   Mark \== auto
    ->  numeral(Mark, Number, Codes, [])
    ;   numeral(point, Number, Codes, [])
    ->  (   ( Separator \== 0', ; memberchk(0',, Codes) ),
            numeral(comma, Other, Codes, []),
            Other \== Number
        ->  bad(At, "~w has ~w, which is ~w with decimal(point) and ~w with decimal(comma); \c
                     give one of these options", [Name, Text, Number, Other])
        ;   true
        )
    ;   numeral(comma, Number, Codes, [])
    ).

cased(reading(_, _, Case, _), Text, Atom) :-
    (   Case == down -> downcase_atom(Text, Atom)
    ;   Case == up -> upcase_atom(Text, Atom)
    ;   atom_string(Atom, Text)
    ).

% A spreadsheet has one type of number, so a whole one is an integer however it is written.
numeral(Mark, Number) -->
    (   ( "-" ; "\u2212" ) -> { Sign = -1 } ; ( "+" -> [] ; [] ), { Sign = 1 } ),
    { Mark == point -> Decimal = 0'., Group = 0', ; Decimal = 0',, Group = 0'. },
    digits(First),
    (   { First = [Lead|_], Lead \== 0'0, First \= [_, _, _, _|_] },
        [C], { memberchk(C, [Group, 0'\s, 0'\', 0xA0, 0x202F, 0x2019]) }
    ->  groups(C, Later), { append(First, Later, Whole) }
    ;   { Whole = First }
    ),
    (   [Decimal] -> digits(Fraction), { Fraction \== [] } ; { Fraction = [] } ),
    exponent(Exponent),
    { append(Whole, Fraction, Digits),
      Digits \== [],
      number_codes(Mantissa, Digits),
      length(Fraction, Places),
      scaled(Sign * Mantissa, Exponent - Places, Number)
    }.

scaled(Mantissa, Power, Number) :-
    (   Power >= 0 -> Number is Mantissa * 10^Power
    ;   Mantissa mod 10^(-Power) =:= 0 -> Number is Mantissa // 10^(-Power)
    ;   M is Mantissa, P is Power,
        format(atom(Float), "~d.0e~d", [M, P]),
        atom_number(Float, Number)
    ).

exponent(Exponent) -->
    (   ( "e" ; "E" )
    ->  ( "-" -> { Sign = -1 } ; ( "+" -> [] ; [] ), { Sign = 1 } ),
        digits([D|Ds]),
        { number_codes(Size, [D|Ds]), Size =< 308, Exponent is Sign * Size }
    ;   { Exponent = 0 }
    ).

groups(Mark, [A, B, C|More]) -->
    digits([A, B, C]),
    (   [Mark] -> groups(Mark, More) ; { More = [] } ).

digits(Digits) -->
    (   [C], { C >= 0'0, C =< 0'9 } -> { Digits = [C|More] }, digits(More) ; { Digits = [] } ).
