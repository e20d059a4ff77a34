//! The items of a FlatZinc file.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::annotations::Strategy;
use super::builtins::decode;
use super::expression::{Expression, Reader};
use super::lexer::{Lexer, Token};
use super::operands::Operands;
use super::program::{Constraint, Objective, Output, Set, VarId, set_contains};
use super::{ParseError, Program};
use crate::engine::IntVar;

const NO_FLOATS: &str = "float variables are not supported";
const NO_SETS: &str = "set variables are not supported in FlatZinc; \
    `minizinc --solver treesolve` turns them into Booleans";

impl Program {
    /// Reads FlatZinc. Annotations may nest 200 deep.
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        let reader = Reader { lexer: Lexer::new(text)?, names: FxHashMap::default() };
        let mut parser = Parser { reader, operands: Operands::default(), program: Self::default() };
        while !parser.item()? {}
        if parser.reader.lexer.next != Token::End {
            return Err(parser.reader.lexer.expected("the end of the file after the solve item"));
        }
        Ok(Self { variables: parser.operands.variables, ..parser.program })
    }
}

#[derive(Clone)]
enum Type {
    Bool,
    Int(Option<Set>),
    Float,
    Set,
}

struct Parser<'a> {
    reader: Reader<'a>,
    operands: Operands,
    program: Program,
}

