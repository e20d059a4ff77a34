//! Times Pumpkin with the plug-in and with two decompositions of `tree`, and prints a Markdown
//! table. The checker passes every forest, and treesolve confirms every optimum and refutation.
//!
//! `compare [INSTANCES [SECONDS]]`

mod model;

use std::error::Error;
use std::time::Duration;

use cpu_time::ProcessTime;
use treesolve::problem::{Generator, Instance, Nodes, Options, RandomCosts, Range, Rule, Status};

use self::model::{Answer, Encoding, Fallback};

const ENCODINGS: [Encoding; 3] = [Encoding::Plugin, Encoding::Deeper, Encoding::OneDeeper];
const FALLBACKS: [Fallback; 2] = [Fallback::Random, Fallback::InOrder];

/// Random graphs, to be spanned by one tree whose root is the first node.
#[derive(Clone, Copy)]
struct Family {
    name: &'static str,
    order: usize,
    mean_degree: f64,
    children: i32,
    has_costs: bool,
}

const FAMILIES: [Family; 4] = [
    Family { name: "any tree", order: 300, mean_degree: 10.0, children: 300, has_costs: false },
    Family { name: "binary tree", order: 150, mean_degree: 6.0, children: 2, has_costs: false },
    Family { name: "path", order: 60, mean_degree: 7.0, children: 1, has_costs: false },
    Family { name: "least binary tree", order: 20, mean_degree: 6.0, children: 2, has_costs: true },
];

impl Family {
    /// The connected graphs among those of the seeds from 0 on.
    fn instances(self) -> impl Iterator<Item = Result<Instance, Box<dyn Error>>> {
        let loops = |instance: &Instance| {
            instance.nodes().filter(|&node| instance.cost(node, node).is_some()).count()
        };
        let drawn = (0..).map(move |seed| self.draw(seed));
        drawn.filter(move |drawn| drawn.as_ref().map_or(true, |instance| loops(instance) == 1))
    }

    fn draw(self, seed: u64) -> Result<Instance, Box<dyn Error>> {
        let mut generator = Generator::new(self.order, self.mean_degree / (self.order - 1) as f64);
        (generator.seed, generator.undirected, generator.roots) = (seed, true, Some(1));
        generator.costs = self.has_costs.then_some(RandomCosts::Uniform(1..=100));
        let mut builder = generator.generate()?;
        builder.rule(Rule::Children(Nodes::All, Range::new(..=self.children as u64)));
        Ok(builder.build()?)
    }

    /// The CPU time of a run, unless it reached the limit.
    fn run(
        self,
        instance: &Instance,
        method: (Encoding, Fallback),
        limit: Duration,
    ) -> Result<Option<Duration>, Box<dyn Error>> {
        let start = ProcessTime::now();
        let answer = model::solve(instance, self.children, method, limit);
        let time = start.elapsed();
        let agrees = match answer {
            Answer::TimedOut => return Ok(None),
            Answer::Infeasible => instance.solve(&Options::default())?.status == Status::Infeasible,
            Answer::Forest(fathers) => {
                let cost = instance.check(fathers)?.cost();
                let best = || instance.solve(&Options::default()).map(|outcome| outcome.forest);
                !self.has_costs || best()?.is_some_and(|forest| forest.cost() == cost)
            }
        };
        if agrees { Ok(Some(time)) } else { Err(format!("{method:?} is wrong").into()) }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let argument = |place, default| std::env::args().nth(place).map_or(Ok(default), |a| a.parse());
    let (count, limit) = (argument(1, 10)?.max(1), Duration::from_secs(argument(2, 5)?));
    println!(
        "| problem | nodes | search | plug-in | deeper | one deeper |\n|---|--:|---|--:|--:|--:|"
    );
    for (family, fallback) in FAMILIES.into_iter().flat_map(|f| FALLBACKS.map(|way| (f, way))) {
        let instances = family.instances().take(count as usize).collect::<Result<Vec<_>, _>>()?;
        print!("| {} | {} | {fallback:?} |", family.name, family.order);
        for encoding in ENCODINGS {
            let (mut solved, mut logarithms) = (0, 0.0);
            for instance in &instances {
                let time = family.run(instance, (encoding, fallback), limit)?;
                solved += usize::from(time.is_some());
                logarithms += time.unwrap_or(limit).as_secs_f64().ln();
            }
            print!(" {:.1} ms, {solved} solved |", 1e3 * (logarithms / count as f64).exp());
        }
        println!();
    }
    Ok(())
}

#[test]
fn every_encoding_gives_the_answers_of_treesolve() {
    for family in FAMILIES.map(|family| Family { order: 8, mean_degree: 3.5, ..family }) {
        for instance in family.instances().take(4).map(Result::unwrap) {
            for method in ENCODINGS.into_iter().flat_map(|e| FALLBACKS.map(|way| (e, way))) {
                assert!(family.run(&instance, method, Duration::MAX).unwrap().is_some());
            }
        }
    }
}
