% Names from older Prologs.
:- module(backcomp, [
    checklist/2, sublist/3, concat/3, atomic_concat/3, atom_prefix/2, substring/4, sformat/2,
    sformat/3, write_ln/1, display/1, display/2, displayq/1, proper_list/1, free_variables/2,
    hash_term/2, merge/3, merge_set/3, reconsult/1, raise_exception/1, on_exception/3,
    call_cleanup/3, prolog_flag/2, unknown/2, no_style_check/1, set_prolog_stack/2, mode/1,
    abort/0
]).

:- meta_predicate
    checklist(1, ?), sublist(1, +, -), reconsult(:), on_exception(?, 0, 0), call_cleanup(0, ?, 0).

%! checklist(:Goal, ?List): As maplist/2.
checklist(Goal, List) :- maplist(Goal, List).

%! sublist(:Goal, +List, -Kept): As include/3.
sublist(Goal, List, Kept) :- include(Goal, List, Kept).

%! concat(?A, ?B, ?Whole): As atom_concat/3.
concat(A, B, Whole) :- atom_concat(A, B, Whole).

%! atomic_concat(+A, +B, -Atom): Atom is the text of A and then B.
atomic_concat(A, B, Atom) :- atomic_list_concat([A, B], Atom).

%! atom_prefix(+Atom, +Prefix): Atom starts with Prefix.
atom_prefix(Atom, Prefix) :- sub_atom(Atom, 0, _, _, Prefix).

%! substring(+Text, +Start, +Length, -String): A part of Text, counting from 1.
substring(Text, Start, Length, String) :-
    Before is Start - 1,
    sub_string(Text, Before, Length, _, String).

%! sformat(-String, +Format): As format/3 to a string, with no arguments.
sformat(String, Format) :- format(string(String), Format, []).

%! sformat(-String, +Format, +Args): As format/3 to a string.
sformat(String, Format, Args) :- format(string(String), Format, Args).

%! write_ln(+Term): As writeln/1.
write_ln(Term) :- writeln(Term).

%! display(+Term): Write Term with quotes and without operators.
display(Term) :- write_term(Term, [quoted(true), ignore_ops(true)]).

%! display(+Stream, +Term): As display/1, to Stream.
display(Stream, Term) :- write_term(Stream, Term, [quoted(true), ignore_ops(true)]).

%! displayq(+Term): As display/1.
displayq(Term) :- display(Term).

%! proper_list(@Term): As is_list/1.
proper_list(Term) :- is_list(Term).

%! free_variables(+Term, -Vars): As term_variables/2.
free_variables(Term, Vars) :- term_variables(Term, Vars).

%! hash_term(+Term, -Hash): As term_hash/2.
hash_term(Term, Hash) :- term_hash(Term, Hash).

%! merge(+Sorted1, +Sorted2, -Sorted): Merge two sorted lists, keeping duplicates.
merge(A, B, Sorted) :- append(A, B, Both), msort(Both, Sorted).

%! merge_set(+Set1, +Set2, -Set): Merge two sorted lists without duplicates.
merge_set(A, B, Set) :- append(A, B, Both), sort(Both, Set).

%! reconsult(:File): As consult/1.
reconsult(File) :- consult(File).

%! raise_exception(+Ball): As throw/1.
raise_exception(Ball) :- throw(Ball).

%! on_exception(?Ball, :Goal, :Recovery): As catch/3.
on_exception(Ball, Goal, Recovery) :- catch(Goal, Ball, Recovery).

%! call_cleanup(:Goal, ?How, :Cleanup): As setup_call_catcher_cleanup/4, with nothing to set up.
call_cleanup(Goal, How, Cleanup) :- setup_call_catcher_cleanup(true, Goal, How, Cleanup).

%! prolog_flag(?Flag, ?Value): As current_prolog_flag/2.
prolog_flag(Flag, Value) :- current_prolog_flag(Flag, Value).

%! unknown(-Old, +New): Read and set the flag unknown.
unknown(Old, New) :- current_prolog_flag(unknown, Old), set_prolog_flag(unknown, New).

%! no_style_check(+Style): Turn off the warning single_var, discontiguous or all.
no_style_check(Style) :-
    ( memberchk(Style, [all, single_var]) -> style_check(-singleton) ; true ),
    ( memberchk(Style, [all, discontiguous]) -> style_check(-(discontiguous)) ; true ).

%! set_prolog_stack(+Stack, +Setting): With limit(Bytes), set the flag stack_limit. Other settings
%  tune what does not exist here.
set_prolog_stack(_, Setting) :-
    (   Setting = limit(Size)
    ->  Bytes is Size,
        set_prolog_flag(stack_limit, Bytes)
    ;   true
    ).

%! mode(+Heads): A note for the reader on how predicates are called.
mode(_).

%! abort: Leave the running query, by throwing '$aborted'.
abort :- throw('$aborted').
