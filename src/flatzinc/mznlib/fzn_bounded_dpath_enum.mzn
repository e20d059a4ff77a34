include "path.mzn";
include "treesolve_builtins.mzn";

predicate fzn_bounded_dpath(array[int] of int: from, array[int] of int: to,
        array[int] of int: w, var int: source, var int: sink,
        array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound) =
    let { set of int: nodes = index_set(ns) } in
    treesolve_bounded_dpath(treesolve_from_1(from, nodes), treesolve_from_1(to, nodes),
        array1d(ns), array1d(es), source + treesolve_shift(nodes), sink + treesolve_shift(nodes),
        array1d(w), weight_bound);
