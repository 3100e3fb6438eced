//! The tokens of Verilog, with the compiler directives carried out.

use std::rc::Rc;

use logos::{FilterResult, Lexer, Logos};
use rustc_hash::FxHashMap;

use super::files::{Files, Text};
use super::keywords::keyword;
use crate::limits::{Budget, require_depth};
use crate::notes::Notes;
use crate::{Error, Result};

/// Directives with no bearing on the logic. The first ones take the rest of their line.
const LINE_DIRECTIVES: [&str; 5] =
    ["timescale", "default_nettype", "line", "pragma", "begin_keywords"];
const BARE_DIRECTIVES: [&str; 4] = ["celldefine", "endcelldefine", "resetall", "end_keywords"];

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0c]+")]
pub(super) enum Kind {
    /// A keyword or a plain name.
    #[regex(r"[a-zA-Z_$][a-zA-Z0-9_$]*")]
    Word,
    #[regex(r"\\[^ \t\r\n\x0c]+")]
    Escaped,
    #[regex(r"[0-9][0-9_]*(\.[0-9]+)?")]
    Decimal,
    #[regex(r"'[sS]?[bodhBODH][ \t]*[0-9a-fA-FxXzZ?_]+")]
    Based,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    Text,
    #[regex(r"`[a-zA-Z_][a-zA-Z0-9_$]*")]
    Directive,
    #[regex(r"[-+*/%&|^~!<>=?:;,.#@(){}\[\]]")]
    #[regex(r"&&|\|\||===?|!==?|<=|>=|<<<?|>>>?|~[&|^]|\^~|\*\*|[-+]:")]
    Symbol,
    #[token("//", line_comment)]
    #[token("/*", block_comment)]
    Comment,
    /// What a lenient reading passes on, to be refused only where it is parsed.
    Invalid,
}

fn line_comment(lexer: &mut Lexer<Kind>) -> logos::Skip {
    lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
    logos::Skip
}

fn block_comment(lexer: &mut Lexer<Kind>) -> FilterResult<(), ()> {
    let Some(end) = lexer.remainder().find("*/") else { return FilterResult::Error(()) };
    lexer.bump(end + 2);
    FilterResult::Skip
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    /// Without the backslash of an escaped name.
    pub(super) text: &'a str,
    pub(super) line: usize,
}

impl Token<'_> {
    /// Whether this is that keyword or symbol.
    pub(super) fn is(&self, text: &str) -> bool {
        self.text == text && !matches!(self.kind, Kind::Escaped | Kind::Invalid)
    }

    pub(super) fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub(super) fn is_name(&self) -> bool {
        self.kind == Kind::Escaped || (self.kind == Kind::Word && keyword(self.text).is_none())
    }
}

pub(super) fn tokens<'a>(text: &'a str, notes: &mut Notes) -> Result<Vec<Token<'a>>> {
    let mut preprocessor = Preprocessor::new(false);
    preprocessor.run((text, 0), None, notes)?;
    let mut tokens = preprocessor.tokens;
    // Verilog minds case, so a file without `module` in lower case can only mean one thing.
    if !tokens.iter().any(|token| token.is("module")) {
        for token in tokens.iter_mut().filter(|token| token.kind == Kind::Word) {
            token.text = keyword(&token.text.to_ascii_lowercase()).unwrap_or(token.text);
        }
    }
    Ok(tokens)
}

fn scan((text, before): Text<'_>, is_lenient: bool) -> Result<Vec<Token<'_>>> {
    let (mut tokens, mut line, mut counted) = (Vec::new(), before + 1, 0);
    for (kind, span) in Kind::lexer(text).spanned() {
        line += text.as_bytes()[counted..span.start].iter().filter(|&&byte| byte == b'\n').count();
        counted = span.start;
        let is_passed_on = is_lenient && !text[span.start..].starts_with("/*");
        let Ok(kind) = kind.or(if is_passed_on { Ok(Kind::Invalid) } else { Err(()) }) else {
            let error = match text[span.start..].chars().next().unwrap_or_default() {
                '/' => Error::new("a comment is not closed").with_help("end it with */"),
                '"' => Error::new("a string is not closed").with_help("end it on the same line"),
                other => Error::new(format!("unexpected character `{other}`"))
                    .with_help("a name with such a character starts with \\ and ends with a space"),
            };
            return Err(error.at_line(line));
        };
        let marks = usize::from(matches!(kind, Kind::Escaped));
        let text = text.get(span.start + marks..span.end).unwrap_or_default();
        tokens.push(Token { kind, text, line });
    }
    Ok(tokens)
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

    /// Adds the tokens of one file. Without `files`, it may include no other.
    pub(super) fn run(
        &mut self,
        text: Text<'a>,
        mut files: Option<&mut Files<'a>>,
        notes: &mut Notes,
    ) -> Result<()> {
        self.open_files += 1;
        require_depth(self.open_files)?;
        let (raw, outer_conditions) = (scan(text, self.is_lenient)?, self.conditions.len());
        let mut rest = &raw[..];
        while let Some((token, after)) = rest.split_first() {
            let step = self.step(token, after, files.as_deref_mut(), notes);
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
        files: Option<&mut Files<'a>>,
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
                let files = files.ok_or_else(|| {
                    Error::new("`include is not supported")
                        .with_help("append the other file to this one, and remove this line")
                })?;
                if let Some(text) = files.include(name()?.trim_matches('"'), token.line)? {
                    self.run(text, Some(files), notes)?;
                }
                return Ok(1);
            }
            _ if LINE_DIRECTIVES.contains(&directive) => {}
            _ if BARE_DIRECTIVES.contains(&directive) => return Ok(0),
            _ => return self.expand(directive, token.line, 0).map(|()| 0),
        }
        Ok(rest_of_line().len())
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
