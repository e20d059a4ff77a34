include "treesolve_builtins.mzn";

predicate fzn_connected(array[int] of $$N: from, array[int] of $$N: to,
        array[$$N] of var bool: ns, array[int] of var bool: es) =
    let { set of int: nodes = index_set(ns) } in
    treesolve_connected(treesolve_from_1(from, nodes), treesolve_from_1(to, nodes),
        array1d(ns), array1d(es));
