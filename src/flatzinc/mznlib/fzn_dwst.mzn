include "treesolve_builtins.mzn";

predicate fzn_dwst(int: N, int: E, array[int] of int: from, array[int] of int: to,
        array[int] of int: w, var int: root, array[int] of var bool: es, var int: weight_bound) =
    treesolve_dsteiner(from, to, [true | node in 1..N], es, root, w, weight_bound);
