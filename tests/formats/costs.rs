//! Costs that are missing, infinite, scaled or far apart.

use std::num::NonZero;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use treesolve::problem::{Cost, Objective, Options, Status, Task};

use crate::{File, file, samples};

fn costs(first: &str) -> File {
    file("a.csv", format!("from,to,cost\na,b,{first}\nb,c,2"))
}

#[test]
fn a_missing_cost_means_what_the_option_says() {
    costs("").assert_note("--missing-cost");
    for word in ["", "NA", "NaN", "#N/A", "null"] {
        let meaning = |text: &str| costs(word).with(|o| o.missing_cost = Some(text.into()));
        assert_eq!(
            (meaning("skip").arcs(), meaning("skip").instance().order()),
            ("b>c:2".into(), 3)
        );
        assert_eq!(meaning("-1.5").arcs(), "a>b:-1.5 b>c:2");
        meaning("never").assert_refused(None, "--missing-cost `never`");
    }
    costs("NA").assert_refused(Some(2), "--missing-cost");
}

#[test]
fn an_infinite_cost_is_no_arc() {
    for word in ["inf", "+Inf", "Infinity", "∞"] {
        assert_eq!(costs(word).arcs(), "b>c:2");
    }
    costs("-inf").minimizing().assert_refused(Some(2), "--maximize cost");
    assert_eq!(costs("-inf").with(|o| o.objective = Some(Objective::MaximizeCost)).arcs(), "b>c:2");
    assert_eq!(costs("-inf").with(|o| o.statements = vec!["maximize cost".into()]).arcs(), "b>c:2");
    assert_eq!(file("a", "p sp 2 2\na 1 2 inf\na 2 1 3").arcs(), "2>1:3");
    let atsp = "DIMENSION: 2\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\ninf inf\n3 inf";
    assert_eq!(file("a.atsp", atsp).arcs(), "2>1:3");
    file("a.tree", "arc a b inf").assert_refused(Some(1), "`inf`");
}

#[test]
fn costs_are_scaled_before_they_are_rounded() {
    let scaled = |file: File, factor: &str| file.with(|o| o.scale = Some(factor.into()));
    costs("3e-8").minimizing().assert_note("--scale");
    assert_eq!(scaled(costs("3e-8"), "1e8").arcs(), "a>b:3 b>c:200000000");
    assert_eq!(scaled(costs("-1e25"), "0.000025").arcs(), "a>b:-250000000000000000000 b>c:0.00005");
    assert_eq!(scaled(file("a.tsp", samples::TSP), "0.5").minimizing().best(), "1 at 5");
    assert_eq!(scaled(file("a.csv", "name,x,y\na,0,0\nb,3,4"), "2").arcs(), "a>b:10 b>a:10");
    let statements = file("a.tree", "prize a 2\nreach a 3\ncost ..4\narc a b 1");
    let text =
        scaled(statements, "10").with(|o| o.statements = vec!["cost 5..".into()]).converted();
    assert!(text.ends_with("arc a b 10\nprize a 20\ncost ..40\nreach a 30\ncost 5..\n"), "{text}");
    scaled(costs("1"), "0").assert_refused(None, "above 0");
}

#[test]
fn unit_costs_count_the_arcs_of_any_format() {
    let unit = |file: File| file.with(|o| o.cost_column = Some("unit".into())).minimizing();
    file("a.csv", "a,b").minimizing().assert_note("--cost unit");
    assert_eq!(unit(costs("NA")).arcs(), "a>b:1 b>c:1");
    assert_eq!(unit(costs("inf")).arcs(), "b>c:1");
    assert_eq!(unit(file("a.csv", "from,to,weight,length\na,b,5,6")).arcs(), "a>b:1");
    assert_eq!(unit(file("a.csv", "from,to,unit\na,b,5")).arcs(), "a>b:5");
    for (text, best) in
        [(samples::STEINER, "1 at 2"), (samples::TSP, "1 at 3"), (samples::GML, "1 at 2")]
    {
        assert_eq!(unit(file("a", text)).best(), best);
    }
}

#[test]
fn a_cost_that_cannot_be_set_aside_is_named() {
    let priced = file("a.tree", "root b\narc a b 0.000001\narc c b 1e12\ncable 9 2");
    let error = priced.read().build().unwrap_err().to_string();
    assert!(error.contains("`1e12`") && error.contains("--scale"), "{error}");
}

/// Costs of a few millionths tie once they are rounded, in more ways than could be ranked.
#[test]
fn large_costs_that_are_needed_leave_the_fine_ones_to_choose() {
    let mut text = String::from(
        "root 0\nminimize cost\nedge 0 x 1e12\nedge x y 987654321098.000001\nedge 1 y 999999999999\n",
    );
    text += "edge 0 1 0.000001\n";
    for node in 2..40 {
        text += &format!("edge {node} {} 0.000002\nedge {node} {} 0.000001\n", node - 1, node - 2);
    }
    let outcome = file("a.tree", text).instance().solve(&Options::default()).unwrap();
    assert_eq!(
        (outcome.status, outcome.bound),
        (Status::Optimal, "1987654321097.00004".parse().ok())
    );
}

/// The ranks of the best forests are those of a list of all forests, which ignores the costs.
#[test]
fn costs_from_a_millionth_to_a_trillion_are_exact() {
    let mut random = Pcg64::seed_from_u64(3);
    for round in 0..60 {
        let mut text = String::from("root 0\narc 1 0 0.000001\narc 4 3 1e12\n");
        for (one, other) in [(2, 0), (2, 1), (3, 1), (3, 2), (4, 2), (4, 1)] {
            let sign = if round % 3 == 2 && random.random() { "-" } else { "" };
            let whole = [0, 1, 5_000_000_000, 999_999_999_999_u64][random.random_range(0..4)];
            let fraction = random.random_range(0..=round % 2 * 20);
            text += &format!("edge {one} {other} {sign}{whole}.{fraction:06}\n");
        }
        text += ["", "degree * ..2\n", "optional 3\n"][random.random_range(0..3)];
        let (mut all, mut options) = (Vec::<Cost>::new(), Options::default());
        options.task = Task::Enumerate;
        let listed = file("a.tree", &text).instance().solve_with(&options, |progress| {
            if let treesolve::problem::Progress::Solution(forest) = progress {
                all.push(forest.cost());
            }
            std::ops::ControlFlow::Continue(())
        });
        assert!(listed.unwrap().complete);
        all.sort();
        for objective in ["minimize", "maximize"] {
            let instance = file("a.tree", format!("{text}{objective} cost")).instance();
            let mut options = Options::default();
            let best = instance.solve(&options).unwrap();
            assert_eq!((best.status, best.bound), (Status::Optimal, Some(all[0])), "{text}");
            assert_eq!(best.forest.unwrap().cost(), all[0], "{text}");
            options.best = NonZero::new(3);
            let ranked = instance.solve(&options).unwrap().ranked;
            assert!(
                ranked.iter().map(|forest| forest.cost()).eq(all.iter().copied().take(3)),
                "{text}"
            );
            all.reverse();
        }
    }
}
