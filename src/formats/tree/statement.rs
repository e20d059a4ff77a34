//! The syntax of one `.tree` statement.

use std::borrow::Cow;

use crate::formats::error::{Fault, Result, Shown, bail};
use crate::formats::words::{Words, amount, whole_number};
use crate::problem::{Decimal, DecimalRange, Distances, Objective, Range};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Arc,
    Edge,
    Root,
    Node,
    Nodes,
    Format,
    Trees,
    Children,
    Degree,
    Depth,
    Demand,
    Load,
    Capacity,
    Precedes,
    Incomparable,
    Optional,
    Distances,
    Cable,
    Noncrossing,
    Prize,
    Terminal,
    Require,
    Cost,
    Reach,
    Minimize,
    Maximize,
}

/// Each keyword with its spelling and its arguments, the most frequent first.
const FORMS: [(Keyword, &str, &str); 26] = [
    (Keyword::Arc, "arc", "U V [COST]"),
    (Keyword::Edge, "edge", "U V [COST]"),
    (Keyword::Root, "root", "U [COST]"),
    (Keyword::Node, "node", "U [X Y]"),
    (Keyword::Nodes, "nodes", "N"),
    (Keyword::Format, "format", "1"),
    (Keyword::Trees, "trees", "RANGE[,RANGE…]"),
    (Keyword::Children, "children", "U RANGE"),
    (Keyword::Degree, "degree", "U RANGE"),
    (Keyword::Depth, "depth", "U RANGE"),
    (Keyword::Demand, "demand", "U Q"),
    (Keyword::Load, "load", "U RANGE"),
    (Keyword::Capacity, "capacity", "U Q"),
    (Keyword::Precedes, "precedes", "U V"),
    (Keyword::Incomparable, "incomparable", "U V"),
    (Keyword::Optional, "optional", "U"),
    (Keyword::Distances, "distances", "euclidean|rounded|geographic"),
    (Keyword::Cable, "cable", "CAPACITY PRICE"),
    (Keyword::Noncrossing, "noncrossing", ""),
    (Keyword::Prize, "prize", "U AMOUNT"),
    (Keyword::Terminal, "terminal", "U"),
    (Keyword::Require, "require", "U V"),
    (Keyword::Cost, "cost", "RANGE"),
    (Keyword::Reach, "reach", "U LENGTH"),
    (Keyword::Minimize, "minimize", "cost|trees"),
    (Keyword::Maximize, "maximize", "cost|trees"),
];

pub(super) const DISTANCES: [(Distances, &str); 3] = [
    (Distances::Euclidean, "euclidean"),
    (Distances::Rounded, "rounded"),
    (Distances::Geographic, "geographic"),
];

type Form = (Keyword, &'static str, &'static str);

#[inline]
fn form(word: &str) -> Option<&'static Form> {
    FORMS.iter().find(|form| form.1.eq_ignore_ascii_case(word))
}

pub(in crate::formats) fn is_keyword(word: &str) -> bool {
    form(word).is_some()
}

/// Whether a file that starts with this word is made of statements, whatever follows.
pub(in crate::formats) fn opens_a_file(word: &str) -> bool {
    use Keyword as K;
    form(word).is_some_and(|form| {
        !matches!(
            form.0,
            K::Distances
                | K::Cable
                | K::Noncrossing
                | K::Prize
                | K::Terminal
                | K::Require
                | K::Cost
                | K::Reach
        )
    })
}

/// A keyword, and the arguments that have not been taken yet.
pub(super) struct Statement<'a> {
    form: &'static Form,
    words: Words<'a>,
}

impl<'a> Statement<'a> {
    /// `None` for a line with no statement.
    #[inline(always)]
    pub(super) fn open(line: &'a str) -> Result<Option<Self>> {
        let mut words = Words(line);
        let Some(first) = words.next()? else { return Ok(None) };
        match form(&first.text) {
            Some(form) => Ok(Some(Self { form, words })),
            None => Err(unknown_keyword(&first.text)),
        }
    }

    pub(super) fn keyword(&self) -> Keyword {
        self.form.0
    }

