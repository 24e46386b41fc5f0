% The shortest strip that holds the rectangles. strip(Width), piece(Width, Height)
model(Vars, Top) :-
    strip(Width), findall(W-H, piece(W, H), Pieces), aggregate_all(sum(H), piece(_, H), Most),
    Top in 0..Most, maplist(placed(Width, Top), Pieces, Rectangles), disjoint2(Rectangles),
    term_variables(Rectangles, Vars).

placed(Width, Top, W-H, r(X, W, Y, H)) :- X #>= 0, X + W #=< Width, Y #>= 0, Y + H #=< Top.
