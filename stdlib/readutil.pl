% Reading lines and whole files.

:- module(readutil,
          [ read_line_to_string/2, read_line_to_codes/2, read_line_to_codes/3,
            read_stream_to_codes/2, read_stream_to_codes/3,
            read_file_to_string/3, read_file_to_codes/3, read_file_to_terms/3
          ]).

%! read_line_to_string(+Stream, -Line): The next line without its ending, or end_of_file.
read_line_to_string(Stream, Line) :-
    (   peek_code(Stream, -1)
    ->  get_code(Stream, _),
        Line = end_of_file
    ;   read_string(Stream, "\n", "\r", _, Line)
    ).

%! read_line_to_codes(+Stream, -Line): As read_line_to_string/2, as a list of codes.
read_line_to_codes(Stream, Line) :-
    read_line_to_string(Stream, Text),
    (   string(Text)
    ->  string_codes(Text, Codes),
        Line = Codes
    ;   Line = Text
    ).

%! read_line_to_codes(+Stream, -Line, ?Tail): The next line with its newline, ending in Tail.
%  At the end of Stream, Tail is [].
read_line_to_codes(Stream, Line, Tail) :-
    read_string(Stream, "\n", "", End, Text),
    (   End == -1
    ->  Rest = [], Tail = []
    ;   Rest = [End|Tail]
    ),
    format(codes(Line, Rest), "~s", [Text]).

%! read_stream_to_codes(+Stream, -Codes): All that remains of Stream.
read_stream_to_codes(Stream, Codes) :-
    read_stream_to_codes(Stream, Codes, []).

%! read_stream_to_codes(+Stream, -Codes, ?Tail): All that remains of Stream, ending in Tail.
read_stream_to_codes(Stream, Codes, Tail) :-
    read_string(Stream, _, Text),
    format(codes(Codes, Tail), "~s", [Text]).

%! read_file_to_string(+File, -String, +Options): The text of File. The options are those of
%  absolute_file_name/3 and open/4.
read_file_to_string(File, String, Options) :-
    reading(File, Options, Stream, read_string(Stream, _, String)).

%! read_file_to_codes(+File, -Codes, +Options): As read_file_to_string/3; takes tail(Tail) too.
read_file_to_codes(File, Codes, Options) :-
    tail(Options, Tail),
    reading(File, Options, Stream, read_stream_to_codes(Stream, Codes, Tail)).

%! read_file_to_terms(+File, -Terms, +Options): The terms in File; takes tail(Tail) and the options
%  of read_term/2 too.
read_file_to_terms(File, Terms, Options) :-
    tail(Options, Tail),
    reading(File, Options, Stream, terms(Stream, Options, Found, Tail)),
    Terms = Found.

terms(Stream, Options, Terms, Tail) :-
    read_term(Stream, Term, Options),
    (   Term == end_of_file
    ->  Terms = Tail
    ;   Terms = [Term|More],
        terms(Stream, Options, More, Tail)
    ).

tail(Options, Tail) :-
    (   memberchk(tail(Given), Options)
    ->  Tail = Given
    ;   Tail = []
    ).

reading(File, Options, Stream, Goal) :-
    absolute_file_name(File, Path, [access(read)|Options]),
    setup_call_cleanup(open(Path, read, Stream, Options), Goal, close(Stream)).
