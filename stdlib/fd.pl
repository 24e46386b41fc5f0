% ECLiPSe's library(fd), in which #<= is a comparison. Its other spellings are always there.
% Not autoloaded: elsewhere #<= is SICStus's reverse implication.
:- module(fd, [op(700, xfx, #<=), (#<=)/2]).

%! ?X #<= ?Y: After use_module(library(fd)), the same as X #=< Y.
X #<= Y :- X #=< Y.
