% The joint angles at which a two-link arm reaches a point: elbow down, and elbow up.
%
%     clp examples/robot_arm.pl -g main

link_lengths(3, 2).

% Shoulder is measured from the x axis, and Elbow from the first link.
reaches(Shoulder, Elbow, X, Y) :-
    link_lengths(Upper, Lower),
    [Shoulder, Elbow] :: (-pi)..pi,
    X #= Upper * cos(Shoulder) + Lower * cos(Shoulder + Elbow),
    Y #= Upper * sin(Shoulder) + Lower * sin(Shoulder + Elbow).

main :-
    reaches(Shoulder, Elbow, 3, 2),
    forall(locate([Shoulder, Elbow], 1.0e-9, [proved(Proved)]),
           ( maplist(degrees, [Shoulder, Elbow], [S, E]),
             format("shoulder ~3f, elbow ~3f degrees (proved: ~w)~n", [S, E, Proved])
           )).

degrees(Angle, Degrees) :-
    get_bounds(Angle, Low, High),
    Degrees is (Low + High) * 90 / pi.
