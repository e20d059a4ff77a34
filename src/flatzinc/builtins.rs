//! From the name and the arguments of a predicate to a [`Constraint`].

use super::expression::Expression;
use super::operands::{Operands, Read, each, int, set, values};
use super::program::{
    Constraint, Cost, Cumulative, Filtering, Linear, Operation, Partition, Subgraph, Subtree, VarId,
};
use crate::constraints::integer::Relation;
use crate::engine::{IntVar, Model};

/// Hands out the arguments of one call, from left to right.
struct Call<'c, 'a> {
    arguments: std::slice::Iter<'c, Expression<'a>>,
    operands: &'c mut Operands,
    reified: bool,
    filtering: Option<Filtering>,
}

pub(super) fn decode(
    name: &str,
    arguments: &[Expression<'_>],
    annotations: &[Expression<'_>],
    operands: &mut Operands,
) -> Read<Constraint> {
    let filtering = annotations.iter().find_map(|annotation| match annotation {
        Expression::Call("value_propagation", _) => Some(Filtering::Values),
        Expression::Call("bounds" | "bounds_propagation", _) => Some(Filtering::Bounds),
        Expression::Call("domain" | "domain_propagation", _) => Some(Filtering::Domain),
        _ => None,
    });
    let base = name.strip_suffix("_reif");
    let mut call =
        Call { arguments: arguments.iter(), operands, reified: base.is_some(), filtering };
    let constraint = match call.reifiable(base.unwrap_or(name))? {
        Some(constraint) => constraint,
        None => call.plain(name)?,
    };
    match call.arguments.len() {
        0 => Ok(constraint),
        extra => Err(format!(
            "expected {} arguments, found {}",
            arguments.len() - extra,
            arguments.len()
        )),
    }
}

impl<'c, 'a> Call<'c, 'a> {
    fn reifiable(&mut self, name: &str) -> Read<Option<Constraint>> {
        Ok(Some(match name {
            "int_eq" | "bool_eq" | "bool2int" => self.comparison(Relation::Eq)?,
            "int_ne" | "bool_ne" | "bool_not" => self.comparison(Relation::Ne)?,
            "int_le" | "bool_le" => self.comparison(Relation::Le)?,
            "int_lt" | "bool_lt" => self.comparison(Relation::Lt)?,
            "int_ge" | "bool_ge" => self.comparison(Relation::Ge)?,
            "int_gt" | "bool_gt" => self.comparison(Relation::Gt)?,
            "int_lin_eq" | "bool_lin_eq" => self.weighted_sum(Relation::Eq)?,
            "int_lin_ne" | "bool_lin_ne" => self.weighted_sum(Relation::Ne)?,
            "int_lin_le" | "bool_lin_le" => self.weighted_sum(Relation::Le)?,
            "int_lin_lt" | "bool_lin_lt" => self.weighted_sum(Relation::Lt)?,
            "bool_xor" => {
                self.reified |= self.arguments.len() == 3;
                self.comparison(Relation::Ne)?
            }
            "set_in" => Constraint::Member {
                var: self.var()?,
                set: set(self.next()?)?,
                holds: self.holds()?,
            },
            "bool_clause" => Constraint::Clause {
                positive: self.booleans()?,
                negative: self.booleans()?,
                holds: self.holds()?,
            },
            _ => return Ok(None),
        }))
    }

    fn plain(&mut self, name: &str) -> Read<Constraint> {
        Ok(match name {
            "int_plus" => {
                let terms = vec![(1, self.var()?), (1, self.var()?)];
                self.linear(terms, Relation::Eq)?
            }
            "int_times" => self.arithmetic(Operation::Times)?,
            "int_div" => self.arithmetic(Operation::Divide)?,
            "int_mod" => self.arithmetic(Operation::Remainder)?,
            "int_pow" | "int_pow_fixed" => self.arithmetic(Operation::Power)?,
            "int_abs" => Constraint::Abs { x: self.var()?, result: self.var()? },
            "int_max" | "int_min" => Constraint::Extremum {
                largest: name == "int_max",
                vars: vec![self.var()?, self.var()?],
                result: self.var()?,
            },
            "array_int_maximum" | "array_int_minimum" => Constraint::Extremum {
                largest: name == "array_int_maximum",
                result: self.var()?,
                vars: self.vars()?,
            },
            "bool_and" | "array_bool_and" => {
                Constraint::Conjunction { vars: self.junction(name)?, holds: self.boolean()? }
            }
            "bool_or" | "array_bool_or" => Constraint::Clause {
                positive: self.junction(name)?,
                negative: Vec::new(),
                holds: Some(self.boolean()?),
            },
            "array_bool_xor" => Constraint::Xor(self.booleans()?),
            "array_int_element" | "array_bool_element" => Constraint::Element {
                index: self.var()?,
                entries: values(self.next()?)?,
                result: self.var()?,
            },
            "array_var_int_element" | "array_var_bool_element" => Constraint::ElementVar {
                index: self.var()?,
                entries: self.vars()?,
                result: self.var()?,
            },
            "fzn_all_different_int" | "all_different_int" => {
                Constraint::AllDifferent { vars: self.vars()?, filtering: self.filtering }
            }
            "treesolve_table" => self.table()?,
            "treesolve_circuit" => Constraint::Circuit(self.vars()?),
            "treesolve_subcircuit" => Constraint::Subcircuit(self.vars()?),
            "treesolve_inverse" => Constraint::Inverse([self.numbered()?, self.numbered()?]),
            "treesolve_disjunctive" => {
                let starts = self.vars()?;
                Constraint::Disjunctive { durations: self.as_many(&starts)?, starts }
            }
            "treesolve_cumulative" => {
                let starts = self.vars()?;
                let (durations, usages) = (self.as_many(&starts)?, self.as_many(&starts)?);
                let capacity = self.var()?;
                Constraint::Cumulative(Box::new(Cumulative { starts, durations, usages, capacity }))
            }
            "treesolve_connected" | "treesolve_reachable" | "treesolve_dreachable" => {
                Constraint::Reachable(Box::new(self.subgraph(name)?))
            }
            "treesolve_dag" => Constraint::Dag(Box::new(self.subgraph(name)?)),
            "treesolve_tree_partition" => self.partition(false)?,
            "treesolve_weighted_tree_partition" => self.partition(true)?,
            "treesolve_tree"
            | "treesolve_dtree"
            | "treesolve_path"
            | "treesolve_dpath"
            | "treesolve_steiner"
            | "treesolve_dsteiner"
            | "treesolve_bounded_path"
            | "treesolve_bounded_dpath" => self.subtree(name)?,
            _ if name.contains("float") => return Err("floats are not supported".into()),
            _ => return Err("this predicate is not supported".into()),
        })
    }

    fn next(&mut self) -> Read<&'c Expression<'a>> {
        self.arguments.next().ok_or_else(|| "too few arguments".into())
    }

    fn var(&mut self) -> Read<VarId> {
        self.next().and_then(|argument| self.operands.var(argument))
    }

    fn vars(&mut self) -> Read<Vec<VarId>> {
        self.next().and_then(|argument| self.operands.vars(argument))
    }

    fn boolean(&mut self) -> Read<VarId> {
        self.next().and_then(|argument| self.operands.boolean(argument))
    }

    fn booleans(&mut self) -> Read<Vec<VarId>> {
        self.next().and_then(|argument| self.operands.booleans(argument))
    }

    fn holds(&mut self) -> Read<Option<VarId>> {
        self.reified.then(|| self.boolean()).transpose()
    }

    fn junction(&mut self, name: &str) -> Read<Vec<VarId>> {
        if name.starts_with("array") {
            self.booleans()
        } else {
            Ok(vec![self.boolean()?, self.boolean()?])
        }
    }

    fn arithmetic(&mut self, operation: Operation) -> Read<Constraint> {
        Ok(Constraint::Arithmetic {
            operation,
            x: self.var()?,
            y: self.var()?,
            result: self.var()?,
        })
    }

    fn comparison(&mut self, relation: Relation) -> Read<Constraint> {
        let terms = vec![(1, self.var()?)];
        self.linear(terms, relation)
    }

    fn weighted_sum(&mut self, relation: Relation) -> Read<Constraint> {
        let (coefficients, vars) = (each(self.next()?, int)?, self.vars()?);
        same_len(coefficients.len(), vars.len())?;
        self.linear(coefficients.into_iter().zip(vars).collect(), relation)
    }

    /// Reads the right side, which is a constant or a variable.
    fn linear(&mut self, mut terms: Vec<(i64, VarId)>, relation: Relation) -> Read<Constraint> {
        let constant = match self.next()? {
            Expression::Var(var) => {
                terms.push((-1, *var));
                0
            }
            other => int(other)?,
        };
        if !Model::accepts_coefficients(terms.iter().map(|term| term.0)) {
            return Err("the coefficients add up to 2^64 or more".into());
        }
        let (holds, filtering) = (self.holds()?, self.filtering);
        Ok(Constraint::Linear(Linear { terms, relation, constant, holds, filtering }))
    }

    fn table(&mut self) -> Read<Constraint> {
        let (vars, rows) = (self.vars()?, values(self.next()?)?);
        if vars.is_empty() || rows.len() % vars.len() != 0 {
            return Err(format!("{} values make no rows for {} variables", rows.len(), vars.len()));
        }
        Ok(Constraint::Table { vars, rows })
    }

    fn partition(&mut self, weighted: bool) -> Read<Constraint> {
        let (trees, fathers) = (self.var()?, self.vars()?);
        let cost = weighted.then(|| self.cost(fathers.len().pow(2))).transpose()?;
        Ok(Constraint::Partition(Box::new(Partition { trees, fathers, cost })))
    }

    fn as_many(&mut self, model: &[VarId]) -> Read<Vec<VarId>> {
        let vars = self.vars()?;
        same_len(model.len(), vars.len()).map(|()| vars)
    }

    /// An array, and the number of its first position.
    fn numbered(&mut self) -> Read<(Vec<VarId>, i64)> {
        let (vars, first) = (self.vars()?, int(self.next()?)?);
        if first.unsigned_abs() >= IntVar::LIMIT as u64 - vars.len() as u64 {
            return Err(Operands::too_large(first));
        }
        Ok((vars, first))
    }

    fn subgraph(&mut self, name: &str) -> Read<Subgraph> {
        let (from, to) = (each(self.next()?, int)?, each(self.next()?, int)?);
        let (nodes, edges) = (self.booleans()?, self.booleans()?);
        same_len(from.len(), to.len())?;
        same_len(from.len(), edges.len())?;
        let node =
            |number: i64| (1..=nodes.len() as i64).contains(&number).then(|| number as usize - 1);
        let is_rootless = ["_steiner", "_connected", "_dag"].iter().any(|end| name.ends_with(end));
        Ok(Subgraph {
            directed: name.contains("_d"),
            ends: from.iter().zip(&to).map(|(&from, &to)| node(from).zip(node(to))).collect(),
            root: (!is_rootless).then(|| self.var()).transpose()?,
            nodes,
            edges,
        })
    }

    fn subtree(&mut self, name: &str) -> Read<Constraint> {
        let graph = self.subgraph(name)?;
        let target = name.ends_with("path").then(|| self.var()).transpose()?;
        let is_weighted = name.ends_with("steiner") || name.contains("bounded");
        let cost = is_weighted.then(|| self.cost(graph.edges.len())).transpose()?;
        Ok(Constraint::Subtree(Box::new(Subtree { graph, target, cost })))
    }

    fn cost(&mut self, len: usize) -> Read<Cost> {
        let weights = each(self.next()?, int)?;
        same_len(len, weights.len())?;
        if !Cost::accepts(&weights) {
            return Err("the magnitudes of the weights add up to 2^56 or more".into());
        }
        Ok(Cost { weights, total: self.var()? })
    }
}

fn same_len(a: usize, b: usize) -> Read<()> {
    if a == b { Ok(()) } else { Err(format!("expected an array of {a} entries, found {b}")) }
}
