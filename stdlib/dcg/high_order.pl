% Grammar rules that repeat or choose other rules.
:- module(dcg_high_order,
          [ foreach//2, foreach//3, optional//2, sequence//2, sequence//3, sequence//5
          ]).

:- meta_predicate
    sequence(3, ?, ?, ?), sequence(3, //, ?, ?, ?), sequence(//, 3, //, //, ?, ?, ?),
    optional(//, //, ?, ?), foreach(0, //, ?, ?), foreach(0, //, //, ?, ?).

%! sequence(:Element, ?List)//: Element for each member of List, the longest match first.
sequence(Element, List) --> repeated(List, Element).

repeated([X|Xs], Element) --> call(Element, X), repeated(Xs, Element).
repeated([], _) --> [].

%! sequence(:Element, :Separator, ?List)//: As sequence//2, with Separator between the elements.
%  An element must follow each separator.
sequence(Element, Separator, List) -->
    (   { List = [X|Xs] }, call(Element, X)
    *-> separated(Xs, Element, Separator)
    ;   { List = [] }
    ).

separated(List, Element, Separator) -->
    (   { List = [X|Xs] }, phrase(Separator)
    ->  call(Element, X),
        separated(Xs, Element, Separator)
    ;   { List = [] }
    ).

%! sequence(:Start, :Element, :Separator, :End, ?List)//: As sequence//3, between Start and End.
sequence(Start, Element, Separator, End, List) -->
    phrase(Start), sequence(Element, Separator, List), phrase(End), !.

%! optional(:Match, :Default)//: Match if it does, or else Default.
optional(Match, Default) --> ( phrase(Match) -> [] ; phrase(Default) ).

%! foreach(:Generator, :Element)//: Element for each solution of Generator.
foreach(Generator, Element) --> foreach(Generator, Element, []).

%! foreach(:Generator, :Element, :Separator)//: As foreach//2, with Separator between the elements.
foreach(Generator, Element, Separator) -->
    { term_variables(Generator, Generated),
      term_variables(Generated-Element, All),
      append(Generated, Shared, All),
      findall(Shared-Element, Generator, Instances)
    },
    sequence(instance(Shared), Separator, Instances).

instance(Shared, Shared-Body) --> phrase(Body).
