//! Compares the output that a page shows with what was printed, and corrects it.

/// As a line of its own, this stands for any lines.
const ANY_LINES: &str = "...";

/// What each edit costs. A shown line is rather changed than left out, so that it stays checked.
const CHANGE_WHOLLY: usize = 20;
const REMOVE: usize = 22;
const INSERT: usize = 10;

/// `shown`, changed as little as makes it true. Standard error may be shown before standard output,
/// after it, or not at all.
pub fn correct<'a>(shown: &[&'a str], stdout: &'a str, stderr: &'a str) -> Vec<&'a str> {
    let out: Vec<_> = stdout.lines().map(str::trim_end).collect();
    let error = stderr.lines().filter(|line| !line.starts_with("Time: ")).map(str::trim_end);
    let error: Vec<_> = error.collect();
    let views = [out.clone(), [&error[..], &out].concat(), [&out[..], &error].concat()];
    let views = views.iter().filter(|view| !view.is_empty() || error.is_empty());
    views.map(|printed| align(shown, printed)).min_by_key(|(cost, _)| *cost).unwrap().1
}

/// The cheapest edit of `shown` that fits `printed`, by dynamic programming, and its cost.
fn align<'a>(shown: &[&'a str], printed: &[&'a str]) -> (usize, Vec<&'a str>) {
    // From a place in both: the cost of a step, the place after it, and the line that it leaves.
    let steps = |row: usize, column: usize| {
        let (both, down, right) = ((row + 1, column + 1), (row + 1, column), (row, column + 1));
        match (shown.get(row).copied(), printed.get(column).copied()) {
            (None, None) => vec![],
            (Some(ANY_LINES), None) => vec![(0, down, Some(ANY_LINES))],
            (Some(ANY_LINES), Some(_)) => vec![(0, down, Some(ANY_LINES)), (0, right, None)],
            (Some(_), None) => vec![(REMOVE, down, None)],
            (None, new) => vec![(INSERT, right, new)],
            (Some(old), Some(new)) => {
                let cost = distance(old, new);
                let line = if cost == 0 { old } else { new };
                vec![(cost, both, Some(line)), (INSERT, right, Some(new)), (REMOVE, down, None)]
            }
        }
    };
    let mut costs = vec![vec![0; printed.len() + 1]; shown.len() + 1];
    let best = |costs: &[Vec<usize>], (row, column)| {
        let totals = steps(row, column).into_iter();
        totals.map(|(cost, to, line)| (cost + costs[to.0][to.1], to, line)).min_by_key(|it| it.0)
    };
    for row in (0..=shown.len()).rev() {
        for column in (0..=printed.len()).rev() {
            costs[row][column] = best(&costs, (row, column)).map_or(0, |it| it.0);
        }
    }
    let (mut place, mut lines) = ((0, 0), Vec::new());
    while let Some((_, next, line)) = best(&costs, place) {
        lines.extend(line);
        place = next;
    }
    (costs[0][0], lines)
}

/// 0 for lines that differ at most in their times, and the more the fewer words they share.
fn distance(old: &str, new: &str) -> usize {
    let [old_words, new_words] = [old, new].map(|it| Vec::from_iter(it.split_whitespace()));
    let is_same = |(old, new): (&&str, &&str)| old == new || is_time(old) && is_time(new);
    let is_timed = old_words.len() == new_words.len() && old_words.iter().any(|it| is_time(it));
    if old.trim_end() == new || is_timed && old_words.iter().zip(&new_words).all(is_same) {
        return 0;
    }
    let is_number = |word: &str| word.starts_with(|it: char| it.is_ascii_digit());
    let has_numbers = new_words.iter().any(|word| is_number(word));
    let likeness = |word: &&str| match new_words.contains(word) {
        true => 2,
        false => usize::from(has_numbers && is_number(word)),
    };
    let most = 2 * old_words.len().max(new_words.len()).max(1);
    1 + CHANGE_WHOLLY * (most - old_words.iter().map(likeness).sum::<usize>()) / most
}

/// Seconds are printed with three decimals, and nothing else is.
fn is_time(word: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|it| it.is_ascii_digit());
    word.split_once('.').is_some_and(|(a, b)| is_digits(a) && is_digits(b) && b.len() == 3)
}
