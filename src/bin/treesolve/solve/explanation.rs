//! Why there is no solution, in the user's names.

use std::io::{self, Write};

use treesolve::formats::rule_as_statement;
use treesolve::problem::{Cause, Instance, Options, SolveError};

use crate::shared::json;

pub(crate) struct Explanation {
    reason: String,
    conflict: Option<Conflict>,
    hint: Option<&'static str>,
}

struct Conflict {
    statements: Vec<String>,
    is_minimal: bool,
}

impl Explanation {
    /// For an instance that has been shown infeasible. Only `search_conflict` takes any search.
    pub(crate) fn of(
        instance: &Instance,
        options: &Options,
        search_conflict: bool,
    ) -> Result<Self, SolveError> {
        let found = if search_conflict { instance.conflict(options)? } else { None };
        let conflict = found.map(|found| {
            let rules = found.rules.iter().map(|&index| &instance.rules()[index]);
            let statements = rules.map(|rule| rule_as_statement(instance, rule)).collect();
            Conflict { statements, is_minimal: found.minimal }
        });
        let diagnosis = instance.diagnose();
        let hint = diagnosis.as_ref().and_then(|reason| hint(instance, reason.cause()));
        let reason = match (diagnosis, &conflict) {
            (Some(reason), _) => reason.to_string(),
            (None, _) if options.shard.is_some() => "another part may hold a solution".into(),
            (None, Some(_)) => "the constraints rule out every forest of the graph".into(),
            (None, None) if search_conflict => {
                "--explain was stopped before it found a conflict".into()
            }
            (None, None) => {
                "the constraints rule out every forest; --explain finds those that conflict".into()
            }
        };
        Ok(Self { reason, conflict, hint })
    }

    pub(super) fn text(&self) -> String {
        let mut text = format!("{}\n", self.reason);
        if let Some(conflict) = self.conflict.as_ref().filter(|c| !c.statements.is_empty()) {
            text += match (conflict.is_minimal, conflict.statements.len()) {
                (true, 1) => "this statement alone cannot hold:\n",
                (true, _) => "these statements conflict, and each is needed for that:\n",
                (false, _) => {
                    "these statements conflict (stopped before the set was shown minimal):\n"
                }
            };
            text.extend(conflict.statements.iter().map(|statement| format!("  {statement}\n")));
        }
        text.extend(self.hint);
        text
    }

    /// Members of the summary, each followed by a comma.
    pub(super) fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        write!(out, r#""reason":"#)?;
        json::string(&self.reason, out)?;
        if let Some(conflict) = &self.conflict {
            write!(out, r#","conflict":"#)?;
            serde_json::to_writer(&mut *out, &conflict.statements)?;
            write!(out, r#","minimal":{}"#, conflict.is_minimal)?;
        }
        write!(out, ",")
    }
}

/// The likeliest slip behind a cause.
fn hint(instance: &Instance, cause: &Cause) -> Option<&'static str> {
    match cause {
        _ if instance.would_work_reversed() => Some(
            "an arc leads from child to father, and these would work the other way round: \
             try adding or dropping --reverse",
        ),
        Cause::Stranded { .. } | Cause::TooManySinks { .. } if !instance.is_undirected() => {
            Some("if each arc may be used both ways, add --undirected")
        }
        _ => None,
    }
}
