include "reachable.mzn";
include "treesolve_builtins.mzn";

predicate fzn_connected(array[int] of int: from, array[int] of int: to,
        array[int] of var bool: ns, array[int] of var bool: es) =
    let { set of int: nodes = index_set(ns) } in
    treesolve_connected(treesolve_from_1(from, nodes), treesolve_from_1(to, nodes),
        array1d(ns), array1d(es));
