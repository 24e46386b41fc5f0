% Schedules drawn as SVG charts.
%
% A bar is bar(From, Start, End, Use, Name, Job), and its setup lasts from From to Start. A lane is
% Name-Rows, and a row is a list of bars that do not overlap. The picture has no style sheet and no
% ids, so that several can share a page.
:- module(gantt, [gantt/2, gantt/3]).

%! gantt(+Tasks, +File): Write an SVG chart of labeled tasks task(Start, Duration, End, Use, Name).
%  An item Lane-Task or Lane-Tasks names a lane; otherwise each Name has one. A notebook shows it.
gantt(Tasks, File) :- gantt(Tasks, File, []).

%! gantt(+Tasks, +File, +Options): As gantt/2, with title(Text), unit(Text), and lists with an item
%  for each task: present(Bs) leaves out those with 0, jobs(Names) colours them, and setups(Times)
%  draws the setup before each.
gantt(Items, File, Options) :-
    must_be(list, Items),
    must_be(list, Options),
    maplist(check_option, Options),
    foldl(item_tasks, Items, Placed, []),
    per_task(present, Options, Placed, 1, Presences),
    per_task(jobs, Options, Placed, _, Jobs),
    per_task(setups, Options, Placed, 0, Setups),
    bars(Placed, 1, Presences, Jobs, Setups, Bars),
    lanes(Items, Bars, Lanes),
    pairs_values(Bars, Drawn),
    with_output_to(atom(Svg), chart(Lanes, Drawn, Options)),
    setup_call_cleanup(open(File, write, Out), write(Out, Svg), close(Out)),
    format(atom(Caption), "Gantt chart: ~w", [File]),
    '$show_svg'(Svg, Caption).

refuse(Formal, Format, Arguments) :-
    format(atom(Advice), Format, Arguments),
    throw(error(Formal, context(gantt/3, Advice))).

check_option(Option) :-
    must_be(nonvar, Option),
    (   memberchk(Option, [title(Text), unit(Text)]) -> must_be(ground, Text)
    ;   memberchk(Option, [present(List), jobs(List), setups(List)]) -> must_be(list, List)
    ;   refuse(domain_error(gantt_option, Option),
               "the options are title, unit, present, jobs and setups", [])
    ).

item_tasks(Item, Placed, Rest) :-
    (   nonvar(Item), Item = Lane-Content
    ->  ( is_list(Content) -> Tasks = Content ; Tasks = [Content] ),
        foldl(placed(lane(Lane)), Tasks, Placed, Rest)
    ;   placed(own, Item, Placed, Rest)
    ).

placed(Where, Task, [Where-Task|Rest], Rest) :-
    must_be(nonvar, Task),
    (   Task = task(_, _, _, _, _)
    ->  true
    ;   refuse(type_error(task, Task), "write task(Start, Duration, End, Use, Name)", [])
    ).

per_task(Name, Options, Tasks, Default, Values) :-
    Option =.. [Name, Values],
    length(Tasks, Count),
    (   memberchk(Option, Options)
    ->  (   length(Values, Count)
        ->  true
        ;   refuse(domain_error(gantt_option, Option), "it needs ~d items, one a task", [Count])
        )
    ;   findall(Default, member(_, Tasks), Values)
    ).

bars([], _, [], [], [], []).
bars([Where-Task|Tasks], Number, [Present|Presences], [Job|Jobs], [Setup|Setups], Bars) :-
    arg(5, Task, Given),
    (   var(Given) -> Name = Number ; Name = Given ),
    known(Name, presence, Present),
    must_be(between(0, 1), Present),
    (   Present == 1
    ->  ( Where = lane(Lane) -> known(Name, lane, Lane) ; Lane = Name ),
        ( var(Job) -> Group = Name ; Group = Job ),
        bar(Task, Setup, Name, Group, Bar),
        Bars = [Lane-Bar|More]
    ;   Bars = More
    ),
    Next is Number + 1,
    bars(Tasks, Next, Presences, Jobs, Setups, More).

known(Name, What, Value) :-
    (   ground(Value)
    ->  true
    ;   refuse(instantiation_error, "the ~w of task ~q is not fixed; label it first", [What, Name])
    ).

