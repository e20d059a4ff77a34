//! Every builtin against brute force: negative values, zero divisors, constants, holes, and one
//! variable in several places.

use std::collections::BTreeSet;

use rand::RngExt;

use crate::support::{Case, Term, at, for_cases, list};

type Test = fn(&i64, &i64) -> bool;
const RELATIONS: [(&str, Test); 4] =
    [("eq", i64::eq), ("ne", i64::ne), ("le", i64::le), ("lt", i64::lt)];

/// Posts `name(arguments)` or its reified form.
fn maybe_reified(
    case: &mut Case,
    name: &str,
    arguments: String,
    is_true: impl Fn(&[i64]) -> bool + 'static,
) {
    if case.random.random_bool(0.5) {
        return case.post(format!("{name}({arguments})"), is_true);
    }
    let holds = case.term(0, 1);
    case.post(format!("{name}_reif({arguments}, {holds})"), move |v| {
        i64::from(is_true(v)) == holds.at(v)
    });
}

fn comparison(case: &mut Case) {
    let (kind, min, max) = case.pick(&[("int", -3, 3), ("bool", 0, 1)]);
    let ((name, test), x, y) = (case.pick(&RELATIONS), case.term(min, max), case.term(min, max));
    maybe_reified(case, &format!("{kind}_{name}"), format!("{x}, {y}"), move |v| {
        test(&x.at(v), &y.at(v))
    });
}

fn linear(case: &mut Case) {
    let (kind, len, min, max) =
        case.pick(&[("int", 4, -3, 3), ("int", 2, -5, 5), ("bool", 10, 0, 1)]);
    let (len, reach) = (case.random.random_range(0..=len), case.pick(&[1, 1, 4]));
    let (weights, vars) = (case.ints(len, -reach, reach), case.terms(len, min, max));
    let (name, test) = case.pick(&RELATIONS[..3]);
    let right = if kind == "bool" && name == "eq" {
        case.term(-3, 3)
    } else {
        Term::Int(case.ints(1, -5, 5)[0])
    };
    // Large coefficients take the 128-bit propagator.
    let scale = if matches!(right, Term::Int(_)) { case.pick(&[1, 1, 1 << 58]) } else { 1 };
    let weights: Vec<i64> =
        weights.iter().map(|w| w * scale + i64::from(scale > 1 && *w == 0)).collect();
    let right = if let Term::Int(constant) = right { Term::Int(constant * scale) } else { right };
    let arguments = format!("[{}], [{}], {right}", list(&weights), list(&vars));
    let is_true = move |v: &[i64]| {
        let sum: i128 =
            weights.iter().zip(&vars).map(|(&w, x)| i128::from(w) * i128::from(x.at(v))).sum();
        test(&((sum - i128::from(right.at(v))).signum() as i64), &0)
    };
    if case.random.random_bool(0.2) {
        return case.post(format!("{kind}_lin_{name}({arguments}) :: domain"), is_true);
    }
    maybe_reified(case, &format!("{kind}_lin_{name}"), arguments, is_true);
}

fn arithmetic(case: &mut Case) {
    type Function = fn(i64, i64) -> Option<i64>;
    let power: Function = |x, y| {
        let raised = x.pow(y.unsigned_abs() as u32);
        if y < 0 { 1i64.checked_div(raised) } else { Some(raised) }
    };
    let (name, function) = case.pick::<(&str, Function)>(&[
        ("plus", i64::checked_add),
        ("times", i64::checked_mul),
        ("div", i64::checked_div),
        ("mod", i64::checked_rem),
        ("pow", power),
        ("max", |x, y| Some(x.max(y))),
        ("min", |x, y| Some(x.min(y))),
    ]);
    let (x, y, z) = (case.term(-7, 7), case.term(-4, 4), case.term(-9, 9));
    case.post(format!("int_{name}({x}, {y}, {z})"), move |v| {
        function(x.at(v), y.at(v)) == Some(z.at(v))
    });
}

