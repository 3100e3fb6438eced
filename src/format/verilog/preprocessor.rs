//! Carries out the compiler directives.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::keywords::keyword;
use super::lexer::{Kind, Token, scan};
use crate::format::files::{Files, Text};
use crate::format::source::Source;
use crate::limits::{Budget, require_depth};
use crate::notes::Notes;
use crate::{Error, Result};

/// Directives with no bearing on the logic. The first ones take the rest of their line.
const LINE_DIRECTIVES: [&str; 5] =
    ["timescale", "default_nettype", "line", "pragma", "begin_keywords"];
const BARE_DIRECTIVES: [&str; 4] = ["celldefine", "endcelldefine", "resetall", "end_keywords"];

/// Files that include each other twice over must soon reach the limit, however small they are.
const INCLUDE_COST: usize = 512;

/// The tokens of a design whose `texts` are in `files`.
pub(in crate::format) fn tokens<'a>(
    texts: &[Text<'a>],
    files: &mut Files<'a>,
    notes: &mut Notes,
) -> Result<Vec<Token<'a>>> {
    let mut preprocessor = Preprocessor::new(false);
    texts.iter().try_for_each(|&text| preprocessor.run(text, files, notes))?;
    let mut tokens = preprocessor.tokens;
    // Verilog minds case, so a file without `module` in lower case can only mean one thing.
    if !tokens.iter().any(|token| token.is("module")) {
        for token in tokens.iter_mut().filter(|token| token.kind == Kind::Word) {
            token.text = keyword(&token.text.to_ascii_lowercase()).unwrap_or(token.text);
        }
    }
    Ok(tokens)
}

/// What the lines of a text include, whether or not they are active.
pub(in crate::format) fn included_names(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| line.trim_start().strip_prefix("`include")?.split('"').nth(1))
}

pub(super) struct Preprocessor<'a> {
    macros: FxHashMap<&'a str, Rc<[Token<'a>]>>,
    conditions: Vec<Condition>,
    tokens: Vec<Token<'a>>,
    budget: Budget,
    /// In a library, what is wrong in one module must not keep the others from being used.
    is_lenient: bool,
    open_files: usize,
}

/// An open `` `ifdef ``.
struct Condition {
    is_active: bool,
    /// No later branch is taken: an earlier one was, or the whole lies in a branch that is not.
    is_settled: bool,
    line: usize,
}

impl<'a> Preprocessor<'a> {
    pub(super) fn lenient() -> Self {
        Self::new(true)
    }

    fn new(is_lenient: bool) -> Self {
        let (macros, conditions, tokens, open_files) = Default::default();
        Self { macros, conditions, tokens, budget: Budget::NETLIST, is_lenient, open_files }
    }

