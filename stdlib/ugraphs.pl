% Directed graphs as ordered lists of Vertex-Neighbours, each an ordered set.
:- module(ugraphs,
          [ add_edges/3, add_vertices/3, complement/2, compose/3, connect_ugraph/3, del_edges/3,
            del_vertices/3, edges/2, neighbors/3, neighbours/3, reachable/3, top_sort/2,
            top_sort/3, transitive_closure/2, transpose_ugraph/2, ugraph_union/3, vertices/2,
            vertices_edges_to_ugraph/3
          ]).

%! vertices_edges_to_ugraph(+Vertices, +Edges, -Graph): Graph has Vertices and the From-To Edges.
vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    sort(Edges, Sorted),
    pairs_keys_values(Sorted, Sources, Targets),
    append([Vertices, Sources, Targets], Mentioned),
    sort(Mentioned, All),
    foldl(row, All, Graph, Sorted, _).

row(Vertex, Vertex-Targets, Edges0, Edges) :-
    (   Edges0 = [From-To|Edges1], From == Vertex
    ->  Targets = [To|More],
        row(Vertex, Vertex-More, Edges1, Edges)
    ;   Targets = [],
        Edges = Edges0
    ).

%! vertices(+Graph, -Vertices): The vertices, in order.
vertices(Graph, Vertices) :- pairs_keys(Graph, Vertices).

%! edges(+Graph, -Edges): The From-To edges, in order.
edges(Graph, Edges) :- foldl(row_edges, Graph, Edges, []).

row_edges(From-Targets, Edges, Tail) :- foldl(edge(From), Targets, Edges, Tail).

edge(From, To, [From-To|Edges], Edges).

%! neighbours(+Vertex, +Graph, -Neighbours): The vertices that an edge from Vertex leads to.
neighbours(Vertex, [V-Targets|Graph], Neighbours) :-
    (   V == Vertex -> Neighbours = Targets ; neighbours(Vertex, Graph, Neighbours) ).

%! neighbors(+Vertex, +Graph, -Neighbours): As neighbours/3.
neighbors(Vertex, Graph, Neighbours) :- neighbours(Vertex, Graph, Neighbours).

%! add_vertices(+Graph0, +Vertices, -Graph): Graph is Graph0 with Vertices.
add_vertices(Graph0, Vertices, Graph) :-
    vertices_edges_to_ugraph(Vertices, [], Added),
    ugraph_union(Graph0, Added, Graph).

%! add_edges(+Graph0, +Edges, -Graph): Graph is Graph0 with Edges and their ends.
add_edges(Graph0, Edges, Graph) :-
    vertices_edges_to_ugraph([], Edges, Added),
    ugraph_union(Graph0, Added, Graph).

%! del_vertices(+Graph0, +Vertices, -Graph): Graph is Graph0 without Vertices and their edges.
del_vertices(Graph0, Vertices, Graph) :-
    sort(Vertices, Gone),
    convlist(row_without(Gone), Graph0, Graph).

row_without(Gone, Vertex-Targets0, Vertex-Targets) :-
    \+ ord_memberchk(Vertex, Gone),
    ord_subtract(Targets0, Gone, Targets).

%! del_edges(+Graph0, +Edges, -Graph): Graph is Graph0 without Edges.
del_edges(Graph0, Edges, Graph) :-
    sort(Edges, Gone),
    edges(Graph0, All),
    ord_subtract(All, Gone, Kept),
    vertices(Graph0, Vertices),
    foldl(row, Vertices, Graph, Kept, _).

