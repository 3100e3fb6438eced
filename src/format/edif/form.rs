//! The bracketed forms of EDIF, and the ways it spells a name.

use logos::Logos;

use crate::limits::{require_depth, require_width};
use crate::{Error, Result};

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\r\x0c]+")]
enum Token {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("\n")]
    LineEnd,
    #[regex(r#""[^"]*""#)]
    Text,
    #[regex(r#"[^ \t\r\n\x0c()"]+"#)]
    Word,
}

/// `(keyword item ...)`.
pub(super) struct Form<'a> {
    pub(super) keyword: &'a str,
    pub(super) line: usize,
    items: Vec<Item<'a>>,
}

enum Item<'a> {
    Word(&'a str),
    Text(&'a str),
    Form(Box<Form<'a>>),
}

/// What a form defines or refers to.
pub(super) struct Name {
    /// The identifier in upper case, since EDIF ignores case.
    pub(super) key: String,
    /// The designer's own name.
    pub(super) shown: String,
    /// The number of members, if this defines an array.
    pub(super) width: Option<usize>,
    /// The index of the member, if this refers to one.
    pub(super) member: Option<usize>,
}

impl<'a> Form<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self> {
        let (mut open, mut whole, mut line) = (Vec::<Self>::new(), None, 1);
        for (token, span) in Token::lexer(text).spanned() {
            let word = &text[span];
            match (token, open.last_mut()) {
                (Ok(Token::LineEnd), _) => line += 1,
                (Ok(Token::Word), Some(form)) if form.keyword.is_empty() => form.keyword = word,
                (Ok(Token::Word), Some(form)) => form.items.push(Item::Word(word)),
                (Ok(Token::Text), Some(form)) => {
                    form.items.push(Item::Text(&word[1..word.len() - 1]));
                    line += word.matches('\n').count();
                }
                (Ok(Token::Open), _) if whole.is_none() => {
                    open.push(Self { keyword: "", line, items: Vec::new() });
                    require_depth(open.len()).map_err(|error| error.at_line(line))?;
                }
                (Ok(Token::Close), Some(_)) => match (open.pop(), open.last_mut()) {
                    (Some(form), Some(parent)) => parent.items.push(Item::Form(form.into())),
                    (form, _) => whole = form,
                },
                (Err(()), _) => return Err(Error::new("a string is not closed").at_line(line)),
                _ => {
                    return Err(Error::new(format!("`{word}` stands outside `(edif ...)`"))
                        .with_help("check that the brackets match")
                        .at_line(line));
                }
            }
        }
        whole.ok_or_else(|| match open.last() {
            Some(form) => form.error("the bracket is not closed", "check that the file is whole"),
            None => Error::new("the file is empty").with_help("it should start with `(edif`"),
        })
    }

    pub(super) fn error(&self, message: &str, help: &str) -> Error {
        Error::new(format!("`({} ...)`: {message}", self.keyword))
            .with_help(help)
            .at_line(self.line)
    }

    pub(super) fn is(&self, keyword: &str) -> bool {
        self.keyword.eq_ignore_ascii_case(keyword)
    }

    pub(super) fn words(&self) -> impl Iterator<Item = &'a str> {
        self.items
            .iter()
            .filter_map(|item| if let Item::Word(word) = item { Some(*word) } else { None })
    }

    pub(super) fn forms(&self) -> impl Iterator<Item = &Self> {
        self.items
            .iter()
            .filter_map(|item| if let Item::Form(form) = item { Some(&**form) } else { None })
    }

    pub(super) fn all(&self, keyword: &str) -> impl Iterator<Item = &Self> {
        self.forms().filter(move |form| form.is(keyword))
    }

    pub(super) fn one(&self, keyword: &str) -> Result<&Self> {
        let missing = || self.error(&format!("`({keyword} ...)` is missing"), "add it");
        self.all(keyword).next().ok_or_else(missing)
    }

    /// The name that stands first in this form.
    pub(super) fn name(&self) -> Result<Name> {
        let form = match self.items.first() {
            Some(Item::Word(word)) => {
                let shown = word.strip_prefix('&').unwrap_or(word).to_owned();
                return Ok(Name {
                    key: shown.to_ascii_uppercase(),
                    shown,
                    width: None,
                    member: None,
                });
            }
            Some(Item::Form(form)) => form,
            _ => return Err(self.error("a name is missing", "give it first")),
        };
        let mut name = form.name()?;
        let number = || match form.items[1..] {
            [Item::Word(number)] => number.parse().ok(),
            _ => None,
        };
        let number = || {
            number().ok_or_else(|| form.error("one number is needed", "arrays have one dimension"))
        };
        match form.keyword.to_ascii_lowercase().as_str() {
            "name" => {}
            "rename" => name.shown = form.text().map_or(name.shown, unescaped),
            "member" => name.member = Some(number()?),
            "array" => {
                name.width = Some(require_width(number()?).map_err(|e| e.at_line(form.line))?)
            }
            _ => return Err(self.error("a name is missing", "give it first")),
        }
        Ok(name)
    }

    fn text(&self) -> Option<&'a str> {
        self.items.iter().find_map(|item| match item {
            Item::Text(text) => Some(*text),
            Item::Form(form) if form.is("stringDisplay") => form.text(),
            _ => None,
        })
    }
}

/// In a string, `%34 65%` stands for the characters with those codes.
fn unescaped(text: &str) -> String {
    let decoded = |codes: &str| -> Option<String> {
        codes.split_whitespace().map(|code| code.parse::<u8>().ok().map(char::from)).collect()
    };
    let part =
        |(at, part): (usize, &str)| if at % 2 == 0 { Some(part.to_owned()) } else { decoded(part) };
    text.split('%').enumerate().map(part).collect::<Option<_>>().unwrap_or_else(|| text.to_owned())
}

impl Name {
    /// The name of each member, leftmost first: `a[3]` to `a[0]` for `a[3:0]`, or for `a` of 4.
    pub(super) fn members(&self) -> Vec<String> {
        let Some(width) = self.width else { return vec![self.shown.clone()] };
        let declared = || {
            let (base, range) =
                self.shown.strip_suffix([']', ')', '>'])?.rsplit_once(['[', '(', '<'])?;
            let (left, right) = range.split_once(':')?;
            let (left, right): (usize, usize) = (left.parse().ok()?, right.parse().ok()?);
            (left.abs_diff(right).checked_add(1) == Some(width)).then_some((base, left, right))
        };
        let (base, left, right) = declared().unwrap_or((&self.shown, width.saturating_sub(1), 0));
        let index = |at| if left < right { left + at } else { left - at };
        (0..width).map(|at| format!("{base}[{}]", index(at))).collect()
    }
}
