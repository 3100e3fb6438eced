//! What a page of Markdown asks to have saved and run, and which commands it only shows.

use std::ops::Range;
use std::process::Command;

pub enum Step {
    Save { name: String, text: String },
    Run(Example),
}

/// A command of a `console` block.
pub struct Example {
    /// The line of its `$`, counted from 1.
    pub line: usize,
    pub command: String,
    pub status: i32,
    /// The lines of the page that show its output, counted from 0.
    pub shown: Range<usize>,
    /// That of its block, as in an item of a list.
    pub indent: usize,
}

pub struct Page<'a> {
    pub lines: Vec<&'a str>,
    pub steps: Vec<Step>,
    /// The commands outside `console` blocks, each with its line.
    pub not_run: Vec<(usize, &'a str)>,
}

impl<'a> Page<'a> {
    /// An error starts with the number of its line.
    pub fn parse(text: &'a str) -> Result<Self, String> {
        let mut page = Self { lines: text.lines().collect(), steps: vec![], not_run: vec![] };
        let mut at = 0;
        while let Some(&line) = page.lines.get(at) {
            at += 1;
            let Some((fence, info)) = opening_fence(line) else {
                if (line.starts_with("    ") || line.starts_with('\t')) && runs_mvatpg(line) {
                    page.not_run.push((at, line.trim()));
                }
                continue;
            };
            let closes = |line: &&str| {
                opening_fence(line)
                    .is_some_and(|(it, info)| it.starts_with(fence) && info.is_empty())
            };
            let length = page.lines[at..].iter().position(closes);
            let end = at + length.ok_or(format!("{at}: this block is not closed"))?;
            page.add_block(info, at..end, line.len() - line.trim_start().len())?;
            at = end + 1;
        }
        Ok(page)
    }

    /// A line of a block, without the block's indent.
    pub fn line(&self, index: usize, indent: usize) -> &'a str {
        let line = self.lines[index];
        &line[indent.min(line.len() - line.trim_start_matches(' ').len())..]
    }

    fn add_block(&mut self, info: &str, body: Range<usize>, indent: usize) -> Result<(), String> {
        let language = info.split_whitespace().next().unwrap_or_default();
        if language == "console" {
            return self.add_examples(body, indent);
        }
        if let Some(name) = info.split_whitespace().find_map(|word| word.strip_prefix("file=")) {
            if name.is_empty() || name.contains('/') {
                return Err(format!("{}: `file=` takes a name without a folder", body.start));
            }
            let text = body.clone().map(|at| format!("{}\n", self.line(at, indent))).collect();
            self.steps.push(Step::Save { name: name.to_owned(), text });
        }
        let lines: Vec<_> = body.map(|at| (at + 1, self.lines[at].trim())).collect();
        let ours: Vec<_> = lines.iter().filter(|(_, line)| runs_mvatpg(line)).collect();
        // A block of other commands is known by its first line.
        let is_shell = matches!(language, "sh" | "bash" | "shell" | "zsh");
        let first = lines.first().filter(|it| ours.is_empty() && (is_shell || is_prompt(it.1)));
        self.not_run.extend(ours.into_iter().chain(first));
        Ok(())
    }

    fn add_examples(&mut self, body: Range<usize>, indent: usize) -> Result<(), String> {
        let mut at = body.start;
        while at < body.end {
            let (line, first) = (at + 1, self.line(at, indent));
            let command = first.strip_prefix("$ ").ok_or(format!("{line}: expected `$ `"))?;
            let mut command = command.to_owned();
            at += 1;
            while !is_complete(&command) {
                if at == body.end {
                    return Err(format!("{line}: this command does not end"));
                }
                command = format!("{command}\n{}", self.line(at, indent));
                at += 1;
            }
            let status = match command.rsplit_once("# exit status ") {
                Some((_, it)) => it.trim().parse().map_err(|_| format!("{line}: bad status"))?,
                None => 0,
            };
            let end = (at..body.end).find(|&it| is_prompt(self.line(it, indent)));
            let shown = at..end.unwrap_or(body.end);
            at = shown.end;
            self.steps.push(Step::Run(Example { line, command, status, shown, indent }));
        }
        Ok(())
    }
}

/// The fence and its info string.
fn opening_fence(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let mark = line.chars().next().filter(|it| matches!(it, '`' | '~'))?;
    let (fence, info) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (fence.len() >= 3 && !info.contains('`')).then_some((fence, info.trim()))
}

fn is_prompt(line: &str) -> bool {
    line.starts_with("$ ")
}

/// Whether bash would run this, and not ask for another line.
fn is_complete(command: &str) -> bool {
    let parsed = Command::new("bash").args(["-n", "-c", command]).output().expect("bash is needed");
    // An open here-document is only a warning.
    !command.ends_with('\\') && parsed.status.success() && parsed.stderr.is_empty()
}

/// Whether the line calls the program, by its name, by a path or through cargo.
fn runs_mvatpg(line: &str) -> bool {
    let code = line.split('#').next().unwrap_or_default();
    let words: Vec<_> = code.split_whitespace().collect();
    let is_program = |word: &str| word.rsplit(['/', '(', '|', ';', '&']).next() == Some("mvatpg");
    let is_argument =
        |word: &str| word.starts_with(|it: char| it.is_alphabetic() || "-$\"'\\".contains(it));
    let is_python = matches!(words[..], ["import" | "from", ..] | [">>>", ..]);
    !is_python
        && words
            .windows(2)
            .any(|it| it == ["cargo", "run"] || is_program(it[0]) && is_argument(it[1]))
}
