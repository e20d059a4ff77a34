include "treesolve_builtins.mzn";

predicate fzn_dsteiner(int: N, int: E, array[int] of int: from, array[int] of int: to,
        array[int] of int: w, var int: r, array[int] of var bool: ns, array[int] of var bool: es,
        var int: K) =
    treesolve_dsteiner(from, to, ns, es, r, w, K);
