//! The tokens of Verilog.

use logos::{FilterResult, Lexer, Logos};

use super::keywords::keyword;
use crate::format::files::Text;
use crate::notes::Notes;
use crate::{Error, Result};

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
pub(in crate::format) struct Token<'a> {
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

pub(super) fn scan<'a>(
    (text, before): Text<'a>,
    is_lenient: bool,
    notes: &mut Notes,
) -> Result<Vec<Token<'a>>> {
    let (mut tokens, mut line, mut counted) = (Vec::<Token>::new(), before + 1, 0);
    let mut lexer = Kind::lexer(text);
    while let Some(kind) = lexer.next() {
        let span = lexer.span();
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
        if let Some(name) = tokens.last().and_then(|last| mrcs_name(last, &text[span.start..])) {
            notes.list("names of MRCS that are not Verilog are read as if escaped", name);
            lexer.bump(name.len() - span.len());
            tokens.push(Token { kind: Kind::Escaped, text: name, line });
            continue;
        }
        let marks = usize::from(matches!(kind, Kind::Escaped));
        let text = text.get(span.start + marks..span.end).unwrap_or_default();
        tokens.push(Token { kind, text, line });
    }
    Ok(tokens)
}

/// MRCS names a module `c_` and whatever its user typed, such as `c_2-bit adder`. This is that name,
/// if `rest` starts with one that Verilog does not allow.
fn mrcs_name<'a>(last: &Token, rest: &'a str) -> Option<&'a str> {
    if !rest.starts_with("c_") || !last.is_any(&["module", ";"]) {
        return None;
    }
    let end = rest.find(['(', '\n', ';', '=', '#', '/', '\\', '`', ':', '['])?;
    let head = rest[..end].trim_end();
    let name = match head.rsplit_once(" SavedGate_") {
        _ if !rest[end..].starts_with('(') => return None,
        _ if last.is("module") => head,
        Some((name, _)) => name.trim_end(),
        None => head.rsplit_once(' ')?.0.trim_end(),
    };
    name.contains(|c: char| !c.is_ascii_alphanumeric() && !"_$".contains(c)).then_some(name)
}