bar(Task, Setup, Name, Job, bar(From, Start, End, Use, Name, Job)) :-
    Task = task(Start, Duration, Given, Use, _),
    forall(member(What-Time, [start-Start, duration-Duration, setup-Setup]),
           (   known(Name, What, Time),
               (   number(Time), abs(Time) < 1.0e300, ( What == start ; Time >= 0 )
               ->  true
               ;   refuse(domain_error(What, Time), "in task ~q", [Name])
               )
           )),
    From is Start - Setup,
    End is Start + Duration,
    (   integer(Given), integer(End), Given =\= End
    ->  refuse(domain_error(end, Given), "task ~q ends at ~d, by its duration", [Name, End])
    ;   true
    ).

% Lanes keep the order of the items, unless they are all numbers. An idle one is still drawn.
lanes(Items, Bars, Lanes) :-
    findall(Lane, ( member(Lane-_, Items), ground(Lane) ; member(Lane-_, Bars) ), All),
    in_order(All, Names),
    keysort(Bars, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, Table),
    maplist(lane(Table), Names, Lanes).

in_order(All, Distinct) :-
    (   maplist(number, All) -> sort(All, Distinct) ; list_to_set(All, Distinct) ).

lane(Table, Name, Name-Rows) :-
    (   get_assoc(Name, Table, Bars)
    ->  msort(Bars, Sorted), foldl(stacked, Sorted, [], Rows)
    ;   Rows = [[]]
    ).

% Each bar joins the first row that is free. A row has its latest bar first.
stacked(Bar, [], [[Bar]]).
stacked(Bar, [[Last|Row]|Rows], Stacked) :-
    arg(1, Bar, From),
    Last = bar(_, Start, End, _, _, _),
    (   End =< From, ( Start < End ; End < From ; arg(3, Bar, Later), From < Later )
    ->  Stacked = [[Bar, Last|Row]|Rows]
    ;   Stacked = [[Last|Row]|Others],
        stacked(Bar, Rows, Others)
    ),
    !.

% Layout, in pixels. An axis is axis(First, Last, Left, Right): two times, and where they are drawn.

chart(Lanes, Bars, Options) :-
    Width = 880,
    foldl(widest, Lanes, 0, Widest),
    Left is 32 + ceiling(min(Widest, 220)),
    span(Bars, First, Last),
    Axis = axis(First, Last, Left, Right),
    Right is Width - 28,
    (   option(title(Title), Options) -> Top = 64 ; Title = 'Gantt chart', Top = 32 ),
    foldl(lane_top, Lanes, Tops, Top, Bottom),
    findall(Job, member(bar(_, _, _, _, _, Job), Bars), AllJobs),
    in_order(AllJobs, Jobs),
    foldl(job_colour, Jobs, Colouring, 0, _),
    list_to_assoc(Colouring, Colours),
    (   option(unit(_), Options) -> KeyTop is Bottom + 54 ; KeyTop is Bottom + 38 ),
    keys(Bars, Colouring, Options, Keys),
    foldl(key_place(Axis), Keys, Places, Left-KeyTop, _-LastKey),
    (   Keys == [] -> Height = KeyTop ; Height is LastKey + 28 ),
    format('<svg xmlns="http://www.w3.org/2000/svg" width="~d" height="~d" viewBox="0 0 ~d ~d" \c
            role="img" font-family="Helvetica, Arial, sans-serif" font-size="12">~n',
           [Width, Height, Width, Height]),
    tooltip("~w", [Title]),
    box(0, 0, Width, Height, 8, '#ffffff'),
    (   option(title(_), Options)
    ->  text(16, 32, 'font-size="17" font-weight="bold" fill="#1f2933"', Title, 550)
    ;   true
    ),
    foldl(draw_band(Axis), Lanes, Tops, 0, _),
    draw_axis(Axis, Bars, Top, Bottom, Options),
    maplist(draw_lane(Axis, Colours), Lanes, Tops),
    maplist(draw_key, Keys, Places),
    format("</svg>~n").

widest(Name-_, Before, Widest) :- shown(Name, Codes), width(Codes, W), Widest is max(Before, W).

% The axis starts at 0 unless that would leave over half of it empty.
span([], 0, 1) :- !.
span(Bars, First, Last) :-
    aggregate_all(min(From), member(bar(From, _, _, _, _, _), Bars), Earliest),
    aggregate_all(max(End), member(bar(_, _, End, _, _, _), Bars), Latest),
    (   Earliest > 0, 2 * Earliest =< Latest -> First = 0 ; First = Earliest ),
    (   Latest > First -> Last = Latest ; Last is First + max(1, abs(First) / 1000) ).

