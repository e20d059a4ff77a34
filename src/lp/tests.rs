//! The factors against their matrix, and programs against brute force, duality and HiGHS.

use super::factors::Factors;
use super::sparse::{Entry, Lines};
use super::{Column, Program, Row, RowKey};
use crate::random::Random;

#[test]
fn the_factors_solve_both_ways_through_changes() {
    let (random, mut regular) = (&mut Random::new(1), 0);
    for case in 0..300 {
        let order = 1 + case % 60;
        let density = [0.02, 0.1, 0.6][case % 3];
        let mut column = |own: usize| -> Vec<Entry> {
            let entry = |index| {
                (index == own || random.chance(density))
                    .then(|| Entry { index, value: random.fraction() + 0.5 })
            };
            (0..order).filter_map(entry).collect()
        };
        let (mut matrix, mut lines) =
            (Vec::from_iter((0..order).map(&mut column)), Lines::default());
        if case % 10 == 9 && order > 1 {
            matrix[0] = matrix[1].clone();
        }
        matrix.iter().for_each(|column| lines.push_line(column.iter().copied()));
        let Ok(mut factors) = Factors::new(&lines) else {
            assert_eq!(case % 10, 9);
            continue;
        };
        regular += 1;
        for position in (0..order).take(5) {
            let (new, mut given, mut solved) =
                (column(position), vec![0.0; order], vec![0.0; order]);
            new.iter().for_each(|entry| given[entry.index] = entry.value);
            let mut rest = given.clone();
            factors.solve_transposed(&mut given.clone(), &mut solved);
            for (column, wanted) in matrix.iter().zip(&given) {
                let sum: f64 = column.iter().map(|entry| entry.value * solved[entry.index]).sum();
                assert!((sum - wanted).abs() < 1e-6, "case {case}");
            }
            factors.solve(&mut given, &mut solved);
            for (column, factor) in matrix.iter().zip(&solved) {
                column.iter().for_each(|entry| rest[entry.index] -= factor * entry.value);
            }
            assert!(rest.iter().all(|rest| rest.abs() < 1e-6), "case {case}");
            if solved[position].abs() > 0.01 {
                let others = solved.iter().enumerate().filter(|other| other.0 != position);
                let others: Vec<_> = others.map(|(index, &value)| Entry { index, value }).collect();
                factors.replace(position, solved[position], &others);
                matrix[position] = new;
            }
        }
    }
    assert_eq!(regular, 270);
}

/// Groups of equal size, with rows that one choice nearly keeps to.
struct Case {
    width: usize,
    costs: Vec<i64>,
    rows: Vec<Row>,
}

impl Case {
    fn new(random: &mut Random, groups: usize, width: usize, rows: usize) -> Self {
        // Near the largest costs, multipliers are cut short: the bound holds, but may be weak.
        let large = if groups * width <= 20 && rows == 4 { 1 << 45 } else { 1 << 28 };
        let (scale, spread) = [(1, 1), (1, 3), (1, 1000), (large, 1000)][random.index(4)];
        let costs = (0..groups * width)
            .map(|_| scale * (random.below(spread) as i64 - spread as i64 / 3))
            .collect();
        let kept: Vec<usize> =
            (0..groups).map(|group| group * width + random.index(width)).collect();
        let row = |_| {
            let (density, largest) = ([0.1, 0.5, 0.9][random.index(3)], [1, 5][random.index(2)]);
            let entry = |column| {
                random
                    .chance(density)
                    .then(|| (Column::new(column), random.below(largest + 1) as i32 * 2 - 1))
            };
            let entries: Vec<_> = (0..groups * width).filter_map(entry).collect();
            let sum = sum(&entries, &kept) + i64::from(random.chance(0.1));
            let (least, most) =
                [(sum, sum), (sum, i64::MAX), (i64::MIN, sum), (sum - 2, sum)][random.index(4)];
            Row { entries, least, most }
        };
        Self { width, costs, rows: (0..rows).map(row).collect() }
    }

    fn program(&self) -> Program {
        Program::new(self.costs.chunks(self.width).map(|group| group.iter().copied()))
    }

    fn most(&self) -> i64 {
        self.costs.chunks(self.width).filter_map(|group| group.iter().max()).sum()
    }

    fn choices(&self) -> impl Iterator<Item = Vec<usize>> {
        let groups = self.costs.len() / self.width;
        let pick = move |code: usize, group: usize| {
            group * self.width + code / self.width.pow(group as u32) % self.width
        };
        (0..self.width.pow(groups as u32))
            .map(move |code| (0..groups).map(|group| pick(code, group)).collect())
    }
}

fn sum(entries: &[(Column, i32)], chosen: &[usize]) -> i64 {
    entries
        .iter()
        .filter(|entry| chosen.contains(&entry.0.index()))
        .map(|entry| i64::from(entry.1))
        .sum()
}

fn solve(program: &mut Program, most: i64) {
    let is_solved = |_| {
        program.solve(most, 0.0, 10_000)
            && (program.bound().least_cost() > most.into() || program.wake_rows(9) == 0)
    };
    assert!((0..10_000).any(is_solved));
}

