% n queens, with a disequality for each pair and direction.
int: n;
array[1..n] of var 1..n: row;

constraint forall(i in 1..n, j in i + 1..n)(
    row[i] != row[j] /\ row[i] + i != row[j] + j /\ row[i] - i != row[j] - j
);

solve :: int_search(row, input_order, indomain_min) satisfy;
