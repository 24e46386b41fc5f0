% One relation between a loan, its rate and its payments, run in any direction.
%
%     clp examples/mortgage.pl -g main

% Paying Payment a month for Months, at a yearly Rate, repays Principal.
mortgage(Principal, Months, Rate, Payment) :-
    Rate :: 0.0001..1.0,
    Principal * (Rate/12) $= Payment * (1 - (1 + Rate/12)^(-Months)).

main :-
    mortgage(200000, 360, 0.06, Payment),
    show("200,000 over 30 years at 6% costs ~2f a month~n", Payment),
    mortgage(Principal, 360, 0.06, 1500),
    show("1,500 a month over 30 years at 6% repays ~2f~n", Principal),
    mortgage(200000, 360, Rate, 1500),
    locate([Rate], 1.0e-9),
    Percent $= 100 * Rate,
    show("200,000 repaid by 1,500 a month over 30 years is a rate of ~3f%~n", Percent).

show(Template, X) :-
    get_bounds(X, Low, High),
    Middle is (Low + High) / 2,
    format(Template, [Middle]).