x(axis(First, Last, Left, Right), Time, X) :-
    X is Left + (Right - Left) * ((Time - First) / (Last - First)).

lane_top(_-Rows, Top, Top, Next) :- length(Rows, Count), Next is Top + 28 * Count + 10.

job_colour(Job, Job-Colour, N, Next) :-
    Index is N mod 12,
    nth0(Index, ['#8ab8e6', '#f7b572', '#93cf8f', '#f29a9a', '#c0a6e0', '#7fd1cb', '#f0d86e',
                 '#f2abd0', '#c9ab8f', '#c3d977', '#9fa8f0', '#b4c4cf'], Colour),
    Next is N + 1.

setup_colour('#6b7785').

% Jobs have a key only while each has a colour of its own.
keys(Bars, Colouring, Options, Keys) :-
    (   option(jobs(_), Options), length(Colouring, Count), Count =< 12
    ->  Jobs = Colouring
    ;   Jobs = []
    ),
    (   member(bar(From, Start, _, _, _, _), Bars), From < Start
    ->  setup_colour(Colour), append(Jobs, [setup-Colour], Keys)
    ;   Keys = Jobs
    ).

key_place(axis(_, _, Left, Right), Name-_, X-Y, X0-Y0, Next-Y) :-
    widest(Name-_, 0, Width),
    Room is 18 + min(Width, 220),
    (   X0 + Room =< Right -> X = X0, Y = Y0 ; X = Left, Y is Y0 + 20 ),
    Next is X + Room + 16.

draw_key(Name-Colour, X-Y) :-
    (   setup_colour(Colour) -> box(X, Y + 3, 12, 6, 0, Colour) ; box(X, Y, 12, 12, 3, Colour) ),
    text(X + 18, Y + 10, 'fill="#3e4c59"', Name, 220).

draw_band(axis(_, _, Left, Right), Name-Rows, Top, N, Next) :-
    lane_top(Name-Rows, _, Top, Bottom),
    (   N mod 2 =:= 0 -> box(12, Top, Right - 12, Bottom - Top, 0, '#f3f5f8') ; true ),
    format("<g>"),
    tooltip("~w", [Name]),
    text(Left - 10, (Top + Bottom) / 2 + 4, 'text-anchor="end" fill="#1f2933"', Name, 220),
    format("</g>~n"),
    Next is N + 1.

draw_axis(Axis, Bars, Top, Bottom, Options) :-
    Axis = axis(First, Last, Left, Right),
    forall(tick(Axis, Time, Label),
           ( x(Axis, Time, X),
             box(X - 0.5, Top, 1, Bottom - Top + 4, 0, '#d9dee5'),
             width(Label, Width),
             atom_codes(Text, Label),
             text(min(X, Right + 24 - Width / 2), Bottom + 18,
                  'text-anchor="middle" fill="#616e7c"', Text, 400)
           )),
    box(Left, Bottom, Right - Left, 1, 0, '#9aa5b1'),
    (   option(unit(Unit), Options)
    ->  text((Left + Right) / 2, Bottom + 37, 'text-anchor="middle" fill="#616e7c"', Unit, 500)
    ;   true
    ),
    (   aggregate_all(max(End), member(bar(_, _, End, _, _, _), Bars), Latest), Latest > First
    ->  box(Right - 0.5, Top - 6, 1, Bottom - Top + 6, 0, '#3e4c59'),
        format(atom(Ending), "ends at ~w", [Last]),
        text(Right, Top - 11, 'text-anchor="end" fill="#3e4c59"', Ending, 400)
    ;   true
    ).

% Ticks are 1, 2 or 5 times a power of ten apart, with room for their labels.
tick(axis(First, Last, Left, Right), Time, Label) :-
    Furthest is ceiling(max(abs(First), abs(Last))),
    format(codes(Longest), "-~d", [Furthest]),
    width(Longest, Width),
    Least is (Last - First) * max(48, Width + 16) / (Right - Left),
    (   ( integer(First), integer(Last) ; Least >= 1 )
    ->  Power is max(0, floor(log10(Least))), Unit is 10^Power
    ;   Power is floor(log10(Least)), Unit is 10.0 ** Power
    ),
    once(( member(Factor, [1, 2, 5, 10]), Step is Factor * Unit, Step >= Least )),
    (   integer(Step)
    ->  Low is -(-ceiling(First) div Step), High is floor(Last) div Step
    ;   Low is ceiling(First / Step), High is floor(Last / Step)
    ),
    between(Low, High, N),
    Time is N * Step,
    (   integer(Time)
    ->  number_codes(Time, Label)
    ;   Places is max(0, -floor(log10(Step))), format(codes(Label), "~*f", [Places, Time])
    ).

