% Colour the map of Australia so that neighbours differ.
%
%     clp examples/map_colouring.pl -g main
%     clp examples/map_colouring.pl --query "colouring([red, green], Map)"

:- use_module(library(clpfd)).

regions([western_australia, northern_territory, south_australia, queensland,
         new_south_wales, victoria, tasmania]).

border(western_australia,  northern_territory).
border(western_australia,  south_australia).
border(northern_territory, south_australia).
border(northern_territory, queensland).
border(south_australia,    queensland).
border(south_australia,    new_south_wales).
border(south_australia,    victoria).
border(queensland,         new_south_wales).
border(new_south_wales,    victoria).

% Map is a list of Region-Colour.
colouring(Palette, Map) :-
    regions(Regions),
    pairs_keys_values(Map, Regions, Colours),
    Colours :: Palette,
    findall(A-B, border(A, B), Borders),
    maplist(differ(Map), Borders),
    label(Colours).

differ(Map, A-B) :-
    memberchk(A-ColourA, Map),
    memberchk(B-ColourB, Map),
    ColourA #\= ColourB.

main :-
    once(colouring([red, green, blue], Map)),
    forall(member(Region-Colour, Map), format("~w~t~20|~w~n", [Region, Colour])).
