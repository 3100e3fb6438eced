//! The runner itself, on pages that are right and wrong.

use crate::check::{Verdict, check};
use crate::output::correct;
use crate::page::Page;
use crate::unchecked;

const PAGE: &str = "\
A gate:

```mvl file=min.mvl
RADIX(3) INPUT(a, b) OUTPUT(f) f = MIN(a, b)
```

```console
$ mvatpg generate min.mvl -o min.pat
...
stuck       9         9           0        0         100.00%        100.00%
...
$ fault=a/sa0
```

1. In a list, with the variable from above:

   ```console
   $ mvatpg tests min.mvl \\
       $fault
   tests of a/sa0: 4 vectors in 1 cube
   ...
   ```
";

fn judge(text: &str) -> Verdict {
    check(&Page::parse(text).unwrap(), &[])
}

fn console(body: &str) -> Verdict {
    judge(&format!("```console\n{body}\n```\n"))
}

#[test]
fn a_true_page_passes_and_stays_as_it_is() {
    let verdict = judge(PAGE);
    assert_eq!((verdict.failures, verdict.stale), (vec![], vec![]));
    assert_eq!(verdict.corrected, PAGE);
}

#[test]
fn a_wrong_figure_fails_and_is_put_right() {
    for (right, wrong, line) in [("9         9", "9         8", 8), ("4 vectors", "5 vectors", 18)]
    {
        let verdict = judge(&PAGE.replace(right, wrong));
        let [message] = &verdict.stale[..] else { panic!("{:?}", verdict.stale) };
        assert!(message.starts_with(&format!("{line}: $ mvatpg")), "{message}");
        assert!(message.contains(right) && message.contains(wrong), "{message}");
        assert_eq!(verdict.corrected, PAGE);
    }
}

#[test]
fn a_command_must_exit_as_the_page_says() {
    for (body, failures) in [
        ("$ mvatpg info examples/two-paths.mvl", 0),
        ("$ mvatpg info chip.v", 1),
        ("$ mvatpg info chip.v | cat", 1),
        ("$ mvatpg info chip.v    # exit status 2", 0),
        ("$ true    # exit status 1", 1),
        ("$ exit\n$ true", 2),
    ] {
        assert_eq!(console(body).failures.len(), failures, "{body}");
    }
}

#[test]
fn a_command_goes_on_until_bash_has_all_of_it() {
    let verdict = console("$ for it in 1 2; do\n    echo \"$it\n\" |\n    head -n 1\n  done\n1\n3");
    assert!(verdict.corrected.ends_with("  done\n1\n2\n```\n"), "{}", verdict.corrected);
}

#[test]
fn only_dots_stand_for_lines_and_only_times_may_differ() {
    let is_true = |shown: &str, stdout: &str, stderr: &str| {
        let shown: Vec<_> = shown.lines().collect();
        correct(&shown, stdout, stderr) == shown
    };
    for shown in ["a\nb\nc", "...\nc", "a\n...", "a\n...\nb\nc", "note\na\n...", "...\nc\nnote"] {
        assert!(is_true(shown, "a\nb\nc\n", "note\nTime: 0.100 s\n"), "{shown}");
    }
    for shown in ["a\nb", "b\nc", "a\nc", "...\nc\n...\na", "a\nb\nc\nd", "other\n...", " a\n..."] {
        assert!(!is_true(shown, "a\nb\nc\n", "note\n"), "{shown}");
    }
    assert!(is_true("random   0.003 s  undecided 4", "", "random  12.345 s  undecided 4"));
    assert!(!is_true("random  0.003 s  undecided 4", "", "random  0.003 s  undecided 5"));
    assert!(!is_true("mean 1.98", "mean 1.99", ""));
    assert!(!is_true("a", "", ""));
}

#[test]
fn a_command_that_is_not_run_needs_an_exemption() {
    let errors = |text: &str, exempt: &[(&str, &str, &str)]| {
        unchecked("a.md", &Page::parse(text).unwrap(), exempt).len()
    };
    for text in [
        "```sh\nmvatpg info chip.v\n```",
        "```\n$ cat a | mvatpg info -\n```",
        "~~~text\nsize=$(target/release/mvatpg \"$@\")\n~~~",
        "```\ncargo run -- info chip.v\n```",
        "```bash\niverilog tb.v\nvvp a.out\n```",
        "```sh file=run.sh\nmvatpg info chip.v\n```",
        "So:\n\n    mvatpg info chip.v\n",
    ] {
        assert_eq!(errors(text, &[]), 1, "{text}");
    }
    for text in [
        PAGE,
        "mvatpg reads it, as `mvatpg info` shows.",
        "```python\nimport mvatpg as atpg\nmvatpg.generate(circuit)\n```",
        "```toml\nmvatpg = \"1\"    # mvatpg as a library\n```",
    ] {
        assert_eq!(errors(text, &[]), 0, "{text}");
    }
    let exempt = [("a.md", "pip install", "it installs")];
    assert_eq!(errors("```sh\npip install .\n```", &exempt), 0);
    assert_eq!(errors("```sh\npip install .\nmvatpg info chip.v\n```", &exempt), 2);
    assert_eq!(errors("", &exempt), 1);
}

#[test]
fn a_malformed_block_is_an_error() {
    for text in [
        "```console\n$ true",
        "```console\nmvatpg info chip.v\n```",
        "```console\n$ echo 'open\n```",
        "```console\n$ false # exit status one\n```",
        "```mvl file=../a.mvl\n```",
    ] {
        assert!(Page::parse(text).is_err(), "{text}");
    }
}
