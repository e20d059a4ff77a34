//! Bad FlatZinc gets a line and a cause, and never a panic.

use std::time::Duration;

use rand::RngExt;
use treesolve::flatzinc::Program;

use crate::support::{Case, options};

#[test]
fn errors_name_the_line_and_the_cause() {
    let deep = format!("solve :: {} satisfy;", "f([".repeat(100_000));
    for (item, cause) in [
        ("constraint my_global(x);", "`my_global`: this predicate is not supported"),
        ("constraint int_le(x);", "`int_le`: too few arguments"),
        ("constraint int_le(x, x, x);", "`int_le`: expected 2 arguments, found 3"),
        (
            "constraint int_le(x, y);",
            "`int_le`: expected a constant, found the undeclared name `y`",
        ),
        ("constraint int_le(x, 1.5);", "floats are not supported"),
        ("constraint int_le(x 1);", "`int_le`: expected `,` or `)`, found `1`"),
        ("constraint int_lin_eq([1], [x, x], 0);", "`int_lin_eq`: expected an array of 1 entries"),
        ("constraint int_lin_eq([x], [x], 0);", "expected a constant, found a variable"),
        ("constraint bool_clause([x], []);", "`bool_clause`: expected a Boolean"),
        ("constraint int_abs(x, 9000000000000000000);", "is too large"),
        ("constraint int_le(x, 99999999999999999999);", "does not fit in 64 bits"),
        ("constraint float_lt(1.0, 2.0);", "`float_lt`: floats are not supported"),
        ("var 0.0..1.0: f;", "`f`: float variables are not supported"),
        ("var float: f;", "`f`: float variables are not supported"),
        ("var set of 1..3: s;", "`s`: set variables are not supported"),
        ("var bool: x;", "`x`: declared twice"),
        ("int: n;", "`n`: needs a value"),
        ("array [1..2] of int: a = [1];", "`a`: needs an array of 2 entries"),
        ("array [1..1] of var int: a :: output_array([1..2]) = [x];", "do not fit"),
        ("var int: y = x[1];", "there is no `x[1]`"),
        ("var int: y :: note(\"open);", "a string is not closed"),
        ("var int: é;", "unexpected character 'é'"),
        ("var int: y;", "the file ends without a solve item"),
        ("solve :: int_search(x) satisfy;", "`int_search`: expected variables"),
        ("solve satisfy; solve satisfy;", "expected the end of the file"),
        (&deep, "nests more than 200 deep"),
    ] {
        let error = Program::parse(&format!("% one\nvar 1..3: x;\n{item}\n")).unwrap_err();
        assert!(error.line == 3 && error.cause.contains(cause), "{cause}: {error}");
    }
}

const SAMPLE: &str = "array [ 1 .. 3 ] of int : c = [ 1 , -2 , 3 ] ; var 1 .. 3 : x :: output_var ;
    var { 1 , 3 , 9 } : y ; var int : z ; var bool : b ; var bool : e ;
    array [ 1 .. 3 ] of var int : a :: output_array ( [ 1 .. 3 ] ) = [ x , y , z ] ;
    constraint int_lin_le_reif ( c , a , 7 , b ) ; constraint int_pow ( x , y , z ) ;
    constraint int_lin_eq ( [ 1 , 1 , -1 ] , [ x , 0 , x ] , 0 ) :: domain ;
    constraint array_int_element ( x , c , y ) ; constraint set_in_reif ( z , 0 .. 5 , e ) ;
    constraint treesolve_table ( [ x , y ] , [ 1 , 1 , 3 , 3 ] ) ;
    constraint treesolve_circuit ( [ 2 , x ] ) ; constraint fzn_all_different_int ( [ x , 2 ] ) ;
    constraint treesolve_weighted_tree_partition ( x , [ y ] , [ 1 ] , z ) ;
    constraint treesolve_steiner ( [ 1 ] , [ 2 ] , [ b , true ] , [ e ] , [ 1 ] , z ) ;
    solve :: int_search ( a , first_fail , indomain_median , complete ) :: restart_luby ( 2 ) minimize z ;";

#[test]
fn mutations_never_panic_or_yield_a_wrong_solution() {
    let original: Vec<&str> = SAMPLE.split(' ').collect();
    let numbers = [
        "0",
        "-1",
        "2",
        "x",
        "z",
        "b",
        "4611686018427387902",
        "-4611686018427387903",
        "-9223372036854775808",
        "infinity",
    ];
    let strangers = ["", "\"", "%", "-", "1e", "0x", "1.5", "é", "[ ]", "{ }"];
    let options = options(|options| options.time_limit = Some(Duration::from_millis(20)));
    let mut solved = 0;
    for seed in 0..20_000 {
        let (mut case, mut words) = (Case::new(seed), original.clone());
        for _ in 0..case.random.random_range(1..4) {
            let place = case.random.random_range(0..words.len());
            let is_number = words[place].parse::<i64>().is_ok();
            let pool = if is_number {
                &numbers
            } else {
                case.pick(&[&original[..], &strangers, &numbers])
            };
            words[place] = case.pick(pool);
        }
        let text = words.join(" ");
        match Program::parse(&text) {
            Ok(program) => {
                program
                    .solve(&options, std::io::sink())
                    .unwrap_or_else(|error| panic!("{error}: {text}"));
                solved += 1;
            }
            Err(error) => assert!((1..=text.lines().count()).contains(&error.line), "{error}"),
        }
    }
    assert!(solved > 500, "{solved}");
}
