% Fills a square so that each row, and then each column, has runs of the given lengths. 0 pads.
int: n; int: most;
array[1..2 * n, 1..most] of int: runs;
array[1..n, 1..n] of var bool: filled :: add_to_output;

predicate has_runs(array[int] of var bool: line, array[int] of int: size) =
    let { array[index_set(size)] of var 1..n: first } in
    forall(r in index_set(size))(
        first[r] + size[r] <= if r < length(size) then first[r + 1] - 1 else n + 1 endif)
    /\ forall(c in 1..n)(line[c] = exists(r in index_set(size))(first[r] <= c /\ c < first[r] + size[r]));

constraint forall(i in 1..2 * n)(
    has_runs(if i <= n then filled[i, ..] else filled[.., i - n] endif, [s | s in runs[i, ..] where s > 0]));

solve :: bool_search(array1d(filled), input_order, indomain_max) satisfy;
