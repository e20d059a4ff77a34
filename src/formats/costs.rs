//! Costs as files spell them: scaled, rounded, infinite or missing.

use num_bigint::BigInt;

use super::ReadOptions;
use super::error::{Place, Result, Shown, bail};
use super::words::{Fields, counted};
use crate::problem::{Cost, Objective, ParseCostError};

/// How R, pandas, spreadsheets and databases write a value that is not there.
const MISSING: [&str; 8] = ["NA", "NaN", "N/A", "#N/A", "<NA>", "NULL", "None", "\\N"];
/// Multiplying takes quadratic time.
const MOST_DIGITS_SCALED: usize = 400;
/// No smaller cost is the cause of an overflow.
const LARGE: u128 = 1 << 36;

pub(super) fn is_missing(word: &str) -> bool {
    MISSING.iter().any(|mark| word.eq_ignore_ascii_case(mark))
}

pub(super) fn is_infinite(word: &str) -> bool {
    let word = word.trim_start_matches(['+', '-', '−']);
    ["inf", "infinity", "∞"].iter().any(|mark| word.eq_ignore_ascii_case(mark))
}

#[derive(Clone, Copy, Debug)]
enum Missing {
    Skip,
    Costs(Cost),
}

#[derive(Debug, Default)]
pub(super) struct Costs {
    /// What every arc costs, under `--cost unit` or `--cost none`.
    pub(super) fixed: Option<Cost>,
    /// What an empty cost is, unless `--missing-cost` says.
    pub(super) of_empty: Cost,
    /// The cost of the largest magnitude, with its spelling, if it is large.
    pub(super) largest: Option<(u128, String)>,
    scale: Option<Exact>,
    missing: Option<Missing>,
    no_arc: Option<f64>,
    maximizes: bool,
    /// The first cost that was rounded, and how many were.
    rounded: Option<(String, u64)>,
    assumed: u64,
    skipped: u64,
    barred: u64,
}

impl Costs {
    pub(super) fn new(options: &ReadOptions) -> Result<Self> {
        let mut costs = Self { maximizes: maximizes_cost(options), ..Self::default() };
        costs.fixed = match options.cost_column.as_deref() {
            Some("unit") => Some(Cost::from(1)),
            Some("none") => Some(Cost::default()),
            _ => None,
        };
        if let Some(text) = &options.scale {
            costs.scale = Exact::parse(text).filter(|factor| factor.digits > BigInt::ZERO);
            if costs.scale.is_none() {
                bail!(at Place::Whole, "--scale {}: give a number above 0, such as 1000 or 1e-3", Shown(text));
            }
        }
        if let Some(text) = &options.no_arc {
            costs.no_arc = text.parse().ok().filter(|number: &f64| number.is_finite());
            if costs.no_arc.is_none() {
                bail!(at Place::Whole, "--no-arc {}: give a number, such as 0 or -1", Shown(text));
            }
        }
        costs.missing = match options.missing_cost.as_deref() {
            None => None,
            Some(text) if text.eq_ignore_ascii_case("skip") => Some(Missing::Skip),
            Some(text) => Some(Missing::Costs(costs.number(text).or_else(
                |_| bail!(at Place::Whole, "--missing-cost {}: give `skip` or a number", Shown(text)),
            )?)),
        };
        Ok(costs)
    }

    /// Whether the costs are other than the file states them.
    pub(super) fn are_changed(&self) -> bool {
        self.scale.is_some() || self.fixed.is_some()
    }

    pub(super) fn were_rounded(&self) -> bool {
        self.rounded.is_some()
    }

    /// What the options add is in the units of the answer.
    pub(super) fn end_of_input(&mut self) {
        self.scale = None;
        self.fixed = self.fixed.filter(|&cost| cost != Cost::default());
    }

    /// A cost, a prize or a length that must be a number.
    #[inline]
    pub(super) fn number(&mut self, word: &str) -> Result<Cost> {
        self.parse(word).or_else(|error| bail!("the cost {} is {error}", Shown(word)))
    }

    pub(super) fn scaled(&mut self, cost: Cost) -> Result<Cost> {
        if self.scale.is_some() { self.number(&cost.to_string()) } else { Ok(cost) }
    }