#[test]
fn the_bound_spares_every_choice_as_columns_and_rows_come_and_go() {
    let (random, mut refuted) = (&mut Random::new(2), 0);
    for seed in 0..400 {
        let case = Case::new(random, 1 + seed % 5, 1 + seed / 5 % 4, 4);
        let mut program = case.program();
        program.add_row(&case.rows[0]);
        program.add_cut(&case.rows[1]);
        for _ in 0..8 {
            (0..case.costs.len())
                .for_each(|column| program.set_open(Column::new(column), random.chance(0.85)));
            let local: Vec<RowKey> = (2..4).filter(|_| random.chance(0.5)).map(RowKey).collect();
            program.set_local_rows(&local, |key| case.rows[key.0].clone());
            let most = case.most() - random.below(3) as i64;
            solve(&mut program, most);
            let rows = || {
                [0, 1].into_iter().chain(local.iter().map(|key| key.0)).map(|row| &case.rows[row])
            };
            refuted += usize::from(program.bound().least_cost() > most.into());
            for chosen in case
                .choices()
                .filter(|chosen| chosen.iter().all(|&c| program.is_open(Column::new(c))))
            {
                if rows().all(|row| (row.least..=row.most).contains(&sum(&row.entries, &chosen))) {
                    let cost: i64 = chosen.iter().map(|&column| case.costs[column]).sum();
                    assert!(program.bound().least_cost() <= cost.into(), "seed {seed}");
                    assert!(
                        !chosen
                            .iter()
                            .copied()
                            .map(Column::new)
                            .any(program.bound().rules_out(cost)),
                        "seed {seed}"
                    );
                }
            }
        }
    }
    assert!(refuted > 500);
}

/// Programs too wide for one core, each solved, with its objective unless it has no solution.
fn solved_cases(count: usize) -> impl Iterator<Item = (Case, Program, Option<f64>)> {
    let mut random = Random::new(3);
    (0..count).map(move |seed| {
        let case = Case::new(&mut random, 11 + seed % 12, [2, 5, 60][seed % 3], 2 + seed % 31);
        let mut program = case.program();
        case.rows.iter().for_each(|row| program.add_row(row));
        solve(&mut program, case.most());
        let objective =
            (program.bound().least_cost() <= case.most().into()).then(|| program.objective());
        (case, program, objective)
    })
}

fn tolerance(case: &Case) -> f64 {
    0.03 + 1e-5 * case.costs.iter().map(|cost| cost.abs()).max().unwrap() as f64
}

/// A solution whose cost meets a bound is optimal.
#[test]
fn the_solution_keeps_to_the_rows_and_meets_the_bound() {
    let mut feasible = 0;
    for (seed, (case, program, objective)) in solved_cases(200).enumerate() {
        let Some(objective) = objective else { continue };
        feasible += 1;
        let total = |term: &dyn Fn(Column) -> f64| {
            program.support().iter().map(|&(c, share)| term(c) * share).sum::<f64>()
        };
        for group in 0..case.costs.len() / case.width {
            assert!(
                (total(&|c| f64::from(c.index() / case.width == group)) - 1.0).abs() < 1e-5,
                "seed {seed}"
            );
        }
        for row in &case.rows {
            let sum = total(&|column| sum(&row.entries, &[column.index()]) as f64);
            assert!(row.least as f64 - 1e-2 < sum && sum < row.most as f64 + 1e-2, "seed {seed}");
        }
        assert!(
            (total(&|column| case.costs[column] as f64) - objective).abs() < tolerance(&case),
            "seed {seed}"
        );
        assert!(program.bound().least_cost() as f64 > objective - tolerance(&case), "seed {seed}");
    }
    assert!((100..200).contains(&feasible));
}

#[test]
#[ignore = "needs SciPy in target/python, which .ci/run installs"]
fn the_objective_is_that_of_highs() {
    const SCRIPT: &str = "
import json, sys
import numpy as np
from scipy.optimize import LinearConstraint, milp
for width, costs, rows, least, most in json.load(open(sys.argv[1])):
    scale = max(map(abs, costs)) or 1
    groups = np.kron(np.eye(len(costs) // width), np.ones(width))
    limits = [LinearConstraint(groups, 1, 1), LinearConstraint(rows, least, most)]
    result = milp(np.array(costs) / scale, constraints=limits)
    print(result.fun * scale if result.success else 'none')";
    let cases: Vec<_> = solved_cases(200).collect();
    let written = cases.iter().map(|(case, ..)| {
        let dense = |row: &Row| {
            (0..case.costs.len()).map(|column| sum(&row.entries, &[column])).collect::<Vec<_>>()
        };
        let ends = |end: fn(&Row) -> i64| {
            case.rows.iter().map(|row| end(row).clamp(-9999, 9999)).collect::<Vec<_>>()
        };
        let rows: Vec<_> = case.rows.iter().map(dense).collect();
        serde_json::json!([
            case.width,
            case.costs,
            rows,
            ends(|row| row.least),
            ends(|row| row.most)
        ])
    });
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, serde_json::Value::from_iter(written).to_string()).unwrap();
    let python = concat!(env!("CARGO_MANIFEST_DIR"), "/target/python/bin/python");
    let output =
        std::process::Command::new(python).args(["-c", SCRIPT]).arg(file.path()).output().unwrap();
    let answers: Vec<Option<f64>> =
        str::from_utf8(&output.stdout).unwrap().lines().map(|line| line.parse().ok()).collect();
    assert_eq!(answers.len(), cases.len(), "{}", String::from_utf8_lossy(&output.stderr));
    for (seed, ((case, _, ours), theirs)) in cases.iter().zip(answers).enumerate() {
        assert_eq!(ours.is_some(), theirs.is_some(), "seed {seed}");
        assert!(
            ours.zip(theirs).is_none_or(|(a, b)| (a - b).abs() < tolerance(case)),
            "seed {seed}"
        );
    }
}
