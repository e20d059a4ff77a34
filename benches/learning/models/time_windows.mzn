% The shortest routes that serve each customer within its window. Node v is the depot as vehicle v
% leaves it, so the routes chain into one circuit.
include "circuit.mzn";

int: vehicles; int: n;
array[1..n, 1..n] of int: distance;
array[1..n] of int: opens; array[1..n] of int: closes;

array[1..n] of var 1..n: next;
array[1..n] of var 0..max(closes): time;
var 0..n * max(distance): objective :: add_to_output;

constraint circuit(next);
constraint forall(i in 1..n)(opens[i] <= time[i] /\ time[i] <= closes[i]);
constraint forall(i in 1..n, j in vehicles + 1..n where i != j)(
    next[i] = j -> time[i] + distance[i, j] <= time[j]);
constraint objective = sum(i in 1..n)(distance[i, next[i]]);

solve :: seq_search([int_search(next, first_fail, indomain_min), int_search(time, input_order, indomain_min)])
    minimize objective;
