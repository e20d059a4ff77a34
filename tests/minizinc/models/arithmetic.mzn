% Partial functions in Boolean contexts, and optional values.
var -4..4: x;
var -3..3: y;
var opt 1..2: z;

constraint x div y = 1 \/ x mod y = -1 \/ (y = 0 xor x * x > 4);
constraint abs(x * y) <= 8 /\ pow(y, 3) != x;
constraint if occurs(z) then deopt(z) <= max(x, y) else x in {-4, 0, 1} endif;
