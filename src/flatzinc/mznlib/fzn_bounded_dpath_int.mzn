include "path.mzn";
include "treesolve_builtins.mzn";

predicate fzn_bounded_dpath(int: N, int: E, array[int] of int: from, array[int] of int: to,
        array[int] of int: w, var int: source, var int: sink,
        array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound) =
    treesolve_bounded_dpath(from, to, ns, es, source, sink, w, weight_bound);
