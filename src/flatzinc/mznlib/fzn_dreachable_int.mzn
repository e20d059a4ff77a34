include "subgraph.mzn";
include "treesolve_builtins.mzn";

predicate fzn_dreachable(int: N, int: E, array[int] of int: from, array[int] of int: to,
        var int: root, array[int] of var bool: ns, array[int] of var bool: es) =
    treesolve_dreachable(from, to, ns, es, root);