fn unary(case: &mut Case) {
    let (x, y, truth) = (case.term(-4, 4), case.term(-4, 4), case.term(0, 1));
    let (set, ends) = (case.ints(4, -4, 4), case.ints(2, -4, 4));
    match case.random.random_range(0..5) {
        0 => case.post(format!("int_abs({x}, {y})"), move |v| x.at(v).abs() == y.at(v)),
        1 => case.post(format!("bool2int({truth}, {x})"), move |v| truth.at(v) == x.at(v)),
        2 => case.post(format!("int_pow_fixed({x}, 3, {y})"), move |v| x.at(v).pow(3) == y.at(v)),
        3 => maybe_reified(case, "set_in", format!("{x}, {{{}}}", list(&set)), move |v| {
            set.contains(&x.at(v))
        }),
        _ => maybe_reified(case, "set_in", format!("{x}, {}..{}", ends[0], ends[1]), move |v| {
            (ends[0]..=ends[1]).contains(&x.at(v))
        }),
    }
}

fn boolean(case: &mut Case) {
    let [a, b, r] = [(); 3].map(|()| case.term(0, 1));
    let [all, negative] = [4, 3].map(|most| {
        let len = case.random.random_range(0..=most);
        case.terms(len, 0, 1)
    });
    let (array, len) = (format!("[{}]", list(&all)), all.len() as i64);
    let count = move |v: &[i64]| at(&all, v).iter().sum::<i64>();
    match case.random.random_range(0..9) {
        0 => case.post(format!("bool_and({a}, {b}, {r})"), move |v| a.at(v) & b.at(v) == r.at(v)),
        1 => case.post(format!("bool_or({a}, {b}, {r})"), move |v| a.at(v) | b.at(v) == r.at(v)),
        2 => case.post(format!("bool_xor({a}, {b}, {r})"), move |v| a.at(v) ^ b.at(v) == r.at(v)),
        3 => case.post(format!("bool_xor({a}, {b})"), move |v| a.at(v) != b.at(v)),
        4 => case.post(format!("bool_not({a}, {b})"), move |v| a.at(v) != b.at(v)),
        5 => case.post(format!("array_bool_and({array}, {r})"), move |v| {
            i64::from(count(v) == len) == r.at(v)
        }),
        6 => case.post(format!("array_bool_or({array}, {r})"), move |v| count(v).min(1) == r.at(v)),
        7 => case.post(format!("array_bool_xor({array})"), move |v| count(v) % 2 == 1),
        _ => maybe_reified(
            case,
            "bool_clause",
            format!("{array}, [{}]", list(&negative)),
            move |v| count(v) > 0 || at(&negative, v).contains(&0),
        ),
    }
}

fn element(case: &mut Case) {
    let (kind, min, max) = case.pick(&[("int", -1, 4), ("bool", 0, 1)]);
    let (index, result, len) =
        (case.term(-1, 4), case.term(min, max), case.random.random_range(0..5));
    let (prefix, entries) = match case.random.random_bool(0.5) {
        true => ("array_var", case.terms(len, min, max)),
        false => ("array", case.ints(len, min, max).into_iter().map(Term::Int).collect()),
    };
    case.post(
        format!("{prefix}_{kind}_element({index}, [{}], {result})", list(&entries)),
        move |v| {
            (1..)
                .zip(&entries)
                .any(|(place, entry)| place == index.at(v) && entry.at(v) == result.at(v))
        },
    );
}

fn extremum(case: &mut Case) {
    let ((name, sign), len) =
        (case.pick(&[("maximum", 1), ("minimum", -1)]), case.random.random_range(0..5));
    let (result, vars) = (case.term(-2, 2), case.terms(len, -2, 2));
    case.post(format!("array_int_{name}({result}, [{}])", list(&vars)), move |v| {
        at(&vars, v).into_iter().max_by_key(|value| sign * value) == Some(result.at(v))
    });
}

fn all_different(case: &mut Case) {
    let len = case.random.random_range(0..7);
    let window = |_| {
        let min = case.random.random_range(-3..2);
        let max = min + case.pick(&[1, 2, 2, 6]);
        case.term(min, max)
    };
    let vars: Vec<Term> = (0..len).map(window).collect();
    let annotation = case.pick(&["", ":: domain", ":: bounds", ":: value_propagation"]);
    case.post(format!("fzn_all_different_int([{}]) {annotation}", list(&vars)), move |v| {
        BTreeSet::from_iter(at(&vars, v)).len() == vars.len()
    });
}

fn table(case: &mut Case) {
    let (width, height) = (case.random.random_range(1..5), case.pick(&[0, 3, 20, 64, 150]));
    let (vars, rows) = (case.terms(width, -2, 3), case.ints(width * height, -1, 4));
    case.post(format!("treesolve_table([{}], [{}])", list(&vars), list(&rows)), move |v| {
        let values = at(&vars, v);
        rows.chunks(width).any(|row| row == values)
    });
}

