//! Small random models with their brute-force answers.

use std::collections::BTreeSet;
use std::fmt::Display;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use treesolve::flatzinc::{Learning, Options, Program};

pub const VAR_CHOICES: [&str; 9] = [
    "input_order",
    "first_fail",
    "anti_first_fail",
    "smallest",
    "largest",
    "occurrence",
    "most_constrained",
    "max_regret",
    "dom_w_deg",
];
pub const VALUE_CHOICES: [&str; 13] = [
    "indomain_min",
    "indomain_max",
    "indomain_middle",
    "indomain_median",
    "indomain_random",
    "indomain_split",
    "indomain_reverse_split",
    "indomain_split_random",
    "indomain_interval",
    "outdomain_min",
    "outdomain_max",
    "outdomain_median",
    "outdomain_random",
];

pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

pub fn run(text: &str, options: &Options) -> String {
    let program = Program::parse(text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    let mut out = Vec::new();
    program.solve(options, &mut out).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    String::from_utf8(out).unwrap()
}

pub fn run_all(text: &str) -> String {
    run(text, &options(|options| options.all = true))
}

/// The values of each solution in an output of single variables.
pub fn solutions(output: &str) -> Vec<Vec<i64>> {
    let value = |line: &str| match line.split_once(" = ").unwrap().1.trim_end_matches(';') {
        "true" => 1,
        "false" => 0,
        number => number.parse().unwrap(),
    };
    let blocks =
        output.split_inclusive("----------\n").filter_map(|b| b.strip_suffix("----------\n"));
    blocks.map(|block| block.lines().map(value).collect()).collect()
}

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// An argument: a variable of the case, or a constant.
#[derive(Clone, Copy, Debug)]
pub enum Term {
    Var(usize),
    Int(i64),
}

impl Term {
    pub fn at(self, values: &[i64]) -> i64 {
        match self {
            Self::Var(var) => values[var],
            Self::Int(value) => value,
        }
    }
}

impl Display for Term {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Var(var) => write!(out, "v{var}"),
            Self::Int(value) => write!(out, "{value}"),
        }
    }
}

pub fn at(terms: &[Term], values: &[i64]) -> Vec<i64> {
    terms.iter().map(|term| term.at(values)).collect()
}

type Definition = Box<dyn Fn(&[i64]) -> bool>;

