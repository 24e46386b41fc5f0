% Running a grammar over a file or a stream, which is read whole.
:- module(pure_input,
          [ lazy_list_character_count//1, lazy_list_location//1, phrase_from_file/2,
            phrase_from_file/3, phrase_from_stream/2, stream_to_lazy_list/2, syntax_error//1
          ]).

:- meta_predicate phrase_from_file(//, +), phrase_from_file(//, +, +), phrase_from_stream(//, +).

%! phrase_from_file(:Grammar, +File): Grammar matches the codes of File.
phrase_from_file(Grammar, File) :- phrase_from_file(Grammar, File, []).

%! phrase_from_file(:Grammar, +File, +Options): As phrase_from_file/2, with the options of open/4.
phrase_from_file(Grammar, File, Options) :-
    setup_call_cleanup(open(File, read, Stream, Options),
                       stream_to_lazy_list(Stream, Codes),
                       close(Stream)),
    phrase(Grammar, Codes).

%! phrase_from_stream(:Grammar, +Stream): Grammar matches the codes that remain in Stream.
phrase_from_stream(Grammar, Stream) :-
    stream_to_lazy_list(Stream, Codes),
    phrase(Grammar, Codes).

%! stream_to_lazy_list(+Stream, -Codes): The codes that remain in Stream, all read at once.
stream_to_lazy_list(Stream, Codes) :-
    (   stream_property(Stream, file_name(File)) -> Source = file(File) ; Source = stream(Stream) ),
    (   stream_property(Stream, type(binary))
    ->  bytes(Stream, Codes)
    ;   read_stream_to_codes(Stream, Codes)
    ),
    b_setval('$grammar_input', Source-Codes).

bytes(Stream, Bytes) :-
    get_byte(Stream, Byte),
    (   Byte < 0 -> Bytes = [] ; Bytes = [Byte|More], bytes(Stream, More) ).

%! lazy_list_character_count(-Count)//: Count characters of the input have been matched.
lazy_list_character_count(Count, Rest, Rest) :-
    b_getval('$grammar_input', _-Codes),
    length(Codes, All),
    length(Rest, Left),
    Count is All - Left.

%! lazy_list_location(-Location)//: The place reached, as file(Name, Line, Column, Count) or
%  stream(Stream, Line, Column, Count).
lazy_list_location(Location) -->
    lazy_list_character_count(Count),
    { b_getval('$grammar_input', Source-Codes),
      length(Matched, Count),
      append(Matched, _, Codes),
      foldl(advance, Matched, 1-0, Line-Column),
      Source =.. [Kind, Name],
      Location =.. [Kind, Name, Line, Column, Count]
    }.

advance(Code, Line0-Column0, Line-Column) :-
    (   Code == 0'\n -> Line is Line0 + 1, Column = 0 ; Line = Line0, Column is Column0 + 1 ).

%! syntax_error(+Cause)//: Throw a syntax error at the place reached.
syntax_error(Cause) -->
    { nb_current('$grammar_input', _-_) -> true ; syntax_error(Cause) },
    lazy_list_location(Location),
    { throw(error(syntax_error(Cause), Location)) }.