fn circuit(case: &mut Case) {
    let order = case.random.random_range(0..6);
    let (min, max) = case.pick(&[(1, order.max(1)), (0, order + 1)]);
    let next = case.terms(order as usize, min, max);
    case.post(format!("treesolve_circuit([{}])", list(&next)), move |v| {
        let step = |&node: &i64| Some(next.get(usize::try_from(node - 1).ok()?)?.at(v));
        let visited = std::iter::successors(Some(1), step).skip(1).take(next.len());
        order != 1 && BTreeSet::from_iter(visited).into_iter().eq(1..=order)
    });
}

fn subcircuit(case: &mut Case) {
    let order = case.random.random_range(0..6);
    let (min, max) = case.pick(&[(1, order.max(1)), (0, order + 1)]);
    let next = case.terms(order as usize, min, max);
    case.post(format!("treesolve_subcircuit([{}])", list(&next)), move |v| {
        let step = |&node: &i64| Some(next.get(usize::try_from(node - 1).ok()?)?.at(v));
        let members = BTreeSet::from_iter((1..=order).filter(|node| step(node) != Some(*node)));
        let visited = std::iter::successors(members.first().copied(), step).skip(1);
        BTreeSet::from_iter(visited.take(members.len())) == members
    });
}

fn inverse(case: &mut Case) {
    let (len, [a, b]) = (case.random.random_range(0..4), [(); 2].map(|()| case.pick(&[-1, 0, 1])));
    let other_len = len + case.pick(&[0, 0, 0, 0, 1]);
    let (f, g) = (case.terms(len, b, b + len as i64), case.terms(other_len, a, a + len as i64));
    case.post(format!("treesolve_inverse([{}], {a}, [{}], {b})", list(&f), list(&g)), move |v| {
        BTreeSet::from_iter((a..).zip(at(&f, v))) == at(&g, v).into_iter().zip(b..).collect()
    });
}

fn disjunctive(case: &mut Case) {
    let (len, least) = (case.random.random_range(0..4), case.pick(&[-1, 0, 1]));
    let (starts, durations) = (case.terms(len, -1, 4), case.terms(len, least, 2));
    case.post(
        format!("treesolve_disjunctive([{}], [{}])", list(&starts), list(&durations)),
        move |v| {
            let (s, d) = (at(&starts, v), at(&durations, v));
            (0..len)
                .all(|i| d[i] >= 0 && (0..i).all(|j| s[i] + d[i] <= s[j] || s[j] + d[j] <= s[i]))
        },
    );
}

fn cumulative(case: &mut Case) {
    let (len, least) = (case.random.random_range(0..5), case.pick(&[-1, 0, 1, 1]));
    let (starts, capacity) = (case.terms(len, -1, 3), case.term(least, 4));
    let (durations, usages) = (case.terms(len, least, 3), case.terms(len, least, 3));
    let arrays = list([&starts, &durations, &usages].map(|terms| format!("[{}]", list(terms))));
    case.post(format!("treesolve_cumulative({arrays}, {capacity})"), move |v| {
        let (s, d, r) = (at(&starts, v), at(&durations, v), at(&usages, v));
        let used = |t| (0..len).filter(|&i| (s[i]..s[i] + d[i]).contains(&t)).map(|i| r[i]).sum();
        d.iter().chain(&r).all(|&size| size >= 0) && (-2..7).all(|t| capacity.at(v) >= used(t))
    });
}

macro_rules! each_alone_and_mixed {
    ($($builtin:ident)*) => {
        $(mod $builtin {
            #[test]
            fn matches_brute_force() {
                super::for_cases(1000, |case| {
                    super::$builtin(case);
                    None
                });
            }
        })*

        #[test]
        fn mixtures_match_brute_force_and_reach_the_optimum() {
            for_cases(2000, |case| {
                let objective = case.term(-3, 3);
                (0..3).for_each(|_| case.pick::<fn(&mut Case)>(&[$($builtin),*])(case));
                Some(objective)
            });
        }
    };
}

each_alone_and_mixed! {
    comparison linear arithmetic unary boolean element extremum all_different table circuit
    subcircuit inverse disjunctive cumulative
}
