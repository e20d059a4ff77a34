% The predicates that treesolve reads in FlatZinc. Nodes count from 1.

predicate treesolve_table(array[int] of var int: x, array[int] of int: rows);
predicate treesolve_circuit(array[int] of var int: successor);
predicate treesolve_subcircuit(array[int] of var int: successor);
predicate treesolve_inverse(array[int] of var int: f, int: first_of_f,
    array[int] of var int: g, int: first_of_g);
predicate treesolve_disjunctive(array[int] of var int: start, array[int] of var int: duration);
predicate treesolve_cumulative(array[int] of var int: start, array[int] of var int: duration,
    array[int] of var int: usage, var int: capacity);

predicate treesolve_tree_partition(var int: trees, array[int] of var int: father);
predicate treesolve_weighted_tree_partition(var int: trees, array[int] of var int: father,
    array[int] of int: weight, var int: cost);

predicate treesolve_tree(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: r);
predicate treesolve_dtree(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: r);
predicate treesolve_path(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: s, var int: t);
predicate treesolve_dpath(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: s, var int: t);
predicate treesolve_steiner(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, array[int] of int: w, var int: K);
predicate treesolve_dsteiner(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: r,
    array[int] of int: w, var int: K);
predicate treesolve_bounded_path(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: s, var int: t,
    array[int] of int: w, var int: K);
predicate treesolve_bounded_dpath(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: s, var int: t,
    array[int] of int: w, var int: K);

predicate treesolve_connected(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es);
predicate treesolve_reachable(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: r);
predicate treesolve_dreachable(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: r);
predicate treesolve_dag(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es);

% Renumber members of `nodes` so that its first is 1.
function int: treesolve_shift(set of int: nodes) =
    if card(nodes) = 0 then 0 else 1 - min(nodes) endif;
function array[int] of int: treesolve_from_1(array[int] of int: x, set of int: nodes) =
    [node + treesolve_shift(nodes) | node in x];
function array[int] of var int: treesolve_from_1(array[int] of var int: x, set of int: nodes) =
    [node + treesolve_shift(nodes) | node in x];
