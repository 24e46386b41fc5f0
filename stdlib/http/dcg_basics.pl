% The older name of library(dcg/basics).
:- module(dcg_basics_by_old_name, []).
:- reexport(library(dcg/basics)).
