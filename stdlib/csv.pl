% Reading and writing comma-separated values.
:- module(csv,
          [ csv//1, csv//2, csv_options/2, csv_read_file/2, csv_read_file/3, csv_read_file_row/3,
            csv_read_row/3, csv_read_stream/3, csv_write_file/2, csv_write_file/3,
            csv_write_stream/3
          ]).

:- use_module(library(csv/sheets)).

%! csv_read_file(+File, -Rows): Rows has a term row(Field, ...) for each record of File.
csv_read_file(File, Rows) :- csv_read_file(File, Rows, []).

%! csv_read_file(+File, -Rows, +Options): As csv_read_file/2. It takes the options of open/4, and
%  separator(Code), convert(Bool), strip(Bool), ignore_quotes(Bool), case(up or down), arity(N),
%  functor(Name), match_arity(Bool) and skip_header(CommentStart). Tabs separate a .tsv file.
%  separator(auto) finds the separator. header(Columns) gives those columns of the rows under the
%  header; each is Name or Name:Type, and decimal(point or comma) says how numbers are written.
csv_read_file(File, Rows, Options) :-
    file_options(File, Options, All),
    setup_call_cleanup(open(File, read, In, Options), csv_read_stream(In, Rows, All), close(In)).

file_options(File, Options, All) :-
    (   file_name_extension(_, Extension, File), downcase_atom(Extension, tsv)
    ->  merge_options(Options, [separator(0'\t)], All)
    ;   All = Options
    ).

%! csv_read_stream(+Stream, -Rows, +Options): As csv_read_file/3, from Stream.
csv_read_stream(Stream, Rows, Options) :-
    read_stream_to_codes(Stream, Codes),
    (   stream_property(Stream, file_name(Source)) -> true ; Source = '<text>' ),
    (   text_rows(Source, Options, Found, Codes, [])
    ->  warn_of_code_page(Stream, Source, Codes, Options),
        Rows = Found
    ;   syntax_error('a quoted CSV field is not closed, or has text after its closing quote')
    ).

% Only a code page gives as many characters beyond ASCII as the file has such bytes.
warn_of_code_page(Stream, File, Codes, Options) :-
    (   ( columns(Options, _) ; is_detected(Options) ),
        \+ option(encoding(_), Options),
        stream_property(Stream, file_name(_)),
        exists_file(File),
        include(<(127), Codes, Wide),
        Wide = [First|_],
        read_file_to_codes(File, Bytes, [encoding(octet)]),
        \+ memberchk(0, Bytes),
        include(<(127), Bytes, High),
        same_length(Wide, High),
        append(Before, [First|_], Codes)
    ->  include(==(0'\n), [0'\n|Before], Starts),
        length(Starts, Line),
        Text = "~w:~d: the file is not UTF-8, and was read as Windows-1252; \c
                if ~c is wrong, save it as UTF-8",
        print_message(warning, format(Text, [File, Line, First]))
    ;   true
    ).

% As SWI-Prolog ignores header(true), programs may have it.
columns(Options, Columns) :-
    option(header(Columns), Options),
    Columns \== true,
    Columns \== false,
    must_be(list, Columns).

is_detected(Options) :- option(separator(Given), Options), Given == auto.

%! csv_read_file_row(+File, -Row, +Options): Each row in turn; line(N) gives its number.
csv_read_file_row(File, Row, Options) :-
    select_option(line(Line), Options, Others, _),
    csv_read_file(File, Rows, Others),
    nth1(Line, Rows, Row).

%! csv_options(-Compiled, +Options): Prepare the options of csv_read_file/3 for csv_read_row/3.
csv_options(Dialect, Options) :-
    (   columns(Options, Columns)
    ->  needs_whole_text(header(Columns))
    ;   dialect(Dialect, Options)
    ).

needs_whole_text(Option) :-
    throw(error(domain_error(csv_option, Option), context(_, 'it is for reading a whole file'))).

dialect(dialect(Separator, Plain, Strip, Convert, Case, shape(Name, Arity, Match)), Options) :-
    option(separator(Given), Options, 0',),
    (   integer(Given) -> Separator = Given
    ;   Given == auto -> needs_whole_text(separator(auto))
    ;   char_code(Given, Separator)
    ),
    option(ignore_quotes(Plain), Options, false),
    option(strip(Strip), Options, false),
    option(convert(Convert), Options, true),
    option(case(Case), Options, preserve),
    must_be(oneof([preserve, up, down]), Case),
    option(functor(Name), Options, row),
    option(arity(Arity), Options, _),
    option(match_arity(Match), Options, true).

%! csv_read_row(+Stream, -Row, +Compiled): The next row, or end_of_file.
csv_read_row(Stream, Row, Dialect) :-
    read_line_to_codes(Stream, Line),
    (   Line == end_of_file -> Row = Line ; continued(Line, Stream, Dialect, Row) ).

continued(Codes, Stream, Dialect, Row) :-
    (   record(Dialect, Found, Codes, [])
    ->  Row = Found
    ;   read_line_to_codes(Stream, Line),
        Line \== end_of_file,
        append(Codes, [0'\n|Line], Longer),
        continued(Longer, Stream, Dialect, Row)
    ).

%! csv(?Rows)//: The text of Rows, which is written if they are ground and read otherwise.
csv(Rows) --> csv(Rows, []).

%! csv(?Rows, +Options)//: As csv//1, with the options of csv_read_file/3.
csv(Rows, Options) -->
    (   { ground(Rows) }
    ->  { written_rows(Rows, Options, Separator, All) },
        foldl(written_row(Separator), All)
    ;   text_rows('<text>', Options, Rows)
    ).

text_rows(Source, Options, Rows, Text, Rest) :-
    (   columns(Options, Columns)
    ->  merge_options([separator(0',)], Options, Others),
        dialect(Dialect, Others),
        '$sheet_rows'(Source, Text, Columns, Options, Lists),
        maplist(row(Dialect), Lists, Rows),
        Rest = []
    ;   is_detected(Options)
    ->  '$sheet_body'(Source, Text, Options, Separator, Body),
        merge_options([separator(Separator)], Options, Others),
        plain_rows(Others, Rows, Body, Rest)
    ;   plain_rows(Options, Rows, Text, Rest)
    ).

plain_rows(Options, Rows) -->
    { dialect(Dialect, Options) },
    (   { option(skip_header(Start), Options) }
    ->  { atom_codes(Start, Codes) }, header(Codes)
    ;   []
    ),
    records(Dialect, Rows).

header(Start) --> ( literal(Start) -> rest_of_line, header(Start) ; empty_lines ).

rest_of_line --> ( record_end -> [] ; [_], rest_of_line ).

empty_lines --> ( newline -> empty_lines ; [] ).

literal(Codes, Text, Rest) :- append(Codes, Rest, Text).

newline --> ( "\n" -> [] ; "\r", ( "\n" -> [] ; [] ) ).

record_end --> ( newline -> [] ; \+ [_] ).

records(Dialect, Rows) -->
    (   \+ [_]
    ->  { Rows = [] }
    ;   record(Dialect, Row),
        { Rows = [Row|More] },
        records(Dialect, More)
    ).

record(Dialect, Row) --> fields(Dialect, Fields), { row(Dialect, Fields, Row) }.

row(Dialect, Fields, Row) :-
    arg(6, Dialect, shape(Name, Arity, Match)),
    length(Fields, Length),
    (   ( Arity = Length ; Match == false ) -> true ; domain_error(row_arity(Arity), Length) ),
    Row =.. [Name|Fields].

fields(Dialect, [Value|Values]) -->
    { Dialect = dialect(Separator, Plain, Strip, Convert, Case, _) },
    (   { Plain == false }, "\""
    ->  quoted(Codes),
        (   { Strip == true } -> padding(Separator) ; [] )
    ;   bare(Separator, Raw),
        { Strip == true -> stripped(Raw, Codes) ; Codes = Raw }
    ),
    { value(Convert, Case, Codes, Value) },
    (   [Separator] -> fields(Dialect, Values) ; record_end, { Values = [] } ).

stripped(Raw, Codes) :- split_string(Raw, "", " \t", [Text]), string_codes(Text, Codes).

padding(Separator) -->
    (   [C], { C \== Separator, code_type(C, white) } -> padding(Separator) ; [] ).

quoted(Codes) -->
    [C],
    (   { C \== 0'" } -> { Codes = [C|More] }, quoted(More)
    ;   "\"" -> { Codes = [C|More] }, quoted(More)
    ;   { Codes = [] }
    ).

bare(Separator, Codes, Text, Rest) :-
    (   Text = [C|Later], C \== Separator, C \== 0'\n, C \== 0'\r
    ->  Codes = [C|More],
        bare(Separator, More, Later, Rest)
    ;   Codes = [],
        Rest = Text
    ).

value(Convert, Case, Codes, Value) :-
    atom_codes(Atom, Codes),
    (   Convert == true, atom_number(Atom, Number) -> Value = Number
    ;   Case == down -> downcase_atom(Atom, Value)
    ;   Case == up -> upcase_atom(Atom, Value)
    ;   Value = Atom
    ).

%! csv_write_file(+File, +Rows): Write a record for each of Rows, with CRLF after it.
csv_write_file(File, Rows) :- csv_write_file(File, Rows, []).

%! csv_write_file(+File, +Rows, +Options): As csv_write_file/2, with separator(Code),
%  header(Columns) and the options of open/4.
csv_write_file(File, Rows, Options) :-
    must_be(list, Rows),
    file_options(File, Options, All),
    written_rows([], All, _, _),  % a bad option must not cost the file its contents
    setup_call_cleanup(open(File, write, Out, Options),
                       csv_write_stream(Out, Rows, All),
                       close(Out)).

%! csv_write_stream(+Stream, +Rows, +Options): As csv_write_file/3, to Stream.
csv_write_stream(Stream, Rows, Options) :-
    must_be(list, Rows),
    written_rows(Rows, Options, Separator, All),
    forall(member(Row, All),
           ( written_row(Separator, Row, Codes, []), format(Stream, "~s", [Codes]) )).

written_rows(Rows, Options, Separator, All) :-
    dialect(Dialect, Options),
    arg(1, Dialect, Separator),
    (   columns(Options, Columns)
    ->  maplist('$sheet_heading', Columns, Names),
        Header =.. [row|Names],
        All = [Header|Rows]
    ;   All = Rows
    ).

written_row(Separator, Row) -->
    { Row =.. [_|Fields] },
    written_fields(Fields, Separator),
    "\r\n".

written_fields([], _) --> [].
written_fields([Field|Fields], Separator) -->
    { ( atomic(Field) -> true ; must_be(number, Field) ), atom_codes(Field, Codes) },
    (   { member(C, [Separator, 0'", 0'\n, 0'\r]), memberchk(C, Codes) }
    ->  "\"", foldl(escaped, Codes), "\""
    ;   literal(Codes)
    ),
    (   { Fields == [] } -> [] ; [Separator], written_fields(Fields, Separator) ).

escaped(C) --> ( { C == 0'" } -> [C, C] ; [C] ).
