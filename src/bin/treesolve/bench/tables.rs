//! The results as text, in tables that are also Markdown.

use super::run::{Contender, Ending};
use super::summary::{Band, Estimate, Group};

/// With more densities than this, a row holds a whole band of them.
const MOST_LISTED_DENSITIES: usize = 4;

/// `in_bands` asks for the paper's split at density 0.5, however few the densities are.
pub(super) fn report(runs: &Group<'_>, in_bands: bool) -> String {
    let whole = runs.only(|run| !run.key.times_modules);
    let sections = [
        grid_table(&whole.only(|run| run.density.is_some()), in_bands),
        file_table(&whole.only(|run| run.density.is_none())),
        module_table(&runs.only(|run| run.key.times_modules)),
    ];
    sections.into_iter().flatten().map(|section| section + "\n").collect::<String>() + &tally(runs)
}

const COMPARISON: &str = "Mean time in milliseconds, and ratios of those means";

fn grid_table(runs: &Group<'_>, in_bands: bool) -> Option<String> {
    let contenders = runs.contenders();
    let (baseline, others) = contenders.split_first()?;
    let in_bands = in_bands || runs.by_density().len() > MOST_LISTED_DENSITIES;
    let mut rows = vec![comparison_header(["order", "density"], &contenders)];
    let orders = runs.by_order();
    for (order, group) in &orders {
        let parts: Vec<_> = if in_bands {
            Band::BOTH.map(|band| (band.label(), group.in_band(band))).into()
        } else {
            group.by_density().into_iter().map(|(d, part)| (d.to_string(), part)).collect()
        };
        for (density, part) in parts.into_iter().filter(|(_, part)| !part.0.is_empty()) {
            rows.push(comparison_row([order.to_string(), density], &part, &contenders));
        }
    }
    let has_means = in_bands && orders.len() > 1 && !others.is_empty();
    for band in Band::BOTH.into_iter().filter(|&b| has_means && !runs.in_band(b).0.is_empty()) {
        let mut row = vec!["mean".to_owned(), band.label()];
        row.resize(row.len() + contenders.len(), String::new());
        row.extend(others.iter().map(|other| {
            let ratios = orders.iter().filter_map(|(_, g)| g.in_band(band).ratio(baseline, other));
            figure(Estimate::mean(&ratios.collect::<Vec<_>>()))
        }));
        rows.push(row);
    }
    Some(layout(COMPARISON, &rows))
}

fn file_table(runs: &Group<'_>) -> Option<String> {
    let contenders = runs.contenders();
    contenders.first()?;
    let mut rows = vec![comparison_header(["file", "order"], &contenders)];
    rows.extend(runs.by_file().into_iter().map(|(file, group)| {
        comparison_row([file.to_owned(), group.0[0].order.to_string()], &group, &contenders)
    }));
    Some(layout(COMPARISON, &rows))
}

fn comparison_header(titles: [&str; 2], contenders: &[&Contender]) -> Vec<String> {
    let labels = contenders.iter().map(|contender| contender.label());
    let ratios = labels.clone().skip(1).map(|label| format!("{}/{label}", contenders[0].label()));
    titles.map(str::to_owned).into_iter().chain(labels).chain(ratios).collect()
}

fn comparison_row(names: [String; 2], runs: &Group<'_>, contenders: &[&Contender]) -> Vec<String> {
    let times = contenders.iter().map(|contender| whole_time(&runs.of(contender)));
    let ratios = contenders[1..].iter().map(|other| figure(runs.ratio(contenders[0], other)));
    names.into_iter().chain(times).chain(ratios).collect()
}

fn module_table(runs: &Group<'_>) -> Option<String> {
    runs.0.first()?;
    let titles = ["plug-in", "interface", "constraint", "graph", "interface share", "whole run"];
    let orders = runs.by_order().into_iter().map(|(order, group)| (order.to_string(), group));
    let files = runs.by_file().into_iter().map(|(file, group)| (file.to_owned(), group));
    let subject = if files.len() == 0 { "order" } else { "instance" };
    let mut rows = vec![[subject].into_iter().chain(titles).map(str::to_owned).collect()];
    for (name, group) in orders.chain(files) {
        for contender in group.contenders() {
            let runs = group.of(contender);
            let modules = [0, 1, 2].map(|module| runs.milliseconds(|run| run.modules[module]));
            let all = runs.milliseconds(|run| run.modules.iter().sum());
            let share = match (modules[0], all.filter(|all| all.value > 0.0)) {
                (Some(interface), Some(all)) => {
                    format!("{:.0}%", 1e2 * interface.value / all.value)
                }
                _ => figure(None),
            };
            let names = [name.clone(), contender.label()].into_iter();
            rows.push(names.chain(modules.map(figure)).chain([share, whole_time(&runs)]).collect());
        }
    }
    Some(layout("Mean time in milliseconds, by module", &rows))
}

fn whole_time(runs: &Group<'_>) -> String {
    let mean = runs.milliseconds(|run| run.seconds);
    match runs.count(Ending::Timeout) {
        0 if mean.is_none() && runs.count(Ending::Refused) > 0 => "refused".to_owned(),
        0 => figure(mean),
        timeouts => format!("{} ({timeouts} timed out)", figure(mean)),
    }
}

fn tally(runs: &Group<'_>) -> String {
    let [solved, infeasible, timeouts, refused] = Ending::ALL.map(|ending| runs.count(ending));
    let bounds = " A time-out leaves a bound (> or <), or no ratio (?).";
    format!(
        "Runs: {solved} solved and checked, {infeasible} infeasible, {timeouts} timed out, \
         {refused} refused.{}\n",
        if timeouts > 0 { bounds } else { "" }
    )
}

/// Three significant digits, or all those before the point.
fn figure(estimate: Option<Estimate>) -> String {
    let Some(Estimate { value, may_be_higher, may_be_lower }) = estimate else { return "-".into() };
    let decimals = if value > 0.0 { (2.0 - value.log10().floor()).clamp(0.0, 6.0) } else { 0.0 };
    let digits = format!("{value:.*}", decimals as usize);
    match (may_be_higher, may_be_lower) {
        (false, false) => digits,
        (true, false) => format!(">{digits}"),
        (false, true) => format!("<{digits}"),
        (true, true) => "?".to_owned(),
    }
}

/// The first row is the header.
fn layout(title: &str, rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<usize> = (0..rows[0].len()).filter_map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("| {cell:>width$} "));
        cells.collect::<String>() + "|\n"
    };
    let rule: String = widths.iter().map(|width| format!("|{}:", "-".repeat(width + 1))).collect();
    let body: String = rows[1..].iter().map(line).collect();
    format!("{title}\n\n{}{rule}|\n{body}", line(&rows[0]))
}
