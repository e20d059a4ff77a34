% A weighted graph, and the edges chosen from it.
int: n;
int: m;
array[1..m] of 1..n: from;
array[1..m] of 1..n: to;
array[1..m] of int: weight;

array[1..m] of var bool: chosen;
var 0..sum(weight): cost;

% The free search, or the cheapest edges first.
bool: annotated;
ann: search = if annotated
    then bool_search([chosen[e] | e in arg_sort(weight)], input_order, indomain_max)
    else seq_search([]) endif;

solve :: search minimize cost;