impl<'a> Parser<'a> {
    fn lexer(&mut self) -> &mut Lexer<'a> {
        &mut self.reader.lexer
    }

    /// Reads an item, and says whether it was the solve item.
    fn item(&mut self) -> Result<bool, ParseError> {
        self.operands.line = self.lexer().line;
        let is_last = self.lexer().accept("solve")?;
        if is_last {
            self.solve()?;
        } else if self.lexer().accept("constraint")? {
            self.constraint()?;
        } else if self.lexer().accept("predicate")? {
            self.skip_predicate()?;
        } else if self.lexer().next == Token::End {
            return Err(self.lexer().error("the file ends without a solve item"));
        } else {
            self.declaration()?;
        }
        Ok(is_last)
    }

    fn error(&self, name: &str, cause: impl std::fmt::Display) -> ParseError {
        ParseError { line: self.operands.line, cause: format!("`{name}`: {cause}") }
    }

    fn skip_predicate(&mut self) -> Result<(), ParseError> {
        let lexer = self.lexer();
        lexer.name("the name of a predicate")?;
        lexer.expect("(")?;
        while !matches!(lexer.next, Token::Word(")" | ";") | Token::End) {
            lexer.advance()?;
        }
        lexer.expect(")")?;
        lexer.expect(";")
    }

    fn constraint(&mut self) -> Result<(), ParseError> {
        let name = self.lexer().name("the name of a predicate")?;
        let reader = &mut self.reader;
        let call = reader.arguments().and_then(|arguments| {
            let annotations = reader.annotations()?;
            reader.lexer.expect(";").map(|()| (arguments, annotations))
        });
        let (arguments, annotations) =
            call.map_err(|error| ParseError { line: error.line, ..self.error(name, error.cause) })?;
        let constraint = decode(name, &arguments, &annotations, &mut self.operands);
        let constraint = constraint.map_err(|cause| self.error(name, cause))?;
        self.program.constraints.push((self.operands.line, constraint));
        Ok(())
    }

    fn solve(&mut self) -> Result<(), ParseError> {
        let annotations = self.reader.annotations()?;
        let strategy = Strategy::read(&annotations, &mut self.operands);
        self.program.strategy = strategy.map_err(|(name, cause)| self.error(name, cause))?;
        let maximize = self.lexer().accept("maximize")?;
        if maximize || self.lexer().accept("minimize")? {
            let objective = self.reader.expression()?;
            let var = self.operands.var(&objective).map_err(|cause| self.error("solve", cause))?;
            self.program.objective = Some(Objective { var, maximize });
        } else if !self.lexer().accept("satisfy")? {
            return Err(self.lexer().expected("`satisfy`, `minimize` or `maximize`"));
        }
        self.lexer().expect(";")
    }

    fn declaration(&mut self) -> Result<(), ParseError> {
        let len = self.array_len()?;
        let is_var = self.lexer().accept("var")?;
        let kind = self.kind()?;
        self.lexer().expect(":")?;
        let name = self.lexer().name("a name")?;
        let annotations = self.reader.annotations()?;
        let given = if self.lexer().accept("=")? { Some(self.reader.expression()?) } else { None };
        self.lexer().expect(";")?;

        let value = match given {
            _ if self.reader.names.contains_key(name) => Err("declared twice".into()),
            _ if is_var && len != Some(0) && matches!(kind, Type::Float) => Err(NO_FLOATS.into()),
            _ if is_var && len != Some(0) && matches!(kind, Type::Set) => Err(NO_SETS.into()),
            Some(value) => self.conform(&value, &kind, len, is_var).map(|()| value),
            None if is_var && len.is_none() => {
                self.new_var(&kind, &annotations).map(Expression::Var)
            }
            None => Err("needs a value".into()),
        };
        let value = value.map_err(|cause: String| self.error(name, cause))?;
        self.note_output(name, &kind, &value, &annotations)
            .map_err(|cause| self.error(name, cause))?;
        self.reader.names.insert(name, value);
        Ok(())
    }

    fn array_len(&mut self) -> Result<Option<i64>, ParseError> {
        let lexer = self.lexer();
        if !lexer.accept("array")? {
            return Ok(None);
        }
        lexer.expect("[")?;
        if lexer.int()? != 1 {
            return Err(lexer.error("the indices of an array start at 1"));
        }
        lexer.expect("..")?;
        let len = lexer.int()?;
        lexer.expect("]")?;
        lexer.expect("of").map(|()| Some(len))
    }

    fn kind(&mut self) -> Result<Type, ParseError> {
        let is_set = self.lexer().accept("set")?;
        if is_set {
            self.lexer().expect("of")?;
        }
        let unknown = self.lexer().next;
        let kind = match self.reader.expression()? {
            Expression::Call("bool", _) => Type::Bool,
            Expression::Call("int", _) => Type::Int(None),
            Expression::Set(domain) => Type::Int(Some(domain)),
            Expression::Call("float", _) | Expression::Opaque => Type::Float,
            _ => {
                return Err(self
                    .lexer()
                    .error(format!("expected an item or a type, found {unknown}")));
            }
        };
        Ok(if is_set { Type::Set } else { kind })
    }

    fn new_var(&mut self, kind: &Type, annotations: &[Expression<'_>]) -> Result<VarId, String> {
        let domain = match kind {
            Type::Bool => [0..=1].into(),
            Type::Int(Some(domain)) => domain.clone(),
            _ => [i64::MIN..=i64::MAX].into(),
        };
        let is_outside =
            |r: &&RangeInclusive<i64>| *r.start() >= IntVar::LIMIT || *r.end() <= -IntVar::LIMIT;
        if let Some(range) = domain.iter().filter(|range| !range.is_empty()).find(is_outside) {
            return Err(Operands::too_large(*range.start()));
        }
        let auxiliary = annotations.iter().any(|annotation| {
            matches!(annotation, Expression::Call("var_is_introduced" | "is_defined_var", _))
        });
        Ok(self.operands.add(domain, auxiliary))
    }

    /// Holds a given value to its declared type.
    fn conform(
        &mut self,
        value: &Expression<'_>,
        kind: &Type,
        len: Option<i64>,
        is_var: bool,
    ) -> Result<(), String> {
        let entries = match (value, len) {
            (Expression::Array(entries), Some(len)) if entries.len() as i64 == len => entries,
            (_, Some(len)) => return Err(format!("needs an array of {len} entries")),
            (_, None) => std::slice::from_ref(value),
        };
        for entry in entries {
            match (kind, entry) {
                (Type::Bool, Expression::Bool(_))
                | (Type::Int(None), Expression::Int(_))
                | (Type::Float, Expression::Float(_) | Expression::Int(_))
                | (Type::Set, Expression::Set(_) | Expression::Opaque) => {}
                (Type::Int(Some(set)), Expression::Int(value)) if set_contains(set, *value) => {}
                (Type::Int(None), Expression::Var(_)) if is_var => {}
                (Type::Bool, Expression::Var(var)) if is_var => self.confine(*var, &[0..=1].into()),
                (Type::Int(Some(set)), Expression::Var(_) | Expression::Int(_)) if is_var => {
                    let var = self.operands.var(entry)?;
                    self.confine(var, set);
                }
                _ => return Err(format!("its type does not allow {}", entry.describe())),
            }
        }
        Ok(())
    }

    fn confine(&mut self, var: VarId, set: &Set) {
        if self.operands.variables[var].domain != *set {
            let member = Constraint::Member { var, set: set.clone(), holds: None };
            self.program.constraints.push((self.operands.line, member));
        }
    }

    fn note_output(
        &mut self,
        name: &str,
        kind: &Type,
        value: &Expression<'_>,
        annotations: &[Expression<'_>],
    ) -> Result<(), String> {
        for annotation in annotations {
            let (dimensions, vars) = match annotation {
                Expression::Call("output_var", _) => (Vec::new(), vec![self.operands.var(value)?]),
                Expression::Call("output_array", arguments) => {
                    let vars = self.operands.vars(value)?;
                    let dimensions = dimensions(arguments, vars.len());
                    (dimensions.ok_or("the ranges of `output_array` do not fit the array")?, vars)
                }
                _ => continue,
            };
            let is_bool = matches!(kind, Type::Bool);
            self.program.outputs.push(Output { name: name.into(), is_bool, dimensions, vars });
        }
        Ok(())
    }
}

/// The index sets in the arguments of `output_array`, if they span `len` entries.
fn dimensions(arguments: &[Expression<'_>], len: usize) -> Option<Vec<RangeInclusive<i64>>> {
    let [Expression::Array(sets)] = arguments else { return None };
    let range = |set: &Expression<'_>| match set {
        Expression::Set(set) if set.len() <= 1 => {
            Some(set.first().cloned().unwrap_or(RangeInclusive::new(1, 0)))
        }
        _ => None,
    };
    let ranges: Vec<_> = sets.iter().map(range).collect::<Option<_>>()?;
    let entries =
        ranges.iter().try_fold(1usize, |all, range| all.checked_mul(range.size_hint().1?));
    (!ranges.is_empty() && entries == Some(len)).then_some(ranges)
}