    pub(super) fn into_tokens(self) -> Vec<Token<'a>> {
        self.tokens
    }

    /// Adds the tokens of one file.
    pub(super) fn run(
        &mut self,
        text: Text<'a>,
        files: &mut Files<'a>,
        notes: &mut Notes,
    ) -> Result<()> {
        self.open_files += 1;
        require_depth(self.open_files)?;
        let (raw, outer_conditions) = (scan(text, self.is_lenient, notes)?, self.conditions.len());
        let mut rest = &raw[..];
        while let Some((token, after)) = rest.split_first() {
            let step = self.step(token, after, files, notes);
            rest =
                after.get(step.map_err(|error| error.at_line(token.line))?..).unwrap_or_default();
        }
        self.open_files -= 1;
        match self.conditions.get(outer_conditions..).and_then(<[_]>::last) {
            Some(open) => {
                Err(Error::new("`ifdef has no `endif").with_help("add it").at_line(open.line))
            }
            None => Ok(()),
        }
    }

    /// Takes `token`, and says how many of those `after` it were a part of it.
    fn step(
        &mut self,
        token: &Token<'a>,
        after: &[Token<'a>],
        files: &mut Files<'a>,
        notes: &mut Notes,
    ) -> Result<usize> {
        let is_active = self.conditions.last().is_none_or(|condition| condition.is_active);
        let Some(directive) =
            token.text.strip_prefix('`').filter(|_| token.kind == Kind::Directive)
        else {
            let is_attribute =
                token.is("(") && matches!(after, [star, next, ..] if star.is("*") && !next.is(")"));
            if is_attribute && is_active {
                notes.say("attributes are not used");
                let end = after.windows(2).position(|pair| pair[0].is("*") && pair[1].is(")"));
                let open = || Error::new("an attribute is not closed").with_help("end it with *)");
                return end.map(|end| end + 2).ok_or_else(open);
            }
            self.tokens.extend(is_active.then_some(token));
            return Ok(0);
        };
        let rest_of_line =
            || &after[..after.iter().take_while(|next| next.line == token.line).count()];
        let name = || {
            let name = after.first().filter(|name| name.line == token.line).map(|name| name.text);
            name.ok_or_else(|| Error::new(format!("`{directive} needs a name")))
        };
        match directive {
            "ifdef" | "ifndef" => {
                let holds =
                    is_active && self.macros.contains_key(name()?) == (directive == "ifdef");
                let is_settled = holds || !is_active;
                self.conditions.push(Condition { is_active: holds, is_settled, line: token.line });
                return Ok(1);
            }
            "elsif" | "else" | "endif" => {
                let stray = || Error::new(format!("`{directive} has no `ifdef"));
                let mut condition = self.conditions.pop().ok_or_else(stray)?;
                let holds = directive != "elsif" || self.macros.contains_key(name()?);
                condition.is_active = holds && !condition.is_settled;
                condition.is_settled |= holds;
                self.conditions.extend((directive != "endif").then_some(condition));
                return Ok(usize::from(directive == "elsif"));
            }
            _ if !is_active => return Ok(0),
            "define" => _ = self.macros.insert(name()?, rest_of_line()[1..].into()),
            "undef" => _ = self.macros.remove(name()?),
            "include" => {
                return self
                    .include(name()?.trim_matches('"'), token.line, files, notes)
                    .map(|()| 1);
            }
            _ if LINE_DIRECTIVES.contains(&directive) => {}
            _ if BARE_DIRECTIVES.contains(&directive) => return Ok(0),
            _ => return self.expand(directive, token.line, 0).map(|()| 0),
        }
        Ok(rest_of_line().len())
    }

    /// Models that were joined into one file keep their includes. So in a library a file may be
    /// missing, and none is read twice.
    fn include(
        &mut self,
        name: &str,
        line: usize,
        files: &mut Files<'a>,
        notes: &mut Notes,
    ) -> Result<()> {
        match files.find(name, line) {
            Some(path) if !(self.is_lenient && files.has(&path)) => {
                let text = files.add(Source::read(&path)?);
                self.budget.spend(INCLUDE_COST + text.0.len() / 8)?;
                self.run(text, files, notes)
            }
            _ if self.is_lenient => Ok(()),
            _ => Err(Error::new(format!("the file `{name}` of this `include is not found"))
                .with_help("put it beside this file, or give the folder that holds both")),
        }
    }

    fn expand(&mut self, name: &'a str, line: usize, depth: usize) -> Result<()> {
        require_depth(depth)?;
        if self.is_lenient && !self.macros.contains_key(name) {
            self.tokens.push(Token { kind: Kind::Invalid, text: name, line });
            return Ok(());
        }
        let body = self.macros.get(name).cloned().ok_or_else(|| {
            Error::new(format!("`{name} is neither a known directive nor a macro"))
                .with_help("give it a `define without arguments before this line")
        })?;
        self.budget.spend(body.len() + 1)?;
        for token in body.iter() {
            match token.kind {
                Kind::Directive => self.expand(&token.text[1..], line, depth + 1)?,
                _ => self.tokens.push(Token { line, ..*token }),
            }
        }
        Ok(())
    }
}