pub struct Case {
    pub random: Pcg64Mcg,
    domains: Vec<Vec<i64>>,
    unbounded: Vec<usize>,
    constraints: String,
    definitions: Vec<Definition>,
    /// Variables that a definition gives, so that brute force need not try their values.
    sums: Vec<(usize, Vec<(i64, Term)>)>,
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let random = Pcg64Mcg::seed_from_u64(seed);
        Self {
            random,
            domains: vec![],
            unbounded: vec![],
            constraints: String::new(),
            definitions: vec![],
            sums: vec![],
        }
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.random_range(0..items.len())]
    }

    pub fn var(&mut self, domain: impl IntoIterator<Item = i64>) -> Term {
        self.domains.push(domain.into_iter().collect());
        Term::Var(self.domains.len() - 1)
    }

    /// A `var int` that the constraints must keep among these values.
    pub fn unbounded(&mut self, values: impl IntoIterator<Item = i64>) -> Term {
        self.unbounded.push(self.domains.len());
        self.var(values)
    }

    /// An unbounded variable that the constraints must make equal to this sum.
    pub fn sum(&mut self, terms: Vec<(i64, Term)>) -> Term {
        self.sums.push((self.domains.len(), terms));
        self.unbounded([0])
    }

    /// A constant, a variable seen before, or a new one that may have holes.
    pub fn term(&mut self, min: i64, max: i64) -> Term {
        let fits = |var: &usize| {
            self.domains[*var].iter().all(|value| (min..=max).contains(value))
                && !self.unbounded.contains(var)
        };
        let old: Vec<usize> = (0..self.domains.len()).filter(fits).collect();
        let is_crowded = self.domains.iter().map(Vec::len).product::<usize>() > 1500;
        match self.random.random_range(0..if is_crowded { 2 } else { 8 }) {
            1 if !old.is_empty() => Term::Var(self.pick(&old)),
            0 | 1 => Term::Int(self.random.random_range(min..=max)),
            2..5 => self.var(min..=max),
            _ => {
                let values = (min..=max).map(|_| self.random.random_range(min..=max));
                let values: BTreeSet<i64> = values.collect();
                self.var(values)
            }
        }
    }

    pub fn terms(&mut self, len: usize, min: i64, max: i64) -> Vec<Term> {
        (0..len).map(|_| self.term(min, max)).collect()
    }

    pub fn ints(&mut self, len: usize, min: i64, max: i64) -> Vec<i64> {
        (0..len).map(|_| self.random.random_range(min..=max)).collect()
    }

    pub fn post(&mut self, call: String, definition: impl Fn(&[i64]) -> bool + 'static) {
        self.constraints += &format!("constraint {call};\n");
        self.definitions.push(Box::new(definition));
    }

    fn brute_force(&self) -> BTreeSet<Vec<i64>> {
        let mut values = vec![0; self.domains.len()];
        let mut found = BTreeSet::new();
        for mut code in 0..self.domains.iter().map(Vec::len).product() {
            for (value, domain) in values.iter_mut().zip(&self.domains) {
                (*value, code) = (domain[code % domain.len()], code / domain.len());
            }
            for (var, terms) in &self.sums {
                values[*var] = terms.iter().map(|(weight, term)| weight * term.at(&values)).sum();
            }
            if self.definitions.iter().all(|holds| holds(&values)) {
                found.insert(values.clone());
            }
        }
        found
    }

    fn text(&mut self, goal: &str) -> String {
        let mut text = String::new();
        for (var, domain) in self.domains.iter().enumerate() {
            let is_unbounded = self.unbounded.contains(&var);
            let kind = if is_unbounded { "int".into() } else { format!("{{{}}}", list(domain)) };
            text += &format!("var {kind}: v{var} :: output_var;\n");
        }
        let vars =
            list((0..self.domains.len()).filter(|_| self.random.random_bool(0.8)).map(Term::Var));
        let (var, value) = (self.pick(&VAR_CHOICES), self.pick(&VALUE_CHOICES));
        let search = format!(":: int_search([{vars}], {var}, {value}, complete)");
        let search = if self.random.random_bool(0.6) { &search } else { "" };
        format!("{text}{}solve {search} {goal};\n", self.constraints)
    }

    /// Compares all the solutions, and the best value of `objective`, with and without learning.
    /// Returns their number.
    pub fn verify(mut self, objective: Option<Term>) -> usize {
        let expected = self.brute_force();
        for learning in [Learning::Auto, Learning::Only] {
            self.compare(&expected, objective, &options(|options| options.learning = learning));
        }
        expected.len()
    }

    fn compare(&mut self, expected: &BTreeSet<Vec<i64>>, objective: Option<Term>, base: &Options) {
        let verdict =
            if expected.is_empty() { "=====UNSATISFIABLE=====\n" } else { "==========\n" };
        let text = self.text("satisfy");
        let output =
            run(&text, &options(|options| (options.all, options.learning) = (true, base.learning)));
        let mut found = solutions(&output);
        found.sort();
        assert!(
            found.iter().eq(expected) && output.ends_with(verdict),
            "{text}{output}{expected:?}"
        );
        for (goal, sign) in [("minimize", 1), ("maximize", -1)] {
            let Some(objective) = objective else { break };
            let text = self.text(&format!("{goal} {objective}"));
            let output = run(&text, base);
            let score = |values: &Vec<i64>| sign * objective.at(values);
            assert_eq!(
                solutions(&output).last().map(score),
                expected.iter().map(score).min(),
                "{text}"
            );
            assert!(output.ends_with(verdict), "{text}{output}");
        }
    }
}

/// Verifies `count` cases, which must not be mostly infeasible.
pub fn for_cases(count: u64, build: impl Fn(&mut Case) -> Option<Term>) {
    let is_feasible = |&seed: &u64| {
        let mut case = Case::new(seed);
        let objective = build(&mut case);
        case.verify(objective) > 0
    };
    assert!((0..count).filter(is_feasible).count() as u64 > count / 8);
}
