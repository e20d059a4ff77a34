//! The reading of expressions as variables and constants.

use rustc_hash::FxHashMap;

use super::expression::Expression;
use super::program::{Set, VarId, Variable};
use crate::engine::IntVar;

/// The variables so far.
#[derive(Default)]
pub(super) struct Operands {
    pub(super) variables: Vec<Variable>,
    constants: FxHashMap<i64, VarId>,
    /// Where the current item starts.
    pub(super) line: usize,
}

pub(super) type Read<T> = Result<T, String>;

fn mismatch<T>(wanted: &str, found: &Expression<'_>) -> Read<T> {
    Err(format!("expected {wanted}, found {}", found.describe()))
}

pub(super) fn each<T>(
    array: &Expression<'_>,
    read: impl FnMut(&Expression<'_>) -> Read<T>,
) -> Read<Vec<T>> {
    let Expression::Array(entries) = array else { return mismatch("an array", array) };
    entries.iter().map(read).collect()
}

pub(super) fn int(expression: &Expression<'_>) -> Read<i64> {
    match *expression {
        Expression::Int(value) => Ok(value),
        Expression::Bool(truth) => Ok(truth.into()),
        _ => mismatch("a constant", expression),
    }
}

/// A constant that a variable could equal.
fn value(expression: &Expression<'_>) -> Read<i64> {
    int(expression).and_then(representable)
}

fn representable(value: i64) -> Read<i64> {
    if value.unsigned_abs() < IntVar::LIMIT as u64 {
        Ok(value)
    } else {
        Err(Operands::too_large(value))
    }
}

pub(super) fn values(array: &Expression<'_>) -> Read<Vec<i64>> {
    each(array, value)
}

pub(super) fn set(expression: &Expression<'_>) -> Read<Set> {
    let Expression::Set(set) = expression else { return mismatch("a constant set", expression) };
    for range in set.iter() {
        let (min, max) = (*range.start(), *range.end());
        representable(if min <= -i64::MAX { 0 } else { min })?;
        representable(if max == i64::MAX { 0 } else { max })?;
    }
    Ok(set.clone())
}

impl Operands {
    pub(super) fn too_large(value: i64) -> String {
        format!("{value} is too large: the limit is ±{}", IntVar::LIMIT - 1)
    }

    pub(super) fn add(&mut self, domain: Set, auxiliary: bool) -> VarId {
        self.variables.push(Variable { line: self.line, domain, auxiliary });
        VarId::new(self.variables.len() - 1)
    }

    pub(super) fn var(&mut self, expression: &Expression<'_>) -> Read<VarId> {
        let value = match expression {
            Expression::Var(var) => return Ok(*var),
            Expression::Int(_) | Expression::Bool(_) => value(expression)?,
            _ => return mismatch("an integer or a Boolean", expression),
        };
        let known = self.constants.get(&value).copied();
        let var = known.unwrap_or_else(|| self.add([value..=value].into(), true));
        self.constants.insert(value, var);
        Ok(var)
    }

    pub(super) fn vars(&mut self, array: &Expression<'_>) -> Read<Vec<VarId>> {
        each(array, |entry| self.var(entry))
    }

    pub(super) fn boolean(&mut self, expression: &Expression<'_>) -> Read<VarId> {
        let var = self.var(expression)?;
        let fits = self.variables[var].domain.iter().all(|r| *r.start() >= 0 && *r.end() <= 1);
        if fits { Ok(var) } else { Err("expected a Boolean, found an integer".into()) }
    }

    pub(super) fn booleans(&mut self, array: &Expression<'_>) -> Read<Vec<VarId>> {
        each(array, |entry| self.boolean(entry))
    }
}