draw_lane(Axis, Colours, Lane-Rows, Top) :-
    forall(( nth0(N, Rows, Row), reverse(Row, Bars), member(Bar, Bars) ),
           draw_bar(Axis, Colours, Lane, Top + 7 + 28 * N, Bar)).

draw_bar(Axis, Colours, Lane, Y, bar(From, Start, End, Use, Name, Job)) :-
    maplist(x(Axis), [From, Start, End], [X0, X1, X2]),
    get_assoc(Job, Colours, Colour),
    format('<g class="task">'),
    (   number(Use), Use =\= 1
    ->  tooltip("~w: ~w to ~w, uses ~w", [Name, Start, End, Use])
    ;   tooltip("~w: ~w to ~w", [Name, Start, End])
    ),
    (   From < Start -> setup_colour(Grey), box(X0, Y + 9, X1 - X0, 6, 0, Grey) ; true ),
    (   Start =:= End
    ->  box(X1 - 1.5, Y - 2, 3, 28, 1, '#3e4c59')
    ;   box(X1 + 0.5, Y, max(1, X2 - X1 - 1), 24, 3, Colour),
        ( Lane == Name -> format(atom(Label), "~w\u2013~w", [Start, End]) ; Label = Name ),
        text((X1 + X2) / 2, Y + 16, 'text-anchor="middle" fill="#1f2933"', Label, X2 - X1 - 5)
    ),
    format("</g>~n").

% Elements

box(X, Y, Width, Height, Radius, Colour) :-
    format('<rect x="~1f" y="~1f" width="~1f" height="~1f" rx="~d" fill="~w"/>~n',
           [X, Y, Width, Height, Radius, Colour]).

tooltip(Format, Arguments) :-
    format(atom(Text), Format, Arguments),
    shown(Text, Codes),
    format("<title>"), maplist(put_escaped, Codes), format("</title>").

% Text that is wider than Room is cut short, or left out if under three characters would remain.
text(X, Y, Attributes, Term, Room) :-
    shown(Term, Whole),
    (   (   width(Whole, Width), Width =< Room
        ->  Codes = Whole
        ;   fitting(Whole, Room - 12, Start), Start = [_, _, _|_], append(Start, [0x2026], Codes)
        )
    ->  format('<text x="~1f" y="~1f" ~w>', [X, Y, Attributes]),
        maplist(put_escaped, Codes),
        format("</text>~n")
    ;   true
    ).

fitting(Codes, Room, Start) :-
    (   Codes = [C|Later], glyph_width(C, Width), Left is Room - Width, Left >= 0
    ->  Start = [C|More], fitting(Later, Left, More)
    ;   Start = []
    ).

width(Codes, Width) :- maplist(glyph_width, Codes, Widths), sum_list(Widths, Width).

% The viewer chooses the font, so these are generous guesses at 12 pixels.
glyph_width(C, Width) :-
    (   C >= 0x1100, C \== 0x2013 -> Width = 13
    ;   memberchk(C, `ijlI.,:;'|! `) -> Width = 3.6
    ;   memberchk(C, `ftr-()[]/`) -> Width = 4.6
    ;   memberchk(C, `mwMW@%`) -> Width = 11.5
    ;   ( between(0'A, 0'Z, C) ; C > 0x24F ) -> Width = 8.8
    ;   Width = 7.3
    ).

shown(Term, Codes) :- format(codes(Raw), "~w", [Term]), maplist(visible, Raw, Codes).

% XML forbids most control characters, and those that turn the direction of text would mislead.
visible(C, Shown) :-
    (   C < 32 -> Shown is 0x2400 + C
    ;   C < 127 -> Shown = C
    ;   member(Low-High, [127-159, 0x202A-0x202E, 0x2066-0x2069, 0xD800-0xDFFF, 0xFFFE-0xFFFF]),
        between(Low, High, C)
    ->  Shown = 0xFFFD
    ;   Shown = C
    ).

put_escaped(C) :-
    (   memberchk(C-Entity, [0'&-'&amp;', 0'<-'&lt;', 0'>-'&gt;']) -> write(Entity) ; put_code(C) ).
