% The cheapest way to store 100 cubic metres in a whole number of equal cylindrical tanks.
%
%     clp examples/tank_design.pl -g main

design(Tanks, Radius, Height, Cost) :-
    Tanks in 1..12,
    Radius :: 0.5..1.5,     % wider tanks do not fit on a lorry
    Height :: 0.5..4.0,
    Tanks * pi * Radius^2 * Height #= 100,
    % Steel at 80 a square metre, and 500 to install each tank.
    Cost = Tanks * (500 + 80 * 2 * pi * Radius * (Radius + Height)).

main :-
    design(Tanks, Radius, Height, Cost),
    real_minimum(Cost, [Tanks, Radius, Height], 0.01, Least),
    maplist(get_bounds, [Radius, Height, Least], [R, H, C], _),
    format("~w tanks of radius ~2f m and height ~2f m cost ~0f~n", [Tanks, R, H, C]).
