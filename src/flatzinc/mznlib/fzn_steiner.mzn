include "treesolve_builtins.mzn";

predicate fzn_steiner(int: N, int: E, array[int] of int: from, array[int] of int: to,
        array[int] of int: w, array[int] of var bool: ns, array[int] of var bool: es,
        var int: weight_bound) =
    treesolve_steiner(from, to, ns, es, w, weight_bound);
