% Tasks with precedences share renewable resources.
include "cumulative.mzn";

int: tasks; int: resources;
array[1..tasks] of int: duration;
array[1..resources, 1..tasks] of int: usage;
array[1..resources] of int: capacity;
array[int] of int: before; array[int] of int: after;

array[1..tasks] of var 0..sum(duration): start;
var 0..sum(duration): objective :: add_to_output;

constraint forall(r in 1..resources)(cumulative(start, duration, usage[r, ..], capacity[r]));
constraint forall(p in index_set(before))(start[before[p]] + duration[before[p]] <= start[after[p]]);
constraint forall(t in 1..tasks)(start[t] + duration[t] <= objective);

solve :: int_search(start ++ [objective], smallest, indomain_min) minimize objective;
