% Each job visits the machines in its own order, or in any order if the shop is open.
include "disjunctive.mzn";

int: jobs; int: machines; bool: is_open;
array[1..jobs, 1..machines] of int: duration;
array[1..jobs, 1..machines] of int: route;
int: horizon = sum(duration);

array[1..jobs, 1..machines] of var 0..horizon: start;
var 0..horizon: objective :: add_to_output;

constraint forall(m in 1..machines)(disjunctive(start[.., m], duration[.., m]));
constraint forall(j in 1..jobs)(
    if is_open then disjunctive(start[j, ..], duration[j, ..])
    else forall(k in 2..machines)(
        start[j, route[j, k - 1]] + duration[j, route[j, k - 1]] <= start[j, route[j, k]])
    endif);
constraint forall(j in 1..jobs, m in 1..machines)(start[j, m] + duration[j, m] <= objective);

solve :: int_search(array1d(start) ++ [objective], smallest, indomain_min) minimize objective;