%! ugraph_union(+Graph1, +Graph2, -Graph): Graph has the vertices and edges of both.
ugraph_union(Graph1, Graph2, Graph) :-
    append(Graph1, Graph2, Rows),
    keysort(Rows, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(united, Groups, Graph).

united(Vertex-Sets, Vertex-Set) :- ord_union(Sets, Set).

%! transpose_ugraph(+Graph, -Transposed): Transposed has each edge reversed.
transpose_ugraph(Graph, Transposed) :-
    vertices(Graph, Vertices),
    edges(Graph, Edges),
    transpose_pairs(Edges, Reversed),
    vertices_edges_to_ugraph(Vertices, Reversed, Transposed).

%! complement(+Graph, -Complement): Complement has the edges that Graph lacks, except loops.
complement(Graph, Complement) :-
    vertices(Graph, Vertices),
    maplist(missing(Vertices), Graph, Complement).

missing(Vertices, Vertex-Targets, Vertex-Others) :-
    ord_add_element(Targets, Vertex, Excluded),
    ord_subtract(Vertices, Excluded, Others).

%! compose(+First, +Second, -Graph): An edge of Graph is an edge of First and then one of Second.
compose(First, Second, Graph) :-
    vertices(Second, Vertices),
    add_vertices(First, Vertices, Padded),
    list_to_assoc(Second, Rows),
    maplist(onward(Rows), Padded, Graph).

onward(Rows, Vertex-Middles, Vertex-Targets) :-
    convlist(targets(Rows), Middles, Sets),
    ord_union(Sets, Targets).

targets(Rows, Vertex, Targets) :- get_assoc(Vertex, Rows, Targets).

%! reachable(+Vertex, +Graph, -Vertices): Vertex and those that a path from it leads to.
reachable(Vertex, Graph, Vertices) :-
    list_to_assoc(Graph, Rows),
    get_assoc(Vertex, Rows, _),
    reached([Vertex], Rows, t, Vertices).

reached([], _, Seen, Vertices) :- assoc_to_keys(Seen, Vertices).
reached([Vertex|Pending], Rows, Seen0, Vertices) :-
    (   get_assoc(Vertex, Seen0, _)
    ->  reached(Pending, Rows, Seen0, Vertices)
    ;   put_assoc(Vertex, Seen0, seen, Seen),
        (   get_assoc(Vertex, Rows, Targets) -> append(Targets, Pending, Next) ; Next = Pending ),
        reached(Next, Rows, Seen, Vertices)
    ).

%! transitive_closure(+Graph, -Closure): Closure has an edge wherever Graph has a path.
transitive_closure(Graph, Closure) :-
    list_to_assoc(Graph, Rows),
    maplist(closed(Rows), Graph, Closure).

closed(Rows, Vertex-Targets, Vertex-Reached) :- reached(Targets, Rows, t, Reached).

%! top_sort(+Graph, -Sorted): The vertices, each before its neighbours. Fails on a cycle.
top_sort(Graph, Sorted) :- top_sort(Graph, [], Sorted).

%! top_sort(+Graph, ?Tail, -Sorted): As top_sort/2, with Sorted ending in Tail.
top_sort(Graph, Tail, Sorted) :-
    transpose_ugraph(Graph, Incoming),
    maplist(degree, Incoming, Counts),
    convlist(source, Counts, Ready),
    ord_list_to_assoc(Counts, Waiting),
    list_to_assoc(Graph, Rows),
    released(Ready, Waiting, Rows, Order),
    same_length(Order, Graph),
    append(Order, Tail, Sorted).

degree(Vertex-Sources, Vertex-Count) :- length(Sources, Count).

source(Vertex-0, Vertex).

released([], _, _, []).
released([Vertex|Ready0], Waiting0, Rows, [Vertex|Order]) :-
    get_assoc(Vertex, Rows, Targets),
    foldl(release, Targets, Ready0-Waiting0, Ready-Waiting),
    released(Ready, Waiting, Rows, Order).

release(Vertex, Ready0-Waiting0, Ready-Waiting) :-
    get_assoc(Vertex, Waiting0, Count0, Waiting, Count),
    Count is Count0 - 1,
    (   Count =:= 0 -> Ready = [Vertex|Ready0] ; Ready = Ready0 ).

%! connect_ugraph(+Graph0, -Start, -Graph): Graph adds a vertex Start with an edge to each other.
connect_ugraph([], 0, []).
connect_ugraph([First-Targets|Rows], Start, [Start-Vertices, First-Targets|Rows]) :-
    vertices([First-Targets|Rows], Vertices),
    (   number(First) -> Start is First - 1 ; Start = 0 ).
