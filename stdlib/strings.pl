% Texts as lines.
:- module(strings, [
    string_lines/2
]).

%! string_lines(?String, ?Lines): Lines are the lines of String, each of which ends in a newline.
string_lines(String, Lines) :-
    (   var(String)
    ->  with_output_to(string(String), forall(member(Line, Lines), writeln(Line)))
    ;   split_string(String, "\n", "", Parts),
        ( append(Ended, [""], Parts) -> Lines = Ended ; Lines = Parts )
    ).