    #[inline(always)]
    pub(super) fn optional_word(&mut self) -> Result<Option<Cow<'a, str>>> {
        Ok(self.words.next()?.map(|word| word.text))
    }

    pub(super) fn word(&mut self) -> Result<Cow<'a, str>> {
        self.optional_word()?.ok_or_else(|| self.misuse("too few words"))
    }

    /// A name, or `None` for every node.
    #[inline(always)]
    pub(super) fn name_or_all(&mut self) -> Result<Option<Cow<'a, str>>> {
        let word = self.words.next()?.ok_or_else(|| self.misuse("too few words"))?;
        Ok((word.quoted || word.text != "*").then_some(word.text))
    }

    #[inline(always)]
    pub(super) fn name(&mut self) -> Result<Cow<'a, str>> {
        let problem = "`*` cannot stand for every node here (a node of that name is \"*\")";
        self.name_or_all()?.ok_or_else(|| self.misuse(problem))
    }

    pub(super) fn number(&mut self, what: &str) -> Result<u64> {
        whole_number(&self.word()?, what)
    }

    pub(super) fn range(&mut self) -> Result<Range> {
        range(&self.word()?)
    }

    /// A number from 0 with up to 6 decimals.
    pub(super) fn amount(&mut self, what: &str) -> Result<Decimal> {
        amount(&self.word()?, what)
    }

    /// A range of loads, or of costs if it may be `signed`.
    pub(super) fn decimal_range(&mut self, signed: bool) -> Result<DecimalRange> {
        let word = self.word()?;
        let (min, max) = word.split_once("..").unwrap_or((&word, &word));
        let end = |text: &str| match Decimal::parse_rounding(text) {
            _ if text.is_empty() && !matches!(&*word, "" | "..") => Ok(None),
            Ok((end, false)) if !word.contains("...") && (signed || end >= Decimal::default()) => {
                Ok(Some(end))
            }
            _ => bail!(
                "{} is not a range of numbers{} with up to 6 decimals, such as 3, 1.5..3, ..3 or 2..",
                Shown(&word),
                if signed { "" } else { " from 0" }
            ),
        };
        match (end(min)?, end(max)?) {
            (Some(min), Some(max)) if min > max => {
                bail!("the range {} is empty: put the smaller number first", Shown(&word))
            }
            (min, max) => Ok(DecimalRange { min, max }),
        }
    }

    pub(super) fn distances(&mut self) -> Result<Distances> {
        let word = self.word()?;
        let kind = DISTANCES.iter().find(|kind| kind.1.eq_ignore_ascii_case(&word));
        kind.map(|kind| kind.0)
            .ok_or_else(|| self.misuse(&format!("{} is not a kind of distance", Shown(&word))))
    }

    /// All the rest, so that blanks may follow the commas.
    pub(super) fn ranges(&mut self) -> Result<Vec<Range>> {
        let mut text = self.word()?.into_owned();
        while let Some(word) = self.optional_word()? {
            text = text + " " + &word;
        }
        ranges(&text)
    }

    pub(super) fn objective(&mut self) -> Result<Objective> {
        let what = self.word()?;
        match (self.keyword(), what.to_ascii_lowercase().as_str()) {
            (Keyword::Minimize, "cost") => Ok(Objective::MinimizeCost),
            (Keyword::Minimize, "trees") => Ok(Objective::MinimizeTrees),
            (_, "cost") => Ok(Objective::MaximizeCost),
            (_, "trees") => Ok(Objective::MaximizeTrees),
            _ => Err(self.misuse(&format!("{} is not an objective", Shown(&what)))),
        }
    }

    #[inline(always)]
    pub(super) fn close(mut self) -> Result<()> {
        match self.optional_word()? {
            None => Ok(()),
            Some(extra) => Err(self.misuse(&format!("{} is a word too many", Shown(&extra)))),
        }
    }

    #[cold]
    fn misuse(&self, problem: &str) -> Fault {
        let form = format!("{} {}", self.form.1, self.form.2);
        format!("{problem}: the form is `{}`", form.trim_end()).into()
    }
}

#[cold]
fn unknown_keyword(word: &str) -> Fault {
    let lower = word.to_lowercase();
    let shared =
        |form: &&Form| form.1.bytes().zip(lower.bytes()).take_while(|(a, b)| a == b).count();
    let hint = match FORMS.iter().rev().max_by_key(shared).filter(|form| shared(form) >= 3) {
        Some(form) => format!("did you mean `{}`?", form.1),
        None => format!("the statements are {}", FORMS.map(|form| form.1).join(", ")),
    };
    format!("unknown statement {}; {hint}", Shown(word)).into()
}

pub(in crate::formats) fn ranges(text: &str) -> Result<Vec<Range>> {
    text.split(',').map(|piece| range(piece.trim())).collect()
}

fn range(word: &str) -> Result<Range> {
    let (min, max) = word.split_once("..").unwrap_or((word, word));
    let end = |text: &str, open| if text.is_empty() { Some(open) } else { text.parse().ok() };
    match (end(min, 0), end(max, u64::MAX)) {
        (Some(min), Some(max)) if min > max => {
            bail!("the range {} is empty: put the smaller number first", Shown(word))
        }
        (Some(min), Some(max)) if !matches!(word, "" | "..") => Ok(Range { min, max }),
        _ => bail!("{} is not a range of whole numbers such as 3, 1..3, ..3 or 2..", Shown(word)),
    }
}