    /// The cost of an arc in a graph file, or `None` if there is no such arc.
    #[inline]
    pub(super) fn of_arc(&mut self, word: &str) -> Result<Option<Cost>> {
        if word.is_empty() && self.missing.is_none() {
            self.assumed += u64::from(self.fixed.is_none());
            return Ok(Some(self.of_empty));
        }
        if self.no_arc.is_some() && word.parse().ok() == self.no_arc {
            self.barred += 1;
            return Ok(None);
        }
        self.parse(word).map(Some).or_else(|error| self.of_other_word(word, error))
    }

    fn of_other_word(&mut self, word: &str, error: ParseCostError) -> Result<Option<Cost>> {
        if is_infinite(word) {
            if word.starts_with(['-', '−']) && !self.maximizes {
                bail!("the cost {} means no arc only under --maximize cost", Shown(word));
            }
            self.barred += 1;
            return Ok(None);
        }
        let is_absent = word.is_empty() || is_missing(word);
        match self.missing {
            Some(Missing::Skip) if is_absent => {
                self.skipped += 1;
                Ok(None)
            }
            Some(Missing::Costs(cost)) if is_absent => Ok(Some(cost)),
            _ if self.fixed.is_some() => Ok(self.fixed),
            _ if is_absent => bail!(
                "the cost {} is missing: give --missing-cost skip, or --missing-cost with a number",
                Shown(word)
            ),
            _ => bail!("the cost {} is {error}", Shown(word)),
        }
    }

    #[inline]
    fn parse(&mut self, word: &str) -> Result<Cost, ParseCostError> {
        let (cost, is_rounded) = match &self.scale {
            None => Cost::parse_rounding(word)?,
            Some(factor) => Exact::parse(word).ok_or(ParseCostError::Malformed)?.times(factor)?,
        };
        if is_rounded && self.fixed.is_none() {
            self.rounded.get_or_insert_with(|| (format!("{} to {cost}", Shown(word)), 0)).1 += 1;
        }
        let magnitude = cost.millionths().unsigned_abs();
        if magnitude > self.largest.as_ref().map_or(LARGE, |largest| largest.0) {
            self.largest = Some((magnitude, Shown(word).to_string()));
        }
        Ok(cost)
    }

    /// `has_costs` tells whether any arc costs something.
    pub(super) fn notes(&self, has_costs: bool) -> Vec<String> {
        let mut notes = Vec::new();
        if self.assumed > 0 && has_costs {
            let (cost, arcs) = (self.of_empty, counted(self.assumed, "arc"));
            notes.push(format!(
                "assumed the cost {cost} for {arcs} with none; --missing-cost takes `skip` or another number"
            ));
        }
        if self.skipped > 0 {
            notes.push(format!("skipped {} with no cost", counted(self.skipped, "arc")));
        }
        if self.barred > 0 {
            let marks = self.no_arc.map_or(String::new(), |number| format!(" or {number}"));
            notes.push(format!(
                "read {} of infinity{marks} as no arc",
                counted(self.barred, "cost")
            ));
        }
        if let Some((first, count)) = &self.rounded {
            let costs = counted(*count, "cost");
            notes.push(format!(
                "warning: {costs} rounded to 6 decimals, the first from {first}; --scale multiplies them first"
            ));
        }
        notes
    }
}

/// A graph file has no objective of its own, so the options tell.
fn maximizes_cost(options: &ReadOptions) -> bool {
    let says_so = |line: &str| {
        let words: Vec<_> = Fields::new(line).take(2).map(str::to_ascii_lowercase).collect();
        matches!(&words[..], [verb, what] if verb.starts_with("maximi") && what == "cost")
    };
    let is_stated = || options.statements.iter().flat_map(|text| text.lines()).any(says_so);
    options.objective.map_or_else(is_stated, |objective| objective == Objective::MaximizeCost)
}

/// A decimal number with all its digits.
#[derive(Debug)]
struct Exact {
    digits: BigInt,
    exponent: i64,
}

impl Exact {
    fn parse(text: &str) -> Option<Self> {
        if text.len() > MOST_DIGITS_SCALED || text.parse::<Cost>() == Err(ParseCostError::Malformed)
        {
            return None;
        }
        let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let exponent = exponent.parse::<i64>().ok()? - fraction.len() as i64;
        Some(Self { digits: [whole, fraction].concat().parse().ok()?, exponent })
    }

    fn times(self, other: &Self) -> Result<(Cost, bool), ParseCostError> {
        let (digits, exponent) = (self.digits * &other.digits, self.exponent + other.exponent);
        Cost::parse_rounding(&format!("{digits}e{exponent}"))
    }
}
