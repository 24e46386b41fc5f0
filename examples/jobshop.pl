% Job-shop scheduling, for instances in the format of the OR-Library: a line "jobs machines", and
% then a line for each job, of "machine duration" pairs in the order of its operations.
%
%     clp examples/jobshop.pl -g main
%     clp examples/jobshop.pl --query "jobshop_file('la01.txt', [gantt], Makespan, Status)"

:- use_module(library(clpfd)).

% Options are those of labeling/2, and gantt, which prints the schedule.
jobshop_file(File, Options, Makespan, Status) :-
    read_file_to_string(File, Text, []),
    text_jobs(Text, Jobs),
    jobshop(Jobs, Options, Makespan, Status).

% A job is a list of Machine-Duration.
jobshop(Jobs, Options, Makespan, Status) :-
    append(Jobs, Operations),
    pairs_values(Operations, Durations),
    sum_list(Durations, Horizon),
    End in 0..Horizon,
    foldl(job(End), Jobs, JobTasks, 1, _),
    append(JobTasks, Tasks),
    keysort(Tasks, Sorted),
    group_pairs_by_key(Sorted, Machines),
    maplist(machine, Machines, MachineStarts),
    append(MachineStarts, Starts),
    exclude(==(gantt), Options, Search),
    labeling([minimize(End), status(Status)|Search], Starts),
    Makespan = End,
    ( memberchk(gantt, Options) -> gantt(Machines, End) ; true ).

job(End, Operations, Tasks, Job, Next) :-
    foldl(operation(Job), Operations, Tasks, 0, Finish),
    Finish #=< End,
    Next is Job + 1.

operation(Job, Machine-Duration, Machine-task(Start, Duration, Job), Ready, Start + Duration) :-
    Start #>= Ready.

machine(_-Tasks, Starts) :-
    maplist(arg(1), Tasks, Starts),
    maplist(arg(2), Tasks, Durations),
    serialized(Starts, Durations).

% Lines that are not all numbers, such as comments and titles, are skipped.
text_jobs(Text, Jobs) :-
    split_string(Text, "\n", "", Lines),
    convlist(line_numbers, Lines, Rows),
    (   Rows = [[Count, _]|JobRows],
        length(JobRows, Count),
        maplist(row_job, JobRows, Jobs)
    ->  true
    ;   Advice = 'expected a line "jobs machines", and then that many lines of pairs',
        throw(error(domain_error(jobshop_instance, Rows), context(jobshop_file/4, Advice)))
    ).

line_numbers(Line, Numbers) :-
    split_string(Line, "#", "", [Data|_]),
    split_string(Data, " \t\u00a0", " \t\r\u00a0", Fields),
    exclude(==(""), Fields, Words),
    Words \== [],
    maplist(number_string, Numbers, Words).

row_job([], []).
row_job([Machine, Duration|Numbers], [Machine-Duration|Job]) :- row_job(Numbers, Job).

% A row for each machine, with the letter of the job that it runs at each moment.
gantt(Machines, End) :-
    Columns is min(End, 72),
    forall(member(Machine-Tasks, Machines),
           ( findall(Mark, ( between(1, Columns, Column),
                             mark(Tasks, (Column - 1) * End // Columns, Mark)
                           ), Marks),
             format("M~w~t~5||~s|~n", [Machine, Marks])
           )),
    format("~t0~7|~t~w~*+~n", [End, Columns]).

mark(Tasks, Time, Mark) :-
    (   member(task(Start, Duration, Job), Tasks), Start =< Time, Time < Start + Duration
    ->  Mark is 0'A + (Job - 1) mod 26
    ;   Mark = 0'.
    ).

main :-
    jobshop([[0-3, 1-2, 2-2], [0-2, 2-1, 1-4], [1-4, 2-3]], [gantt], Makespan, Status),
    format("Makespan ~w (~w)~n", [Makespan, Status]).
