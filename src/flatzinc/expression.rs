//! Expressions, with their names resolved.

use std::ops::RangeInclusive;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ParseError;
use super::lexer::{Lexer, Token};
use super::program::{Set, VarId};

/// Only annotations nest. This limit bounds the recursion of everything that reads them.
const MAX_NESTING: usize = 200;

#[derive(Clone, Debug)]
pub(super) enum Expression<'a> {
    Bool(bool),
    Int(i64),
    Float(f64),
    /// Floats and strings beyond a single number, which only annotations may hold.
    Opaque,
    Set(Set),
    Var(VarId),
    Array(Rc<[Expression<'a>]>),
    /// An annotation; a bare name has no arguments.
    Call(&'a str, Vec<Expression<'a>>),
}

impl Expression<'_> {
    /// For a message that says what was found.
    pub(super) fn describe(&self) -> String {
        match self {
            Self::Bool(value) => format!("`{value}`"),
            Self::Int(value) => format!("`{value}`"),
            Self::Float(_) => "a float, and floats are not supported".into(),
            Self::Opaque => "a string or a set of floats".into(),
            Self::Set(_) => "a set".into(),
            Self::Var(_) => "a variable".into(),
            Self::Array(_) => "an array".into(),
            Self::Call(name, _) => format!("the undeclared name `{name}`"),
        }
    }
}

pub(super) struct Reader<'a> {
    pub(super) lexer: Lexer<'a>,
    pub(super) names: FxHashMap<&'a str, Expression<'a>>,
}

impl<'a> Reader<'a> {
    pub(super) fn expression(&mut self) -> Result<Expression<'a>, ParseError> {
        self.nested(0)
    }

    /// A list in parentheses.
    pub(super) fn arguments(&mut self) -> Result<Vec<Expression<'a>>, ParseError> {
        self.lexer.expect("(")?;
        self.list(")", 0)
    }

    pub(super) fn annotations(&mut self) -> Result<Vec<Expression<'a>>, ParseError> {
        let mut annotations = Vec::new();
        while self.lexer.accept("::")? {
            annotations.push(self.expression()?);
        }
        Ok(annotations)
    }

    fn nested(&mut self, depth: usize) -> Result<Expression<'a>, ParseError> {
        if depth > MAX_NESTING {
            return Err(self
                .lexer
                .error(format!("an expression nests more than {MAX_NESTING} deep")));
        }
        let token = self.lexer.next;
        match token {
            Token::Word("[" | "{" | "true" | "false")
            | Token::Int(_)
            | Token::Float(_)
            | Token::Text => {
                self.lexer.advance()?;
            }
            _ => return self.named(depth),
        }
        Ok(match token {
            Token::Word("[") => Expression::Array(self.list("]", depth)?.into()),
            Token::Word("{") => self.set(depth)?,
            Token::Word(truth) => Expression::Bool(truth == "true"),
            Token::Int(min) if self.lexer.accept("..")? => {
                Expression::Set([min..=self.lexer.int()?].into())
            }
            Token::Int(value) => Expression::Int(value),
            Token::Float(_) if self.lexer.accept("..")? => {
                self.nested(depth + 1)?;
                Expression::Opaque
            }
            Token::Float(value) => Expression::Float(value),
            Token::Text | Token::End => Expression::Opaque,
        })
    }

    fn named(&mut self, depth: usize) -> Result<Expression<'a>, ParseError> {
        let name = self.lexer.name("an expression")?;
        if self.lexer.accept("(")? {
            return Ok(Expression::Call(name, self.list(")", depth)?));
        }
        let value = self.names.get(name).cloned().unwrap_or(Expression::Call(name, Vec::new()));
        if !self.lexer.accept("[")? {
            return Ok(value);
        }
        let index = self.lexer.int()?;
        let entry = match &value {
            Expression::Array(entries) if index > 0 => entries.get(index as usize - 1).cloned(),
            _ => None,
        };
        let entry =
            entry.ok_or_else(|| self.lexer.error(format!("there is no `{name}[{index}]`")))?;
        self.lexer.expect("]").map(|()| entry)
    }

    fn list(&mut self, close: &str, depth: usize) -> Result<Vec<Expression<'a>>, ParseError> {
        let mut items = Vec::new();
        while !self.lexer.accept(close)? {
            items.push(self.nested(depth + 1)?);
            if !self.lexer.accept(",")? && self.lexer.next != Token::Word(close) {
                return Err(self.lexer.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    fn set(&mut self, depth: usize) -> Result<Expression<'a>, ParseError> {
        let mut values = Vec::new();
        for item in self.list("}", depth)? {
            match item {
                Expression::Int(value) => values.push(value),
                Expression::Float(_) => return Ok(Expression::Opaque),
                other => return Err(self.lexer.error(format!("a set holds {}", other.describe()))),
            }
        }
        values.sort_unstable();
        let runs = values.chunk_by(|a, b| a.abs_diff(*b) <= 1);
        Ok(Expression::Set(
            runs.map(|run| RangeInclusive::new(run[0], run[run.len() - 1])).collect(),
        ))
    }
}
